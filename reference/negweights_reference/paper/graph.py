"""Directed multigraphs. A weighting is a sequence with one weight for each arc, in order."""

from collections.abc import Sequence
from typing import NamedTuple


class Graph(NamedTuple):
    """Nodes are 0 .. num_nodes - 1, and an arc is a pair (tail, head)."""

    num_nodes: int
    arcs: Sequence[tuple[int, int]]

    def reverse(self) -> "Graph":
        return Graph(self.num_nodes, [(head, tail) for tail, head in self.arcs])


def cycle_graph(n: int) -> Graph:
    return Graph(n, [(node, (node + 1) % n) for node in range(n)])


def complete_graph(n: int) -> Graph:
    return Graph(n, [(u, v) for u in range(n) for v in range(n) if u != v])


def doubly_linked_path(n: int) -> Graph:
    return Graph(n, [arc for u in range(n - 1) for arc in ((u, u + 1), (u + 1, u))])
