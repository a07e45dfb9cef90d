"""Ours: the second theorem of docs/mixing.md, where many weightings are consistent."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import e, log

import numpy as np

from negweights_reference.paper.edge_chain import Rule, reject, resample
from negweights_reference.paper.graph import Graph, cycle_graph
from proofs_checks.bodies import Form
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.cycle_chain import cycle_chains
from proofs_checks.markov import MarkovChain, definiteness
from proofs_checks.small_graphs import EXHAUSTIVE, Weighting, show, small_graphs
from proofs_checks.step_laws import edge_chain
from proofs_checks.theory.interval_mixing import E

DOMAINS = ((-1, 1), (-2, 1), (-1, 0, 2))
RULES = (reject, resample)


@cache
def _chain(graph: Graph, values: tuple[int, ...], rule: Rule) -> MarkovChain[Weighting]:
    return edge_chain(graph, values, rule)


def _squared_differences(size: int, pairs: Iterable[tuple[int, int]]) -> Form:
    form = np.zeros((size, size), object)
    for x, y in pairs:
        form[[x, y], [x, y]] += 1
        form[[x, y], [y, x]] -= 1
    return form


@claim(
    "ours: the pairs between nested slices A and B add up to at most "
    "(1 + 1/m) (Q(A) + Q(B)) + (m + 1) |B| times the pairs that differ in the last arc alone",
    "exact: all functions on slices of up to {0} points, m up to {0}",
    false_variant("with 1 for 1 + 1/m", growth=lambda m: Fraction(1)),
    false_variant("with (m + 1) / 3 for m + 1", share=Fraction(1, 3)),
    sizes=(5, 12),
)
def two_slices(
    size: int,
    growth: Callable[[int], Fraction] = lambda m: 1 + Fraction(1, m),
    share: Fraction = Fraction(1),
) -> Findings:
    for m, large in product(range(1, size + 1), repeat=2):
        for small in range(1, large + 1):
            points = large + small
            upper, lower = range(large), range(large, points)
            within = _squared_differences(
                points, [*combinations(upper, 2), *combinations(lower, 2)]
            )
            steps = _squared_differences(points, enumerate(lower))
            between = _squared_differences(points, product(lower, upper))
            slack = growth(m) * within + share * (m + 1) * large * steps - between
            yield definiteness(slack.tolist()) >= 0 or f"m = {m}, sizes {small} and {large}"


@claim(
    "ours: if a share p of all weightings is consistent, both chains have a gap of at least "
    "p / (e m^2), and no negative eigenvalue",
    EXHAUSTIVE + ", W = {{-1, 1}}, {{-2, 1}} and {{-1, 0, 2}}",
    false_variant("at least p / m", bound=lambda p, m: p / m),
    sizes=(2, 3),
)
def dense_gap(
    size: int, bound: Callable[[Fraction, int], Fraction] = lambda p, m: p / (E * m**2)
) -> Findings:
    for graph, values, rule in product(small_graphs(size), DOMAINS, RULES):
        chain, m = _chain(graph, values, rule), len(graph.arcs)
        density = Fraction(len(chain.states), len(values) ** m)
        matrix = [[chain(x, y) for y in chain.states] for x in chain.states]
        holds = chain.compare_gap(bound(density, m)) >= 0 and definiteness(matrix) >= 0
        yield holds or f"{show(graph)}, W = {values}, {rule.__name__}"


@claim(
    "ours: on the n-cycle with a + b >= 0, half of the weightings are consistent, both chains "
    "have a gap of 1 / (2 e n^2) or more, and mix in e n^2 (n log |W| + 2 log(1 / epsilon)) steps",
    "exhaustive: all n, a, b with up to {} states, epsilon = 1/100",
    false_variant("with a + b >= -1", least_sum=-1),
    false_variant("in a 7th of those steps", share=1 / 7),
    sizes=(30, 50),
)
def cycle_time(size: int, least_sum: int = 0, share: float = 1) -> Findings:
    for cycle, rule in product(cycle_chains(size), RULES):
        n, values = cycle.n, tuple(range(cycle.a, cycle.b + 1))
        if cycle.a + cycle.b < least_sum:
            continue
        chain = _chain(Graph(n, tuple(cycle_graph(n).arcs)), values, rule)
        yield 2 * len(chain.states) >= len(values) ** n or f"{cycle}: too few are consistent"
        yield chain.compare_gap(1 / (2 * E * n**2)) >= 0 or f"{cycle}, {rule.__name__}"
        limit = share * e * n**2 * (n * log(len(values)) + 2 * log(100))
        yield chain.mixing_time(Fraction(1, 100)) <= limit or f"{cycle}, {rule.__name__}"


CLAIMS = [two_slices, dense_gap, cycle_time]
