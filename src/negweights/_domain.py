"""The set that each weight is taken from."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Set
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any, TypeAlias

from negweights._base.exact_numbers import as_number, show
from negweights._base.grid import Grid

Exact: TypeAlias = int | Fraction
DomainLike: TypeAlias = "Domain | tuple[Any, Any] | Set[int] | range"

MAX_INTERVALS = 10**6
_NUMBER = r"[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d{1,3})?"


class Domain:
    """A finite set of integers, or a union of real intervals.

    Each part is an inclusive pair `(low, high)`, an integer, a `set` of integers or a `range`.
    One bound that is not an integer (a float, `Fraction` or `Decimal`) makes the domain real.

    >>> Domain((-3, -1), 2, 5)
    Domain((-3, -1), 2, 5)
    >>> 0.25 in Domain((-1.0, 1.0))
    True
    """

    def __init__(self, *parts: "DomainLike | int") -> None:
        intervals = sorted(interval for part in parts for interval in _intervals_of(part))
        if not intervals:
            raise ValueError("the domain is empty")
        self._is_real = any(isinstance(end, Fraction) for pair in intervals for end in pair)
        merged = [intervals[0]]
        for low, high in intervals[1:]:
            if low <= merged[-1][1] + (0 if self._is_real else 1):
                merged[-1] = (merged[-1][0], max(merged[-1][1], high))
            else:
                merged.append((low, high))
        if self._is_real:
            merged = [(Fraction(low), Fraction(high)) for low, high in merged]
            for low, high in merged:
                if low == high:
                    raise ValueError(
                        f"the lone value {show(low)} would never be drawn from a real domain; "
                        "for a finite set, give decimals, or scale the values to integers"
                    )
        self._intervals = tuple(merged)

    @classmethod
    def parse(cls, text: str, *, real: bool = False) -> "Domain":
        """Read the notation of `--values`, such as `-3..-1,2,5`. Decimals are taken exactly."""
        return cls(*parse_intervals(text, real=real))

    @property
    def intervals(self) -> tuple[tuple[Exact, Exact], ...]:
        """Disjoint inclusive intervals, ascending: of ints, or of Fractions if real."""
        return self._intervals

    @property
    def is_real(self) -> bool:
        return self._is_real

    @property
    def low(self) -> Exact:
        return self._intervals[0][0]

    @property
    def high(self) -> Exact:
        return self._intervals[-1][1]

    @property
    def size(self) -> Exact:
        """The number of values, or the total length if real."""
        return sum(high - low + (not self._is_real) for low, high in self._intervals)

    @cached_property
    def _grid(self) -> Grid:
        return Grid.covering(self._intervals) if self._is_real else Grid.within(self._intervals)

    def __contains__(self, value: object) -> bool:
        try:
            exact = exact_number(value)
        except (TypeError, ValueError):
            return False
        index = bisect_right(self._intervals, exact, key=lambda interval: interval[0]) - 1
        within = index >= 0 and exact <= self._intervals[index][1]
        return within and (self._is_real or exact.denominator == 1)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Domain):
            return NotImplemented
        mine, theirs = ((x._is_real, x._intervals, x.size) for x in (self, other))
        return mine == theirs

    def __reduce__(self) -> tuple[Any, ...]:
        return Domain, self._intervals

    def __hash__(self) -> int:
        return hash((self._is_real, self._intervals))

    def __str__(self) -> str:
        return ",".join(
            show(low) if low == high else f"{show(low)}..{show(high)}"
            for low, high in self._intervals
        )

    def __repr__(self) -> str:
        parts = (
            show(low) if low == high else f"({show(low)}, {show(high)})"
            for low, high in self._intervals
        )
        return f"Domain({', '.join(parts)})"


def parse_intervals(text: str, *, real: bool) -> Iterator[tuple[Exact, Exact]]:
    def number(word: str) -> Exact:
        return Fraction(word) if real or not word.lstrip("+-").isdigit() else int(word)

    for item in text.split(","):
        match = re.fullmatch(rf"\s*({_NUMBER})\s*(?:\.\.\s*({_NUMBER})\s*)?", item)
        if not match:
            raise ValueError(
                f"cannot read {item.strip()!r} in the domain {text!r}; "
                "write numbers and ranges, as in -3..-1,2,5"
            )
        yield number(match[1]), number(match[2] or match[1])


def as_domain(domain: DomainLike) -> Domain:
    if isinstance(domain, Integral):
        raise TypeError(
            f"a domain is a pair (low, high), a set or a range, not the number {domain}"
        )
    return domain if isinstance(domain, Domain) else Domain(domain)


def grid_of(domain: Domain) -> Grid:
    """The integers that stand for its values. Not a method, since those are public for good."""
    return domain._grid


def _intervals_of(part: object) -> Iterator[tuple[Exact, Exact]]:
    if isinstance(part, Domain):
        yield from part.intervals
    elif isinstance(part, tuple) and len(part) == 2:
        low, high = map(exact_number, part)
        if low > high:
            raise ValueError(f"the domain's minimum {show(low)} is above its maximum {show(high)}")
        yield low, high
    elif isinstance(part, range) and part and abs(part.step) == 1:
        yield min(part[0], part[-1]), max(part[0], part[-1])
    elif isinstance(part, range) and part[MAX_INTERVALS:]:
        raise ValueError(f"{part} has over {MAX_INTERVALS} separate values; divide by its step")
    elif isinstance(part, Set | range):
        for value in part:
            if not isinstance(value, Integral):
                raise TypeError(f"a finite domain holds integers, not {value!r}; scale the values")
            yield int(value), int(value)
    elif isinstance(part, Integral):
        yield int(part), int(part)
    else:
        raise TypeError(
            "a domain is a tuple (low, high) for an interval, or a set or range of integers, "
            f"not {part!r}"
        )


def exact_number(value: object) -> Exact:
    number = as_number(value, "a bound of a domain", "bound")
    if isinstance(number, Decimal) and math.isinf(number):  # its Fraction might fill the memory
        raise ValueError(f"a bound of a domain must lie within the range of doubles, not {number}")
    return number if isinstance(number, int) else Fraction(number)
