"""Potentials: Johnson's lemma, the three repairs, and the searches built on them.

The reference's potential p is minus the paper's phi.
"""

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import sympy

from negweights_reference.paper.bellman_ford import bellman_ford, distances_from, is_consistent
from negweights_reference.paper.bidirectional import bidirectional_update
from negweights_reference.paper.dijkstra import Dijkstra, dijkstra_update
from negweights_reference.paper.graph import Graph, cycle_graph
from negweights_reference.paper.potential import (
    deficit_of,
    is_feasible,
    reduced_weights,
    repair_backward,
    repair_forward,
    repair_split,
)
from proofs_checks.claim import Findings, as_printed, claim, false_variant
from proofs_checks.small_graphs import (
    EXHAUSTIVE,
    SIGNS,
    Weighting,
    show,
    simple_paths,
    small_graphs,
    states,
    updated,
    weighted_graphs,
)

UNEVEN_POTENTIAL = (0, 3, -2, 7)
DROPS = EXHAUSTIVE + ", reduced weights 0..2, deficits 0..3"


@claim(
    "along a path, the reduced weights add up to w(P) - phi(first) + phi(last)",
    "symbolic: paths of up to {} arcs, and the induction step",
    false_variant("with the two ends exchanged", sign=-1),
    sizes=(6, 30),
)
def telescoping(size: int, sign: int = 1) -> Findings:
    w, phi = sympy.IndexedBase("w"), sympy.IndexedBase("phi")
    i, k = sympy.symbols("i k", integer=True, positive=True)
    reduced = w[i] + phi[i + 1] - phi[i]
    for arcs in range(1, size + 1):
        shift = sympy.Sum(reduced - w[i], (i, 1, arcs)).doit()
        yield shift == sign * (phi[arcs + 1] - phi[1]) or f"{arcs} arcs shift by {shift}"
    growth = sign * (phi[k + 1] - phi[1]) - sign * (phi[k] - phi[1])
    yield sympy.expand(growth - (reduced - w[i]).subs(i, k)) == 0 or "the induction step"


@claim(
    "a potential changes no shortest path",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("nor does adding 2 to each arc", reweigh=lambda g, w, p: [x + 2 for x in w]),
    sizes=(4, 5),
)
def johnson(
    size: int,
    reweigh: Callable[[Graph, Sequence[int], Sequence[int]], list[int]] = reduced_weights,
) -> Findings:
    def shortest(paths: list[tuple[int, ...]], weights: Sequence[int]) -> list[bool]:
        lengths = [sum(weights[arc] for arc in path) for path in paths]
        return [length == min(lengths) for length in lengths]

    for graph in small_graphs(size):
        for source, target in product(range(graph.num_nodes), repeat=2):
            paths = list(simple_paths(graph, source, target))
            for w in states(graph) if len(paths) > 1 else []:
                after = reweigh(graph, w, UNEVEN_POTENTIAL)
                yield shortest(paths, w) == shortest(paths, after) or show(graph, w)


@claim(
    "a weighting with a feasible potential is consistent",
    EXHAUSTIVE + ", weights -1..1, potentials 0..n-1",
    false_variant("also if reduced weights may be -1", least=-1),
    sizes=(3, 4),
)
def feasible_is_consistent(size: int, least: int = 0) -> Findings:
    for graph in small_graphs(size):
        for w in product(SIGNS, repeat=len(graph.arcs)):
            potentials = product(range(graph.num_nodes), repeat=graph.num_nodes)
            if any(min(reduced_weights(graph, w, p)) >= least for p in potentials):
                yield is_consistent(graph, w) or show(graph, w)


@claim(
    "minus the distance from an added source is a feasible phi",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("the distance itself is", sign=1),
    sizes=(4, 6),
)
def first_potential(size: int, sign: int = -1) -> Findings:
    for graph, w in weighted_graphs(size):
        distance = bellman_ford(graph, w).potential
        assert distance is not None
        potential = [-sign * int(d) for d in distance]
        yield is_feasible(graph, w, potential) or show(graph, w)


class Drop(NamedTuple):
    """A weighting with a feasible potential, and a new weight that leaves an arc in deficit."""

    graph: Graph
    weights: Weighting
    potential: Sequence[int]
    arc: int
    weight: int
    deficit: int
    from_head: Mapping[int, int]
    to_tail: Mapping[int, int]
    is_consistent: bool

    def is_repaired_by(self, potential: Sequence[int]) -> bool:
        return is_feasible(self.graph, updated(self.weights, self.arc, self.weight), potential)

    def __str__(self) -> str:
        return (
            f"{show(self.graph, self.weights)}, p = {self.potential}, "
            f"arc {self.arc} set to {self.weight}"
        )


def drops(max_arcs: int) -> Iterator[Drop]:
    """The lemmas see a potential only through the reduced weights, so those are enumerated."""
    for graph in small_graphs(max_arcs):
        yield from _drops_on(graph)


@cache
def _drops_on(graph: Graph) -> list[Drop]:
    potential = UNEVEN_POTENTIAL[: graph.num_nodes]
    found = []
    for reduced in product(range(3), repeat=len(graph.arcs)):
        weights = tuple(reduced_weights(graph, reduced, [-p for p in potential]))
        for arc, (tail, head) in enumerate(graph.arcs):
            from_head = distances_from(graph, reduced, head)
            to_tail = distances_from(graph.reverse(), reduced, tail)
            for deficit in range(4):
                weight = weights[arc] - reduced[arc] - deficit
                fits = is_consistent(graph, updated(weights, arc, weight))
                found.append(
                    Drop(graph, weights, potential, arc, weight, deficit, from_head, to_tail, fits)
                )
    return found


def consistent_drops(max_arcs: int) -> Iterator[Drop]:
    return (drop for drop in drops(max_arcs) if drop.is_consistent)


def _within(distances: Mapping[int, int], reach: float) -> dict[int, int]:
    return {node: distance for node, distance in distances.items() if distance < reach}


@claim(
    "raising phi(x) by max(0, deficit - dist(v, x)) repairs a drop of (u, v)",
    DROPS,
    false_variant("only the nodes at distance 0 need it", reach=1),
    sizes=(3, 4),
)
def forward_repair(size: int, reach: float = float("inf")) -> Findings:
    for drop in consistent_drops(size):
        repaired = repair_forward(drop.potential, _within(drop.from_head, reach), drop.deficit)
        yield drop.is_repaired_by(repaired) or str(drop)


@claim(
    "lowering phi(x) by max(0, deficit - dist(x, u)) repairs it too",
    DROPS,
    false_variant("only the nodes at distance 0 need it", reach=1),
    sizes=(3, 4),
)
def backward_repair(size: int, reach: float = float("inf")) -> Findings:
    for drop in consistent_drops(size):
        repaired = repair_backward(drop.potential, _within(drop.to_tail, reach), drop.deficit)
        yield drop.is_repaired_by(repaired) or str(drop)


@claim(
    "any split of the deficit between both ends repairs it, and moves disjoint sets of nodes",
    DROPS,
    false_variant("the shares may add up to one less", shortfall=1),
    sizes=(3, 4),
)
def split_repair(size: int, shortfall: int = 0) -> Findings:
    for drop in consistent_drops(size):
        for head_share in range(drop.deficit - shortfall + 1):
            tail_share = drop.deficit - shortfall - head_share
            ahead, behind = _within(drop.from_head, head_share), _within(drop.to_tail, tail_share)
            repaired = repair_split(drop.potential, ahead, behind, head_share, tail_share)
            works = drop.is_repaired_by(repaired) and not ahead.keys() & behind.keys()
            yield works or f"{drop}, shares {head_share} and {tail_share}"


@claim(
    "after a consistent drop of (u, v), u is not among the nodes closer to v than the deficit",
    DROPS,
    as_printed("nor among those at most the deficit away", inside=operator.le),
    sizes=(3, 4),
)
def pruned_tree(size: int, inside: Callable[[float, int], bool] = operator.lt) -> Findings:
    for drop in consistent_drops(size):
        tail, head = drop.graph.arcs[drop.arc]
        if tail != head:
            yield not inside(drop.from_head.get(tail, float("inf")), drop.deficit) or str(drop)


@claim(
    "the one-directional repair of (u, v) raises phi(v) by the deficit and keeps phi(u)",
    DROPS,
    as_printed("it raises phi(u) and keeps phi(v)", ends=lambda u, v: (v, u)),
    sizes=(3, 4),
)
def repaired_end(
    size: int, ends: Callable[[int, int], tuple[int, int]] = lambda u, v: (u, v)
) -> Findings:
    for drop in consistent_drops(size):
        kept, raised = ends(*drop.graph.arcs[drop.arc])
        repaired = repair_forward(drop.potential, drop.from_head, drop.deficit)
        rise = [old - new for old, new in zip(drop.potential, repaired, strict=True)]
        yield (rise[kept], rise[raised]) == (0, drop.deficit) or str(drop)


@claim(
    "both searches reject exactly the negative cycles, and else return a feasible potential",
    DROPS,
    false_variant("they may search for a weight that is one lower", error=-1),
    false_variant("or one higher", error=1),
    sizes=(3, 4),
)
def searches(size: int, error: int = 0) -> Findings:
    for drop, search in product(drops(size), [dijkstra_update, bidirectional_update]):
        found = search(drop.graph, drop.weights, drop.potential, drop.arc, drop.weight + error)
        right = not drop.is_consistent if found is None else drop.is_repaired_by(found)
        yield right or f"{search.__name__}: {drop}"


@claim(
    "on reduced weights a node's first scan is final, which bounds a step by O(m + n log n)",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("on the weights themselves too", use_potential=False),
    sizes=(4, 5),
)
def step_cost(size: int, use_potential: bool = True) -> Findings:
    for graph, w in weighted_graphs(size):
        potential = [int(p) * use_potential for p in bellman_ford(graph, w).potential or []]
        reduced = reduced_weights(graph, w, potential)
        for source in range(graph.num_nodes):
            search, first_scans = Dijkstra(graph, reduced, source), dict[int, int]()
            while search.queue:
                distance, node = search.queue[0]
                first_scans.setdefault(node, distance)
                search.scan_next()
            yield first_scans == distances_from(graph, reduced, source) or show(graph, w)


@claim(
    "the paper's drawing of a repair on a 5-cycle shows the forward and the even split",
    "exact: both drawn solutions",
    false_variant("the first is the backward repair", head_shares=(0, 1)),
)
def drawn_repairs(size: int, head_shares: tuple[int, int] = (2, 1)) -> Findings:
    # The nodes are z, u, v, x, y, and arc 1 is (u, v), which has dropped from 0 to -2.
    graph, weights, phi = cycle_graph(5), (1, 0, 1, 1, -1), (1, 1, 1, 0, 0)
    potential = [-value for value in phi]
    reduced, deficit = (
        reduced_weights(graph, weights, potential),
        deficit_of(graph, potential, 1, -2),
    )
    from_v, to_u = distances_from(graph, reduced, 2), distances_from(graph.reverse(), reduced, 1)
    for share, drawn in zip(head_shares, [[2, 1, 3, 2, 1], [1, 0, 2, 1, 0]], strict=True):
        repaired = [-p for p in repair_split(potential, from_v, to_u, share, deficit - share)]
        yield repaired == drawn or f"phi becomes {repaired}"


CLAIMS = [
    telescoping,
    johnson,
    feasible_is_consistent,
    first_potential,
    forward_repair,
    backward_repair,
    split_repair,
    pruned_tree,
    repaired_end,
    searches,
    step_cost,
    drawn_repairs,
]
