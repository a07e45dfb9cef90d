"""The statistics of samples beside those of their twins, and what is off, in plain words."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from negweights._auditing.findings import Exhibit, shown
from negweights._auditing.p_values import Floats
from negweights._auditing.ranges import REAL_RESOLUTION
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import batches
from negweights._auditing.thresholds import ANY, CYCLE, MAXIMUM, MINIMUM
from negweights._base.plurals import counted

_CLEAR_ABSENCE = 3
_NEVER = {
    CYCLE: "No cycle is ever near 0: the lightest that was found weighs {:.3g}.",
    MINIMUM: "No weight is ever near the minimum: the nearest that was found is {:.3g} above it.",
    MAXIMUM: "No weight is ever near the maximum: the nearest is {:.3g} below it.",
}
_IF_NEVER = "Look for a safety margin, or a comparison that refuses the boundary itself."
_IF_TOO_FEW = (
    "Look for a bound that is off by one, or a step that is drawn again where the chain should "
    "stand still."
)
_IF_TOO_MANY = "Look for weights that are clipped or repaired, or a start that is not forgotten."


@dataclass(frozen=True)
class Comparison:
    """`groups[k, 0]` has the statistics of sample k, and `groups[k, 1:]` those of its twins."""

    statistics: StatisticSet
    groups: Floats
    twins_are: str = "twins"

    @cached_property
    def centre(self) -> Floats:
        return np.asarray(self.groups[:, 1:].mean(axis=(0, 1)))

    @cached_property
    def deviation(self) -> Floats:
        """The standard deviation that the twins give to a mean over the samples."""
        twins = self.groups[:, 1:]
        # Without the floor, a count that all twins share would make any other count infinitely odd.
        variance = self.statistics.steps**2
        for rows in batches(self.statistics.graph, len(twins), copies=twins.shape[1]):
            variance = variance + twins[rows].var(axis=1, ddof=1).sum(axis=0)
        return np.asarray(np.sqrt(variance) / len(twins))

    def exhibit(self, column: int) -> Exhibit:
        statistic, size = self.statistics.all[column], len(self.groups)
        values = self.groups[:, :, column] * statistic.factor
        quantity = f"{'percentage of ' if statistic.sign else ''}{statistic.name}"
        quantity += f", averaged over {counted(size, 'sample')}" if size > 1 else ""
        return Exhibit(quantity, values[:, 0].mean(), values[:, 1:], self.twins_are)

    def findings(self, columns: Iterable[int]) -> tuple[str, ...]:
        """Of these statistics, the oddest first: one of each kind, and one for each end."""
        oddest: dict[str | int, int] = {}
        for column in columns:
            statistic = self.statistics.all[column]
            oddest.setdefault(statistic.advice if statistic.end is None else statistic.end, column)
        if oddest.keys() & {CYCLE, MINIMUM, MAXIMUM}:
            oddest.pop(ANY, None)
        return tuple(
            self._of_end(kind, column) if isinstance(kind, int) else self._of_statistic(column)
            for kind, column in oddest.items()
        )

    def _of_statistic(self, column: int) -> str:
        statistic, deviation = self.statistics.all[column], self.deviation[column]
        factor, sign = statistic.factor, statistic.sign
        low, high = self.centre[column] - 3 * deviation, self.centre[column] + 3 * deviation
        if sign == "%":
            low, high = max(low, 0), min(high, 1)
        numbers = self.groups[:, 0, column].mean(), low, high
        ours, least, most = (shown(x * factor, deviation * factor) for x in numbers)
        return (
            f"The {'share of ' if sign else ''}{statistic.name} is {ours}{sign}, where "
            f"{self.twins_are} have {least} to {most}{sign}. {statistic.advice}"
        )

    def _of_end(self, end: int, column: int) -> str:
        statistics, columns = self.statistics, self.statistics.end_columns[end]
        ours = self.groups[:, 0, columns].sum(axis=0)
        theirs = self.centre[columns] * len(self.groups)
        empty = np.flatnonzero((ours == 0) & (theirs >= _CLEAR_ABSENCE))
        if column in columns:
            scale = columns.index(column)
        else:  # a gap, which is odd only if it is wide
            scale = int((np.sqrt(theirs) - np.sqrt(ours)).argmax())
        opening, advice = "", _IF_TOO_FEW if ours[scale] < theirs[scale] else _IF_TOO_MANY
        if end != ANY and len(empty):
            gap = self.groups[:, 0, statistics.gap_columns[end]].min()
            never = _NEVER[end] if gap < statistics.width else _NEVER[end].partition(":")[0] + "."
            opening, advice, scale = never.format(gap * statistics.unit) + " ", _IF_NEVER, empty[0]
        # The finest scale holds at most one value: at this end, the one that closes a zero cycle.
        is_fine = statistics.width <= min(statistics.ranges.num_values, REAL_RESOLUTION)
        if end == CYCLE and is_fine and (ours[scale] < theirs[scale]) == (ours[-1] < theirs[-1]):
            frequency = "rare" if ours[-1] < theirs[-1] else "common"
            opening = f"Zero cycles are too {frequency}. {opening}"
        place = statistics.all[columns[scale]].name.removeprefix("arcs ")
        return (
            f"{opening}The audit found {counted(round(ours[scale]), 'arc')} {place}, where "
            f"{self.twins_are} have about {theirs[scale]:,.0f}. {advice}"
        )
