import json
import os
import pty
import re
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

import negweights as nw
from commands import invoke, negweights
from negweights._sample_files.summary import schedule_lines
from negweights._sampling.diagnostics import Diagnostics, Part
from negweights._sampling.trace import read_trace
from traps import ring_of_layers


def test_the_main_job(real_graphs, tmp_path):
    rome, out = real_graphs / "rome99.gr", tmp_path / "out.gr"
    result = negweights("sample", rome, "--min", "-100", "--max", "100", "--seed", "1", "-o", out)
    assert result.stdout == ""
    assert "pilot chains agree" in result.stderr
    assert "c seed 1, domain -100..100" in out.read_text()
    assert invoke("check", out).stdout.startswith("consistent")
    assert np.array_equal(nw.read(out).weights, nw.sample(nw.read(rome), rng=1).weights)


def test_a_fresh_seed_is_recorded_and_repeats_the_run():
    first = invoke("sample", "gnp:n=50,d=3").stdout
    seed = re.search(r"seed (\d+)", first)[1]
    assert invoke("sample", "gnp:n=50,d=3", "--seed", seed).stdout == first


def test_real_weights_are_consistent_as_text_through_a_pipe():
    text = negweights("sample", "complete:n=9", "--min", "-1", "--max", "1", "--real", "--seed", 1)
    verdict = json.loads(negweights("check", "-", "--json", input=text.stdout).stdout)
    potential = dict(zip(verdict["nodes"], map(Fraction, verdict["potential"]), strict=True))
    arcs = [line.split()[1:] for line in text.stdout.splitlines() if line.startswith("a ")]
    assert len(arcs) == 72
    assert all(Fraction(w) + potential[int(u)] - potential[int(v)] >= 0 for u, v, w in arcs)
    assert all(Fraction(w) == Fraction(float(w)) for *_, w in arcs)


def test_json_steps_an_arc_and_values():
    options = ["--values", "-3..-1,2,5", "--method", "reject", "--steps", "30m", "--json"]
    summary = json.loads(invoke("sample", "cycle:n=8", *options, "--seed", 1).stdout)
    assert summary["diagnostics"]["parts"][0]["length"] == 240
    assert set(summary["weights"]) <= {-3, -2, -1, 2, 5}
    assert summary["mean_weight"] == sum(summary["weights"]) / 8


def test_a_start_from_the_input():
    graph = "p sp 2 2\na 1 2 7\na 2 1 -7\n"
    options = ["--start", "input", "--method", "reject", "--steps", "0"]
    assert invoke("sample", "-", *options, input=graph).stdout.endswith("a 1 2 7\na 2 1 -7\n")


@pytest.mark.parametrize(
    "flags",
    [
        "--method reject",
        "--method resample --decimals 1 --start max",
        "--method min-cycle --real --negative-odds 3",
    ],
)
def test_a_trace_leads_from_its_start_to_the_sample(flags, tmp_path):
    out, trace = tmp_path / "out.gr", tmp_path / "steps.txt"
    options = [*flags.split(), "--steps", "5m", "--seed", 1, "-o", out, "--trace", trace]
    invoke("sample", "gnm:n=9,m=16", *options)
    steps, _, weights = read_trace(trace)
    assert len(steps["arc"]) == 80
    for arc, weight in zip(steps["arc"].tolist(), steps["weight"].tolist(), strict=True):
        weights[int(arc)] = weight
    assert weights == nw.read(out).weights.tolist()


def test_a_negative_cycle_is_shown_and_exits_1():
    result = invoke("check", "-", input="p sp 3 3\na 1 2 0.3\na 3 3 1\na 2 1 -0.35\n", expect=1)
    assert "negative cycle of weight -0.05" in result.stdout
    assert "2 -> 1  -0.35  (arc 2)" in result.stdout


def test_without_strict_the_file_and_the_json_state_the_doubt(tmp_path):
    options = ["--values", "-5,1", "--max-work", "1", "--seed", "1", "--no-strict"]
    nw.write(ring_of_layers(), tmp_path / "layers.edges")
    result = invoke("sample", tmp_path / "layers.edges", *options, "--plot", tmp_path / "p.svg")
    assert re.search(r"^warning: .*--max-work", result.stderr, re.M)
    assert "pilot chains DO NOT agree" in result.stdout
    assert "--no-strict" in result.stdout
    assert "uniform" not in result.stdout
    assert "<svg" in (tmp_path / "p.svg").read_text()
    facts = json.loads(invoke("sample", tmp_path / "layers.edges", *options, "--json").stdout)
    assert facts["strict"] is facts["diagnostics"]["converged"] is False


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--strict"],
        ["-o", "out.gr", "--plot", "out.png", "--json"],
        ["-o", "out.npz", "--samples", "3"],
        ["-o", "out.gr", "--samples", "3", "--new-graphs"],
    ],
)
def test_pilots_that_disagree_leave_nothing_and_exit_3(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slow = ["gnp:n=400,d=10", "--values", "-1,1", "--max-work", "1", "--seed", "1"]
    result = invoke("sample", *slow, *options, expect=3)
    assert re.fullmatch(r"error: .*--max-work.*--no-strict.*\n", result.stderr)
    assert (result.stdout, list(tmp_path.iterdir())) == ("", [])


def test_strict_changes_nothing_where_the_pilots_agree():
    options = ["sample", "gnp:n=100,d=5", "--seed", "1"]
    assert invoke(*options, "--strict").stdout == invoke(*options).stdout


def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "negweights",
        "sample",
        "gnp:n=99,d=5",
        "--samples",
        "40",
        "-o",
    ]
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([*command, tmp_path / "many.npz"], stderr=theirs, env=environment):
        os.close(theirs)
        shown = b""
        while b"pilot chains" not in shown:
            shown += os.read(ours, 4096)
    os.close(ours)
    assert b"sampling" in shown


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cycle:n=3 --min -5", "--min and --max together"),
        ("cycle:n=3 --min 5 --max 1", "minimum 5 is above"),
        ("cycle:n=3 --min -5 --max -1", "no weighting is consistent"),
        ("cycle:n=3 --method reject --steps many", "--steps takes a count"),
        ("cycle:n=3 --start input", "needs a graph with weights"),
        ("cycle:n=3 --plot picture.bmp", ".png"),
        ("cycle:n=3 --strict --rounds 5", "needs pilot chains"),
        ("cycle:n=3 --trace t.txt", "an edge chain"),
        ("cycle:n=3 --method reject --steps 9 --trace t.txt --samples 2", "one sample"),
        ("cycle:n=3 --method reject --steps 9 --trace t.txt --negative-cycle 2", "cannot go with"),
        ("cycle:n=3 --method reject --steps 9 --trace out.gr", "twice"),
        ("missing.gr", "missing.gr"),
    ],
)
def test_bad_input_exits_2_with_one_line_and_no_file(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = invoke("sample", *arguments.split(), "-o", "out.gr", expect=2)
    assert message in result.stderr
    assert result.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_the_summary_gives_the_range_of_the_components_lengths():
    parts = Part("heights", 5000, 20), Part("heights", 40, 64), Part("heights+sweeps", 900, 12)
    assert schedule_lines(Diagnostics((*parts, Part("exact", 3)), 1)) == [
        "5,040 arcs by heights, 20 to 64 rounds",
        "900 arcs by heights+sweeps, 12 rounds",
        "3 arcs drawn exactly",
    ]
