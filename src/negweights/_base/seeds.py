"""From the `rng` argument (Scientific Python SPEC 7) to the 64-bit seeds of the core."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

RngLike: TypeAlias = (
    "int | np.integer | Sequence[int] | np.random.SeedSequence"
    " | np.random.BitGenerator | np.random.Generator | None"
)

SEED_MODULUS = 2**64


def draw_seed(rng: RngLike) -> int:
    """Take one 64-bit word from `rng`. Sample k of a batch uses this seed plus k."""
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"a seed is a non-negative integer or a NumPy generator, not {rng!r}"
        ) from None
    return _word_of(generator.bit_generator)


def _word_of(bits: np.random.BitGenerator) -> int:
    """NumPy promises to keep the raw streams, but not what `Generator` makes of them."""
    if isinstance(bits, np.random.MT19937):  # its raw words have 32 bits
        return int(bits.random_raw()) << 32 | int(bits.random_raw())
    return int(bits.random_raw())
