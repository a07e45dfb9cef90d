"""Under exact samplers, the audit's p-values are uniform or conservative.

The samples come from rejection, which shares nothing with the audit's twins. Each comparison with
a binomial has a false-alarm rate of at most 1e-5; there are under 100, so all together have 1e-3.
"""

import itertools

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from negweights._io import as_graph
from negweights._sampling.kernel import Kernel

K3, K4 = nw.generate("complete:n=3"), nw.generate("complete:n=4")
MULTIGRAPH = as_graph([(0, 1), (0, 1), (0, 1), (1, 0), (1, 1), (1, 2)])
ALPHA = 0.2


def by_rejection(graph, draw, size):
    tails, heads = graph.tails.tolist(), graph.heads.tolist()
    cycles = [
        arcs
        for length in range(1, graph.num_nodes + 1)
        for arcs in map(list, itertools.permutations(range(graph.num_arcs), length))
        if arcs[0] == min(arcs)
        if all(heads[arcs[at - 1]] == tails[arc] for at, arc in enumerate(arcs))
    ]
    kept = []
    while sum(map(len, kept)) < size:
        rows = draw((20_000, graph.num_arcs))
        kept.append(rows[np.all([rows[:, arcs].sum(1, float) >= 0 for arcs in cycles], axis=0)])
    return np.concatenate(kept)[:size]


def p_values_of(graph, domain, draw, size, trials, wrap=lambda rows: rows, **options):
    runs = by_rejection(graph, draw, size * trials).reshape(trials, size, -1)
    return np.array(
        [
            nw.audit(
                graph, domain, wrap(rows), alpha=ALPHA, rng=trial, workers=1, **options
            ).p_value
            for trial, rows in enumerate(runs)
        ]
    )


def is_conservative(p_values):
    return all(
        stats.binom.sf((p_values <= level).sum() - 1, len(p_values), level) > 1e-5
        for level in (ALPHA / 2, ALPHA, 0.5)
    )


def choosing(values):
    generator = np.random.default_rng(1)
    return lambda shape: generator.choice(values, shape)


@pytest.fixture(params=[1, pytest.param(15, marks=pytest.mark.slow)])
def effort(request):
    return request.param


@pytest.mark.parametrize("size", [1, 5, 300])
def test_with_ties_and_exact_twins(size, effort):
    assert is_conservative(p_values_of(K3, (-1, 1), choosing([-1, 0, 1]), size, 40 * effort))


@pytest.mark.parametrize(("size", "trials"), [(1, 80), (25, 12)])
def test_with_a_chain_that_hardly_mixes(size, trials, effort):
    found = p_values_of(K4, {-1, 1}, choosing([-1, 1]), size, trials * effort, rounds=1)
    assert is_conservative(found)


@pytest.mark.parametrize("values", [[-1, 1], [-1, 0, 1], range(-20, 21)], ids=len)
def test_the_bound_on_a_stuck_arc_is_valid_and_an_arc_that_sticks_breaks_it(values):
    def marginal_p_values(runs):
        reports = (nw.audit([(0, 1)], set(values), rows, alpha=ALPHA, rng=1) for rows in runs)
        tests = [{test.name: test.p_value for test in report.tests} for report in reports]
        return np.array([own["marginals"] / (len(own) - 1) for own in tests])

    runs = np.random.default_rng(1).choice(values, (60, 19, 1))
    found = marginal_p_values(runs)
    assert stats.binom.sf((found < 0.1).sum() - 1, len(found), 0.1) > 1e-5
    runs[:, 1:] = runs[:, :1]
    assert (marginal_p_values(runs[:5]) < 0.01).all()


def test_a_single_rank_is_not_needlessly_conservative(effort):
    found = p_values_of(K4, (-50, 100), choosing(range(-50, 101)), 1, 100 * effort, rounds=2)
    assert is_conservative(found)
    assert stats.binom.cdf((found <= ALPHA).sum(), len(found), 2 / 12) > 1e-5


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_with_real_weights_off_the_grid(kind, effort):
    generator = np.random.default_rng(1)

    def draw(shape):
        return generator.uniform(-0.7, 0.9, shape).astype(kind)

    assert is_conservative(p_values_of(K3, (-0.7, 0.9), draw, 500, 15 * effort))


def test_float32_is_not_taken_for_repeats():
    rows = np.random.default_rng(1).random((30_000, 1), np.float32)
    assert len(np.unique(rows)) < len(rows)
    assert nw.audit([(0, 1)], (0.0, 1.0), rows, alpha=1e-5, rng=1).passed


def test_with_parallel_arcs_that_a_writer_sorted(effort):
    def sorted_by_weight(rows):
        return np.column_stack([np.sort(rows[:, :3]), rows[:, 3:]])

    def as_files(rows):
        return map(MULTIGRAPH.with_weights, sorted_by_weight(rows))

    arguments = MULTIGRAPH, (-1, 1), choosing([-1, 0, 1]), 200, 15 * effort
    assert is_conservative(p_values_of(*arguments, as_files))
    assert not is_conservative(p_values_of(*arguments, sorted_by_weight))


def test_a_chain_that_does_not_keep_the_law_is_noticed(monkeypatch):
    advance = Kernel.advance

    def drifting(self, *arguments, **options):
        return map(np.abs, advance(self, *arguments, **options))

    monkeypatch.setattr(Kernel, "advance", drifting)
    assert not is_conservative(p_values_of(K4, (-9, 9), choosing(range(-9, 10)), 1, 30, rounds=1))


def within(lows, highs, odds, kind=int):
    """Each arc by itself, with the odds. Rejection then leaves the law."""
    generator = np.random.default_rng(1)

    def column(low, high, size):
        if kind is int:
            values = np.arange(low, high + 1)
            masses = np.where(values < 0, odds, 1.0)
            return generator.choice(values, size, p=masses / masses.sum())
        is_negative = generator.random(size) * (high - odds * low) < -odds * low
        return generator.random(size) * np.where(is_negative, low, high)

    return lambda shape: np.column_stack(
        [column(low, high, shape[0]) for low, high in zip(lows, highs, strict=True)]
    )


LOWS, HIGHS = [-2, -1, -1, -1, 1, -3], [1, 2, 1, 1, 1, 2]


@pytest.mark.parametrize(("size", "odds"), [(1, 4), (300, 4), (300, 0.1)])
def test_with_bounds_and_odds(size, odds, effort):
    draw, bounds = within(LOWS, HIGHS, odds), nw.Bounds(LOWS, HIGHS)
    assert is_conservative(p_values_of(K3, bounds, draw, size, 15 * effort, negative_odds=odds))


@pytest.mark.parametrize("kind", [int, float])
def test_a_short_chain_with_bounds_and_odds(kind, effort):
    lows, highs = [kind(-10 - 3 * arc) for arc in range(12)], [90 - 4 * arc for arc in range(12)]
    arguments = K4, nw.Bounds(lows, highs), within(lows, highs, 2, kind), 1, 30 * effort
    assert is_conservative(p_values_of(*arguments, negative_odds=2, rounds=2))


def test_wrong_odds_are_not_calibrated():
    arguments = K3, nw.Bounds(LOWS, HIGHS), within(LOWS, HIGHS, 2), 300, 10
    assert not is_conservative(p_values_of(*arguments, negative_odds=4))
