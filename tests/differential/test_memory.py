"""The valley and the memory test follow the reference."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import mixed_domains, seeds, strong_graphs
from negweights._core import sampling as core
from negweights._sampling.engine import Moves
from negweights._sampling.memory import Memory
from negweights._sampling.window import Window
from negweights_reference import memory
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.valley import scale_of, valley
from traps import graph_of
from twins import engine_of, package_graph
from uniformity.families import grid, sparse
from uniformity.slow_regions import one_way_grid


def in_core_order(graph):
    """Nodes breadth first and arcs by tail, so that both sides break ties alike."""
    number = np.argsort(engine_of(package_graph(graph), (-1, 1)).layout.input_node).tolist()
    arcs = [(number[tail], number[head]) for tail, head in graph.arcs]
    return Graph(graph.num_nodes, sorted(arcs, key=lambda arc: arc[0]))


def mixed_bounds(graph, seed):
    """Ranges of many scales, some pinned, around weights that are consistent."""
    random, size = np.random.default_rng(seed), len(graph.arcs)
    tails, heads = np.array(graph.arcs).T
    heights, widths = (
        random.integers(-9, 10, graph.num_nodes),
        random.choice([0, 5, 99, 9**5], size),
    )
    highs = heights[heads] - heights[tails] + random.integers(widths + 1)
    lows = highs - widths
    lows[0] = min(lows[0], -1)
    return nw.Bounds(lows, highs)


def ranges_of(engine):
    law, size = engine.law, engine.num_arcs
    if law.lows is not None:
        return law.lows.tolist(), law.highs.tolist(), law.potential.tolist()
    low, high = law.grid.intervals[0][0], law.grid.intervals[-1][1]
    return [low] * size, [high] * size, [0] * law.graph.num_nodes


def assert_equal_valleys(graph, domain, root, gentle):
    engine, arcs = engine_of(package_graph(graph), domain), set(graph.arcs)
    two_way = {arc for arc, (tail, head) in enumerate(graph.arcs) if (head, tail) in arcs}
    # The core does not look for opposite arcs where few have one.
    gentle_arcs = two_way if gentle and 4 * len(two_way) > len(graph.arcs) else ()
    lows, highs, feasible = ranges_of(engine)
    heights = valley(graph, lows, highs, feasible, root, gentle_arcs)
    assert core.valley(engine.layout, root, gentle) == heights
    assert all(
        heights[v] - heights[u] <= high for (u, v), high in zip(graph.arcs, highs, strict=True)
    )


@given(data=st.data(), graph=strong_graphs().map(in_core_order), seed=seeds, gentle=st.booleans())
def test_the_valley_follows_the_reference(data, graph, seed, gentle):
    domain = data.draw(mixed_domains(graph) | st.just(mixed_bounds(graph, seed)))
    assert_equal_valleys(graph, domain, seed % graph.num_nodes, gentle)


LARGER = {
    "random": sparse(0, 300, 3),
    "grid": grid(17),
    "one-way grid": one_way_grid(20),
    "left everywhere": one_way_grid(20) + [(node, 0) for node in range(1, 399)],
}


@pytest.mark.parametrize("name", LARGER)
@pytest.mark.parametrize("law", ["lopsided", "bounds"])
def test_larger_valleys_follow_the_reference(name, law):
    graph = in_core_order(Graph(graph_of(LARGER[name]).num_nodes, LARGER[name]))
    domain = mixed_bounds(graph, 1) if law == "bounds" else (-1000, 70)
    for root, gentle in [(0, False), (111, True)]:
        assert_equal_valleys(graph, domain, root, gentle)


@given(data=st.data(), graph=strong_graphs().map(in_core_order), seed=seeds)
def test_an_arc_of_the_valley_has_its_least_value_at_or_above_its_rise(data, graph, seed):
    domain = data.draw(mixed_domains(graph))
    engine = engine_of(package_graph(graph), domain)
    chain = engine.new_chain()
    chain.restart("valley", seed)
    heights, values = chain.potential(), Domain(*engine.law.grid.intervals)
    rises = [heights[head] - heights[tail] for tail, head in graph.arcs]
    assert chain.weights().tolist() == [values.at_least(rise).min for rise in rises]


@pytest.mark.parametrize("name", ["grid", "one-way grid"])
@pytest.mark.parametrize("law", ["narrow words", "wide words", "bounds"])
def test_the_memory_test_follows_the_reference(name, law):
    graph = in_core_order(Graph(graph_of(LARGER[name]).num_nodes, LARGER[name]))
    domains = {"narrow words": (-3, 3), "wide words": (-1.0, 1.0), "bounds": mixed_bounds(graph, 2)}
    engine = engine_of(package_graph(graph), domains[law])
    chains, (lows, highs, _) = [engine.new_chain(), engine.new_chain()], ranges_of(engine)
    chains[0].restart("uniform", 1)
    chains[1].restart("valley", 2)
    tested = Memory(*chains)
    sides = memory.sides(graph, lows, *(chain.potential() for chain in chains))
    scales = list(map(scale_of, lows, highs))
    regions = [own for back in (False, True) for own in memory.regions(graph, scales, back)]

    rounds, suspects = 0, set()
    for window in Window(3, 6, 1), Window(6, 12, 1), Window(14, 26, 2):
        votes = []
        while rounds < window.last:
            rounds += 1
            for chain in chains:
                chain.run(Moves(heights=True).to_core(), 1, False, None)
            tested.vote(rounds, window)
            if rounds > window.first:
                votes.append(memory.votes(sides, *(own.weights().tolist() for own in chains)))
        batches = np.reshape(votes, (-1, window.batch, len(sides))).sum(axis=1).tolist()
        scores = [memory.score(region, batches) for region in regions]
        limits = [
            memory.limit(len(suspects if i in suspects else scores)) for i in range(len(scores))
        ]
        assert tested._excess.ravel().tolist() == pytest.approx(np.divide(scores, limits), rel=1e-6)
        failures = memory.failures(scores, suspects)
        assert (tested.excess > 1) == bool(failures)
        suspects |= failures
    assert suspects or law != "wide words"
