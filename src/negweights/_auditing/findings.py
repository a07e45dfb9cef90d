"""The result of one test, and how its numbers are put into words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Test:
    """One test of an audit.

    Attributes:
        name: `support`, `chi-square`, `repeats`, `dependence`, `statistics`, `marginals` or `rank`;
            after a battery in which nothing failed, the name of a case.
        p_value: in a report it is multiplied by the number of tests, so it compares with `alpha`.
        evidence: what was looked at.
        findings: what is off, in plain words. In a report, a test that did not fail has none.
    """

    name: str
    p_value: float
    evidence: str
    findings: tuple[str, ...] = ()


def corrected(tests: Sequence[Test], alpha: float, shares: int = 0) -> tuple[Test, ...]:
    """Bonferroni's correction, for as many `shares` of alpha, or one for each test."""

    def with_share(test: Test) -> Test:
        p_value = min(1.0, test.p_value * (shares or len(tests)))
        return replace(test, p_value=p_value, findings=test.findings if p_value <= alpha else ())

    return tuple(map(with_share, tests))


def shown(number: float, scale: float) -> str:
    """With enough digits to show a difference of `scale`."""
    if not 1e-9 < scale < 1e12:
        return f"{number:.4g}"
    digits = max(0, -math.floor(math.log10(scale)))
    return f"{round(number, digits) + 0:.{digits}f}"
