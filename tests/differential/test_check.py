import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import graphs
from effort import examples
from negweights import _core, _paths
from negweights.testing import assert_shortest_paths
from negweights_reference.paper.bellman_ford import bellman_ford, shortest_paths
from negweights_reference.paper.components import strong_components
from negweights_reference.paper.graph import Graph
from twins import package_graph


def near(*powers):
    sizes = st.sampled_from([sign * 2**power for power in powers for sign in (1, 1, -1)])
    return st.builds(int.__add__, sizes, st.integers(-1, 1))


floats = st.floats(allow_nan=False, allow_infinity=False)
decimals = st.decimals(-2, 9, places=2)
kinds_of_weight = st.sampled_from(
    [
        st.integers(-2, 5),
        near(0, 59, 60),
        near(61, 62, 63, 64),
        near(0, 124, 125, 126, 127, 128, 300),
        st.sampled_from([-0.9, -0.5, -0.0, 0.1, 0.2, 0.3, 0.6, 1e16, -1e16]),
        st.sampled_from([-0.5, 0.25, 1.0, 2.0**51, -(2.0**51), 5e-324, 1.7e308, -1.7e308]),
        floats,
        decimals,
        st.integers(-2, 2**70) | floats | decimals | st.fractions(-1, 5, max_denominator=9),
    ]
)


def assert_certifies(graph, weights, potential, cycle):
    exact = [Fraction(weight) for weight in weights]
    assert (potential is None) != (cycle is None)
    if cycle is None:
        for (tail, head), weight in zip(graph.arcs, exact, strict=True):
            assert weight + Fraction(potential[tail]) - Fraction(potential[head]) >= 0
    else:
        tails, heads = zip(*(graph.arcs[arc] for arc in cycle), strict=True)
        assert heads == (*tails[1:], tails[0])
        assert len(set(tails)) == len(tails)
        assert sum(exact[arc] for arc in cycle) < 0


def checked(graph, weights):
    verdict = nw.check(package_graph(graph), weights)
    potential = None if verdict.potential is None else verdict.potential.tolist()
    assert_certifies(graph, weights, potential, verdict.cycle)
    assert bool(verdict) == verdict.consistent == (verdict.cycle is None)
    if verdict.cycle:
        assert verdict.cycle_weight == sum(Fraction(weights[arc]) for arc in verdict.cycle)
    return verdict


@examples(400)
@given(data=st.data(), graph=graphs, kind=kinds_of_weight)
def test_both_checks_agree_and_certify(data, graph, kind):
    weights = data.draw(st.lists(kind, min_size=len(graph.arcs), max_size=len(graph.arcs)))
    oracle = bellman_ford(graph, [Fraction(weight) for weight in weights])
    assert_certifies(graph, weights, *oracle)
    assert checked(graph, weights).consistent == (oracle.cycle is None)


@examples(150)
@given(data=st.data(), graph=graphs.filter(lambda graph: graph.num_nodes), kind=kinds_of_weight)
def test_both_solvers_agree(data, graph, kind):
    weights = data.draw(st.lists(kind, min_size=len(graph.arcs), max_size=len(graph.arcs)))
    source = data.draw(st.integers(0, graph.num_nodes - 1))
    exact = [Fraction(weight) for weight in weights]
    oracle = shortest_paths(graph, exact, [source])
    paths = _paths.shortest_paths(package_graph(graph), source, weights)
    assert (paths.cycle is None) == (oracle.cycle is None)
    assert_shortest_paths(paths.graph, source, paths)
    if paths.cycle:
        assert_certifies(graph, weights, None, paths.cycle)
        assert paths.cycle_weight == sum(exact[arc] for arc in paths.cycle)
        assert graph.arcs[paths.cycle[0]][0] in shortest_paths(graph, [0] * len(exact), [source])[0]
        return
    nodes = range(graph.num_nodes)
    assert paths.distances.tolist() == [oracle.distance.get(node, math.inf) for node in nodes]
    assert paths.reached.tolist() == [node in oracle.distance for node in nodes]
    assert [arc >= 0 for arc in paths.parents] == [node in oracle.parent_arc for node in nodes]
    for node in oracle.parent_arc:
        tail, head = graph.arcs[arc := paths.parents[node]]
        assert (head, oracle.distance[tail] + exact[arc]) == (node, oracle.distance[node])


@pytest.mark.parametrize(
    ("arcs", "number", "cycle"),
    [
        ("0 1 0.2, 1 2 0.5, 2 3 -0.2, 3 0 -0.5", float, None),
        ("0 1 1e16, 1 2 -1, 2 0 -1e16", float, {0, 1, 2}),
        ("0 1 0.3, 1 2 0.6, 2 0 -0.9", Decimal, None),
        ("0 1 0.3, 1 2 0.6, 2 0 -0.9", float, {0, 1, 2}),
        ("0 1 4, 1 2 -3, 2 1 3", int, None),
        ("0 1 5, 2 2 -1", int, {1}),
        ("0 0 0, 0 0 3, 0 1 -2", int, None),
        ("1 2 0, 3 0 -1, 0 2 1, 1 3 -1, 0 1 0", int, {1, 3, 4}),
        ("0 1 5, 0 1 -3, 1 0 2", int, {1, 2}),
        ("0 1 0, 1 0 -1", int, {0, 1}),
        (f"0 1 {-(2**62)}, 1 2 {-(2**62)}, 2 0 {-(2**62)}", int, {0, 1, 2}),
    ],
)
def test_inputs_that_other_libraries_got_wrong(arcs, number, cycle):
    rows = [row.split() for row in arcs.split(",")]
    graph = Graph(4, [(int(tail), int(head)) for tail, head, _ in rows])
    verdict = checked(graph, [number(weight) for *_, weight in rows])
    assert (verdict.cycle and set(verdict.cycle)) == cycle


def test_a_wrong_certificate_is_noticed():
    pair = Graph(2, [(0, 1), (1, 0)])
    for potential, cycle in ([0, 0], None), (None, [0, 1]), (None, [1]):
        with pytest.raises(AssertionError):
            assert_certifies(pair, [1, -1], potential, cycle)


@given(graph=graphs)
def test_strong_components(graph):
    ours = package_graph(graph)
    labels = _core.strong_components(ours.num_nodes, ours.tails, ours.heads).tolist()
    assert [labels.index(label) for label in labels] == strong_components(graph)
    assert all(labels[tail] >= labels[head] for tail, head in graph.arcs)
