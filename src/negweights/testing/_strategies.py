"""Hypothesis strategies. They repair what they draw and do not filter it, so they shrink well."""

import math
from dataclasses import dataclass
from types import ModuleType
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from negweights._domain import DomainLike, as_domain, grid_of
from negweights._extras import require
from negweights._graph import Graph
from negweights._grid import Grid
from negweights._sampling.options import whole_number

if TYPE_CHECKING:
    from hypothesis.strategies import DrawFn, SearchStrategy

Arc: TypeAlias = tuple[int, int, int]


def consistent_graphs(
    domain: DomainLike = (-100, 100),
    *,
    max_nodes: int = 8,
    max_arcs: int = 20,
    simple: bool = False,
) -> "SearchStrategy[Graph]":
    """A strategy for weighted graphs without a negative cycle, and often with a zero cycle.

    Every such graph can occur, but they are not uniform. Each has at least one node, and prints
    as the code that builds it.

    Args:
        domain: the set of weights. Real weights are floats with which short sums are exact.
        max_nodes: the most nodes.
        max_arcs: the most arcs.
        simple: no self-loops and no parallel arcs.

    Raises:
        ImportError: without the extra `hypothesis`.
        ValueError: if a limit is too low.

    >>> from hypothesis import given
    >>> from negweights import check
    >>> @given(consistent_graphs())
    ... def test(graph):
    ...     assert check(graph).consistent
    >>> test()
    """
    space = _Space.of(domain, max_nodes, max_arcs, simple, least_nodes=1, least_arcs=0)
    return _strategy(lambda draw: space.graph(*space.draw_consistent(draw, 1, space.max_arcs)[:2]))


def barely_negative_graphs(
    domain: DomainLike = (-100, 100),
    *,
    max_nodes: int = 8,
    max_arcs: int = 20,
    simple: bool = False,
) -> "SearchStrategy[Graph]":
    """A strategy for weighted graphs that one step up on one arc would make consistent.

    The step is 1, or for a real domain under 2^-31 of its length. Every simple negative cycle
    weighs minus that step. The arguments and errors are those of `consistent_graphs`; the domain
    needs a negative value.

    >>> from hypothesis import given
    >>> from negweights import check
    >>> @given(barely_negative_graphs())
    ... def test(graph):
    ...     assert check(graph).cycle_weight == -1
    >>> test()
    """
    least = 2 if simple else 1
    space = _Space.of(domain, max_nodes, max_arcs, simple, least_nodes=least, least_arcs=least)
    if space.grid.intervals[0][0] >= 0:
        raise ValueError("no cycle can be negative in a domain without negative values")
    return _strategy(lambda draw: space.draw_barely_negative(draw, least))


class _Example(Graph):
    def __repr__(self) -> str:
        assert self.weights is not None
        return (
            f"Graph({self.tails.tolist()}, {self.heads.tolist()}, "
            f"num_nodes={self.num_nodes}, weights={self.weights.tolist()})"
        )


@dataclass(frozen=True)
class _Space:
    grid: Grid
    max_nodes: int
    max_arcs: int
    simple: bool

    @classmethod
    def of(
        cls,
        domain: DomainLike,
        max_nodes: int,
        max_arcs: int,
        simple: bool,
        least_nodes: int,
        least_arcs: int,
    ) -> "_Space":
        max_nodes = whole_number(max_nodes, "max_nodes")
        max_arcs = whole_number(max_arcs, "max_arcs")
        if max_nodes < least_nodes or max_arcs < least_arcs:
            raise ValueError(
                f"max_nodes must be at least {least_nodes}, and max_arcs at least {least_arcs}"
            )
        return cls(grid_of(as_domain(domain)), max_nodes, max_arcs, simple)

    def draw_consistent(
        self, draw: "DrawFn", least_nodes: int, max_arcs: int, least_arcs: int = 0
    ) -> tuple[int, list[Arc], list[dict[int, int]]]:
        """The number of nodes, the arcs, and the distances from each node to those it reaches."""
        st = _strategies()
        num_nodes = draw(st.integers(least_nodes, self.max_nodes))
        nodes = st.integers(0, num_nodes - 1)
        weights = st.integers(self.grid.intervals[0][0], self.grid.intervals[-1][1])
        drawn = st.lists(st.tuples(nodes, nodes, weights), min_size=least_arcs, max_size=max_arcs)
        arcs: list[Arc] = []
        distances = [{node: 0} for node in range(num_nodes)]
        for tail, head, wanted in draw(drawn):
            if self.simple and tail == head:
                head = (head + 1) % num_nodes
            weight = self._least_from(max(wanted, -distances[head].get(tail, math.inf)))
            if weight is not None and self._may_add(arcs, tail, head):
                arcs.append((tail, head, weight))
                _shorten(distances, tail, head, weight)
        return num_nodes, arcs, distances

    def draw_barely_negative(self, draw: "DrawFn", least: int) -> Graph:
        """Closes a shortest path with an arc that is one step too light."""
        st = _strategies()
        num_nodes, arcs, distances = self.draw_consistent(draw, least, self.max_arcs - 1, least - 1)
        closing = [
            (tail, head, -distance - 1)
            for head, reached in enumerate(distances)
            for tail, distance in reached.items()
            if self._least_from(-distance - 1) == -distance - 1 and self._may_add(arcs, tail, head)
        ]
        if not closing:
            _hypothesis().reject()
        # Every node offers a loop, which would crowd out the longer cycles.
        longer = [arc for arc in closing if arc[0] != arc[1]]
        if longer and draw(st.integers(0, 7)):
            closing = longer
        arcs.insert(len(arcs) - draw(st.integers(0, len(arcs))), draw(st.sampled_from(closing)))
        return self.graph(num_nodes, arcs)

    def graph(self, num_nodes: int, arcs: list[Arc]) -> Graph:
        tails, heads, points = ([arc[place] for arc in arcs] for place in range(3))
        is_real = self.grid.exponent is not None
        weights = self.grid.to_values(np.array(points, np.int64)) if is_real else points
        return _Example(tails, heads, num_nodes=num_nodes, weights=weights)

    def _least_from(self, bound: Any) -> int | None:
        return next((max(low, bound) for low, high in self.grid.intervals if high >= bound), None)

    def _may_add(self, arcs: list[Arc], tail: int, head: int) -> bool:
        return not self.simple or (tail != head and all(arc[:2] != (tail, head) for arc in arcs))


def _shorten(distances: list[dict[int, int]], tail: int, head: int, weight: int) -> None:
    onward = list(distances[head].items())
    for reached in distances:
        if (before := reached.get(tail)) is not None:
            for node, after in onward:
                if before + weight + after < reached.get(node, math.inf):
                    reached[node] = before + weight + after


def _strategy(build: Any) -> "SearchStrategy[Graph]":
    def graphs(draw: "DrawFn") -> Graph:
        graph: Graph = build(draw)
        return graph

    strategy: SearchStrategy[Graph] = _strategies().composite(graphs)()
    return strategy


def _hypothesis() -> ModuleType:
    return require("hypothesis", extra="hypothesis", purpose="a strategy")


def _strategies() -> Any:
    return _hypothesis().strategies
