"""Ours: the counting recurrence, and the Ehrhart property."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import factorial

import numpy as np
import sympy
from scipy.spatial import ConvexHull, HalfspaceIntersection

from negweights_reference.counting import count, count_with_heights, possible_heights
from negweights_reference.paper.bellman_ford import bellman_ford
from negweights_reference.paper.components import strong_components
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph, complete_graph
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.small_graphs import (
    EXHAUSTIVE,
    SIGNS,
    show,
    simple_cycles,
    small_graphs,
    states,
)
from proofs_checks.two_levels import count_all

STRONG = EXHAUSTIVE.replace("multigraphs", "K3 and strongly connected multigraphs")
RANGES = ((-1, 1), (-2, 1))
k = sympy.Symbol("k")


def _ignoring_tightness(graph: Graph, domain: Domain, h: Sequence[int]) -> int:
    return int(np.prod([domain.at_least(h[v] - h[u]).size for u, v in graph.arcs]))


@claim(
    "ours: the recurrence over node sets counts the weightings with each vector of heights",
    EXHAUSTIVE + ", W = -1..1 and {{-2, 1, 3}}",
    false_variant("so does its first term alone", term=_ignoring_tightness),
    sizes=(3, 4),
)
def counting_recurrence(
    size: int, term: Callable[[Graph, Domain, Sequence[int]], int] = count_with_heights
) -> Findings:
    for graph, values in product(small_graphs(size), [SIGNS, (-2, 1, 3)]):
        domain = Domain.of(values)
        seen = Counter(tuple(bellman_ford(graph, w).potential or ()) for w in states(graph, values))
        counted = Counter({h: term(graph, domain, h) for h in possible_heights(graph, domain)})
        yield counted == seen or f"{show(graph)}, W = {values}"
        yield count(graph, domain) == seen.total() or f"by blocks: {show(graph)}, W = {values}"


@claim(
    "ours: on K_n with -1..1 that recurrence agrees with the count by low nodes",
    "exact: n up to {}",
    false_variant("on {-1, 1} too", values=(-1, 1)),
    sizes=(6, 8),
)
def complete_counts(size: int, values: Sequence[int] = SIGNS) -> Findings:
    for n in range(2, size + 1):
        yield count(complete_graph(n), Domain.of(values)) == count_all(n) or f"n = {n}"


def _strong_graphs(max_arcs: int) -> Iterator[Graph]:
    yield from (g for g in small_graphs(max_arcs) if len(set(strong_components(g))) == 1)
    yield Graph(3, tuple(complete_graph(3).arcs))


@claim(
    "ours: the constraints w + p[tail] - p[head] >= 0 are totally unimodular",
    STRONG + ", every minor of the columns of p, since those of w are an identity",
    false_variant("with + p[head] too", head_sign=1),
    sizes=(4, 6),
)
def unimodularity(size: int, head_sign: int = -1) -> Findings:
    for graph in _strong_graphs(size):
        nodes = range(graph.num_nodes)
        rows = [[(x == u) + head_sign * (x == v) for x in nodes] for u, v in graph.arcs]
        for order in range(1, graph.num_nodes + 1):
            for chosen, columns in product(combinations(rows, order), combinations(nodes, order)):
                minor = sympy.Matrix([[row[x] for x in columns] for row in chosen]).det()
                yield bool(abs(minor) <= 1) or f"{show(graph)} has a minor of {minor}"


@cache
def _interpolated(graph: Graph, a: int, b: int) -> sympy.Poly:
    """Through three points more than a polynomial of degree m needs."""
    scales = range(len(graph.arcs) + 4)
    points = [(scale, count(graph, Domain((scale * a, scale * b)))) for scale in scales]
    powers = sympy.Matrix([[scale**i for i in reversed(scales)] for scale, _ in points])
    return sympy.Poly(list(powers.LUsolve(sympy.Matrix([number for _, number in points]))), k)


@claim(
    "ours: for b > 0, the count on k a..k b is a polynomial in k of degree m",
    STRONG + ", a..b = -1..1 and -2..1, k up to m + 3",
    false_variant("for b = 0 too", ranges=[(-1, 0)]),
    sizes=(3, 4),
)
def ehrhart(size: int, ranges: Sequence[tuple[int, int]] = RANGES) -> Findings:
    for graph, (a, b) in product(_strong_graphs(size), ranges):
        degree = _interpolated(graph, a, b).degree()
        yield degree == len(graph.arcs) or f"{show(graph)}, {a}..{b} has degree {degree}"


def _volume(graph: Graph, a: int, b: int) -> float:
    """From one inequality for each simple cycle, with no heights and no counting."""
    m = len(graph.arcs)
    rows = [[*(-(arc in cycle) for arc in range(m)), 0] for cycle in simple_cycles(graph)]
    rows += [[*unit, -b] for unit in np.eye(m)] + [[*-unit, a] for unit in np.eye(m)]
    corners = HalfspaceIntersection(np.array(rows, float), np.full(m, b / 2)).intersections
    return float(ConvexHull(np.unique(corners.round(9), axis=0)).volume)


@claim(
    "ours: its leading coefficient is the volume for the real weights [a, b]",
    STRONG + ", against Qhull's volume times m!, which is an integer",
    false_variant("its second coefficient is", place=1),
    sizes=(3, 4),
)
def ehrhart_volume(size: int, place: int = 0) -> Findings:
    for graph, (a, b) in product(_strong_graphs(size), RANGES):
        # Qhull needs two dimensions.
        if (m := len(graph.arcs)) > 1:
            coefficient = _interpolated(graph, a, b).all_coeffs()[place]
            agrees = coefficient * factorial(m) == round(_volume(graph, a, b) * factorial(m))
            yield agrees or f"{show(graph)}, {a}..{b}: {coefficient}"


CLAIMS = [counting_recurrence, complete_counts, unimodularity, ehrhart, ehrhart_volume]
