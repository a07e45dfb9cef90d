"""Calls that people write: each gives the right verdict, or a message with the right call."""

import pickle
from collections import namedtuple

import igraph
import networkx
import numpy as np
import pandas
import pyarrow
import pytest
import rustworkx
import scipy.sparse

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of, contents
from negweights.testing import assert_consistent

INF = float("inf")
PAIR = [(0, 1), (1, 0)]
COLUMNS = {"weight": [-2, 1], "source": [0, 1], "target": [1, 0]}
FRAME = pandas.DataFrame(COLUMNS)
TWO_ATTRIBUTES = networkx.DiGraph(
    [(0, 1, {"lanes": 9, "weight": -2}), (1, 0, {"lanes": 9, "weight": 1})]
)
MULTI = networkx.MultiDiGraph(TWO_ATTRIBUTES)
MATRIX = [[0, -5, 1], [1, 0, 1], [1, 1, 0]]
Arc = namedtuple("Arc", "weight u v")

ONE_GRAPH = {
    "a frame": FRAME,
    "a frame of networkx": networkx.to_pandas_edgelist(TWO_ATTRIBUTES),
    "a frame of a multigraph": networkx.to_pandas_edgelist(MULTI, edge_key="key"),
    "a frame without names": pandas.DataFrame([(0, 1, -2), (1, 0, 1)]),
    "a frame with other names": pandas.DataFrame({"x": [0, 1], "y": [1, 0], "gain": [-2.0, 1]}),
    "a frame with nullable types": FRAME.convert_dtypes(),
    "a frame with ends in its index": FRAME.set_index(["target", "source"]),
    "a grouped series": FRAME.groupby(["source", "target"]).weight.sum(),
    "an arrow table": pyarrow.table(COLUMNS),
    "a structured array": FRAME.to_records(),
    "records": FRAME.to_dict("records"),
    "named tuples": [Arc(-2, 0, 1), Arc(1, 1, 0)],
    "a dict of columns": COLUMNS,
    "the dict of a frame": FRAME.to_dict(),
    "a dict of dicts": {0: {1: -2}, 1: {0: 1}},
    "a dict of lists": {0: [(1, -2)], 1: [(0, 1)]},
    "a dict of arcs": {(0, 1): -2, (1, 0): 1},
    "the dicts of networkx": networkx.to_dict_of_dicts(TWO_ATTRIBUTES),
    "the adjacency of a multigraph": MULTI.adj,
    "node-link data": networkx.node_link_data(MULTI, edges="edges"),
    "the edges of a multigraph": MULTI.edges,
    "edges with keys": MULTI.edges([0, 1], keys=True),
    "edges with keys and weights": MULTI.edges(keys=True, data="weight"),
    "edges with data": list(TWO_ATTRIBUTES.edges(data=True)),
}


@pytest.mark.parametrize("case", ONE_GRAPH)
def test_one_graph_in_many_forms(case):
    verdict = nw.check(ONE_GRAPH[case])
    assert (verdict.cycle_weight, sorted(verdict.cycle_nodes)) == (-1, [0, 1])


@pytest.mark.parametrize(
    ("graph", "weights"),
    [
        (PAIR, {1: 1, 0: -2}),
        (PAIR, {(1, 0): 1, (0, 1): -2}),
        (PAIR, FRAME.set_index(["source", "target"]).weight[::-1]),
        (MULTI, networkx.get_edge_attributes(MULTI, "weight")),
        (networkx.Graph(PAIR), {(0, 1): -0.5}),
        (FRAME[::-1], FRAME[::-1].weight),
    ],
)
def test_weights_by_key(graph, weights):
    assert nw.check(graph, weights).cycle_weight == -1


@pytest.mark.parametrize(
    ("graph", "weights", "doubt"),
    [
        (np.array(MATRIX), None, "adjacency matrix.*from_matrix"),
        (MATRIX, None, "adjacency matrix"),
        (tuple(map(tuple, MATRIX)), None, "adjacency matrix"),
        ({0: {1: {"cost": -2}}, 1: {0: {"weight": 1}}}, None, "weigh 1, but its 'cost'"),
        (pandas.DataFrame(MATRIX), None, "adjacency matrix"),
        (pandas.DataFrame(MATRIX, columns=list("xyz")), None, "adjacency matrix"),
        (scipy.sparse.coo_array(([-2, -2, 3], ([0, 0, 1], [1, 1, 0]))), None, "sum_duplicates"),
        (networkx.Graph([(0, 1, {"weight": -1})]).edges(data="weight"), None, "undirected"),
        ([(0, 1, -2), ("1", 0, 1)], None, "1 and '1' may be one node or two"),
        (pandas.DataFrame({"u": [0], "v": [1], "cost": [1], "length": [2]}), None, "weight='cost'"),
        (PAIR, pandas.Series([1, 2], index=[1, 0]), "order of the Series"),
    ],
)
def test_an_object_with_two_readings_is_refused(graph, weights, doubt):
    with pytest.raises(ValueError, match=doubt):
        nw.check(graph, weights)


@pytest.mark.parametrize("to", ["to_networkx", "to_scipy"])
def test_weights_in_the_order_of_another_library(to):
    sample = nw.sample(networkx.complete_graph(4), rng=1)
    with pytest.raises(ValueError, match="own weights in another order"):
        nw.check(getattr(sample, to)(), sample.weights)
    assert nw.check(getattr(sample, to)())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: nw.check(TWO_ATTRIBUTES, weight="cost"), "they have 'lanes', 'weight'"),
        (lambda: nw.check(FRAME, weight="cost"), "nothing called 'cost'"),
        (lambda: nw.check([(0, 1, 2)], weight="cost"), "offers none"),
        (lambda: nw.check(networkx.DiGraph([(0, 0, {"cost": -1})])), "weight='cost'"),
        (lambda: nw.shortest_paths([(0, 1, INF)], 0), "must be finite"),
        (lambda: nw.check(PAIR, pandas.DataFrame([[-2, 0], [1, 0]])), "whole DataFrame"),
        (lambda: nw.check(PAIR, {-2, 1}), "not a set"),
        (lambda: nw.check(PAIR, {1: -2, 2: 1}), "0 to 1"),
        (lambda: nw.check(PAIR, {(0, 1): 1}), r"no weight for the arc \(1, 0\)"),
        (lambda: nw.check([*PAIR, (0, 1)], dict.fromkeys(PAIR, 1)), "parallel arcs"),
        (lambda: nw.check(PAIR, np.ma.array([1, 2], mask=[0, 1])), "arc 1 is None"),
        (lambda: nw.check(FRAME.assign(weight=[1, None])), "arc 1 is nan"),
        (
            lambda: nw.check(FRAME.assign(source=[0, None])),
            "arc 1: the tail or the head is missing",
        ),
        (lambda: nw.check(np.array([[0, INF, 1], [1, 0, 1], [1, 1, 0]])), "from_matrix"),
        (lambda: nw.check(pandas.DataFrame(np.ones((5, 5)))), "from_matrix"),
        (lambda: nw.from_matrix([[0, 0], [1, 0]]), "zero_is_arc=True"),
        (lambda: nw.from_matrix([[0, "1"], [1, 0]]), "not a number"),
        (lambda: nw.from_matrix([[0, -INF], [1, 0]]), "must be finite"),
    ],
)
def test_the_message_gives_the_cause_or_the_right_call(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


@pytest.mark.parametrize("kind", [list, np.array, np.ma.masked_invalid, pandas.DataFrame])
def test_matrices(kind):
    matrix = [[0, 0, INF], [np.nan, -1, 2], [3, INF, 0]]
    given = kind(np.array(matrix) if kind is not list else matrix)
    others = [(1, 1, -1), (1, 2, 2), (2, 0, 3)]
    assert arcs_of(nw.from_matrix(given, zero_is_arc=False)) == others
    assert arcs_of(nw.from_matrix(given, zero_is_arc=True)) == [(0, 1, 0), *others]


def test_a_frame_with_the_same_names_on_both_sides_is_a_matrix():
    frame = pandas.DataFrame(MATRIX, index=list("abc"), columns=list("abc"))
    verdict = nw.check(frame[["c", "a", "b"]])
    assert verdict.cycle_weight < 0
    assert {"a", "b"} <= set(verdict.cycle_nodes)


def test_a_dict_keeps_its_nodes_without_arcs():
    graph = nw.sample({"a": ["b"], "c": []}, rng=1).graph
    assert (graph.labels, graph.num_arcs) == (("a", "c", "b"), 1)


def test_another_attribute_as_the_weight(tmp_path):
    given = networkx.DiGraph([(0, 1, {"cost": -2, "weight": 5}), (1, 0, {"cost": 1, "weight": 5})])
    forms = [given, igraph.Graph.from_networkx(given), rustworkx.networkx_converter(given)]
    for form in [*forms, networkx.to_pandas_edgelist(given), given.adj, given.edges(data=True)]:
        assert nw.check(form)
        assert nw.check(form, weight="cost").cycle_weight == -1
        assert nw.shortest_paths(form, 0, weight="cost").cycle_weight == -1
        with pytest.raises(AssertionError, match="weighs -1"):
            assert_consistent(form, weight="cost")
    nw.write(given, tmp_path / "g.csv", weight="cost")
    assert nw.read(tmp_path / "g.csv").weights.tolist() == [-2, 1]
    sample = nw.sample(given, weight="cost", rng=1)
    assert sample.to_networkx()[0][1] == {"cost": sample.weights[0], "weight": 5}


def test_the_way_back_to_the_edges_of_the_input():
    given = rustworkx.PyDiGraph()
    given.extend_from_weighted_edge_list([(0, 2, 7), (0, 1, -2), (1, 0, 1)])
    given.remove_edge_from_index(0)
    assert sorted(nw.check(given).cycle_edges) == [1, 2]
    assert nw.sample(given, rng=1).graph.edge_ids == (1, 2)
    assert sorted(nw.check(MULTI).cycle_edges) == [(0, 1, 0), (1, 0, 0)]
    assert sorted(nw.check(FRAME.set_axis(["x", "y"])).cycle_edges) == ["x", "y"]
    assert nw.check(igraph.Graph([(0, 1), (1, 2)], edge_attrs={"weight": [1, -1]})).cycle_edges == [
        1,
        1,
    ]


def test_a_sample_goes_wherever_a_graph_does(tmp_path):
    sample = nw.sample([("a", "b"), ("b", "a")], rng=1)
    assert nw.check(sample)
    assert nw.check(sample.graph, sample)
    assert_consistent(sample)
    nw.write(sample, tmp_path / "g.gr")
    assert contents(nw.read(tmp_path / "g.gr")) == contents(sample.graph)


@pytest.mark.parametrize("old", [-INF, None, np.nan])
def test_old_weights_matter_only_to_those_who_use_them(tmp_path, old):
    rows = [(0, 1, old), (1, 0, 1)]
    graph = networkx.DiGraph()
    graph.add_weighted_edges_from(rows)
    for form in (graph, rows, pandas.DataFrame(rows), {0: {1: old}, 1: {0: 1}}):
        assert nw.check(nw.sample(form, rng=1))
        assert nw.count(form, (-1, 1)) == 6
        assert nw.check(form, [1, 1])
        for use in (nw.check, lambda graph: nw.write(graph, tmp_path / "g.gr")):
            with pytest.raises((TypeError, ValueError), match="arc 0"):
                use(form)


def test_a_frame_comes_back_with_its_columns():
    given = FRAME.assign(name=["x", None], type=["Directed", "Undirected"])
    sample = nw.sample(given, rng=1)
    given.loc[0, "name"] = "changed"
    back = pickle.loads(pickle.dumps(sample.graph)).to_pandas()
    assert list(back.columns) == ["source", "target", "weight", "name"]
    assert back[["source", "target"]].to_numpy().tolist() == [[0, 1], [1, 0], [0, 1]]
    assert (back.weight.tolist(), back.name[0]) == (sample.weights.tolist(), "x")


def test_a_frame_of_samples_is_audited_by_rows():
    report = nw.audit(PAIR, (-1, 1), pandas.DataFrame([[1, 0], [-1, 0]]))
    assert (report.num_samples, report.sample) == (2, 1)


def test_a_notebook_shows_the_content():
    sample = nw.sample([("a", "b")], rng=1)
    assert f"1 arc, {int(sample.weights[0] < 0)} negative; perfectly uniform" in repr(sample)
    assert f"a -> b  {sample.weights[0]}" in repr(sample)
    report = nw.audit(PAIR, (-1, 1), [[1, 0], [-1, 0]])
    assert "Arcs: 0 -> 1" in repr(report)
    figure = report.plot()
    assert figure.axes
    assert figure._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("word", ["{grpah}", "--input={file}", "{Seed}.txt"])
def test_an_unknown_placeholder_is_named(word):
    result = invoke("audit", "cycle:n=2", "--values", "0,1", "--command", f"x {word}", expect=2)
    assert f"unknown placeholder {word[word.index('{') : word.index('}') + 1]}" in result.stderr
