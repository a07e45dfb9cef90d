"""The appendix on real weights."""

from collections.abc import Callable
from fractions import Fraction
from itertools import combinations, product
from typing import Any

import sympy

from negweights_reference.paper.bellman_ford import is_consistent
from proofs_checks.claim import Findings, as_printed, claim, false_variant
from proofs_checks.small_graphs import EXHAUSTIVE, show, small_graphs

# The 2-cycle with weights x and y in [-b, b]. Given y, the acceptable x are [-y, b].
x, y, c = sympy.symbols("x y c", real=True)
b = sympy.Symbol("b", positive=True)

# From a function of the state to its expectation after a step on x.
Step = Callable[[Any], Any]


def _integral(polynomial: Any, variable: Any, low: Any, high: Any) -> Any:
    primitive = sympy.Poly(polynomial, variable).integrate().as_expr()
    return sympy.expand(primitive.subs(variable, high) - primitive.subs(variable, low))


def _accepted(f: Any) -> Any:
    return _integral(f.subs(x, c), c, -y, b)


def rejecting(f: Any) -> Any:
    return (_accepted(f) + (b - y) * f) / (2 * b)


def resampling(f: Any) -> Any:
    return sympy.cancel(_accepted(f) / (b + y))


def clamping(f: Any) -> Any:
    return (_accepted(f) + (b - y) * f.subs(x, -y)) / (2 * b)


@claim(
    "on real weights both chains are in detailed balance with the uniform density",
    "symbolic: the 2-cycle on [-b, b], <f, Pg> = <Pf, g> for monomials up to degree {}",
    false_variant("so is a chain that clamps a rejected weight", steps=[clamping]),
    sizes=(2, 4),
)
def detailed_balance(size: int, steps: tuple[Step, ...] = (rejecting, resampling)) -> Findings:
    def mirror(f: Any) -> Any:
        return f.subs({x: y, y: x}, simultaneous=True)

    monomials = [x**i * y**j for i in range(size + 1) for j in range(size + 1 - i)]
    for step in steps:
        moved = {f: (step(f) + mirror(step(mirror(f)))) / 2 for f in monomials}
        for f, g in combinations(monomials, 2):
            imbalance = _integral(_integral(f * moved[g] - g * moved[f], x, -y, b), y, -b, b)
            yield imbalance == 0 or f"f = {f} and g = {g} differ by {imbalance}"


@claim(
    "a set of positive measure need not hold a ball, so irreducibility rests on direct-route",
    "symbolic: the Smith-Volterra-Cantor set, with its stages built exactly up to {}",
    as_printed("every set of positive measure holds a ball", holds_ball=True),
    sizes=(6, 12),
)
def fat_cantor_set(size: int, holds_ball: bool = False) -> Findings:
    k = sympy.Symbol("k", integer=True, positive=True)
    length = (2**k + 1) / (2 * 4**k)
    pieces = [(sympy.Integer(0), sympy.Integer(1))]
    for stage in range(1, size + 1):
        half_gap = sympy.Rational(1, 2 * 4**stage)
        pieces = [
            piece
            for low, high in pieces
            for piece in [(low, (low + high) / 2 - half_gap), ((low + high) / 2 + half_gap, high)]
        ]
        yield {high - low for low, high in pieces} == {length.subs(k, stage)} or f"stage {stage}"
    measure, longest = sympy.limit_seq(2**k * length, k), sympy.limit_seq(length, k)
    agrees = bool(measure > 0) and bool(longest > 0) == holds_ball
    yield agrees or f"its measure is {measure}, and its longest interval has length {longest}"


@claim(
    "m steps lead from any consistent weighting to any other: the raises first, then the drops",
    EXHAUSTIVE + ", all pairs with weights in {{-2/3, 1/7, 1}}",
    false_variant("the drops first", raises_first=False),
    sizes=(3, 4),
)
def direct_route(size: int, raises_first: bool = True) -> Findings:
    values = [Fraction(-2, 3), Fraction(1, 7), Fraction(1)]
    for graph in small_graphs(size):
        arcs = range(len(graph.arcs))
        # Ranks stand for the values, since they are much quicker to hash.
        ranks = product(range(len(values)), repeat=len(arcs))
        consistent = {w for w in ranks if is_consistent(graph, [values[rank] for rank in w])}
        for start, goal in product(sorted(consistent), repeat=2):
            state, stays_consistent = list(start), True
            for _, arc in sorted(((goal[arc] > start[arc]) != raises_first, arc) for arc in arcs):
                state[arc] = goal[arc]
                stays_consistent &= tuple(state) in consistent
            yield stays_consistent or (
                f"{show(graph, [values[rank] for rank in start])}, "
                f"to {' '.join(str(values[rank]) for rank in goal)}"
            )


CLAIMS = [detailed_balance, fat_cantor_set, direct_route]
