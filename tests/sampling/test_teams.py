"""Chains in the lanes of a dissection sweep: when `auto` takes them, and what stays the same."""

import pickle

import numpy as np
import pytest

import negweights as nw
from benchmarks.shapes import banded_dag, lattice
from lanes import chains_at, lanes_of
from negweights._law import as_law
from negweights._sampling import engine as engine_module
from negweights._sampling.engine import Moves
from negweights._sampling.kernel import Kernel
from negweights._sampling.moves import choose_moves
from negweights._sampling.team import Team
from oracles.graphs import graph_of, grid, hubs, side_by_side
from twins import engine_of
from uniformity.slow_regions import ring_with_chords

GRID = nw.generate("grid:rows=36,cols=36")
THIN = graph_of(side_by_side([hubs(2, 30), grid(20, 60)], links=2))


def moves_for(graph, domain=(-100, 100), odds=1):
    graph = nw.generate(graph, rng=1) if isinstance(graph, str) else graph
    return choose_moves(engine_of(graph, domain, odds=odds), for_teams=True)


@pytest.mark.parametrize(
    ("case", "lanes", "plain"),
    [
        ((GRID,), True, True),
        ((GRID, {-3, 0, 2}), True, False),
        ((GRID, {*range(-100, 101)} - {0}), True, True),
        ((GRID, (-100, 100), 5), True, False),
        ((THIN,), True, False),
        ((THIN, (-1.0, 1.0)), True, False),
        (("rhg:n=10000,d=10",), False, False),
        ((graph_of(grid(120, 120)), (-1.0, 1.0)), True, True),
        (("grid:rows=10,cols=10",), False, False),
        (("gnp:n=1000,d=10",), False, False),
        (("gnp:n=1000,d=10", {-3, 0, 2}), False, False),
        (("gnp:n=10000,d=2",), False, False),
    ],
)
def test_lanes_are_for_thin_graphs_and_plain_rounds_for_loose_ones(case, lanes, plain):
    moves = moves_for(*case)
    assert (moves.lanes, moves.plain_rounds > 0) == (lanes, plain)


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (lambda: lattice(60, 60, periodic=True), Moves(True, passes=2, gentle=True)),
        (lambda: banded_dag(30_000), Moves(True, passes=3)),
        (lambda: ring_with_chords(40_000, 4000), Moves(True, links=True)),
    ],
)
def test_one_way_flows_get_more_passes_and_many_paths_get_link_steps(graph, expected):
    assert moves_for(graph_of(list(map(tuple, graph())))) == expected


@pytest.mark.parametrize(
    ("domain", "sweep"), [({-3, 0, 2}, True), ({*range(-99, 99, 2), 0}, False)]
)
def test_searches_are_for_wide_gaps_and_not_for_fine_ones(domain, sweep):
    assert moves_for("gnp:n=1000,d=10", domain).sweep == sweep


def test_lanes_that_would_take_too_much_memory_are_not_used(monkeypatch):
    tree = engine_of(GRID, (-100, 100)).tree
    needed = max(tree.lane_bytes(4, reverse) for reverse in (False, True))
    monkeypatch.setattr(engine_module, "_LANE_BYTES_AN_ARC", 0)
    monkeypatch.setattr(engine_module, "_LANE_BYTES", needed)
    assert moves_for(GRID).lanes
    monkeypatch.setattr(engine_module, "_LANE_BYTES", needed - 1)
    assert not moves_for(GRID).lanes


@pytest.mark.parametrize("graph", [GRID, THIN])
def test_a_sample_is_the_same_for_any_size_and_number_of_workers(graph):
    many = nw.sample_many(graph, size=10, rng=1, workers=2)
    assert len({row.tobytes() for row in many}) == 10
    assert all(nw.check(graph, row).consistent for row in many)
    np.testing.assert_array_equal(nw.sample_many(graph, size=3, rng=1, workers=1), many[:3])
    for workers in 1, 2:  # a single sample runs beside the pilots
        np.testing.assert_array_equal(nw.sample(graph, rng=1, workers=workers).weights, many[0])


def test_progress_goes_from_nothing_to_everything():
    graph, seen = nw.generate("grid:rows=60,cols=60"), []
    nw.sample(graph, rounds=40, rng=1, progress=lambda *report: seen.append(report))
    done = [done for stage, done, total in seen if (stage, total) == ("sampling", 40)]
    assert done == sorted(done)
    assert 36 <= done[-1] <= 40


@pytest.mark.parametrize("reverse", [False, True])
def test_a_run_backwards_takes_its_moves_in_the_opposite_order(reverse):
    engine = engine_of(GRID, (-100, 100))
    (chain,), lanes = chains_at(engine, ["uniform"]), lanes_of(engine)
    lanes.seed([0])
    for move in ["sweep", "sweep", 2, "sweep", 3, "sweep"][:: -1 if reverse else 1]:
        if move == "sweep":
            lanes.load([chain])
            lanes.sweep(1, reverse, None)
            lanes.store([chain])
        else:
            chain.clock = move
            chain.run(Moves(heights=True).to_core(), 1, reverse, None)
    team = Team(engine, Moves(heights=True, lanes=True, plain_rounds=2))
    (end,) = team.run([("uniform", 0)], 4, reverse, None)
    np.testing.assert_array_equal(end, chain.weights())


def test_twins_depend_on_their_start_and_seed_alone():
    graph = THIN
    kernel, samples = Kernel(as_law(graph, (-9, 9))), nw.sample_many(graph, (0, 9), size=3, rng=1)
    assert kernel.moves.lanes
    starts = [(samples[seed % 3], seed) for seed in range(11)]
    ends, copy = list(kernel.advance(starts, 2)), pickle.loads(pickle.dumps(kernel))
    for k in 0, 7, 10:
        np.testing.assert_array_equal(next(copy.advance([starts[k]], 2)), ends[k])


def test_an_audit_in_lanes_tells_right_from_wrong():
    graph = GRID
    right = nw.sample_many(graph, size=2, rounds=48, rng=1)
    early = nw.sample_many(graph, size=2, rounds=1, start="max", rng=1)
    assert nw.audit(graph, (-100, 100), right, rng=1, workers=1).passed
    assert not nw.audit(graph, (-100, 100), early, rng=1, workers=1).passed
