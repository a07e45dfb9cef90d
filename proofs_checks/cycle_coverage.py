"""How many runs from the zero start see 99% of the n-cycle's states, without simulating them.

The chains treat all arcs alike, so a state's probability depends only on how often it uses each
of -1, 0 and 1. That leaves O(n^2) classes, small enough to follow exactly.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial

from scipy import optimize

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import RULES
from proofs_checks.markov import Law, MarkovChain
from proofs_checks.small_graphs import SIGNS, Weighting, updated
from proofs_checks.step_laws import exact_law

COVERAGE = 0.99
# The paper gives up after this many runs for each state.
PATIENCE = 10


def classes(n: int) -> dict[Weighting, int]:
    """Each sorted consistent weighting, and the number of its rearrangements."""
    sizes = {}
    for ones in range(n + 1):
        for negatives in range(min(ones, n - ones) + 1):
            weights = (-1,) * negatives + (0,) * (n - ones - negatives) + (1,) * ones
            sizes[weights] = math.comb(n, ones) * math.comb(n - ones, negatives)
    return sizes


@cache
def _class_chain(n: int, method: str) -> MarkovChain[Weighting]:
    def moves(w: Weighting) -> Iterator[tuple[Weighting, Fraction]]:
        for old in set(w):
            rule = partial(RULES[method], Domain.of(SIGNS), old - sum(w))
            for new, p in exact_law(rule).items():
                if new is not None:
                    yield tuple(sorted(updated(w, w.index(old), new))), p * w.count(old) / n

    return MarkovChain(classes(n), moves)


@cache
def class_law(n: int, method: str, steps: int) -> Law[Weighting]:
    if steps == 0:
        return {(0,) * n: Fraction(1)}
    return _class_chain(n, method).advance(class_law(n, method, steps - 1))


def predicted_runs(n: int, method: str, steps: int) -> float:
    """The runs for each state at which the expected coverage is 99%; infinite past PATIENCE."""
    sizes, law = classes(n), class_law(n, method, steps)
    count = sum(sizes.values())

    def excess_coverage(runs_per_state: float) -> float:
        missed = sum(
            size * math.exp(runs_per_state * count * math.log1p(-law.get(w, 0) / size))
            for w, size in sizes.items()
        )
        return float(1 - missed / count - COVERAGE)

    if excess_coverage(PATIENCE) < 0:
        return math.inf
    return float(optimize.brentq(excess_coverage, 0, PATIENCE))
