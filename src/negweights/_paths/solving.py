"""Exact shortest paths from one source."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.search import Found, search
from negweights._graph import Graph
from negweights._io import GraphLike
from negweights._paths.nodes import Nodes, weighted


@dataclass(frozen=True, eq=False)
class Paths:
    """The answer of `shortest_paths`: three arrays by node, or else a negative cycle.

    Attributes:
        graph: the weighted graph, whose order of nodes and arcs the other fields follow.
        source: the source's index.
        scans: how often the search looked at the arcs out of a node.
        reached: whether a path leads to the node.
        parents: the last arc of a shortest path; -1 at the source and where not reached.
        cycle: the arcs of a simple negative cycle that the source reaches, in order.
        cycle_weight: that cycle's exact weight.
    """

    graph: Graph = field(repr=False)
    source: int
    scans: int
    reached: NDArray[np.bool_] | None = None
    parents: NDArray[np.int32] | None = None
    cycle: list[int] | None = None
    cycle_weight: int | Fraction | None = None
    _found: Found | None = field(default=None, repr=False)

    @cached_property
    def distances(self) -> NDArray[Any] | None:
        """Exact, and `inf` where not reached.

        They are float64 where that holds them and their sums with weights exactly; else Python
        ints or Fractions.
        """
        if self._found is None or self.graph.weights is None:
            return None
        dtype = object if self.graph.weights.dtype == object else np.float64
        values = self._found.distances(dtype, self.reached)
        distances = np.full(self.graph.num_nodes, math.inf, values.dtype)
        distances[self.reached] = values
        return distances


def shortest_paths(
    graph: GraphLike,
    source: Hashable,
    weights: Iterable[Any] | None = None,
    *,
    weight: Hashable | None = None,
) -> Paths:
    """Find the shortest paths from a source, or a negative cycle that it reaches, exactly.

    Args:
        graph: anything that `check` takes.
        source: a node's index or label. An integer is an index in a `Graph`; in a list of arcs or
            another library's graph it is the node of that name.
        weights: one for each arc; by default the graph's own.
        weight: the attribute or column that holds the graph's own weights.

    Raises:
        ValueError: if there are no weights, or no such node.

    >>> paths = shortest_paths([(0, 1, 4), (0, 2, 5), (2, 1, -3), (3, 0, 1)], 0)
    >>> paths.distances.tolist(), paths.parents.tolist()
    ([0.0, 2.0, 5.0, inf], [-1, 2, 1, -1])
    >>> shortest_paths([("a", "b", 1), ("b", "a", -2)], "a").cycle
    [0, 1]
    """
    given, graph = graph, weighted(graph, weights, weight)
    root = Nodes(graph, given).index(source)
    assert graph.weights is not None
    found = search(graph.num_nodes, graph.tails, graph.heads, graph.weights, root)
    if found.cycle:
        return Paths(graph, root, found.scans, cycle=found.cycle, cycle_weight=found.cycle_weight)
    reached = found.parents >= 0
    reached[root] = True
    return Paths(graph, root, found.scans, reached, found.parents, _found=found)


def distances_from(graph: Graph, source: int) -> NDArray[Any]:
    """By node, with `-inf` behind a negative cycle."""
    assert graph.weights is not None
    behind, rest = np.zeros(graph.num_nodes, bool), graph
    while cycle := (paths := shortest_paths(rest, source)).cycle:
        behind |= hops_from(graph, int(rest.tails[cycle[0]])) >= 0
        kept = ~behind[graph.heads]
        ends = graph.tails[kept], graph.heads[kept]
        rest = Graph(*ends, num_nodes=graph.num_nodes, weights=graph.weights[kept])
    assert paths.distances is not None
    return np.where(behind, -math.inf, paths.distances)


def hops_from(graph: Graph, source: int, arcs: Any = slice(None)) -> NDArray[np.int64]:
    """The fewest of these arcs that lead to each node, or -1. It takes linear time."""
    tails, heads = graph.tails[arcs], graph.heads[arcs]
    ones = np.ones((len(tails), 1), np.uint64)
    hops = _core.shortest_paths(graph.num_nodes, tails, heads, ones, source)[0].view(np.int64)
    return np.where(hops < graph.num_nodes, hops, -1)
