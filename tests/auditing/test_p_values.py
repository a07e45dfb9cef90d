"""Each p-value against exact tail probabilities, or against its law under simulation.

The four simulations each have a false-alarm rate of at most 1e-4.
"""

import itertools
import math

import numpy as np
import pytest
from scipy import stats

from negweights._auditing import p_values
from negweights._auditing.dependence import dependence


@pytest.mark.parametrize(("sizes", "draws"), [([1] * 7, 3), ([1, 2, 1, 1, 9], 40)])
def test_chi_square_has_its_law_even_with_tiny_counts(sizes, draws):
    generator, sizes = np.random.default_rng(1), np.array(sizes)
    counts = generator.multinomial(draws, sizes / sizes.sum(), 3000)
    law = stats.chi2(len(sizes) - 1).cdf
    ours = [p_values.chi_square(row, sizes, generator) for row in counts]
    assert stats.kstest(ours, law).pvalue > 1e-4
    if draws == 3:
        assert stats.kstest(stats.chisquare(counts, axis=1).statistic, law).pvalue < 1e-12


def test_chi_square_approaches_pearsons():
    counts = np.array([100_900, 99_200, 100_300, 99_100, 100_500])
    ours = p_values.chi_square(counts, np.ones(5), np.random.default_rng(1))
    assert ours == pytest.approx(stats.chisquare(counts).statistic, rel=0.01)


@pytest.mark.parametrize(("draws", "states"), [(2, 1000), (30, 6), (40, 50), (60, 10**5)])
def test_few_distinct_bounds_the_exact_tail_closely(draws, states):
    law, seen = np.eye(draws + 1)[0], np.arange(draws + 1)
    for _ in range(draws):
        law = law * seen / states + np.roll(law * (1 - seen / states), 1)
    for distinct in range(1, min(draws, states) + 1):
        exact = law[: distinct + 1].sum()
        bound = p_values.few_distinct(draws, distinct, math.log(states))
        assert exact * (1 - 1e-9) <= bound
        assert bound <= 100 * exact or exact < 1e-12  # what a Chernoff bound gives away


@pytest.mark.parametrize("values", [2, 3, 1000])
def test_shifted_sum_is_valid_over_all_relabellings(values):
    groups = np.random.default_rng(values).integers(values, size=(6, 3)).astype(float) ** 3
    found = np.array(
        [
            p_values.shifted_sum(np.array(list(map(np.roll, groups, turns))))
            for turns in itertools.product(range(3), repeat=6)
        ]
    )
    assert found.min() < 0.5
    assert all((found <= level).mean() <= level for level in found)


def test_shifted_sum_reaches_the_least_possible_p_value():
    groups = np.tile([9.0, 0, 0, 0], (10, 1))
    assert p_values.shifted_sum(groups) == pytest.approx(2 * 4.0**-10)
    assert p_values.shifted_sum(np.ones((10, 4))) == 1


def test_bennett_bounds_a_binomial_tail():
    counts = np.arange(11, 60)
    bounds = p_values.bennett(counts - 10.0, np.full(49, 9.0), np.full(49, 0.9))
    assert (stats.binom.sf(counts - 1, 100, 0.1) <= bounds).all()
    assert bounds[-1] < 1e-20


@pytest.mark.parametrize(("values", "size"), [(2, 9), (256, 70)])
def test_dependence_is_valid_for_independent_samples_even_with_ties(values, size):
    generator = np.random.default_rng(2)
    draws = generator.integers(values, size=(800, size, 2), dtype=np.uint8)
    found = [dependence(levels, generator).p_value for levels in draws]
    # With several lags, the p-value is corrected for their number.
    assert stats.kstest(found, "uniform", alternative="greater").pvalue > 1e-4
    assert np.mean(np.array(found) < 0.2) > 0.1


def test_dependence_notices_both_directions():
    generator = np.random.default_rng(3)
    levels = generator.integers(256, size=(200, 5), dtype=np.uint8)
    copied, mirrored = levels.copy(), levels.copy()
    copied[1::2], mirrored[1::2] = levels[::2], 255 - levels[::2]
    for rows, word in (copied, "more alike"), (mirrored, "less alike"):
        test = dependence(rows, generator)
        assert test.p_value < 1e-9
        assert word in test.findings[0]


@pytest.mark.parametrize("trials", [0, 1, 12])
def test_the_binomial_law_at_and_beyond_its_ends(trials):
    counts = np.arange(-2, trials + 3)
    terms = [math.comb(trials, k) * 0.3**k * 0.7 ** (trials - k) for k in range(trials + 1)]
    expected = [sum(terms[: max(count + 1, 0)]) for count in counts]
    assert p_values.binomial_cdf(counts, trials, 0.3) == pytest.approx(expected)


@pytest.mark.parametrize("trials", [10**7 + 1, 10**9 + 1])
def test_the_binomial_law_does_not_drift_with_many_trials(trials):
    assert p_values.binomial_cdf(trials // 2, trials, 0.5) == pytest.approx(0.5, abs=1e-9)
