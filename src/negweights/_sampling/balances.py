"""Do all chains stand in the same peak? See docs/convergence.md.

A region's *balance* is the weight of the arcs that enter it, less that of the arcs that leave it.
It shows the region's height against its surroundings, whatever happens far away. Only operations
that IEEE 754 rounds exactly are used, so that no CPU can tip a decision.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._sampling.agreement import Floats
from negweights._sampling.memory import usual_greatest
from negweights._sampling.peaks import Peaks
from negweights._sampling.starts import Points
from negweights._sampling.window import BATCHES

_ROUNDING_NOISE = 1e-9  # as a variance
_SURE_EXCESS = 2
# An outlier is followed for these shares of the chain's length, and counts if it stays this many
# deviations off after each. Five independent normal scores do so once in 10^11 times.
_LOOKS, _FAR = (1 / 4, 1 / 2, 1, 1, 1), 2.5
_ANOTHER_PEAK = 8  # deviations


def ratio_limit(num_regions: int) -> float:
    """For the greatest of that many ratios. Calibrated in tests/sampling/test_peaks.py."""
    return 3 + num_regions.bit_length() / 2


@dataclass(frozen=True)
class Witness:
    """What the pilots showed of each region's balance, to hold a sample's own chain against."""

    peaks: Peaks
    means: Floats
    deviations: Floats
    saw_peaks: bool  # did the pilots stand apart for a while, before they agreed?

    def stray_nodes(
        self, points: Points, advance: Callable[[Points, float], Points]
    ) -> NDArray[Any] | None:
        """Where a sample stands in a peak that no pilot found, if it does.

        A rare state is no fault if the chain soon leaves it. So `advance` lets the chain go on for
        a share of its length, and the sample itself stays as it is. But if pilots were slow to
        leave other peaks, a chain may well end in one that it is about to leave.
        """
        scores = self._scores(points)
        if self.saw_peaks and np.abs(scores).max() > _ANOTHER_PEAK:
            return self.peaks.nodes_in(np.abs(scores) / _ANOTHER_PEAK)
        # About ten regions are followed, most of them for one look only.
        outlying = np.abs(scores) > max(usual_greatest(len(scores)) - 1, _FAR)
        sides = np.sign(scores) * outlying
        for share in _LOOKS:
            if not sides.any():
                return None
            points = advance(points, share)
            sides *= sides * self._scores(points) > _FAR
        return self.peaks.nodes_in(sides * scores) if sides.any() else None

    def _scores(self, points: Points) -> Floats:
        return (self.peaks.by_region(self.peaks.balances(points)) - self.means) / self.deviations


class BalanceTest:
    """Sets the variance of each balance between the pilots against that within them.

    The ratio is about 1 if they forget their state within a batch of rounds, and grows without
    end if they stand in different peaks.
    """

    witness: Witness

    def __init__(self, peaks: Peaks) -> None:
        self.peaks = peaks
        self._excess = np.zeros(peaks.regions.shape[1])
        self.is_lasting = False  # has a region clearly failed twice in a row?
        self._saw_peaks = False

    def judge(self, sums: Sequence[Floats], batch: int) -> None:
        """Takes each pilot's sums of balances, by batch and node."""
        means, within = [], np.full(len(self._excess), _ROUNDING_NOISE)
        for own in sums:
            batches = self.peaks.by_region(own / batch)
            means.append(batches.mean(axis=0))
            within += batches.var(axis=0, ddof=1) / len(sums)
        between = np.var(means, axis=0, ddof=1)
        excess = BATCHES * between / within / ratio_limit(len(within))
        self.is_lasting = bool((np.minimum(excess, self._excess) > _SURE_EXCESS).any())
        self._excess, self._saw_peaks = excess, self._saw_peaks or self.is_lasting
        deviations = math.sqrt(batch) * np.sqrt(within)
        self.witness = Witness(self.peaks, np.mean(means, axis=0), deviations, self._saw_peaks)

    @property
    def excess(self) -> float:
        """The worst ratio of the last window over its limit, so that at most 1 is a pass."""
        return float(self._excess.max())

    def differing_nodes(self) -> NDArray[Any]:
        return self.peaks.nodes_in(self._excess)
