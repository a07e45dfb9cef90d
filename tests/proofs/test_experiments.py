"""Each experiment at its tiny size, and the measurements that they are made of.

The three statistical tests have a false-alarm rate below 1e-6 together.
"""

import csv
import math
from collections import Counter
from functools import partial

import networkx as nx
import numpy as np
import pytest
from scipy import signal, stats

import negweights as nw
from effort import some_slow
from proofs_checks.cycle_coverage import predicted_runs
from proofs_checks.experiments import (
    acceptance,
    asymmetry,
    convergence,
    coverage,
    mixing,
    speed,
    wasserstein,
)
from proofs_checks.experiments.__main__ import EXPERIMENTS, main
from proofs_checks.experiments.experiment import SIZES
from proofs_checks.experiments.graphs import bfs_ball


@pytest.mark.parametrize("name", some_slow(EXPERIMENTS, "convergence"))
def test_an_experiment_writes_data_a_table_and_a_figure(name, tmp_path, capsys):
    roads = tmp_path / "roads.txt"
    nx.write_edgelist(nx.circular_ladder_graph(40), roads, data=False)
    uses_roads = EXPERIMENTS[name].uses_roads
    arguments = [name, "--size", "tiny", "--out", str(tmp_path / "new")]
    assert main(arguments + ["--roads", str(roads)] * uses_roads) == 0

    table = (tmp_path / "new" / f"{name}.md").read_text(encoding="utf-8")
    assert capsys.readouterr().out == table
    assert ("| roads" in table) == uses_roads
    header, *rows = csv.reader((tmp_path / "new" / f"{name}.csv").read_text().splitlines())
    assert {len(row) for row in rows} == {len(header)}
    assert not any("nan" in row for row in rows)
    assert (tmp_path / "new" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert {"tiny", "quick", "paper"} <= set(EXPERIMENTS[name].sizes) <= set(SIZES)


def test_gnp_alone_can_get_one_shorter_run():
    size = acceptance.Size(nodes=100, road_nodes=0, steps_per_node=20, gnp_steps_per_node=5)
    runs = Counter((row.graph[:3], row.steps) for row in acceptance.measure(size, None))
    assert runs == {("GNP", 500): 3, ("RHG", 2000): 12}
    with pytest.raises(SystemExit, match="2"):
        main(["coverage", "--size", "hour"])


def test_bad_road_files_get_one_line(tmp_path, capsys):
    (tmp_path / "loop.txt").write_text("1 1\n")
    for name in ["absent.txt", "loop.txt"]:
        assert main(["speed", "--roads", str(tmp_path / name)]) == 2
        (line,) = capsys.readouterr().err.splitlines()
        assert name in line
    with pytest.raises(SystemExit, match="2"):
        main(["coverage", "--roads", "roads.txt"])


def test_the_ball_is_induced_simple_and_in_the_largest_component():
    arcs = [(0, 1), (2, 3), (3, 2), (2, 2), (4, 2), (3, 4), (4, 5), (5, 6)]
    ball = bfs_ball(nw.Graph(*zip(*arcs, strict=True)), 3)
    assert list(zip(ball.tails, ball.heads, strict=True)) == list(
        nx.complete_graph(3, nx.DiGraph).edges
    )


def test_runs_until_coverage_counts_across_batches():
    states = [(-1, 1), (0, 0), (0, 1), (1, -1), (1, 0), (1, 1)]
    script = iter([states[0]] * 8 + states + [states[0]] * 46)

    def scripted(size):
        return np.array([next(script) for _ in range(size)])

    assert coverage.runs_until_coverage(2, scripted) == 14 / 6
    assert coverage.runs_until_coverage(2, lambda size: np.zeros((size, 2), int)) == math.inf
    with pytest.raises(ValueError, match="negative cycle"):
        coverage.runs_until_coverage(2, lambda size: np.full((size, 2), -1))


def test_the_core_covers_the_cycle_when_its_exact_law_says():
    # One run spreads by under 0.35, so the mean of 8 has over five standard errors of room.
    sampler = coverage.chain_sampler(8, "reject", 24, np.random.default_rng(1))
    measured = np.mean([coverage.runs_until_coverage(8, sampler) for _ in range(8)])
    assert abs(measured - predicted_runs(8, "reject", 24)) < 0.7
    assert abs(measured - predicted_runs(8, "reject", 20)) > 0.7


def test_every_sampler_covers_the_cycle_fully():
    rng = np.random.default_rng(1)
    chains = [coverage.chain_sampler(8, method, 48, rng) for method in coverage.METHODS]
    for sampler in [partial(coverage.exact_sampler, 8, rng), *chains]:
        assert coverage.runs_until_coverage(8, sampler, share=1, patience=30) < math.inf
    too_short = coverage.chain_sampler(8, "resample", 7, rng)
    assert coverage.runs_until_coverage(8, too_short, share=1, patience=30) == math.inf


def test_the_distance_is_scipys():
    first, second = np.random.default_rng(1).integers(-100, 101, (2, 30, 4), np.int8)
    expected = np.mean([stats.wasserstein_distance(first[:, i], second[:, i]) for i in range(4)])
    assert wasserstein.distance(first, second) == pytest.approx(expected)


def test_a_chain_stops_on_the_accepted_step():
    def new_chain():
        return nw.Chain(nw.generate("complete:n=5"), method="reject", rng=1)

    steps, accepted, *_ = wasserstein.run_until_accepted(new_chain(), 100).counters
    assert accepted == 100
    assert new_chain().run(steps - 1).counters.accepted == 99


def test_settling_waits_for_the_last_start_and_ignores_a_mere_crossing():
    def rows(start, means):
        return [convergence.Row("", 1, "", start, t, x, 0) for t, x in enumerate(means, 1)]

    traces = rows("zero", [0] * 8) + rows("max", [9, 0, 9, 1, 0, 0, 0, 0])
    assert convergence.settling_time(traces, "mean_weight", 0, 1) == 4
    assert convergence.settling_time(traces, "mean_weight", 9, 1) is None


def test_arrival_ignores_a_mere_crossing():
    def trace(shares):
        return [mixing.Row("", "", t, t, x, 0, 1) for t, x in enumerate(shares, 1)]

    assert mixing.arrival(trace([-9, 0, 9, 1, 0, 0, 0, 0])).length == 4
    assert mixing.arrival(trace([-9, 0, 9, 9, 9, 0, 0, 0])) is None


def test_the_autocorrelation_time_of_a_known_process():
    # With a share r of the last value kept, it is (1 + r) / (1 - r). The estimates spread by 5%.
    noise = np.random.default_rng(1).normal(size=20_000)
    for kept, expected in [(0, 1), (0.6, 4)]:
        trace = signal.lfilter([1], [1, -kept], noise)
        assert asymmetry.autocorrelation_time(trace) == pytest.approx(expected, rel=0.3)


def test_speedups_divide_the_right_way_round():
    rows = [
        speed.Row("", "", "reject", steps=10, accepted=5, scanned=60, cpu_seconds=1),
        speed.Row("", "", "resample", steps=10, accepted=10, scanned=80, cpu_seconds=2),
    ]
    a_step, an_accepted_step = (s for s in speed.SPEEDUPS if s.of == "resample")
    assert (a_step.by("scanned", rows), a_step.by("cpu_seconds", rows)) == (0.75, 0.5)
    assert an_accepted_step.by("scanned", rows) == 1.5
