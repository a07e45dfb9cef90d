"""The integers that stand for a domain's values inside the core."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import chain, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights import _core

Intervals: TypeAlias = Sequence[tuple[int | Fraction, int | Fraction]]

MIN_POINTS = 2**32
MAX_MAGNITUDE = 2**61


@dataclass(frozen=True)
class Grid:
    """Integer intervals. The point k stands for k * step / 10**places, or k * 2**exponent."""

    intervals: tuple[tuple[int, int], ...]
    exponent: int | None = None  # for real weights
    places: int = 0
    step: int = 1

    @classmethod
    def within(cls, intervals: Intervals, exponent: int | None = None) -> "Grid":
        unit = Fraction(2) ** exponent if exponent else 1
        ends = ((-(-low // unit), high // unit) for low, high in intervals)
        return cls(tuple((low, high) for low, high in ends if low <= high), exponent)

    @classmethod
    def covering(cls, intervals: Intervals) -> "Grid":
        """The coarsest grid with at least 2^32 points in these real intervals."""
        length = Fraction(sum(high - low for low, high in intervals))
        exponent = length.numerator.bit_length() - length.denominator.bit_length() - 31
        while (grid := cls.within(intervals, exponent)).size < MIN_POINTS:
            exponent -= 1
        if grid.magnitude > 2**53 or not -1074 <= exponent <= 1023 - grid.magnitude.bit_length():
            raise ValueError(
                "this real domain does not hold 2^32 evenly spaced doubles: "
                "it is too narrow for its distance from zero, or beyond the range of doubles"
            )
        return grid

    def coarsest(self) -> "Grid":
        """The same weights by the longest step, so that {-2, 0, 2} is an interval."""
        if self.size > len(self.intervals):
            return self
        step = math.gcd(*(value for value, _ in self.intervals)) or 1
        points = [value // step for value, _ in self.intervals]
        breaks = [(left, right) for left, right in pairwise(points) if right > left + 1]
        ends = [points[0], *chain.from_iterable(breaks), points[-1]]
        return replace(self, intervals=tuple(zip(ends[::2], ends[1::2], strict=True)), step=step)

    def count_from(self, least: int) -> int:
        return sum(max(high - max(low, least) + 1, 0) for low, high in self.intervals)

    @property
    def size(self) -> int:
        return sum(high - low + 1 for low, high in self.intervals)

    @property
    def magnitude(self) -> int:
        return max(-self.intervals[0][0], self.intervals[-1][1])

    @property
    def unit(self) -> float:
        """The weight that one grid step stands for."""
        return math.ldexp(self.step, self.exponent or 0) / 10.0**self.places

    def to_core(self) -> _core.Domain:
        if (largest := self.magnitude * self.step) > MAX_MAGNITUDE:
            fault = f"weights must lie within +-2^61, and {largest} does not"
            advice = "; they count in units of the last decimal, so take fewer decimals"
            raise ValueError(fault + advice if self.places else fault)
        return _core.Domain(self.intervals)

    def to_values(self, points: NDArray[np.int64]) -> NDArray[Any]:
        """The weights that these grid points stand for, exactly."""
        points = points if self.step == 1 else points * self.step
        if self.places:
            distinct, at = np.unique(points, return_inverse=True)
            decimals = [decimal_of(point, self.places) for point in distinct.tolist()]
            return np.array(decimals, object)[at.ravel()].reshape(points.shape)
        return points if self.exponent is None else np.ldexp(points, self.exponent)


def decimal_of(point: int, places: int) -> Decimal:
    return Decimal(f"{point}e-{places}")
