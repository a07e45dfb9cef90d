"""Small stand-ins for files that are easily misread, each with some of its relatives."""

import json
import math
import pickle
import re
from decimal import Decimal
from pathlib import Path

import networkx
import openpyxl
import pandas
import pytest

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of, contents
from negweights._io import read_file

MISREAD = Path(__file__).parent / "misread"

# The exit code of `check`, and what it must say. Only a warning that is named here may appear.
VERDICTS = {
    "blank.csv": (1, "2 nodes"),
    "blank.parquet": (0, "warning:", "two nodes: 'b' and 'b '"),
    "cost-in-place.json": (2, "would weigh 1, but its 'cost' may be meant"),
    "key-default.graphml": (2, "'cost' may be meant"),
    "text-weights.parquet": (1, "weight -2:"),
    "error-cell.xlsx": (2, "row 2: #N/A is a spreadsheet error"),
    "bar-cells.xlsx": (1, "weight -2:", "a|1 -> b|2"),
    "side-note.xlsx": (1, "weight -2:"),
    "formula.xlsx": (2, "row 2: the weight is a formula without its result"),
    "directed-column.csv": (1, "weight -6:", "3 arcs"),
    "letter-case.csv": (0, "warning:", "two nodes: 'Rome' and 'rome'"),
    "sizes-no-weights.txt": (2, "may hold the sizes"),
    "r-table.txt": (1, "weight -2:", "5 -> 6"),
    "no-limit.csv": (0, "among 4 arcs"),
    "from-to.json": (2, "an arc or an undirected edge"),
    "drawn.graphml": (1, "weight -3:", "Oslo -> Rome"),
    "sparse.tntp": (0, "3 arcs, weights in 'length'"),
    "edge-directed.gml": (1, "weight -2:", "3 arcs"),
    "repeated.mtx": (2, "the repeated entry 1 2"),
    "dicts.tsv": (1, "weight -2:"),
    "nested-dicts.edges": (1, "weight -2:"),
    "by-index.json": (0, "2 nodes, 1 arc"),
    "weight-between.stn": (2, "temporal network (STN)"),
    "rates.csv": (0, "no weight is negative", "recipe"),
    "intervals.csv": (2, "schedule of intervals", "recipe"),
}


@pytest.mark.parametrize("name", VERDICTS)
def test_verdict(name):
    code, *phrases = VERDICTS[name]
    said = invoke("check", MISREAD / name, expect=code).output
    assert [phrase for phrase in phrases if phrase not in said] == []
    assert said.count("warning:") == phrases.count("warning:")


def test_arcs():
    assert arcs_of(nw.read(MISREAD / "by-index.json")) == [("a", "b", -1)]
    assert nw.read(MISREAD / "sparse.tntp").weights.tolist() == [1, 2, 3]
    assert nw.read(MISREAD / "no-limit.csv").weights.tolist() == [math.inf, -10, 30, -5]


@pytest.mark.parametrize(
    ("content", "lows"),
    [
        ((MISREAD / "bounds-thousands.csv").read_text(), [-1200, 1300]),
        ((MISREAD / "bounds-comma.csv").read_text(), [Decimal("-1.125"), Decimal("3.5")]),
        ('u,v,low,x\n1,2,"1,200","1,250.5"\n2,1,"1,234,567",1', [1200, 1234567]),
        ("u\tv\tlow\tx\n1\t2\t1,125\t0,5", [Decimal("1.125")]),
        ("u;v;low;x\n1;2;1.125;1.250,5\n2;1;0.5;1", [Decimal("1.125"), Decimal("0.5")]),
        ("u;v;low\n1;2;3\n2;1;2.500\n1;2;1.234,5", [3, 2500, Decimal("1234.5")]),
    ],
)
def test_bounds_are_read_as_weights_are(tmp_path, content, lows):
    (path := tmp_path / "g.csv").write_text(content)
    assert read_file(path).numbers("LOW") == nw.read(path, columns="low").weights.tolist() == lows


def test_bounds_follow_their_arcs(tmp_path):
    (path := tmp_path / "g.csv").write_text("u,v,type,low\n0,1,,x\n1,2,Undirected,4\n2,2,,5")
    assert read_file(path).largest_component().numbers("low") == [4, 4, 5]


@pytest.mark.parametrize(
    ("content", "arcs"),
    [
        ("u,v,directed,w\n1,2,0,3\n2,3,1,4", [(1, 2, 3), (2, 1, 3), (2, 3, 4)]),
        ("u,v,Directed\n1,2,0", [(1, 2), (2, 1)]),
        ('"u","v","w"\n"x",1,2,3', [(1, 2, 3)]),
        ("u\tv\tw\n1\t5\t6\t3\n2\t6\t5\t4", [(5, 6, 3), (6, 5, 4)]),
        ("a,b,{'x': [1, 2], 'cost': np.float64(0.5)}", [("a", "b", 0.5)]),
        ("a b\tc\t{'weight': Decimal('-2')}\nc\td\t{}", [("a b", "c", -2), ("c", "d", 1)]),
        ("""Roads\n\n"1"\t"2"\t"{'weight': 3}\"""", [(1, 2, 3)]),
        ("""u,v,w,data\n1,2,3,"{""weight"": 9}\"""", [(1, 2, 3)]),
        ("""1,2,3,"{""weight"": 9}\"""", [(1, 2, 3)]),
        ('u,v\na ,b\n"c, d",a \nb,b\nb,b', [("a", "b"), ("c, d", "a"), ("b", "b"), ("b", "b")]),
        ("3 2\n1 2 5\n2 3 -1\n2", [(1, 2, 5), (2, 3, -1)]),
        (
            'a, "b, c", 1\n"b, c", a, 2\nd, a, 3',
            [("a", "b, c", 1), ("b, c", "a", 2), ("d", "a", 3)],
        ),
    ],
)
def test_relative(load, content, arcs):
    assert arcs_of(load(content)) == arcs


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


def test_a_cell_without_a_value_matters_only_if_it_is_used(tmp_path):
    path = workbook(tmp_path / "g.xlsx", ["u", "v", "w", "x"], ["a;b", "c", 0.1, "=C2"])
    assert arcs_of(nw.read(path)) == [("a;b", "c", Decimal("0.1"))]
    with pytest.raises(ValueError, match="row 2: the weight is a formula"):
        nw.read(path, columns="x")
    invoke("sample", MISREAD / "formula.xlsx")


def test_an_empty_column_of_weights_points_to_its_rival():
    said = invoke("check", "-", input="u,v,cost,length\n1,2,,3", expect=2).stderr
    assert "the weight may be 'length' or 'cost'" in said


def test_a_cell_beyond_the_header_is_noticed_among_empty_ones(load):
    with pytest.raises(ValueError, match="line 3: this row has 4 fields"):
        load("u,v,w\na,b,1,\nb,a,2,5\n")


def test_lines_pasted_into_one_column(tmp_path):
    assert arcs_of(nw.read(workbook(tmp_path / "g.xlsx", ["u,v,w"], ["1,2,3"]))) == [(1, 2, 3)]


@pytest.mark.parametrize("name", ["type-attribute.graphml", "tenths.csv"])
def test_parquet_and_frames_read_back(tmp_path, name):
    graph = nw.read(MISREAD / name)
    graph = nw.sample(graph, rng=1).graph if graph.weights is None else graph
    nw.write(graph, tmp_path / "g.parquet")
    assert contents(nw.read(tmp_path / "g.parquet")) == contents(graph)
    assert contents(nw.sample(graph.to_pandas(), rng=1).graph)[0] == list(graph.labels)
    assert nw.check(graph.to_pandas()).consistent


def test_edges_with_equal_keys_stay_apart_in_networkx(tmp_path, load):
    invoke("sample", MISREAD / "keys.csv", "--undirected", "-o", tmp_path / "g.graphml")
    assert networkx.read_graphml(tmp_path / "g.graphml").number_of_edges() == 4
    data = networkx.node_link_data(networkx.MultiDiGraph([(1, 2), (2, 1)]), edges="edges")
    assert load(json.dumps(data), undirected=True).to_networkx().number_of_edges() == 4


def test_a_workbook_gets_no_error_or_formula_cell(tmp_path):
    frame = pandas.DataFrame({"u": ["#N/A"], "v": ["=1"], "note": ["#REF!"], "=x": ["="]})
    nw.write(frame, tmp_path / "g.xlsx")
    rows = openpyxl.load_workbook(tmp_path / "g.xlsx").active.rows
    assert {cell.data_type for row in rows for cell in row} == {"s"}
    assert nw.read(tmp_path / "g.xlsx").labels == ("#N/A", "=1")
    assert nw.read(tmp_path / "g.xlsx").to_pandas()["=x"].tolist() == ["="]


def test_a_graph_holds_nothing_of_the_reader():
    graph = nw.read(MISREAD / "intervals.csv")
    assert b"_io" not in pickle.dumps(graph)
    with pytest.raises(ValueError, match="among 'min', 'max'"):
        nw.check(graph)


@pytest.mark.parametrize("error", ["#DIV/0!", "#N/A", "#NAME?", "#WERT!"])
@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("{},2,-5\n2,1,3\n", 1),
        ("1,2,3\n{},1,-5\n", 2),
        ("a;b;3\n{};a;-5\n", 2),
        ("1\t2\t3\n{}\t1\t-5\n", 2),
        ("1 2 3\n {} 1 -5\n", 2),
        ("a b {{'weight': 1}}\n{} a {{'weight': -5}}\n", 2),
        ("*Vertices 2\n*Arcs\n1 2 3\n{} 1 -5\n", 4),
        ("source,target,weight\na,b,3\n{},a,-5\n", 3),
        ("{0},a,-5\na,{0},3\n", 1),
        ("a,b,3\nb,{},-5\n", 2),
    ],
)
def test_a_spreadsheet_error_is_named(load, content, line, error):
    with pytest.raises(ValueError, match=f"line {line}: .*{re.escape(error)}"):
        load(content.format(error))


def test_a_comment_or_a_guarded_label_is_no_spreadsheet_error(load):
    graph = load("# DIV/0! is mended\n#Careful! Old data\na,b,3\n'#N/A,a,-5\n")
    assert list(graph.labels) == ["a", "b", "#N/A"]
