"""Hypothesis strategies. They repair what they draw and do not filter it, so they shrink well."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from negweights._base.arguments import whole_number
from negweights._base.extras import require
from negweights._check import check
from negweights._domain import DomainLike, as_domain, grid_of
from negweights._graph import Graph
from negweights._instances.building import ARRANGEMENTS, Arc, GraphBuilder, Instance, WeightPicker
from negweights._instances.recipes import Recipe
from negweights._paths import hops_from, shortest_paths
from negweights._paths.solving import distances_from
from negweights._stress.sampled import ALL_RECIPES

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

# None draws arc by arc. It comes first, since examples shrink towards that.
_CHOICES: list[Recipe | None] = [None] * 4
_CHOICES += [x for x in ALL_RECIPES if not x.negative for _ in range(min(x.share, 4) or 1)]
_FATES = 256
_MAX_SHRINKABLE = 100
_HEADS_TRIED = 12
_SUMS_TRIED = 100


def consistent_graphs(
    domain: DomainLike = (-100, 100),
    *,
    max_nodes: int = 8,
    max_arcs: int = 20,
    simple: bool = False,
) -> "SearchStrategy[Graph]":
    """A strategy for weighted graphs without a negative cycle, and often with a zero cycle.

    Most come from the families of `stress`, with node 0 as the source. Every such graph can occur,
    but they are not uniform. Each has at least one node, and prints as the code that builds it.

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
    space = _Space(WeightPicker(grid_of(as_domain(domain))), max_nodes, max_arcs, simple)
    return space.strategy(space.consistent)


def barely_negative_graphs(
    domain: DomainLike = (-100, 100),
    *,
    max_nodes: int = 8,
    max_arcs: int = 20,
    simple: bool = False,
) -> "SearchStrategy[Graph]":
    """A strategy for weighted graphs that one step up on one arc would make consistent.

    The step is the greatest common divisor of the domain's values, which is usually 1. For a real
    domain it is under 2^-31 of its length. Every simple negative cycle weighs minus that step. The
    arguments and errors are those of `consistent_graphs`; the domain must allow such a cycle.

    >>> from hypothesis import given
    >>> from negweights import check
    >>> @given(barely_negative_graphs())
    ... def test(graph):
    ...     assert check(graph).cycle_weight == -1
    >>> test()
    """
    values = WeightPicker(grid_of(as_domain(domain)).coarsest())
    space = _Space(values, max_nodes, max_arcs, simple, least=2 if simple else 1)
    ring = space.ring()
    return space.strategy(lambda draw: space.barely_negative(draw) or ring)


class _Example(Graph):
    def __repr__(self) -> str:
        assert self.weights is not None
        return (
            f"Graph({self.tails.tolist()}, {self.heads.tolist()}, "
            f"num_nodes={self.num_nodes}, weights={self.weights.tolist()})"
        )


@dataclass
class _Space:
    """The graphs that may be drawn, in the integers of the domain's grid."""

    values: WeightPicker
    max_nodes: int
    max_arcs: int
    simple: bool
    least: int = 0  # the fewest arcs of a cycle that is to be closed

    def __post_init__(self) -> None:
        self.max_nodes = whole_number(self.max_nodes, "max_nodes")
        self.max_arcs = whole_number(self.max_arcs, "max_arcs")
        self.min_nodes = max(self.least, 1)
        if self.max_nodes < self.min_nodes or self.max_arcs < self.least:
            raise ValueError(
                f"max_nodes must be at least {self.min_nodes}, and max_arcs at least {self.least}"
            )

    def strategy(self, build: Callable[[Any], Instance]) -> "SearchStrategy[Graph]":
        def graphs(draw: Any) -> Graph:
            made = build(draw).graph(self.values.grid)
            return _Example(made.tails, made.heads, num_nodes=made.num_nodes, weights=made.weights)

        return cast("SearchStrategy[Graph]", _strategies().composite(graphs)())

    def consistent(self, draw: Any) -> Instance:
        """With room for the arc that is to close a cycle."""
        recipe, max_arcs = _CHOICES[_evenly(draw, len(_CHOICES))], self.max_arcs - bool(self.least)
        if recipe is None:
            instance = self._arc_by_arc(draw, max_arcs)
        else:
            instance = self._thinned(draw, self._member(draw, recipe, max_arcs))
        # A source that reaches nothing tests little, so it is kept rare.
        tails = [tail for tail, head, _ in instance.arcs if tail != head]
        if tails and 0 not in tails and _evenly(draw, 8):
            return instance._replace(source=tails[0]).from_first_node()
        return instance

    def barely_negative(self, draw: Any) -> Instance | None:
        """Closes a shortest path with an arc that is one step too light, if the domain has one."""
        instance = self.consistent(draw)
        graph, nodes, arcs = instance.graph(), instance.num_nodes, instance.arcs
        first = _evenly(draw, nodes) * _evenly(draw, 2)  # half of the cycles pass through node 0
        heads = [*range(first, nodes), *range(first)][:_HEADS_TRIED]
        offers = [self._closing_arcs(graph, head) for head in heads]
        # Every node offers a loop, which would crowd out the longer cycles.
        longer = [[arc for arc in offer if arc[0] != arc[1]] for offer in offers]
        if not (closing := next(filter(None, longer * bool(_evenly(draw, 8)) + offers), None)):
            return None
        arcs.insert(len(arcs) - _evenly(draw, len(arcs) + 1), closing[_high(draw, len(closing))])
        return instance

    def ring(self) -> Instance:
        """A short cycle that is one step too light. It stands in where no arc closes one."""
        ends = {end for interval in self.values.grid.intervals for end in interval}
        weights = sorted(ends | {self.values.near(0)}, key=abs)[:_SUMS_TRIED]
        paths: dict[int, list[int]] = {0: []}
        for n in range(1, min(self.max_nodes, self.max_arcs, _SUMS_TRIED) + 1):
            for total, path in paths.items():
                if n >= self.least and self.values.near(last := -1 - total) == last:
                    return Instance(n, [(i, (i + 1) % n, w) for i, w in enumerate([*path, last])])
            paths = {total + w: [*path, w] for total, path in paths.items() for w in weights}
            paths = {total: paths[total] for total in sorted(paths, key=abs)[:_SUMS_TRIED]}
        raise ValueError("found no cycle of this domain and size that is negative by just one step")

    def _member(self, draw: Any, recipe: Recipe, max_arcs: int) -> Instance:
        """Filled up with arcs that are too heavy to matter much, or cut off at the limit."""
        sizes = range(self.min_nodes, max(self.min_nodes, min(self.max_nodes, max_arcs + 1)) + 1)
        num_nodes, random = sizes[_high(draw, len(sizes))], Random(draw(_strategies().integers()))
        instance = recipe.instance(builder := GraphBuilder(self.values, random), num_nodes)
        if len(builder.arcs) > 2 * max_arcs:
            random.shuffle(builder.arcs)
        del builder.arcs[max_arcs:]
        # Only a domain without a value from 0 up forces a negative cycle on these families.
        while (verdict := check(instance.graph())).cycle:
            del builder.arcs[max(verdict.cycle)]
        paths = shortest_paths(instance.graph(), 0)
        heights = paths.distances if np.all(paths.reached) else verdict.potential
        builder.heights = [int(height) for height in np.asarray(heights).tolist()]
        builder.scatter(builder.nodes, _high(draw, max_arcs + 1) - len(builder.arcs), least_slack=1)
        arrangement = ARRANGEMENTS[_evenly(draw, len(ARRANGEMENTS))]
        instance = instance.arranged(arrangement, random).from_first_node()
        return instance.simplified() if self.simple else instance

    def _thinned(self, draw: Any, instance: Instance) -> Instance:
        """Rarely changes anything. It gives Hypothesis a hold on single arcs as it shrinks."""
        if len(instance.arcs) > _MAX_SHRINKABLE:
            return instance
        plain = dict(enumerate(map(self.values.near, (0, 1, -1)), 1))
        kept = [(arc, fate) for arc in instance.arcs if (fate := _evenly(draw, _FATES))]
        instance = instance._replace(arcs=[(t, h, plain.get(fate, w)) for (t, h, w), fate in kept])
        if not check(instance.graph()):
            instance = instance._replace(arcs=[arc for arc, _ in kept])
        if not _evenly(draw, _FATES):
            instance = instance.without_lone_nodes()
        return instance._replace(num_nodes=max(self.min_nodes, instance.num_nodes))

    def _arc_by_arc(self, draw: Any, max_arcs: int) -> Instance:
        """Any consistent graph can come of this."""
        st = _strategies()
        instance = Instance(draw(st.integers(self.min_nodes, self.max_nodes)), [])
        nodes = st.integers(0, instance.num_nodes - 1)
        drawn = st.tuples(nodes, nodes, st.integers(self.values.low, self.values.high))
        for tail, head, wanted in draw(st.lists(drawn, max_size=max_arcs)):
            back = distances_from(instance.graph(), head).item(tail)
            if (weight := self.values.least_from(int(max(wanted, -back)))) is not None:
                instance.arcs.append((tail, head, weight))
        return instance.simplified() if self.simple else instance

    def _closing_arcs(self, graph: Graph, head: int) -> list[Arc]:
        """Those into `head` that make a cycle weigh -1, with the shortest cycles first."""
        paths = shortest_paths(graph, head)
        distances, parents = np.asarray(paths.distances), np.asarray(paths.parents)
        hops = hops_from(graph, head, parents[parents >= 0])
        taken = {head, *graph.tails[graph.heads == head].tolist()} if self.simple else set()
        tails = [tail for tail in np.argsort(hops, kind="stable").tolist() if hops[tail] >= 0]
        arcs = [(tail, head, -int(distances[tail]) - 1) for tail in tails if tail not in taken]
        return [arc for arc in arcs if self.values.near(arc[2]) == arc[2]]


def _evenly(draw: Any, count: int) -> int:
    return int(draw(_strategies().sampled_from(range(count))))


def _high(draw: Any, count: int) -> int:
    """One of `range(count)`. It counts down from the top three times in four."""
    from_top, step = _evenly(draw, 4), _evenly(draw, count)
    return count - 1 - step // from_top**2 if from_top else step


def _strategies() -> Any:
    return require("hypothesis", extra="hypothesis", purpose="a strategy").strategies
