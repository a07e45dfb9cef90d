"""An assertion on the steps of a chain."""

from collections.abc import Iterable
from typing import Any

from negweights._auditing import Report, audit_steps
from negweights._base.seeds import RngLike
from negweights._io import GraphLike
from negweights._law import LawLike


def assert_steps(
    graph: GraphLike,
    domain: LawLike,
    start: Iterable[Any] | None,
    steps: Any,
    *,
    alpha: float = 0.001,
    rng: RngLike = 0,
    **options: Any,
) -> Report:
    """Assert that `audit_steps` passes, and return its report.

    The arguments are those of `audit_steps`. The seed is fixed by default, so that a test of a
    seeded chain cannot be flaky.

    Raises:
        AssertionError: with the report, if the audit fails or has too few steps to pass.

    >>> from negweights import Chain
    >>> triangle = [(0, 1), (1, 2), (2, 0)]
    >>> chain = Chain(triangle, (-5, 5), rng=1)
    >>> assert_steps(triangle, (-5, 5), chain.weights, chain.trace(1000)).verdict
    'pass'
    """
    __tracebackhide__ = True
    report = audit_steps(graph, domain, start, steps, alpha=alpha, rng=rng, **options)
    if not report.passed:
        raise AssertionError(str(report))
    return report
