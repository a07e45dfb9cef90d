"""Ours: the two identities behind estimated counts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import prod

import sympy

from negweights_reference.paper.enumeration import weighted_weightings
from negweights_reference.paper.graph import Graph
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.small_graphs import EXHAUSTIVE, show, small_graphs

RANGES = (range(-1, 2), range(-2, 1), range(-1, 3), range(1, 2))
ODDS = sympy.Symbol("odds")


def _cases(max_arcs: int) -> Iterator[tuple[Graph, Sequence[range]]]:
    return ((graph, RANGES[: len(graph.arcs)]) for graph in small_graphs(max_arcs))


def expected_negative_arcs(graph: Graph, ranges: Sequence[range], odds: Fraction) -> Fraction:
    masses = weighted_weightings(graph, ranges, odds)
    negative = sum(mass * sum(w < 0 for w in weights) for weights, mass in masses.items())
    return Fraction(negative) / sum(masses.values())


@claim(
    "ours: ln count is the sum of ln(non-negative values) over the arcs, plus the integral of "
    "E[negative arcs] / odds over odds from 0 to 1",
    EXHAUSTIVE + ", a range for each arc; ln(total mass) has those ends and that derivative",
    false_variant("the integrand is E[negative arcs]", power=0),
    false_variant("the sum is over ln(positive values)", least=1),
    sizes=(3, 4),
)
def odds_integral(size: int, power: int = 1, least: int = 0) -> Findings:
    for graph, ranges in _cases(size):
        weightings = weighted_weightings(graph, ranges)
        total = sympy.Poly(sum(ODDS ** sum(w < 0 for w in ws) for ws in weightings), ODDS)
        at_zero = prod(sum(value >= least for value in own) for own in ranges)
        yield (total(0), total(1)) == (at_zero, len(weightings)) or f"the ends, on {show(graph)}"
        # Two ratios of polynomials of degree m or less are equal if they agree at 2m + 1 points.
        for odds in (Fraction(1, k) for k in range(1, 2 * len(ranges) + 2)):
            integrand = expected_negative_arcs(graph, ranges, odds) / odds**power
            yield total.diff()(odds) / total(odds) == integrand or f"{show(graph)}, odds {odds}"


@claim(
    "ours: adding p[tail] - p[head] to both bounds of each arc keeps the count, for any p",
    EXHAUSTIVE + ", a range for each arc, p of 0 and 2",
    false_variant("so does adding p[tail] + p[head]", head_sign=1),
    sizes=(3, 4),
)
def shifted_bounds(size: int, head_sign: int = -1) -> Findings:
    for graph, ranges in _cases(size):
        count = len(weighted_weightings(graph, ranges))
        for p in product((0, 2), repeat=graph.num_nodes):
            shifted = [
                [value + p[tail] + head_sign * p[head] for value in own]
                for own, (tail, head) in zip(ranges, graph.arcs, strict=True)
            ]
            yield len(weighted_weightings(graph, shifted)) == count or f"{show(graph)}, p = {p}"


CLAIMS = [odds_integral, shifted_bounds]
