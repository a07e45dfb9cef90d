"""The result of one test, and how its numbers are put into words."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

SIMULATED = 2000  # the values in a picture of what chance gives


@dataclass(frozen=True)
class Exhibit:
    """A quantity to draw. By chance it is the mean of one entry from each row of `usual`."""

    quantity: str
    observed: float
    usual: NDArray[Any]
    usual_of: str

    def usual_values(self) -> NDArray[Any]:
        rows, generator = np.atleast_2d(self.usual), np.random.default_rng(0)
        if len(rows) == 1:
            return np.asarray(rows[0])
        picks = (generator.integers(rows.shape[1], size=len(rows)) for _ in range(SIMULATED))
        return np.array([rows[np.arange(len(rows)), pick].mean() for pick in picks])


@dataclass(frozen=True)
class Test:
    """One test of an audit.

    Attributes:
        name: such as `support` or `statistics`; after a battery that did not fail, a case.
        p_value: in a report it is multiplied by the number of tests, so it compares with `alpha`.
        evidence: what was looked at.
        findings: what is off, in plain words. In a report, a test that did not fail has none.
    """

    name: str
    p_value: float
    evidence: str
    findings: tuple[str, ...] = ()
    _exhibit: Exhibit | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        facts = {"name": self.name, "p_value": self.p_value, "evidence": self.evidence}
        return facts | {"findings": list(self.findings)}


def corrected(tests: Sequence[Test], alpha: float, shares: int) -> tuple[Test, ...]:
    """Bonferroni's correction, for as many `shares` of alpha."""
    shared = (replace(test, p_value=min(1.0, test.p_value * shares)) for test in tests)
    return tuple(test if test.p_value <= alpha else replace(test, findings=()) for test in shared)


def shown(number: float, scale: float) -> str:
    """With enough digits to show a difference of `scale`."""
    if not 1e-9 < scale < 1e12:
        return f"{number:.4g}"
    digits = max(0, -math.floor(math.log10(scale)))
    return f"{round(number, digits) + 0:.{digits}f}"
