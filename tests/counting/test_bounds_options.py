"""The options --bounds and --margin."""

import json

import networkx as nx
import pytest

from commands import invoke

TABLE = "from,to,low,High,weight\na,b,-1,1,0\nb,c,2,2,2\nc,a,-3,0,-1\n"
PAIR = "from,to,low,high\na,b,{},{}\nb,a,{},{}\n"


def count(tmp_path, text, options, expect=0):
    (tmp_path / "in.csv").write_text(text)
    return invoke("count", tmp_path / "in.csv", *options.split(), "--json", expect=expect)


@pytest.mark.parametrize(
    ("text", "options", "consistent", "total"),
    [
        (TABLE, "--bounds low,high", 9, 12),
        (TABLE, "--bounds low,high --real", "4", "6"),
        (TABLE, "--bounds weight,high", 4, 4),
        (TABLE, "--margin 1", 23, 27),
        (TABLE, "--margin 0", 1, 1),
        (TABLE, "--margin 60%", 3, 3),
        (TABLE, "--margin 50% --real", "15/8", "2"),
        (TABLE, "--margin 0.5", "47/48", "1"),
        (PAIR.format(0.1, 0.1, -1, 0.3), "--bounds low,high", "2/5", "13/10"),
        (PAIR.format("+1", "+1", -1.0, 1), "--bounds low,high", "2", "2"),
        (PAIR.format('"0,5"', 1, -1, 0), "--bounds low,high", "3/8", "1/2"),
        (PAIR.format(-2, 1, -3, -2), "--bounds low,high", 0, 8),
        ("from,to,weight\na,b,0.1\nb,a,-0.1\n", "--margin 1", "2", "4"),
    ],
)
def test_counts(tmp_path, text, options, consistent, total):
    fields = json.loads(count(tmp_path, text, options).stdout)
    assert (fields.get("count", fields.get("volume")), fields["total"]) == (consistent, total)


@pytest.mark.parametrize("format", ["graphml", "gml"])
def test_attributes(tmp_path, format):
    graph = nx.DiGraph([(0, 1, {"a": 0.1, "b": 0.1}), (1, 0, {"a": -1.0, "b": 0.3})])
    getattr(nx, f"write_{format}")(graph, path := tmp_path / f"in.{format}")
    assert invoke("count", path, "--bounds", "a,b").stdout.startswith("volume 2/5\n")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE, "--bounds low", "two names"),
        (TABLE, "--bounds low,top", "nothing called 'top'; they have 'from', 'to', 'low', 'High'"),
        (TABLE, "--bounds high,low", "arc 0 ('a' -> 'b') has high = 1, which is above low = -1"),
        (TABLE, "--bounds low,high --min 0", "just one of"),
        (TABLE, "--margin -1", "negative"),
        (TABLE, "--margin wide", "--margin 'wide' is not a number"),
        ("1,2,-1,1\n2,1,-1,1\n", "--bounds 3,4", "in a header"),
        ("from,to\na,b\n", "--margin 1", "needs weights"),
        (
            PAIR.format(0, 1, "", 1),
            "--bounds low,high",
            "line 3: this arc has no bound 'low'",
        ),
        (
            PAIR.format(0, "inf", 0, 1),
            "--bounds low,high",
            "line 2: the bound 'high' 'inf' is not finite",
        ),
        (
            PAIR.format(0, '"1,234"', 0, 1),
            "--bounds low,high",
            "'1,234' may have a decimal comma or a thousands comma",
        ),
    ],
)
def test_faults(tmp_path, text, options, message):
    assert message in count(tmp_path, text, options, expect=2).stderr
