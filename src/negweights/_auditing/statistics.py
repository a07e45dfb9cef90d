"""The numbers by which a weighting is compared with uniform ones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._auditing.p_values import Floats
from negweights._auditing.ranges import OwnRanges, SharedRange
from negweights._auditing.support import Points, side_by_side
from negweights._check import check
from negweights._law import Law

_REGIONS = 16


@dataclass(frozen=True)
class Statistic:
    """`step` is about what one arc can change. A value is shown times `factor`, with `sign`."""

    name: str
    step: float
    factor: float = 100
    sign: str = "%"


class Statistics:
    """Each statistic is a function of one weighting alone, whatever batch it comes in.

    Weights are in grid steps, whose squares cannot overflow. A `tour` lists nodes with neighbours
    side by side, and is cut into regions.
    """

    MEAN, NEGATIVE, DEPTH = range(3)

    def __init__(self, law: Law, tour: NDArray[Any] | None = None) -> None:
        self.graph, self._is_real, self.unit = law.graph, law.is_real, float(law.grid.unit)
        self._ranges = SharedRange(law.grid) if law.lows is None else OwnRanges(law)
        self.bins = self._ranges.bin_names
        self._regions = np.array_split(tour, min(_REGIONS, len(tour))) if tour is not None else []

        share = 1 / law.graph.num_arcs
        amount = share * self._ranges.width / 4, self.unit, ""
        at = "near" if law.is_real else "at"
        named = [
            Statistic("mean weight", *amount),
            Statistic("negative arcs", share),
            Statistic("mean shortest distance into a node", *amount),
            Statistic("spread of the shortest distances", *amount),
            Statistic("spread of the weights", *amount),
            Statistic("gap between successive weights", *amount),
            Statistic(f"arcs on {'nearly ' * law.is_real}zero cycles", 2 * share),
            Statistic(f"weights {at} the minimum", share),
            Statistic(f"weights {at} the maximum", share),
            Statistic(f"weights {at} zero", share),
        ]
        if not law.is_real:
            named.append(Statistic("odd weights", share))
        if self._regions:
            named.append(Statistic("gap between the regions' shortest distances", *amount))
        self.all = named + [Statistic(f"weights {name}", share) for name in self.bins]

    def of(self, points: Points) -> Floats:
        """A row of statistics for each row of consistent grid points."""
        weights, ranges = points.astype(np.float64), self._ranges
        distances, on_zero_cycle = self._paths(points)
        columns = [
            weights.mean(axis=1),
            (points < 0).mean(axis=1),
            distances.mean(axis=1),
            distances.std(axis=1),
            weights.std(axis=1),
            np.abs(weights - np.roll(weights, 1, axis=1)).mean(axis=1),
            on_zero_cycle.mean(axis=1),
            (points <= ranges.least + ranges.near).mean(axis=1),
            (points >= ranges.greatest - ranges.near).mean(axis=1),
            (np.abs(points) <= ranges.near).mean(axis=1),
        ]
        if not self._is_real:
            columns.append((points & 1).mean(axis=1))
        if self._regions:
            depths = [distances.take(nodes, axis=1).mean(axis=1) for nodes in self._regions]
            columns.append(np.ptp(depths, axis=0))
        below = np.array([np.count_nonzero(mask, axis=1) for mask in ranges.below_edges(points)])
        return np.column_stack([*columns, *np.diff(below, axis=0) / self.graph.num_arcs])

    def levels(self, points: Points) -> NDArray[np.uint8]:
        """Weights by their place in their range, coarse enough for sums to be exact."""
        return self._ranges.levels(points)

    def _paths(self, points: Points) -> tuple[Floats, NDArray[np.bool_]]:
        """The shortest distance into each node, and whether each arc is on a zero cycle."""
        copies, weights = side_by_side(self.graph, len(points)), points.ravel()
        potential = check(copies, weights).potential
        assert potential is not None, "only consistent weightings are measured"
        reduced = weights + potential[copies.tails] - potential[copies.heads]
        tight = np.flatnonzero(reduced <= self._ranges.slack)
        tails, heads = copies.tails[tight], copies.heads[tight]
        component = _core.strong_components(copies.num_nodes, tails, heads)
        on_zero_cycle = np.zeros(len(weights), bool)
        on_zero_cycle[tight] = component[tails] == component[heads]
        distances = potential.astype(np.float64).reshape(len(points), -1)
        return distances, on_zero_cycle.reshape(points.shape)
