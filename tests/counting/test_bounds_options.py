"""The options of `negweights count` that change what is counted."""

import itertools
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
        (TABLE, "--bounds low,top", "nothing called 'top'; they have 'low', 'High'"),
        (TABLE, "--bounds high,low", "arc 0 ('a' -> 'b') has high = 1, which is above low = -1"),
        (TABLE, "--bounds low,high --min 0", "just one of"),
        (TABLE, "--margin -1", "negative"),
        (TABLE, "--margin wide", "--margin 'wide' is not a number"),
        ("1,2,-1,1\n2,1,-1,1\n", "--bounds 3,4", "they have no names"),
        ("from,to\na,b\n", "--margin 1", "needs weights"),
        (
            PAIR.format(0, 1, "", 1),
            "--bounds low,high",
            "line 3: this arc has no bound 'low'",
        ),
        (
            PAIR.format(0, "inf", 0, 1),
            "--bounds low,high",
            "line 2: the bound 'high' is not finite",
        ),
        (
            PAIR.format(0, '"1,234"', 0, 1),
            "--bounds low,high",
            "'1,234' may have a decimal mark or a thousands mark",
        ),
    ],
)
def test_faults(tmp_path, text, options, message):
    assert message in count(tmp_path, text, options, expect=2).stderr


@pytest.mark.parametrize(("flag", "least"), [("", 0), ("--no-zero-cycles", 1)])
def test_counts_by_negative_arcs_and_without_zero_cycles(flag, least):
    allowed = [each for each in itertools.product(range(-2, 3), repeat=3) if sum(each) >= least]
    negatives = [sum(weight < 0 for weight in each) for each in allowed]
    line = f"count cycle:n=3 --min -2 --max 2 {flag}".split()
    assert invoke(*line).stdout.startswith(f"count  {len(allowed)}\n")
    assert f"1 negative arc: {negatives.count(1)}\n" in invoke(*line, "--by-negatives").stdout
    fields = json.loads(invoke(*line, "--by-negatives", "--json").stdout)
    assert fields["by_negatives"] == [negatives.count(k) for k in range(4)]
    assert fields["count"] == len(allowed)


@pytest.mark.parametrize("flag", ["--no-zero-cycles", "--by-negatives"])
@pytest.mark.parametrize("other", ["--real", "--estimate"])
def test_those_need_an_exact_count(flag, other):
    assert "an exact count" in invoke("count", "cycle:n=3", flag, other, expect=2).stderr


@pytest.mark.slow
def test_an_estimate_in_doubt_is_refused_or_says_so():
    line = [
        "count",
        "gnp:n=150,d=10",
        "--values",
        "-1,1",
        "--estimate",
        "--max-work",
        1,
        "--seed",
        1,
    ]
    assert invoke(*line, expect=3).stdout == ""
    assert "DO NOT agree" in invoke(*line, "--no-strict").stdout
