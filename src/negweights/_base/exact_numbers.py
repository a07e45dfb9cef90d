"""Weights of any kind as integers over one denominator, so that nothing is ever rounded."""

import math
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.plurals import counted

_Floating = float | np.floating | Decimal


def as_weights(
    values: Iterable[Any], num_arcs: int, *, may_be_infinite: bool = False, noun: str = "weight"
) -> NDArray[Any]:
    """One weight an arc: int64 or float64 where that is exact, else Python numbers.

    With `may_be_infinite`, +inf is a weight too. Errors call a number by the `noun`.
    """
    array = _in_arc_order(values, num_arcs)
    if array.shape != (num_arcs,):
        arcs = counted(num_arcs, "arc")
        raise ValueError(f"the graph has {arcs}, but the weights have shape {array.shape}")
    if np.can_cast(array.dtype, np.int64):
        return array.astype(np.int64, copy=False)
    is_double = array.dtype.kind == "f" and array.itemsize <= 8
    if is_double and (array > -math.inf if may_be_infinite else np.isfinite(array)).all():
        return array.astype(np.float64, copy=False)
    numbers = array.tolist()
    for arc, value in enumerate(numbers):
        if type(value) is int or (type(value) in (float, Decimal) and _is_finite(value)):
            continue  # the usual ones, fast
        if may_be_infinite and isinstance(value, _Floating) and str(value) in ("inf", "Infinity"):
            numbers[arc] = math.inf
        else:
            numbers[arc] = as_number(value, f"the {noun} of arc {arc}", noun)
    if all(type(x) is int and -(2**63) <= x < 2**63 for x in numbers):
        return np.array(numbers, dtype=np.int64)
    if all(type(x) is float or (type(x) is int and abs(x) <= 2**53) for x in numbers):
        return np.array(numbers, dtype=np.float64)
    return np.array(numbers, dtype=object)


def _in_arc_order(values: Iterable[Any], num_arcs: int) -> NDArray[Any]:
    if isinstance(values, np.ndarray):
        # A masked weight is a missing one, and its list has None there.
        is_masked = type(values) is not np.ndarray and np.ma.is_masked(values)
        return np.array(values.tolist(), dtype=object) if is_masked else values
    if getattr(values, "ndim", 1) > 1:  # a DataFrame would give the names of its columns
        raise TypeError(f"weights are one number for each arc, not a whole {type(values).__name__}")
    if isinstance(values, Mapping):
        if values.keys() != set(range(num_arcs)):
            raise ValueError(f"the keys of these weights must be the arcs, 0 to {num_arcs - 1}")
        values = [values[arc] for arc in range(num_arcs)]
    elif isinstance(values, str | bytes | Set) or not isinstance(values, Iterable):
        kind = type(values).__name__
        raise TypeError(f"weights are a sequence with a number for each arc, not a {kind}")
    return np.array(list(values), dtype=object)


def as_number(value: object, name: str, noun: str) -> int | float | Fraction | Decimal:
    if isinstance(value, Rational):
        return int(value) if isinstance(value, Integral) else Fraction(value)
    if not isinstance(value, _Floating):
        raise TypeError(f"{name} is {value!r}, which is not a number")
    if not _is_finite(value):
        raise ValueError(f"{name} is {value}; {noun}s must be finite")
    if isinstance(value, Decimal):
        return value
    return float(value) if float(value) == value else Fraction(*value.as_integer_ratio())


def _is_finite(value: Any) -> bool:
    return value.is_finite() if isinstance(value, Decimal) else bool(abs(value) < math.inf)


def show(number: object) -> str:
    if isinstance(number, Fraction) and abs(number) < 1e308 and (float(number) or not number):
        return repr(float(number))
    return str(number)


def is_above(left: NDArray[Any], right: NDArray[Any]) -> NDArray[np.bool_]:
    """Exact, where NumPy would round an int64 to compare it with a double."""
    if left.dtype != right.dtype and not all(map(_fits_doubles, (left, right))):
        left, right = left.astype(object), right.astype(object)
    return np.asarray(left > right, dtype=bool)


def _fits_doubles(numbers: NDArray[Any]) -> bool:
    if numbers.dtype == np.int64:
        return bool(numbers.min(initial=0) >= -(2**53) and numbers.max(initial=0) <= 2**53)
    return numbers.dtype.kind == "f"


@dataclass(frozen=True)
class Scaled:
    """The numbers `numerators * unit`. The numerators are int64, or Python ints if too wide."""

    numerators: NDArray[Any]
    unit: Fraction

    @classmethod
    def of(cls, weights: NDArray[Any]) -> "Scaled":
        """Takes what `as_weights` returns."""
        if weights.dtype == np.int64:
            return cls(weights, Fraction(1))
        if weights.dtype == np.float64:
            return Limbs.of(weights, 2)[0].scaled()
        ratios = [weight.as_integer_ratio() for weight in weights]
        common = math.lcm(*{denominator for _, denominator in ratios})
        numerators = [numerator * (common // denominator) for numerator, denominator in ratios]
        return cls(np.array(numerators, dtype=object), Fraction(1, common))

    @property
    def magnitude(self) -> int:
        return max(-int(self.numerators.min(initial=0)), int(self.numerators.max(initial=0)))

    def plus(self, number: Fraction) -> "Scaled":
        steps = number / self.unit
        numerators = self.numerators.astype(object) * steps.denominator + steps.numerator
        return Scaled(numerators, self.unit / steps.denominator)

    def to_limbs(self, width: int) -> NDArray[np.uint64]:
        if width == 1:
            return np.ascontiguousarray(self.numerators, np.int64).view(np.uint64).reshape(-1, 1)
        rows = (x.to_bytes(8 * width, "little", signed=True) for x in self.numerators.tolist())
        return np.frombuffer(b"".join(rows), np.uint64).reshape(-1, width)


@dataclass(frozen=True)
class Limbs:
    """The same for the core: rows of 64-bit words, two's complement, least significant first."""

    rows: NDArray[np.uint64]
    unit: Fraction

    @classmethod
    def of(cls, numbers: NDArray[Any] | Scaled, terms: int) -> "tuple[Limbs, int]":
        """Wide enough for a sum of so many terms; and the greatest magnitude, in units."""
        if isinstance(numbers, Scaled) or numbers.dtype != np.float64:
            scaled = numbers if isinstance(numbers, Scaled) else Scaled.of(numbers)
            largest = scaled.magnitude
            return cls(scaled.to_limbs(_width(largest * terms)), scaled.unit), largest
        doubles = np.ascontiguousarray(numbers)
        lowest = _core.lowest_bit(doubles)
        unit = Fraction(2) ** lowest
        largest = int(Fraction(max(-doubles.min(initial=0), doubles.max(initial=0))) / unit)
        return cls(_core.limbs_of(doubles, lowest, _width(largest * terms)), unit), largest

    def scaled(self) -> Scaled:
        numerators: NDArray[Any] = self.rows[:, -1].view(np.int64)
        for limb in self.rows.T[-2::-1]:
            numerators = numerators.astype(object) << 64 | limb.astype(object)
        return Scaled(numerators, self.unit)


def _width(largest: int) -> int:
    return largest.bit_length() // 64 + 1
