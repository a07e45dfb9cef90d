"""The result of one test, and how its numbers are put into words."""

import math
from dataclasses import dataclass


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


def shown(number: float, scale: float) -> str:
    """With enough digits to show a difference of `scale`."""
    if not 1e-9 < scale < 1e12:
        return f"{number:.4g}"
    digits = max(0, -math.floor(math.log10(scale)))
    return f"{round(number, digits) + 0:.{digits}f}"
