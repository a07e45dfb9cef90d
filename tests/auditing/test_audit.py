"""Verdicts and reports.

Uniform samples are audited at an alpha of 0.001 on fewer than ten occasions here, so the chance of
a false alarm was under 1% when the seeds were fixed.
"""

import json
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import networkx as nx
import numpy as np
import pytest

import negweights as nw
from benchmarks.wrong_samplers import (
    WRONG,
    potential_shift,
    too_few_steps,
    too_high_on_long_paths,
    uniform,
)
from effort import some_slow

TRIANGLE, K3 = nw.generate("cycle:n=3"), nw.generate("complete:n=3")
LARGE = nw.generate("gnp:n=150,d=15", rng=1)
NARROW, WIDE = nw.Domain((-1, 1)), nw.Domain((-100, 100))


def failed(report):
    return {test.name for test in report.tests if test.findings}


@pytest.fixture(scope="module")
def good():
    return uniform(LARGE, WIDE, 1, 80)


@pytest.mark.parametrize("name", WRONG)
def test_each_wrong_sampler_is_caught_on_a_small_graph(name):
    report = nw.audit(K3, WIDE, partial(WRONG[name], size=2000), alpha=1e-6, rng=1)
    assert report.verdict == "fail"
    assert "support" not in failed(report)


@pytest.mark.parametrize(
    "name",
    some_slow(
        [name for name in WRONG if name != "repeated samples"],
        "modulo bias",
        "clamping to the bound",
    ),
)
def test_each_bias_is_caught_from_one_large_sample(name):
    # On the wide domain, a uniform sample of this size has only a handful of zero cycles.
    domain = nw.Domain((-10, 10)) if name == "refusing zero cycles" else WIDE
    report = nw.audit(LARGE, domain, WRONG[name](LARGE, domain, 1, 1), rng=1)
    assert (failed(report), report.sample) == ({"rank"}, 0)


def test_a_failure_is_put_in_plain_words():
    report = nw.audit(LARGE, WIDE, too_few_steps(LARGE, WIDE, 1, 1), rng=1)
    assert re.search(
        r"The mean weight is [\d.]+, where uniform samples have [\d.]+ to [\d.]+\. Look for",
        str(report),
    )
    assert not report
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["verdict"] == "fail"


def test_the_domain_is_that_of_sample_by_default():
    rows = nw.sample_many(TRIANGLE, size=5, rng=1)
    expected = nw.audit(TRIANGLE, WIDE, rows, rng=1).to_dict()
    assert nw.audit(TRIANGLE, rows, rng=1).to_dict() == expected
    assert nw.audit(TRIANGLE, samples=rows, rng=1).to_dict() == expected
    for arguments in [(), ((-1, 1),), (WIDE,)]:
        with pytest.raises(TypeError, match="needs samples"):
            nw.audit(TRIANGLE, *arguments)


def test_weights_may_go_by_another_name():
    graph = nx.DiGraph([(0, 1, {"cost": 1, "weight": 5}), (1, 0, {"cost": -2, "weight": 5})])
    for samples in graph, [graph], lambda *_: graph, nx.to_pandas_edgelist(graph):
        assert "a cycle weighs -1" in str(nw.audit(graph, samples, weight="cost"))


def test_real_samples_on_an_integer_domain_are_told_how_to_ask():
    report = nw.audit(TRIANGLE, (-1, 1), [0.5, -0.37, 1])
    assert "only integers; for real weights, give the bounds as (-1.0, 1.0)" in str(report)
    assert "only integers" not in str(nw.audit(TRIANGLE, (-1, 1), [2, 0, 1]))


def test_a_pass_says_how_much_evidence_there_was():
    report = nw.audit(TRIANGLE, NARROW, uniform(TRIANGLE, NARROW, 1, 1000), alpha=0.001, rng=1)
    assert report
    assert "all 17 consistent weightings" in str(report)
    assert "It would take a gap of about" in str(report)
    names = ["support", "dependence", "statistics", "marginals", "chi-square", "repeats"]
    assert [test.name for test in report.tests] == names


def test_one_good_sample_passes_and_stops_early(good):
    report = nw.audit(LARGE, WIDE, good[0], alpha=0.001, rng=1)
    assert report.passed
    assert int(re.search(r"of ([\d,]+) twins", str(report))[1].replace(",", "")) < 2000


def test_one_bad_sample_among_a_few_is_named(good):
    rows = good[:3].copy()
    rows[1] = potential_shift(LARGE, WIDE, 1, 1)
    report = nw.audit(LARGE, WIDE, rows, alpha=0.05, rng=1)
    assert (failed(report), report.sample) == ({"rank"}, 1)


def test_one_stuck_arc_is_named(good):
    rows = good.copy()
    rows[:, 77] = 100
    report = nw.audit(LARGE, WIDE, rows, rng=1)
    assert "marginals" in failed(report)
    assert "arc 77 (" in str(report)


@pytest.mark.parametrize("domain", [WIDE, {-1, 1}, (-1.0, 1.0)])
def test_an_ignored_seed_is_a_repeat(domain):
    graph = nw.generate("complete:n=12")
    report = nw.audit(
        graph, domain, lambda graph, domain, seed: [1] * graph.num_arcs, size=2, rng=1
    )
    assert "repeats" in failed(report)


def test_one_missing_weighting_is_named():
    rows = uniform(K3, NARROW, 1, 20_000)
    report = nw.audit(K3, NARROW, rows[rows.any(axis=1)], rng=1)
    assert failed(report) >= {"chi-square", "repeats"}
    assert "(0, 0, 0, 0, 0, 0) 0," in str(report)


def test_going_through_the_list_is_too_even():
    rows = np.repeat(list(nw.enumerate_weights(TRIANGLE, NARROW)), 60, axis=0)
    report = nw.audit(TRIANGLE, NARROW, np.random.default_rng(1).permutation(rows), rng=1)
    assert "more evenly than chance" in str(report)


def test_a_chain_without_thinning_is_dependent():
    chain = nw.Chain(K3, WIDE, rng=1).run(1000)
    report = nw.audit(K3, WIDE, (chain.run(8).weights for _ in range(1000)), rng=1)
    assert "dependence" in failed(report)


@pytest.mark.parametrize("samples", [[], [1, 0, -1], [[1, 0, -1], [0, 1, 0], [1, 1, -1]]])
def test_too_few_samples_never_pass(samples):
    report = nw.audit(TRIANGLE, NARROW, samples, rng=1)
    assert (report.verdict, report.passed) == ("inconclusive", False)


def test_an_audit_that_could_not_fail_never_passes(good):
    report = nw.audit(LARGE, WIDE, good[0], alpha=1e-9, rng=1)
    assert report.verdict == "inconclusive"
    assert "raise alpha" in str(report)


def test_a_frozen_chain_never_vouches_for_a_sample():
    graph = nw.generate("complete:n=60")
    frozen = nw.Chain(graph, NARROW, start="max", rng=1).run(30 * graph.num_arcs).weights
    assert (frozen < 0).mean() > 0.03
    assert not nw.audit(graph, NARROW, frozen, rng=1).passed


@pytest.mark.parametrize(
    ("arcs", "domain", "sample"),
    [([], (-1, 1), [[]]), ([(0, 1)], {5}, [5]), ([(0, 1), (1, 0)], (-3, 0), [0, 0])],
)
def test_the_only_weighting_passes(arcs, domain, sample):
    assert nw.audit(arcs, domain, sample).passed


@pytest.mark.parametrize(("size", "rounds"), [(1, None), (30, 1)])
def test_workers_do_not_change_the_report(good, size, rounds):
    run = partial(nw.audit, LARGE, WIDE, good[:size], rounds=rounds, rng=1)
    expected = run(workers=1).to_dict()
    assert run(workers=3).to_dict() == expected
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        assert run(executor=pool).to_dict() == expected


@pytest.mark.parametrize(
    "options",
    [{"alpha": 0}, {"alpha": 1}, {"alpha": "x"}, {"rounds": 0}, {"size": 5}, {"workers": 0}],
)
def test_wrong_options_are_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        nw.audit(TRIANGLE, NARROW, [1, 1, 1], **options)


@pytest.mark.parametrize("real", [False, True])
def test_the_battery_passes_a_uniform_sampler(real):
    report = nw.audit_battery(partial(uniform, size=2000), real=real, alpha=0.001, rng=1)
    assert (report.verdict, len(report.tests), report.graph) == ("pass", 12, None)


def test_the_battery_reports_the_smallest_case_that_fails():
    report = nw.audit_battery(partial(WRONG["refusing zero cycles"], size=2000), rng=1)
    assert (report.verdict, report.graph.num_arcs, report.domain) == ("fail", 2, NARROW)
    assert "No cycle is ever near 0" in str(report)


def test_a_small_battery_is_inconclusive():
    report = nw.audit_battery(partial(uniform, size=20), size=20, simple=True, alpha=0.001, rng=1)
    assert (report.verdict, len(report.tests)) == ("inconclusive", 10)


def test_the_battery_names_the_case_of_an_error():
    with pytest.raises(ZeroDivisionError, match="case: one arc"):
        nw.audit_battery(lambda graph, domain, seed: 1 / 0)


@pytest.mark.parametrize("convert", [nw.Graph.to_networkx, lambda graph: graph.to_pandas()[::-1]])
def test_a_sample_of_the_same_arcs_in_another_order_is_matched(convert):
    graph = nw.Graph([2, 0, 1, 0, 2], [0, 1, 2, 2, 1])
    seeds = iter(range(10**6))

    def sampler(graph, domain, seed):
        return nw.sample(convert(graph), domain, rng=next(seeds))

    assert nw.audit(graph, (-3, 3), sampler, size=400, alpha=0.001, rng=1).passed


@pytest.mark.parametrize(
    ("domain", "values"), [(WIDE, [100]), (WIDE, range(92, 101)), (NARROW, [1]), ((-1.0, 1.0), [1])]
)
def test_one_stuck_arc_fails_at_the_default_size(domain, values):
    graph = nw.generate("gnp:n=300,d=10", rng=1)
    rows = iter(uniform(graph, domain, 1, 60 if domain == NARROW else 20))

    def sampler(graph, domain, seed):
        weights = next(rows)
        weights[5] = max(weights[5], values[seed % len(values)])
        return weights

    report = nw.audit(graph, domain, sampler, rng=1)
    assert (failed(report), "in which arc 5 (" in str(report)) == ({"marginals"}, True)


@pytest.mark.parametrize("arcs", [8, 20])
def test_the_battery_fails_a_least_weight_that_is_too_high_on_long_paths(arcs):
    report = nw.audit_battery(partial(too_high_on_long_paths, size=2000, arcs=arcs), rng=1)
    assert (report.verdict, report.graph.num_arcs) == ("fail", 24)
    assert "Zero cycles are too rare" in str(report)


def test_a_picture_shows_the_finding_beside_what_chance_gives():
    (axes,) = nw.audit(K3, WIDE, potential_shift(K3, WIDE, 1, 500), rng=1).plot().axes
    ends = [bar.get_x() for bar in axes.patches]
    assert axes.get_xscale() == "linear"
    assert not min(ends) <= axes.lines[0].get_xdata()[0] <= max(ends)
