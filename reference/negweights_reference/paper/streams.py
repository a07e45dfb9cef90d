"""Random numbers: xoshiro256++ (Blackman and Vigna), seeded by SplitMix64 (Steele, Lea, Flood)."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate

WORD = 2**64


def splitmix64(seed: int, index: int) -> int:
    """The output at `index` of the SplitMix64 generator that starts from `seed`."""
    z = (seed + (index + 1) * 0x9E3779B97F4A7C15) % WORD
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % WORD
    z = (z ^ z >> 27) * 0x94D049BB133111EB % WORD
    return z ^ z >> 31


def rotate_left(word: int, bits: int) -> int:
    return (word << bits | word >> 64 - bits) % WORD


class Stream:
    def __init__(self, state: Sequence[int]) -> None:
        self.state = tuple(state)

    def next(self) -> int:
        a, b, c, d = self.state
        self.state = (a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17) % WORD, rotate_left(b ^ d, 45))
        return (rotate_left((a + d) % WORD, 23) + a) % WORD

    def below(self, bound: int) -> int:
        """Uniform in 0 .. bound - 1 (Lemire). Dropping span % bound outcomes removes the bias."""
        if bound < 1:
            raise ValueError("there is no value to draw")
        words = max(1, math.ceil((bound - 1).bit_length() / 64))
        span = WORD**words
        while True:
            outcome = sum(self.next() * WORD**place for place in range(words))
            result, fraction = divmod(outcome * bound, span)
            if fraction >= span % bound:
                return int(result)

    def choose(self, weights: Sequence[int | Fraction]) -> int:
        """An index, with probability in proportion to its weight."""
        scale = math.lcm(*(weight.denominator for weight in weights))
        ends = [int(end * scale) for end in accumulate(weights)]
        return bisect_right(ends, self.below(ends[-1]))

    def happens(self, chance: Fraction) -> bool:
        """To 53 bits, as the core decides it."""
        return Fraction(self.next() >> 11, 2**53) < chance


def numbered_stream(seed: int, index: int) -> Stream:
    """One of a seed's 2^64 streams. Step t of a chain has stream t to itself."""
    return Stream([splitmix64(splitmix64(seed, word), index) for word in range(4)])
