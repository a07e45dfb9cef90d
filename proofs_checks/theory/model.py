"""The model: the paper's introduction, its assumptions, and its three observations."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, product

import networkx as nx

from negweights_reference.paper.bellman_ford import distances_from, is_consistent
from negweights_reference.paper.components import strong_components
from negweights_reference.paper.graph import Graph, doubly_linked_path
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.small_graphs import (
    EXHAUSTIVE,
    SIGNS,
    Weighting,
    show,
    simple_cycles,
    small_graphs,
    states,
    updated,
    weighted_graphs,
)

Comparison = Callable[[int, int], bool]


@claim(
    "the reference calls a weighting consistent exactly if no simple cycle is negative",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("every cycle must be positive", lightest=1),
    sizes=(4, 6),
)
def consistency(size: int, lightest: int = 0) -> Findings:
    for graph in small_graphs(size):
        cycles, consistent = simple_cycles(graph), set(states(graph))
        for w in product(SIGNS, repeat=len(graph.arcs)):
            by_definition = all(sum(w[arc] for arc in cycle) >= lightest for cycle in cycles)
            yield by_definition == (w in consistent) or show(graph, w)


@claim(
    "independent weights -1..1 on a doubly linked path of k links are consistent w.p. (6/9)^k",
    "exhaustive: k up to {}",
    false_variant("(3/9)^k, as if zero cycles were barred", base=Fraction(3, 9)),
    sizes=(4, 6),
)
def path_bound(size: int, base: Fraction = Fraction(6, 9)) -> Findings:
    for k in range(1, size + 1):
        share = Fraction(len(states(doubly_linked_path(k + 1))), 9**k)
        yield share == base**k or f"k = {k} gives {share}"


def _subgraph(graph: Graph, arcs: Sequence[int]) -> Graph:
    return Graph(graph.num_nodes, [graph.arcs[arc] for arc in arcs])


@claim(
    "S is the product of the strong components' sets and of free weights between them",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("the same for any split of the nodes", parts=lambda g: range(g.num_nodes)),
    sizes=(4, 5),
)
def components(size: int, parts: Callable[[Graph], Sequence[int]] = strong_components) -> Findings:
    for graph in small_graphs(size):
        part = parts(graph)
        insides = [
            [arc for arc, (tail, head) in enumerate(graph.arcs) if part[tail] == part[head] == name]
            for name in set(part)
        ]
        factors = [(arcs, set(states(_subgraph(graph, arcs)))) for arcs in insides]
        assembled = [
            w
            for w in product(SIGNS, repeat=len(graph.arcs))
            if all(tuple(w[arc] for arc in arcs) in allowed for arcs, allowed in factors)
        ]
        yield assembled == states(graph) or show(graph)


def _is_acyclic(graph: Graph) -> bool:
    return bool(nx.is_directed_acyclic_graph(nx.DiGraph(list(graph.arcs))))


@claim(
    "no cycle or no negative value: all is consistent; a cycle and only negative values: nothing",
    EXHAUSTIVE,
    false_variant("zero counts as a negative value", negative=(-1, 0)),
    sizes=(4, 6),
)
def trivial_cases(size: int, negative: tuple[int, int] = (-2, -1)) -> Findings:
    for graph in small_graphs(size):
        everything = 2 ** len(graph.arcs)
        yield len(states(graph, (0, 1))) == everything or show(graph)
        yield len(states(graph, negative)) == everything * _is_acyclic(graph) or show(graph)


@claim(
    "if W holds -1 and n - 1: k arcs can break all cycles exactly if m - k arcs can be negative",
    EXHAUSTIVE,
    false_variant("whatever W is, so for -1..1 too", values=lambda n: SIGNS),
    false_variant("n - 2 is large enough", values=lambda n: (-1, max(n - 2, 1))),
    sizes=(4, 6),
)
def feedback_arc_set(
    size: int, values: Callable[[int], Sequence[int]] = lambda n: (-1, n - 1)
) -> Findings:
    for graph in small_graphs(size):
        m = len(graph.arcs)
        negatives = {sum(x < 0 for x in w) for w in states(graph, values(graph.num_nodes))}
        for k in range(m + 1):
            kept = combinations(range(m), m - k)
            breakable = any(_is_acyclic(_subgraph(graph, arcs)) for arcs in kept)
            yield breakable == (m - k in negatives) or f"{show(graph)}, k = {k}"


@claim(
    "one consistent weighting is a neighbour of another exactly if the reverse holds",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("also if weights may only rise", may_move=operator.le),
    sizes=(4, 5),
)
def symmetry(size: int, may_move: Comparison = lambda old, new: True) -> Findings:
    for graph in small_graphs(size):
        consistent = set(states(graph))
        neighbours: dict[Weighting, set[Weighting]] = {
            w: consistent
            & {updated(w, arc, c) for arc, old in enumerate(w) for c in SIGNS if may_move(old, c)}
            for w in states(graph)
        }
        for w, around in neighbours.items():
            yield all(w in neighbours[other] for other in around) or show(graph, w)


@claim(
    "raising a weight keeps a weighting consistent, so weights can be raised in any order",
    EXHAUSTIVE + ", weights -1..1",
    false_variant("lowering does too", direction=operator.gt),
    sizes=(4, 6),
)
def monotonicity(size: int, direction: Comparison = operator.lt) -> Findings:
    for graph in small_graphs(size):
        consistent = set(states(graph))
        for w, arc, c in product(states(graph), range(len(graph.arcs)), SIGNS):
            if direction(w[arc], c):
                yield updated(w, arc, c) in consistent or show(graph, updated(w, arc, c))


@claim(
    "giving (u, v) the weight c makes a negative cycle exactly if c + dist(v, u) < 0",
    EXHAUSTIVE + ", weights -1..1, c on both sides of the threshold",
    false_variant("with <= for <", below=operator.le),
    sizes=(4, 5),
)
def new_cycle(size: int, below: Comparison = operator.lt) -> Findings:
    for graph, w in weighted_graphs(size):
        for arc, (tail, head) in enumerate(graph.arcs):
            back = distances_from(graph, w, head).get(tail)
            for c in (-len(w),) if back is None else (-back - 1, -back):
                predicted = back is not None and below(c + back, 0)
                after = updated(w, arc, c)
                yield predicted != is_consistent(graph, after) or show(graph, after)


CLAIMS = [
    consistency,
    path_bound,
    components,
    trivial_cases,
    feedback_arc_set,
    symmetry,
    monotonicity,
    new_cycle,
]
