"""What the command and Python promise alike: options, exit codes, and instances for solvers."""

import itertools
import json
import math
import re
from fractions import Fraction
from pathlib import Path

import networkx
import numpy as np
import pandas
import pytest

import negweights as nw
from commands import invoke
from formats.helpers import arcs_of, contents
from negweights import testing
from negweights._io import FORMATS, FORMS, WRITTEN, read_text

PAIR = networkx.DiGraph([(0, 1, {"cost": -2}), (1, 0, {"cost": 1})])


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample gnp:n=1e300,d=2", "at most 1,000,000,000 nodes"),
        ("sample cycle:n=5 --samples 1000000000000 -o x.npz", "at least 40,000.0 GB"),
        ("sample cycle:n=5 --samples 1000000000000 -o x.gr", "GB free"),
        ("check g.gr --tolerance much", "'much' is not a number"),
    ],
)
def test_refused_at_once(line, cause):
    assert cause in invoke(*line.split(), expect=2).stderr


def test_an_unforeseen_error_is_no_finding(monkeypatch):
    monkeypatch.setattr(nw, "check", lambda *_, **__: {}["slip"])
    said = invoke("check", "-", input="1 2 3", expect=2).stderr
    assert said == "error: KeyError: 'slip'; please report this as a bug\n"


@pytest.mark.parametrize("kind", [networkx.DiGraph, networkx.MultiDiGraph])
def test_a_dict_from_arcs_to_attributes(kind):
    assert nw.check(dict(kind(PAIR).edges), weight="cost").cycle_weight == -1
    assert nw.check(dict(kind([(0, 0, {"weight": -1})]).edges)).cycle_weight == -1
    assert nw.sample(dict(kind([(0, 1)]).edges)).graph.labels == range(2)


def test_a_dict_whose_keys_may_be_nodes():
    assert not nw.check({(0, 0): {(0, 1): -2}, (0, 1): {(0, 0): 1}})
    with pytest.raises(ValueError, match="or arcs with those attributes"):
        nw.sample({(0, 0): {"sink": 3}})


def test_a_tolerance_forgives_rounding_but_not_arbitrage():
    rng, exact = np.random.default_rng(1), []
    pairs = list(itertools.permutations(range(5), 2))
    for prices in rng.lognormal(size=(100, 5)):
        weights = np.array([-math.log(prices[u] / prices[v]) for u, v in pairs])
        exact.append(nw.check(pairs, weights).consistent)
        assert nw.check(pairs, weights, tolerance=1e-12)
        weights[3] -= 1e-9
        assert 3 in nw.check(pairs, weights, tolerance=1e-12).cycle
    assert sum(exact) < 50


def test_a_tolerance_is_exact_and_for_each_arc():
    arcs, third = [(0, 1, 1), (1, 2, 1), (2, 0, -3)], Fraction(1, 3)
    assert nw.check(arcs, tolerance=1 / 3).cycle_weight == -1  # that double is below a third
    potential = nw.check(arcs, tolerance=third).potential
    assert all(w + third + potential[u] - potential[v] >= 0 for u, v, w in arcs)
    for tolerance, code in (("0.3", 0), ("0.29", 1)):  # the double 0.3 would be too small
        invoke("check", "-", "--tolerance", tolerance, input="1 1 -0.3", expect=code)
    for tolerance in (-1, math.nan, math.inf, "1"):
        with pytest.raises(ValueError, match="tolerance"):
            nw.check(arcs, tolerance=tolerance)


@pytest.mark.parametrize("light", [-3, -3.5, Fraction(-10, 3), -(2**70)])
def test_an_infinite_weight_is_no_constraint(light):
    arcs = [(0, 1, math.inf), (1, 0, light), (0, 1, 2)]
    assert nw.check(arcs[:2]).negative_arcs == 1
    assert nw.check(arcs[:2]).consistent
    assert (sorted(nw.check(arcs).cycle), nw.check(arcs).cycle_weight) == ([1, 2], light + 2)


@pytest.mark.parametrize(
    "line", ["solve -", "sample - --margin 1", "sample - --start input", "count - --bounds w,w"]
)
def test_others_that_use_weights_refuse_an_infinite_one(line):
    assert "finite" in invoke(*line.split(), input="u,v,w\n1,2,inf\n2,1,3", expect=2).stderr


def test_input_options_leave_the_samples_of_an_archive_alone():
    invoke("sample", "cycle:n=3", "--values", "-1..1", "--samples", 999, "--seed", 1, "-o", "s.npz")
    invoke("audit", "s.npz", "--values", "-1..1", "--undirected", "--seed", 1)


def test_count_has_the_domain_of_sample():
    said = json.loads(invoke("count", "cycle:n=2", "--json").stdout)
    assert said["count"] == nw.count([(0, 1), (1, 0)]) == 201 * 202 // 2


@pytest.mark.parametrize("format", FORMS)
def test_sample_writes_what_stress_gives_a_solver(format):
    line = ["sample", "cycle:n=4", "--seed", 1, "--to", format, "-o", "g", "--answer"]
    invoke(*line, "--source", 2)
    graph = nw.read("g", format=format)
    assert graph.weights.tolist() == nw.sample(nw.generate("cycle:n=4"), rng=1).weights.tolist()
    assert graph.source == 1 or "source" not in FORMATS[format].keeps
    invoke("solve", "g", "--format", format, "--verify", "g.ans")


def test_the_manual_lists_each_format_as_the_registry_has_it():
    page = (Path(__file__).parents[2] / "docs" / "formats.md").read_text()
    reading, writing = (
        page.split(f"## {title}\n")[1].split("\n#")[0] for title in ("Reading", "Writing")
    )

    def rows(section):
        table = section.split("| Format |")[1].split("\n\n")[0]
        cells = (line.split("|")[1:3] for line in table.splitlines()[2:])
        return [[re.findall("`(.*?)`", cell) for cell in row] for row in cells]

    assert sorted(name for names, _ in rows(reading) for name in names) == sorted(FORMATS)
    for names, suffixes in rows(reading):
        assert suffixes == [suffix for name in names for suffix in FORMATS[name].suffixes.split()]
    assert sorted(name for names, _ in rows(writing) for name in names) == sorted(WRITTEN)


def test_one_rule_finds_a_column_by_its_name():
    frame = pandas.DataFrame({"u": [0], "v": [0], "cost": [-1], "km": [2], "KM": [-3]})
    frame.to_csv("g.csv", index=False)
    for name, weight in (("Cost", -1), ("KM", -3)):
        assert nw.check(frame, weight=name).cycle_weight == weight
        assert nw.read("g.csv", columns=name).weights.tolist() == [weight]
    for call in (lambda: nw.check(frame, weight="Km"), lambda: nw.read("g.csv", columns="Km")):
        with pytest.raises(ValueError, match="more than one column called 'Km'"):
            call()
    assert nw.check(PAIR, weight="COST").cycle_weight == -1
    rows = nw.sample_many(PAIR, size=2, weight="cost", rng=1)
    assert rows[0].tolist() == nw.sample(PAIR, weight="cost", rng=1).weights.tolist()


@pytest.mark.parametrize("command", ["check", "solve"])
def test_a_label_is_shown_in_one_way(command):
    said = invoke(command, "-", input="u,v,w\nüber,\x1b[2J,-1\n\x1b[2J,über,0", expect=1).stdout
    assert re.search(r'über( ->)? "\\u001b\[2J"', said)
    assert "\x1b" not in said


def test_long_real_weights_are_explained_once():
    said = invoke("sample", "cycle:n=3", "--real", "--samples", 3, "-o", "g.gr").stderr
    assert said.count("every digit") == 1
    assert "every digit" not in invoke("sample", "cycle:n=3").stderr


@pytest.mark.parametrize("name", ["g.gr", "g.gr.gz"])
def test_a_long_read_reports_its_progress(name):
    nw.write(nw.generate("gnm:n=2000,m=200000", rng=1), name)
    calls, size = [], len(read_text(name))
    nw.read(name, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert (calls[0][1] < size / 2, calls[-1]) == (True, ("reading", size, size))


@pytest.mark.parametrize(
    "options", [{}, {"source": "random"}, {"source": 3, "negative_cycle": 4}], ids=str
)
def test_python_makes_the_instance_and_the_answer_of_the_command(options):
    flags = [x for name, value in options.items() for x in (f"--{name}".replace("_", "-"), value)]
    invoke("sample", "gnm:n=12,m=50", "--seed", 5, "--answer", "-o", "g.gr", *flags)
    instance, written = testing.sample_instance("gnm:n=12,m=50", rng=5, **options), nw.read("g.gr")
    assert (contents(instance), instance.source) == (contents(written), written.source)
    testing.write_answer(nw.shortest_paths(instance, instance.source), "own.ans")
    assert Path("own.ans").read_text() == Path("g.ans").read_text()
    testing.assert_shortest_paths(instance, instance.source, "g.ans")
    other = instance.with_weights([abs(w) + 1 for *_, w in arcs_of(instance)])
    with pytest.raises(AssertionError):
        testing.assert_shortest_paths(other, instance.source, "g.ans")
