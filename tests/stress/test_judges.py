"""Programs as online judges have them, under `stress` and on what `sample` writes."""

import json
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import negweights as nw
from benchmarks.solvers import arcs_of
from commands import invoke
from negweights._domain import grid_of
from negweights._instances.building import Instance
from negweights._io.descriptions import Description, Question
from negweights._io.numerals import number_or_text
from negweights._paths.problems import Problem
from negweights._stress.series import Scope

pytestmark = pytest.mark.skipif(not shutil.which("awk"), reason="needs awk")

# The variables of judge.awk, and the options that describe that program.
JUDGES = {
    "queries": (
        "queries=1 source=1 zero=1 ended=1 unreached=Impossible unbounded=-Infinity",
        '--input "n m q s; u v w; t" --last-line "0 0 0 0" --first-node 0 '
        "--unreached Impossible --unbounded -Infinity",
    ),
    "cases": (
        "counted=1 one=1 'unreached=no path' cycle=loop",
        '--input "cases; n m; u v w; t" --unreached "no path" --cycle-text loop',
    ),
    "-1 for all": (
        "skip=1 unreached=-1 cycle=-1",
        "--input nm --skip-source --unreached -1 --cycle-text -1 --min -2 --max 2",
    ),
    "longest": (
        "longest=1 last=1 unreached=-1 unbounded=-1",
        "--input nm --target last --maximise --unreached -1 --unbounded -1 --min -9 --max 2",
    ),
    "pairs": (
        "queries=1 pairs=1 unreached=* unbounded=-",
        '--input "n m q=9; u v w; s t" --unreached * --unbounded -',
    ),
    "matrix": (
        "matrix=1 unreached=999 unbounded=-INF",
        '--input "n; matrix" --returns matrix --unreached 999 --unbounded -INF',
    ),
    "decimals": (
        "margin=1e-9 unreached=INF cycle=YES",
        "--input nm --decimals 1 --min -1 --max 1 --cycle-text YES",
    ),
}


def command(variables):
    words = [word for variable in shlex.split(variables) for word in ("-v", variable)]
    return ["awk", *words, "-f", str(Path(__file__).with_name("judge.awk"))]


def stress(variables, options, expect=0):
    words = shlex.split(f"--max-nodes 3 --tiny-graphs 0 --seed 1 {options}")
    return invoke(
        "stress", "--command", shlex.join(command(variables)), *words, expect=expect
    ).stdout


def paste(test, expect):
    line, graph = test.removesuffix("END\n").split(" <<END\n")
    return invoke(*shlex.split(line)[1:], input=graph, expect=expect).stdout


@pytest.mark.parametrize("name", JUDGES)
def test_a_right_program_passes(name):
    assert stress(*JUDGES[name]).startswith("PASS")


@pytest.mark.parametrize("name", JUDGES)
@pytest.mark.parametrize("planted", ["", "--negative-cycle 2"])
def test_sample_writes_the_input_and_the_answer_of_the_judge(tmp_path, name, planted):
    variables, options = JUDGES[name]
    words = shlex.split(f"gnm:n=6,m=12 --samples 3 --seed 4 --answer {planted} {options}")
    invoke("sample", *words, "--workers", 1, "-o", tmp_path / "case.in")
    inputs = list(tmp_path.glob("*.in"))
    assert len(inputs) == (1 if name in ("queries", "cases") else 3)
    for path in inputs:
        printed = subprocess.check_output([*command(variables), path], text=True)
        said = [word for word in printed.split() if not word.startswith(("Case", "#"))]
        answer = path.with_suffix(".ans").read_text().split()
        assert list(map(number_or_text, said)) == list(map(number_or_text, answer))


@pytest.mark.parametrize(
    ("name", "mistake", "words"),
    [
        ("queries", "lazy=1", "lies behind a negative cycle"),
        ("longest", "lazy=1", "lies behind a positive cycle"),
        ("matrix", "lazy=1", ", from node"),
        ("cases", "stale=1", "left over from the one before"),
        ("decimals", "margin=1e-300", "a negative cycle is reported, but there is none"),
        ("-1 for all", "margin=1.5", "is missed"),
    ],
)
def test_a_mistake_is_caught_and_its_test_runs_as_printed(name, mistake, words):
    variables, options = JUDGES[name]
    printed = stress(
        f"{variables} {mistake}", f"{options} --max-nodes 6 --tiny-graphs 200", expect=1
    )
    assert words in printed
    test = printed.split("As a test:\n")[1]
    assert words in paste(test, expect=1)
    assert paste(test.replace(f"-v {mistake} ", ""), expect=0).startswith("PASS")


@pytest.mark.parametrize(
    ("graph", "options", "right", "wrong"),
    [
        ("p sp 1 1\na 1 1 -1\n", "--skip-source", "loop", ""),
        ("p sp 2 1\na 1 1 -1\n", "--skip-source", "loop", "inf"),
        ("p sp 3 3\na 1 2 0\na 2 2 -1\na 1 3 7\n", "--target last", "loop", "7"),
    ],
)
def test_a_cycle_that_changes_no_asked_distance_is_still_missed(graph, options, right, wrong):
    def printing(answer, expect, more=""):
        words = f"--input nm --cycle-text loop --instance - --source 1 {options} {more}".split()
        command = f"echo {answer}"
        return invoke("stress", "--command", command, *words, input=graph, expect=expect).stdout

    assert printing(right, 0).startswith("PASS")
    assert "is missed" in (report := printing(wrong, 1))
    assert ("with --unbounded" in report) == ("--target" in options)
    assert printing(wrong, 0, "--unbounded loop").startswith("PASS")


def test_a_verdict_is_not_advised_to_mark_nodes():
    words = shlex.split("--input nm --target last --returns verdict --instance - --source 1")
    graph = "p sp 1 1\na 1 1 -1\n"
    report = invoke("stress", "--command", "echo no", *words, input=graph, expect=1).stdout
    assert "is missed" in report
    assert "--unbounded" not in report  # which a verdict refuses


BY_QUEUE = """
function has_cycle(    u, k, v) {
  for (u = 1; u <= n; u++) { d[u] = 1e9; visits[u] = waits[u] = 0 }
  if (!stale) front = back
  d[1] = 0; queue[back++] = 1
  while (front < back) {
    u = queue[front++]; waits[u] = 0
    for (k = 0; k < degree[u]; k++) if (d[u] < 1e9 && d[u] + weight[u, k] < d[v = head[u, k]]) {
      d[v] = d[u] + weight[u, k]
      if (d[1] < 0 || (!waits[v] && ++visits[v] > n)) return 1
      if (!waits[v]++) queue[back++] = v
    }
  }
}
NF == 2 { n = $1; left = $2; for (u = 1; u <= n; u++) degree[u] = 0 }
NF == 3 { k = degree[$1]++; head[$1, k] = $2; weight[$1, k] = $3; left-- }
NF == 1 { front = back = 0 }
NF > 1 && !left { print has_cycle() ? "yes" : "no" }
"""


@pytest.mark.parametrize("stale", [0, 1])
def test_a_queue_that_is_not_emptied_between_graphs_is_caught(stale):
    program = shlex.join(["awk", "-v", f"stale={stale}", BY_QUEUE])
    words = shlex.split('--input "cases; n m; u v w" --returns verdict --max-nodes 5 --seed 1')
    words += ["--tiny-graphs", "0"]
    printed = invoke("stress", "--command", program, *words, expect=stale).stdout
    assert ("left over from the one before" in printed) == stale


def test_a_rooted_target_is_reached_though_other_nodes_are_not():
    options = "--input nm --rooted --cycle-text YES --max-nodes 4"
    printed = stress("last=1 unreached=wrong cycle=YES", f"{options} --target last")
    assert printed.startswith("PASS")
    scope = Scope(grid_of(nw.Domain((-9, 9))), 3, rooted=True, asks_last=True)
    assert scope.fitted(Instance(3, [(0, 1, 5), (2, 1, 6)])).arcs == [(0, 2, 5), (1, 2, 6)]


def test_room_for_few_arcs_is_respected():
    assert "exit code 9" in stress("room=5 unreached=INF cycle=YES", "--input nm", expect=1)
    assert "and 5 arcs" in stress("room=5 unreached=INF cycle=YES", "--input nm --max-arcs 5")


@pytest.mark.parametrize(("zero", "given"), [(1, 1), (0, 0)])
def test_another_numbering_is_named(zero, given):
    words = (
        "--command",
        shlex.join(command(f"zero={zero} unreached=INF cycle=YES")),
        "--input",
        "nm",
    )
    said = invoke("stress", *words, "--first-node", given, "--seed", 1, expect=2).stderr
    assert f"it is right with --first-node {1 - given}" in said


def test_each_kind_of_fault_is_saved(tmp_path):
    options = f"--input nm --keep-going --json -o {tmp_path / 'case.txt'}"
    findings = json.loads(stress("room=5 unreached=777 cycle=YES", options, expect=1))["findings"]
    assert sorted(finding["kind"] for finding in findings) == ["crash", "wrong answer"]
    saved = [(tmp_path / name).read_text() for name in ("case.txt", "case-2.txt")]
    assert saved == [finding["file"] for finding in findings]


def test_a_large_failure_is_saved_before_a_short_report(tmp_path, monkeypatch):
    words = ["stress", "--command", "false", "--instance", "hard:family=hubs,n=999"]
    assert len(invoke(*words, expect=1).stdout) < 500

    def closed(*_):
        raise BrokenPipeError

    monkeypatch.setattr("negweights._cli.stress.print", closed, raising=False)
    invoke(*words, "-o", tmp_path / "large.gr", expect=141)
    assert nw.read(tmp_path / "large.gr").num_nodes == 999


@pytest.mark.parametrize(("printed", "code"), [("YES\n5 3", 0), ("0 0", 1), ("NO", 1)])
def test_a_program_that_prints_a_potential(printed, code):
    words = "--command", f"echo '{printed}'", "--returns", "potential", "--instance", "-"
    invoke("stress", *words, input="p sp 2 1\na 1 2 -2\n", expect=code)
    invoke("stress", *words, input="p sp 2 1\na 2 2 -2\n", expect=int(printed != "NO"))


@pytest.mark.parametrize(
    ("printed", "returns", "code"),
    [
        ("The distance is -1\npath 1 2 3", "distances", 0),
        ("-1\npath 1 3", "distances", 1),
        ("0 -2 -1", "distances", 2),
        ("0 -2 -1", "verdict", 2),
    ],
)
def test_answers_for_one_target(printed, returns, code):
    words = "--command", f"echo '{printed}'", "--returns", returns, "--target", "last"
    graph = "p sp 3 3\na 1 2 -2\na 2 3 1\na 1 3 0\n"
    invoke("stress", *words, "--instance", "-", input=graph, expect=code)


def test_the_lines_of_a_description():
    graph = nw.Graph([0, 2], [2, 1], weights=[-4, 7])
    form = Description.parse("cases; m n 'x'; w v 'to' u; q; t")
    question = Question(graph, 0, Problem(targets=form.targets).pairs(graph, 0))
    assert form.text(question, question) == "2\n" + 2 * "2 3 x\n-4 3 to 1\n7 2 to 3\n3\n1\n2\n3\n"


def test_sample_writes_a_hard_instance_as_it_is(tmp_path):
    hard = "hard:family=overlapping-negative-cycles,n=50"
    invoke("sample", hard, "--seed", 3, "-o", tmp_path / "hard.gr")
    assert arcs_of(nw.read(tmp_path / "hard.gr")) == arcs_of(nw.generate(hard, rng=[3, 1]))
    said = invoke("sample", hard, "--min", 0, "--max", 5, "-o", tmp_path / "new.gr").stderr
    assert ("replaced" in said, nw.read(tmp_path / "new.gr").weights.min() >= 0) == (True, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--input 'n m; u v'", "one line must be u v w"),
        ("--input 'n n; u v w'", "n comes twice"),
        ("--input 'N M; u v w'", "'N' is none of"),
        ("--input 'n m q; u v w'", "q needs a last line"),
        ("--input 'n cases; u v w'", "cases must be the first line"),
        ("--input 'cases; n; u v w'", "needs m"),
        ("--input 'n; matrix'", "needs --unreached"),
        ("--input 'n; matrix' --unreached 0", "no arc may weigh that"),
        ("--input 'n m; u v w; t' --skip-source", "just one of"),
        ("--input nm --target first", "choose from last"),
        ("--input nm --returns matrix --target last", "no choice of targets"),
        ("--input nm --returns verdict --unbounded x", "could be marked"),
    ],
)
def test_both_commands_refuse_a_bad_description(options, words):
    for start in ("stress", "--command", "true"), ("sample", "cycle:n=3"):
        assert words in invoke(*start, *shlex.split(options), expect=2).stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--maximise", "goes with --input"),
        ("--input nm --to csv", "either --to or --input"),
        ("--input nm --source 2", "has no s"),
        ("--input nm --maximise --negative-odds 2", "without odds"),
        ("--input nm --returns cycle", "distances or matrix"),
    ],
)
def test_sample_refuses_what_its_input_cannot_hold(options, words):
    assert words in invoke("sample", "cycle:n=3", *options.split(), expect=2).stderr
