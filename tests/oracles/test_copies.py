"""One sample of very many copies of a tiny graph is a test against enumeration."""

from functools import cache

import numpy as np
import pytest

import negweights as nw
from goodness import ALPHA
from oracles.copies import SIZE, Copies
from oracles.moves import MOVES, Rounds

HUGE = 2**35
LAWS = {
    "interval": (33_000, set(range(-2, 3))),  # over 2^16 nodes
    "gaps and odds": (12_000, {-3, -1, 0, 2}, 2),
    "bounds and low odds": (
        12_000,
        [range(*r) for r in [(-3, 2), (1, 2), (-2, 1), (-1, 4), (-4, 1)]],
        0.5,
    ),
    # Without the last value, the common factor would be taken out.
    "64-bit words": (12_000, {-2 * HUGE, -HUGE, HUGE, HUGE + 1}),
}


@cache
def copies_of(law):
    return Copies(*LAWS[law])


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("law", LAWS)
def test_moves_keep_the_law(law, move):
    copies = copies_of(law)
    start = copies.exact_sample(np.random.default_rng(1))
    end = MOVES[move](copies.law, start, 1)
    assert (start != end).mean() > 0.2
    assert copies.p_value([end]) > ALPHA


@pytest.mark.parametrize("move", MOVES)
def test_moves_reach_the_law_and_forget_each_sample(move):
    """Neighbouring seeds follow each other, so dependence between them would show too."""
    copies = Copies(1500, {-1, 0, 1})
    samples = [np.ones(copies.law.graph.num_arcs, np.int64)]
    for seed in range(72):
        samples.append(MOVES[move](copies.law, samples[-1], seed))
    assert copies.p_value(samples[24::24]) > ALPHA


@pytest.mark.parametrize("law", LAWS)
def test_exact_samples(law):
    copies = copies_of(law)
    options = {"negative_odds": copies.law.odds, "method": "exact", "workers": 1}
    samples = nw.sample_many(copies.law.graph, copies.law.given, size=2, rng=1, **options)
    assert copies.p_value(samples) > ALPHA


def test_the_rows_of_a_long_batch_are_independent():
    copies = Copies(1, {-1, 0, 1})
    assert copies.p_value(Rounds(16, sweep=True).batch(copies.law, 70_000, 1)) > ALPHA


@pytest.mark.parametrize(
    "length", [{"method": "heights", "rounds": 40}, {"method": "resample", "steps": 400_000}]
)
def test_the_public_call_puts_each_weight_in_its_place(length):
    copies = Copies(2000, {-1, 0, 1})
    samples = nw.sample_many(copies.law.graph, (-1, 1), size=2, rng=1, workers=1, **length)
    assert copies.p_value(samples) > ALPHA


def raised_now_and_then(weights):
    """One arc in 21 is raised by one, if it can be."""
    return np.minimum(weights + (np.arange(len(weights)) % 21 == 0), 2)


def repeated_now_and_then(weights):
    """One copy in 40 repeats the one that is 1,001 before it."""
    rows = weights.reshape(-1, SIZE).copy()
    rows[1001::40] = rows[:-1001:40]
    return rows.ravel()


def zero_cycles_refused_at_the_end(weights):
    """In the last tenth of the copies."""
    rows = weights.reshape(-1, SIZE).copy()
    last = rows[-len(rows) // 10 :]
    last[(last[:, 0] + last[:, 3] == 0) & (last[:, 3] < 2), 3] += 1
    return rows.ravel()


@pytest.mark.parametrize(
    "fault", [raised_now_and_then, repeated_now_and_then, zero_cycles_refused_at_the_end]
)
def test_small_faults_are_seen(fault):
    copies = copies_of("interval")
    exact = copies.exact_sample(np.random.default_rng(1))
    assert copies.p_value([exact]) > ALPHA
    assert copies.p_value([fault(exact)]) < ALPHA
