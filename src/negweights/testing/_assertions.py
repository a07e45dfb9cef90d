"""Assertions whose messages say what is wrong."""

from collections.abc import Hashable, Iterable
from typing import Any

from negweights._auditing import Report, audit
from negweights._auditing.support import first_violation
from negweights._base.seeds import RngLike
from negweights._io import GraphLike, as_weighted
from negweights._law import LawLike, StatedLaw


def assert_consistent(
    graph: GraphLike,
    weights: Iterable[Any] | None = None,
    *,
    domain: "LawLike | None" = None,
    weight: Hashable | None = None,
) -> None:
    """Assert that no cycle is negative, in exact arithmetic.

    Args:
        graph: anything that `check` takes.
        weights: one for each arc; by default the graph's own.
        domain: if given, every weight must also lie in it, or for `Bounds` in its arc's range.
        weight: the attribute or column that holds the graph's own weights.

    Raises:
        AssertionError: with the cycle, or the arc whose weight is outside the domain.
        ValueError: if the weights are missing, not finite, or not one for each arc.

    >>> assert_consistent([("a", "b", 2), ("b", "a", -2)])
    >>> assert_consistent([("a", "a", -1)])
    Traceback (most recent call last):
    AssertionError: a cycle weighs -1: a -(-1)-> a
    """
    __tracebackhide__ = True
    graph, values = as_weighted(graph, weights, weight)
    law = None if domain is None else StatedLaw.of(graph, domain)
    if violation := first_violation(graph, law, values[None]):
        raise AssertionError(violation.text)


def assert_uniform(
    graph: GraphLike,
    domain: LawLike,
    samples: Any,
    *,
    alpha: float = 0.001,
    rng: RngLike = 0,
    **options: Any,
) -> Report:
    """Assert that `audit` passes, and return its report.

    The arguments are those of `audit`, so `samples` may be a function or a command, and `Bounds`
    and `negative_odds` assert those laws. The seed is fixed by default, so that a test of a seeded
    sampler cannot be flaky.

    Raises:
        AssertionError: with the report, if the audit fails or has too little evidence to pass.

    >>> from negweights import sample_many
    >>> triangle = [(0, 1), (1, 2), (2, 0)]
    >>> samples = sample_many(triangle, (-1, 1), size=1000, rng=1)
    >>> assert_uniform(triangle, (-1, 1), samples).verdict
    'pass'
    """
    __tracebackhide__ = True
    report = audit(graph, domain, samples, alpha=alpha, rng=rng, **options)
    if not report.passed:
        raise AssertionError(str(report))
    return report
