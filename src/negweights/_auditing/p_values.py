"""P-values that hold at every sample size and level. None rests on a limit theorem."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]

# A two-sided test gives this part of its level to the side where faults are rare.
_RARE_SIDE = 0.1


def two_sided(usual_tail: float, rare_tail: float) -> float:
    return float(min(usual_tail / (1 - _RARE_SIDE), rare_tail / _RARE_SIDE, 1))


def binomial_cdf(count: ArrayLike, trials: ArrayLike, chance: ArrayLike) -> Floats:
    """The chance of at most `count` successes. SciPy's `bdtr` drifts from 10^7 trials on."""
    from scipy.special import betainc

    successes, failures = np.asarray(count), np.subtract(trials, count)
    between = betainc(np.maximum(failures, 1), np.maximum(successes, 0) + 1, np.subtract(1, chance))
    return np.where(successes < 0, 0.0, np.where(failures <= 0, 1.0, between))


def chi_square(counts: NDArray[Any], sizes: NDArray[Any], generator: np.random.Generator) -> float:
    """Partitioned chi-square for cells whose chances are proportional to `sizes`.

    Neighbouring cells are joined in pairs, level by level. Given a pair's total, its first count
    is binomial, and a random point within that count's step of the distribution function is an
    exactly normal score. The scores are independent, so their squares sum to an exact chi-square,
    which approaches Pearson's as the counts grow.
    """
    from scipy.special import ndtri

    def tail(count: NDArray[Any], total: NDArray[Any], chance: Floats, within: Floats) -> Floats:
        below, up_to = (binomial_cdf(most, total, chance) for most in (count - 1, count))
        return (1 - within) * below + within * up_to

    statistic = 0.0
    while len(counts) > 1:
        starts, pairs = np.arange(0, len(counts), 2), len(counts) // 2
        first, second = counts[: 2 * pairs : 2], counts[1::2]
        joint_sizes = np.add.reduceat(sizes, starts)
        chance, within = sizes[: 2 * pairs : 2] / joint_sizes[:pairs], generator.random(pairs)
        lower = tail(first, first + second, chance, within)
        upper = tail(second, first + second, 1 - chance, 1 - within)
        statistic += float((ndtri(np.maximum(np.minimum(lower, upper), 1e-300)) ** 2).sum())
        counts, sizes = np.add.reduceat(counts, starts), joint_sizes
    return statistic


def few_distinct(draws: int, distinct: int, log_states: float) -> float:
    """A Chernoff bound on the chance of so few distinct values among uniform draws.

    With `i` states seen, the repeats before a new one are geometric with ratio `i / states`.
    """
    repeats, log_last_ratio = draws - distinct, math.log(distinct) - log_states
    if repeats == 0 or log_last_ratio >= -1e-12:
        return 1.0
    seen = np.arange(1, distinct + 1) / distinct
    last_ratio = math.exp(log_last_ratio)
    low, high = last_ratio, 1.0
    for _ in range(40):
        tilted = (low + high) / 2
        if (tilted * seen / (1 - tilted * seen)).sum() < repeats:
            low = tilted
        else:
            high = tilted
    log_moment = (np.log1p(-last_ratio * seen) - np.log1p(-tilted * seen)).sum()
    return math.exp(min(0.0, log_moment - repeats * (math.log(tilted) - log_last_ratio)))


def shifted_sum(groups: Floats) -> float:
    """Two-sided, for the sum of column 0, if the entries within each row are exchangeable.

    It is a Chernoff bound on the permutation p-value, so ties and rare events need no care.
    """
    deviations = groups - groups.mean(axis=1, keepdims=True)
    observed, variance = deviations[:, 0].sum(), (deviations**2).mean(axis=1).sum()
    if observed**2 <= 2 * variance:
        return 1.0
    deviations *= observed / variance
    # With the sample's own entry at zero, the bound is a product over the rows.
    deviations -= deviations[:, :1]
    largest = deviations.max(axis=1)
    deviations -= largest[:, None]

    def log_bound(tilt: float) -> float:
        return float((tilt * largest + np.log(np.exp(tilt * deviations).mean(axis=1))).sum())

    # The bound is convex in the tilt, and 1 would be best for normal terms.
    least = log_bound(1)
    for direction in (1, -1):
        for step in range(1, 8):
            if (bound := log_bound(2 ** (direction * step / 2))) >= least:
                break
            least = bound
    return min(1.0, 2 * math.exp(min(0.0, least)))


def bennett(total: Floats, variance: Floats, largest: Floats) -> Floats:
    """Bounds the chance that a sum of centred terms, none above `largest`, reaches `total`."""
    bounds = np.ones(total.shape)
    above = (total > 0) & (variance > 0) & (largest > 0)
    ratio = total[above] * largest[above] / variance[above]
    exponent = (1 + ratio) * np.log1p(ratio) - ratio
    bounds[above] = np.exp(-variance[above] / largest[above] ** 2 * exponent)
    return bounds
