"""Exact decimals, which are integers with a unit: the multiples of 0.01 are counted in cents."""

import math
from collections.abc import Callable, Iterable, Set
from fractions import Fraction
from functools import cache, cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.arguments import whole_number
from negweights._base.grid import Grid, decimal_of
from negweights._base.plurals import counted
from negweights._bounds import Bounds
from negweights._domain import Domain, DomainLike, as_domain, exact_number

MAX_PLACES = 18


class DecimalDomain(Domain):
    """The values of an integer domain, divided by `10 ** places`."""

    def __init__(self, units: Domain, places: int) -> None:
        self.units, self.places, self._is_real = units, places, False
        unit = Fraction(1, 10**places)
        self._intervals = tuple((low * unit, high * unit) for low, high in units.intervals)

    @property
    def size(self) -> int | Fraction:
        return self.units.size

    @cached_property
    def _grid(self) -> Grid:
        return Grid(self.units._grid.intervals, places=self.places)

    def __contains__(self, value: object) -> bool:
        try:
            return exact_number(value) * 10**self.places in self.units
        except (TypeError, ValueError):
            return False

    def __reduce__(self) -> tuple[Any, ...]:
        return DecimalDomain, (self.units, self.places)

    def __str__(self) -> str:
        return f"{super().__str__()} with {counted(self.places, 'decimal')}"

    def __repr__(self) -> str:
        return f"<Domain {self}>"


class DecimalBounds(Bounds):
    """Integer bounds, divided by `10 ** places`."""

    def __init__(self, units: Bounds, places: int) -> None:
        grid = Grid((), places=places)
        super().__init__(*(grid.to_values(np.asarray(side)) for side in (units.low, units.high)))
        self.units, self.places, self._is_real = units, places, False

    def __reduce__(self) -> tuple[Any, ...]:
        return DecimalBounds, (self.units, self.places)

    def __str__(self) -> str:
        return f"{super().__str__()} with {counted(self.places, 'decimal')}"


def with_decimals(given: "DomainLike | Bounds", decimals: int | None) -> "DomainLike | Bounds":
    """The numbers in `given` that have so many decimals. A set holds only its own members."""
    if decimals is None:
        return given
    if not isinstance(given, Bounds):
        if isinstance(given, Set | range):
            return decimal_domain([(value, value) for value in given], decimals)
        return decimal_domain(as_domain(given).intervals, decimals)
    places = _checked(decimals)
    lows, highs = np.broadcast_arrays(*(np.array(x, object) for x in (given.low, given.high)))
    ranges = [_inside(*ends, places) for ends in zip(lows.flat, highs.flat, strict=True)]
    if not lows.ndim:
        return decimal_domain([(given.low, given.high)], places)
    units = Bounds([low for low, _ in ranges], [high for _, high in ranges])
    return DecimalBounds(units, places) if places else units


def decimal_domain(intervals: Iterable[tuple[Any, Any]], decimals: int) -> Domain:
    places = _checked(decimals)
    units = Domain(*(_inside(low, high, places) for low, high in intervals))
    return DecimalDomain(units, places) if places else units


def places_of(given: Domain | Bounds) -> int:
    return getattr(given, "places", 0)


def as_decimals(numbers: NDArray[Any], places: int) -> NDArray[Any]:
    """With the decimal in place of each number that stands for one. The others stay."""

    def meant(number: Any) -> Any:
        if number != number or abs(number) == math.inf:
            return number
        units = _units_of(number, places)
        return decimal_of(int(units), places) if units.denominator == 1 else number

    return _each(meant, numbers)


def decimal_points(decimals: NDArray[Any], places: int) -> NDArray[np.int64]:
    return _each(lambda number: int(Fraction(number) * 10**places), decimals).astype(np.int64)


def _each(function: Callable[[Any], Any], numbers: NDArray[Any]) -> NDArray[Any]:
    return np.asarray(np.frompyfunc(cache(function), 1, 1)(numbers), object)


def is_multiple(number: Any, places: int) -> bool:
    return bool(10**places % number.as_integer_ratio()[1] == 0)


def _units_of(number: Any, places: int) -> Fraction:
    """A number stands for the multiple that has the same nearest double: 0.3 is three tenths."""
    exact = Fraction(exact_number(number))
    nearest = round(exact * 10**places)
    is_alike = abs(exact) < 1e300 and float(exact) == nearest / 10**places
    return Fraction(nearest) if is_alike else exact * 10**places


def _inside(low: Any, high: Any, places: int) -> tuple[int, int]:
    first, last = math.ceil(_units_of(low, places)), math.floor(_units_of(high, places))
    if low > high:
        raise ValueError(f"the domain's minimum {float(low)} is above its maximum {float(high)}")
    if first > last:
        shown = f"{float(low)}" if low == high else f"{float(low)}..{float(high)}"
        raise ValueError(f"{shown} holds no number with {counted(places, 'decimal')}")
    return first, last


def _checked(decimals: int) -> int:
    if isinstance(decimals, Real) and decimals not in range(MAX_PLACES + 1):
        raise ValueError(f"decimals must be a whole number of at most {MAX_PLACES}, not {decimals}")
    return whole_number(decimals, "decimals")
