"""Ours: the first theorem of docs/mixing.md, on every graph with an interval, step by step."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, floor, log, prod

import numpy as np

from negweights_reference.paper.edge_chain import Rule, reject, resample
from proofs_checks.bodies import Bodies, Form, centred, form_of, monomials, scaled
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.markov import MarkovChain, definiteness, law_of, total, uniform
from proofs_checks.small_graphs import EXHAUSTIVE, Weighting, simple_cycles, small_graphs, updated
from proofs_checks.step_laws import edge_chain

# Just below Euler's number, so that each check is a little stricter than its claim.
E = Fraction(2718, 1000)
DEGREE = 2
RANGES = ((-1, 1), (-2, 1), (-1, 2))
GRAPHS = EXHAUSTIVE + ", each arc on a cycle, W = -1..1, -2..1 and -1..2"
POLYNOMIALS = GRAPHS + f", all polynomials of degree {DEGREE}"


@cache
def _cases(max_arcs: int) -> list[Bodies]:
    return [
        Bodies(graph, a, b)
        for graph, (a, b) in product(small_graphs(max_arcs), RANGES)
        if len(set().union(*simple_cycles(graph))) == len(graph.arcs) > 1
    ]


@cache
def _resampler(case: Bodies) -> MarkovChain[Weighting]:
    return edge_chain(case.graph, range(case.a, case.b + 1), resample)


def _at_most(small: Form, large: Form) -> bool:
    return definiteness((large - small).tolist()) >= 0


def _rho(case: Bodies) -> Fraction:
    return Fraction(case.b, case.b + 1)


def gap_bound(case: Bodies) -> Fraction:
    return _rho(case) ** case.m / (49 * case.m**3)


@claim(
    "ours: the convex body C lies in the union of cells U, and U times b / (b + 1) lies in C",
    GRAPHS + ", every cell",
    false_variant("U times (b + 1) / (b + 2) does", rho=lambda c: Fraction(c.b + 1, c.b + 2)),
    sizes=(3, 4),
)
def nested_bodies(size: int, rho: Callable[[Bodies], Fraction] = _rho) -> Findings:
    def in_convex_body(case: Bodies, z: Sequence[int | Fraction]) -> bool:
        return all(sum(z[arc] for arc in arcs) <= limit for arcs, limit in case.limits)

    # Lowering a coordinate never leaves C, so the least and greatest corners of a cell decide.
    for case in _cases(size):
        for cell in product(range(case.b - case.a + 1), repeat=case.m):
            inside = in_convex_body(case, cell)
            if cell in case.cells:
                inside = in_convex_body(case, [rho(case) * (z + 1) for z in cell])
            yield inside == (cell in case.cells) or f"{case}, cell {cell}"


@claim(
    "ours: a step of resample takes the mean of f along the line of a random arc, "
    "so its Dirichlet form is D / (m vol U)",
    GRAPHS + ", every transition",
    false_variant("so does a step of reject", rule=reject),
    sizes=(2, 3),
)
def line_means(size: int, rule: Rule = resample) -> Findings:
    for case in _cases(size):
        values = range(case.a, case.b + 1)
        chain = edge_chain(case.graph, values, rule)
        for x in chain.states:
            lines = [
                [y for value in values if (y := updated(x, arc, value)) in chain.rows]
                for arc in range(case.m)
            ]
            means = law_of((y, Fraction(1, case.m * len(line))) for line in lines for y in line)
            yield chain.rows[x] == means or f"{case}, from {x}"


@claim(
    "ours: on C, the variance of g is at most 4 times the mean of the sum of (z_i d_i g)^2",
    POLYNOMIALS + ", and powers of one variable",
    false_variant("3.9 times", constant=Fraction(39, 10)),
    sizes=(3, 3),
)
def weighted_poincare(size: int, constant: Fraction = Fraction(4)) -> Findings:
    for case in _cases(size):
        square, basis = case.convex_form(DEGREE), monomials(case.m, DEGREE)
        slopes = np.sum([scaled(square, [x[arc] for x in basis]) for arc in range(case.m)], axis=0)
        yield _at_most(centred(square), slopes * constant) or str(case)
    # On [0, 1], the powers just above -1/2 need all of the constant.
    for power in (Fraction(k, 1000) for k in range(1000, -500, -1)):
        mean, mean_square = 1 / (power + 1), 1 / (2 * power + 1)
        yield mean_square - mean**2 <= constant * power**2 * mean_square or f"z^({power})"


def _averaging(m: int, exponent: int) -> Fraction:
    """T multiplies a power of z by the mean of that power of v, whose density is m v^(m - 1)."""
    return Fraction(m, m + exponent)


@claim(
    "ours: on a line, z (T f)' = m (f - T f), f - T f is no larger than f - mean, "
    "and the norm of T is at most 2m / (2m - 1), whose power 2 (m - 1) is below e",
    "exact: all polynomials of degree 12 on [0, 1], m up to {}",
    false_variant("0.9 times f - mean", share=Fraction(9, 10)),
    false_variant("the norm is at most 3m / (3m - 1)", multiple=3),
    false_variant("that power is below 2.5", limit=Fraction(5, 2)),
    sizes=(12, 60),
)
def line_average(
    size: int, share: Fraction = Fraction(1), multiple: int = 2, limit: Fraction = E
) -> Findings:
    square = form_of(lambda x: Fraction(1, x[0] + 1), monomials(1, 12))
    for m in range(1, size + 1):
        t = [_averaging(m, exponent) for exponent in range(len(square))]
        norm = Fraction(multiple * m, multiple * m - 1)
        yield all(j * t[j] == m * (1 - t[j]) for j in range(len(t))) or f"m = {m}"
        yield _at_most(scaled(square, [1 - x for x in t]), centred(square) * share**2) or f"m = {m}"
        yield _at_most(scaled(square, t), square * norm**2) or f"m = {m}"
        yield norm ** (2 * m - 2) < limit or f"m = {m}"


@cache
def _smoothing_steps(case: Bodies) -> list[tuple[str, Form, Form]]:
    """The name and the two sides of each inequality."""
    m, rho, basis = case.m, _rho(case), monomials(case.m, DEGREE)
    square, lines = case.cell_form(DEGREE), [case.line_form(DEGREE, arc) for arc in range(m)]
    g, d = [prod(_averaging(m, j) for j in x) for x in basis], np.sum(lines, axis=0)

    def steps() -> Iterator[tuple[str, Form, Form]]:
        for arc, line in enumerate(lines):
            slope = [x[arc] * factor for x, factor in zip(basis, g, strict=True)]
            yield "slope", scaled(square, slope), line * (E * m**2)
        yield "average", scaled(square, [1 - factor for factor in g]), d * (E * m)
        yield "shrink", scaled(square, [1 - rho ** sum(x) for x in basis]), d * (4 * m / rho**m)

    return list(steps())


@claim(
    "ours: on U, the squared norms of z_i d_i g, f - g and f - R f are at most "
    "e m^2 D_i, e m D and 4 m D / rho^m",
    POLYNOMIALS,
    false_variant("the first is at most a 4th of that", tightened=("slope", 4)),
    false_variant("the second is at most a 10th of that", tightened=("average", 10)),
    false_variant("the third is at most a 16th of that", tightened=("shrink", 16)),
    sizes=(3, 4),
)
def smoothing(size: int, tightened: tuple[str, int] = ("", 1)) -> Findings:
    for case in _cases(size):
        for name, small, large in _smoothing_steps(case):
            factor = tightened[1] if name == tightened[0] else 1
            yield _at_most(small * factor, large) or f"{case}: {name}"


@claim(
    "ours: the steps add up to the constant 49",
    "m up to {}",
    false_variant("to 48", constant=48),
    sizes=(100, 10_000),
)
def interval_constant(size: int, constant: int = 49) -> Findings:
    for m in range(1, size + 1):
        steps = 2 * np.sqrt(np.e) * m + np.sqrt(np.e * m) + 2 * np.sqrt(m)
        yield bool(steps**2 <= constant * m**2) or f"m = {m}"


@claim(
    "ours: on a..b, resample has a gap of at least (b / (b + 1))^m / (49 m^3)",
    GRAPHS,
    false_variant("at least 1 / m, as for independent arcs", bound=lambda c: Fraction(1, c.m)),
    sizes=(3, 3),
)
def interval_gap(size: int, bound: Callable[[Bodies], Fraction] = gap_bound) -> Findings:
    for case in _cases(size):
        yield _resampler(case).compare_gap(bound(case)) >= 0 or str(case)


@claim(
    "ours: the gap of reject is at least that of resample over |W|",
    GRAPHS,
    false_variant("at least that of resample", power=0),
    sizes=(2, 3),
)
def reject_gap(size: int, power: int = 1) -> Findings:
    for case in _cases(size):
        values = range(case.a, case.b + 1)
        bound = _resampler(case).gap_bounds[1] / len(values) ** power
        yield edge_chain(case.graph, values, reject).compare_gap(bound) >= 0 or str(case)


@claim(
    "ours: the start uniform is at most M = (1 - a / b)^m times the uniform law, "
    "and within epsilon of it after (log(M) / 2 + log(1 / epsilon)) / gap steps",
    GRAPHS + ", epsilon = 1/100",
    false_variant("after a third of those steps", share=1 / 3),
    false_variant("M = (1 - a / b)^(m / 3)", power=1 / 3),
    sizes=(2, 3),
)
def uniform_start(size: int, share: float = 1, power: float = 1) -> Findings:
    for case in _cases(size):
        chain, start = _resampler(case), uniform(list(product(range(case.b + 1), repeat=case.m)))
        warmth, flat = (1 - case.a / case.b) ** (power * case.m), Fraction(1, len(chain.states))
        yield max(start.values()) <= warmth * flat or str(case)
        steps = ceil((log(warmth) / 2 + log(100)) / chain.gap_bounds[1])
        law = chain.advance(start, floor(share * steps))
        distance = total(abs(law.get(x, 0) - flat) for x in chain.states)
        yield 100 * distance <= 1 or f"{case}: {float(distance):.3f}"


CLAIMS = [
    nested_bodies,
    line_means,
    weighted_poincare,
    line_average,
    smoothing,
    interval_constant,
    interval_gap,
    reject_gap,
    uniform_start,
]
