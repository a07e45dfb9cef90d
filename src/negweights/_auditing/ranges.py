"""Where a weight lies among those that its arc may take: in a shared domain, or in its bounds."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.support import Points
from negweights._base.grid import Grid
from negweights._law import Law

_BINS = 12
_LEVELS = 256
# Real weights count as equal within this part of their range, so that a sampler's own precision,
# such as float32, is not taken for a bias.
REAL_RESOLUTION = 2**12


class SharedRange:
    """In grid steps: points within `near` count as equal."""

    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._lows, self._highs = np.array(grid.intervals).T
        self._before = np.concatenate([[0], np.cumsum(self._highs - self._lows + 1)])
        self.least, self.greatest = self._lows[0], self._highs[-1]
        self.width = float(self.greatest - self.least + 1)
        self.num_values = grid.size
        self.near = 0 if grid.exponent is None else grid.size // REAL_RESOLUTION
        bins = min(_BINS, grid.size)
        self._edges = np.array([index * grid.size // bins for index in range(bins + 1)])
        self.bin_names = [self._name(first, after - 1) for first, after in pairwise(self._edges)]

    def below_edges(self, points: Points) -> Iterator[NDArray[np.bool_]]:
        ranks = self._ranks(points)
        return (ranks < edge for edge in self._edges)

    def levels(self, points: Points) -> NDArray[np.uint8]:
        return (self._ranks(points) // -(-self._grid.size // _LEVELS)).astype(np.uint8)

    def _ranks(self, points: Points) -> Points:
        interval = np.searchsorted(self._highs, points) if len(self._highs) > 1 else 0
        return np.asarray(points - self._lows[interval] + self._before[interval])

    def _name(self, *ranks: Any) -> str:
        interval = np.searchsorted(self._before, ranks, side="right") - 1
        low, high = (self._lows[interval] + ranks - self._before[interval]).tolist()
        if self.near:
            unit = float(self._grid.unit)
            digits = 2 - int(np.floor(np.log10((self.greatest - self.least) * unit)))
            low, high = (f"{round(end * unit, digits) + 0:.12g}" for end in (low, high))
        else:
            low, high = self._grid.to_values(np.array([low, high]))
        return str(low) if low == high else f"{low}..{high}"


class OwnRanges:
    """As `SharedRange`, with each arc on its own scale, so that narrow ones count as much."""

    def __init__(self, law: Law) -> None:
        assert law.lows is not None
        assert law.highs is not None
        self.least, self.greatest = law.lows, law.highs
        self._sizes = law.highs - law.lows + 1
        self.num_values = int(self._sizes.max())
        self.width = float(self.num_values)
        self.near = self._sizes // REAL_RESOLUTION * law.is_real
        self._bins = bins = min(_BINS, self.num_values)
        self.bin_names = [f"in part {index + 1}/{bins} of their range" for index in range(bins)]

    def below_edges(self, points: Points) -> Iterator[NDArray[np.bool_]]:
        places = np.minimum((points - self.least + 0.5) / self._sizes * self._bins, self._bins - 1)
        return (places < edge for edge in range(self._bins + 1))

    def levels(self, points: Points) -> NDArray[np.uint8]:
        return np.asarray((points - self.least) // -(-self._sizes // _LEVELS), np.uint8)
