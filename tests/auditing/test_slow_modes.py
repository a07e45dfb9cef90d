"""A bias that a chain cannot wear down must not pass. Right samples are audited twice, at 0.001."""

import numpy as np
import pytest

import negweights as nw
from benchmarks.wrong_samplers import level_regions, uniform
from negweights._auditing.control import Controls
from negweights._auditing.statistics import StatisticSet
from negweights._law import as_law
from negweights._sampling.engine import Moves
from negweights._sampling.kernel import Kernel
from traps import ring_of_layers, two_cliques

WIDE = nw.Domain((-100, 100))


@pytest.mark.parametrize("size", [30, pytest.param(100, marks=pytest.mark.slow)])
def test_cliques_that_were_kept_level_fail(size):
    graph = two_cliques(size)
    rows = level_regions(graph, WIDE, 1, 60)
    report = nw.audit(graph, WIDE, rows, rng=1)
    assert report.verdict == "fail"
    assert "shortest distance" in str(report)


@pytest.mark.parametrize("size", [30, pytest.param(100, marks=pytest.mark.slow)])
def test_right_samples_of_two_cliques_pass(size):
    graph = two_cliques(size)
    assert nw.audit(graph, WIDE, uniform(graph, WIDE, 1, 60), alpha=0.001, rng=1).passed


def test_layers_whose_first_run_is_always_lightest_do_not_pass():
    graph = ring_of_layers()
    runs = nw.sample_many(graph, {-5, 1}, size=40, rounds=50, rng=1).reshape(40, 8, -1)
    rows = [np.roll(own, -own.sum(axis=1).argmin(), axis=0).ravel() for own in runs]
    assert nw.audit(graph, {-5, 1}, rows, rng=1).verdict in ("fail", "inconclusive")


def test_controls_that_disagree_make_an_audit_inconclusive():
    graph = ring_of_layers(width=11)  # among narrower layers, long runs may get through
    rows = nw.sample_many(graph, {-5, 1}, size=4, rounds=50, rng=1)
    report = nw.audit(graph, {-5, 1}, rows, alpha=0.001, rng=1)
    assert report.verdict == "inconclusive"
    assert "control chains from different starts still differ" in str(report)


def test_twins_that_are_shorter_than_the_controls_cannot_vouch():
    graph = nw.generate("gnp:n=150,d=15", rng=1)
    report = nw.audit(graph, WIDE, nw.sample(graph, rng=1), rounds=1, alpha=0.001, rng=1)
    assert report.verdict == "inconclusive"
    assert "a pass takes at least" in str(report)


def test_twins_grow_with_the_time_to_mix():
    kernel = Kernel(as_law(nw.generate("gnp:n=120,d=20", rng=1), WIDE))
    quick = Controls(kernel, 1, 1, None).default_rounds()
    kernel.moves = Moves(steps=kernel.engine.num_arcs // 4)
    assert Controls(kernel, 1, 1, None).default_rounds() > 2 * quick


def test_the_gap_between_regions_is_that_of_their_heights():
    law = as_law(two_cliques(16), WIDE)
    statistics = StatisticSet(law, np.arange(32))
    weights = np.zeros(law.graph.num_arcs, np.int64)
    weights[-4:] = -40, 40, -40, 40
    found = dict(
        zip((s.name for s in statistics.all), statistics.of(weights[None])[0], strict=True)
    )
    assert found["gap between the regions' shortest distances"] == 40
