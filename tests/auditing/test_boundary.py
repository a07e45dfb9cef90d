"""Samplers that miss the boundary. Right samples are audited at 0.001 on under ten occasions."""

from decimal import Decimal
from functools import partial

import numpy as np
import pytest

import negweights as nw
from benchmarks.boundary_samplers import Polytope, cycle_margin, settled_ball_walk, top_margin
from benchmarks.wrong_samplers import uniform
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.thresholds import CYCLE, MAXIMUM, MINIMUM, Thresholds
from negweights._law import as_law

BODY = Polytope(4)
K4, REAL, WIDE = BODY.graph, nw.Domain((-1.0, 1.0)), nw.Domain((-100, 100))
DENSE = nw.generate("gnp:n=400,d=50", rng=1)


def findings(report):
    return " ".join(finding for test in report.tests for finding in test.findings)


@pytest.mark.parametrize(("gap", "shown"), [(0.02, "0.02"), (0.005, "0.005")])
def test_a_margin_on_cycles_is_named(gap, shown):
    report = nw.audit(K4, REAL, BODY.by_rejection(1, 1000, gap), rng=1)
    assert f"No cycle is ever near 0: the lightest that was found weighs {shown}" in str(report)


def test_the_same_samples_without_a_margin_pass():
    assert nw.audit(K4, REAL, BODY.by_rejection(1, 1000), alpha=0.001, rng=1)


def test_a_margin_below_the_top_is_named_and_drawn():
    report = nw.audit(K4, REAL, top_margin(K4, REAL, 1, 1000, 0.005), rng=1)
    assert "No weight is ever near the maximum: the nearest is 0.005" in findings(report)
    (axes,) = report.plot().axes
    assert "arcs in the highest 1/" in axes.get_xlabel()
    assert axes.lines[0].get_xdata()[0] < min(bar.get_x() for bar in axes.patches)


def test_a_margin_above_the_minimum_is_named():
    rows = uniform(K4, nw.Domain((-0.095, 1.0)), 1, 1000)
    assert "near the minimum" in findings(nw.audit(K4, (-0.1, 1.0), rows, rng=1))


def test_a_margin_around_zero_is_seen():
    rows = BODY.by_rejection(1, 1200)
    rows = rows[(np.abs(rows) > 0.01).all(axis=1)]
    assert "weights near zero is 0" in findings(nw.audit(K4, REAL, rows, rng=1))


def test_a_ball_walk_that_draws_again_is_told_so():
    report = nw.audit(K4, REAL, settled_ball_walk(BODY, 1, 1000), rng=1)
    assert "drawn again where the chain should stand still" in findings(report)


def test_a_margin_is_seen_with_bounds_and_odds():
    bounds = nw.Bounds(-1.0 - np.arange(12) / 12, 1.0)
    rows = nw.sample_many(K4, bounds, size=1500, negative_odds=3, rng=1)
    audit = partial(nw.audit, K4, bounds, negative_odds=3, alpha=0.001, rng=1)
    assert audit(rows)
    assert "No cycle is ever" in findings(audit(rows[(rows @ BODY.cycles.T >= 0.005).all(axis=1)]))


def test_the_battery_sees_a_margin():
    report = nw.audit_battery(partial(cycle_margin, size=2000, gap=0.02), real=True, rng=1)
    assert "No cycle is ever near 0" in findings(report)


@pytest.mark.parametrize(
    ("sampler", "domain", "gap", "words"),
    [
        pytest.param(cycle_margin, REAL, 0.006, "No cycle is ever", marks=pytest.mark.slow),
        pytest.param(top_margin, REAL, 0.006, "near the maximum", marks=pytest.mark.slow),
        (cycle_margin, WIDE, 1, "No cycle is ever near 0: the lightest that was found weighs 1."),
    ],
)
def test_one_large_sample_shows_a_margin(sampler, domain, gap, words):
    assert words in findings(nw.audit(DENSE, domain, sampler(DENSE, domain, 1, 1, gap), rng=1))


def test_a_lack_of_zero_cycles_where_they_are_few():
    graph = nw.generate("gnp:n=150,d=15", rng=1)
    domain = nw.Domain((-30, 30))
    report = nw.audit(graph, domain, cycle_margin(graph, domain, 1, 1, 1), alpha=0.05, rng=1)
    assert "No cycle is ever near 0" in findings(report)


@pytest.mark.parametrize(("domain", "odds"), [(REAL, 1), ((-3, 5), 4), ({-7, -1, 0, 2, 9}, 0.5)])
def test_ranks_are_uniform_in_exact_samples(domain, odds):
    rows = nw.sample_many(K4, domain, size=4000, method="exact", negative_odds=odds, rng=1)
    law = as_law(K4, domain, odds)
    statistics = StatisticSet(law)
    found, ends = statistics.of((rows / law.grid.unit).astype(np.int64)), statistics.end_columns
    for counts in found[:, ends[CYCLE]] + found[:, ends[MINIMUM]], found[:, ends[MAXIMUM]]:
        errors = counts.mean(axis=0) - 12 * statistics.thresholds.scales
        assert (np.abs(errors) < 5 * counts.std(axis=0) / len(rows) ** 0.5)[:7].all()


def test_all_arcs_of_a_large_graph_are_searched():
    graph = nw.generate("gnp:n=10000,d=10", rng=1)
    weights = nw.sample(graph, rounds=12, rng=1).weights
    potential = nw.check(graph, weights).potential
    reduced = weights + potential[graph.tails] - potential[graph.heads]
    tally = Thresholds(as_law(graph, WIDE), WIDE.size).tally(weights[None], reduced)
    assert tally.num_searched == graph.num_arcs
    assert tally.counts[0, CYCLE, -1] == pytest.approx(graph.num_arcs / 256, rel=0.5)


def test_arcs_that_a_cycle_holds_at_real_bounds_are_no_bias():
    tenth, graph = Decimal("0.1"), [(0, 1), (1, 0), (2, 3)]
    rows = [[tenth, -tenth, x] for x in np.random.default_rng(1).uniform(-1, 1, 2000)]
    assert nw.audit(graph, nw.Bounds(-1.0, [tenth, -tenth, 1]), rows, alpha=0.001, rng=1)
