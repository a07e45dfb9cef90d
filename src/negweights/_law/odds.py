"""The mass of a negative value, where every other value has mass 1."""

from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

MAX_ODDS = 10**18
MAX_TERM = 2**62


def as_odds(odds: object) -> Fraction:
    """A fraction whose terms are at most 2^62, so that the core can draw with it exactly.

    A float counts as the decimal that it prints as, so that odds which were reported can be given
    again. Longer terms are rounded, by less than a double could tell.
    """
    if isinstance(odds, bool) or not isinstance(odds, Real | Decimal):
        raise TypeError(f"negative_odds must be a number, not {odds!r}")
    if isinstance(odds, Rational):
        exact = Fraction(int(odds.numerator), int(odds.denominator))
    else:
        written = Decimal(str(odds))
        is_moderate = written.is_finite() and abs(written.adjusted()) < 100
        exact = Fraction(written if is_moderate else 0)
    if not Fraction(1, MAX_ODDS) <= exact <= MAX_ODDS:
        raise ValueError(f"negative_odds must be positive, from 1e-18 to 1e18, not {odds}")
    if exact <= 1:
        return exact.limit_denominator(MAX_TERM)
    return 1 / (1 / exact).limit_denominator(MAX_TERM)
