import re
import warnings
from collections import Counter

import igraph
import networkit
import networkx
import numpy as np
import pytest
import scipy.io

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of, contents

SIZES = {
    "rome99.gr": (3353, 8870),
    "luxembourg-contracted.edges": (28430, 44402),
    "strong-graph-100-2": (11, 100),
    "lesmis.graph": (77, 508),
    "polblogs.graph": (1490, 33430),
    "Ragusa16.mtx": (24, 81),
    "ca-netscience.mtx": (379, 1828),
    "wiki-Vote.txt": (7115, 103689),
    "foodweb-baydry.konect": (128, 2137),
    "crisis-edges.csv": (96, 273),
    "quakers-network.graphml": (96, 324),
    "celegansneural.gml": (297, 2359),
}


@pytest.mark.parametrize("name", SIZES)
def test_size_by_name_and_by_content(real_graphs, load, name):
    graph = nw.read(real_graphs / name)
    assert (graph.num_nodes, graph.num_arcs) == SIZES[name]
    nameless = load((real_graphs / name).read_bytes())
    assert nameless.labels == graph.labels
    for array in ("tails", "heads", "weights"):
        assert np.array_equal(getattr(nameless, array), getattr(graph, array))


@pytest.mark.parametrize("name", SIZES)
def test_the_command_samples_it(real_graphs, tmp_path, name):
    out = tmp_path / "out.gr"
    arguments = ["--method", "resample", "--start", "max", "--steps", "1000", "--seed", "1"]
    said = invoke("sample", real_graphs / name, *arguments, "-o", out).stderr
    assert all("leaves out" in line for line in said.splitlines() if line.startswith("warning"))
    given, sampled = nw.read(real_graphs / name), nw.read(out)
    assert contents(sampled.with_weights(None)) == contents(given.with_weights(None))
    assert nw.check(sampled)


def test_luxembourg_as_undirected(real_graphs):
    assert nw.read(real_graphs / "luxembourg-contracted.edges", undirected=True).num_arcs == 88804


def test_a_file_cut_at_any_of_some_lines_is_refused(real_graphs, load):
    for name in set(SIZES) - {"crisis-edges.csv"}:
        lines = (real_graphs / name).read_bytes().splitlines(keepends=True)
        for share in (0.5, 0.9):
            with pytest.raises(ValueError, match=rf"{re.escape(name)}, line \d+: "):
                load(b"".join(lines[: int(share * len(lines))]), name)


def test_matrix_market_equals_scipy(real_graphs):
    path = real_graphs / "Ragusa16.mtx"
    assert np.array_equal(nw.read(path).to_scipy().toarray(), scipy.io.mmread(path).toarray())


def test_graphml_equals_networkx(real_graphs):
    path = real_graphs / "quakers-network.graphml"
    ours, theirs = nw.read(path).to_networkx(), networkx.read_graphml(path).to_directed()
    assert dict(ours.nodes(data=True)) == dict(theirs.nodes(data=True))
    assert set(ours.edges(data="weight")) == set(theirs.edges(data="weight"))


def test_gml_equals_igraph(real_graphs):
    path = real_graphs / "celegansneural.gml"
    with warnings.catch_warnings(action="ignore"):
        theirs = igraph.Graph.Read_GML(str(path))
    label = [int(name) for name in theirs.vs["label"]]
    expected = [(label[edge.source], label[edge.target], edge["value"]) for edge in theirs.es]
    assert arcs_of(nw.read(path)) == expected


def test_metis_equals_networkit(real_graphs):
    path = real_graphs / "lesmis.graph"
    edges = list(networkit.graphio.METISGraphReader().read(str(path)).iterEdgesWeights())
    expected = [arc for u, v, w in edges for arc in ((u + 1, v + 1, w), (v + 1, u + 1, w))]
    assert Counter(arcs_of(nw.read(path))) == Counter(expected)


def test_largest_component_equals_networkx(real_graphs):
    path = real_graphs / "wiki-Vote.txt"
    whole = networkx.read_edgelist(path, nodetype=int, create_using=networkx.DiGraph)
    core = whole.subgraph(max(networkx.strongly_connected_components(whole), key=len))
    graph = nw.read(path, largest_scc=True)
    assert list(graph.labels) == sorted(core)
    assert sorted(arcs_of(graph)) == sorted(core.edges)
