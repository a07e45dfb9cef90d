"""The instances of a stress test, in order."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from random import Random
from typing import NamedTuple

from negweights._base.grid import Grid
from negweights._base.progress import Progress
from negweights._check import check
from negweights._graph import Graph
from negweights._instances.building import ARRANGEMENTS, GraphBuilder, Instance, WeightPicker
from negweights._instances.recipes import Recipe
from negweights._paths import hops_from
from negweights._stress.sampled import ALL_RECIPES

_SIZES = (1, 2, 3, 4, 5, 6, 8, 11, 16, 24, 40, 70, 140, 300)
_TINY_SIZES = (2, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 12, 15)
# Rounding shows only where sums tie, so decimals get more of these.
_TIED, _TIE_SHARE = ("zero cycles", "equal paths"), 10
_TINY_GRAPHS_VARIED = 200


class Case(NamedTuple):
    """A graph for a solver. One that the user gave has no `instance`, and is not shrunk."""

    graph: Graph
    source: int
    instance: Instance | None = None
    family: str = "given"
    where: str = "a given instance"
    is_varied: bool = True


@dataclass(frozen=True)
class Scope:
    """The inputs that a solver takes."""

    grid: Grid
    max_nodes: int
    max_arcs: int | None = None
    min_nodes: int = 1
    min_arcs: int = 0
    simple: bool = False
    rooted: bool = False
    asks_last: bool = False
    consistent: bool = False
    from_first_node: bool = False

    @cached_property
    def values(self) -> WeightPicker:
        return WeightPicker(self.grid)

    def case(self, instance: Instance, family: str = "") -> Case:
        return Case(instance.graph(self.grid), instance.source, instance, family)

    def within_room(self, instance: Instance) -> Instance:
        """Families list their essential arcs first, so the last ones go."""
        instance = instance.simplified() if self.simple else instance
        return instance._replace(arcs=instance.arcs[: self.max_arcs])

    def fitted(self, instance: Instance) -> Instance | None:
        instance = self.within_room(instance)
        if self.from_first_node:
            instance = instance.from_first_node()
        if self.rooted:
            instance = self._rooted(instance)
        if instance.num_nodes < self.min_nodes or len(instance.arcs) < self.min_arcs:
            return None
        return None if self.consistent and not check(instance.graph()) else instance

    def _rooted(self, instance: Instance) -> Instance:
        """If only the last node is asked for, a reached one goes there, and the rest may stay."""
        reached = hops_from(instance.graph(), instance.source) >= 0
        others = [node for node in reached.nonzero()[0].tolist() if node != instance.source]
        if self.asks_last and others:
            nodes = range(instance.num_nodes)
            return instance.renumbered(sorted(nodes, key=lambda node: node == others[-1]))
        arcs = [arc for arc in instance.arcs if reached[arc[0]]]
        return instance._replace(arcs=arcs).without_lone_nodes()

    def easy_start(self) -> Instance | None:
        """A path, whose answer shows how a program lays out its output."""
        n = min(max(4, self.min_nodes, self.min_arcs + 1), self.max_nodes)
        weights = (self.values.near(node + self.values.high // 700) for node in range(1, n))
        return self.fitted(Instance(n, [(at, at + 1, weight) for at, weight in enumerate(weights)]))

    def leaving_traces(self) -> Graph:
        """It leaves low distances, high counts and a full queue if a program resets nothing."""
        n, low = min(max(5, self.min_nodes), self.max_nodes), self.values.low
        forward = [(tail, head, low) for tail, head in combinations(range(min(n, 5)), 2)]
        backward = [(head, tail, low) for tail, head, _ in forward]
        cyclic = self.fitted(Instance(n, [*forward, *backward] or [(0, 0, low)]))
        instance = cyclic or self.fitted(Instance(n, forward)) or self.easy_start()
        return (instance or Instance(1, [])).graph(self.grid)


def series(
    scope: Scope, tiny_graphs: int, seed: int, progress: Progress | None = None
) -> Iterator[Case]:
    """Each recipe at growing sizes, and then many tiny graphs for faults that need rare ties."""
    random, number = Random(seed), 1
    recipes = [recipe for recipe in ALL_RECIPES if not (recipe.negative and scope.consistent)]
    planned = list(growing(recipes, scope.max_nodes))
    num_varied = len(planned) + _TINY_GRAPHS_VARIED
    tie_share = _TIE_SHARE if scope.grid.places else 1
    shares = [recipe.share * (tie_share if recipe.family in _TIED else 1) for recipe in recipes]
    for recipe in random.choices(recipes, shares, k=tiny_graphs):
        size = min(scope.max_nodes, random.choice(_TINY_SIZES))
        planned.append((recipe, size, random.choice(ARRANGEMENTS)))
    if easy := scope.easy_start():
        yield scope.case(easy, "deep paths")._replace(where=f"instance 1 (deep paths, seed {seed})")
    for done, (recipe, size, arrangement) in enumerate(planned):
        if progress:
            progress("instances", done, len(planned))
        built = scope.within_room(recipe.instance(GraphBuilder(scope.values, random), size))
        if size < 10 and random.random() < 0.15:
            built = built._replace(source=random.randrange(built.num_nodes))
        if instance := scope.fitted(built.arranged(arrangement, random)):
            number += 1
            where = f"instance {number:,} ({recipe.family}, seed {seed})"
            case = scope.case(instance, recipe.family)
            yield case._replace(where=where, is_varied=done < num_varied)


def growing(recipes: list[Recipe], max_nodes: int) -> Iterator[tuple[Recipe, int, str]]:
    """Each with a number of nodes and an arrangement."""
    sizes = [size for size in _SIZES if size < max_nodes]
    while sizes and sizes[-1] >= _SIZES[-1] and 6 * sizes[-1] < max_nodes:
        sizes.append(3 * sizes[-1])
    for turn, size in enumerate([*sizes, max_nodes]):
        for place, recipe in enumerate(recipes):
            arrangements: tuple[str, ...] = (ARRANGEMENTS[(turn + place) % len(ARRANGEMENTS)],)
            if size > _SIZES[-1] or (recipe.largest and size >= min(max_nodes, recipe.max_nodes)):
                arrangements = recipe.largest
            is_new = turn == 0 or sizes[turn - 1] < recipe.max_nodes
            # Most recipes give the same graph of one node, or of two.
            if is_new and (size > 2 or size == max_nodes or place % 3 == turn):
                yield from ((recipe, size, arrangement) for arrangement in arrangements)
