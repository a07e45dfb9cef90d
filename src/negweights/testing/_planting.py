"""Makes a consistent weighting inconsistent by the least change."""

import heapq
import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np

from negweights import _core
from negweights._check import check
from negweights._domain import DomainLike, as_domain
from negweights._exact_numbers import Scaled
from negweights._graph import Graph
from negweights._interop import GraphLike, as_graph
from negweights._seeds import RngLike, draw_seed
from negweights.testing._assertions import weights_of


def plant_negative_cycle(
    graph: GraphLike,
    weights: Iterable[Any] | None = None,
    *,
    domain: "DomainLike | None" = None,
    rng: RngLike = None,
) -> Graph:
    """Lower one arc just enough to make a negative cycle, and return the weighted graph.

    Every negative cycle then runs through that arc. It weighs -1 if the weights are integers, and
    one unit of their finest common step otherwise, rounded down to a float for floats. Of the arcs
    into a random node, the one with the longest cycle is taken. `check` finds that cycle.

    Args:
        graph: anything that `check` takes.
        weights: a consistent weighting; by default the graph's own.
        domain: if given, the lowered weight must lie in it.
        rng: a seed or a NumPy generator.

    Raises:
        ValueError: if the weights are not consistent, or no arc can be lowered far enough.

    >>> planted = plant_negative_cycle([(0, 1, 4), (1, 2, -3), (2, 0, 2)], rng=1)
    >>> check(planted).cycle_weight
    -1
    """
    graph = as_graph(graph)
    values = weights_of(graph, weights)
    allowed = None if domain is None else as_domain(domain)
    scaled = Scaled.of(values)
    unit = min(scaled.unit, Fraction(1))
    lengths = scaled.numerators.astype(object) * int(scaled.unit / unit)
    potential = check(graph, lengths).potential
    if potential is None:
        raise ValueError("the weights have a negative cycle already")
    search = _CycleSearch(graph, lengths + potential[graph.tails] - potential[graph.heads])

    for head in np.random.default_rng(draw_seed(rng)).permutation(search.nodes_on_cycles):
        for arc, cycle_weight in search.arcs_into(int(head)):
            lowered = _in_kind_of(values, (lengths[arc] - cycle_weight - 1) * unit)
            if allowed is None or lowered in allowed:
                planted = values.tolist()
                planted[arc] = lowered
                result: Graph = graph.with_weights(planted)
                return result
    if not len(search.nodes_on_cycles):
        raise ValueError("the graph has no cycle")
    raise ValueError(f"no single arc can make a cycle just negative within the domain {allowed}")


class _CycleSearch:
    """Dijkstra's algorithm on reduced weights, in Python's integers so that nothing is rounded."""

    def __init__(self, graph: Graph, reduced: Any) -> None:
        component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
        arcs = np.flatnonzero(component[graph.tails] == component[graph.heads])
        arcs = arcs[np.argsort(graph.tails[arcs], kind="stable")]
        self._graph, self._reduced, self._arcs = graph, reduced, arcs
        self._first = np.searchsorted(graph.tails[arcs], np.arange(graph.num_nodes + 1))
        self._in_degree = np.bincount(graph.heads[arcs], minlength=graph.num_nodes)
        self.nodes_on_cycles = np.flatnonzero(self._in_degree)

    def arcs_into(self, root: int) -> Iterator[tuple[int, int]]:
        """Each with the weight of the lightest cycle through it; those with most arcs first."""
        closing: list[tuple[int, int, int]] = []
        queue, best, settled = [(0, 0, root)], {root: 0}, set()
        while len(closing) < self._in_degree[root]:
            distance, hops, node = heapq.heappop(queue)
            if node in settled:
                continue
            settled.add(node)
            arcs = self._arcs[self._first[node] : self._first[node + 1]]
            heads, lengths = self._graph.heads[arcs].tolist(), self._reduced[arcs].tolist()
            for arc, head, length in zip(arcs.tolist(), heads, lengths, strict=True):
                if head == root:
                    closing.append((hops, arc, distance + length))
                elif distance + length < best.get(head, math.inf):
                    best[head] = distance + length
                    heapq.heappush(queue, (distance + length, hops + 1, head))
        return ((arc, weight) for _, arc, weight in sorted(closing, reverse=True))


def _in_kind_of(values: Any, exact: Fraction) -> int | float | Fraction:
    if values.dtype == np.float64:
        nearest = float(exact)
        return nearest if nearest <= exact else math.nextafter(nearest, -math.inf)
    return int(exact) if exact.denominator == 1 else exact
