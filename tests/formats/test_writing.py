import csv
import datetime
import io
import math
import os
import warnings
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx
import numpy as np
import pytest
import scipy.io
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from formats.helpers import arcs_of, contents
from negweights._io import read_file

INT64 = st.integers(-(2**63), 2**63 - 1)
DOUBLES = st.floats(allow_nan=False, allow_infinity=False)
GRID = st.builds(math.ldexp, st.integers(-(2**53), 2**53), st.integers(-70, 20))
DECIMALS = st.builds(lambda x, y: Decimal(f"{x}e{y}"), st.integers(), st.integers(-45, 45))
MACHINE_WEIGHTS = [st.integers(-3, 3), INT64, DOUBLES, GRID]
ALL_WEIGHTS = [*MACHINE_WEIGHTS, st.integers() | DECIMALS | GRID]

TRICKY = st.sampled_from(
    [
        *["source", "target", "u", "v", "p", "a", "c", "graph", "sp", "nan", "NA", "1", "007", ""],
        *["=1+1", "'=x", "'", " a", "a ", "#a", "//", "a,b", "a;b", 'a"b', "a\nb", "<&>", "1e5"],
        *["*Vertices", "%%MatrixMarket", "graph [", "]]>", "p sp 1 1", "\n# Nodes: 1 Edges: 9\n"],
    ]
)
CELL_TEXT = TRICKY | st.text(st.sampled_from("ab1 \t\n,;|\"'#%=-.é東\u2028"), max_size=4)
ANY_LABEL = TRICKY | st.text(max_size=4) | st.integers() | st.tuples(st.integers(), st.text())
ALL_LABELS = [st.integers(-3, 9), INT64, TRICKY, st.text("abcpuv", min_size=1), ANY_LABEL]


@st.composite
def graphs(draw, labels, weights):
    names = draw(st.lists(draw(st.sampled_from(labels)), unique=True, max_size=6))
    ends = st.integers(0, max(len(names) - 1, 0))
    arcs = draw(st.lists(st.tuples(ends, ends), max_size=8 if names else 0))
    values = draw(st.sampled_from([*weights, None]))
    return nw.Graph(
        [tail for tail, _ in arcs],
        [head for _, head in arcs],
        labels=names,
        weights=None if values is None else [draw(values) for _ in arcs],
    )


def round_trip(graph, path, **options):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the graph has parallel arcs, which SciPy")
        nw.write(graph, path, **options)
    nameless = path.replace(path.with_name("nameless"))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*some labels look alike")
        return nw.read(nameless)


@pytest.mark.parametrize("name", ["g.gr", "g.edges", "g.mtx", "g.graphml", "g.gr.gz"])
@given(graph=graphs(ALL_LABELS, ALL_WEIGHTS))
def test_everything_survives(folder, name, graph):
    assert contents(round_trip(graph, folder / name, comments=["a\n1 2 <"])) == contents(graph)


@given(graph=graphs(ALL_LABELS, MACHINE_WEIGHTS))
def test_everything_survives_npz(folder, graph):
    assert contents(round_trip(graph, folder / "g.npz")) == contents(graph)


@pytest.mark.parametrize("name", ["g.csv", "g.tsv", "g.csv.bz2", "g.tsv.xz"])
@given(graph=graphs([st.integers(), TRICKY, CELL_TEXT], ALL_WEIGHTS))
def test_arcs_survive_csv(folder, name, graph):
    assert arcs_of(round_trip(graph, folder / name, force=True)) == arcs_of(graph)


@given(graph=graphs(ALL_LABELS, ALL_WEIGHTS).filter(lambda graph: graph.weights is not None))
def test_all_but_labels_survive_cassis(folder, graph):
    numbered = nw.Graph(graph.tails, graph.heads, num_nodes=graph.num_nodes, weights=graph.weights)
    assert contents(round_trip(graph, folder / "g.cassis")) == contents(numbered)


@given(st.lists(DOUBLES | GRID, min_size=2, max_size=9))
@example([5e-324, 1.7976931348623157e308, -0.0, 0.1])
def test_a_double_is_written_in_full_and_comes_back_as_one(folder, weights):
    weights = [0.5, *weights]
    nw.write(nw.Graph([0] * len(weights), [0] * len(weights), weights=weights), folder / "g.csv")
    cells = [line.split(",")[2] for line in (folder / "g.csv").read_text().splitlines()[1:]]
    assert [Fraction(cell) for cell in cells] == [Fraction(weight) for weight in weights]
    back = nw.read(folder / "g.csv").weights
    assert (back.dtype, back.tolist()) == (np.float64, weights)


@given(
    st.lists(
        st.from_regex(r"[+-]?([0-9]{1,45}\.?|[0-9]*\.[0-9]+)([eE][+-]?[0-9]{1,2})?", fullmatch=True)
    )
)
@example(["9007199254740993", "0.5"])
@example(["9223372036854775807", "-9223372036854775808", "1e3"])
@example([str(2**128 + 4), str(2**64)])
def test_a_decimal_is_read_exactly_into_the_narrowest_type(load, words):
    values = [Fraction(word) for word in ["0", *words]]
    weights = load("".join(f"1 2 {word}\n" for word in ["0", *words])).weights
    assert [Fraction(weight) for weight in weights.tolist()] == values
    if all(value.denominator == 1 and -(2**63) <= value < 2**63 for value in values):
        assert weights.dtype == np.int64
    else:
        assert weights.dtype == (np.float64 if all(float(x) == x for x in values) else object)


def test_decimals_are_checked_at_their_decimal_value(load):
    assert nw.check(load("1 2 0.3\n2 3 -0.1\n3 1 -0.2"))
    assert not nw.check([(1, 2, 0.3), (2, 3, -0.1), (3, 1, -0.2)])


@pytest.mark.parametrize("name", ["g.gr", "g.edges", "g.csv", "g.mtx"])
def test_a_graph_of_many_blocks(tmp_path, name):
    rng = np.random.default_rng(1)
    graph = nw.Graph(*rng.integers(0, 500, (2, 50000)), weights=rng.integers(-99, 99, 50000) / 8)
    back = round_trip(graph, tmp_path / name)
    for array in ("tails", "heads", "weights", "labels"):
        assert np.array_equal(getattr(back, array), getattr(graph, array))


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        (None, "c seed 1\np sp 2 2\na 1 2 -0.25\na 2 1 0\n"),
        ("edgelist", "# seed 1\n# Nodes: 2 Edges: 2\n1 2 -0.25\n2 1 0\n"),
        ("csv", "source,target,weight\n1,2,-0.25\n2,1,0\n"),
        ("cassis", "2\n0 1 -0.25\n1 0 0\n"),
    ],
)
def test_the_text_on_standard_output(capsys, format, expected):
    nw.write([(1, 2, Fraction(-1, 4)), (2, 1, 0)], "-", format=format, comments=["seed 1"])
    assert capsys.readouterr().out == expected


def test_other_libraries_read_what_is_written(tmp_path):
    arcs = [('<a href="x">', "Zoë & co", -0.5), ("Zoë & co", "\tb", 0.0)]
    given = networkx.DiGraph(title="x")
    given.add_weighted_edges_from(arcs, kind="road")
    given.nodes["\tb"].update(size=3, hub=True, x=0.1)
    nw.write(given, tmp_path / "g.graphml", comments=["--min -1"])
    with pytest.warns(
        UserWarning, match="'title'; the node attributes 'size', 'hub', 'x'; .*'kind'"
    ):
        nw.write(given, tmp_path / "g.mtx", comments=["--min -1"])
    back = networkx.read_graphml(tmp_path / "g.graphml")
    assert list(back.edges(data=True)) == list(given.edges(data=True))
    assert list(back.nodes(data=True)) == list(given.nodes(data=True))
    assert networkx.utils.graphs_equal(nw.read(tmp_path / "g.graphml").to_networkx(), given)
    assert igraph.Graph.Read_GraphML(str(tmp_path / "g.graphml")).es["weight"] == [-0.5, 0]
    assert scipy.io.mmread(tmp_path / "g.mtx").data.tolist() == [-0.5, 0]


def test_a_spreadsheet_gets_no_formula_or_number_from_a_label(tmp_path):
    labels = ["=1+1", "+x", "-x", "@x", "\t=x", "007", "1e5", "1/2"]
    nw.write([(label, "Zoë") for label in labels], tmp_path / "g.csv")
    text = (tmp_path / "g.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeff")
    assert list(csv.reader(io.StringIO(text)))[1:] == [[f"'{label}", "Zoë"] for label in labels]


def test_a_label_of_another_type_becomes_text(tmp_path):
    day = datetime.date(2020, 1, 2)
    with pytest.warns(UserWarning, match="datetime.date.*become text"):
        assert round_trip([(day, np.str_("a"))], tmp_path / "g.gr").labels == ("2020-01-02", "a")


@pytest.mark.parametrize(
    ("graph", "name", "cause"),
    [
        ([(0, 1, Fraction(1, 3))], "g.gr", "no exact decimal form"),
        ([(0, 1, Decimal("1e9999"))], "g.gr", "at most 1100 digits"),
        ([(0, 1, Decimal("0.1"))], "g.npz", "would round"),
    ],
)
def test_weights_that_a_format_cannot_hold(tmp_path, graph, name, cause):
    with pytest.raises(ValueError, match=cause):
        nw.write(graph, tmp_path / name)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("labels", "name", "samples", "cause"),
    [
        ("ab", "g.graph", 1, "read but not written"),
        ("ab", "g.gml", 1, "read but not written"),
        ("ab", "g.xls", 1, "names no format"),
        ("ab", "g.cassis", 1, "integer weights"),
        ("ab", "missing/g.gr", 1, "no folder"),
        ("ab", "missing/g.gr", 3, "no folder"),
        ("ab", ".", 1, "is a folder"),
        ("ab", "x" * 300, 1, "too long"),
        ("ab", "-", 2, "need an output file"),
        ([1, "1"], "g.csv", 1, "both be written as"),
        (["a\rb", "c"], "g.csv", 1, "would lose some of the label"),
    ],
)
def test_refusals_before_sampling(tmp_path, monkeypatch, labels, name, samples, cause):
    monkeypatch.chdir(tmp_path)
    graph = nw.Graph([0], [1], labels=labels)
    with pytest.raises((ValueError, OSError), match=cause):
        nw.sample_to_file(graph, name, (-1.0, 1.0), size=samples, progress=pytest.fail)


GRAPH = nw.Graph([0, 1], [1, 0], labels=["a", (1, 2), "alone"])


def write_samples(path, size):
    nw.sample_to_file(GRAPH, path, (-1.0, 1.0), size=size, rng=1)
    return nw.sample_many(GRAPH, (-1.0, 1.0), size=size, rng=1)


def test_samples_in_one_archive(tmp_path):
    path = tmp_path / "s.npz"
    matrix = write_samples(path, 11)
    with np.load(path) as archive:
        assert np.array_equal(archive["weights"], matrix)
        assert archive["comments"][1].startswith("seed 1")
    graph, samples = read_file(path).graph, read_file(path).samples
    assert np.array_equal(samples, matrix)
    assert contents(graph) == contents(nw.read(path)) == contents(GRAPH)


def test_samples_in_numbered_files(tmp_path):
    matrix = write_samples(tmp_path / "s.gr.gz", 11)
    paths = sorted(tmp_path.iterdir())
    assert [path.name for path in paths] == [f"s-{index:02}.gr.gz" for index in range(11)]
    assert np.array_equal([nw.read(path).weights for path in paths], matrix)


def test_ctrl_c_among_the_last_renames_leaves_no_mixture(tmp_path, monkeypatch):
    def rename_and_interrupt(draft, target):
        monkeypatch.undo()
        os.replace(draft, target)
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", rename_and_interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_samples(tmp_path / "s.gr", 3)
    assert sorted(os.listdir(tmp_path)) == ["s-0.gr", "s-1.gr", "s-2.gr"]


def test_a_link_and_the_mode_of_its_file_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link.gr"
    target.touch(mode=0o600)
    link.symlink_to(target)
    nw.write(GRAPH, link)
    assert link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o600
    assert contents(nw.read(target)) == contents(GRAPH)
