"""`negweights.testing`."""

import subprocess
import sys
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import negweights as nw
from negweights import testing
from negweights._paths import hops_from, shortest_paths

DOMAINS = st.sampled_from([(-100, 100), (-1, 1), (-9, 2), {-3, -1, 2, 5}, (-1.0, 1.0), (-4, -1)])


def cycle_weights(graph):
    lightest = nx.DiGraph()
    for tail, head, weight in sorted(zip(graph.tails, graph.heads, graph.weights, strict=True))[
        ::-1
    ]:
        lightest.add_edge(tail, head, weight=weight)
    cycles = nx.simple_cycles(lightest)
    return [nx.path_weight(lightest, [*nodes, nodes[0]], "weight") for nodes in cycles]


def is_simple(graph):
    pairs = set(zip(graph.tails, graph.heads, strict=True))
    return len(pairs) == graph.num_arcs and all(tail != head for tail, head in pairs)


@given(st.data(), DOMAINS, st.booleans())
def test_consistent_graphs(data, domain, simple):
    graph = data.draw(testing.consistent_graphs(domain, max_nodes=5, max_arcs=12, simple=simple))
    assert min(cycle_weights(graph), default=0) >= 0
    assert all(weight in nw.Domain(domain) for weight in graph.weights)
    assert graph.num_nodes <= 5
    assert graph.num_arcs <= 12
    assert is_simple(graph) or not simple


@given(st.data(), DOMAINS, st.booleans())
def test_barely_negative_graphs(data, domain, simple):
    simple = simple and domain != (-4, -1)
    graph = data.draw(
        testing.barely_negative_graphs(domain, max_nodes=5, max_arcs=9, simple=simple)
    )
    step = 2**-31 if nw.Domain(domain).is_real else 1
    assert min(cycle_weights(graph)) == -step
    assert all(weight in nw.Domain(domain) for weight in graph.weights)
    assert graph.num_arcs <= 9
    assert is_simple(graph) or not simple


@pytest.mark.parametrize(("domain", "step"), [({-2, 0, 2}, 2), ({-3, 7}, 1), ({-10, 15}, 5)])
@pytest.mark.parametrize("simple", [False, True])
def test_a_domain_with_gaps_has_barely_negative_examples(domain, step, simple):
    @settings(max_examples=20)
    @given(testing.barely_negative_graphs(domain, simple=simple))
    def run(graph):
        assert (min(cycle_weights(graph)), set(graph.weights) - domain) == (-step, set())

    run()


def test_examples_shrink_and_print_as_code():
    graph = find(testing.barely_negative_graphs(), lambda graph: len(nw.check(graph).cycle) > 1)
    assert (graph.num_nodes, sorted(graph.weights)) == (2, [-1, 0])
    assert nw.check(eval(repr(graph), {"Graph": nw.Graph})).cycle_weight == -1


def test_long_cycles_and_zero_cycles_occur():
    find(
        testing.barely_negative_graphs(),
        lambda graph: len(nw.check(graph).cycle) >= 6,
        settings=settings(phases=[Phase.generate], max_examples=400),
    )
    zero = find(
        testing.consistent_graphs(simple=True),
        lambda graph: 0 in cycle_weights(graph) and graph.weights.any(),
    )
    assert zero.num_arcs <= 3


def test_examples_are_as_large_and_deep_as_they_may_be():
    graphs = []

    @settings(max_examples=200)
    @given(testing.consistent_graphs(max_nodes=150, max_arcs=400))
    def collect(graph):
        graphs.append(graph)

    collect()
    depths = []
    for graph in graphs:
        parents = shortest_paths(graph, 0).parents
        depths.append(hops_from(graph, 0, parents[parents >= 0]).max())
    assert np.median([graph.num_arcs for graph in graphs]) > 100
    assert max(graph.num_nodes for graph in graphs) == 150
    assert max(depths) > 120
    assert depths.count(0) < len(graphs) / 3


def test_impossible_strategies_are_refused():
    with pytest.raises(ValueError, match="negative by just one step"):
        testing.barely_negative_graphs((0, 5))
    with pytest.raises(ValueError, match="negative by just one step"):
        testing.barely_negative_graphs((-9, -5))
    with pytest.raises(ValueError, match="max_nodes must be at least 2"):
        testing.barely_negative_graphs(max_nodes=1, simple=True)


def test_only_strategies_need_hypothesis():
    code = (
        "import sys; sys.modules['hypothesis'] = None\n"
        "from negweights import testing\n"
        "testing.assert_consistent([(0, 0, 0)]); print('fine'); testing.consistent_graphs()"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert result.stdout == "fine\n"
    assert 'pip install ".[hypothesis]"' in result.stderr


@given(testing.consistent_graphs(max_nodes=5).filter(cycle_weights), st.integers(0, 9))
def test_planting_lowers_one_arc_to_a_cycle_of_minus_one(graph, seed):
    planted = testing.plant_negative_cycle(graph, rng=seed)
    assert min(cycle_weights(planted)) == -1
    assert np.count_nonzero(planted.weights != graph.weights) == 1


@pytest.mark.parametrize("domain", [(-100, 100), (-1.0, 1.0)])
def test_planting_in_a_large_sample_keeps_the_domain(domain):
    sample = nw.sample(nw.generate("gnp:n=1000,d=8", rng=1), domain, rng=1)
    planted = testing.plant_negative_cycle(sample.graph, domain=domain, rng=1)
    assert nw.check(planted).cycle_weight == (-1 if domain[1] == 100 else -(2**-31))
    assert len(nw.check(planted).cycle) > 3
    assert planted.weights.min() >= domain[0]


@pytest.mark.parametrize(
    "weights",
    [[0.1, 0.7, 1e-30], [Decimal("0.3"), 1, Fraction(1, 7)], [2**62, 2**62, 2**62], [4.0] * 3],
)
def test_planting_is_exact_for_every_kind_of_number(weights):
    for seed in range(4):
        planted = testing.plant_negative_cycle([(0, 1), (1, 2), (2, 0)], weights, rng=seed)
        assert -1 <= nw.check(planted).cycle_weight < 0


@pytest.mark.parametrize("domain", [(-100, 100), (-1, 1), {-3, -1, 0, 2, 5}, (-1.0, 1.0), None])
def test_no_planted_cycle_is_shorter_than_asked(domain):
    planted = 0
    for seed in range(12):
        bare = nw.generate("gnp:n=9,d=3", rng=seed)
        graph = nw.sample(bare, domain or (-9, 9), method="resample", steps=300, rng=seed).graph
        if domain is None:
            graph = graph.with_weights((graph.weights + 1) / 10)
        with suppress(ValueError):
            graph = testing.plant_negative_cycle(graph, domain=domain, min_length=6, rng=seed)
            exact = graph.with_weights(map(Fraction, graph.weights.tolist())).to_networkx()
            lengths = [
                len(nodes)
                for nodes in nx.simple_cycles(exact)
                if nx.path_weight(exact, [*nodes, nodes[0]], "weight") < 0
            ]
            assert lengths
            assert min(lengths) >= 6
            assert domain is None or all(weight in nw.Domain(domain) for weight in graph.weights)
            planted += 1
    assert planted  # the search may fail, but then says so


@pytest.mark.parametrize(
    ("description", "most"), [("gnp:n=400,d=6", 100), ("grid:rows=20,cols=20", 1)]
)
def test_planting_a_cycle_far_longer_than_any_shortest_path(description, most):
    domain, bare = (-most, most), nw.generate(description, rng=1)
    graph = nw.sample(bare, domain, method="resample", steps=20_000, rng=1).graph
    planted = testing.plant_negative_cycle(graph, domain=domain, min_length=100, rng=1)
    assert len(nw.check(planted).cycle) >= 100
    assert nw.check(planted).cycle_weight == -1
    assert abs(planted.weights).max() <= most


def test_planting_where_a_source_reaches():
    arcs = [(0, 1, 1), (1, 1, 1), *((node, node, 1) for node in range(2, 30)), (0, 30, 1)]
    assert nw.check(testing.plant_negative_cycle(arcs, source=0, rng=1)).cycle == [1]
    with pytest.raises(ValueError, match="the source reaches no cycle"):
        testing.plant_negative_cycle(arcs, source=30)
    with pytest.raises(ValueError, match="none can have over 1"):
        testing.plant_negative_cycle(arcs, min_length=2)
    with pytest.raises(ValueError, match="the longest candidate has 2"):
        testing.plant_negative_cycle(nw.generate("path:n=5"), [1] * 8, min_length=3)


@pytest.mark.parametrize(
    ("arcs", "words"),
    [
        ([(0, 1, 5)], "has no cycle"),
        ([(0, 0, -1)], "already"),
        ([(0, 1, 5), (1, 0, 5)], "within the domain"),
        ([(0, 0)], "no weights"),
    ],
)
def test_planting_says_why_it_cannot(arcs, words):
    with pytest.raises(ValueError, match=words):
        testing.plant_negative_cycle(arcs, domain=(-5, 5))


def test_assertions_show_what_is_wrong():
    pair = [("a", "b"), ("b", "a")]
    testing.assert_consistent(pair, [7, -7])
    with pytest.raises(AssertionError, match="outside the domain"):
        testing.assert_consistent(pair, [7, -7], domain=(-5, 5))
    with pytest.raises(AssertionError, match="a cycle weighs -1"):
        testing.assert_consistent(pair, [6, -7])
    with pytest.raises(AssertionError, match="FAIL"):
        testing.assert_uniform(pair, (-1, 1), [[1, 1]] * 100)
    with pytest.raises(AssertionError, match="Too little data"):
        testing.assert_uniform(pair, (-1, 1), [[1, 1]])


def test_planting_keeps_attributes():
    pair = nx.DiGraph([("a", "b", {"weight": 3, "lanes": 2}), ("b", "a", {"weight": 1})])
    assert testing.plant_negative_cycle(pair, rng=1).to_networkx()["a"]["b"]["lanes"] == 2
