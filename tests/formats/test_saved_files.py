"""A file as people save it gives the same graph as a clean one."""

import bz2
import codecs
import gzip
import io
import lzma
from fractions import Fraction

import pytest

import negweights as nw
from formats.helpers import ARCS, FILES, OTHER_FILES, arcs_of, contents
from negweights._io import files

SAVINGS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 big-endian": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-le"),
    "utf-32": lambda text: text.encode("utf-32"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n \n\n"),
    "trailing spaces": lambda text: text.replace("\n", " \n"),
    "ctrl-z": lambda text: text + "\x1a" * ("<" not in text),
    "capitals": lambda text: text if "<" in text else text.upper(),
    "signs and points": lambda text: text.replace("-0.5", "-.5").replace("40", "+4.0E1"),
    "typographic minus": lambda text: text.replace("-0.5", "\u22120.5"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16")),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", FILES)
def test_every_format_however_saved(load, name, saving):
    for file_name in (name, name.upper(), "nameless"):
        assert contents(load(SAVINGS[saving](FILES[name]), file_name)) == ([1, 2, 3], ARCS)


@pytest.mark.parametrize("name", FILES | OTHER_FILES)
def test_chunks_may_end_anywhere(load, monkeypatch, name):
    text = (FILES | OTHER_FILES)[name]
    expected = contents(load(text, name))
    for size in range(12, 20):
        monkeypatch.setattr(files, "_BLOCK", 2 * size + 1)
        assert contents(load(text.replace("\n", "\r\n").encode("utf-16"), name)) == expected


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_standard_input(monkeypatch, pack):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(pack(FILES["g.gr"].encode()))))
    assert arcs_of(nw.read("-")) == ARCS


@pytest.mark.parametrize(
    "table",
    [
        "source;target;weight\nNew York;b;1,5\nb;c;-2",
        'source,target,weight\nNew York,b,"1,5"\nb,c,-2',
        "source\ttarget\tweight\nNew York\tb\t1,5\nb\tc\t-2",
        "source|target|weight\nNew York|b|1.5\nb|c|-2",
        "sep=:\nsource:target:weight\nNew York:b:1.5\nb:c:-2",
        "New York;b;1,5\nb;c;-2",
        "Flights from Oslo to Rome\n\nSource,Target,Weight\nNew York,b,1.5\nb,c,-2",
        "Report 2024,,\n,,\nSource,Target,Weight\nNew York,b,1.5\n,,\nb,c,-2\n,,",
        "Report\nhere,there,km\nNew York,b,1.5\nb,c,-2",
        '"SOURCE ","TARGET ","WEIGHT "\n"New York"," b ","1.5"\n" b "," c "," -2"',
        "source, target, weight,\nNew York, b, 1.5,\nb, c, -2,",
        'id,cost,note,to,from\n1,1.5,"x,\ny",b,New York\n2,-2,,c,b',
        ",,\n,source,target,weight\n,New York,b,1.5\n,b,c,-2",
    ],
)
def test_spreadsheets(load, table):
    assert arcs_of(load(table, "g.csv")) == [("New York", "b", 1.5), ("b", "c", -2)]


@pytest.mark.parametrize(
    "table",
    ["My roads and streets\n1 2 0,5\n2 1 3", "1, 2, .5\n2, 1, 3.", "1 2\t0.5\n2 1\t3"],
)
def test_numbered_lists(load, table):
    assert arcs_of(load(table)) == [(1, 2, 0.5), (2, 1, 3)]


def test_a_comma_before_three_digits_is_decimal_if_the_file_shows_it(load):
    assert arcs_of(load("1;2;1,234"))[0][2] == Fraction("1.234")
    assert arcs_of(load("1\t2\t1,234\n2\t1\t0,5"))[0][2] == Fraction("1.234")


@pytest.mark.parametrize("word", ["-1,234.5", "-1.234,5", "-1\xa0234,5", "-1'234.5"])
def test_thousands_marks_that_cannot_be_decimal_marks(load, word):
    assert arcs_of(load(f"1;2;{word}")) == [(1, 2, -1234.5)]


def test_one_name_in_three_spellings_is_one_node(load):
    assert load("from,to\nZoë,Zoe\u0308\nZoë ,x").labels == ("Zoë", "x")


@pytest.mark.parametrize(
    ("name", "page"),
    [("José", "cp1252"), ("Москва", "cp1251"), ("東京", "cp932"), ("Łódź", "cp1250")],
)
def test_code_pages_must_be_named(load, name, page):
    table = f"from,to\nx,{name}\n".encode(page)
    with pytest.raises(ValueError, match="--encoding"):
        load(table)
    assert load(table, encoding=page).labels == ("x", name)
    declared = f'<?xml version="1.0" encoding="{page}"?><graphml><graph><node id="{name}"/>'
    assert load(f"{declared}</graph></graphml>".encode(page)).labels == (name,)
