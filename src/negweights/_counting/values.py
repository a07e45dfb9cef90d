"""The integers that arcs may weigh, with the operations that counting needs."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from negweights import _core
from negweights._base.grid import Grid
from negweights._domain import Domain

Intervals: TypeAlias = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Values:
    """A finite set, of which each arc may take all or its own range.

    A weighting counts with the product of its values' masses: the numerator of the odds for a
    negative value, and the denominator for another.
    """

    intervals: Intervals  # inclusive, ascending and disjoint
    ranges: Intervals = ()  # by arc, if they differ; then `intervals` is the one that holds all
    odds: Fraction | int = 1

    @classmethod
    def between(cls, low: int, high: int) -> "Values":
        return cls(((low, high),))

    @classmethod
    def of(cls, domain: Domain, scale: int = 1) -> "Values":
        return cls(tuple((int(low * scale), int(high * scale)) for low, high in domain.intervals))

    @classmethod
    def by_arc(cls, ranges: Iterable[tuple[int, int]], odds: Fraction | int = 1) -> "Values":
        own = tuple(ranges)
        hull = min(low for low, _ in own), max(high for _, high in own)
        return cls((hull,), own if len(set(own)) > 1 else (), odds)

    @property
    def low(self) -> int:
        return self.intervals[0][0]

    @property
    def high(self) -> int:
        return self.intervals[-1][1]

    @property
    def length(self) -> int:
        return sum(high - low for low, high in self.intervals)

    @property
    def size(self) -> int:
        return self.length + len(self.intervals)

    @property
    def is_plain(self) -> bool:
        return not self.ranges and self.odds == 1

    def __iter__(self) -> Iterator[int]:
        for low, high in self.intervals:
            yield from range(low, high + 1)

    def of_arc(self, arc: int) -> "Values":
        return Values((self.ranges[arc],), (), self.odds) if self.ranges else self

    def kinds(self, num_arcs: int) -> "Counter[Values]":
        """What the arcs may weigh, and how many arcs have each such set."""
        return Counter(map(self.of_arc, range(num_arcs)) if self.ranges else {self: num_arcs})

    def bits(self, num_arcs: int) -> float:
        """The binary logarithm of the number of all weightings."""
        if self.ranges:
            return sum(math.log2(high - low + 1) for low, high in self.ranges)
        return num_arcs * math.log2(self.size)

    def dimension(self, num_arcs: int) -> int:
        return num_arcs - sum(low == high for low, high in self.ranges)

    def mass(self, value: int) -> int:
        return self.odds.numerator if value < 0 else self.odds.denominator

    def total_mass(self) -> int:
        others = self.at_least(0).size
        return (self.size - others) * self.mass(-1) + others * self.mass(0)

    def at_least(self, bound: int) -> "Values":
        kept = ((max(low, bound), high) for low, high in self.intervals if high >= bound)
        return Values(tuple(kept), (), self.odds)

    def on_cycle(self, length: int) -> "Values":
        """Without those that no cycle of up to `length` arcs can make up for."""
        return self if self.ranges else self.at_least(-(length - 1) * self.high)

    def dilated(self, factor: int) -> "Values":
        return self._scaled(factor, 1)

    def factored(self) -> "tuple[int, Values]":
        """The greatest factor by which these values are a dilation, and what they dilate."""
        factor = math.gcd(*(end for pair in self.intervals + self.ranges for end in pair)) or 1
        return factor, self._scaled(1, factor)

    def coarsest(self) -> "Values":
        """Separate values may all be divided by a factor, which can close their gaps."""
        return replace(self, intervals=Grid(self.intervals).coarsest().intervals)

    def to_core(self) -> _core.counting.ArcMasses:
        odds = self.odds.as_integer_ratio()
        if not self.ranges:
            return _core.counting.ArcMasses.shared(_core.Domain(self.intervals), *odds)
        lows, highs = (np.array(side, np.int64) for side in zip(*self.ranges, strict=True))
        return _core.counting.ArcMasses.by_arc(lows, highs, *odds)

    def _scaled(self, times: int, over: int) -> "Values":
        def scaled(pairs: Intervals) -> Intervals:
            return tuple((low * times // over, high * times // over) for low, high in pairs)

        return Values(scaled(self.intervals), scaled(self.ranges), self.odds)
