"""An input with two readings is refused, and the options that the message names give each."""

import json
from decimal import Decimal

import networkx
import openpyxl
import pandas
import pyarrow
import pyarrow.parquet
import pytest

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of
from formats.test_misread import MISREAD

LINKS = '{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 0, "target": 1, "value": -1}]%s}'
MTX = "%%MatrixMarket matrix coordinate real general\n"

# The file, and the arcs that it has under each flag that the refusal names.
CASES = {
    "sizes or an arc": (
        "3 2 1\n2 3 -5\n1 2 1",
        {
            "--format judge": [(2, 3, -5), (1, 2, 1)],
            "--format edgelist": [(3, 2, 1), (2, 3, -5), (1, 2, 1)],
        },
    ),
    "sizes or an arc on no cycle": (
        "4 3 2\n1 2 5\n2 3 1\n3 1 1",
        {
            "--format judge": [(1, 2, 5), (2, 3, 1), (3, 1, 1)],
            "--format edgelist": [(4, 3, 2), (1, 2, 5), (2, 3, 1), (3, 1, 1)],
        },
    ),
    "sizes below a title": ("Roads\n3 1 1\n2 3 -5", {"--format edgelist": [(3, 1, 1), (2, 3, -5)]}),
    "sizes without weights": ("3 2\n1 2\n2 3", {"--format judge": [(1, 2), (2, 3)]}),
    "sizes of Matrix Market": ("3 3 2\n1 2 5\n3 2 -1", {"--format mtx": [(1, 2, 5), (3, 2, -1)]}),
    "two weights": (
        "source,target,length,profit\na,b,1,1\nb,a,1,-2",
        {"--columns length": [("a", "b", 1), ("b", "a", 1)]},
    ),
    "a negative rival far down": (
        "u,v,cost,gain\n" + "1,2,3,4\n" * 5000 + "2,1,3,-4",
        {"--columns cost": [(1, 2, 3)] * 5000 + [(2, 1, 3)]},
    ),
    "four unnamed columns": (
        "1 2 7 5\n2 1 7 -6\n5 1 7 3",
        {"--columns 1,2,4": [(1, 2, 5), (2, 1, -6), (5, 1, 3)]},
    ),
    "numbered rows": (
        "0,1,2,5\n1,2,1,-7\n2,1,3,1",
        {"--columns 2,3,4": [(1, 2, 5), (2, 1, -7), (1, 3, 1)]},
    ),
    **{
        f"numbered rows beside two ends, {kind}": (
            "".join(f"{at},{tail},{head}\n" for at, (tail, head) in enumerate(arcs, first)),
            {"--columns 2,3": arcs},
        )
        for kind, (first, arcs) in {
            "from 0": (0, [(0, 1), (1, 2), (2, 0)]),
            "sorted from 1": (0, [(1, 3), (1, 2), (2, 3), (3, 1)]),
            "in no order": (0, [(3, 1), (2, 3), (1, 2), (1, 3), (2, 1)]),
            "with large ids": (0, [(101, 7), (101, 9), (205, 7), (300, 9)]),
            "with names": (0, [("a", "x"), ("b", "y"), ("c", "x")]),
            "by R": (1, [(1, 2), (2, 3), (3, 1), (1, 3)]),
        }.items()
    },
    "sizes with a third number that is no node": (
        "5 3 100\n1 2 5\n2 3 1\n3 1 1",
        {"--format edgelist": [(5, 3, 100), (1, 2, 5), (2, 3, 1), (3, 1, 1)]},
    ),
    **{
        f"the head first, as {head},{tail}": (
            f"{head},{tail},km\na,b,1",
            {f"--columns {tail},{head},km": [("b", "a", 1)]},
        )
        for head, tail in map(str.split, ["nach von", "Zielort Ort", "Destino Origen", "vers de"])
    },
    "a relation between the ends": ("a pp b\nb pp c", {"--columns 1,3": [("a", "b"), ("b", "c")]}),
    "the weight first": ("-2,0,1\n1,1,0", {"--columns 2,3,1": [(0, 1, -2), (1, 0, 1)]}),
    "the header of pandas": (
        "0\t1\t2\n1\t0\t-3",
        {
            "--format tsv:header=yes": [(1, 0, -3)],
            "--format tsv:header=no": [(0, 1, 2), (1, 0, -3)],
        },
    ),
    **{
        f"the header of pandas between blanks, {sign}": (
            "0 1 2\n" + "".join("{} {} {}\n".format(*arc) for arc in arcs),
            {
                "--format edgelist:header=yes": arcs,
                "--format edgelist:header=no": [(0, 1, 2), *arcs],
            },
        )
        for sign, arcs in {
            "nodes from 1": [(1, 2, 5), (2, 1, -3)],
            "other nodes": [(10, 20, 5), (20, 10, -3), (20, 30, 1)],
            "real weights": [(1, 0, -0.5), (0, 2, 4.0)],
            "the only parallel arc": [(0, 1, 5), (1, 0, -3)],
            "no order": [(7 * at % 30, at, at) for at in range(30)],
        }.items()
    },
    "the header of pandas without weights": (
        "0 1\n5 6\n6 5",
        {"--format edgelist:header=yes": [(5, 6), (6, 5)]},
    ),
    "a judge's end mark": (
        "1 2 5\n2 1 -3\n2 3 1\n-1 -1 -1",
        {"--format edgelist": [(1, 2, 5), (2, 1, -3), (2, 3, 1), (-1, -1, -1)]},
    ),
    "sizes of two kinds of arcs": (
        "3 2 1\n1 2 5\n2 3 1\n3 1 7",
        {"--format edgelist": [(3, 2, 1), (1, 2, 5), (2, 3, 1), (3, 1, 7)]},
    ),
    "a head's name above the first column": (
        "target,drug,km\na,b,1",
        {"--columns drug,target,km": [("b", "a", 1)]},
    ),
    **{
        f"{ends} beside where a row comes from": (
            f"{ends},weight,source\na,b,1,kegg",
            {f"--columns {ends},weight": [("a", "b", 1)]},
        )
        for ends in ("src,dst", "node1,node2", "origin,destination", "start,end", "u,v")
    },
    "two pairs of ends": ("from,to,source,target\na,b,c,d", {"--columns from,to": [("a", "b")]}),
    "a header of unknown names": (
        "gene,drug\na,b\nb,a",
        {"--format csv:header=yes": [("a", "b"), ("b", "a")]},
    ),
    "a square": (
        "0 1 1\n1 0 1\n1 2 0",
        {
            "--format matrix": [(0, 1, 1), (0, 2, 1), (1, 0, 1), (1, 2, 1), (2, 0, 1), (2, 1, 2)],
            "--format edgelist": [(0, 1, 1), (1, 0, 1), (1, 2, 0)],
        },
    ),
    "a point between semicolons": (
        "u;v;w\n1;2;2.500",
        {"--format csv:decimal=point": [(1, 2, 2.5)], "--format csv:decimal=comma": [(1, 2, 2500)]},
    ),
    "a point beside a decimal comma": (
        "u\tv\tw\tkm\n1\t2\t2.500\t0,5",
        {"--format tsv:decimal=comma": [(1, 2, 2500)]},
    ),
    "a road that is not one-way": (
        "u,v,w,oneway\n1,2,-1,no\n2,3,4,yes",
        {
            "--format csv:directed=yes": [(1, 2, -1), (2, 3, 4)],
            "--format csv:directed=column": [(1, 2, -1), (2, 1, -1), (2, 3, 4)],
        },
    ),
    "links without a direction": (
        LINKS.replace('1}, {"id": 0', '0}, {"id": 1') % "",
        {"--format json:directed=yes": [(0, 1, -1)], "--undirected": [(0, 1, -1), (1, 0, -1)]},
    ),
    "ids or places": (
        LINKS % ', "directed": true',
        {"--format json:ends=ids": [(0, 1, -1)], "--format json:ends=places": [(1, 0, -1)]},
    ),
    "a repeated entry": (
        MTX + "2 2 2\n1 2 0.1\n1 2 0.2",
        {
            "--format mtx:repeats=arcs": [(1, 2, Decimal("0.1")), (1, 2, Decimal("0.2"))],
            "--format mtx:repeats=sum": [(1, 2, Decimal("0.3"))],
        },
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_refused_and_decided(load, case):
    content, readings = CASES[case]
    said = invoke("check", "-", input=content, expect=2).stderr
    for flag, arcs in readings.items():
        name, _, value = flag[2:].partition(" ")
        assert f"--{name}" in said
        assert name == "columns" or value.split(":")[-1] in said
        assert arcs_of(load(content, **{name: value or True})) == arcs
    with pytest.raises(ValueError, match="--"):
        load(content)


@pytest.mark.parametrize("case", ["two weights", "four unnamed columns"])
def test_sample_is_not_asked_about_weights(case):
    assert "warning: standard" not in invoke("sample", "-", input=CASES[case][0]).stderr


@pytest.mark.parametrize(
    "content",
    ["source,target,length,profit,weight\n1,2,-1,-1,7", "% asym signed\n1 2 7 5"],
)
def test_an_input_that_says_what_its_weight_is_needs_no_option(load, content):
    assert arcs_of(load(content)) == [(1, 2, 7)]


@pytest.mark.parametrize(
    "content",
    [
        "0 1 5/1 2 3/2 3 4/3 4 1",  # a path
        "0 1 2/1 2 3/2 3 4/3 0 1",
        "1 2 5/2 3 1/3 4 2/4 1 3",  # a cycle
        "0 3 5/1 0 1/2 1 2/3 2 3",  # the other way round
        "1 0 4/2 0 1/3 1 2/4 1 3",  # a tree
        "1 2 5/2 3 1/3 4 2/4 4 3",
        "0 0 1/1 1 -2/2 2 0",
    ],
)
def test_tails_may_count_the_rows(load, content):
    arcs = [tuple(map(int, row.split())) for row in content.split("/")]
    assert arcs_of(load(content.replace("/", "\n"))) == arcs


def test_unknown_names_of_the_ends_go_by_their_places(load):
    for header in "von,nach,km", "gene,drug,km":
        assert arcs_of(load(f"{header}\na,b,1")) == [("a", "b", 1)]


def test_sizes_whose_third_number_is_no_node_have_a_way_out(load):
    with pytest.raises(ValueError, match=r"line 1: the source 100 is none.*delete it"):
        load("5 2 100\n1 2 5\n2 3 1", format="judge")
    assert load("5 2\n1 2 5\n2 3 1").num_nodes == 5


def test_a_frame_of_two_way_roads_must_say_what_it_is():
    frame = pandas.DataFrame({"u": [1], "v": [2], "weight": [-1], "Is One-Way": [0]})
    with pytest.raises(ValueError, match="both ways"):
        nw.check(frame)
    assert nw.check(frame.assign(directed=True))
    assert not nw.check(frame.assign(directed=False))


def test_a_matrix_below_a_header():
    path = MISREAD / "header-matrix.csv"
    for command in ("check", "sample"):
        assert "--format matrix" in invoke(command, path, expect=2).stderr
    assert nw.check(nw.read(path, format="matrix:zero=none")).cycle_weight == -1


def test_json_whose_keys_became_text_is_refused_by_both_routes():
    path = MISREAD / "adjacency.json"
    assert "node-link" in invoke("check", path, expect=2).stderr
    with pytest.raises(ValueError, match="one node or two"):
        nw.check(json.loads(path.read_text()))


def test_a_pointer_of_git_lfs_is_named():
    assert "git lfs pull" in invoke("sample", MISREAD / "pointer.txt", expect=2).stderr


def test_sheets(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "g.xlsx"
    book.active.append(["Author", "Ada"])
    for title, weight in (("Q1, 2020", 3), ("Q2", 4)):
        sheet = book.create_sheet(title)
        sheet.append(["u", "v", "w"])
        sheet.append([1, 2, weight])
        book.save(path)
        if title != "Q2":
            assert arcs_of(nw.read(path)) == [(1, 2, 3)]
    with pytest.raises(ValueError, match=r"'Q1, 2020', 'Q2'.*xlsx:sheet=NAME"):
        nw.read(path)
    assert arcs_of(nw.read(path, format="xlsx:sheet=Q1, 2020,header=yes")) == [(1, 2, 3)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from,to,km\na,b,3\nb,a,4\nTotal,,7", "line 4: .*row of totals"),
        ("from,to,km\na,b,3\nb,a,4\nSum,all,7", "line 4: .*row of totals"),
        ("from,to,km\na,b,3\nTotal,all,3\nAverage,all,3", "line 4: .*row of totals"),
        ("from,to,km\n1,2,3\n2,1,4\n,,7", "line 4: .*row of totals"),
        ("from,to,length\n,,km\na,b,3\nb,a,4", "line 2: .*row of units"),
        ("from,to,length\nid,id,km\n1,2,3\n2,1,4", "line 2: .*row of units"),
        ("from,to,w\na,b,1\n#b,a,-3", "line 3: '#b' may start a comment or a row"),
        ("from,to\na,b\nfrom,to", "line 3: this repeats the header"),
        ("b,c,2\nsource,target,weight\na,b,1", "line 1: .*above the header"),
    ],
)
def test_a_row_that_may_be_no_arc_is_named(load, content, cause):
    with pytest.raises(ValueError, match=cause):
        load(content, columns="none")


def test_labels_are_taken_as_written(load):
    assert load("from,to\nNA,Total\nTotal,nan\nnan,NA").labels == ("NA", "Total", "nan")
    with pytest.warns(UserWarning, match="look alike.*'1' and '1.0'"):
        assert load("from,to\n1,a\na,1.0").num_nodes == 3


def test_an_integer_column_with_a_gap_stays_exact(tmp_path):
    large, path = 2**53 + 1, tmp_path / "g.parquet"
    table = pyarrow.table({"u": [1, 2], "v": [2, 1], "weight": [1, 1], "ref": [large, None]})
    pyarrow.parquet.write_table(table, path)
    graph = nw.read(path)
    nw.write(graph, path)
    for each in (graph, nw.read(path), nw.sample(table).graph, nw.sample(graph.to_pandas()).graph):
        assert each.to_networkx()[1][2]["ref"] == large


def test_a_sample_is_matched_to_a_graph_by_the_ends_of_its_arcs():
    graph = nw.Graph([2, 0, 1, 0, 1, 2], [0, 1, 2, 2, 0, 1], labels="abc")
    for seed in range(20):
        sample = nw.sample(graph.to_networkx(), rng=seed)
        assert nw.check(graph, sample)
    assert not nw.check(graph, nw.Graph(graph.heads, graph.tails, labels="abc", weights=[-1] * 6))
    with pytest.raises(ValueError, match="does not have the graph's arcs"):
        nw.check(graph, nw.sample(networkx.complete_graph(3), rng=1))
