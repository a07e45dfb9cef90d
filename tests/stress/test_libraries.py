"""What networkx, SciPy, igraph and rustworkx return is judged as it is."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx as rx
from scipy.sparse import csgraph

import negweights as nw
from benchmarks.solvers import arcs_of
from negweights.testing import assert_shortest_paths

pytestmark = pytest.mark.filterwarnings("ignore:Couldn't reach some")
SMALL = {"max_nodes": 4, "tiny_graphs": 15, "cycles": "none", "rng": 1}


def in_igraph(method, **options):
    def solver(graph, *source):
        weights = graph.weights.tolist()
        return getattr(graph.to_igraph(), method)(*source, weights=weights, **options)

    return solver


FROM_A_SOURCE = [
    lambda g, s: nx.single_source_bellman_ford(g.to_networkx(), s),
    lambda g, s: nx.single_source_bellman_ford_path(g.to_networkx(), s),
    lambda g, s: nx.bellman_ford_predecessor_and_distance(g.to_networkx(), s),
    lambda g, s: csgraph.bellman_ford(g.to_scipy(), indices=s, return_predecessors=True),
    lambda g, s: csgraph.bellman_ford(g.to_scipy(), indices=[s], return_predecessors=True),
    in_igraph("distances"),
    in_igraph("get_shortest_paths"),
    lambda g, s: rx.bellman_ford_shortest_path_lengths(g.to_rustworkx(), s, float),
    lambda g, s: rx.bellman_ford_shortest_paths(g.to_rustworkx(), s, weight_fn=float),
]
ALL_PAIRS = [
    lambda g: nx.floyd_warshall(g.to_networkx()),
    lambda g: nx.floyd_warshall_predecessor_and_distance(g.to_networkx()),
    lambda g: nx.all_pairs_bellman_ford_path(g.to_networkx()),
    lambda g: nx.johnson(g.to_networkx()),
    lambda g: csgraph.floyd_warshall(g.to_scipy(), return_predecessors=True),
    in_igraph("distances"),
    lambda g: rx.all_pairs_bellman_ford_path_lengths(g.to_rustworkx(), float),
    lambda g: rx.all_pairs_bellman_ford_shortest_paths(g.to_rustworkx(), float),
    lambda g: rx.floyd_warshall_successor_and_distance(g.to_rustworkx(), float),
]
CASES = [(solver, {}) for solver in FROM_A_SOURCE]
CASES += [(solver, {"returns": "matrix"}) for solver in ALL_PAIRS]
CASES += [
    (lambda g, s: nx.goldberg_radzik(g.to_networkx(), s), {"simple": True}),
    (in_igraph("get_shortest_paths", output="epath"), {"by_arcs": True}),
    (lambda g, s: nx.goldberg_radzik(g.to_networkx(), s)[0], {"simple": True}),
    (lambda g, s: csgraph.bellman_ford(g.to_scipy(), True, s, return_predecessors=True)[1], {}),
    (
        lambda g: nx.floyd_warshall_predecessor_and_distance(g.to_networkx())[0],
        {"returns": "matrix"},
    ),
    (lambda g, s: pd.Series(nx.single_source_bellman_ford(g.to_networkx(), s)[0]), {}),
    (lambda g: pd.DataFrame(nx.floyd_warshall(g.to_networkx())).T[::-1], {"returns": "matrix"}),
]


@pytest.mark.parametrize(("solver", "options"), CASES)
def test_it_passes_and_fails_on_other_weights(solver, options):
    report = nw.stress(solver, **options, **SMALL)
    assert report.passed, report

    def misled(graph, *source):
        return solver(graph.with_weights(abs(graph.weights)), *source)

    assert nw.stress(misled, **options, **SMALL).kind == "wrong answer"


def test_the_assertion_takes_the_same():
    graph = nw.Graph([0, 0, 2], [1, 2, 1], weights=[4, 5, -3])
    for solver in FROM_A_SOURCE:
        assert_shortest_paths(graph, 0, solver(graph, 0))
        with pytest.raises(AssertionError):
            assert_shortest_paths(graph.with_weights([4, 5, 3]), 0, solver(graph, 0))
    with pytest.raises(TypeError, match="a distance for each node"):
        assert_shortest_paths(graph, 0, 7)


@pytest.mark.parametrize("is_right", [True, False])
def test_floyd_warshall_must_take_the_parent_from_the_second_half(is_right):
    def solver(graph):
        n = graph.num_nodes
        distance, parent = np.where(np.eye(n), 0, math.inf), np.full((n, n), -1)
        for tail, head, weight in arcs_of(graph):
            if weight < distance[tail, head]:
                distance[tail, head], parent[tail, head] = weight, tail
        for k in range(n):
            through = distance[:, k, None] + distance[k]
            parent = np.where(through < distance, parent[k] if is_right else k, parent)
            distance = np.minimum(distance, through)
        return distance, parent

    assert nw.stress(solver, returns="matrix", **SMALL).passed == is_right


def test_every_listed_parent_is_judged():
    def inventing(graph, source):
        own = graph.to_networkx()
        parents, distances = nx.bellman_ford_predecessor_and_distance(own, source)
        return distances, {
            node: [*found, source] if found else [] for node, found in parents.items()
        }

    assert nw.stress(inventing, **SMALL).kind == "wrong answer"
