"""From the library's `rng` argument to the seed of the streams. A first reading can skip this."""

import secrets
from collections.abc import Callable
from itertools import permutations, product

from negweights_reference.paper.streams import WORD, rotate_left


def seed_of(rng: int | None) -> int:
    """The seed that the library takes from `rng`: the first word of NumPy's `default_rng(rng)`.

    That is PCG64 (O'Neill), started from NumPy's SeedSequence.
    """
    if rng is None:
        return secrets.randbits(64)
    if rng < 0:
        raise ValueError(f"rng is a non-negative integer, not {rng}")
    words = _seed_sequence(int(rng))
    start, sequence = words[0] * WORD + words[1], words[2] * WORD + words[3]
    increment = 2 * sequence + 1
    state = start + increment
    for _ in range(2):
        state = (state * 0x2360ED051FC65DA44385DF649FCCF645 + increment) % WORD**2
    return rotate_left((state >> 64 ^ state) % WORD, 64 - (state >> 122))


def _seed_sequence(entropy: int) -> list[int]:
    """Four 64-bit words, from a pool of four 32-bit words into which the entropy is mixed."""
    half = 2**32

    def hasher(constant: int, multiplier: int) -> Callable[[int], int]:
        def hashed(value: int) -> int:
            nonlocal constant
            value ^= constant
            constant = constant * multiplier % half
            value = value * constant % half
            return value ^ value >> 16

        return hashed

    def mix(into: int, value: int) -> None:
        mixed = (0xCA01F9DD * pool[into] - 0x4973F715 * hash_in(value)) % half
        pool[into] = mixed ^ mixed >> 16

    hash_in, hash_out = hasher(0x43B0D7E5, 0x931E8875), hasher(0x8B51F9DD, 0x58F38DED)
    digits = [entropy >> bit & half - 1 for bit in range(0, max(entropy.bit_length(), 128), 32)]
    pool = [hash_in(digit) for digit in digits[:4]]
    for source, into in permutations(range(4), 2):
        mix(into, pool[source])
    for digit, into in product(digits[4:], range(4)):
        mix(into, digit)
    halves = [hash_out(value) for value in pool + pool]
    return [low + high * half for low, high in zip(halves[::2], halves[1::2], strict=True)]
