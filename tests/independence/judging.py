"""P-values for samples of a case. Each figure is turned into its rank under its exact law."""

import numpy as np
from scipy import fft

from oracles.uniforms import least_of, p_value_of_spread, rank_within

ALPHA = 1e-7


def ranks_of(case, odds, samples):
    """For each block, by sample, copy and figure. Under the law, each is uniform from 0 to 1."""
    random, ranks = np.random.default_rng(0), []
    for figures, laws in zip(case.figures(samples), case.laws(odds), strict=True):
        own = np.empty(figures.shape)
        for index, law in enumerate(laws):
            points = figures[..., index]
            above = law.at_least(points + 1)
            mass = law.at_least(points) - above
            assert (mass > 0).all(), "a weight is out of its range, or a cycle is negative"
            own[..., index] = rank_within(above, mass, 1, random)
        ranks.append(own)
    return ranks


def p_value_of_marginals(ranks):
    """Of each figure in each copy, and in all copies together."""
    figures = [figure for block in ranks for figure in block.T]
    copies = [copy for figure in figures if len(figure) > 1 for copy in figure]
    return least_of([p_value_of_spread(own) for own in figures + copies])


def p_value_of_independence(ranks):
    """Of the correlations between all figures, at every distance between samples.

    Only those within one copy in one sample are left out. A uniform number has lighter tails than
    a normal one, so Chernoff's bound for the normal law serves.
    """
    copies = [block[:, copy].T for block in ranks for copy in range(block.shape[1])]
    owners = np.repeat(range(len(copies)), [len(copy) for copy in copies])
    scores = (np.concatenate(copies) - 0.5) * np.sqrt(12)
    spectra, size = fft.rfft(scores.astype(np.float32)), scores.shape[1]
    largest, count = 0.0, 0
    for index, spectrum in enumerate(spectra):
        sums = fft.irfft(spectra[index:] * spectrum.conj(), size) / np.linalg.norm(scores[index])
        sums[owners[index:] == owners[index], 0] = 0
        largest, count = max(largest, float(np.abs(sums).max())), count + sums.size
    return min(1.0, count * 2 * np.exp(-(largest**2) / 2))
