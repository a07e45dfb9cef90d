"""Arcs on no cycle, and loops, need no chain. Each has its own law, whatever the others weigh."""

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA
from negweights._sampling.engine import Engine, Moves
from oracles.laws import Masses, law_on, uneven_bounds
from oracles.uniforms import (
    least_of,
    p_value_of_independence,
    p_value_of_spread,
    rank_within,
)


@pytest.mark.parametrize("method", [{"method": "exact"}, {"method": "heights", "rounds": 1}])
@pytest.mark.parametrize(
    ("given", "odds"), [((-100, 100), 1), ({*range(-41, 42, 2)}, 1), (uneven_bounds, 3)]
)
def test_arcs_on_no_cycle_are_independent_and_loops_not_negative(given, odds, method):
    tails = np.arange(70_000)
    law = law_on(nw.Graph(tails, tails + (tails % 3 > 0)), given, odds)
    options = {"negative_odds": odds, "workers": 1, **method}
    samples = nw.sample_many(law.graph, law.given, size=2, rng=1, **options)
    masses, least = Masses.of(law), np.where(tails % 3 > 0, -(10**9), 0)
    own, total = masses.at(samples), masses.above(least - 1)
    assert (own * (samples >= least) > 0).all()
    ranks = rank_within(masses.above(samples), own, total, np.random.default_rng(0))
    assert least_of([p_value_of_spread(ranks), p_value_of_independence(ranks)]) > ALPHA


def test_each_count_of_negative_arcs_draws_those_on_no_cycle_anew():
    tails, size = np.arange(300), 5000
    chain = Engine(law_on(nw.Graph(tails, tails + 1), (-1, 2))).new_chain()
    chain.restart("max", 1)
    counts = chain.count_negative(Moves(heights=True).to_core(), size, None)
    law = stats.binom(len(tails), 1 / 4)
    ranks = rank_within(law.cdf(counts - 1), law.pmf(counts), 1, np.random.default_rng(0))
    assert least_of([p_value_of_spread(ranks), p_value_of_independence(ranks)]) > ALPHA
