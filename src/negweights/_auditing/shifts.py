"""Gives every sample its twins, and tests the averages of their statistics."""

from dataclasses import replace

import numpy as np

from negweights._auditing.comparison import Comparison
from negweights._auditing.findings import Exhibit, Test
from negweights._auditing.marginals import ArcSums
from negweights._auditing.p_values import shifted_sum
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points, batches
from negweights._auditing.twins import TWINS_AN_ORDER, Order, Twins, Workers
from negweights._base.plurals import counted

_MOST_TWINS, _TWINS_IN_ALL = 31, 512


def twins_a_sample(size: int, twins: Twins) -> int:
    return min(max(_TWINS_IN_ALL // size, 7 if twins.are_exact else 3), _MOST_TWINS)


def compare(
    points: Points, twins: Twins, workers: Workers, with_arcs: bool
) -> tuple[Comparison, ArcSums | None]:
    statistics, size = twins.statistics, len(points)
    num_twins = twins_a_sample(size, twins)
    step = num_twins if with_arcs else TWINS_AN_ORDER
    first_sample = points[0] if with_arcs else None
    orders = [
        Order(points[rows], rows.start, range(num_twins)[first : first + step], first_sample)
        for rows in batches(statistics.graph, size, copies=step)
        for first in range(0, num_twins, step)
    ]
    groups = np.empty((size, 1 + num_twins, len(statistics.all)))
    groups[:, 0] = statistics.of(points)
    total: ArcSums | None = None
    results = workers.fill(twins, orders, "making twins")
    for order, (measured, sums) in zip(orders, results, strict=True):
        rows = slice(order.first, order.first + len(order.points))
        groups[rows, 1 + order.twins.start : 1 + order.twins.stop] = measured
        total = total.joined(sums) if total and sums else sums
    return Comparison(statistics, groups), total


def least_p_value(size: int, twins: Twins) -> float:
    """What `shifts` gives when every sample lies far beyond its twins."""
    count = twins.statistics.tested.stop + 1
    return float(2 * count * (twins_a_sample(size, twins) + 1.0) ** -size)


def shifts(comparison: Comparison, level: float) -> Test:
    """Is some statistic too high or too low on average? Does the mean weight vary as it should?"""
    groups = comparison.groups[:, :, comparison.statistics.tested]
    means = groups[:, :, StatisticSet.MEAN] * comparison.statistics.unit
    swings = np.abs(means - np.median(means, axis=1, keepdims=True))
    *bounds, swing_bound = map(shifted_sum, [*np.moveaxis(groups, 2, 0), swings])
    least, count = min(*bounds, swing_bound), len(bounds) + 1
    evidence = f"the averages of {counted(count, 'statistic')}, with the ranks of the arcs"
    test = Test("statistics", min(1.0, least * count), evidence)
    if test.p_value > level:
        return replace(test, _exhibit=comparison.exhibit(StatisticSet.MEAN))
    order = np.argsort(bounds, kind="stable")
    if notable := [column for column in order if bounds[column] <= max(least, 1e-4 / count)]:
        findings, exhibit = comparison.findings(notable), comparison.exhibit(notable[0])
        return replace(test, findings=findings, _exhibit=exhibit)
    finding = (
        f"The mean weight varies by {means[:, 0].std():.3g} between samples, and in "
        f"{comparison.twins_are} by {means[:, 1:].std():.3g}. Look for a scale or shift that all "
        "the arcs of a sample share."
    )
    quantity = "how far a sample's mean weight lies from the usual one, on average"
    exhibit = Exhibit(quantity, swings[:, 0].mean(), swings[:, 1:], comparison.twins_are)
    return replace(test, findings=(finding,), _exhibit=exhibit)
