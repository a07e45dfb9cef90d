"""Do chains agree, on the whole and in every region? See docs/convergence.md.

Each chain's record is cut into two pieces of a few batches. For each figure, the variance between
the pieces' means is set against that within them. If the chains forget their state within a batch,
that ratio is about 1 / batches; if they drift or lie apart, it is large. Only operations that
IEEE 754 rounds exactly are used, so that no CPU can tip a decision.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

# In squared grid steps. Without it, one step in a height that seldom moves would be infinitely odd.
_LEAST_NOISE = 0.02


@dataclass(frozen=True)
class Disagreement:
    """What a comparison of chains found.

    Attributes:
        excess: the worst ratio over its limit, so that at most 1 is agreement.
        lasting: whether the chains lie that far apart even in their last pieces.
        regions: which of the regions differ; none if only the global statistics do.
    """

    excess: float
    lasting: bool
    regions: NDArray[np.bool_]


def compare(heights: Floats, sizes: NDArray[np.int64], statistics: Floats) -> Disagreement:
    """Both arrays are by chain and batch: each region's sum of heights, and global statistics."""
    # One figure of chains that do agree exceeds this about once in a hundred times.
    limit = 10.5 / (2 * len(heights) - 0.5)
    between, within, at_end = _variances(statistics)
    # Chains that all stand still at one value agree.
    noise = np.maximum(within, 1e-24 * np.square(statistics).max(axis=(0, 1)) + 1e-300)
    excess, lasting = (between / noise).max() / limit, (at_end / noise).max() > 2 * limit

    suspects, finest = np.zeros(len(sizes), bool), None
    for level, (sums, counts) in enumerate(_scales(heights, sizes)):
        between, within, at_end = _variances(sums / np.sqrt(counts))
        number = len(within)
        # A few batches tell a figure's noise badly, so it borrows from the others of its scale.
        quartile = math.ceil(0.75 * (number - 1))
        typical = max(float(np.partition(within, quartile)[quartile]), _LEAST_NOISE)
        noise = np.maximum(within, (within + typical) / 2)
        ratios = between / noise
        # Among many figures the worst may be larger by chance, while their mean must be smaller.
        own_limit = limit * (1 + (number.bit_length() - 1) / 4)
        mean = math.fsum(ratios.tolist()) / number / (limit * (1 + 1 / math.sqrt(number)) / 2)
        excess = max(excess, ratios.max() / own_limit, mean)
        lasting |= (at_end / noise).max() > 2 * own_limit
        suspects |= (ratios > (limit if mean > 1 else own_limit)).repeat(2**level)[: len(sizes)]
        finest = ratios > limit if finest is None else finest
    regions = suspects & finest if finest is not None and (suspects & finest).any() else suspects
    return Disagreement(float(excess), bool(lasting), regions)


def split_r_hat(traces: Sequence[Sequence[float]]) -> float:
    """Gelman's statistic on the last two quarters of each trace: near 1 if they all agree."""
    n = len(traces[0]) // 4
    pieces = [piece for trace in traces for piece in (trace[-2 * n : -n], trace[-n:])]
    if all(min(piece) == max(piece) for piece in pieces):
        return 1.0 if len({piece[0] for piece in pieces}) == 1 else math.inf
    within = math.fsum(map(_variance, pieces)) / len(pieces)
    between = _variance([math.fsum(piece) / n for piece in pieces])
    return math.sqrt((n - 1) / n + between / within)


def _variance(values: Sequence[float]) -> float:
    mean = math.fsum(values) / len(values)
    return math.fsum((x - mean) * (x - mean) for x in values) / (len(values) - 1)


def _scales(sums: Floats, counts: NDArray[np.int64]) -> Iterator[tuple[Floats, Floats]]:
    """The regions, then pairs of them, and so on up to the whole graph."""

    def in_pairs(figures: Floats) -> Floats:
        joined = figures[..., ::2].copy()
        joined[..., : figures.shape[-1] // 2] += figures[..., 1::2]
        return joined

    sizes = counts.astype(np.float64)
    yield sums, sizes
    while len(sizes) > 1:
        sums, sizes = in_pairs(sums), in_pairs(sizes)
        yield sums, sizes


def _variances(figures: Floats) -> tuple[Floats, Floats, Floats]:
    """By figure: between all pieces, within them, and between the chains' last pieces."""
    pieces = figures.reshape(2 * len(figures), -1, figures.shape[-1])
    means = pieces.mean(axis=1)
    within = pieces.var(axis=1, ddof=1).mean(axis=0)
    return means.var(axis=0, ddof=1), within, means[1::2].var(axis=0, ddof=1)
