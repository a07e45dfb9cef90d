"""Files that people have: each is read rightly, or gets a message with both readings."""

import json
import os
from fractions import Fraction
from pathlib import Path

import networkx
import pandas
import pytest

import negweights as nw
from commands import invoke, negweights
from formats.helpers import arcs_of, contents

EVERYDAY = Path(__file__).parent / "everyday"


@pytest.mark.parametrize(
    ("name", "nodes", "arcs", "cycle_weight"),
    [
        ("hash-label.csv", 2, [("#1", "b", -3), ("b", "#1", 1)], -2),
        ("relations.sif", 3, [("a", "b"), ("b", "c"), ("c", "a")], None),
        ("rating.csv", 2, [(1, 2, -3), (2, 1, 1)], -2),
        (
            "n-then-m.txt",
            3,
            [(0, 1, 0.5), (1, 2, -0.75), (2, 0, Fraction("0.1"))],
            Fraction("-0.15"),
        ),
        ("snap-loops.txt", 3, [(0, 1), (1, 0), (1, 2), (2, 1), (1, 1), (2, 2)], None),
        ("partition-first.paj", 2, [("a", "b", -3), ("b", "a", 1)], -2),
        ("roads.tntp", 2, [(1, 2, 6), (2, 1, 6)], None),
        ("no-banner.mtx", 3, [(2, 1), (3, 2)], None),
        ("directed.graph", 3, [(1, 2, 5), (2, 3, -1)], None),
    ],
)
def test_read_without_a_warning(name, nodes, arcs, cycle_weight):
    graph = nw.read(EVERYDAY / name)
    assert (graph.num_nodes, arcs_of(graph)) == (nodes, arcs)
    assert graph.weights is None or nw.check(graph).cycle_weight == cycle_weight


def test_the_header_that_pandas_writes():
    path = EVERYDAY / "pandas-default.csv"
    with pytest.raises(ValueError, match=r"line 1: the first row.*header.*csv:header=yes"):
        nw.read(path)
    assert arcs_of(nw.read(path, format="csv:header=yes")) == [(1, 0, -3), (1, 2, 4)]
    assert nw.read(path, format="csv:header=no").num_arcs == 3


def test_a_matrix_is_not_taken_for_arcs():
    path = EVERYDAY / "matrix.csv"
    assert "--format matrix" in invoke("check", path, expect=2).stderr
    assert "weight -3" in invoke("check", path, "--format", "matrix", expect=1).stdout
    assert nw.read(path, format="edgelist").num_arcs == 3
    labelled = nw.read(EVERYDAY / "matrix-labelled.csv")
    assert sorted(nw.check(labelled).cycle_nodes) == ["A", "C"]
    assert (labelled.labels, labelled.num_arcs) == (("A", "B", "C"), 6)


ABC = [("a", "b", 2), ("b", "c", -1), ("c", "a", 3)]
PATH = [(1, 2, 5), (2, 3, -1)]

# The text, its options, then its labels and its arcs. None gets a warning.
RELATIVES = {
    "n m s t": ("3 2 1 3\n1 2 5\n2 3 -1", {}, [1, 2, 3], PATH),
    "n m, then s": ("3 2\n1\n1 2 5\n2 3 -1", {}, [1, 2, 3], PATH),
    "n m, then s t": ("3 2\n1 3\n1 2 5\n2 3 -1", {}, [1, 2, 3], PATH),
    "n, then m, from 1": ("3\n2\n1 2 5\n2 3 -1", {}, [1, 2, 3], PATH),
    "n m s without weights": ("3 2 1\n1 2\n2 3", {}, [1, 2, 3], [(1, 2), (2, 3)]),
    "sizes by option": ("3 2\n1 2\n2 3", {"format": "judge"}, [1, 2, 3], [(1, 2), (2, 3)]),
    "a triangle": ("0 1 2\n1 2 -3\n2 0 1", {}, [0, 1, 2], [(0, 1, 2), (1, 2, -3), (2, 0, 1)]),
    "a triangle with gaps": (
        "10,20,2\n20,30,-3\n30,10,1",
        {},
        [10, 20, 30],
        [(10, 20, 2), (20, 30, -3), (30, 10, 1)],
    ),
    "pandas with its index": (",0,1,2\n0,1,2,5\n1,2,3,-1", {}, [1, 2, 3], PATH),
    "pandas with names": ("0,1,2\na,b,2\nb,c,-1\nc,a,3", {}, list("abc"), ABC),
    "pandas, saved twice": (
        "Unnamed: 0,source,target,gain\n0,1,2,5\n1,2,3,-1",
        {},
        [1, 2, 3],
        PATH,
    ),
    "ids and dates beside a rating": (
        "edge_id,from,to,rating,year\n7,1,2,5,1999\n8,2,3,-1,2000",
        {},
        [1, 2, 3],
        PATH,
    ),
    "weight beside cost": ("u,v,cost,weight\n1,2,0,5\n2,3,0,-1", {}, [1, 2, 3], PATH),
    "a hash without a header": (
        "#1,b,-3\nb,#1,1",
        {},
        ["#1", "b"],
        [("#1", "b", -3), ("b", "#1", 1)],
    ),
    "a hash seen before": (
        "from\tto\tw\nb\t# x\t1\n# x\tb\t-3",
        {},
        ["b", "# x"],
        [("b", "# x", 1), ("# x", "b", -3)],
    ),
    "a percent sign": (
        "%5;2;-3\n2;%5;1",
        {"columns": "1,2,3"},
        ["%5", "2"],
        [("%5", "2", -3), ("2", "%5", 1)],
    ),
    "a row commented out": ("from,to,w\n1,2,5\n#2,1,-9\n2,3,-1", {}, [1, 2, 3], PATH),
    "a matrix with empty cells": (",a,b,c\na,,2,\nb,,,-1\nc,3,,", {}, list("abc"), ABC),
    "a matrix in another order": (
        "Costs\nfrom/to;c;a;b\na;inf;0;2\nb;-1;INF;0\nc;0;3;-",
        {"format": "matrix:zero=none"},
        list("abc"),
        ABC,
    ),
    "a matrix in quotes and capitals": (
        '"","A","B","C"\n"a","","2",""\n"b","","","-1"\n"c","3","",""',
        {},
        list("abc"),
        ABC,
    ),
    "a matrix from R": ('"a" "b" "c"\n"a" 0 2 NA\n"b" NA 0 -1\n"c" 3 NA 0', {}, list("abc"), ABC),
    "a matrix below names": (
        "a,b,c\n0,2,0\n0,0,-1\n3,0,0",
        {"format": "matrix:zero=none"},
        list("abc"),
        ABC,
    ),
    "a matrix below its size": (
        "2\n-1 0\ninf 0",
        {"format": "matrix:zero=arc"},
        [0, 1],
        [(0, 0, -1), (0, 1, 0)],
    ),
    "a matrix with an empty row": (",4\n,", {"format": "matrix"}, [0, 1], [(0, 1, 4)]),
    "sif with tabs": (
        "a b\tpp\tc\td\ne",
        {"format": "sif"},
        ["a b", "c", "d", "e"],
        [("a b", "c"), ("a b", "d")],
    ),
    "tntp of old": (
        "<NUMBER OF NODES> 3\n<NUMBER OF LINKS> 1\n<END OF METADATA>\n"
        "~ Init node \tTerm node \tCapacity \tLength \tFree Flow Time \t;\n1 2 900 6 0.5;",
        {"columns": "free_flow_time"},
        [1, 2, 3],
        [(1, 2, 0.5)],
    ),
    "json of D3": (
        '{"nodes": [{"name": "x"}, {}], "links": [{"source": 1, "target": 0, "value": 0.1}]}',
        {"undirected": True},
        [0, 1],
        [(1, 0, Fraction("0.1")), (0, 1, Fraction("0.1"))],
    ),
    "gml with a sign": (
        "graph [ node [ id 1 ] edge [ source 1 target 1 sign -1 ] ]",
        {},
        [1],
        [(1, 1, -1)],
    ),
}


@pytest.mark.parametrize("case", RELATIVES)
def test_relative(load, case):
    content, options, labels, arcs = RELATIVES[case]
    assert contents(load(content, **options)) == (labels, arcs)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.co", (EVERYDAY / "coordinates.co").read_text(), "holds coordinates"),
        ("g.dot", (EVERYDAY / "comment.dot").read_text(), "Graphviz DOT"),
        ("g", "/* a\nb */ strict graph\n{ a -- b }", "Graphviz DOT"),
        ("g.ss", "p aux sp ss 1\ns 1", "or queries"),
        ("g", "NAME: x\nTYPE: TSP\nDIMENSION: 3\n", "TSPLIB"),
        ("g", "dl n=2\nformat=edgelist1\ndata:\n1 2", "UCINET"),
        ("g", "<gexf/>", "GEXF"),
        ("g.adjlist", "1 2 3\n2 3 1", "a .adjlist file"),
        ("g", b"\x80\x04\x95", "pickle"),
        ("g.json", '{"elements": {}}', "not in node-link form"),
        (
            "g.json",
            '{"nodes": [], "links": [{"source": 1, "target": 1}], "directed": true}',
            "id 1",
        ),
        ("g.tntp", "<NUMBER OF ZONES> 2\nOrigin 1\n", "_net.tntp"),
        ("g", "0 3 inf\n1 0 2\ninf -4 0", "--format matrix"),
        ("g", "3\n0 2 -4\n1 0 3\n1 5 0", "--format matrix"),
        ("g", "a,b,c,d\n0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,-2,0", "--format matrix"),
        ("g", ",a,b\na,0,0\nb,-1,0", "zero=arc or --format matrix:zero=none"),
        ("g", ",a,b\na,0,#DIV/0!\nb,-1,0", "line 2: .*'#DIV/0!' is not a number"),
        ("g", ",a,b,c\na,0,1,1\nb,-1,0,1", "matrix, but 'c' is not both a row and a column"),
        ("g.csv", "u,v,rating,time\n1,2,3,4", "among 'rating', 'time'.*--columns"),
        ("g.csv", "u,v,rating\n1,2,3\n2,1,\n1,1,4", "among 'rating'.*--columns"),
    ],
)
def test_no_verdict_but_the_cause(load, name, content, cause):
    with pytest.raises(ValueError, match=cause):
        nw.check(load(content, name))


@pytest.mark.parametrize("kind", [networkx.DiGraph, networkx.MultiGraph])
@pytest.mark.parametrize("key", ["edges", "links"])
def test_the_json_of_networkx(load, kind, key):
    given = kind([((0, 1), "b", {"weight": -0.5, "lanes": 2.5})], title="roads")
    given.add_node("alone", colour="red")
    back = load(json.dumps(networkx.node_link_data(given, edges=key))).to_networkx()
    assert networkx.utils.graphs_equal(back, given.to_directed())


@pytest.mark.parametrize("suffix", ["parquet", "xlsx"])
def test_tables_through_pandas(tmp_path, suffix):
    frame = pandas.DataFrame({"gain": [-0.5, 2], "to": ["=b", "a"], "from": ["a", "=b"]})
    path = tmp_path / f"g.{suffix}"
    getattr(frame.replace("=b", "b"), "to_excel" if suffix == "xlsx" else "to_parquet")(path)
    assert arcs_of(nw.read(path)) == [("a", "b", -0.5), ("b", "a", 2)]
    assert arcs_of(nw.read(path, columns="to,from")) == [("b", "a"), ("a", "b")]
    sample = nw.sample(frame, (-1.0, 1.0), rng=1)
    nw.write(sample, path)
    assert contents(nw.read(path)) == contents(sample.graph)
    assert nw.read(path).to_pandas()["gain"].tolist() == [-0.5, 2]
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ValueError, match=f"g.{suffix}: "):
        nw.read(path)


def sampled(tmp_path, source, name, *options):
    result = invoke("sample", source, "--seed", 1, "-o", tmp_path / name, *options)
    lines = (tmp_path / name).read_text().splitlines()
    return [line for line in lines if not line.startswith("c ")], result.stderr


def test_old_weights_under_another_name_stay(tmp_path):
    _, said = sampled(tmp_path, EVERYDAY / "length.graphml", "out", "--to", "graphml")
    assert "warning" not in said
    data = networkx.read_graphml(tmp_path / "out")["x"]["y"]
    assert (data.pop("weight") in range(-100, 101), data) == (
        True,
        {"length": 55.5, "name": "High St"},
    )
    _, said = sampled(tmp_path, EVERYDAY / "length.graphml", "out.gr")
    assert "warning: the dimacs file leaves out the arc attribute 'name'" in said


def test_a_flow_keeps_all_but_its_costs(tmp_path):
    lines, said = sampled(tmp_path, EVERYDAY / "flow.min", "out.min")
    given = (EVERYDAY / "flow.min").read_text().splitlines()
    assert [line.split()[:5] for line in lines] == [line.split()[:5] for line in given]
    assert lines != given
    assert "warning" not in said
    lines, said = sampled(tmp_path, EVERYDAY / "flow.min", "out.gr")
    assert lines[0] == "p sp 3 3"
    assert "'supply'; the arc attributes 'low', 'capacity'" in said


@pytest.mark.parametrize(
    ("name", "format", "line"), [("source.gr", "dimacs", "n 2"), ("n-m-source.txt", "judge", "n 1")]
)
def test_the_source_stays_or_is_missed(tmp_path, name, format, line):
    assert sampled(tmp_path, EVERYDAY / name, "out.gr", "--format", format)[0][1] == line
    assert (
        "leaves out the source"
        in sampled(tmp_path, EVERYDAY / name, "out.edges", "--format", format)[1]
    )


def test_other_columns_stay_and_old_weights_may_be_missing(tmp_path):
    rows = ["1,2,5,007,1.50", "2,3,inf,12,2", '3,1,,"a, b",', "3,2,4,13,3", "1,3,4,14,0.25"]
    (tmp_path / "g.csv").write_text("\n".join(["from,to,weight,code,km", *rows]))
    lines, said = sampled(tmp_path, tmp_path / "g.csv", "out.csv")
    assert lines[0] == "source,target,weight,code,km"
    assert [line.split(",", 3)[3] for line in lines[1:]] == [
        "007,1.5",
        "12,2",
        '"a, b",',
        "13,3",
        "14,0.25",
    ]
    assert "warning" not in said
    assert "line 4: this arc has no weight" in invoke("check", tmp_path / "g.csv", expect=2).stderr


@pytest.mark.parametrize(
    ("content", "lost"),
    [
        ("a b {'weight': 1, 'colour': 'red'}", "the arc attribute 'colour'"),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 9", "the sink"),
        ("3 2 1 3\n1 2 5\n2 3 -1", "the target 3"),
        ((EVERYDAY / "partition-first.paj").read_text(), "each partition"),
    ],
)
def test_what_reading_skipped_is_named_on_the_way_out(load, tmp_path, content, lost):
    with pytest.warns(UserWarning, match=f"leaves out {lost}"):
        nw.write(load(content), tmp_path / "out.gr")


def test_labels_that_the_output_cannot_show_are_escaped():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = negweights("check", EVERYDAY / "cyrillic.csv", expect=1, env=environment)
    assert "Rome -> \\u041c" in result.stdout


def test_check_takes_several_files_and_says_what_it_read(tmp_path):
    (one := tmp_path / "one.gr").write_text("p sp 2 1\na 1 2 3")
    rating = EVERYDAY / "rating.csv"
    result = invoke("check", one, rating, expect=1)
    assert f"{one}: consistent: no negative cycle among 1 arc\n{rating}: negative" in result.stdout
    assert f"read {rating} as csv: 2 nodes, 2 arcs, weights in 'rating'" in result.stderr
    result = invoke("check", tmp_path / "missing", one, rating, "--json", expect=2)
    verdicts = list(map(json.loads, result.stdout.splitlines()))
    assert [(each["consistent"], each["input"]["weight"]) for each in verdicts] == [
        (True, None),
        (False, "rating"),
    ]
