"""Plain Bellman-Ford. Give it ints or Fractions: floats would round."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from negweights_reference.paper.graph import Graph, GraphLike, as_graph


class Paths(NamedTuple):
    """The distance and last arc of a shortest path to each node reached, or a negative cycle."""

    distance: dict[int, Any]
    parent_arc: dict[int, int]
    cycle: list[int] | None


class Certificate(NamedTuple):
    """Either a feasible potential, or the arcs of a negative cycle in order."""

    potential: Sequence[int | Fraction] | None
    cycle: list[int] | None


def shortest_paths(graph: Graph, weights: Sequence[int | Fraction], roots: Iterable[int]) -> Paths:
    """From the nearest of the roots. A negative cycle counts only if a root reaches it."""
    distance: dict[int, int | Fraction] = dict.fromkeys(roots, 0)
    parent_arc: dict[int, int] = {}
    for _ in range(graph.num_nodes + 1):
        last_improved = None
        for arc, ((tail, head), weight) in enumerate(zip(graph.arcs, weights, strict=True)):
            if tail not in distance:
                continue
            if head not in distance or distance[tail] + weight < distance[head]:
                distance[head] = distance[tail] + weight
                parent_arc[head] = arc
                last_improved = head
        if last_improved is None:
            return Paths(distance, parent_arc, None)

    # No simple path improves this late, so the parents of this node lead into a cycle.
    assert last_improved is not None
    node = last_improved
    trail: list[int] = []
    while parent_arc[node] not in trail:
        trail.append(parent_arc[node])
        node = graph.arcs[parent_arc[node]][0]
    return Paths({}, {}, trail[trail.index(parent_arc[node]) :][::-1])


def bellman_ford(graph: GraphLike, weights: Sequence[int | Fraction]) -> Certificate:
    """The potential is the distance from an extra node that has an arc of weight 0 to all."""
    graph = as_graph(graph)
    nodes = range(graph.num_nodes)
    distance, _, cycle = shortest_paths(graph, weights, nodes)
    return Certificate(None if cycle else [distance[node] for node in nodes], cycle)


def is_consistent(graph: GraphLike, weights: Sequence[int | Fraction]) -> bool:
    return bellman_ford(graph, weights).cycle is None


def distances_from(graph: Graph, weights: Sequence[int], source: int) -> dict[int, int]:
    """The distance to each node that `source` reaches. The weights must be consistent."""
    distance, _, cycle = shortest_paths(graph, weights, [source])
    if cycle:
        raise ValueError("the weights have a negative cycle")
    return distance
