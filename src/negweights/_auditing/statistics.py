"""The numbers by which a weighting is compared with uniform ones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.p_values import Floats
from negweights._auditing.ranges import Ranges
from negweights._auditing.support import Points, batches, side_by_side
from negweights._auditing.thresholds import ANY, CYCLE, ENDS, MAXIMUM, MINIMUM, Thresholds
from negweights._check import check
from negweights._law import Law

_REGIONS = 16
_NEAR = 16  # times the distance within which real weights count as equal
_IN_LEVEL = "Look for a chain that stops too soon, or weights that are built from a potential."
_IN_DRAW = "Look at how one weight is drawn: a modulo, a rounding, or values that are left out."
_IN_ORDER = "Look for random numbers that neighbouring arcs share."
_AT_AN_END = {
    CYCLE: "in the lowest 1/{:.0f} of the values that their cycles allow",
    MINIMUM: "in the lowest 1/{:.0f} of their values, next to the minimum",
    MAXIMUM: "in the highest 1/{:.0f} of the values allowed to them",
    ANY: "in the lowest or highest 1/{:.0f} of the values allowed to them",
}
_GAPS = "weight of the lightest cycle", "least gap to the minimum", "least gap to the maximum"


@dataclass(frozen=True)
class Statistic:
    """`step` is about what one arc can change. A value is shown times `factor`, with `sign`.

    One that is about an `end` of the ranks is put into words together with the others of that end.
    """

    name: str
    step: float
    factor: float = 100
    sign: str = "%"
    advice: str = _IN_LEVEL
    end: int | None = None


class StatisticSet:
    """Each statistic is a function of one weighting alone, whatever batch it comes in.

    Weights are in grid steps, whose squares cannot overflow. A `tour` lists nodes with neighbours
    side by side, and is cut into regions. The plain statistics come first, then the counts at
    each end of the ranks, and last the gaps to the ends, whose averages are not `tested`.
    """

    MEAN, NEGATIVE, DEPTH = range(3)

    def __init__(self, law: Law, tour: NDArray[Any] | None = None) -> None:
        self.graph, self._is_real, self.unit = law.graph, law.is_real, float(law.grid.unit)
        self.ranges = Ranges(law)
        spans = law.grid.intervals
        self.width = spans[-1][1] - spans[0][0] + 1 if law.domain else self.ranges.num_values
        self.thresholds = Thresholds(law, self.ranges.num_values, has_exact_twins=tour is None)
        self._regions = np.array_split(tour, min(_REGIONS, len(tour))) if tour is not None else []

        share = 1 / law.graph.num_arcs
        amount = share * self.width / 4, self.unit, ""
        by_last_digits = "weights near zero" if law.is_real else "odd weights"
        self.all = [
            Statistic("mean weight", *amount),
            Statistic("negative arcs", share),
            Statistic("mean shortest distance into a node", *amount),
            Statistic("spread of the shortest distances", *amount),
            Statistic("gap between successive weights", *amount, advice=_IN_ORDER),
            Statistic("weights at zero", share, advice=_IN_DRAW),
            Statistic(by_last_digits, share, advice=_IN_DRAW),
        ]
        if self._regions:
            self._add([Statistic("gap between the regions' shortest distances", *amount)])
        bins = self.ranges.bin_names()
        self._add([Statistic(f"weights {name}", share, advice=_IN_DRAW) for name in bins])
        self.end_columns = []
        for end in ENDS:
            names = [_AT_AN_END[end].format(1 / scale) for scale in self.thresholds.scales]
            counts = [Statistic(f"arcs {name}", 1, 1, "", end=end) for name in names]
            self.end_columns.append(self._add(counts))
        self.tested = slice(len(self.all))
        gaps = [Statistic(name, 1, self.unit, "", end=end) for end, name in enumerate(_GAPS)]
        self.gap_columns = self._add(gaps)
        self.steps = np.array([statistic.step for statistic in self.all])

    def _add(self, statistics: list[Statistic]) -> range:
        self.all += statistics
        return range(len(self.all) - len(statistics), len(self.all))

    def of(self, points: Points) -> Floats:
        """A row of statistics for each row of consistent grid points."""
        parts = [self._of_batch(points[rows]) for rows in batches(self.graph, len(points))]
        return np.concatenate(parts)

    def _of_batch(self, points: Points) -> Floats:
        weights, ranges = points.astype(np.float64), self.ranges
        distances, reduced = self._paths(points)
        columns = [
            weights.mean(axis=1),
            (points < 0).mean(axis=1),
            distances.mean(axis=1),
            distances.std(axis=1),
            np.abs(weights - np.roll(weights, 1, axis=1)).mean(axis=1),
            (np.abs(points) <= ranges.near).mean(axis=1),
            (np.abs(points) <= _NEAR * ranges.near if self._is_real else points & 1).mean(axis=1),
        ]
        if self._regions:
            depths = [distances.take(nodes, axis=1).mean(axis=1) for nodes in self._regions]
            columns.append(np.ptp(depths, axis=0))
        columns.append(ranges.bin_counts(points) / self.graph.num_arcs)
        tally = self.thresholds.tally(points, reduced)
        counts, gaps = tally.counts.reshape(len(points), -1), np.minimum(tally.gaps, self.width)
        return np.column_stack([*columns, counts, gaps])

    def _paths(self, points: Points) -> tuple[Floats, NDArray[Any]]:
        """The shortest distance into each node, and the weights as those distances reduce them."""
        copies, weights = side_by_side(self.graph, len(points)), points.ravel()
        potential = check(copies, weights).potential
        assert potential is not None, "only consistent weightings are measured"
        reduced = weights + potential[copies.tails] - potential[copies.heads]
        return potential.astype(np.float64).reshape(len(points), -1), reduced
