"""On graphs with a slow mode, the default is right or refuses."""

import runpy
from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA, p_value_of_law
from negweights._sampling.engine import Moves
from traps import SHARED, graph_of, ring_of_layers, two_cliques
from twins import engine_of
from uniformity.families import FAMILIES
from uniformity.peaked import PEAKED, mean_out_of_hub, two_hubs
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


def by_default(graph, domain, may_refuse, **options):
    """Three samples from each seed that is answered."""
    answers = []
    for seed in SEEDS:
        with suppress(*[nw.ConvergenceError] if may_refuse else []):
            answers += list(nw.sample_many(graph, domain, size=3, rng=seed, workers=1, **options))
    print(f"{len(answers) // 3} of {len(SEEDS)} seeds were answered")
    return answers


def is_near(probes, truth, error, spread):
    scale = np.hypot(error, spread / np.sqrt(len(probes)))
    return abs(np.mean(probes) - truth) < stats.norm.isf(ALPHA / 2) * scale


@pytest.mark.slow
@pytest.mark.parametrize("name", SHARED)
def test_graphs_with_known_answers(name, real_graphs):
    trap = SHARED[name]
    graph = nw.Graph(*np.loadtxt(real_graphs.parent / "traps" / f"{trap.file}.edges", int).T)
    answers = by_default(graph, trap.domain, trap.may_refuse, max_work=trap.max_work)

    def is_right(samples):
        return is_near([trap.probe(graph, weights) for weights in samples], *trap.truth)

    assert not answers or is_right(answers)
    if not trap.may_refuse:
        assert not is_right(nw.sample_many(graph, trap.domain, size=60, rounds=0, rng=1))


@pytest.fixture
def constructions(real_graphs):
    return runpy.run_path(real_graphs.parent / "traps" / "constructions.py")["TRAPS"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "truth"),
    [
        ("two hubs", (0.415, 0, 0.064)),
        ("two cliques", (33.3, 0.1, 2.2)),
        # One sample in a wrong peak is too many for these two.
        ("two sides", (0, 0, 1e-3)),
        ("uneven layers", (0, 0, 1e-3)),
    ],
)
def test_known_graphs_with_several_peaks(name, truth, constructions):
    arcs, domain, probe, odds = constructions[name]
    answers = by_default(graph_of(arcs), domain, True, negative_odds=odds)
    assert not answers or is_near(probe(np.array(answers)), *truth)


@pytest.mark.slow
def test_an_estimate_with_several_peaks_is_not_too_low(constructions):
    trap = constructions["two cliques, counted"]
    for seed in SEEDS:
        with suppress(nw.ConvergenceError):
            found = nw.estimate_count(graph_of(trap.arcs), trap.domain, rng=seed, workers=1)
            assert found.log + 4 * found.standard_error > 2194.83


def test_the_law_of_two_hubs_is_that_of_exact_samples():
    rows = nw.sample_many(graph_of(two_hubs(3, 2)), {-2, 0, 1}, size=4000, negative_odds=3, rng=1)
    probes = rows[:, :5].mean(axis=1)
    assert stats.ttest_1samp(probes, mean_out_of_hub(3, 2, {-2, 0, 1}, 3)).pvalue > ALPHA
    assert stats.ttest_1samp(probes, mean_out_of_hub(3, 2, {-2, 0, 1}, 1)).pvalue < ALPHA


@pytest.mark.slow
@pytest.mark.parametrize("name", PEAKED)
def test_further_graphs_with_several_peaks(name):
    case = PEAKED[name]
    options = {"negative_odds": case.odds, "method": case.method}
    answers = by_default(graph_of(case.arcs), case.domain, True, **options)
    probes = [weights[: case.probed].mean() for weights in answers]
    assert not answers or stats.ttest_1samp(probes, case.truth()).pvalue > ALPHA


def long_run_means(case, moves, odds=1):
    """The probes' means over the later half of each of 12 chains, from starts of three kinds."""
    graph, means = case.graph, []
    engine = engine_of(graph, case.domain, odds=odds)
    chain = engine.new_chain()
    for seed in range(12):
        chain.restart(["uniform", "max", "valley"][seed % 3], seed)
        chain.run(moves.to_core(), case.long_run // 2, False, None)
        seen = []
        for _ in range(25):
            chain.run(moves.to_core(), case.long_run // 50, False, None)
            seen.append(case.probes(graph, engine.law.to_values(chain.weights())))
        means.append(np.mean(seen, axis=0))
    return means


def assert_right_or_refused(case, means, odds=1):
    graph = case.graph
    answers = by_default(graph, case.domain, case.may_refuse, negative_odds=odds)

    def p_value(samples):
        probes = np.array([case.probes(graph, weights) for weights in samples], float)
        errors = np.hypot(stats.sem(probes), stats.sem(means)) + 1e-12
        scores = (probes.mean(axis=0) - np.mean(means, axis=0)) / errors
        return 2 * len(scores) * stats.t.sf(np.abs(scores).max(), len(samples) - 1)

    assert not answers or p_value(answers) > ALPHA
    assert p_value(nw.sample_many(graph, case.domain, size=60, rounds=0, rng=1)) < ALPHA


@pytest.mark.slow
@pytest.mark.parametrize("name", FAMILIES)
def test_further_families_against_far_longer_runs(name):
    family = FAMILIES[name]
    moves = Moves(True, sweep=family.deep or family.graph.num_arcs < 5000)
    assert_right_or_refused(family, long_run_means(family, moves, family.odds), family.odds)


@pytest.mark.slow
@pytest.mark.parametrize("name", SLOW_REGIONS)
def test_small_slow_regions_against_far_longer_runs(name):
    case = SLOW_REGIONS[name]
    assert_right_or_refused(case, long_run_means(case, Moves(True, sweep=case.body == "grid")))


@pytest.mark.slow
def test_no_real_graph_is_refused(real_graphs):
    for path in sorted(set(real_graphs.iterdir()) - {real_graphs / "README.md"}):
        graph = nw.read(path, undirected="luxembourg" in path.name)
        assert all(nw.sample(graph, rng=seed).diagnostics.converged for seed in range(3))
