"""What each format's specification allows, and what other programs write."""

import igraph
import networkx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

import negweights as nw
from formats.helpers import arcs_of, contents

MM = "%%MatrixMarket matrix "
XML = '<graphml><key id="k" for="edge" attr.name="cost" attr.type="int">{}</key>{}</graphml>'
BOTH = [(1, 2), (2, 1)]

# The file, then its labels and its arcs.
CASES = {
    "dimacs shortest paths": ("t x\np sp 3 1\nn 1\nc\na 1 2 -4", [1, 2, 3], [(1, 2, -4)]),
    "dimacs max flow": ("p max 2 1\nn 1 s\nn 2 t\na 1 2 9", [1, 2], [(1, 2, 9)]),
    "dimacs min cost": (
        "p min 2 2\nn 1 4\na 1 2 0 4 -2\na 2 1 0 9 3",
        [1, 2],
        [(1, 2, -2), (2, 1, 3)],
    ),
    "dimacs colouring": ("p edge 2 2\ne 1 2\ne 2 2", [1, 2], [*BOTH, (2, 2)]),
    "dimacs with transit times": ("p s27 2 1\na 1 2 7 30", [1, 2], [(1, 2, 7)]),
    "dimacs without a problem": ("p 2 1\na 1 2 3", [1, 2], [(1, 2, 3)]),
    "dimacs under a title": ("Roads of Rome\np sp 2 1\na 1 2 3", [1, 2], [(1, 2, 3)]),
    "dimacs without arcs": ("p sp 2 0", [1, 2], []),
    "pace": ("c x\np tw 2 1\n1 2", [1, 2], BOTH),
    "p n m": ("c x\np 3 2\n0,1\n1,0", [0, 1, 2], [(0, 1), (1, 0)]),
    "p n m with blanks": ("p 3 2\n0 1\n1 0", [0, 1, 2], [(0, 1), (1, 0)]),
    "n alone": ("3\n0 1 -2", [0, 1, 2], [(0, 1, -2)]),
    "n m from 0": ("3 1\n0 1 -2", [0, 1, 2], [(0, 1, -2)]),
    "n m from 1": ("3 1\n1 3 -2", [1, 2, 3], [(1, 3, -2)]),
    "gaps and signs in ids": ("70 -3\n-3 9", [-3, 9, 70], [(70, -3), (-3, 9)]),
    "ids beyond 32 bits": (
        f"1 2\n2 1\n{2**31} 1\n2 {2**40}",
        [1, 2, 2**31, 2**40],
        [*BOTH, (2**31, 1), (2, 2**40)],
    ),
    "ids beyond 64 bits": (f"1 2\n{2**70} 1", [1, 2, 2**70], [(1, 2), (2**70, 1)]),
    "ids as floats": ("1.0e+00 2.0\n2 +1", [1, 2], BOTH),
    "ids with leading zeros": ("007 7\n7 007", ["007", "7"], [("007", "7"), ("7", "007")]),
    "names": ("b a 1\na c 2", ["b", "a", "c"], [("b", "a", 1), ("a", "c", 2)]),
    "names like a header": ("u v\nv u", ["u", "v"], [("u", "v"), ("v", "u")]),
    "names like dimacs": ("c a 1\np a 2", ["c", "a", "p"], [("c", "a", 1), ("p", "a", 2)]),
    "quoted names": ('"a b" c 1', ["a b", "c"], [("a b", "c", 1)]),
    "a word for a weight": ("1 2 likes\n2 1 knows", [1, 2], BOTH),
    "a remark after an arc": ("1 2 # there\n2 1 % back", [1, 2], BOTH),
    "a header in a comment": ("# weight to from\n7 1 2", [1, 2], [(2, 1, 7)]),
    "snap undirected": ("# Undirected graph: x\n# Nodes: 2 Edges: 1\n1\t2", [1, 2], BOTH),
    "konect": ("% asym positive\n% 1 3 3\n1 2 4\t99", [1, 2, 3], [(1, 2, 4)]),
    "konect undirected": ("% sym unweighted\n1 2 1 99", [1, 2], BOTH),
    "konect bipartite": ("% bip unweighted\n% 1 2 1\n1 1", [1, 2, 3], [(1, 3), (3, 1)]),
    "gephi": (
        "Source,Target,Type,Id,Weight\n1,2,Undirected,0,3\n2,3,Directed,1,4",
        [1, 2, 3],
        [(1, 2, 3), (2, 1, 3), (2, 3, 4)],
    ),
    "another kind of type": ("from,to,type\n1,2,road", [1, 2], [(1, 2)]),
    "unknown names": ("gene,drug,score\nx,y,3", ["x", "y"], [("x", "y", 3)]),
    "unknown names over numbers": ("left right\n1 2", [1, 2], [(1, 2)]),
    "numbered names": ("Node 1,Node 2\nx,y", ["x", "y"], [("x", "y")]),
    "a pandas index": (",gene,drug,weight\n0,x,y,3", ["x", "y"], [("x", "y", 3)]),
    "a unit": ("ToNodeId,Length (m),FromNodeId\n1,3,2", [1, 2], [(2, 1, 3)]),
    "a column that is no weight": ("source,target,year\n1,2,1999", [1, 2], [(1, 2)]),
    "hashtags": ("from,to\n#a,#b\n# a remark, too", ["#a", "#b"], [("#a", "#b")]),
    "quotes": ('from,to\n"a ""b""\nc" , d', ['a "b"\nc', "d"], [('a "b"\nc', "d")]),
    "an apostrophe": ("from,to\n't Hooft,'=1", ["'t Hooft", "=1"], [("'t Hooft", "=1")]),
    "joined files": ("from,to\n1,2\nfrom,to\n2,1", [1, 2], BOTH),
    "only a header": ("source,target", [], []),
    "mtx symmetric": (
        MM + "coordinate real symmetric\n2 2 2\n2 1 1.5D+01\n2 2 0",
        [1, 2],
        [(2, 1, 15), (1, 2, 15), (2, 2, 0)],
    ),
    "mtx skew": (
        MM + "coordinate integer skew-symmetric\n2 2 1\n2 1 4",
        [1, 2],
        [(2, 1, 4), (1, 2, -4)],
    ),
    "mtx array": (MM + "array real general\n2 2\n0\n3\n4\n0", [1, 2], [(2, 1, 3), (1, 2, 4)]),
    "metis": ("3 1\n\n3\n2\n", [1, 2, 3], [(2, 3), (3, 2)]),
    "metis with all fields": (
        "% x\n2 1 111 2\n9 8 7 2 5\n% y\n9 8 7 1 5",
        [1, 2],
        [(1, 2, 5), (2, 1, 5)],
    ),
    "pajek": (
        '*Network x\n*Vertices 3\n1 "a b" 0.1 0.2\n2 c\n*Arcs :1 "r"\n1 2 c Red\n*Edges\n2 3 4 w 2',
        ["a b", "c", "3"],
        [("a b", "c", 1), ("c", "3", 4), ("3", "c", 4)],
    ),
    "pajek lists": (
        "*vertices 3\n*arcslist\n3 1 2\n*edgeslist\n1 2",
        [1, 2, 3],
        [(3, 1), (3, 2), *BOTH],
    ),
    "pajek matrix": ("*Vertices 2\n*Matrix\n0 3\n0 0", [1, 2], [(1, 2, 3)]),
    "pajek two modes": ("*Vertices 3 1\n*Matrix\n0 4", [1, 2, 3], [(1, 3, 4), (3, 1, 4)]),
    "pajek project": ("*Vertices 2\n*Edges\n1 2\n*Partition p\n*Vertices 2\n1\n1", [1, 2], BOTH),
    "pajek with equal names": ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2', [1, 2], BOTH),
    "gml is undirected by default": (
        'Creator "x [" graph [ edge [ source 1 target 2 ] node [ id 1 ] node [ id 2 ] ]',
        [1, 2],
        BOTH,
    ),
    "gml strings": (
        'graph [ # x\nnode [ id 1 label "&auml;&amp;\n#&#33;" graphics [ id 7 ] ] ]',
        ["ä&\n#!"],
        [],
    ),
    "gml with equal labels": (
        'graph [ node [ id 4 label "a" ] node [ id 2 label "a" ] ]',
        [4, 2],
        [],
    ),
    "graphml mixed and with a default": (
        XML.format(
            "<default>7</default>",
            '<graph edgedefault="undirected"><edge source="a" target="b"/>'
            '<edge source="a" target="b" directed="true"><data key="k"> 2 </data></edge>'
            '<node id="a"/><node id="b"/></graph>',
        ),
        ["a", "b"],
        [("a", "b", 7), ("b", "a", 7), ("a", "b", 2)],
    ),
    "graphml nested and with ports": (
        XML.format(
            "",
            '<graph edgedefault="directed"><node id="a"><port name="p"/>'
            '<data key="y"><y:Shape><node id="drawn"/></y:Shape></data>'
            '<graph edgedefault="undirected"><node id="b"/></graph></node>'
            '<edge source="a" sourceport="p" target="b"/></graph>',
        ),
        ["a", "b"],
        [("a", "b")],
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_dialect(load, case):
    content, labels, arcs = CASES[case]
    assert contents(load(content)) == (labels, arcs)


@pytest.mark.parametrize("case", ["dimacs colouring", "gephi", "metis", "mtx symmetric", "pajek"])
def test_undirected_doubles_only_what_is_directed(load, case):
    content, _, arcs = CASES[case]
    missing = [(v, u, *rest) for u, v, *rest in arcs if (v, u, *rest) not in arcs]
    assert sorted(arcs_of(load(content, undirected=True))) == sorted(arcs + missing)


@pytest.mark.parametrize(
    ("columns", "arc"),
    [
        ("b,A,km", ("y", "x", 7)),
        (["a", "b"], ("x", "y")),
        ([2, 1, 3], ("y", "x", 5)),
    ],
)
def test_columns(load, columns, arc):
    assert arcs_of(load("A,b,min,km\nx,y,5,7", columns=columns)) == [arc]


def test_a_single_column_is_the_weight(load):
    table = "from,to,weight,km\n1,2,NaN,7"
    assert arcs_of(load(table, columns="km")) == [(1, 2, 7)]
    assert arcs_of(load(table, columns="none")) == [(1, 2)]
    gml = "graph [ node [ id 1 ] edge [ source 1 target 1 weight 2 km 3 ] ]"
    assert arcs_of(load(gml, columns="km")) == [(1, 1, 3)]


def test_format_overrides_content_and_content_overrides_name(load):
    triangle = "3 3\n2 3\n1 3\n1 2\n"
    assert load(triangle, format="metis").num_arcs == load(triangle, "g.graph").num_arcs == 6
    assert load(triangle, "g.graph", format="Edge-List", columns="1,2").num_arcs == 4
    assert arcs_of(load("p sp 2 1\na 1 2 3", "g.csv")) == [(1, 2, 3)]


NETWORKX_WRITERS = ["edgelist", "weighted_edgelist", "gml", "graphml", "pajek"]


@pytest.mark.parametrize("writer", NETWORKX_WRITERS)
def test_what_networkx_writes(tmp_path, writer):
    graph = networkx.DiGraph()
    graph.add_edge("Zoë", "b", colour="red", weight=-2.5)
    graph.add_edge("b", "c&d", weight=0.0, colour="light blue")
    getattr(networkx, f"write_{writer}")(graph, tmp_path / "graph")
    assert arcs_of(nw.read(tmp_path / "graph")) == list(graph.edges(data="weight"))


@pytest.mark.parametrize("writer", ["gml", "graphml", "pajek", "ncol"])
def test_what_igraph_writes(tmp_path, writer):
    graph = igraph.Graph([(2, 0), (0, 1), (0, 1)], directed=True)
    graph.vs["name"], graph.es["weight"] = ["x", "y", "z"], [-2.5, 0, 3]
    graph.write(str(tmp_path / "graph"), format=writer)
    ours = nw.read(tmp_path / "graph")
    assert ours.weights.tolist() == graph.es["weight"]
    assert ours.to_igraph().isomorphic(graph)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("mirror", [0, 1, -1])
def test_what_scipy_writes(tmp_path, dense, mirror):
    lower = np.tril(np.random.default_rng(1).integers(-4, 5, (6, 6)) / 4)
    matrix = lower + mirror * lower.T
    scipy.io.mmwrite(tmp_path / "m.mtx", matrix if dense else scipy.sparse.coo_array(matrix))
    assert np.array_equal(nw.read(tmp_path / "m.mtx").to_scipy().toarray(), matrix)


def test_what_numpy_writes(tmp_path):
    np.savetxt(tmp_path / "g.txt", [[1, 2, 0.5], [2, 1, -3]])
    assert arcs_of(nw.read(tmp_path / "g.txt")) == [(1, 2, 0.5), (2, 1, -3)]
