"""Chi-square against enumeration, and Kolmogorov-Smirnov against exact rejection."""

import functools
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA, p_value_of_law, p_value_of_uniformity
from negweights._sampling.engine import Moves
from negweights_reference.districts import districts
from negweights_reference.heights import height_sample
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import EdgeChain
from negweights_reference.paper.graph import Graph, complete_graph, cycle_graph, doubly_linked_path
from negweights_reference.paper.rejection import first_consistent
from twins import engine_of, package_graph

CASES = {
    "cycle": (cycle_graph(5), range(-1, 2)),
    "complete": (complete_graph(3), range(-1, 2)),
    "path": (doubly_linked_path(3), range(-2, 3)),
    "lopsided": (Graph(3, [(0, 1), (1, 2), (2, 0), (1, 0)]), range(-4, 2)),
    "gaps": (Graph(3, [(0, 1), (0, 1), (1, 2), (2, 0), (2, 1)]), {-3, -1, 2}),
    "components": (Graph(5, [(0, 1), (1, 0), (1, 2), (2, 3), (3, 2), (3, 3)]), range(-1, 2)),
}
LENGTHS = {
    "reject": {"steps": 250},
    "resample": {"steps": 150},
    "min-cycle": {"steps": 150},
    "heights": {"rounds": 12},
}


@pytest.mark.parametrize("method", LENGTHS)
@pytest.mark.parametrize("case", CASES)
def test_chains(case, method):
    graph, values = CASES[case]
    samples = nw.sample_many(
        package_graph(graph), values, size=20_000, method=method, rng=1, **LENGTHS[method]
    )
    assert p_value_of_uniformity(samples, graph, values) > ALPHA


@pytest.mark.parametrize(("rounds", "passes"), [(16, True), (1, False)])
def test_heights_with_shifts_of_districts(rounds, passes):
    graph = Graph(4, [(0, 1), (1, 0), (1, 0), (2, 3), (3, 2), (2, 3), (1, 2), (3, 0)])
    assert sorted(map(sorted, districts(graph))) == [[0, 1], [2, 3]]
    values, length = range(-1, 2), {"method": "heights", "rounds": rounds}
    samples = nw.sample_many(package_graph(graph), values, size=50_000, rng=1, **length)
    assert (p_value_of_uniformity(samples, graph, values) > ALPHA) == passes


@pytest.mark.parametrize("case", CASES)
def test_the_default(case):
    graph, values = CASES[case]
    samples = nw.sample_many(package_graph(graph), values, size=10**5, rng=1)
    assert p_value_of_uniformity(samples, graph, values) > ALPHA


@pytest.mark.parametrize("method", LENGTHS)
def test_lengths_that_the_pilot_chooses(method):
    graph, values = CASES["complete"]
    samples = nw.sample_many(package_graph(graph), values, size=10_000, method=method, rng=1)
    assert p_value_of_uniformity(samples, graph, values) > ALPHA


@pytest.mark.parametrize("heights", [False, True])
@pytest.mark.parametrize("case", ["complete", "lopsided", "gaps"])
def test_sweeps(case, heights):
    graph, values = CASES[case]
    chain, moves = engine_of(package_graph(graph), values).new_chain(), Moves(heights, sweep=True)
    samples = np.empty((20_000, len(graph.arcs)), np.int64)
    chain.sample_into(samples, None, "uniform", moves.to_core(), 20, 1, None)
    assert p_value_of_uniformity(samples, graph, values) > ALPHA


def test_the_reference_height_sampler():
    graph, values = cycle_graph(2), range(-1, 2)
    samples = [height_sample(graph, Domain.of(values), "max", 3, seed) for seed in range(300)]
    assert p_value_of_uniformity(samples, graph, values) > ALPHA


def refuse_zero_cycles(domain, least, stream):
    candidate = domain.draw(stream)
    return candidate if candidate > least else None


def clamp_to_the_bound(domain, least, stream):
    return max(domain.draw(stream), least)


@pytest.mark.parametrize("rule", ["resample", refuse_zero_cycles, clamp_to_the_bound])
def test_broken_chains_fail_where_the_reference_passes(rule):
    graph, values = cycle_graph(3), range(-1, 2)
    chains = (EdgeChain(graph, Domain.of(values), rule, "max", seed) for seed in range(800))
    p_value = p_value_of_uniformity([chain.run(25).weights for chain in chains], graph, values)
    assert (p_value > ALPHA) == (rule == "resample")


@pytest.mark.parametrize(
    "length", [{"method": "reject", "steps": 20}, {"method": "heights", "rounds": 1}]
)
def test_short_chains_fail(length):
    graph, values = CASES["complete"]
    samples = nw.sample_many(package_graph(graph), values, size=200_000, rng=1, **length)
    assert p_value_of_uniformity(samples, graph, values) < ALPHA


THETA = Graph(3, [(0, 1), (1, 2), (2, 0), (1, 0)])
REAL_DOMAINS = {"interval": [(-1.0, 1.0)], "union": [(-2.0, -1.5), (0.25, 1.25)]}


@functools.cache
def exact_real_samples(name):
    generator, intervals = random.Random(1), REAL_DOMAINS[name]

    def draw():
        (interval,) = generator.choices(intervals, [high - low for low, high in intervals])
        return Fraction(generator.uniform(*interval))

    return np.array([first_consistent(THETA, draw) for _ in range(5000)], float)


def p_value_for_reals(samples, name):
    """Of each arc's weight and each cycle's, with Bonferroni's correction."""
    views = np.array([*np.eye(4), [1, 1, 1, 0], [1, 0, 0, 1]]).T
    p_values = stats.ks_2samp(samples @ views, exact_real_samples(name) @ views).pvalue
    return len(p_values) * p_values.min()


@pytest.mark.parametrize("method", [*LENGTHS, "auto"])
@pytest.mark.parametrize("name", REAL_DOMAINS)
def test_real_weights(name, method):
    domain, length = nw.Domain(*REAL_DOMAINS[name]), LENGTHS.get(method, {})
    samples = nw.sample_many(THETA.arcs, domain, size=20_000, method=method, rng=1, **length)
    assert p_value_for_reals(samples, name) > ALPHA


@pytest.mark.parametrize("rule", ["resample", clamp_to_the_bound])
def test_a_clamping_chain_fails_on_real_weights(rule):
    grid = Domain((-(2**31), 2**31))
    samples = [EdgeChain(THETA, grid, rule, "zero", seed).run(40).weights for seed in range(400)]
    assert (p_value_for_reals(np.array(samples) / 2**31, "interval") > ALPHA) == (
        rule == "resample"
    )


@pytest.mark.parametrize(("rounds", "passes"), [(16, True), (1, False)])
def test_heights_on_a_fine_grid_in_bins(rounds, passes):
    """Of a triangle's bins of side 1/2, the plane of zero sum leaves 0, 1/6, 5/6 or all."""
    samples = nw.sample_many(
        cycle_graph(3).arcs, (-1.0, 1.0), size=50_000, method="heights", rounds=rounds, rng=1
    )
    corners = [tuple(c) for c in (np.indices((4, 4, 4)).reshape(3, -1).T - 2).tolist()]
    law = {c: {-2: 1, -1: 5}.get(sum(c), 6 * (sum(c) >= 0)) for c in corners}
    bins = map(tuple, np.minimum(np.floor(2 * samples), 1).astype(int).tolist())
    assert (p_value_of_law(bins, law) > ALPHA) == passes
