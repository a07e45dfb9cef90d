"""The integers that arcs may weigh, with the operations that counting needs."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from negweights import _core
from negweights._base.exact_numbers import Scaled
from negweights._base.grid import Grid
from negweights._law import StatedLaw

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
    strict: bool = False  # a weighting counts only if all its cycles are positive
    first_other: int = 0  # the values below it count as negative

    @classmethod
    def of(
        cls, law: StatedLaw, *, as_volume: bool = False, strict: bool = False
    ) -> "tuple[Values, Fraction | None]":
        """For all arcs. For a volume, also the length that a value of 1 stands for."""
        sides = np.array(law.domain.intervals, object).T if law.domain else law.ends()
        kind = sides[0].dtype if sides[0].dtype == sides[1].dtype else object
        scaled = Scaled.of(np.concatenate(sides, dtype=kind))
        ends = scaled.numerators
        if law.places and not as_volume:
            ends = ends * int(scaled.unit * 10**law.places)
        pairs = tuple(zip(*ends.reshape(2, -1).tolist(), strict=True))
        values = cls(pairs, odds=law.odds if law.odds != 1 else 1, strict=strict)
        values = values if law.domain or not pairs else values.with_ranges(pairs)
        return values, scaled.unit if as_volume else None

    @property
    def low(self) -> int:
        return self.intervals[0][0]

    @property
    def high(self) -> int:
        return self.intervals[-1][1]

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)

    @property
    def length(self) -> int:
        return sum(high - low for low, high in self.intervals)

    @property
    def size(self) -> int:
        return self.length + len(self.intervals)

    @property
    def is_interval(self) -> bool:
        return not self.ranges and len(self.intervals) == 1

    def __iter__(self) -> Iterator[int]:
        for low, high in self.intervals:
            yield from range(low, high + 1)

    def between(self, low: int, high: int) -> "Values":
        """The same question on one interval for all arcs."""
        return replace(self, intervals=((low, high),), ranges=())

    def with_ranges(self, ranges: Iterable[tuple[int, int]]) -> "Values":
        own = tuple(ranges)
        hull = min(low for low, _ in own), max(high for _, high in own)
        return replace(self, intervals=(hull,), ranges=own if len(set(own)) > 1 else ())

    def of_arc(self, arc: int) -> "Values":
        return self.between(*self.ranges[arc]) if self.ranges else self

    def of_arcs(self, arcs: Iterable[int]) -> "Values":
        return self.with_ranges(self.ranges[arc] for arc in arcs) if self.ranges else self

    def kinds(self, arcs: Collection[int]) -> "Counter[Values]":
        """What these arcs may weigh, and how many of them have each such set."""
        if not self.ranges:
            return +Counter({self: len(arcs)})
        pairs = Counter(self.ranges[arc] for arc in arcs)
        return Counter({self.between(*pair): times for pair, times in pairs.items()})

    def bits(self, num_arcs: int) -> float:
        """The binary logarithm of the number of all weightings."""
        if self.ranges:
            return sum(math.log2(high - low + 1) for low, high in self.ranges)
        return num_arcs * math.log2(self.size)

    def dimension(self, num_arcs: int) -> int:
        return num_arcs - sum(low == high for low, high in self.ranges) if self.length else 0

    def mass(self, value: int) -> int:
        return self.odds.numerator if value < self.first_other else self.odds.denominator

    def total_mass(self) -> int:
        others = self.at_least(self.first_other).size
        return (self.size - others) * self.odds.numerator + others * self.odds.denominator

    def at_least(self, bound: int) -> "Values":
        kept = ((max(low, bound), high) for low, high in self.intervals if high >= bound)
        return replace(self, intervals=tuple(kept))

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
        if self.ranges:
            lows, highs = (np.array(side, np.int64) for side in zip(*self.ranges, strict=True))
            return _core.counting.ArcMasses.by_arc(lows, highs, *odds)
        domain = _core.Domain(self.intervals)
        return _core.counting.ArcMasses.shared(domain, *odds, self.first_other)

    def _scaled(self, times: int, over: int) -> "Values":
        def scaled(pairs: Intervals) -> Intervals:
            return tuple((low * times // over, high * times // over) for low, high in pairs)

        return replace(self, intervals=scaled(self.intervals), ranges=scaled(self.ranges))
