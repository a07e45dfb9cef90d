"""What the paper's evaluation states that needs no experiment to check."""

import math
from collections import Counter
from fractions import Fraction
from itertools import product

import sympy

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import RULES, least_weight
from negweights_reference.paper.enumeration import consistent_cycle_weightings
from negweights_reference.paper.graph import cycle_graph
from proofs_checks import paper_figures
from proofs_checks.claim import Findings, as_printed, claim, false_variant
from proofs_checks.cycle_coverage import class_law, classes, predicted_runs
from proofs_checks.markov import law_of
from proofs_checks.small_graphs import SIGNS
from proofs_checks.step_laws import edge_chain


@claim(
    "the n-cycle with -1..1 has 3834, 302615 and 24121674 states for n = 8, 12 and 16",
    "symbolic, by a polynomial power; exhaustive up to n = {}",
    false_variant("also if a zero cycle is barred", lightest=1),
    sizes=(12, 16),
)
def cycle_counts(size: int, lightest: int = 0) -> Findings:
    x = sympy.Symbol("x")
    for n, printed in paper_figures.CYCLE_COUNTS.items():
        by_sum = (sympy.Poly(1 + x + x**2) ** n).all_coeffs()
        count = int(sum(by_sum[n + lightest :]))
        yield (3**n, count, round(count / 3**n, 3)) == printed or f"n = {n} has {count}"
        if n <= size:
            yield sum(1 for _ in consistent_cycle_weightings(n, SIGNS)) == count or f"n = {n}"


@claim(
    "the exact sampler on the n-cycle accepts at a constant rate: more than 1/2",
    "exact: n up to {}",
    false_variant("more than 0.56", rate=Fraction(56, 100)),
    sizes=(40, 150),
)
def cycle_acceptance(size: int, rate: Fraction = Fraction(1, 2)) -> Findings:
    for n in range(1, size + 1):
        yield sum(classes(n).values()) > rate * 3**n or f"n = {n}"


@claim(
    "an exact sampler sees 99% of the states after 4.6 +- 0.1 runs for each: ln 100 in the limit",
    "symbolic: the coupon collector's harmonic numbers, for n = 8, 12, 16",
    false_variant("it sees 98% then", missed=sympy.Rational(2, 100)),
)
def coupon_collector(size: int, missed: sympy.Rational = sympy.S.One / 100) -> Findings:
    for n, (_, count, _) in paper_figures.CYCLE_COUNTS.items():
        # The harmonic number H(x) is digamma(x + 1) plus a constant.
        runs = float(sympy.digamma(count + 1.0) - sympy.digamma(int(count * missed) + 1.0))
        yield abs(runs - 4.6) <= 0.1 or f"n = {n} takes {runs:.2f}"
    states = sympy.Symbol("states", positive=True)
    limit = sympy.limit(sympy.digamma(states) - sympy.digamma(states * missed), states, sympy.oo)
    yield sympy.simplify(limit - sympy.log(100)) == 0 or f"the limit is {limit}"


@claim(
    "ours: on the n-cycle the chains can be followed by how often each weight occurs",
    "exhaustive: n up to {}, 2 n steps from zero",
    false_variant("`reject` and `resample` are alike there", model="resample"),
    sizes=(5, 7),
)
def cycle_classes(size: int, model: str | None = None) -> Findings:
    for n, method in product(range(2, size + 1), ["reject", "resample"]):
        chain = edge_chain(cycle_graph(n), SIGNS, RULES[method])
        law, sizes = chain.advance({(0,) * n: Fraction(1)}, 2 * n), classes(n)
        lumped = class_law(n, model or method, 2 * n)
        spread = law_of((w, lumped[tuple(sorted(w))] / sizes[tuple(sorted(w))]) for w in law)
        yield law == spread or f"{method}, n = {n}"


@claim(
    "from zero, coverage sets in between 2 n and 3 n steps, and no later for NoRejSampler",
    "exact laws, expected coverage in floats: n = 8, 12, 16",
    false_variant("between n and 2 n", window=(1, 2)),
    false_variant("between 3 n and 4 n", window=(3, 4)),
)
def coverage_transition(size: int, window: tuple[int, int] = (2, 3)) -> Findings:
    for n in paper_figures.CYCLE_COUNTS:
        onset = {
            method: next(t for t in range(n, 9 * n) if predicted_runs(n, method, t) < math.inf)
            for method in ("resample", "reject")
        }
        inside = window[0] * n <= onset["resample"] <= onset["reject"] <= window[1] * n
        yield inside or f"n = {n}: {onset}"


@claim(
    "the experiments' domain is the integers -100..100, since their chains reject",
    "exhaustive: every state of the 2-cycle",
    as_printed("it is [-100, 100] cut with the natural numbers", domain=Domain((0, 100))),
)
def experiment_domain(size: int, domain: Domain | None = None) -> Findings:
    domain = domain or Domain((-100, 100))
    graph = cycle_graph(2)
    states = consistent_cycle_weightings(2, domain)
    can_reject = Counter(least_weight(graph, w, 0) > domain.min for w in states)
    yield can_reject[True] > 0 or f"none of the {can_reject.total()} states can reject a weight"


@claim(
    "RHG's radial density alpha sinh(alpha r) / (cosh(alpha R) - 1) is one for alpha = 1",
    "symbolic",
    as_printed("for alpha = 0", alpha=0),
)
def rhg_dispersion(size: int, alpha: int = 1) -> Findings:
    r, radius = sympy.symbols("r R", positive=True)
    density = alpha * sympy.sinh(alpha * r) / (sympy.cosh(alpha * radius) - 1)
    mass = sympy.simplify(sympy.integrate(density, (r, 0, radius)))
    yield mass == 1 or f"the density is 0 / 0, so its mass is {mass}"


@claim(
    "in the paper's table, RejSampler rejects more than a third of its steps on every graph",
    "exact: the printed figures",
    as_printed("more than 40%", share=0.4),
)
def rejection_share(size: int, share: float = 1 / 3) -> Findings:
    for graph, rate in paper_figures.ACCEPTANCE.items():
        yield 1 - rate > share or f"{graph}: {1 - rate:.1%}"


CLAIMS = [
    experiment_domain,
    rhg_dispersion,
    rejection_share,
    cycle_counts,
    cycle_acceptance,
    coupon_collector,
    cycle_classes,
    coverage_transition,
]
