"""A command replaces only what the user named, and its files say truly what they are."""

import json
import os
import re
import resource
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import negweights as nw
from commands import invoke, negweights
from negweights._io import read_file
from negweights._paths import JudgeFormat
from negweights._sampling.plan import Plan

GRAPH = "p sp 3 3\na 1 2 5\na 2 3 -1\na 3 1 2\n"
COMMAND = [sys.executable, "-m", "negweights"]


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.gr").write_text(GRAPH)


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir()}


def sample(line, **options):
    return invoke("sample", *shlex.split(line), **options)


def assert_needs_force(line, culprit):
    before = files()
    said = sample(line, expect=2).stderr
    assert re.fullmatch(rf"error: {re.escape(culprit)} .*--force.*\n", said)
    assert files() == before
    sample(f"{line} --force")
    assert files() != before


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
def test_an_input_is_not_replaced(link):
    if link:
        link("g.gr", "other.gr")
    name = "other.gr" if link else "./g.gr"
    assert_needs_force(f"g.gr -o {name}", name)


def test_nor_is_one_that_comes_by_standard_input():
    with open("g.gr") as given:
        assert "--force" in negweights("sample", "-", "-o", "g.gr", stdin=given, expect=2).stderr
    assert Path("g.gr").read_text() == GRAPH


@pytest.mark.parametrize(
    ("there", "line"),
    [
        ("road-1.gr", "road-1.gr --samples 3 -o road.gr"),
        ("road-1.gr", "g.gr --samples 3 -o road.gr"),
        ("case.ans", "g.gr --answer -o case.gr"),
        ("case.ans", "g.gr --answer --input nm -o case.in"),
        ("case-1.ans", "g.gr --answer --samples 2 -o case.gr"),
        ("g.svg", "g.svg --format dimacs -o out.gr --plot g.svg"),
    ],
)
def test_a_file_that_was_not_named_as_an_output_is_not_replaced(there, line):
    Path(there).write_text(GRAPH)
    assert_needs_force(line, there)


@pytest.mark.parametrize(
    ("first", "second", "culprit", "left"),
    [
        ("--samples 5", "--samples 3", "s-0.gr", "s-0.gr s-1.gr s-2.gr"),
        ("--samples 11", "--samples 2", "s-00.gr", "s-0.gr s-1.gr"),
        ("--answer", "", "s.ans", "s.gr"),
    ],
)
def test_no_stale_file_seems_to_belong(first, second, culprit, left):
    sample(f"g.gr {first} -o s.gr")
    assert_needs_force(f"g.gr {second} -o s.gr", culprit)
    assert sorted(files()) == ["g.gr", *left.split()]


def test_a_named_output_is_replaced_and_an_input_never_counts_as_stale():
    sample("g.gr --samples 4 -o s.gr")
    sample("s-3.gr --samples 2 -o s.gr --force")
    sample("g.gr -o s-0.gr")
    assert sorted(files()) == ["g.gr", "s-0.gr", "s-1.gr", "s-3.gr"]


def test_nothing_is_lost_without_force():
    Path("long.csv").write_text(f"source,target,note\na,b,{'x' * 40_000}\n")
    Path("lone.gr").write_text("p sp 3 1\na 1 2 0\n")
    for line in "lone.gr -o o.csv", "long.csv -o o.xlsx":
        before = files()
        assert "--force" in sample(line, expect=2).stderr
        assert files() == before
        sample(f"{line} --force")
    for line in "lone.gr --to nms", "lone.gr --input nm":
        assert "warning" not in sample(line).stderr


def test_two_outputs_cannot_share_a_name():
    assert "twice" in sample("g.gr --to dimacs -o a.png --plot a.png", expect=2).stderr
    assert "twice" in sample("g.gr --to dimacs -o a.ans --answer", expect=2).stderr
    assert list(files()) == ["g.gr"]


@pytest.mark.parametrize("length", ["--rounds 0", "--method reject --steps 1"])
def test_a_given_length_is_never_called_uniform(length):
    result = sample(f"gnp:n=60,d=6 {length} --seed 1")
    for text in result.stdout, result.stderr:
        assert "convergence was not checked" in text
        assert "uniform" not in text


@pytest.mark.parametrize(
    ("flags", "suffix"),
    [
        ("--undirected", "gr"),
        ("--undirected --largest-scc --values -3..-1,2 --negative-odds 0.5", "edges"),
        ("--columns 2,1,3 --margin 50% --decimals 1", "graphml"),
        ("--start input --method reject --steps 3m --source random", "mtx"),
    ],
)
def test_a_file_holds_the_command_that_makes_it_again(flags, suffix):
    Path("my roads.txt").write_text("a b 4\nb c 7\nd a 2\nc e 1\n")
    sample(f"'my roads.txt' {flags} -o out.{suffix}")
    text = Path(f"out.{suffix}").read_text()
    line = re.search(r"made by: negweights sample (.* --seed \d+)", text)[1]
    assert sample(line).stdout == text


@pytest.mark.parametrize("name", ["s.gr", "s.npz"])
def test_a_late_sample_that_strays_takes_back_the_earlier_ones(name, monkeypatch):
    draw = Plan.__call__

    def straying(plan, samples, *rest):
        return draw(plan, samples, *rest)._replace(strays={0: np.arange(2)} if 2 in samples else {})

    monkeypatch.setattr(Plan, "__call__", straying)
    line = f"complete:n=9 --method heights --samples 3 --seed 1 --workers 1 -o {name}"
    sample(line, expect=3)
    assert list(files()) == ["g.gr"]
    result = sample(f"{line} --no-strict --json")
    assert json.loads(result.stdout)["diagnostics"]["converged"] is False
    comments = " ".join(read_file(name.replace(".gr", "-0.gr")).comments)
    assert "not vouched for" in comments
    assert "uniform" not in comments


def test_a_plot_that_fails_changes_nothing(monkeypatch):
    def fail(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Figure, "savefig", fail)
    Path("o.gr").write_text("earlier")
    before = files()
    said = sample("g.gr -o o.gr --plot p.png", expect=2).stderr
    assert (said, files()) == ("error: p.png: No space left on device\n", before)


def test_labels_cannot_break_a_plot_or_a_comment():
    label = "$\\frac$\x1b[2J\np sp"
    graph = [(label, "b"), ("b", label)]
    summary = nw.sample_to_file(graph, "o.gr", source=label, plot="p.svg", method="heights", rng=1)
    assert nw.read("o.gr").labels == (label, "b")
    assert "\x1b" not in f"{summary}{Path('o.gr').read_text()}"


def test_a_hangup_changes_nothing():
    line = "sample gnp:n=1000,d=5 --method resample --steps 9m --samples 1000 -o s.npz"
    with subprocess.Popen(
        [*COMMAND, *line.split()],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),
    ) as process:
        while len(os.listdir()) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(signal.SIGHUP)
        assert (process.communicate()[1], process.returncode) == (b"hung up\n", 129)
    assert list(files()) == ["g.gr"]


def test_a_disk_that_fills_up_under_a_workbook():
    Path("o.xlsx").write_text("earlier")
    before = files()
    result = negweights(
        *["sample", "cycle:n=3000", "--method", "reject", "--steps", "0", "-o", "o.xlsx"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # or bytecode is left truncated
        expect=2,
    )
    assert (result.stderr, files()) == ("error: o.xlsx: File too large\n", before)


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["sample", "--help"]])
def test_help_into_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.parametrize("command", ["", "sample", "check", "solve", "count", "audit", "stress"])
def test_flags_are_plain_in_the_help(command):
    shown = invoke(*command.split(), "--help").stdout
    assert not [kind for kind in ("<bool>", "<str>", "<list") if kind in shown]


def test_the_options_for_judges_come_last():
    last_panel = invoke("sample", "--help").stdout.rpartition("╭")[2]
    assert all(flag in last_panel for flag in ("--input", "--maximise", "--cycle-text"))


def test_python_writes_what_the_command_does():
    sample("gnm:n=6,m=14 --new-graphs --samples 2 --input nms --maximise --answer --seed 5 -o a.in")
    nw.sample_to_file(
        lambda seed: nw.generate("gnm:n=6,m=14", rng=[seed, 1]),
        "b.in",
        size=2,
        format=JudgeFormat("nms", maximise=True),
        answer=True,
        rng=5,
    )
    written = files()
    for name in "0.in", "1.in", "0.ans", "1.ans":
        assert written[f"a-{name}"] == written[f"b-{name}"] != b""


def test_the_command_and_the_functions_share_their_samples():
    sample("gnp:n=200,d=10 --seed 1 --samples 3 -o s.npz")
    graph = nw.generate("gnp:n=200,d=10", rng=[1, 1])
    assert np.array_equal(nw.read("s.npz").heads, graph.heads)
    rows = nw.sample_many(graph, size=3, rng=1)
    assert np.array_equal(np.load("s.npz")["weights"], rows)
    summary = nw.sample_to_file(graph, None, rng=1)
    assert np.array_equal(summary.graph.weights, rows[0])
    printed = json.loads(sample("gnp:n=200,d=10 --seed 1 --json").stdout)
    assert summary.to_dict().items() <= printed.items()
