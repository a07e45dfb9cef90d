"""No output replaces what the user did not mean to lose, and none drops part of the graph."""

import os
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import negweights as nw
from formats.helpers import arcs_of
from negweights._io import Outputs, read_file, read_table, show_label

GRAPH = nw.Graph([0, 1], [1, 0], weights=[1, 2])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def folder():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def write(path, size=1, answers=False, **options):
    nw.sample_to_file(lambda _: GRAPH, path, None, size=size, answer=answers, **options)


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_an_input_is_replaced_only_by_force(link):
    Path("mine.csv").write_text("u,v\n1,2\n")
    if link:
        link("mine.csv", "other.csv")
    name, before = "other.csv" if link else "./mine.csv", folder()
    with pytest.raises(ValueError, match=r"is an input too.*--force"):
        write(name, inputs=["mine.csv"])
    assert folder() == before
    write(name, inputs=["mine.csv"], force=True)
    assert arcs_of(nw.read(name)) == arcs_of(GRAPH)


@pytest.mark.parametrize(
    ("there", "size", "answers", "cause", "forced"),
    [
        ("s-1.gr", 3, False, "did not name", "s-0.gr s-1.gr s-2.gr"),
        ("s.ans", 1, True, "did not name", "s.ans s.gr"),
        ("s-00.gr s-01.gr s-01.ans s-2024.gr", 2, False, "earlier run", "s-0.gr s-1.gr s-2024.gr"),
        ("s.gr s.ans", 1, False, "s.ans is left from an earlier run", "s.gr"),
    ],
)
def test_files_that_were_not_named(there, size, answers, cause, forced):
    for name in there.split():
        Path(name).write_text("old")
    with pytest.raises(ValueError, match=f"{cause}.*--force"):
        write("s.gr", size, answers)
    assert folder() == dict.fromkeys(there.split(), b"old")
    write("s.gr", size, answers, force=True)
    assert sorted(folder()) == forced.split()


def test_force_never_removes_an_input():
    write("s.gr", 4)
    write("s.gr", 2, inputs=["s-3.gr"], force=True)
    assert sorted(folder()) == ["s-0.gr", "s-1.gr", "s-3.gr"]


def test_a_fault_in_a_later_output_changes_nothing():
    def write_two():
        with Outputs() as outputs:
            with outputs.open("o.gr") as stream:
                stream.write(b"new")
            with outputs.open("p.png"):
                raise OSError(28, "No space left on device")

    Path("o.gr").write_text("old")
    with pytest.raises(OSError, match=r"p\.png"):
        write_two()
    assert folder() == {"o.gr": b"old"}


@pytest.mark.parametrize(
    ("graph", "name", "cause"),
    [
        *((nw.Graph([0], [1], num_nodes=3), f"g.{x}", "1 of 3 nodes") for x in ("csv", "parquet")),
        ([(0, 1, {"note": "x" * 40_000})], "g.xlsx", "some text of 'note'"),
        ([(0, 1, {"note": "a\x01"})], "g.graphml", "some text of 'note'"),
    ],
)
def test_a_lossy_format_needs_force(graph, name, cause):
    with pytest.raises(ValueError, match=f"would lose {cause}.*--force"):
        nw.write(graph, name)
    assert not folder()
    nw.write(graph, name, force=True)
    assert arcs_of(nw.read(name)) == [(0, 1)]


@pytest.mark.parametrize(("name", "label"), [("g.xlsx", "x" * 40_000), ("g.csv", "x\0")], ids=len)
def test_a_label_that_a_table_would_change_needs_force(name, label):
    with pytest.raises(ValueError, match=r"would lose some of the label.*use \.gr, or say --force"):
        nw.write([(label, "b", -1)], name)
    nw.write([(label, "b", -1)], "g.gr")
    assert nw.read("g.gr").labels == (label, "b")
    nw.write([(label, "b", -1)], name, force=True)
    assert arcs_of(nw.read(name)) == [(label[:-1][:32766] + "\ufffd", "b", -1)]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "parquet", "graphml"])
@pytest.mark.parametrize("name", ["length", "lanes"])
def test_a_graph_without_weights_does_not_come_back_with_some(suffix, name):
    graph, path = [(0, 1, {name: 3, "road": "A1"})], f"g.{suffix}"
    with pytest.raises(ValueError, match=f"read with '{name}'.*weight='{name}'.*force=True"):
        nw.write(graph, path)
    assert not folder()
    nw.write(graph, path, weight=name)
    assert arcs_of(nw.read(path)) == [(0, 1, 3)]
    nw.write(graph, path, force=True)
    assert arcs_of(nw.read(path, columns="none")) == [(0, 1)]
    nw.write([(0, 1, {"road": "A1", "year": 1990})], path)
    assert arcs_of(nw.read(path)) == [(0, 1)]


def test_force_never_merges_two_nodes():
    with pytest.raises(ValueError, match="both be written as"):
        nw.write([("x" * 40_000, "x" * 40_001)], "g.xlsx", force=True)


def test_a_format_for_solvers_numbers_the_nodes_in_silence():
    nw.write([("a", "b", 1)], "g", format="nm")
    assert folder() == {"g": b"2 1\n1 2 1\n"}


@pytest.mark.parametrize("to", ["to_scipy", "to_igraph"])
def test_decimals_are_rounded_upwards_to_doubles(to):
    graph = nw.generate("gnm:n=12,m=60", rng=1)
    for seed in range(20):
        assert nw.check(getattr(nw.sample(graph, (-1, 1), decimals=1, rng=seed), to)())
    exact = [Decimal("0.3"), Fraction(-1, 3), Decimal("0.5"), 2**64 + 1]
    rounded = nw.Graph([0] * 4, range(4), weights=exact).to_scipy().data.tolist()
    assert all(
        np.nextafter(x, -np.inf).item() < w <= x for x, w in zip(rounded, exact, strict=True)
    )


@pytest.mark.parametrize("suffix", ["gr", "edges", "mtx", "graphml", "npz", "xlsx", "parquet"])
def test_comments_come_back(suffix):
    comments = ["seed 1, domain -2..2", "made by: negweights sample 'a <b>.csv' --min -2"]
    nw.write(GRAPH, f"g.{suffix}", comments=comments)
    assert set(comments) <= set(read_file(f"g.{suffix}").comments)


def test_a_label_is_shown_as_text():
    assert show_label("Zoë") == "Zoë"
    assert show_label("a\x1b[2J\n") == '"a\\u001b[2J\\n"'
    assert show_label(r"$\frac$", in_plot=True) == r"\$\frac\$"


@pytest.mark.parametrize(
    ("content", "header"),
    [
        ("1 -0.5\n2 3\n", []),
        ("Run 7 of 9\n\nx;y\n1;-0,5\n# pause\n2;3", ["x", "y"]),
        (",0,1\n0,1,-.5\n1,2,3", ["0", "1"]),
    ],
)
def test_a_table_of_numbers(content, header):
    Path("t.csv").write_text(content)
    table = read_table("t.csv")
    assert (table.header, table.values.tolist()) == (header, [[1, -0.5], [2, 3]])


@pytest.mark.parametrize("content", ["1,x,0\n1,2,3", "x,1,0\n1,2,3", ",1,0\n1,2,3", "1,2,3\n1,2"])
def test_a_broken_row_of_numbers_is_no_title(content):
    Path("t.csv").write_text(content)
    with pytest.raises(ValueError, match="line"):
        read_table("t.csv")
