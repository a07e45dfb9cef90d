"""Support, rounding to the grid, matching, and the statistics: all decided exactly."""

from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import negweights as nw
from negweights._auditing.collecting import Collection
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import first_violation
from negweights._io import as_graph
from negweights._law import StatedLaw, as_law
from negweights.testing import consistent_graphs

TRIANGLE = as_graph([("a", "b"), ("b", "c"), ("c", "a")])


def collected(graph, samples):
    collection = Collection(graph)
    collection.add(samples)
    return collection.rows()


def test_a_cycle_is_shown_with_its_sample():
    rows = np.ones((50_000, 3), int)
    rows[43_210] = [1, -1, -1]
    report = nw.audit(TRIANGLE, (-1, 1), rows)
    assert (report.verdict, report.p_value, report.sample) == ("fail", 0, 43_210)
    assert sorted(report.cycle) == [0, 1, 2]
    assert "a cycle weighs -1" in str(report)
    assert "-(1)-> b" in str(report)


@pytest.mark.parametrize(
    ("domain", "weight"),
    [
        ((-1, 1), 2),
        ((-1, 1), 0.5),
        ((-1, 1), 10**30),
        ((-1, 1), float("nan")),
        ((-1.0, 1.0), float("inf")),
        ((-1.0, 1.0), np.nextafter(1, 2)),
        ((-1.0, 1.0), Decimal("1.00000000000000000001")),
        ({-1, 1, 5}, 2),
        (nw.Domain((-1.0, 0.0), (0.5, 1.0)), 5e-324),
    ],
)
def test_a_weight_outside_the_domain_is_named(domain, weight):
    report = nw.audit(TRIANGLE, domain, [[1, 1, 1], [1, weight, 1]])
    assert (report.verdict, report.sample, report.cycle) == ("fail", 1, None)
    assert "arc 1 (b -> c)" in str(report)


@pytest.mark.parametrize("weights", [[1.0, -1.0, 0.0], [Decimal("1.0"), Fraction(-1), 0]])
def test_whole_numbers_of_any_type_are_integers(weights):
    assert nw.audit(TRIANGLE, (-1, 1), weights, rng=1).verdict == "inconclusive"


def test_a_domain_beyond_the_weights_holds_none_of_them():
    assert first_violation(TRIANGLE, StatedLaw.of(TRIANGLE, (2**70, 2**71)), np.ones((1, 3), int))
    assert not first_violation(
        TRIANGLE, StatedLaw.of(TRIANGLE, (-(2**70), 2**70)), np.ones((1, 3), int)
    )


@pytest.mark.parametrize("first", [0, 1])
def test_arcs_are_matched_by_their_ends_in_any_numbering(first):
    graph = nw.Graph([0, 1, 3, 0], [1, 3, 0, 3], labels=["a", "b", "lonely", "d"])
    arcs = [(0, 3, 40), (3, 0, 30), (0, 1, 10), (1, 3, 20)]
    numbered = as_graph([(tail + first, head + first, weight) for tail, head, weight in arcs])
    named = nx.DiGraph()
    named.add_weighted_edges_from((graph.labels[u], graph.labels[v], w) for u, v, w in arcs)
    assert collected(graph, [numbered, named]).tolist() == [[10, 20, 30, 40]] * 2


@pytest.mark.parametrize(
    ("samples", "error", "words"),
    [
        ([[1, 1]], ValueError, "needs 3 weights"),
        (np.ones((3, 5)), ValueError, "one sample a row"),
        (np.ones((2, 3, 4)), ValueError, "one sample a row"),
        (as_graph([(0, 1, 1)]), ValueError, "has 1 arc,"),
        (as_graph([(0, 1, 1), (1, 2, 1), (0, 2, 1)]), ValueError, "not those of the graph"),
        (TRIANGLE, ValueError, "no weights"),
        (__file__, ValueError, "file of samples as a pathlib.Path"),
        ([[1, "x", 1]], TypeError, "not a number"),
        (lambda graph, domain, seed: None, TypeError, "not NoneType"),
        (lambda graph, domain, seed: [], ValueError, "no sample"),
    ],
)
def test_samples_that_do_not_fit_are_refused(samples, error, words):
    with pytest.raises(error, match=words):
        nw.audit(TRIANGLE, (-1, 1), samples)


def test_a_buffer_that_is_reused_is_copied():
    def rows():
        buffer = np.zeros(3, int)
        for value in range(3):
            buffer[:] = value
            yield buffer

    assert collected(TRIANGLE, rows())[:, 0].tolist() == [0, 1, 2]


@given(consistent_graphs((-3, 3), max_nodes=5).filter(lambda graph: graph.num_arcs))
def test_path_statistics_agree_with_floyd_warshall_in_any_batch(graph):
    distance = np.where(np.eye(graph.num_nodes), 0, np.inf)
    np.minimum.at(distance, (graph.tails, graph.heads), graph.weights)
    for via in range(graph.num_nodes):
        distance = np.minimum(distance, distance[:, [via]] + distance[[via]])
    statistics = StatisticSet(as_law(graph, (-3, 3)))
    alone = statistics.of(graph.weights[None])[0]
    found = dict(zip((statistic.name for statistic in statistics.all), alone, strict=True))
    assert found["mean shortest distance into a node"] == distance.min(axis=0).mean()
    assert found["weights -2"] == (graph.weights == -2).mean()
    assert (statistics.of(np.array([abs(graph.weights), graph.weights]))[1] == alone).all()
