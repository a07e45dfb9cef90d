"""The paper's one-directional search: may an arc take a weight, and with which potential?"""

import heapq
import math
from collections.abc import Sequence

from negweights_reference.paper.graph import Graph
from negweights_reference.paper.potential import deficit_of, reduced_weights, repair_forward


class Dijkstra:
    """A search over non-negative weights that its caller advances node by node."""

    def __init__(self, graph: Graph, weights: Sequence[int], source: int) -> None:
        self.graph, self.weights = graph, weights
        self.distance = {source: 0}
        self.queue = [(0, source)]

    @property
    def radius(self) -> float:
        """All distances below this are final."""
        return self.queue[0][0] if self.queue else math.inf

    def scan_next(self) -> None:
        distance, node = heapq.heappop(self.queue)
        for (tail, head), weight in zip(self.graph.arcs, self.weights, strict=True):
            if tail == node and distance + weight < self.distance.get(head, math.inf):
                self.distance[head] = distance + weight
                heapq.heappush(self.queue, (distance + weight, head))


def dijkstra_update(
    graph: Graph, weights: Sequence[int], potential: Sequence[int], arc: int, weight: int
) -> list[int] | None:
    """A feasible potential once `arc` weighs `weight`, or None if that makes a negative cycle."""
    tail, head = graph.arcs[arc]
    deficit = deficit_of(graph, potential, arc, weight)
    search = Dijkstra(graph, reduced_weights(graph, weights, potential), head)
    while search.radius < deficit:
        if search.distance.get(tail, math.inf) < deficit:
            return None
        search.scan_next()
    return repair_forward(potential, search.distance, deficit)
