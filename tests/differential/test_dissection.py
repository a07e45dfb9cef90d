"""The dissection sweep: the core against the reference, and both against plain searches."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import graphs, mixed_domains, seeds
from effort import examples
from lanes import chains_at, lanes_of, tree_of
from negweights._sampling.engine import Moves
from negweights_reference.dissection import SWEEP_STREAM, dissection_sweep
from negweights_reference.paper.bellman_ford import distances_from
from negweights_reference.paper.components import cyclic_arcs
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import least_weight, min_cycle
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import numbered_stream
from oracles.replay import least_by_search
from twins import engine_of, instructions, package_graph, reference_domain

cyclic_graphs = graphs.filter(cyclic_arcs)
directions = st.lists(st.booleans(), min_size=1, max_size=4)
any_lane = st.integers(0, 7)
any_odds = st.sampled_from([1, 1, Fraction(1, 8), 3])


def heights_by_search(graph, weights, moving):
    source = graph.num_nodes
    arcs = [*(graph.arcs[arc] for arc in moving), *((source, node) for node in range(source))]
    lengths = [*(weights[arc] for arc in moving), *[0] * source]
    return distances_from(Graph(source + 1, arcs), lengths, source)


def assert_follows_the_reference(graph, engine, values, lane, seed, reversals):
    tree = tree_of(engine)
    order = tree.order().tolist()
    assert sorted(order) == cyclic_arcs(graph)
    weights = [own.domain.max * (arc in order) for arc, own in enumerate(values)]
    lanes, chains = lanes_of(engine, tree, lane + 1), chains_at(engine, ["max"] * (lane + 1))
    lanes.load(chains)
    lanes.seed([*range(lane), seed])
    stream = numbered_stream(seed, SWEEP_STREAM)
    for reverse in reversals:
        lanes.sweep(1, reverse, None)
        lanes.store(chains)
        weights = dissection_sweep(graph, values, weights, order[:: 1 - 2 * reverse], stream)
        assert chains[lane].weights().tolist() == weights
        expected = heights_by_search(graph, weights, order)
        _, heights = chains[lane].observe(engine.regions, 0, None)
        tour = engine.regions.tour(engine.layout)
        assert heights.tolist() == [float(expected[node]) for node in tour]


@given(data=st.data(), graph=cyclic_graphs, seed=seeds)
def test_the_reference_resamples_each_arc_as_a_search_would(data, graph, seed):
    order, domain = data.draw(st.permutations(cyclic_arcs(graph))), Domain((-9, 5))
    swept, searched = [5] * len(graph.arcs), [5] * len(graph.arcs)
    for number in range(3):
        stream = numbered_stream(seed, number)
        for arc in order:
            searched[arc] = min_cycle(domain, least_weight(graph, searched, arc), stream)
        stream = numbered_stream(seed, number)
        swept = dissection_sweep(graph, [domain] * len(swept), swept, order, stream)
        assert swept == searched


@examples(200)
@given(st.data(), cyclic_graphs, any_odds, any_lane, seeds, directions, st.booleans())
def test_the_core_follows_the_reference(data, graph, odds, lane, seed, reversals, avx2):
    domain = data.draw(mixed_domains(graph))
    engine = engine_of(package_graph(graph), domain, odds=odds)
    values = [Values(reference_domain(domain), Fraction(odds))] * len(graph.arcs)
    with instructions(avx2=avx2):
        assert_follows_the_reference(graph, engine, values, lane, seed, reversals)


@given(st.data(), cyclic_graphs, any_odds, any_lane, seeds, directions)
def test_it_does_so_with_bounds(data, graph, odds, lane, seed, reversals):
    def integers(low, high, size):
        return np.array(data.draw(st.lists(st.integers(low, high), min_size=size, max_size=size)))

    # Levels put the bounds far from zero, and some upper ones below it.
    levels = integers(-3, 3, graph.num_nodes) * data.draw(st.sampled_from([1, 10**6, 10**12]))
    highs = [levels[v] - levels[u] for u, v in graph.arcs] + integers(0, 9, len(graph.arcs))
    lows = highs - integers(0, 20, len(graph.arcs))
    assume(lows.min() < 0)
    engine = engine_of(package_graph(graph), nw.Bounds(lows, highs), odds=odds)
    pairs = zip(lows.tolist(), highs.tolist(), strict=True)
    values = [Values(Domain(pair), Fraction(odds)) for pair in pairs]
    assert_follows_the_reference(graph, engine, values, lane, seed, reversals)


@pytest.mark.parametrize("size", [100, 2**29 // 44, 2**61 // 44])
@pytest.mark.parametrize("avx2", [True, False])
@pytest.mark.parametrize("lane", [3, 5])
@pytest.mark.parametrize("description", ["gnp:n=40,d=4", "complete:n=13", "cycle:n=40"])
def test_it_does_so_on_wide_borders_and_at_the_limits_of_a_word(description, lane, size, avx2):
    made = nw.generate(description, rng=1)
    graph = Graph(made.num_nodes, list(zip(made.tails.tolist(), made.heads.tolist(), strict=True)))
    values = [Values(Domain((-size, size)))] * made.num_arcs
    with instructions(avx2=avx2):
        engine = engine_of(made, (-size, size))
        assert_follows_the_reference(graph, engine, values, lane, 1, [False, False, True])


@pytest.mark.parametrize("width", [2, 4, 8])
@pytest.mark.parametrize("reverse", [False, True])
@pytest.mark.parametrize(
    ("description", "domain"),
    [("grid:rows=24,cols=30", (-100, 100)), ("rhg:n=500,d=12", (-(2**40), 2**40))],
)
def test_on_large_trees_it_follows_a_search_for_each_arc(description, domain, reverse, width):
    """The grid is halved. The other graph has hubs, cliques and several components."""
    graph = nw.generate(description, rng=1)
    engine, values = engine_of(graph, domain), Values(Domain(domain))
    tree, (chain,) = tree_of(engine), chains_at(engine, ["valley"])
    lanes, order = lanes_of(engine, tree, width), tree.order()[:: 1 - 2 * reverse]
    lanes.load([chain])
    lanes.sweep(2, not reverse, None)
    lanes.store([chain])
    before, stream = chain.weights(), numbered_stream(7, SWEEP_STREAM)
    lanes.seed([7])
    lanes.sweep(1, reverse, None)
    lanes.store([chain])
    after = chain.weights()
    for place, arc in enumerate(order.tolist()):
        if place % 32:
            stream.next()
        else:
            least = least_by_search(graph, before, arc)
            assert after[arc] == values.at_least(least).draw(stream)
        before[arc] = after[arc]
    looked_up = chain.statistics()
    chain.run(Moves().to_core(), 0, False, None)  # so that it searches for its heights
    assert chain.statistics() == looked_up


def test_an_interrupted_sweep_leaves_consistent_lanes():
    def stop(_):
        raise KeyboardInterrupt

    graph = nw.generate("grid:rows=30,cols=40")
    engine = engine_of(graph, (-100, 100))
    lanes, chains = lanes_of(engine), chains_at(engine, ["max"])
    with pytest.raises(KeyboardInterrupt):
        lanes.sweep(10**9, False, stop)
    lanes.sweep(1, False, None)
    lanes.store(chains)
    assert nw.check(graph, chains[0].weights()).consistent


def test_lanes_refuse_chains_that_do_not_fit():
    engine, other = (engine_of(nw.generate("cycle:n=5"), (-1, 1)) for _ in range(2))
    for owner, count, width in (other, 1, 8), (engine, 9, 8), (engine, 5, 4):
        with pytest.raises(ValueError, match="each lane takes one chain of the tree's layout"):
            lanes_of(engine, chains=width).load(chains_at(owner, ["max"] * count))


def test_the_limit_on_work_decides():
    engine = engine_of(nw.generate("grid:rows=30,cols=40"), (-100, 100))
    work = tree_of(engine).work
    assert tree_of(engine, work + 1).work == work
    assert tree_of(engine, work - 1) is None
    assert tree_of(engine_of(nw.generate("gnp:n=5000,d=10", rng=1), (-1, 1)), 5000) is None
    assert tree_of(engine_of(nw.generate("cycle:n=3"), (0, 1))) is None


@pytest.mark.parametrize(
    ("description", "most"),
    [("grid:rows=100,cols=100", 1200), ("rhg:n=3000,d=10", 250), ("rhg:n=2000,d=50", 2000)],
)
def test_thin_graphs_get_cheap_trees(description, most):
    assert tree_of(engine_of(nw.generate(description, rng=1), (-1, 1))).work < most
