"""Exact numbers as text. They may have millions of digits, on which `str` takes quadratic time."""

import decimal
from decimal import Decimal
from fractions import Fraction
from functools import cache

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
_ROUNDED = decimal.Context(prec=12, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def part_and_whole(part: int | Fraction, whole: int | Fraction) -> tuple[str, str, str]:
    """Both with every digit, and their rounded ratio."""
    (a, b), (c, d) = pairs = [tuple(map(to_decimal, x.as_integer_ratio())) for x in (part, whole)]
    first, second = (f"{above}" if below == 1 else f"{above}/{below}" for above, below in pairs)
    return first, second, f"{_ROUNDED.divide(_EXACT.multiply(a, d), _EXACT.multiply(b, c)):g}"


def to_decimal(number: int) -> Decimal:
    if number.bit_length() <= 4096:
        return Decimal(number)
    shift = 2 ** ((number.bit_length() - 1).bit_length() - 1)
    upper, lower = number >> shift, number & ((1 << shift) - 1)
    return _EXACT.fma(to_decimal(upper), _power_of_two(shift), to_decimal(lower))


@cache
def _power_of_two(exponent: int) -> Decimal:
    return _EXACT.power(2, exponent)
