"""A broken or ambiguous file gets one line that names the file, the line and the cause."""

import gzip
import io
import lzma
import random
import re
import warnings
import zipfile

import numpy as np
import pytest

import negweights as nw
from formats.helpers import FILES, OTHER_FILES, contents
from negweights import _core

MM = "%%MatrixMarket matrix coordinate "
XML = '<graphml>\n<graph edgedefault="directed">\n{}</graph></graphml>'
HUGE = 10**12

BROKEN = [
    ("p sp 2 2\na 1 2 3\n", 1, "promises 2 arcs, but the file has 1"),
    ("p sp 2 1\na 1 2 3\na 2 1 3\n", 1, "promises 1 arc, but the file has 2"),
    ("p sp 2 2\na 1 2 3\na 2 1", 3, "3 fields, but the first has 4"),
    ("p sp 2 2\na 1 2\na 2 1 3", 3, "4 fields, but the first has 3"),
    ("p sp 2 2\na 1 2 3\na 0 1 3", 3, "no node '0'"),
    ("p sp 2 2\na 1 2 3\na 1 3 3", 3, "no node '3'"),
    ("p sp 2 2\na 1 2 3\na 1 2 NaN", 3, "'NaN' is not finite"),
    ("p sp 2 1\na 1 2 1e999999999999", 2, "beyond the limit"),
    ("p sp 2 1\na 1 2 " + "9" * 5000, 2, "beyond the limit"),
    ("p sp 2 1\na 1 2 1_0", 2, "not a number"),
    ("p sp 2 1\na 1 2 3\np sp 2 1", 3, "expected an arc"),
    ("p min 2 1\na 1 2 3", 2, "COST"),
    ("a 1 2 3\na 2 1 3", 1, "before any arc"),
    (f"p sp {HUGE} 1\na 1 2 3", 1, "more than the limit"),
    (f"p sp 2 {HUGE}\na 1 2 3", 1, "more than the limit"),
    (f"p {HUGE} 1\n0,1", 1, "more than the limit"),
    (f"{HUGE}\n0 1 2", 1, "more than the limit"),
    (f"{MM}real general\n{HUGE} {HUGE} 1\n1 1 1", 2, "more than the limit"),
    (f"*Vertices {HUGE}", 1, "more than the limit"),
    ('*Vertices 2000000000\n1 "a"', 1, "without names"),
    ('c negweights labels ["a"]\np sp 2 0', 0, "is 1 label for 2 nodes"),
    ('c negweights labels ["a", "a"]\np sp 2 0', 0, "damaged"),
    ("p 2 1\n0,2", 2, "no node '2'"),
    ("# Nodes: 2 Edges: 2\n1 2", 1, "promises 2 arcs"),
    ("# Nodes: 2 Edges: 2\n1 2\n2 3", 1, "promises 2 nodes"),
    ("% asym dynamic\n1 2 -1 5", 1, "removes edges"),
    ("% bip unweighted\n% 1 1 1\n2 1", 3, "no node '2'"),
    ("1 2\n2 3\n3", 3, "1 field, but the table has 2"),
    ("1 2\n2 3\n3 4 5", 3, "3 fields, but the table has 2"),
    ("1 2 5\n2 3", 2, "2 fields, but the table has 3"),
    ("1\t2\t\n2\t3\t-1\n3", 2, "3 fields, but the table has 2"),
    ("u,v\n1,2,\n2,3,4\n1,2,3,4", 3, "3 fields, but the table has 2"),
    ("p sp 2 1\na 1 3e1 3", 2, "no node '30'"),
    ("p sp 2 1\na 1 +3e1 3", 2, "no node '30'"),
    ("p sp 2 1\na 1 1e99 3", 2, "no node '10000"),
    ("p tw 2 2\n1 2\n-1 2\nc the end\n2", 5, "1 field, but the first has 2"),
    ("1 2\n2 3\n3 x", 3, "'x' is not a whole number"),
    ("1 2 -inf\n", 1, "not finite"),
    ("1 2 3\n2 1 x\n", 2, "'x' is not a number"),
    ("1 2 {'weight': 3", 1, "never closed"),
    ("3 3\n2 3\n1 3\n1 2\n", 0, "both as METIS and as an edge list"),
    ("1\t2\t1,234", 1, "thousands"),
    ("1;2;0.5\n1;2;0,5", 2, "another decimal mark"),
    ("1;2;2.500\n1;2;0,5", 1, "a thousands mark"),
    ("1;2;3\n1;2;1.23,5", 2, "'1.23,5' is not a number"),
    ("10 20\n20 30 5", 1, "promises 20 arcs"),
    ("from,to,weight\n1,2,3\n1,2,3,5", 3, "in quotes"),
    ("from,to,weight\n1,2,3\n1,2,", 3, "has no weight"),
    ("from,to,weight\n1,2,3\n4,,3", 3, "head is missing"),
    ("from,to\n1,2\n3,NA", 3, "'NA' is not a whole number"),
    ('from,to\na,b\n"c,d\ne,f', 3, "never closed"),
    ('from,to\n"a,b\n"c",d', 2, "text follows it"),
    ("from,to,type\n1,2,Directed\n1,2,Undir", 3, "here it is 'Undir'"),
    ("a,b,c,d,e\n1,2,3,4,5", 1, "--columns"),
    ("source_id,source_name,target\n1,x,2", 1, "--columns"),
    ("1 2\n\0\0\0", 2, "NUL"),
    ("", 0, "empty"),
    ("a -> b", 1, "does not look like a tail and a head"),
    ("1: 2 3\n2: 1 3", 1, "does not look like a tail and a head"),
    ("(0, 0) (0, 1) {}", 1, "does not look like a tail"),
    ("Id,Label\n1,Ada\n2,Max", 1, "--columns"),
    ("a,b\nc,d\n1,2\n2,3\n3,4", 1, "'a' is not a whole number"),
    (f"{MM}real symmetric\n2 2 2\n1 2 3\n2 1 3", 1, "one triangle"),
    ("% no banner\n4 4 3\n1 2 1\n2 3 1\n3 4 1", 2, "--format mtx"),
    ("# only a comment\n", 0, "no arcs"),
    ('{"nodes": []}', 0, "JSON"),
    ("digraph G {\n1 -> 2\n}", 0, "DOT"),
    (f"{MM}real general\n2 3 1\n1 1 1", 2, "square"),
    (f"{MM}complex general\n2 2 1\n1 1 1 1", 1, "complex"),
    (f"{MM}real general\n2 2 2\n1 1 1", 2, "promises 2 entries"),
    (f"{MM}real general\n2 2 1\n1 1", 3, "does not fit a real matrix"),
    ("%%MatrixMarket matrix array real general\n100000 100000\n1", 2, "cut short"),
    ("*Vertices 2\n*Arcs\n1 3", 3, "no node '3'"),
    ("*Vertices 2\n*Arcs\n1 2 nan", 3, "not finite"),
    ("*Vertices 2\n*Matrix\n0 1\n1", 2, "promises 4 values"),
    ("*Vertices 2\n*Arcs\n*Vertices 2", 3, "second network"),
    ("*Vertices 1\n*Vector v\n*Vertices 1\n5\n*Vertices 2\n*Arcs\n1 1", 5, "second network"),
    ("*Vertices 2\n*Matrix\n0 1\n1 0 7", 2, "the file has 5"),
    ("graph [\nnode [ id 1 ]\n", 3, "never closed"),
    ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", 3, "used twice"),
    ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", 2, "no node has the id '2'"),
    ("graph [ node [ id 1 ]\nedge [ source 1 ] ]", 2, "needs one target"),
    ("graph [ node [ id 1 ]\nedge [ source 1 target 1 weight NAN ] ]", 2, "not finite"),
    ("graph [ " + "a [ " * 5000, 1, "nested deeper"),
    (XML.format('<edge source="a" target="a"/>'), 3, "no node has the id 'a'"),
    (XML.format("<hyperedge/>"), 3, "hyperedge"),
    (XML.format("</graph><graph>"), 0, "one <graph>"),
    (XML.format('<node id="a">')[:-18], 3, "cut short"),
    (
        '<graphml><graph><node id="a"/>\n<edge source="a" target="a"/></graph></graphml>',
        2,
        "no direction",
    ),
    ('<!DOCTYPE x [\n<!ENTITY a "b">]><graphml/>', 2, "entity"),
    ('<?xml version="1.0"?>\n<gexf/>', 0, "not GraphML"),
    (gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], 0, "cut short"),
    (lzma.compress(b"1 2\n" * 99)[:-9], 0, "cut short"),
    ("1 2\n".encode("utf-16")[:-1], 0, "not utf-16"),
    (b"PK\x03\x04 and no more", 0, "cut short"),
]
BROKEN_METIS = [
    ("3 3\n2\n1\n\n", 1, "promises 6 neighbours"),
    ("3 1\n2\n3\n\n", 1, "from both of its ends"),
    ("2 1\n2\n1\n1\n", 4, "as many lines"),
    ("2 1 1\n2\n1 5\n", 2, "lacks a number"),
    ("2000000000 1\n2\n1\n", 3, "promises 2,000,000,000 nodes"),
    (f"{HUGE} 1\n2\n1\n", 1, "more than the limit"),
]


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [("graph", *case) for case in BROKEN] + [("g.graph", *case) for case in BROKEN_METIS],
    ids=lambda value: str(value)[:25].replace("\0", ""),
)
def test_error(load, name, content, line, cause):
    place = f"{name}, line {line}" if line else name
    with pytest.raises(ValueError, match=f"{place}: .*{re.escape(cause)}"):
        load(content, name)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("g.csv", {"format": "excel"}, "unknown format"),
        ("g.csv", {"encoding": "klingon"}, "unknown text encoding"),
        ("g.csv", {"encoding": "rot13"}, "unknown text encoding"),
        ("g.csv", {"columns": "a,b,c,d"}, "TAIL,HEAD"),
        ("g.csv", {"columns": "source,sink"}, "nothing called 'sink'; they have 'Source'"),
        ("g.csv", {"columns": "0,1"}, "nothing called '0'"),
        ("g.csv", {"columns": "source"}, "one column each"),
        ("g.gr", {"columns": "1,2"}, "no columns to choose"),
        ("g.gml", {"columns": "km"}, "nothing called 'km'; they have 'weight'"),
    ],
)
def test_bad_options(load, name, options, cause):
    with pytest.raises(ValueError, match=cause):
        load(FILES[name], name, **options)


def test_an_error_far_into_a_file_has_its_line(load):
    with pytest.raises(ValueError, match="line 200002: the weight 'x'"):
        load("1 2 3\n" * 100000 + "# half\n" + "1 2 3\n" * 100000 + "1 2 x\n")


def test_an_archive_that_claims_a_huge_array(load):
    buffer = io.BytesIO()
    np.savez(buffer, tails=[0], heads=[0], num_nodes=1)
    with zipfile.ZipFile(buffer, "a") as archive, archive.open("weights.npy", "w") as member:
        header = {"descr": "<i8", "fortran_order": False, "shape": (HUGE, 1)}
        np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(ValueError, match="cut short or damaged"):
        load(buffer.getvalue())


SCRAPS = [*b"\n\r\t ,;\"'#%*[]<>&-+.e019\0\xff\xe9"]
WORDS = [b"nan", b"1e9999", b"9" * 30, b"-1", b"2147483647", b"\n\n", b"p ", b"\xef\xbb\xbf", b"{"]


def damage(content, rng):
    data = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(data) + 1)
        source = rng.randrange(len(content))
        pieces = [b"", bytes([rng.choice(SCRAPS)]), rng.choice(WORDS), content[source:][:12]]
        data[start : start + rng.choice([0, 0, 1, 1, 3, 12, 999])] = rng.choice(pieces)
    return bytes(data)


def outcome(load, content, name):
    try:
        with warnings.catch_warnings(action="ignore"):
            graph = load(content, name)
    except ValueError as error:
        message = str(error)
    else:
        return contents(graph) if graph.num_nodes < 1000 else graph.num_nodes
    assert re.fullmatch(rf"\S+{name}(, line \d+)?: .+", message), content
    return message


def fuzz(load, monkeypatch, name, content, rounds):
    """Damage gives a graph or a located error, and the same one with and without the core."""
    rng = random.Random(name)
    kinds, scan = set(), _core.text.scan_numbers
    for _ in range(rounds):
        damaged, file_name = damage(content, rng), rng.choice([name, "nameless"])
        result = outcome(load, damaged, file_name)
        with monkeypatch.context() as patch:
            patch.setattr(_core.text, "scan_numbers", lambda _, *layout: scan("", *layout))
            patch.setattr(_core.text, "scan_words", lambda *_: (0, np.empty(0, np.int32), []))
            assert outcome(load, damaged, file_name) == result, damaged
        kinds.add(isinstance(result, str))
    assert kinds == {True, False}


@pytest.mark.parametrize("rounds", [120, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", [*FILES, *OTHER_FILES, "w.edges", "w.gr", "w.npz", "w.mtx.gz"])
def test_fuzz(load, folder, monkeypatch, name, rounds):
    if name.startswith("w."):
        nw.write([("a", "b", 0.5), ("b", "c", -1), ("c", "a", 3)], folder / name)
        content = (folder / name).read_bytes()
    else:
        content = (FILES | OTHER_FILES)[name].encode()
    fuzz(load, monkeypatch, name, content, rounds)


@pytest.mark.parametrize("rows", ["a\n", "a\na 1 2 5\n"])
def test_an_arc_line_without_numbers_is_refused_with_its_place(load, rows):
    with pytest.raises(ValueError, match=r"g\.gr, line \d"):
        load(f"p sp 2 1\n{rows}".encode(), "g.gr")


def test_the_fuzz_test_notices_a_core_that_misreads(load, monkeypatch):
    scan = _core.text.scan_numbers
    monkeypatch.setattr(_core.text, "scan_numbers", lambda x, *y: scan(x.replace("-", " "), *y))
    with pytest.raises(AssertionError):
        fuzz(load, monkeypatch, "g.gr", FILES["g.gr"].encode(), 50)
