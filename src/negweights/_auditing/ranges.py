"""Where a weight lies among those that its arc may take: in a shared domain, or in its bounds."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.support import Points
from negweights._law import Law

_BINS = 12
_LEVELS = 256
# Real weights count as equal within this part of their range, so that a sampler's own precision,
# such as float32, is not taken for a bias.
REAL_RESOLUTION = 2**12


class Ranges:
    """Each arc is on its own scale, so that narrow ones count as much. `sizes` counts points."""

    def __init__(self, law: Law) -> None:
        self._law = law
        self._starts, self._ends = np.array(law.grid.intervals).T
        self._before = np.cumsum([0, *(self._ends - self._starts + 1)])
        self.sizes = np.full(law.graph.num_arcs, law.grid.size)
        magnitudes: Any = law.grid.magnitude
        if law.lows is not None and law.highs is not None:
            self.sizes, magnitudes = law.highs - law.lows + 1, np.maximum(-law.lows, law.highs)
        # Points this far apart differ even in single precision.
        self.spacing = np.maximum(magnitudes // 2**20, 1) if law.is_real else 1
        self.num_values = int(self.sizes.max(initial=1))
        self.num_bins = min(_BINS, self.num_values)
        self.near = self.sizes // REAL_RESOLUTION * law.is_real
        self.num_levels = np.minimum(self.sizes, _LEVELS)

    def below(self, points: Points) -> Points:
        """How many of its arc's points lie below each of these, which need not be among them."""
        if self._law.lows is not None:
            return np.asarray(np.clip(points - self._law.lows, 0, self.sizes))
        at = np.searchsorted(self._ends[:-1], points) if len(self._ends) > 1 else 0
        within = np.clip(points, self._starts[at], self._ends[at] + 1) - self._starts[at]
        return np.asarray(self._before[at] + within)

    def levels(self, points: Points) -> NDArray[np.uint8]:
        """Weights by their place in their range, coarse enough for sums to be exact."""
        return np.asarray(self.below(points) // -(-self.sizes // _LEVELS), np.uint8)

    def bin_counts(self, points: Points) -> NDArray[Any]:
        """By row and bin, the number of arcs."""
        places = (self.below(points) + 0.5) * (self.num_bins / self.sizes)
        bins = np.minimum(places.astype(np.int64), self.num_bins - 1)
        bins += self.num_bins * np.arange(len(points))[:, None]
        counts = np.bincount(bins.ravel(), minlength=self.num_bins * len(points))
        return counts.reshape(len(points), -1)

    def bin_names(self) -> list[str]:
        bins, grid = self.num_bins, self._law.grid
        if self._law.lows is not None:
            return [f"in part {index + 1}/{bins} of their range" for index in range(bins)]
        edges = [(2 * index * grid.size + bins - 1) // (2 * bins) for index in range(bins + 1)]
        ranks = np.array([(first, after - 1) for first, after in pairwise(edges)])
        at = np.searchsorted(self._before, ranks, side="right") - 1
        ends = grid.to_values(self._starts[at] + ranks - self._before[at])
        if self._law.is_real:
            ends = ends.round(2 - math.floor(math.log10(np.ptp(ends)))) + 0
        return [str(low) if low == high else f"{low}..{high}" for low, high in ends]
