"""The grid that a law gets: a longer step for evenly spaced values, and room for real cycles."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from negweights._check import show_walk
from negweights._law import StatedLaw, as_law

PAIR = nw.Graph([0, 1], [1, 0])
PAIR_AND_TAIL = nw.Graph([0, 1, 1], [1, 0, 2])
TRIANGLE = nw.Graph([0, 1, 2], [1, 2, 0])


@pytest.mark.parametrize(
    ("domain", "decimals", "points", "unit"),
    [
        (range(-100, 101, 2), None, (-50, 50), 2),
        ({-3, 0, 3, 6}, None, (-1, 2), 3),
        ({-10, 0, 5, 10}, None, {-2, 0, 1, 2}, 5),
        ({-0.25, 0, 0.25}, 2, (-1, 1), Decimal("0.25")),
    ],
)
def test_a_common_factor_is_a_unit(domain, decimals, points, unit):
    graph, options = nw.generate("gnp:n=40,d=4", rng=1), {"rng": 1, "workers": 1}
    law = as_law(graph, domain, 1, decimals)
    assert law.grid.intervals == nw.Domain(points).intervals
    drawn = nw.sample(graph, domain, decimals=decimals, **options)
    plain = nw.sample(graph, points, **options)
    assert drawn.weights.tolist() == [unit * x for x in plain.weights.tolist()]
    assert law.to_points(drawn.weights).tolist() == plain.weights.tolist()
    k4, k9 = nw.generate("complete:n=4"), nw.generate("complete:n=9")
    assert nw.count(k4, domain, decimals=decimals, max_work=1e8) == nw.count(k4, points)
    estimate = nw.estimate_count(k9, domain, decimals=decimals, precision=1, **options)
    assert estimate == nw.estimate_count(k9, points, precision=1, **options)


def test_lists_marginals_and_statistics_are_in_weights():
    assert list(nw.enumerate_weights(PAIR, {-2, 2})) == [(-2, 2), (2, -2), (2, 2)]
    assert nw.marginal(PAIR, {-2, 0, 2}, 0) == {x: Fraction(x + 4, 12) for x in (-2, 0, 2)}
    chain = nw.Chain(TRIANGLE, range(-20, 21, 5), rng=1).run(9)
    assert chain.statistics.mean_weight == pytest.approx(chain.weights.mean())


def test_an_audit_of_evenly_spaced_values():
    rows = nw.sample_many(TRIANGLE, {-2, 0, 2}, size=1000, rng=1)
    assert nw.audit(TRIANGLE, {-2, 0, 2}, rows, rng=1, workers=1).passed
    assert not nw.audit(TRIANGLE, {-2, 0, 2}, rows[rows.sum(axis=1) > 0], rng=1, workers=1).passed


def test_stored_chains_go_on_whatever_grid_their_law_would_get():
    stored = pickle.loads((Path(__file__).parent / "stored/0.3.0-grids.pickle").read_bytes())
    for chain, weights, later in stored.values():
        assert chain.weights.tolist() == weights
        assert pickle.loads(pickle.dumps(chain)).run(30).weights.tolist() == later
    arcs = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 3)]
    for method in ("reject", "resample", "min-cycle"):
        for name, domain in ("even", range(-10, 11, 2)), ("scattered", {-9, -3, 6}):
            chain = nw.Chain(arcs, domain, method=method, rng=1).run(80)
            assert chain.weights.tolist() == stored[name, method][2]


@pytest.mark.parametrize(
    ("arcs", "low", "high"),
    [
        ([(0, 1), (1, 0), (1, 2)], [-1.0, -2.0, 0.0], [1.0, -1.0 + 1e-7, 1e9]),
        ([(0, 1), (1, 0), (1, 2)], [-1.0, -2.0, 0.0], [1.0, -1.0 + 1e-5, 1e9]),
        ([(0, 1), (1, 0)], [-1e9, -2.0], [1.0, -1.0 + 1e-6]),
        ([(0, 1), (1, 0)], [1.0, -2.0], [1.0, -1.0 + 1e-15]),
        ([(0, 0), (0, 1)], [-1.0, 0.0], [1e-7, 1e9]),
        ([(0, 1), (1, 2), (2, 0)], -1, [0.1, 0.2, -0.3]),
        ([(0, 1), (1, 0), (1, 0)], -9, [1.0, -1.0, -1.0 + 1e-14]),  # beside one with no room at all
        ([(0, 1), (1, 0)], -1.0, 1e-14),
    ],
)
@pytest.mark.parametrize("call", [nw.sample, nw.Chain])
def test_a_cycle_with_a_few_grid_steps_is_refused(arcs, low, high, call):
    with pytest.raises(ValueError, match="too narrow beside the largest bound"):
        call(arcs, nw.Bounds(low, high))


@pytest.mark.parametrize(
    "bounds",
    [
        nw.Bounds(-1, [Decimal("0.1"), Decimal("0.2"), Decimal("-0.3")]),
        nw.Bounds([0.1, 0.2, -0.3], [0.1, 0.2, -0.3]),
        nw.Bounds(-1e9, [0.5, 0.25, -0.75]),
    ],
)
def test_a_cycle_with_no_room_or_no_need_of_it_is_answered(bounds):
    assert nw.sample(TRIANGLE, bounds, rng=1).weights.tolist() == bounds.high.tolist()


@pytest.mark.parametrize(
    ("graph", "given", "room"),
    [
        (PAIR_AND_TAIL, nw.Bounds([-1.0, -2.0, 0.0], [1.0, -1.0 + 1e-7, 1.0]), 1e-7),
        (PAIR, (-1.0, 1e-10), 2e-10),
        (PAIR, (-1e10, 1.0), 2.0),
    ],
)
def test_little_room_is_used_uniformly(graph, given, room):
    shares = nw.sample_many(graph, given, size=2000, rng=1)[:, :2].sum(axis=1) / room
    assert len(set(shares)) > 1950
    assert stats.kstest(shares, stats.beta(1, 2).cdf).pvalue > 1e-4
    assert stats.kstest(shares, stats.uniform.cdf).pvalue < 1e-4


def test_a_graph_without_cycles_needs_no_room():
    assert nw.sample([(0, 1)], (-1.0, 1e-14), rng=1).weights[0] < 0


@pytest.mark.parametrize(
    ("given", "decimals", "inside", "outside"),
    [
        ({-2, 0, 2, 3}, None, [-2, 0.0, Decimal(3)], [-3, 1, 2.5, 4, np.nan, np.inf, 10**30]),
        ((-(2**53) - 1, 2**53 + 1), None, [2.0**53, 2**53 + 1], [2.0**53 + 2, 2**53 + 2]),
        ((Fraction(-1, 3), Fraction(1, 10)), None, [0, -1 / 3, Decimal("0.1")], [0.1, 1]),
        (nw.Domain((-2, -1.0), (1, 2)), None, [-1, 1.5], [0, -0.999, 2.001]),
        ((-1, 1), 1, [0.3, 1, Decimal("-0.70")], [0.25, 1.1, -np.inf]),
        (nw.Bounds([0, 0], 2), None, [0, 2.0], [-1, 0.5, 3, Decimal("NaN")]),
    ],
)
def test_what_lies_outside(given, decimals, inside, outside):
    law = StatedLaw.of(PAIR, given, decimals=decimals)
    for weight in inside + outside:
        found = law.outside(law.meant(np.full((3, 2), weight)))
        assert found.tolist() == [[any(weight is x for x in outside)] * 2] * 3, weight


@pytest.mark.parametrize("low", [Fraction(-3, 10), Fraction(-1, 5), Fraction(-7, 9), -(2**30)])
@pytest.mark.parametrize(
    "weights",
    [
        [Fraction(1, 10), Fraction(1, 10), Fraction(-1, 5)],
        [Decimal("0.03"), Decimal("0.06"), Decimal("-0.09")],
        [0.05, 0.05, -0.1],
        [5e-324, 5e-324, -1e-323],
    ],
)
def test_rounding_never_invents_a_cycle(weights, low):
    law, rows = as_law(TRIANGLE, (low, Fraction(1, 10))), np.array([[0, 0, 0], weights])
    rounded = law.to_values(law.points_of(rows))
    assert nw.check(TRIANGLE, rounded[1])
    assert not law.outside(rounded).any()
    assert np.abs(rounded - rows.astype(float)).max() <= 3 * law.grid.unit


def test_how_a_walk_is_shown():
    named = nw.Graph([0, 1], [1, 0], labels=["a", "b\n"])
    assert show_walk(named, [0, 1]) == 'a -> "b\\n" -> a'
    assert show_walk(PAIR, [1, 0], [3, Fraction(-1, 4)]) == "1 -(3)-> 0 -(-0.25)-> 1"
    assert show_walk(nw.generate("cycle:n=13"), range(13)).endswith("-> 12 ... and 1 more arc")
