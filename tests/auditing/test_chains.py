"""Draws of Markov chains. Right ones are audited at 0.001 on under twenty occasions."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy import signal, stats
from typer.testing import CliRunner

import negweights as nw
from benchmarks.boundary_samplers import (
    Polytope,
    ball_walk,
    coordinate_hit_and_run,
    hit_and_run,
    redrawing_ball_walk,
)
from benchmarks.wrong_samplers import uniform
from negweights._auditing.autocorrelation import memory
from negweights._auditing.collecting import Collection
from negweights._cli import app

BODY = Polytope(4)


def audit(draws, body=BODY, **options):
    return nw.audit(body.graph, (-1.0, 1.0), draws, **{"alpha": 0.001, "rng": 1} | options)


def interleaved(draws):
    return draws.transpose(1, 0, 2).reshape(-1, draws.shape[2])


@pytest.fixture(scope="module")
def draws():
    return BODY.run(coordinate_hit_and_run, 1, 4, 5000)


def test_dependence_leads_the_report_and_voids_the_rest(draws):
    lines = str(audit(draws[0, :1000])).splitlines()
    assert lines[0].startswith("FAIL")
    assert re.search("not independent.*voids the other findings.*chains=True", lines[1])
    assert lines[2].startswith("Arcs:")
    assert any(re.match(" +marginals +void", line) for line in lines)


@pytest.mark.parametrize("count", [4, 37])
def test_interleaved_chains_are_dependent(count):
    rows = interleaved(BODY.run(coordinate_hit_and_run, 1, count, 1000 // count + 5, 20)[:, 5:])
    assert f"Samples that are {count} apart" in str(audit(rows))


@pytest.mark.parametrize(
    "arrange", [np.asarray, list, interleaved, lambda draws: [draws[0], draws[1, :4000], draws[2]]]
)
def test_right_chains_pass_in_any_arrangement(draws, arrange):
    report = audit(arrange(draws), chains=True)
    assert report.passed
    # The means of 300 such chains give 42. The longest of many estimates errs upwards.
    assert 42 <= report.chains.thinning < 3 * 42
    assert f"thinning of {report.chains.thinning} " in str(report)


def test_a_short_chain_is_inconclusive_and_says_what_it_takes(draws):
    report = audit(draws[0, :1000], chains=True)
    assert (report.verdict, report.num_samples) == ("inconclusive", 1000)
    assert re.search(r"Too few effective draws.* at least [\d,]{5,6} draws", str(report))


@pytest.mark.parametrize("size", [1, 2, 5, 50])
def test_a_few_equal_draws_are_inconclusive(size):
    report = audit(np.full((size, 12), 0.5), chains=True)
    assert report.verdict == "inconclusive"
    assert ("100 equal draws" in str(report)) == (size == 50)


@pytest.mark.parametrize("shape", [(100, 12), (5000, 12), (4, 500, 12)])
def test_a_chain_that_never_moves_fails(shape):
    report = audit(np.full(shape, 0.5), chains=True)
    assert (report.verdict, "Chain 0 never moves" in str(report)) == ("fail", True)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        (np.s_[2], "Chain 2 never moves"),
        (np.s_[3, 700:], "Chain 3 stops moving: the last 4,300 "),
        (np.s_[1, :, 4], "In chain 1, arc 4 (1 -> 2) never moves"),
    ],
)
def test_one_chain_of_four_that_stands_still_is_named(draws, place, words):
    broken = draws.copy()
    broken[place] = 1
    report = audit(broken, chains=True)
    assert (report.verdict, words in str(report)) == ("fail", True)


def test_right_chains_that_often_stand_still_do_not_fail():
    generator = np.random.default_rng(1)
    rows = BODY.by_rejection(1, 400)
    lazy = np.repeat(rows, generator.geometric(1 / 150, len(rows)), axis=0)
    assert audit(np.array_split(lazy, 300), chains=True).verdict != "fail"


def test_a_law_with_one_likely_weighting_lets_a_chain_rest():
    report = nw.audit([(0, 1)], {-1, 1}, np.ones((500, 1)), negative_odds=1e-9, chains=True)
    assert report.verdict == "inconclusive"


def test_swapped_axes_are_inconclusive(draws):
    report = audit(draws[:, :500].transpose(1, 0, 2), chains=True)
    assert (report.verdict, "(chains, draws, arcs)" in str(report)) == ("inconclusive", True)


def test_a_long_start_is_cut():
    rows = BODY.by_rejection(1, 2000)
    rows[:300] += np.linspace(1, 0, 300)[:, None] * (1 - rows[:300])
    report = audit(rows, chains=True)
    assert (report.verdict, report.chains.thinning) == ("pass", 1)
    assert 250 < report.chains.burn_in < 600


def test_chains_that_disagree_never_pass():
    rows = BODY.by_rejection(1, 2000)
    assert not audit([rows[rows[:, 0] < 0.4], rows[rows[:, 0] >= 0.4]], chains=True)


def test_a_copied_chain_counts_once(draws):
    report = audit(draws[[0, 1, 0]], chains=True)
    assert (report.chains.num_chains, "its own seed" in str(report)) == (2, True)


@pytest.mark.slow
def test_a_ball_walk_that_draws_again_fails():
    pair = Polytope(2)
    report = audit(pair.run(redrawing_ball_walk, 1, 200, 200, 100), pair, chains=True)
    assert "drawn again" in str(report)


def test_a_chain_with_a_margin_fails():
    sticky = np.repeat(BODY.by_rejection(1, 1000, 0.02), 5, axis=0)
    assert "No cycle is ever near 0" in str(audit(sticky, chains=True))


def test_draws_that_come_one_by_one_are_one_chain():
    one, three = np.ones(12), np.ones((3, 12))
    collection = Collection(BODY.graph)
    collection.add([one, one, three, three.tolist(), one])
    assert collection.chains() == [range(2), range(2, 5), range(5, 8), range(8, 9)]


def test_the_battery_takes_chains():
    def sticky(graph, domain, seed):
        return np.repeat(uniform(graph, domain, seed, 2500), 2, axis=0)

    assert "not independent" in str(nw.audit_battery(sticky, size=1, rng=1))
    assert nw.audit_battery(sticky, size=1, chains=True, alpha=0.001, rng=1)


def test_the_command_takes_an_array_of_chains(draws, tmp_path):
    np.save(tmp_path / "draws.npy", draws[:, :3000])
    line = "audit complete:n=4 --min -1 --max 1 --real --alpha 0.001 --seed 1 --json --samples"
    words = [*line.split(), str(tmp_path / "draws.npy")]
    assert CliRunner().invoke(app, words).exit_code == 1
    result = CliRunner().invoke(app, [*words, "--chains"])
    assert (result.exit_code, json.loads(result.stdout)["chains"]["num_chains"]) == (0, 4)


@pytest.mark.parametrize("correlation", [0, 0.5, 0.9])
def test_the_memory_of_a_known_process(correlation):
    noise = np.random.default_rng(1).normal(size=(40_000, 3))
    noise[:, 1] = signal.lfilter([1], [1, -correlation], noise[:, 1])
    assert memory([noise]) == (pytest.approx((1 + correlation) / (1 - correlation), rel=0.2), 1)


@pytest.mark.slow
@pytest.mark.parametrize("step", [coordinate_hit_and_run, hit_and_run, ball_walk])
def test_right_chains_seldom_fail(step):
    body = Polytope(3)
    runs = body.run(step, 2, 200, 3000, 2)
    verdicts = [
        audit(run, body, chains=True, alpha=0.1, rng=k).verdict for k, run in enumerate(runs)
    ]
    assert stats.binom.sf(verdicts.count("fail") - 1, len(runs), 0.1) > 1e-5


@pytest.mark.slow
def test_the_manual_audits_hopsy():
    with warnings.catch_warnings(action="ignore"):
        pytest.importorskip("hopsy")
    page = (Path(__file__).parents[2] / "docs" / "auditing.md").read_text()
    names = {}
    exec(re.search(r"^```py\n(.*?)^```$", page, re.M | re.S)[1], names)
    assert names["report"].passed
    graph, hopsy_draws = names["graph"], names["draws"]
    for rows in hopsy_draws[0, :1000], interleaved(hopsy_draws[:, 20::20]):
        assert "not independent" in str(nw.audit(graph, (-1.0, 1.0), rows, rng=1)).splitlines()[1]
