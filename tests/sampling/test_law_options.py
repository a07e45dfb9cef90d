"""`negweights sample` with bounds and odds."""

import json
from decimal import Decimal

import numpy as np
import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._cli import app
from negweights._sampling import stream

pytestmark = pytest.mark.filterwarnings("ignore:.* leaves out the arc attributes")

TABLE = "from,to,weight,lo,hi\na,b,0.1,-3,2\nb,c,-0.1,-1,4\nc,a,20,2,2\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(TABLE)
    return tmp_path


def run(line):
    return CliRunner().invoke(app, ["sample", *line.split(), "--seed", "1"])


def test_bounds_and_odds_give_the_sample_of_the_function():
    facts = json.loads(run("g.csv --bounds lo,hi --negative-odds 2.5 --json").stdout)
    drawn = nw.sample(nw.read("g.csv"), nw.Bounds([-3, -1, 2], [2, 4, 2]), negative_odds=2.5, rng=1)
    assert facts["weights"] == drawn.weights.tolist()
    assert facts["negative_odds"] == facts["diagnostics"]["negative_odds"] == 2.5
    assert "with negative odds 2.5" in repr(drawn)
    assert "uniform" not in repr(drawn)


def test_a_margin_keeps_each_arc_near_its_weight():
    assert run("g.csv --margin 10% --samples 200 -o s.npz").exit_code == 0
    shares = np.load("s.npz")["weights"] / [0.1, -0.1, 20]
    assert 0.9 <= shares.min(axis=0).min() <= shares.min(axis=0).max() < 0.91
    assert 1.09 < shares.max(axis=0).min() <= shares.max(axis=0).max() <= 1.1


def test_pinned_decimals_are_written_as_given():
    assert run("g.csv --margin 0 -o out.gr --plot out.png").exit_code == 0
    assert nw.read("out.gr").weights.tolist() == [Decimal("0.1"), Decimal("-0.1"), 20]


@pytest.mark.parametrize("graph", ["cycle:n=4", "gnp:n=100,d=10"])
def test_only_the_uniform_law_is_called_so(graph):
    result = run(f"{graph} --negative-odds 4")
    for text in (result.stdout, result.stderr):
        assert "-100..100 with negative odds 4," in text
        assert "uniform" not in text
        assert "R-hat" not in text
    assert "uniform weights" in run(graph).stdout


def test_the_odds_that_were_found_give_the_sample_again():
    found = json.loads(run("gnp:n=400,d=10 --negative-fraction 0.35 --json").stdout)
    assert found["negative_fraction"] == pytest.approx(0.35, abs=0.03)
    again = run(f"gnp:n=400,d=10 --negative-odds {found['negative_odds']} --json")
    assert json.loads(again.stdout)["weights"] == found["weights"]


def test_each_new_graph_states_its_own_odds(folder):
    line = "gnp:n=200,d=6 --negative-fraction 0.3 --new-graphs --samples 2 -o g.gr --json"
    facts = json.loads(run(line).stdout)
    assert facts["negative_odds"] is facts["diagnostics"]["negative_odds"] is None
    for index, odds in enumerate(facts["negative_odds_by_graph"]):
        assert f"negative odds {odds}," in (folder / f"g-{index}.gr").read_text()


@pytest.mark.parametrize(("more", "expected"), [("", {(3, 2)}), ("--new-graphs", {(1, 1)})])
def test_a_plan_knows_its_samples_and_threads(more, expected, monkeypatch):
    seen, make_plan = set(), stream.make_plan

    def noting(graph, domain, options, size):
        seen.add((size, options.workers))
        return make_plan(graph, domain, options, size)

    monkeypatch.setattr(stream, "make_plan", noting)
    assert run(f"gnp:n=20,d=3 --samples 3 --workers 2 -o g.gr {more}").exit_code == 0
    assert seen == expected


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("g.csv --bounds lo,hi --min 0 --max 1", "give just one of"),
        ("g.csv --bounds lo,hi --negative-cycle 2", "within one domain"),
        ("gnp:n=9,d=2 --margin 1 --new-graphs", "not for --new-graphs"),
        ("cycle:n=3 --margin 1", "--margin needs weights"),
        ("g.csv --margin 0 --samples 2 -o s.npz", "but not decimals"),
        ("g.csv --margin 1 -o s.cassis", "integer weights"),
        ("g.csv --negative-odds 2 --negative-fraction 0.2", "not both"),
        ("g.csv --negative-odds nan", "odds must be positive"),
        ("g.csv --negative-fraction 40", "such as 0.4"),
    ],
)
def test_options_that_do_not_combine(line, message, folder):
    result = run(line)
    assert result.exit_code == 2
    assert message in result.stderr
    assert [path.name for path in folder.iterdir()] == ["g.csv"]
