"""A known fault by another route or in another format, mostly as other libraries write it."""

import json
import math
from decimal import Decimal

import networkx
import pandas
import pytest

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of, contents

pytestmark = pytest.mark.filterwarnings("error")

CYCLE = [("a", "b", 1), ("b", "a", -3)]
COLUMNS = ["source", "target", "weight"]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,weight,2020\na,b,1,7\nb,a,-3,8\n",
        "source,target,0\na,b,1\nb,a,-3\n",  # a Series without a name, after reset_index
        "| source | target | weight |\n|:-------|:-------|---:|\n| a | b | 1 |\n| b | a | -3 |\n",
        " source | target | weight\n--------+--------+-------\n a | b | 1\n b | a | -3\n",
        "source  target  weight\n------  ------  ------\na  b  1\nb  a  -3\n",
        pandas.DataFrame(CYCLE, columns=COLUMNS).to_string(),
        pandas.DataFrame(CYCLE).to_string(),
        pandas.DataFrame(CYCLE).to_csv(sep=" "),
        " u | v | w\n---+---+---\n a | b | 1\n b | a | -3\n(2 rows)\n",
        "V1 V2 V3\n3 a b 1\n7 b a -3\n",  # R keeps the numbers of the rows that it selects
        "start,end,source,target,weight\n1,9,a,b,1\n2,9,b,a,-3\n",
        "source_id,target_id,source,target,weight\n1,2,a,b,1\n2,1,b,a,-3\n",
        "to_city,from_city,km\nb,a,1\na,b,-3\n",
        "km,TargetGene,SourceGene\n1,b,a\n-3,a,b\n",
        "# target source weight\nb,a,1\na,b,-3\n",  # numpy.savetxt takes any text for a header
        "# target,source,weight\nb a 1\na b -3\n",
        "a b 1 {'weight': 1}\nb a -3 {}\n",
        'a b 1 ""\nb a -3 "x y"\n',
    ],
)
def test_headers_of_other_programs(load, text):
    assert contents(load(text)) == (["a", "b"], CYCLE)


@pytest.mark.parametrize(
    "arcs",
    [
        [(0, 1), (1, 2), (2, 3)],
        [(0, 1, 2), (1, 2, 3)],
        [(0, 1, 2), (1, 2, -0.5), (2, 0, 1)],
        [(0, 1, 2), (0, 1, 3), (1, 0, 4), (1, 0, 5)],
        [(at, (at + 1) % 30, 2) for at in range(30)],
    ],
)
def test_a_first_arc_that_fits_the_others_is_no_header_of_pandas(load, arcs):
    assert arcs_of(load("\n".join(" ".join(map(str, arc)) for arc in arcs))) == arcs


def test_an_empty_cell_between_blanks_makes_no_row_of_sizes(load):
    assert arcs_of(load('1 2 ""\n2 1 "x y"')) == [(1, 2), (2, 1)]


@pytest.mark.parametrize("text", ["a b 1 {'weight': 2}", "a b {}\nApollo 11 12 {}", "a b c {}"])
def test_a_field_before_a_dict_can_only_be_its_weight(load, text):
    with pytest.raises(ValueError, match=r"two values|does not look like"):
        load(text)


def test_a_rule_is_no_arc_where_weights_are_absent(load):
    assert contents(load("|from|to|\n|---|---|\n|a|b|\n")) == (["a", "b"], [("a", "b")])


def test_a_column_named_by_a_year_can_be_chosen(load):
    text = "source,target,2019,2020\na,b,7,1\nb,a,8,-3\n"
    assert arcs_of(load(text, columns="2020")) == CYCLE
    with pytest.raises(ValueError, match="nothing called '2021'"):
        load(text, columns="2021")


@pytest.mark.parametrize("rest", ["", "target,b,1\n"])
def test_nodes_may_still_be_called_source_and_target(load, rest):
    assert arcs_of(load(f"source,target,5\n{rest}"))[0] == ("source", "target", 5)


@pytest.mark.parametrize("cells", [("$1", "-$3"), ("1 km", "-3 km")])
def test_amounts_in_text_rival_the_only_numbers(load, cells):
    columns = {"source": ["a", "b"], "target": ["b", "a"], "profit": cells, "lanes": [2, 2]}
    frame, doubt = pandas.DataFrame(columns), "among 'profit', 'lanes'"
    with pytest.raises(ValueError, match=doubt):
        nw.check(frame)
    with pytest.raises(ValueError, match=doubt):
        nw.check(load(frame.to_csv(index=False)))


def test_dicts_between_semicolons(tmp_path):
    arcs = [("a", "b", 1.5), ("b", "a", -3)]
    graph = networkx.DiGraph((tail, head, {"weight": weight}) for tail, head, weight in arcs)
    networkx.write_edgelist(graph, tmp_path / "g.edges", delimiter=";")
    assert arcs_of(nw.read(tmp_path / "g.edges")) == arcs


def test_an_adjacency_list_under_another_name(tmp_path):
    path = tmp_path / "g.txt"
    networkx.write_adjlist(networkx.complete_graph(3, networkx.DiGraph), path)
    assert "adjacency list" in invoke("check", path, expect=2).output
    networkx.write_adjlist(networkx.cycle_graph(3, networkx.DiGraph), path)
    assert arcs_of(nw.read(path)) == [(0, 1), (1, 2), (2, 0)]


def test_a_link_states_its_direction(load):
    links = [{"source": "a", "target": "b", "weight": -1, "directed": False}]
    data = {"nodes": [{"id": "a"}, {"id": "b"}], "links": links}
    for given in (data, data | {"directed": True}):
        assert nw.check(given).cycle_weight == nw.check(load(json.dumps(given))).cycle_weight == -2
    assert nw.check(data | {"directed": True, "multigraph": False})  # an attribute of networkx


def test_links_that_hold_their_nodes(load):
    links = [{"source": {"id": u}, "target": {"id": v}, "value": w} for u, v, w in CYCLE]
    data = {"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "links": links}
    assert arcs_of(load(json.dumps(data))) == CYCLE


@pytest.mark.parametrize(("name", "cell"), [("Directed", "N"), (" directed", " false")])
def test_spellings_of_a_direction(load, name, cell):
    frame = pandas.DataFrame([("a", "b", -1, cell)], columns=[*COLUMNS, name])
    assert nw.check(frame).cycle_weight == -2
    assert nw.check(load(frame.to_csv(index=False))).cycle_weight == -2


def test_extreme_weights(load):
    assert nw.check(load("0 1 2\n1 0 -1e400\n")).cycle_weight == 2 - 10**400
    assert load("a b \u221e\n").weights.tolist() == [math.inf]


def test_a_pivot_table_without_a_row_for_each_node(load, tmp_path):
    frame = pandas.DataFrame([[1, 2, 3], [-4, 5, 6]], index=["a", "b"], columns=["a", "b", "c"])
    frame.to_parquet(path := tmp_path / "g.parquet")
    for route in (lambda: frame, lambda: load(frame.to_csv()), lambda: nw.read(path)):
        with pytest.raises(ValueError, match="'c' is not both a row and a column"):
            nw.check(route())


def test_a_numbered_matrix_with_gaps():
    with pytest.raises(ValueError, match="from_matrix"):
        nw.check(pandas.DataFrame([[math.nan, 1], [-3, math.nan]]))


def test_the_items_of_a_dict_of_arcs():
    with pytest.raises(ValueError, match="or an arc and its weight"):
        nw.check({("a", "b"): 1}.items(), [0])


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "parquet", "graphml"])
@pytest.mark.parametrize(
    ("tail", "extra"),
    [
        ("a {}", {}),
        ("a,{}", {}),
        *(("a", {name: 0}) for name in ("directed ", " source", "weight ", "", "2020")),
        ("a", {"note": "1.234,5"}),
    ],
)
def test_odd_names_and_values_read_back(tmp_path, suffix, tail, extra):
    weight, path = Decimal("1.125"), tmp_path / f"g.{suffix}"
    nw.write([(tail, "b", {"weight": weight} | extra)], path)
    graph = nw.read(path)
    assert arcs_of(graph) == [(tail, "b", weight)]
    assert [*graph.to_networkx()[tail]["b"].values()] == [*extra.values(), weight]


@pytest.mark.parametrize(
    "text",
    [
        '{"directed": true, "nodes": [{"id": 0}], '
        '"links": [{"source": 0, "target": 0, "cost": 1, "cost": -3}]}',
        "graph [ directed 1 node [ id 0 ] edge [ source 0 target 0 cost 1 cost -3 ] ]",
        '<graphml><key id="c" attr.name="cost" attr.type="int"/><graph edgedefault="directed">'
        '<node id="0"/><edge source="0" target="0"><data key="c">1</data><data key="c">-3</data>'
        "</edge></graph></graphml>",
    ],
)
def test_a_key_that_is_given_twice_is_refused(load, text):
    with pytest.raises(ValueError, match=r"values.*keep one"):
        load(text, columns="cost")
    assert load(text.replace("-3", "1"), columns="cost").weights.tolist() == [1]


def test_json_lines_are_named(load):
    with pytest.raises(ValueError, match="looks like JSON Lines"):
        load('{"source": "a", "target": "b"}\n{"source": "b", "target": "a"}\n')
