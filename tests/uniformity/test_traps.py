"""On graphs with a slow mode, the default is right or warns."""

import warnings

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA, p_value_of_law
from negweights._sampling.engine import Moves
from traps import SHARED, ring_of_layers, two_cliques
from twins import engine_of
from uniformity.families import FAMILIES
from uniformity.slow_regions import SLOW_REGIONS

SEEDS = range(20)


def bridges_below_minus_30(samples):
    """In a quarter of all uniform weightings of two K100 with four bridges."""
    return p_value_of_law(samples[:, -4:].min(axis=1) < -30, {True: 0.255, False: 0.745})


def test_two_cliques_shift_against_each_other():
    graph = two_cliques()
    assert bridges_below_minus_30(nw.sample_many(graph, size=100, rounds=12, rng=1)) > ALPHA
    # The first round is pinned, as all were in release 0.1.0.
    chain, pinned = engine_of(graph, (-100, 100)).new_chain(), []
    for seed in range(100):
        chain.restart("uniform", seed)
        for clock in range(0, 8, 2):
            chain.clock = clock
            chain.run(Moves(heights=True).to_core(), 1, False, None)
        pinned.append(chain.weights())
    assert bridges_below_minus_30(np.array(pinned)) < ALPHA


@pytest.mark.parametrize("method", ["auto", "resample"])
def test_a_warning_names_the_nodes_on_which_chains_differ(method):
    layers = ring_of_layers()
    graph = nw.Graph(layers.tails, layers.heads, labels=[f"n{node}" for node in range(64)])
    with pytest.warns(nw.ConvergenceWarning, match=r"around the nodes n\d+, n"):
        drawn = nw.sample(graph, {-5, 1}, method=method, max_work=1e7, strict=False, rng=1)
    assert len(drawn.diagnostics.parts[-1].unsettled_nodes) >= 8


def by_default(graph, domain, size, seed, **options):
    """The samples, and whether a warning came with them."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        samples = nw.sample_many(graph, domain, size=size, rng=seed, workers=1, **options)
    assert all(warning.category is nw.ConvergenceWarning for warning in caught)
    return samples, bool(caught)


@pytest.mark.slow
@pytest.mark.parametrize("name", SHARED)
def test_graphs_with_known_answers(name, real_graphs):
    trap = SHARED[name]
    graph = nw.Graph(*np.loadtxt(real_graphs.parent / "traps" / f"{trap.file}.edges", int).T)
    runs = [by_default(graph, trap.domain, 3, seed, max_work=trap.max_work) for seed in SEEDS]
    assert trap.may_warn or not any(warned for _, warned in runs)
    truth, error, spread = trap.truth

    def is_right(samples):
        mean = np.mean([trap.probe(graph, weights) for weights in samples])
        scale = np.hypot(error, spread / np.sqrt(len(samples)))
        return abs(mean - truth) < stats.norm.isf(ALPHA / 2) * scale

    trusted = [weights for samples, warned in runs if not warned for weights in samples]
    # Where all seeds warn, the probe is still known to be right.
    assert is_right(trusted or [weights for samples, _ in runs for weights in samples])
    if not trap.may_warn:
        assert not is_right(nw.sample_many(graph, trap.domain, size=60, rounds=0, rng=1))


def long_run_means(case, moves, odds=1):
    """The probes' means over the later half of each of 12 chains, from starts of three kinds."""
    graph, means = case.graph, []
    engine = engine_of(graph, case.domain, odds=odds)
    chain = engine.new_chain()
    for seed in range(12):
        chain.restart(["uniform", "cone", "valley"][seed % 3], seed)
        chain.run(moves.to_core(), case.long_run // 2, False, None)
        seen = []
        for _ in range(25):
            chain.run(moves.to_core(), case.long_run // 50, False, None)
            seen.append(case.probes(graph, engine.law.to_values(chain.weights())))
        means.append(np.mean(seen, axis=0))
    return means


def assert_right_or_warned(case, means, odds=1):
    graph = case.graph
    runs = [by_default(graph, case.domain, 3, seed, negative_odds=odds) for seed in SEEDS]
    assert case.may_warn or not any(warned for _, warned in runs)
    trusted = [weights for samples, warned in runs if not warned for weights in samples]

    def p_value(samples):
        probes = np.array([case.probes(graph, weights) for weights in samples], float)
        errors = np.hypot(stats.sem(probes), stats.sem(means)) + 1e-12
        scores = (probes.mean(axis=0) - np.mean(means, axis=0)) / errors
        return 2 * len(scores) * stats.t.sf(np.abs(scores).max(), len(samples) - 1)

    assert p_value(trusted) > ALPHA
    assert p_value(nw.sample_many(graph, case.domain, size=60, rounds=0, rng=1)) < ALPHA


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_further_families_against_far_longer_runs(name):
    family = FAMILIES[name]
    moves = Moves(True, sweep=family.deep or family.graph.num_arcs < 5000)
    assert_right_or_warned(family, long_run_means(family, moves, family.odds), family.odds)


@pytest.mark.slow
@pytest.mark.parametrize("name", SLOW_REGIONS)
def test_small_slow_regions_against_far_longer_runs(name):
    case = SLOW_REGIONS[name]
    assert_right_or_warned(case, long_run_means(case, Moves(True, sweep=case.body == "grid")))


@pytest.mark.slow
def test_no_real_graph_warns(real_graphs):
    for path in sorted(set(real_graphs.iterdir()) - {real_graphs / "README.md"}):
        graph = nw.read(path, undirected="luxembourg" in path.name)
        assert all(nw.sample(graph, rng=seed).diagnostics.converged for seed in range(3))
