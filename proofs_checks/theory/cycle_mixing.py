"""The theorem on rapid mixing on the n-cycle, against exact gaps and mixing times."""

from collections.abc import Callable
from fractions import Fraction
from functools import cache
from itertools import product
from typing import Any

import sympy

from negweights_reference.paper.edge_chain import reject
from negweights_reference.paper.graph import cycle_graph
from proofs_checks.claim import Findings, as_printed, claim, false_variant
from proofs_checks.cycle_chain import CycleChain, cycle_chains
from proofs_checks.markov import definiteness
from proofs_checks.step_laws import edge_chain
from proofs_checks.theory.cycle_parts import CYCLES, SIZES

EPSILONS = (Fraction(1), Fraction(1, 4), Fraction(1, 100))
TIMES = CYCLES + ", epsilon = 1, 1/4 and 1/100"

TimeBound = Callable[[CycleChain, Fraction], Any]


@cache
def mixing_time(m: CycleChain, epsilon: Fraction) -> int:
    return m.whole.mixing_time(epsilon)


def printed_bound(m: CycleChain, epsilon: Fraction) -> Any:
    return 2**9 * m.n**11 * m.b**2 * (m.b - m.a) * sympy.log((m.b - m.a) / epsilon)


def corrected_bound(m: CycleChain, epsilon: Fraction) -> Any:
    return 2**9 * m.n**11 * m.b**2 * (m.b - m.a) ** 2 * sympy.log((m.b - m.a + 1) / epsilon)


def spectral_bound(m: CycleChain, epsilon: Fraction) -> Any:
    return sympy.log(len(m.states) / epsilon) / m.whole.gap_bounds[1]


def _mixes_within(chains: list[CycleChain], bound: TimeBound) -> Findings:
    for m, epsilon in product(chains, EPSILONS):
        time, limit = mixing_time(m, epsilon), bound(m, epsilon)
        yield bool(time <= limit) or (
            f"{m}, epsilon = {epsilon}: {time} steps against a bound of {float(limit):.3g}"
        )


@claim(
    "M is symmetric, irreducible and lazy, and has no negative eigenvalue",
    CYCLES,
    false_variant("no eigenvalue below 9/10", least=Fraction(9, 10)),
    sizes=(50, 100),
)
def lazy_chain(size: int, least: Fraction = Fraction(0)) -> Findings:
    for m in cycle_chains(size):
        chain = m.whole
        yield (chain.is_symmetric and chain.is_irreducible) or str(m)
        yield all(2 * chain(x, x) >= 1 for x in m.states) or str(m)
        shifted = [[chain(x, y) - least * (x == y) for y in m.states] for x in m.states]
        yield definiteness(shifted) >= 0 or str(m)


@claim(
    "RejSampler makes each move of M within two steps, with probability at least 1 / (n |W|)^2",
    CYCLES,
    as_printed("it makes the same transitions, so in one step", steps=1),
    sizes=(50, 100),
)
def comparison(size: int, steps: int = 2) -> Findings:
    for m in cycle_chains(size):
        values = range(m.a, m.b + 1)
        sampler, least = edge_chain(cycle_graph(m.n), values, reject), m.n * len(values)
        for x in m.states:
            law = sampler.advance({x: Fraction(1)}, steps)
            for y in m.whole.rows[x]:
                yield law.get(y, 0) >= Fraction(1, least**2) or f"{m}: from {x} to {y}"


@claim(
    "the mixing time in the L1 norm is at most (log |S| + log(1 / epsilon)) / gap",
    TIMES,
    false_variant(
        "without log |S|", bound=lambda m, eps: sympy.log(1 / eps) / m.whole.gap_bounds[0]
    ),
    sizes=(50, 100),
)
def gap_to_time(size: int, bound: TimeBound = spectral_bound) -> Findings:
    return _mixes_within(cycle_chains(size), bound)


@claim(
    "log |S| <= n log(b - a + 1)",
    CYCLES,
    as_printed("n log(b - a), which the theorem's last factor needs", extra=0),
    sizes=SIZES,
)
def state_count(size: int, extra: int = 1) -> Findings:
    for m in cycle_chains(size):
        yield len(m.states) <= (m.b - m.a + extra) ** m.n or f"{m} has {len(m.states)} states"


@claim(
    "the proof's four bounds multiply to 1 / (2^9 n^10 b^2 (b - a)), and M's gap is above that",
    "symbolic, and " + CYCLES,
    false_variant("the same with h^2 / 2 for h^2", cheeger=sympy.Rational(1, 2)),
    sizes=(50, 100),
)
def gap_product(size: int, cheeger: Any = 1) -> Findings:
    n, a, b = sympy.symbols("n a b")
    beta, gamma, h = 1 / (4 * n**2), 1 / n, 1 / (8 * n) / (n * b)
    gap = beta * gamma * cheeger * h**2 / (2 * n**3 * (b - a))
    yield sympy.cancel(gap * 2**9 * n**10 * b**2 * (b - a)) == 1 or f"the product is {gap}"
    for m in cycle_chains(size):
        yield bool(gap.subs({n: m.n, a: m.a, b: m.b}) <= m.whole.gap_bounds[0]) or str(m)


@claim(
    "for a < 0 < b, M mixes within 2^9 n^11 b^2 (b - a) (log(b - a) + log(1 / epsilon)) steps",
    TIMES,
    false_variant("for any a..b, so for b - a = 1 too", max_a=0),
    false_variant("n^2 for 2^9 n^11", bound=lambda m, eps: printed_bound(m, eps) / (2 * m.n) ** 9),
    sizes=SIZES,
)
def mixing_theorem(size: int, max_a: int = -1, bound: TimeBound = printed_bound) -> Findings:
    return _mixes_within(cycle_chains(size, max_a), bound)


@claim(
    "the corrected steps give 2^9 n^11 b^2 (b - a)^2 (log(b - a + 1) + log(1 / epsilon))",
    TIMES.replace("a < 0", "a <= 0"),
    false_variant("the same with log(b - a)", bound=lambda m, e: printed_bound(m, e) * (m.b - m.a)),
    sizes=SIZES,
)
def corrected_theorem(size: int, bound: TimeBound = corrected_bound) -> Findings:
    return _mixes_within(cycle_chains(size, 0), bound)


CLAIMS = [
    lazy_chain,
    comparison,
    gap_to_time,
    state_count,
    gap_product,
    mixing_theorem,
    corrected_theorem,
]
