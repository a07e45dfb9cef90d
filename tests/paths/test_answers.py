"""`shortest_paths`, and the judge of other solvers' answers."""

import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csgraph

import negweights as nw
from negweights._paths import shortest_paths
from negweights.testing import assert_shortest_paths
from negweights_reference.paper import bellman_ford
from negweights_reference.paper.graph import Graph

INF = math.inf
# Nodes 1 and 3 lie on a cycle of weight 0, and nothing leads to 4 and its negative loop.
ARCS = [(0, 1, 4), (0, 2, 5), (2, 1, -3), (1, 3, 2), (3, 1, -2), (4, 0, 1), (4, 4, -1), (0, 2, 9)]
RIGHT = [0, 2, 5, 4, INF]
CYCLIC = [(0, 1, 1), (1, 2, 1), (2, 3, -1), (3, 1, -1), (3, 4, 0), (0, 5, 7), (2, 1, 0)]


def test_what_a_source_means():
    arcs = [(10, 1, 5), (1, 0, -2)]
    for graph in arcs, nx.DiGraph([(tail, head, {"weight": w}) for tail, head, w in arcs]):
        paths = shortest_paths(graph, 1)
        assert dict(zip(paths.graph.labels, paths.distances, strict=True)) == {10: INF, 1: 0, 0: -2}
        with pytest.raises(ValueError, match="no node 2"):
            shortest_paths(graph, 2)
    named = nw.Graph([0], [1], labels=[1, 2], weights=[3])
    assert shortest_paths(named, 0).distances.tolist() == [0, 3]
    with pytest.raises(ValueError, match=r"labels\.index"):
        shortest_paths(named, 2)
    for source in -1, "a", 0.5:
        with pytest.raises(ValueError, match="no node"):
            shortest_paths(named, source)
    with pytest.raises(ValueError, match="no weights"):
        shortest_paths([(0, 1)], 0)


def test_distances_are_never_rounded():
    assert shortest_paths([(0, 1, 2**53), (1, 2, 1)], 0).distances[2] == 2**53 + 1
    assert shortest_paths([(0, 1, 0.1), (1, 2, 0.2)], 0).distances[2] != 0.1 + 0.2
    assert shortest_paths([(0, 1, Decimal("0.1")), (2, 1, 0)], 0).distances[1] == Fraction(1, 10)


@pytest.mark.parametrize(
    ("arcs", "answer"),
    [
        (ARCS, {"distances": RIGHT, "parents": [0, 2, 0, 1, 0], "path": [0, 2, 1, 3]}),
        (ARCS, {"distances": {0: 0, 1: 2, 2: 5, 3: 4}, "parents": {1: 2, 2: 0, 3: 1}}),
        (ARCS, {"distances": [0, Fraction(2), Decimal(5), np.float32(4), None]}),
        (ARCS, {"parents": [-1, 2, 1, 3, -1], "path": [1, 2], "by_arcs": True}),
        (ARCS, {"path": [0]}),
        (ARCS, {"distances": [0, 2.01, 4.99, 4, INF], "tolerance": 0.02}),
        (CYCLIC, {}),
        (CYCLIC, {"cycle": [2, 3, 1]}),
        (CYCLIC, {"cycle": [1, 2, 3, 1]}),
        (CYCLIC, {"cycle": [1, 2, 3], "by_arcs": True}),
        (CYCLIC, {"distances": [0, -INF, -INF, -INF, -INF, 7], "parents": {5: 0}}),
    ],
)
def test_right_answers_pass(arcs, answer):
    assert assert_shortest_paths(arcs, 0, **answer) is None


@pytest.mark.parametrize(
    ("arcs", "answer", "words"),
    [
        (ARCS, {"distances": [0, 4, 5, 6, INF]}, "node 1 .* 4, but the arc 2 -> 1 .* gives 2$"),
        (ARCS, {"distances": [0, 1, 5, 3, INF]}, "node 1 .* 1, but its shortest path weighs 2"),
        (ARCS, {"distances": [-1, 1, 4, 3, INF]}, "it is the source"),
        (ARCS, {"distances": [0, 2, 5, INF, INF]}, "node 3 .* arc 1 -> 3 of weight 2 gives 4"),
        (ARCS[:6], {"distances": [0, 2, 5, 4, 10**18]}, "node 4 .* no path leads to it"),
        (ARCS, {"distances": RIGHT[:4]}, "4 distances for 5 nodes"),
        (ARCS, {"distances": [0, 2, 5, math.nan, INF]}, "node 3 has the distance nan"),
        (ARCS, {"distances": [0, 2, "5", 4, INF]}, "node 2 has the distance '5'"),
        (ARCS, {"distances": [None, *RIGHT[1:]]}, "it is the source"),
        (ARCS, {"parents": [[], [2, 0], [0], [1], []]}, "arc 0 -> 1 .* on no shortest path"),
        (ARCS, {"parents": {1: [0, 2, 1], 2: [0, 2]}}, "node 3 has no path"),
        (ARCS, {"distances": [0, 2, 5, 4 + 1e-9, INF]}, "if that is rounding"),
        (ARCS, {"distances": [0, 2.03, 5, 4, INF], "tolerance": 0.02}, "node 1"),
        (ARCS, {"distances": [0, -INF, 5, -INF, INF]}, "node 1 .* -inf, but its shortest"),
        (ARCS, {"distances": RIGHT, "parents": [-1, 3, 0, 1, -1]}, "do not lead back"),
        (ARCS, {"distances": RIGHT, "parents": [-1, 0, 0, 1, -1]}, "to node 1 by the arc 0 -> 1"),
        (ARCS, {"parents": [-1, 2, 0, 2, -1]}, "arc 2 -> 3, but there is none"),
        (ARCS, {"parents": [4, 2, 0, 1, -1]}, "it is the source"),
        (ARCS, {"parents": [-1, 2, 0, -1, -1]}, "node 3"),
        (ARCS, {"parents": [-1, 2, 7, 3, -1], "by_arcs": True}, "arc 0 -> 2 of weight 9"),
        (ARCS, {"path": [0, 1, 3]}, "to node 3 weighs 6, but one weighs 4"),
        (ARCS, {"path": [2, 1]}, "starts at node 2"),
        (ARCS, {"path": [1, 3], "by_arcs": True}, "breaks between"),
        (ARCS, {"cycle": [1, 3]}, "1 -> 3 -> 1 weighs 0"),
        (ARCS, {"cycle": [4]}, "does not reach"),
        (ARCS, {"cycle": [9]}, "no node 9"),
        (ARCS, {}, "the source reaches none"),
        (CYCLIC, {"cycle": [3, 2, 1]}, "arc 3 -> 2, but there is none"),
        (CYCLIC, {"cycle": [2, 3], "by_arcs": True}, "does not end where it starts"),
        (CYCLIC, {"cycle": []}, "empty"),
        (CYCLIC, {"distances": [0, 0, 1, 0, 0, 7]}, "cycle .* of weight -1 is missed"),
        (CYCLIC, {"distances": [0, -INF, -INF, -INF, 0, 7]}, "node 4 .* behind a negative"),
        (CYCLIC, {"path": [0, 1]}, "behind a negative cycle"),
    ],
)
def test_wrong_answers_are_named(arcs, answer, words):
    with pytest.raises(AssertionError, match=words):
        assert_shortest_paths(arcs, 0, **answer)


def test_without_a_source_any_cycle_counts():
    assert_shortest_paths(ARCS, None, cycle=[4])
    with pytest.raises(AssertionError, match="there is none"):
        assert_shortest_paths(ARCS[:6], None)
    with pytest.raises(ValueError, match="need a source"):
        assert_shortest_paths(ARCS, None, RIGHT)
    with pytest.raises(ValueError, match="tolerance"):
        assert_shortest_paths(ARCS, 0, RIGHT, tolerance=-1)


def test_of_all_distances_only_the_true_ones_pass():
    draw = random.Random(1).randint
    for _ in range(12):
        arcs = [(draw(0, 2), draw(0, 2)) for _ in range(4)]
        weights = [draw(-1, 1) for _ in arcs]
        graph = nw.Graph(*zip(*arcs, strict=True), num_nodes=3, weights=weights)
        truth = bellman_ford.shortest_paths(Graph(3, arcs), weights, [0])
        passed = []
        for rest in itertools.product([-2, -1, 0, 1, 2, INF], repeat=2):
            try:
                assert_shortest_paths(graph, 0, [0, *rest])
                passed.append([0, *rest])
            except AssertionError:
                pass
        assert passed == ([] if truth.cycle else [[truth.distance.get(v, INF) for v in range(3)]])


def test_the_answers_of_other_libraries_pass_as_they_come():
    graph = nw.sample(nw.generate("gnp:n=60,d=2", rng=1), method="heights", rounds=9, rng=1).graph
    distances, parents = csgraph.bellman_ford(graph.to_scipy(), indices=3, return_predecessors=True)
    assert 10 < np.isfinite(distances).sum() < 60
    assert_shortest_paths(graph, 3, distances, parents=parents)
    assert_shortest_paths(graph, 3, shortest_paths(graph, 3))
    renamed = nx.relabel_nodes(graph.to_networkx(), {node: 59 - node for node in range(60)})
    parents, distances = nx.bellman_ford_predecessor_and_distance(renamed, 56)
    assert_shortest_paths(renamed, 56, distances, parents=parents)
