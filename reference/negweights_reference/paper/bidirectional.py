"""The paper's bidirectional search: forwards from the head and backwards from the tail."""

from collections.abc import Sequence
from itertools import cycle

from negweights_reference.paper.dijkstra import Dijkstra
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.potential import deficit_of, reduced_weights, repair_split


def bidirectional_update(
    graph: Graph, weights: Sequence[int], potential: Sequence[int], arc: int, weight: int
) -> list[int] | None:
    """A feasible potential once `arc` weighs `weight`, or None if that makes a negative cycle."""
    tail, head = graph.arcs[arc]
    deficit = max(0, deficit_of(graph, potential, arc, weight))
    reduced = reduced_weights(graph, weights, potential)
    forward = Dijkstra(graph, reduced, head)
    backward = Dijkstra(graph.reverse(), reduced, tail)

    for side in cycle([forward, backward]):
        met = forward.distance.keys() & backward.distance.keys()
        if any(forward.distance[x] + backward.distance[x] < deficit for x in met):
            return None
        if forward.radius + backward.radius >= deficit:
            break
        side.scan_next()

    head_share = int(min(forward.radius, deficit))
    return repair_split(
        potential, forward.distance, backward.distance, head_share, deficit - head_share
    )
