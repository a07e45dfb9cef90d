import copy
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import domains, graphs, mixed_domains, seeds, strong_graphs
from effort import examples
from negweights._domain import grid_of
from negweights._sampling.engine import Moves
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import EdgeChain, sweep
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import numbered_stream
from twins import engine_of, instructions, package_graph, points_of, reference_domain

METHODS = ["reject", "resample", "min-cycle", "lazy-min-cycle"]
SEARCHES = ["bellman-ford", "dijkstra", "bidirectional"]


def first_difference(chain, oracle, domain, strides):
    for stride in [0, *strides]:
        chain.run(stride)
        oracle.run(stride)
        core = points_of(chain.weights, domain), *chain.counters[:2]
        if core != (oracle.weights, oracle.steps, oracle.accepted):
            return core, vars(oracle)
    return None


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("method", METHODS)
@examples(80)
@given(data=st.data(), graph=graphs, rng=seeds, avx2=st.booleans())
def test_the_core_follows_the_reference_step_for_step(method, search, data, graph, rng, avx2):
    domain = data.draw(domains(graph))
    grid, ours = reference_domain(domain), package_graph(graph)
    start = their_start = data.draw(st.sampled_from(["uniform", "max", "zero", "one", "given"]))
    if start == "given":
        start = their_start = "max"
        if grid.max >= 0:
            their_start = EdgeChain(graph, grid, "resample", "max", 0).run(20).weights
            start = grid_of(domain).to_values(np.array(their_start, np.int64))
    elif start == "one" and domain.is_real:
        start = their_start = "zero"  # the reference knows grid points, not what they stand for

    seed = nw.Chain([], rng=rng).seed
    try:
        oracle = EdgeChain(graph, grid, method, their_start, seed)
    except ValueError:
        with pytest.raises(ValueError, match=r"no weighting is consistent|the start"):
            nw.Chain(ours, domain, method=method, search=search, start=start, rng=rng)
        return
    with instructions(avx2=avx2):
        chain = nw.Chain(ours, domain, method=method, search=search, start=start, rng=rng)
        assert first_difference(chain, oracle, domain, [1] * 30 + [17, 33]) is None


@pytest.mark.parametrize("domain", [(-100, 100), (-2, 2), (-1.0, 1.0), {-300, -1, 0, 2, 300}])
@pytest.mark.parametrize("description", ["gnp:n=30,d=3", "grid:rows=4,cols=5"])
def test_longer_runs_on_larger_graphs(description, domain):
    graph, domain = nw.generate(description, rng=1), nw.Domain(domain)
    theirs = Graph(
        graph.num_nodes, list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
    )
    chain = nw.Chain(graph, domain, start="max", rng=1)
    oracle = EdgeChain(theirs, reference_domain(domain), "resample", "max", chain.seed)
    assert first_difference(chain, oracle, domain, [500] * 3) is None


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("domain", [(-100, 100), (-1, 1), (-5000, 3000), (-1.0, 1.0)])
@pytest.mark.parametrize("description", ["gnp:n=200,d=4", "complete:n=70", "grid:rows=12,cols=12"])
def test_all_searches_agree_where_the_reference_is_too_slow(description, domain, method):
    graph = nw.generate(description, rng=2)
    start = nw.sample(graph, domain, method="heights", start="max", rounds=3, rng=3).weights
    results = [
        nw.sample(graph, domain, method=method, search=search, start=start, steps=3000, rng=4)
        for search in SEARCHES
    ]
    assert not np.array_equal(results[0].weights, start)
    assert all(np.array_equal(results[0].weights, result.weights) for result in results)


@pytest.mark.parametrize("method", METHODS)
@examples(40)
@given(data=st.data(), graph=graphs, rng=seeds, odds=st.sampled_from([1, Fraction(1, 8), 3]))
def test_it_does_so_with_bounds_and_odds(method, data, graph, rng, odds):
    size = {"min_size": len(graph.arcs), "max_size": len(graph.arcs)}
    lows = [-1, *data.draw(st.lists(st.integers(-9, 3), **size))][: len(graph.arcs)]
    highs = np.maximum(lows, data.draw(st.lists(st.integers(0, 9), **size))).astype(int).tolist()
    values = [Values(Domain(pair), Fraction(odds)) for pair in zip(lows, highs, strict=True)]
    search = data.draw(st.sampled_from(SEARCHES))
    options = {"method": method, "search": search, "start": highs, "negative_odds": odds}
    chain = nw.Chain(package_graph(graph), nw.Bounds(lows, highs), rng=rng, **options)
    oracle = EdgeChain(graph, Domain((-9, 9)), method, highs, chain.seed, values)
    assert first_difference(chain, oracle, nw.Domain((-9, 9)), [1] * 10 + [40]) is None


@pytest.mark.parametrize("avx2", [False, True])
@pytest.mark.parametrize(
    ("method", "domain"),
    [("reject", (-100, 100)), ("resample", (-1.0, 1.0)), ("lazy-min-cycle", (-300_000, 300_000))],
)
def test_paths_through_a_hub_change_no_weight(method, domain, avx2):
    """Arcs are doubled, since a tree knows its links by their ends alone."""
    plain = nw.generate("gnp:n=1500,d=8", rng=1)
    graph = nw.Graph(*(np.concatenate([ends, ends[::4]]) for ends in (plain.tails, plain.heads)))
    start = nw.sample(graph, domain, method="heights", rounds=6, rng=1, workers=1).weights
    with instructions(avx2=avx2):
        ours, simple = (
            nw.Chain(graph, domain, method=method, search=search, start=start, rng=1)
            for search in ("bidirectional", "dijkstra")
        )
        assert np.array_equal(ours.run(20_000).weights, simple.run(20_000).weights)


def test_paths_through_a_hub_spare_most_scans():
    """A new chain has no hub yet, so short runs show the scans without one."""
    chain = nw.Chain(nw.generate("gnp:n=3000,d=10", rng=1), method="reject", rng=1).run(400_000)
    fresh = 0
    for _ in range(40):
        before = chain.run(100).counters.scanned
        fresh += copy.copy(chain).run(80).counters.scanned - before
    before = chain.counters.scanned
    assert (chain.run(32_000).counters.scanned - before) / 10 < 0.6 * fresh


def test_labels_survive_many_wraps_of_the_word():
    triangle, size = [(0, 1), (1, 2), (2, 0)], 2**29 // 7
    assert engine_of(nw.generate("cycle:n=3"), nw.Domain((-size, size))).layout.is_narrow
    results = [
        nw.sample(triangle, (-size, size), method="resample", search=s, steps=50_000, rng=1).weights
        for s in SEARCHES
    ]
    assert results[0].tolist() == results[1].tolist() == results[2].tolist()


@given(data=st.data(), graph=strong_graphs(), seed=seeds, reverse=st.booleans())
def test_a_sweep_follows_the_reference(data, graph, seed, reverse):
    domain = data.draw(mixed_domains(graph))
    engine = engine_of(package_graph(graph), domain)
    chain = engine.new_chain()
    chain.restart("valley", seed)
    before = chain.weights().tolist()
    chain.run(Moves(sweep=True).to_core(), 1, reverse, None)
    stream, tiles = numbered_stream(seed, 2**63), []
    # On so few nodes a tile is one node.
    for node in engine.layout.input_node:
        tiles.append([arc for arc, (tail, _) in enumerate(graph.arcs) if tail == node])
        place = stream.below(len(tiles))
        tiles[-1], tiles[place] = tiles[place], tiles[-1]
    order = (arc for tile in tiles for arc in (tile[::-1] if stream.below(2) else tile))
    expected = sweep(graph, reference_domain(domain), before, order, stream)
    assert chain.weights().tolist() == expected


def test_the_comparison_notices_a_chain_that_refuses_zero_cycles():
    def refuse_zero_cycles(domain, least, stream):
        candidate = domain.draw(stream)
        return candidate if candidate > least else None

    def differs(graph):
        domain = nw.Domain((-3, 3))
        chain = nw.Chain(package_graph(graph), domain, method="reject", rng=1)
        broken = EdgeChain(
            graph, reference_domain(domain), refuse_zero_cycles, "uniform", chain.seed
        )
        return first_difference(chain, broken, domain, [1] * 30) is not None

    assert len(find(strong_graphs(), differs).arcs) == 2


@pytest.mark.parametrize("description", ["grid:rows=40,cols=50", "rhg:n=3000,d=6"])
def test_a_sweep_in_large_tiles_takes_each_arc_once(description):
    engine = engine_of(nw.generate(description, rng=1), (-1.0, 1.0))
    chain = engine.new_chain()
    chain.restart("max", 1)
    before = chain.weights()
    chain.run(Moves(sweep=True).to_core(), 1, False, None)
    assert chain.counters[0] == (chain.weights() != before).sum() == engine.num_moving_arcs
