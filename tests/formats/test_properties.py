"""One graph by every route, what is written reads back, and no input ends in a traceback."""

import csv
import json
import math
import random
import re
import warnings
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import igraph
import networkx
import openpyxl
import pandas
import pytest
import scipy.io
from hypothesis import example, given
from hypothesis import strategies as st
from typer.testing import CliRunner

import negweights as nw
from effort import examples
from formats.helpers import FILES, OTHER_FILES, arcs_of
from formats.test_broken_files import damage
from formats.test_misread import MISREAD
from negweights._cli import app
from negweights._io import FORMATS, WRITTEN, read_object
from negweights._io.writing import export_for

WORDS = ["b", "B", "b ", "b.", "Zoë", "Zoe\u0308", "New York", "New\xa0York", "a|1", "a;1", 'a,"b']
LABELS = [st.integers(-2, 4), st.sampled_from(WORDS), st.sampled_from(WORDS[6::2])]
QUARTERS = st.integers(-9, 9).map(lambda x: x / 4)
NUMBERS = [st.integers(-3, 3), QUARTERS, QUARTERS | st.just(math.inf), QUARTERS | st.none()]
CELLS = {
    **dict.fromkeys(["weight", "cost", "Length (m)", "gain", "year", "key"], NUMBERS),
    "name": [st.sampled_from(["x", "y, z", None])],
    "Type": [st.sampled_from(["Directed", "Undirected"]), st.just("road")],
    "directed": [st.booleans()],
}


@st.composite
def tables(draw):
    """The names of tail and head, and the columns in any order."""
    size, label = draw(st.integers(1, 5)), draw(st.sampled_from(LABELS))
    ends = draw(st.sampled_from([("source", "target"), ("From", "To"), ("u", "v")]))
    cells = dict.fromkeys(ends, label)
    for name in draw(st.lists(st.sampled_from(list(CELLS)), max_size=3, unique=True)):
        cells[name] = draw(st.sampled_from(CELLS[name]))
    names = draw(st.permutations(list(cells)))
    return ends, {name: [draw(cells[name]) for _ in range(size)] for name in names}


def outcome(read):
    """The arcs, or None if they are refused; and whether labels were said to look alike."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            graph = read()
            nw.check(graph)
            # Text and workbooks drop outer blanks, but that must never join two nodes in silence.
            labels = [each.strip() if isinstance(each, str) else each for each in graph.labels]
            ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
            arcs = [(labels[u], labels[v]) for u, v in ends], graph.weights.tolist(), len(labels)
        except (TypeError, ValueError):
            return None, False
    return arcs, bool(caught)


def routes(folder, ends, columns):
    """Each way that can hold the table, as a function that reads it."""
    frame, rows = pandas.DataFrame(columns), list(zip(*columns.values(), strict=True))
    records = [dict(zip(columns, row, strict=True)) for row in rows]
    objects = {"frame": frame, "columns": columns, "records": records}
    files = ["g.parquet", "g.xlsx"]
    frame.to_parquet(folder / "g.parquet")
    book = openpyxl.Workbook()
    for row in [list(columns), *rows]:
        book.active.append(["inf" if cell == math.inf else cell for cell in row])
    book.save(folder / "g.xlsx")
    for name, mark in (("g.csv", ","), ("semicolons.csv", ";"), ("g.tsv", "\t")):
        with open(folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=mark, quoting=csv.QUOTE_ALL).writerows([columns, *rows])
        files.append(name)
    # Only a table gives each row a direction, and in a record an empty weight is a weight of 1.
    if not {"Type", "directed"} & set(columns) and not any(None in row for row in rows):
        edges = [(each.pop(ends[0]), each.pop(ends[1]), each) for each in map(dict, records)]
        nodes = list(dict.fromkeys(end for edge in edges for end in edge[:2]))
        links = [{"source": tail, "target": head, **rest} for tail, head, rest in edges]
        data = {"directed": True, "multigraph": False, "nodes": [{"id": x} for x in nodes]}
        (folder / "g.json").write_text(json.dumps(data | {"links": links}))
        lines = (f"{tail}\t{head}\t{rest}\n" for tail, head, rest in edges)
        (folder / "g.edges").write_text("".join(lines), encoding="utf-8")
        files += ["g.json"] if "b " in nodes else ["g.json", "g.edges"]
        if "weight" in columns:
            objects["triples"] = edges
    reads = {name: lambda name=name: nw.read(folder / name) for name in files}
    return reads | {name: lambda x=x: read_object(x).settled() for name, x in objects.items()}


def assert_one_graph(folder, ends, columns):
    outcomes = {name: outcome(read) for name, read in routes(folder, ends, columns).items()}
    arcs, said = outcomes["frame"]
    for route, (other_arcs, _) in outcomes.items():
        assert other_arcs == arcs or said, route


@examples(150)
@given(table=tables())
@example(table=(("u", "v"), {"u": ["b "], "v": ["b "], "weight": [0]}))
def test_one_graph_by_every_route(folder, table):
    assert_one_graph(folder, *table)


ODD_LABELS = st.sampled_from([*WORDS, "#N/A", "=1", "007", "", "source", "\x01", 1, 2.5, (1, "a")])
WEIGHTS = [None, st.integers(-(2**40), 2**40), QUARTERS, st.decimals(-9, 9, places=2)]
ATTRIBUTES = ["Type", "directed", "key", "id", "Source", "target", "Weight", "cost", "to", "#x"]
VALUES = [st.integers(0, 1), st.booleans(), st.sampled_from(["Undirected", "#N/A", "\r", 3, None])]


@st.composite
def graphs(draw):
    label, weight = draw(st.sampled_from([*LABELS, ODD_LABELS])), draw(st.sampled_from(WEIGHTS))
    names = draw(st.lists(st.sampled_from(ATTRIBUTES), max_size=3, unique=True))
    values = {name: draw(st.sampled_from(VALUES)) for name in names}
    record = st.fixed_dictionaries(values if weight is None else values | {"weight": weight})
    rows = draw(st.lists(st.tuples(label, label, record), min_size=1, max_size=5))
    with warnings.catch_warnings(action="ignore"):
        return read_object(rows).graph


def in_their_reader(path, format):
    """The tails, heads and weights that another library finds, each as a list of arcs."""
    if format == "graphml":
        yield list(networkx.read_graphml(path).edges(data="weight"))
        found = igraph.Graph.Read_GraphML(str(path))
        yield [(*edge.tuple, edge.attributes().get("weight")) for edge in found.es]
    elif format == "edgelist":
        options = {"create_using": networkx.MultiDiGraph, "data": [("weight", float)]}
        yield list(networkx.read_edgelist(path, **options).edges(data="weight"))
    elif format == "mtx":
        matrix = scipy.io.mmread(path).tocsr().tocoo()
        yield list(zip(matrix.row, matrix.col, matrix.data, strict=True))
    elif format in ("csv", "tsv", "xlsx", "parquet"):
        options = {} if format == "parquet" else {"keep_default_na": False}
        read = {"tsv": "table", "xlsx": "excel"}.get(format, format)
        frame = getattr(pandas, f"read_{read}")(path, **options)
        yield list(
            zip(frame["source"], frame["target"], frame.get("weight", frame["source"]), strict=True)
        )


def shape(arcs, weighted):
    """What stays of a graph if its nodes get other names, and its weights are doubles."""
    leaving, entering = (Counter(arc[end] for arc in arcs) for end in (0, 1))
    return sorted(
        (leaving[u], entering[u], leaving[v], entering[v], float(rest[0]) if weighted else 0)
        for u, v, *rest in arcs
    )


# Such a warning says that the arcs, their labels or their weights will differ.
DIFFERS = "become text|SciPy adds up"


@pytest.mark.parametrize("format", WRITTEN)
@examples(75)
@given(graph=graphs())
@example(graph=nw.Graph([0], [1], labels=["", "a"], weights=[1]))
def test_what_is_written_reads_back_or_warns_or_is_refused_beforehand(folder, format, graph):
    path, arcs, weighted = folder / "written", arcs_of(graph), graph.weights is not None
    if format == "npz" and weighted and graph.weights.dtype == object:
        refused = pytest.raises(ValueError, match=r"would round|both be written")
        with warnings.catch_warnings(action="ignore"), refused:
            nw.write(graph, path, format=format)
        return
    try:
        export = export_for(graph.with_weights(None), path, format, force=False)
        if not weighted:
            export.refuse_false_weights()
    except ValueError:
        return
    with warnings.catch_warnings(record=True, action="always") as caught:
        nw.write(graph, path, format=format)
    if any(re.search(DIFFERS, str(each.message)) for each in caught):
        return
    with warnings.catch_warnings(action="ignore"):
        back = nw.read(path, format=format)
        if format != "dimacs" and FORMATS[format].form:  # it numbers the nodes, and fills in 1s
            weights = back.weights if weighted else None
            back = nw.Graph(back.tails, back.heads, labels=graph.labels, weights=weights)
        assert arcs_of(back) == arcs
        for theirs in in_their_reader(path, format):
            assert shape(theirs, weighted) == shape(arcs, weighted)


@given(graph=graphs().filter(lambda graph: graph.weights is not None))
def test_a_frame_reads_back(graph):
    with warnings.catch_warnings(action="ignore"):
        assert arcs_of(read_object(graph.to_pandas()).graph) == arcs_of(graph)


SEEDS = {name: text.encode() for name, text in (FILES | OTHER_FILES).items()}
SEEDS |= {path.name: path.read_bytes() for path in sorted(MISREAD.iterdir())}
COMMANDS = {
    "check": "negative cycle of weight",
    "solve": "negative cycle",
    "sample --method resample --steps 9 --to csv": None,
    "count --bounds low,high --max-work 1e5": None,
}
OPTIONS = ["", "--undirected", "--columns 2,1,3", "--columns cost", "--format matrix:zero=arc"]


@examples(400)
@given(
    name=st.sampled_from(list(SEEDS)),
    seed=st.integers(0, 2**32),
    command=st.sampled_from(list(COMMANDS)),
    option=st.sampled_from(OPTIONS) | st.sampled_from(["", *(f"--format {x}" for x in FORMATS)]),
)
def test_no_file_ends_in_a_traceback_and_exit_1_is_a_finding(folder, name, seed, command, option):
    content = damage(SEEDS[name], random.Random(seed))
    if re.search(rb"\d{7}", content) and not name.endswith(("xlsx", "parquet")):
        content = re.sub(rb"\d{7,}", b"9" * 30, content)  # millions of nodes are valid, but slow
    (folder / name).write_bytes(content)
    verb, *flags = command.split()
    with warnings.catch_warnings(action="ignore"):
        line = [verb, str(folder / name), *flags, *option.split()]
        result = CliRunner().invoke(app, line, catch_exceptions=False)
    assert "report this as a bug" not in result.stderr
    assert result.exit_code in (0, 2) or (
        result.exit_code == 1 and COMMANDS[command] in result.stdout
    )


SCALARS = st.sampled_from(
    [0, 1, -2, 0.5, math.nan, None, True, "a", "1", "weight", "source", "target"]
)
SCALARS |= st.sampled_from(
    ["nodes", "links", "id", Decimal("NaN"), Fraction(1, 3), 1j, b"x", 10**400]
)
OBJECTS = st.recursive(
    SCALARS,
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.tuples(inner, inner)
        | st.tuples(SCALARS, SCALARS, inner)
        | st.dictionaries(SCALARS | st.tuples(SCALARS, SCALARS), inner, max_size=3)
    ),
    max_leaves=12,
)


@examples(750)
@given(OBJECTS)
def test_any_object_gives_a_verdict_with_its_proof_or_a_plain_error(thing):
    with warnings.catch_warnings(action="ignore"):
        try:
            verdict = nw.check(thing)
        except (TypeError, ValueError):
            return
    assert verdict.potential is not None if verdict else verdict.cycle_weight < 0
