"""The law that a file states. Right samples are audited at 0.001 on under twenty occasions."""

import json
import shlex
import sys
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._cli import app
from negweights.testing import assert_uniform

K3, TRIANGLE = nw.generate("complete:n=3"), nw.generate("cycle:n=3")
PYTHON = f"{shlex.quote(sys.executable)} -S"
LAWS = {
    "--min -10 --max 10": ("-10..10", 1),
    "--values -3..-1,2,5 --negative-odds 2.5": ("-3..-1,2,5", 2.5),
    "--values -4,-2,0,2,4": ("-4,-2,0,2,4", 1),
    "--min -0.1 --max 0.3 --real --negative-odds 1e-5": ("-0.1..0.3", 1e-5),
}
WRITTEN_BY_0_3_0 = """\
c negweights 0.3.0: random weights without a negative cycle
c seed 1, domain {}, method auto, start uniform
c 3 arcs drawn exactly
p sp 3 3
a 1 2 3
a 2 3 8
a 3 1 -7
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line, *more):
    return CliRunner().invoke(app, [*line.split(), *more, "--seed", "1"])


def audited(line):
    return json.loads(run(f"audit {line} --alpha 0.001 --json").stdout)


@pytest.mark.parametrize("flags", LAWS)
def test_an_archive_passes_on_the_law_that_it_states(flags):
    run(f"sample complete:n=3 {flags} --samples 400 -o s.npz")
    said = audited("s.npz")
    assert (said["verdict"], said["domain"], said["negative_odds"]) == ("pass", *LAWS[flags])
    assert audited("complete:n=3 --samples s.npz") == said
    assert nw.audit("s.npz", alpha=0.001, rng=1).to_dict() | {"seed": 1} == said
    assert nw.audit(K3, Path("s.npz"), alpha=0.001, rng=1).to_dict() | {"seed": 1} == said


@pytest.mark.parametrize("name", ["s.gr", "s.gr.gz", "s.edges", "s.mtx", "s.graphml", "s.parquet"])
def test_each_format_with_comments_states_its_law(name):
    run(f"sample cycle:n=3 --min -1 --max 2 --real --negative-odds 2 -o {name}")
    report = nw.audit(name, alpha=0.2, rng=1)
    assert (str(report.domain), report.negative_odds) == ("-1.0..2.0", 2)


@pytest.mark.parametrize(("decimals", "words"), [(1, "1 decimal"), (2, "2 decimals")])
def test_a_file_states_its_decimals(decimals, words):
    run(f"sample gnp:n=200,d=12 --min -1 --max 1 --decimals {decimals} --negative-odds 3 -o s.gr")
    said = audited("s.gr")
    assert (said["verdict"], said["domain"]) == ("pass", f"-1.0..1.0 with {words}")


def test_one_large_file_passes_and_another_law_can_be_asked_for():
    run("sample gnp:n=200,d=12 --min -10 --max 10 -o ten.gr")
    assert audited("ten.gr")["verdict"] == "pass"
    assert run("audit ten.gr --min -100 --max 100 --alpha 0.05").exit_code == 1
    assert run("audit ten.gr --negative-odds 3 --alpha 0.05").exit_code == 1


def test_a_file_of_0_3_0_states_its_law():
    Path("old.gr").write_text(WRITTEN_BY_0_3_0.format("-10..10 with negative odds 2.5"))
    report = nw.audit("old.gr", alpha=0.2, rng=1)
    assert (report.domain, report.negative_odds) == (nw.Domain((-10, 10)), 2.5)
    assert nw.audit("old.gr", (-9, 9), alpha=0.2, rng=1).negative_odds == 1


def test_laws_that_differ_or_are_not_in_the_file_are_refused():
    for name, law in {
        "a": "-10..10",
        "b": "-9..9",
        "c": "bounds for each arc within -9..9",
    }.items():
        Path(f"{name}.gr").write_text(WRITTEN_BY_0_3_0.format(law))
    with pytest.raises(ValueError, match=r"a\.gr and b\.gr state different laws"):
        nw.audit(["a.gr", "b.gr"])
    with pytest.raises(ValueError, match="--bounds or --margin"):
        nw.audit("c.gr")
    assert nw.audit(["a.gr", "b.gr", "c.gr"], (-10, 10), alpha=0.2, rng=1).num_samples == 3


@pytest.mark.parametrize("flags", ["--min -10 --max 10", "--min -500 --max 500", "--real"])
def test_a_file_without_comments_is_not_failed_on_a_domain_that_it_does_not_suit(flags):
    run(f"sample gnp:n=200,d=12 {flags} -o s.csv")
    result = run("audit s.csv --alpha 0.05")
    assert (result.exit_code, "--min and --max" in result.stderr) == (2, True)
    with pytest.raises(ValueError, match="state no domain"):
        nw.audit(graph := nw.read("s.csv"), graph, alpha=0.05, rng=1)


def test_a_program_that_copies_the_comments_and_draws_ones_is_judged():
    report = nw.audit(TRIANGLE, (-1, 1), "cat {graph}", size=20, rng=1)
    assert "Only 1 of 20 samples is distinct" in str(report)


def test_a_program_is_matched_by_the_numbers_that_it_was_given():
    graph, bounds = nw.Graph([0, 1], [1, 0], labels=[2, 1]), nw.Bounds([1, 5], [1, 5])
    command = r"sh -c 'cat {graph} >/dev/null; printf \"p sp 2 2\na 2 1 5\na 1 2 1\n\"'"
    assert_uniform(graph, bounds, command.replace('\\"', '"'), size=2)


def test_an_assertion_and_the_battery_take_a_command():
    Path("lazy.py").write_text(
        "import random, sys\n"
        "path, high, seed, count = sys.argv[1], *map(int, sys.argv[2:5])\n"
        "arcs, _ = sum(line[0] == 'a' for line in open(path)), random.seed(seed)\n"
        "for _ in range(count): print(*(random.randint(0, high) for _ in range(arcs)))\n"
    )
    command = PYTHON + " lazy.py {graph} {max} {seed} {count} {min}"
    assert_uniform(TRIANGLE, (0, 3), command)
    with pytest.raises(AssertionError, match="negative arcs"):
        assert_uniform(TRIANGLE, (-3, 3), command)
    assert nw.audit_battery(command, rng=1).graph.num_arcs == 1


def test_a_plot_never_replaces_an_input():
    np.savetxt("s.png", np.ones((2, 3)), "%d")
    line = "audit cycle:n=3 --min -1 --max 1 --samples s.png --plot s.png"
    assert (run(line).exit_code, Path("s.png").read_text()) == (2, "1 1 1\n1 1 1\n")
    assert run(f"{line} --force").exit_code == 3
    assert Path("s.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("rows", [[[1, -2]], [[1, 7]], [[1, 1]] * 100, [[1, 1], [1, 0]] * 50])
def test_labels_stay_text(rows):
    report = nw.audit([("$\\frac$", "a\x1b[2J\nb"), ("a\x1b[2J\nb", "$\\frac$")], (-2, 2), rows)
    assert all(line.isprintable() and not line.startswith("b") for line in str(report).split("\n"))
    report.plot("plot.png")


def test_a_trace_is_judged_on_its_own_law_or_else_on_that_of_its_start():
    run("sample complete:n=3 --min -5 --max 5 --method reject --steps 2000 --trace t.txt -o end.gr")
    said = audited("complete:n=3 --trace t.txt --plot p.png")
    assert (said["verdict"], said["domain"], said["num_steps"]) == ("pass", "-5..5", 2000)
    Path("start.gr").write_text(WRITTEN_BY_0_3_0.format("-10..10"))
    Path("mine.txt").write_text("0 -1\n1 7\n")
    said = audited("start.gr --trace mine.txt")
    assert (said["verdict"], said["domain"], said["first_wrong_step"]) == ("fail", "-10..10", 1)
    assert audited("start.gr --trace mine.txt --min -20 --max 20")["domain"] == "-20..20"
    assert run("audit start.gr --trace mine.txt --chains").exit_code == 2


@pytest.mark.parametrize(
    ("arcs", "format"),
    [([(3, 2), (0, 1), (1, 2), (2, 0)], "dimacs"), ([(0, 1), (1, 2), (2, 0)], "nms")],
)
def test_the_graph_settles_whether_an_output_begins_with_sizes(arcs, format):
    Path("out.txt").write_text("4 3 2\n1 2 5\n2 3 1\n3 1 1\n")
    graph = nw.Graph(*zip(*arcs, strict=True), num_nodes=4)
    report = nw.audit(graph, (0, 9), "cat out.txt", size=2, graph_format=format, alpha=0.2, rng=1)
    assert "Only 1 of 2 samples is distinct" in str(report)
