"""A second length for each arc, which makes shortest paths unique.

Any law with a density would do. This one is near the exponential, and needs no exp or log: the
density is 1/2 on (0, 1], 1/4 on (1, 2], and so on.
"""

from fractions import Fraction
from math import ceil

from negweights_reference.paper.streams import WORD, Stream


def draw_tie_breaker(stream: Stream) -> Fraction:
    """To 64 bits, so two paths tie with a chance of about 2^-64."""
    whole = 0
    while stream.below(2):
        whole += 1
    return whole + Fraction(1 + stream.below(WORD), WORD)


def density_at(lag: Fraction) -> Fraction:
    return Fraction(1, 2 ** ceil(lag)) if lag > 0 else Fraction(0)


def chance_beyond(lag: Fraction) -> Fraction:
    return density_at(lag) * (1 + ceil(lag) - lag) if lag > 0 else Fraction(1)
