"""The page of results: each claim's outcome, and the figures behind two of them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import log10

import numpy as np

from benchmarks.common import header, row
from benchmarks.results import page
from proofs_checks.claim import Outcome
from proofs_checks.cycle_chain import CycleChain
from proofs_checks.theory.cycle_mixing import printed_bound
from proofs_checks.two_levels import leak_bound, share_with_low

METHOD = """Most checks try every case up to a size, so they are not proofs. Gaps and mixing times
are exact, and transition matrices follow every random draw of the reference's code. Cited results
are checked as the paper uses them, and not against their sources. Of the paper's running times, we
check only that a search scans each node once. A *corrected* claim is stated in the form that
holds."""
CYCLES = (2, -1, 1), (3, -1, 1), (4, -1, 1), (5, -1, 1), (2, -2, 2), (2, -4, 4)
COMPLETE_GRAPHS = 20, 50, 100, 200


def write_page(outcomes: Sequence[Outcome]) -> None:
    with page("claims", METHOD, "python -m proofs_checks --page"):
        header("Claim", "Outcome", "Statement", "Method")
        for outcome in outcomes:
            statement = outcome.claim.says.replace("|", "\\|").replace("*", "\\*")
            row(f"`{outcome.claim.name}`", outcome.status, statement, outcome.how)
        print("\n## Mixing on the cycle\n\nThe distance is 1/4 in the L1 norm.\n")
        bounds = "The proof's bound", "Mixing time", "The theorem's bound"
        header("n", "W", "States", "Gap of M", *bounds)
        for cycle in CYCLES:
            row(*_mixing(CycleChain(*cycle)))
        print("\n## The bottleneck\n\nOn the complete graph with -1..1, k nodes are low.\n")
        leaving = "Of those, at most this share can change k"
        header("n", "Samples with a negative arc", "Samples with k = n/2", leaving)
        for n in COMPLETE_GRAPHS:
            half = share_with_low(n, n // 2)
            power = f"10^{log10(half.numerator) - log10(half.denominator):.1f}"
            leak = min(float(leak_bound(n, n // 2)), 1)
            row(n, f"{float(1 - share_with_low(n, 0)):.2g}", power, f"{leak:.2g}")


def _mixing(m: CycleChain) -> Iterator[object]:
    epsilon = Fraction(1, 4)
    matrix = [[float(m.whole(x, y)) for y in m.states] for x in m.states]
    yield from (m.n, f"{m.a}..{m.b}", len(m.states))
    yield f"{1 - np.linalg.eigvalsh(matrix)[-2]:.3f}"
    yield f"{1 / (2**9 * m.n**10 * m.b**2 * (m.b - m.a)):.1e}"
    yield m.whole.mixing_time(epsilon)
    yield f"{float(printed_bound(m, epsilon)):.1e}"
