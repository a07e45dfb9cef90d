"""Is a sample more like the one before it than like other earlier ones?

Independent samples are equally likely in any order. So given a sample and the set of those before
it, each of them is its predecessor with equal chance: the predecessor's rank by distance is
uniform, and independent of the ranks at earlier places. Ranks are taken within blocks.
Another lag is the same test of another order, which must be chosen without the samples it tests.
"""

import math

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.autocorrelation import mean_correlations
from negweights._auditing.findings import SIMULATED, Exhibit, Test
from negweights._auditing.p_values import Floats, two_sided

LEAST_SAMPLES = 8
_BLOCK = 32
_ARCS_FOR_A_LAG = 4096
_BEYOND_DOUBT = 1e-12
_NUMBERS_AT_A_TIME = 2**20


def dependence(levels: NDArray[np.uint8], generator: np.random.Generator) -> Test:
    """At the lag 1, at one that shows a slow drift, and at the one that the first half suggests."""
    size, half = len(levels), len(levels) // 2
    trials = [(1, levels)]
    if size >= 2 * _BLOCK:
        trials.append((size // _BLOCK, levels))
    if half >= LEAST_SAMPLES:
        likeness = np.abs(mean_correlations(levels[:half, :_ARCS_FOR_A_LAG]))
        trials.append((2 + int(likeness[2 : 1 + half // 2].argmax()), levels[half:]))
    outcomes = [(*_at_lag(rows, lag, generator), lag) for lag, rows in trials]
    # Of lags that are beyond doubt, the shortest says most.
    _, nearer, count, lag = min(outcomes, key=lambda x: (max(x[0], _BEYOND_DOUBT), x[3]))
    pairs = "Successive samples" if lag == 1 else f"Samples that are {lag:,} apart"
    finding = (
        f"The samples are not independent. {pairs} are {'more' if nearer > 0.5 else 'less'} alike "
        f"than others in {nearer:.1%} of cases, not 50%. That voids the other findings, which may "
        "be no bias. If these are draws of Markov chains, audit them with chains=True (--chains)."
    )
    p_value = min(1.0, min(outcomes)[0] * len(trials))
    lags = ", ".join(f"{lag:,}" for lag in sorted({lag for lag, _ in trials}))
    evidence = f"the distances between samples {lags} apart"
    usual = np.random.default_rng(0).normal(50, 100 / math.sqrt(12 * count), SIMULATED)
    quantity = f"percentage of cases in which {pairs.lower()} are more alike than others"
    exhibit = Exhibit(quantity, 100 * nearer, usual, "independent samples")
    return Test("dependence", p_value, evidence, (finding,), exhibit)


def _at_lag(
    levels: NDArray[np.uint8], lag: int, generator: np.random.Generator
) -> tuple[float, float, int]:
    """The p-value, how often the sample `lag` before is nearer than another, and the trials."""
    from scipy.special import ndtr, ndtri

    size, num_arcs = levels.shape
    levels = levels[np.argsort(np.arange(size) % lag, kind="stable")]
    whole = size - size % _BLOCK
    blocks = levels[:whole].reshape(-1, _BLOCK, num_arcs)
    step = max(1, _NUMBERS_AT_A_TIME // (_BLOCK * max(num_arcs, _BLOCK)))
    groups = [blocks[first : first + step] for first in range(0, len(blocks), step)]
    ranks = np.concatenate([_ranks(group, generator) for group in [*groups, levels[None, whole:]]])
    score = ndtri(ranks).sum() / math.sqrt(len(ranks))
    return two_sided(ndtr(score), ndtr(-score)), 1 - ranks.mean(), len(ranks)


def _ranks(blocks: NDArray[np.uint8], generator: np.random.Generator) -> Floats:
    """Uniform on (0, 1), with ties broken at random."""
    count, length, num_arcs = blocks.shape
    products = np.zeros((count, length, length))
    step = _NUMBERS_AT_A_TIME // _BLOCK
    for first in range(0, num_arcs, step):
        # These sums are of small integers, so they are exact in any order.
        part = blocks[:, :, first : first + step].astype(np.float64)
        products += part @ part.transpose(0, 2, 1)
    norms = np.einsum("bii->bi", products)
    distances = norms[:, :, None] + norms[:, None, :] - 2 * products

    places = np.arange(2, length)
    distances, is_earlier = distances[:, 2:], np.arange(length) < places[:, None]
    to_last = distances[:, places - 2, places - 1, None]
    nearer = np.count_nonzero((distances < to_last) & is_earlier, axis=2)
    tied = np.count_nonzero((distances == to_last) & is_earlier, axis=2)
    return np.ravel((nearer + tied * generator.random(tied.shape)) / places)
