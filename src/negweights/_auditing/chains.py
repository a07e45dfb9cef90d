"""From the draws of Markov chains, to some that are nearly independent and past the start.

The chains are laid end to end. So chains that disagree look like one that remembers for long.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.autocorrelation import memory
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points
from negweights._base.plurals import counted

# With fewer, the autocorrelation time is itself in doubt.
LEAST_KEPT = 30
_SHARES_CUT = (0, 1 / 16, 1 / 4, 1 / 2)
_WORTH_A_CUT = 1.25
_THINNINGS_BURNT = 3
_MOST_MEMORY_LEFT = 2


@dataclass(frozen=True)
class Chains:
    """What an audit made of the draws of Markov chains.

    Attributes:
        num_chains: the number of distinct chains.
        burn_in: the draws left out at the start of each.
        thinning: of the rest, one in this many was kept.
        effective_size: how many independent draws the rest are worth, for the slowest arc or
            statistic.
        num_kept: the draws that were tested.
    """

    num_chains: int
    burn_in: int
    thinning: int
    effective_size: float
    num_kept: int

    def __str__(self) -> str:
        return (
            f"{counted(self.num_chains, 'chain')}: a burn-in of {self.burn_in:,} and a thinning of "
            f"{self.thinning:,} leave {counted(self.num_kept, 'draw')}. The effective size is "
            f"{self.effective_size:,.0f}."
        )

    def shortfall(self, needed: int) -> str:
        length = self.burn_in + math.ceil(needed * self.thinning / self.num_chains)
        text = (
            f"Too few effective draws: a pass on this graph takes {needed:,} after thinning. "
            f"Give at least {length:,} draws of each chain"
        )
        if self.num_kept >= LEAST_KEPT:
            return f"{text}."
        return (
            f"{text}, and perhaps far more: so short a run cannot show how slowly it mixes. "
            "Chains that disagree also look so, and so does an array that is not in the order "
            "(chains, draws, arcs)."
        )


def thin(points: Points, chains: list[range], statistics: StatisticSet) -> tuple[Points, Chains]:
    """`chains` holds the rows of each. One that repeats another adds nothing, and is left out."""
    chains = list({points[chain].tobytes(): chain for chain in chains}.values())
    levels = statistics.ranges.levels(points)
    # A chain that jumps from side to side remembers its distance from the middle.
    distances = np.abs(levels - np.median(levels, axis=0).astype(np.int16))
    tables = [levels, distances, statistics.of(points)[:, statistics.tested]]

    def rows_after(burn_in: int) -> NDArray[np.int64]:
        return np.concatenate([np.arange(chain.start + burn_in, chain.stop) for chain in chains])

    def memory_of(rows: NDArray[np.int64]) -> tuple[float, int]:
        return memory([table[rows] for table in tables]) if len(rows) > 1 else (1, 1)

    # An unforgotten start looks like a long memory, so cutting it raises the effective size.
    effective, length = 0.0, len(points) if len(chains) == 1 else np.median(list(map(len, chains)))
    for tried in sorted({int(share * length) for share in _SHARES_CUT}):
        rows = rows_after(tried)
        found = memory_of(rows)
        if len(rows) / found[0] > _WORTH_A_CUT * effective:
            effective, cut, (time, period) = len(rows) / found[0], tried, found

    thinning = round(time)
    while True:
        # Chains that take turns must each get their turn.
        while math.gcd(thinning, period) > 1:
            thinning += 1
        burn_in = cut + _THINNINGS_BURNT * thinning * period
        rows = rows_after(burn_in)
        kept = rows[::thinning]
        if len(kept) < LEAST_KEPT or memory_of(kept)[0] <= _MOST_MEMORY_LEFT:
            return points[kept], Chains(len(chains), burn_in, thinning, len(rows) / time, len(kept))
        thinning += math.ceil(thinning / 2)
