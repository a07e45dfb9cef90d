"""A law's values as integer points, and how much of their mass lies from a point upwards."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.p_values import Floats
from negweights._law import Law
from negweights._law.law import Points

_FAR = 2.0**62
_REAL_BITS = 33  # of the narrowest range: a point is then far coarser than the rounding of doubles
_FEWEST_REAL_POINTS = 2**20  # among fewer, the rounding to points would show in the ranks


class Ruler:
    """A real number is rounded up to a point, and each range gains a point at both ends.

    So a cycle is negative in points only if it is negative by more than rounding explains. Paths
    gain up to a point per arc, and a true least weight may lie `slack` above the one found.
    """

    def __init__(self, law: Law) -> None:
        self.law, self.exponent = law, law.grid.exponent or 0
        self.slack = law.graph.num_nodes + 1 if law.is_real else 0
        self.fewest_to_rank = _FEWEST_REAL_POINTS if law.is_real else 2
        ends = np.array(law.grid.intervals).T if law.domain else np.array([law.lows, law.highs])
        if law.is_real:
            if not law.domain and (widths := ends[1] - ends[0]).any():
                self.exponent += max(int(widths[widths > 0].min()).bit_length() - _REAL_BITS, 0)
            exact = np.array(law.domain.intervals).T if law.domain else np.array(law.ends())
            ends = self._rounded_up(exact) + np.array([[-1], [1]])
        self._starts, self._ends = ends
        size = law.graph.num_arcs
        self.lows = np.full(size, self._starts[0]) if law.domain else self._starts
        self.highs = np.full(size, self._ends[-1]) if law.domain else self._ends

    def points(self, numbers: NDArray[Any], arcs: Points) -> tuple[Points, NDArray[np.bool_]]:
        """With the numbers that their arcs may not take, whose points mean nothing."""
        if self.law.is_real:
            points = self._rounded_up(numbers)
            return points, self.count_from(points, arcs) == self.count_from(points + 1, arcs)
        numbers, points = self.law.meant(numbers), np.zeros(len(arcs), np.int64)
        outside = self.law.outside(numbers, arcs)
        points[~outside] = self.law.points_of(numbers[~outside])
        return points, outside

    def count_from(self, points: Points, arcs: Points) -> Points:
        if not self.law.domain:
            first = np.maximum(points, self.lows[arcs])
            return np.asarray(np.maximum(self.highs[arcs] + 1 - first, 0))
        sizes = self._ends + 1 - self._starts
        later = np.cumsum(sizes[::-1])[::-1] - sizes
        interval = np.searchsorted(self._ends[:-1], points)
        within = np.clip(self._ends[interval] + 1 - points, 0, sizes[interval])
        return np.asarray(later[interval] + within)

    def mass_of_top(self, count: Points, arcs: Points) -> Floats:
        """Of each arc's `count` greatest points."""
        negative = np.maximum(count - self.count_from(np.zeros_like(count), arcs), 0)
        return np.asarray(count - negative + float(self.law.odds) * negative)

    def _rounded_up(self, numbers: NDArray[Any]) -> Points:
        with np.errstate(over="ignore", under="ignore"):
            steps = np.ldexp(numbers.astype(np.float64), -self.exponent)
        return np.asarray(np.ceil(np.nan_to_num(steps, nan=_FAR).clip(-_FAR, _FAR)), np.int64)
