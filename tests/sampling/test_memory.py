"""The memory test seldom alarms in equilibrium, and the default minds a small slow region."""

from itertools import pairwise

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA
from negweights._sampling.memory import Memory
from negweights._sampling.moves import choose_moves
from negweights._sampling.starts import certified, valley_for
from negweights._sampling.window import Window
from traps import both_ways, clique, graph_of
from twins import engine_of
from uniformity.families import sparse
from uniformity.slow_regions import (
    LOPSIDED,
    SLOW_REGIONS,
    WIDE,
    SlowRegions,
    one_way_grid,
    ring_with_chords,
)

MOST_FALSE_ALARMS = 0.04  # as docs/convergence.md states
EXACTLY_SAMPLED = {
    "a long cycle": (list(pairwise([*range(1000), 0])), (-100, 100)),
    "a complete graph": (clique(0, 30), (-1, 1)),
    "a row of K4": ([arc for first in range(0, 900, 3) for arc in clique(first, 4)], (-5, 5)),
    "a two-way tree": (both_ways([(node // 2, node) for node in range(1, 2000)]), (-1.0, 1.0)),
}


def alarms(name, trials, one_stays=False):
    """Of first looks at pilots that are swapped for exact samples once their sides are fixed."""
    arcs, domain = EXACTLY_SAMPLED[name]
    graph, window, count = graph_of(arcs), Window.ending_at(12, 0), 0
    engine = engine_of(graph, domain)
    moves, chains = choose_moves(engine), [engine.new_chain(), engine.new_chain()]
    exact = nw.sample_many(graph, domain, size=2 * trials, method="exact", rng=1, workers=1)
    for trial in range(trials):
        seeds = 2 * trial, 2 * trial + 1
        for chain, start, seed in zip(chains, ["uniform", valley_for(moves)], seeds, strict=True):
            chain.restart(start, seed)
        memory, moving = Memory(*chains), chains[: 2 - one_stays]
        for chain, seed in zip(moving, seeds, strict=False):
            chain.restart(certified(graph, engine.law.to_points(exact[seed])), seed)
        for round in range(window.first + 1, window.last + 1):
            for chain in moving:
                chain.run(moves.to_core(), 1, False, None)
            memory.vote(round, window)
        count += memory.excess > 1
    return count


@pytest.mark.parametrize("trials", [30, pytest.param(1000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", EXACTLY_SAMPLED)
def test_false_alarms_are_rare(name, trials):
    assert stats.binom.sf(alarms(name, trials) - 1, trials, MOST_FALSE_ALARMS) > ALPHA


def test_a_pilot_that_stays_in_its_valley_is_noticed():
    assert (
        stats.binom.sf(alarms("a row of K4", 30, one_stays=True) - 1, 30, MOST_FALSE_ALARMS) < ALPHA
    )


def test_the_warning_names_the_slow_region():
    case = SlowRegions([ring_with_chords(12_000, 4)], LOPSIDED, WIDE)
    with pytest.warns(nw.ConvergenceWarning, match=r"around the nodes .* raise max_work"):
        drawn = nw.sample(case.graph, case.domain, max_work=1, strict=False, rng=1)
    named = set(drawn.diagnostics.parts[-1].unsettled_nodes.tolist())
    region = set(case.graph.tails[: len(case.regions[0])].tolist())
    assert len(named & region) > 0.5 * max(len(named), len(region) / 2)


@pytest.mark.parametrize("name", ["entered everywhere", "left everywhere", "finer than its body"])
def test_a_small_slow_region_lengthens_the_run(name):
    case = SLOW_REGIONS[name]
    options = {"method": "heights", "max_work": 3e9}
    drawn = [nw.sample(case.graph, case.domain, rng=seed, **options) for seed in range(3)]
    assert np.median([own.diagnostics.parts[-1].length for own in drawn]) >= 48


def test_a_slow_block_costs_the_others_nothing():
    slow = [(3999 + tail, 3999 + head) for tail, head in one_way_grid(30)]
    graph = graph_of(sparse(0, 4000, 10) + slow)
    drawn = nw.sample(graph, rng=1)
    small, large = sorted(drawn.diagnostics.parts[-2:], key=lambda part: part.num_arcs)
    assert (small.num_arcs, large.length) == (len(slow), 12)
    assert small.length >= 72
    assert nw.check(graph, drawn.weights).consistent


def test_many_small_blocks_share_a_few_pilots():
    graph = graph_of([arc for first in range(0, 11 * 200, 11) for arc in clique(first, 12)])
    drawn = nw.sample(graph, rng=1)
    assert 32 <= len(drawn.diagnostics.parts) <= 65
    assert sum(part.num_arcs for part in drawn.diagnostics.parts) == graph.num_arcs
    assert drawn.diagnostics.converged
    assert nw.check(graph, drawn.weights).consistent
    assert np.all(drawn.weights.reshape(200, -1).min(axis=1) < 0)
