"""Audits for bounds and odds. Right samples are audited at 0.001 on under ten occasions."""

import json
import math
from decimal import Decimal

import numpy as np
import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._auditing.states import log_of_fewest
from negweights._cli import app
from negweights._io import as_graph
from negweights._law import as_law
from negweights.testing import assert_consistent, assert_uniform

pytestmark = pytest.mark.filterwarnings("ignore:.* leaves out the arc attributes")

K3, PAIR = nw.generate("complete:n=3"), as_graph([(0, 1), (1, 0)])
LARGE = nw.generate("gnp:n=150,d=15", rng=1)
SMALL_BOUNDS = nw.Bounds([-2, -1, 0, -1, 1, -2], [1, 2, 1, 1, 1, 2])
_LOWS = np.random.default_rng(1).integers(-90, -10, LARGE.num_arcs)
LARGE_BOUNDS = nw.Bounds(_LOWS, -2 * _LOWS)


def failed(report):
    return {test.name for test in report.tests if test.findings}


def test_on_a_small_graph_the_right_odds_pass_and_others_fail():
    rows = nw.sample_many(K3, SMALL_BOUNDS, size=2000, negative_odds=3, rng=1)
    report = assert_uniform(K3, SMALL_BOUNDS, rows, negative_odds=3)
    assert "chi-square" in [test.name for test in report.tests]
    assert "with negative odds 3" in str(report)
    assert json.loads(json.dumps(report.to_dict()))["negative_odds"] == 3
    for odds in (1, 2, 4.5):
        report = nw.audit(K3, SMALL_BOUNDS, rows, negative_odds=odds, rng=1)
        assert failed(report) >= {"chi-square", "statistics"}
        assert ("uniform" in str(report)) == (odds == 1)


@pytest.mark.parametrize("ranges", [(-100, 100), LARGE_BOUNDS], ids=["domain", "bounds"])
def test_one_large_sample_shows_its_odds(ranges):
    drawn = nw.sample(LARGE, ranges, negative_odds=4, rng=1)
    assert_uniform(LARGE, ranges, drawn, negative_odds=4)
    with pytest.raises(AssertionError, match="negative arcs"):
        assert_uniform(LARGE, ranges, drawn, negative_odds=2, alpha=0.05)


def test_odds_that_are_ignored_on_tight_arcs_fail():
    states = np.array(list(nw.enumerate_weights(PAIR, (-3, 3))))
    masses = np.where((states < 0).any(axis=1) & (states.sum(axis=1) > 0), 3, 1)
    rows = np.random.default_rng(1).choice(states, 2000, p=masses / masses.sum())
    assert "chi-square" in failed(nw.audit(PAIR, (-3, 3), rows, negative_odds=3, rng=1))


def test_a_shared_domain_that_is_clipped_to_the_bounds_fails():
    bounds = nw.Bounds(_LOWS, 100)
    clipped = np.maximum(nw.sample(LARGE, rng=1).weights, _LOWS)
    assert "next to the minimum" in str(nw.audit(LARGE, bounds, clipped, alpha=0.05, rng=1))


def test_a_narrow_arc_beside_a_wide_one_is_seen():
    bounds = nw.Bounds([0.0, 0.0], [1e6, 1.0])
    rows = np.random.default_rng(1).random((1000, 2)) * [1e6, 1]
    assert_uniform(PAIR, bounds, rows)
    rows[:, 1] **= 1.3
    assert "arc 1 (" in str(nw.audit(PAIR, bounds, rows, rng=1))


def test_real_bounds_with_a_zero_cycle_off_the_grid():
    tenth = Decimal("0.1")
    graph, bounds = (
        [(0, 1), (1, 0), (1, 2), (2, 1)],
        ([tenth, -tenth, -1, -1], [tenth, -tenth, 1, 1]),
    )
    assert_uniform(
        graph, nw.Bounds(*bounds), nw.sample_many(graph, nw.Bounds(*bounds), size=1000, rng=1)
    )


@pytest.mark.parametrize("weight", [2, -1, 0.5, math.nan, math.inf])
def test_a_weight_outside_its_own_range_is_named(weight, tmp_path):
    report = nw.audit(PAIR, nw.Bounds([-5, 0], [5, 1]), [[2, 1], [2, weight]])
    assert (report.verdict, report.sample) == ("fail", 1)
    assert f"arc 1 (1 -> 0) weighs {weight}, outside its integer range 0..1" in str(report)
    report.plot()


def test_the_assertion_of_consistency_takes_bounds():
    assert_consistent(PAIR, [-1, 1], domain=nw.Bounds([-1, 1], [0, 1]))
    with pytest.raises(AssertionError, match=r"arc 0 .* range -1\.\.0"):
        assert_consistent(PAIR, [1, 1], domain=nw.Bounds([-1, 1], [0, 1]))
    with pytest.raises(ValueError, match="bounds for 3"):
        assert_consistent(PAIR, [1, 1], domain=nw.Bounds(0, [1, 1, 1]))


def test_parallel_arcs_are_shuffled_only_among_equal_ranges():
    graph, bounds = as_graph([(0, 1)] * 3), nw.Bounds([0, 0, 5], [3, 3, 9])
    rows = nw.sample_many(graph, bounds, size=700, rng=1)
    rows[:, :2].sort(axis=1)
    assert_uniform(graph, bounds, map(graph.with_weights, rows))


def test_pinned_arcs_are_no_evidence():
    assert nw.audit(PAIR, nw.Bounds([1, 2], [1, 2]), [1, 2]).passed
    rows = nw.sample_many(PAIR, nw.Bounds([1, 0], [1, 9]), size=1000, rng=1)
    assert "takes 2,000 samples" in str(
        nw.audit(PAIR, nw.Bounds([1, 0], [1, 9]), rows, alpha=0.001, rng=1)
    )


def test_a_function_gets_the_bounds_unless_none_can_be_met():
    def highest(graph, bounds, seed):
        return bounds.high

    assert "repeats" in failed(nw.audit(K3, SMALL_BOUNDS, highest, size=50, rng=1))
    with pytest.raises(ValueError, match="upper bounds sum to -1"):
        nw.audit(PAIR, nw.Bounds(-5, [-2, 1]), lambda *_: 1 / 0)


@pytest.mark.parametrize("odds", [0.01, 0.5, 1, 2, 100])
@pytest.mark.parametrize("ranges", [(-2, 2), {-1, 1}, (-3, -1), SMALL_BOUNDS])
def test_the_bound_on_repeats_is_one(ranges, odds):
    graph = as_graph([(0, 1), (1, 2)]) if ranges == (-3, -1) else K3
    masses = odds ** (np.array(list(nw.enumerate_weights(graph, ranges))) < 0).sum(axis=1)
    bound = log_of_fewest(as_law(graph, ranges, odds))
    assert bound <= math.log(masses.sum() / masses.max()) + 1e-9


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text("from,to,weight,lo,hi\na,b,1,-3,2\nb,c,0,-1,4\nc,a,2,-2,2\n")
    return lambda line, *more: CliRunner().invoke(app, [*line.split(), *more, "--seed", "1"])


@pytest.mark.parametrize("ranges", ["--bounds lo,hi", "--margin 2"])
def test_the_command_audits_what_it_sampled(run, ranges):
    assert run(f"sample g.csv {ranges} --negative-odds 3 --samples 1000 -o s.npz").exit_code == 0
    line = f"audit g.csv --samples s.npz {ranges} --alpha 0.001"
    assert run(f"{line} --negative-odds 3").exit_code == 0
    assert run(line).exit_code == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["audit g.csv --margin 1"], "not of the samples themselves"),
        (["audit g.csv --bounds lo,hi --negative-odds 0"], "must be positive"),
        (["audit --negative-odds 2 --command true"], "needs a GRAPH"),
        (["audit --margin 2 --command true"], "its own domains"),
        (["audit g.csv --bounds lo,hi --command", "echo {min}"], "a range on each arc"),
    ],
)
def test_options_that_do_not_combine(run, words, message):
    result = run(*words)
    assert result.exit_code == 2
    assert message in result.stderr
