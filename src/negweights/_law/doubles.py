"""Rounding in a chosen direction: exact numbers to doubles, and doubles to grid points."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import is_above


def rounded_up(numbers: NDArray[Any]) -> NDArray[np.float64]:
    nearest = _nearest(numbers)
    return np.nextafter(nearest, math.inf, out=nearest, where=is_above(numbers, nearest))


def rounded_down(numbers: NDArray[Any]) -> NDArray[np.float64]:
    nearest = _nearest(numbers)
    return np.nextafter(nearest, -math.inf, out=nearest, where=is_above(nearest, numbers))


def sum_rounded_up(left: NDArray[np.float64], right: NDArray[np.float64]) -> NDArray[np.float64]:
    total = left + right
    right_part = total - left
    lost = (left - (total - right_part)) + (right - right_part)  # exactly, by Knuth's two-sum
    return np.nextafter(total, math.inf, out=total, where=lost > 0)


def points_above(doubles: NDArray[np.float64], exponent: int) -> NDArray[np.int64]:
    """The least k with k * 2**exponent at or above each."""
    with np.errstate(under="ignore"):
        points: NDArray[np.int64] = np.ceil(np.ldexp(doubles, -exponent)).astype(np.int64)
    points[(points == 0) & (doubles > 0)] = 1  # the scaling underflowed
    return points


def _nearest(numbers: NDArray[Any]) -> NDArray[np.float64]:
    try:
        return numbers.astype(np.float64)
    except OverflowError:
        raise ValueError("real bounds must lie within the range of doubles") from None
