"""The memory test: do two pilots still differ in the direction in which they started?

After each round an arc votes +1 if they do, and -1 if they differ the other way. Once both have
forgotten their starts, the expected vote is 0 under any law. See docs/convergence.md.
Only operations that IEEE 754 rounds exactly are used, so that no CPU can tip a decision.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._core import sampling as core
from negweights._sampling.agreement import Floats
from negweights._sampling.engine import CoreChain
from negweights._sampling.regions import by_region, regions_of
from negweights._sampling.window import Window

Counts: TypeAlias = NDArray[np.integer[Any]]

_TWICE_LOG_2 = 1.3862943611198906
_MARGIN = 0.5
_STRONG_VOTE = 0.2
_MOST_VOTES_A_BATCH = 4096  # the core keeps an arc's total in 16 bits
_MOST_REGIONS_NAMED = 1000


class Memory:
    """Watches a flat and a valley pilot, which stand at their starts when it is made."""

    def __init__(self, flat: CoreChain, valley: CoreChain) -> None:
        self._chains, self._votes = (flat, valley), core.Votes(flat, valley)
        voters = self._votes.voters()
        self._regions = regions_of(voters.shape[1])
        self._arcs_a_cell = voters[0].mean()  # that vote
        self._batches: list[Counts] = []
        self._suspects = np.zeros((len(voters), self._regions.shape[1]), bool)
        self._excess = np.zeros(self._suspects.shape, np.float32)
        self.is_strong = False  # did a failing region remember much, or did many arcs a little?

    def vote(self, round: int, window: Window) -> None:
        if (window.last - round) % _stride(window) == 0:
            self._votes.add(*self._chains)
        if window.ends_a_batch(round):
            sums = self._votes.take_sums()
            if round > window.first:
                self._batches.append(sums.astype(np.int32))
        if round == window.first:
            self._votes.take_squares()
        elif round == window.last:
            self._judge(window)

    @property
    def excess(self) -> float:
        """The worst score of the last window over its limit, so that at most 1 is a pass."""
        return float(self._excess.max())

    def remembering_nodes(self) -> NDArray[np.bool_]:
        """By node of the layout: is it in a failing region that overlaps no worse one?"""
        tour = self._excess.max(axis=1).argmax()
        failing = np.flatnonzero(self._excess[tour] > 1)
        worst_first = failing[np.argsort(-self._excess[tour, failing], kind="stable")]
        chosen = np.zeros(self._regions.max(), bool)
        for first, end in self._regions.T[worst_first[:_MOST_REGIONS_NAMED]]:
            chosen[first:end] |= not chosen[first:end].any()
        return chosen[self._votes.cells(int(tour))]

    def _judge(self, window: Window) -> None:
        # A region that has failed before must pass the limit for the smaller number of those.
        limits = limit(int(self._suspects.sum())), limit(self._suspects.size)
        votes_a_cell = self._arcs_a_cell * (window.last - window.first) / _stride(window)
        self.is_strong = False
        for tour, squares in enumerate(self._votes.take_squares()):
            sums, noise = sums_and_noise([own[tour] for own in self._batches], squares)
            self._excess[tour] = sums / noise / np.where(self._suspects[tour], *limits)
            failing = self._excess[tour] > 1
            (cells,) = np.diff(self._regions[:, failing], axis=0)
            self.is_strong |= bool((sums[failing] >= _STRONG_VOTE * votes_a_cell * cells).any())
            self._suspects[tour] |= failing
        self._batches.clear()


def _stride(window: Window) -> int:
    return -(-window.batch // _MOST_VOTES_A_BATCH)


def sums_and_noise(batches: Sequence[Counts], squares: Counts) -> tuple[Floats, Floats]:
    """By region, the sum of the votes and its noise. Both arguments are by cell.

    The squares of the arcs' totals give the noise if arcs are independent. Where they move
    together, it shows in the changes from batch to batch, which a slow drift hardly raises.
    """
    regions = regions_of(len(squares))
    steps = (by_region(later - earlier, regions) for earlier, later in pairwise(batches))
    in_time = sum(map(np.square, steps)) * len(batches) / (2 * len(batches) - 2)
    variance = np.maximum(np.maximum(by_region(squares, regions), in_time), 1)
    return by_region(np.sum(batches, axis=0), regions), np.sqrt(variance)


def usual_greatest(count: int) -> float:
    """About the greatest of that many standard normal scores."""
    return math.sqrt(_TWICE_LOG_2 * count.bit_length())


def limit(count: int) -> float:
    return usual_greatest(count) + _MARGIN
