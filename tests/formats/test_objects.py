import copy
import pickle
import sys
import warnings
from decimal import Decimal

import igraph
import networkx
import numpy as np
import pytest
import rustworkx
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csgraph

import negweights as nw
from formats.helpers import arcs_of, contents
from negweights._cli.source import InputOrPart
from negweights._graph.reshaping import largest_component
from negweights._io import as_graph


def load_graph(source, seed=None, **options):
    return InputOrPart(**options).load(source, seed).graph


def sampled(graph):
    return nw.sample(graph, (-5, 5), method="resample", steps=2000, rng=1).graph


@pytest.mark.parametrize(
    "kind", [networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph]
)
def test_networkx(kind):
    given = kind(title="roads")
    given.add_node("alone", colour="red")
    given.add_edges_from([((0, 1), "b"), ("b", 3), ((0, 1), "b"), (3, 3)], weight=99, lanes=2)
    if given.is_multigraph():
        given.add_edge(3, "b", key="ferry")
    before = copy.deepcopy(given)
    graph = sampled(given)
    back = graph.to_networkx()
    assert sorted(w for *_, w in back.edges(data="weight")) == sorted(graph.weights)
    expected = given.to_directed()
    for result in (back, expected):
        for *_, data in result.edges(data=True):
            data.pop("weight", None)
    assert type(back) is type(expected)
    assert list(back) == list(expected)
    assert networkx.utils.graphs_equal(back, expected)
    back.nodes["alone"]["colour"] = back.graph["title"] = "changed"
    assert networkx.utils.graphs_equal(given, before)
    assert graph.to_networkx().nodes["alone"] == {"colour": "red"}


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok"])
@pytest.mark.parametrize("kind", [scipy.sparse.coo_array, scipy.sparse.coo_matrix])
def test_scipy_keeps_explicit_zeros(kind, form):
    given = kind(([0, -1], ([0, 1], [1, 0])), shape=(3, 3)).asformat(form)
    graph = as_graph(given)
    assert (graph.num_nodes, sorted(arcs_of(graph))) == (3, [(0, 1, 0), (1, 0, -1)])
    assert not nw.check(given)
    assert graph.to_scipy().nnz == 2
    if form in ("coo", "csr", "csc"):
        given.data[:] = 7
        assert sorted(graph.weights) == [-1, 0]


@pytest.mark.parametrize("directed", [True, False])
def test_igraph(directed):
    given = igraph.Graph(3, [(0, 1), (0, 1)], directed=directed)
    given["title"], given.vs["name"], given.vs["size"] = "roads", ["x", "y", "z"], [1, None, 3]
    given.es["weight"], given.es["kind"] = [7, 8], ["road", "rail"]
    graph = sampled(given)
    back = graph.to_igraph()
    assert graph.labels == ("x", "y", "z")
    assert back["title"] == "roads"
    assert [vertex.attributes() for vertex in back.vs] == [v.attributes() for v in given.vs]
    assert back.es["kind"] == (["road", "rail"] if directed else ["road", "road", "rail", "rail"])
    assert back.es["weight"] == graph.weights.tolist()
    assert given.es["weight"] == [7, 8]


@pytest.mark.parametrize("kind", [rustworkx.PyDiGraph, rustworkx.PyGraph])
def test_rustworkx_keeps_indices_and_payloads(kind):
    given = kind(attrs={"title": "roads"})
    given.add_nodes_from([{"size": 1}, "gone", ["unhashable"], None])
    given.add_edges_from([(0, 2, {"weight": 9, "kind": "road"}), (0, 1, None), (3, 0, "ferry")])
    given.remove_node(1)
    graph = sampled(given)
    back = graph.to_rustworkx()
    assert list(graph.labels) == list(back.node_indices()) == [0, 2, 3]
    assert (back.nodes(), back.attrs) == (given.nodes(), given.attrs)
    assert [data["weight"] for data in back.edges()] == graph.weights.tolist()
    assert back.get_edge_data(0, 2)["kind"] == "road"
    assert back.get_edge_data(3, 0)["data"] == "ferry"
    assert given.edges() == [{"weight": 9, "kind": "road"}, "ferry"]


@pytest.mark.parametrize("to", ["to_networkx", "to_igraph", "to_rustworkx"])
def test_labels_and_weights_through_each_library(to):
    graph = nw.Graph([0, 0, 1], [1, 1, 0], labels=["b", "a", "alone"], weights=[0, -1, 2.5])
    assert contents(as_graph(getattr(graph, to)())) == contents(graph)
    assert contents(as_graph(getattr(nw.Graph([], []), to)())) == ([], [])


def test_an_attribute_called_name_does_not_displace_labels():
    given = networkx.DiGraph()
    given.add_node("x", name="Ada")
    assert as_graph(given).to_igraph().vs[0].attributes() == {"name": "x", "name_": "Ada"}


@pytest.mark.parametrize("domain", [(-3, 3), (-1.0, 1.0)])
def test_the_libraries_find_the_same_shortest_paths(domain):
    ring = [(node, (node + 1) % 12) for node in range(12)]
    arcs = [*ring, *ring[:5], *np.random.default_rng(1).integers(0, 12, (20, 2)).tolist()]
    graph = nw.sample(arcs, domain, method="resample", steps=20000, rng=1).graph
    expected = np.where(np.eye(12), 0, np.inf)
    np.minimum.at(expected, (graph.tails, graph.heads), graph.weights)
    for via in range(12):
        expected = np.minimum(expected, expected[:, [via]] + expected[via])
    assert expected.min() < 0

    lengths = dict(networkx.all_pairs_bellman_ford_path_length(graph.to_networkx()))
    assert [[lengths[u][v] for v in range(12)] for u in range(12)] == expected.tolist()
    assert np.array_equal(csgraph.bellman_ford(graph.to_scipy()), expected)
    assert graph.to_igraph().distances(weights="weight") == expected.tolist()
    lengths = rustworkx.all_pairs_bellman_ford_path_lengths(graph.to_rustworkx(), float)
    assert all(lengths[u][v] == expected[u, v] for u in range(12) for v in range(12) if u != v)


def test_decimals_stay_exact_only_for_libraries_that_can_hold_them():
    graph = nw.Graph([0], [1], weights=[Decimal("0.1")])
    assert graph.to_networkx()[0][1]["weight"] == graph.to_rustworkx().edges()[0] == Decimal("0.1")
    assert graph.to_scipy().data.tolist() == graph.to_igraph().es["weight"] == [0.1]


@pytest.mark.parametrize("library", ["igraph", "rustworkx"])
def test_a_missing_library_names_its_install_command(monkeypatch, library):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=f"pip install {library}"):
        getattr(as_graph([(0, 1)]), f"to_{library}")()


@given(st.data(), st.sampled_from([np.int8, np.uint8, np.int64, np.uint64, np.int32]))
def test_an_array_gives_the_same_graph_as_its_rows(data, dtype):
    limits = np.iinfo(dtype)
    ids = data.draw(st.sampled_from([st.integers(0, 6), st.integers(limits.min, limits.max)]))
    width = data.draw(st.sampled_from([2, 3]))
    rows = data.draw(st.lists(st.tuples(*[ids] * width), max_size=20))
    array = np.array(rows, dtype=dtype).reshape(-1, width)
    with warnings.catch_warnings(action="ignore"):  # some look like a matrix
        assert contents(as_graph(array)) == contents(as_graph(rows))
    assert array.flags.writeable


def test_other_kinds_of_rows():
    assert arcs_of(as_graph(np.array([[1.0, 5.0, 0.5]]))) == [(1, 5, 0.5)]
    assert arcs_of(as_graph(np.array([["a", "b"]]))) == [("a", "b")]
    assert arcs_of(as_graph(iter([["a", "b"]]))) == [("a", "b")]
    assert arcs_of(as_graph(networkx.DiGraph([("a", "b")]).edges)) == [("a", "b")]


@pytest.mark.parametrize(
    ("graph", "error", "cause"),
    [
        ("roads.gr", TypeError, "negweights.read"),
        (7, TypeError, "not int"),
        ({0: 1}, TypeError, "a dict for a graph is"),
        ([0, 1], TypeError, "arc 0 is 0"),
        (["ab"], TypeError, "arc 0 is 'ab'"),
        ([(0, 1), (1,)], ValueError, r"arc 1 is \(1,\)"),
        ([(0, 1), (1, 0, 5)], ValueError, "every arc or for none"),
        ([([0], 1)], TypeError, "hashable"),
        ([(0, float("nan"))], ValueError, "is missing"),
        ([(0, 1, "heavy")], TypeError, "not a number"),
        (np.zeros((4, 4)), ValueError, "adjacency matrix"),
        (np.array([[0.5, 1]]), ValueError, "whole numbers"),
        (scipy.sparse.eye_array(2, 3), ValueError, "square"),
    ],
)
def test_bad_input(graph, error, cause):
    with pytest.raises(error, match=cause):
        as_graph(graph)


def test_labels_are_distinct():
    with pytest.raises(ValueError, match="two nodes have the label 'a'"):
        nw.Graph([], [], labels="aba")


def test_integer_labels_behave_like_a_tuple():
    labels = as_graph(np.array([[9, 2], [2, 40]])).labels
    assert labels == (2, 9, 40) != labels[:2]
    assert (labels[-1], type(labels[0]), labels.index(9), 3 in labels) == (40, int, 1, False)


@pytest.mark.parametrize("protocol", [4, 5])
def test_pickling_keeps_everything_and_freezes_again(protocol):
    graph = as_graph(networkx.DiGraph([(9, 2, {"weight": 0.5, "kind": "road"})]))
    back = pickle.loads(pickle.dumps(graph, protocol))
    assert list(back.to_networkx().edges(data=True)) == [(9, 2, {"kind": "road", "weight": 0.5})]
    assert not any(array.flags.writeable for array in (back.tails, back.heads, back.weights))


def test_a_graph_shares_only_what_cannot_change():
    ids, weights = np.array([0, 1], dtype=np.int32), np.array([1, 2])
    view = weights[:]
    view.flags.writeable = False
    graph = nw.Graph(ids, ids, weights=view)
    ids[0] = weights[0] = 9
    assert arcs_of(graph) == [(0, 0, 1), (1, 1, 2)]
    other = graph.with_weights(graph.weights)
    assert other.tails is graph.tails
    assert other.weights is graph.weights


def test_the_largest_component_keeps_labels_weights_and_attributes():
    given = networkx.DiGraph()
    given.add_node("c", size=3)
    given.add_weighted_edges_from([("a", "b", 1), ("b", "c", 2), ("c", "b", 3)], kind="road")
    core = largest_component(as_graph(given)).to_networkx()
    assert networkx.utils.graphs_equal(core, given.subgraph("bc").copy())


def test_a_generated_graph_takes_the_numbering_of_its_file(capsys):
    nw.write(load_graph("cycle:n=2").with_weights([3, 4]), "-")
    assert capsys.readouterr().out == "p sp 2 2\na 1 2 3\na 2 1 4\n"


def test_input_options_apply_to_generators():
    assert load_graph("cycle:n=5", undirected=True).num_arcs == 10
    assert load_graph("path:n=5", undirected=True).num_arcs == 8
    whole = load_graph("gnp:n=200,d=1.5", seed=1).to_networkx()
    core = load_graph("gnp:n=200,d=1.5", seed=1, largest_scc=True)
    assert set(core.labels) == max(networkx.strongly_connected_components(whole), key=len)
