"""Directed multigraphs. A weighting is a sequence with one weight for each arc, in order."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import NamedTuple


class Graph(NamedTuple):
    """Nodes are 0 .. num_nodes - 1, and an arc is a pair (tail, head)."""

    num_nodes: int
    arcs: Sequence[tuple[int, int]]

    def reverse(self) -> "Graph":
        return Graph(self.num_nodes, [(head, tail) for tail, head in self.arcs])


GraphLike = Graph | Iterable[tuple[int, int]]


def as_graph(graph: GraphLike) -> Graph:
    """Plain arcs have the nodes from 0 up to the greatest that they name."""
    if isinstance(graph, Graph):
        return graph
    arcs = [(tail, head) for tail, head in graph]
    nodes = [node for arc in arcs for node in arc]
    if not all(isinstance(node, Integral) and node >= 0 for node in nodes):
        raise ValueError("the nodes of the reference are whole numbers from 0")
    return Graph(max(nodes, default=-1) + 1, arcs)


def cycle_graph(n: int) -> Graph:
    return Graph(n, [(node, (node + 1) % n) for node in range(n)])


def complete_graph(n: int) -> Graph:
    return Graph(n, [(u, v) for u in range(n) for v in range(n) if u != v])


def doubly_linked_path(n: int) -> Graph:
    return Graph(n, [arc for u in range(n - 1) for arc in ((u, u + 1), (u + 1, u))])
