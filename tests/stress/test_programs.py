"""`negweights stress`, on a solver in awk, which starts quickly."""

import json
import shlex
import shutil

import pytest
from typer.testing import CliRunner

from negweights._cli import app

pytestmark = pytest.mark.skipif(not shutil.which("awk"), reason="needs awk")

SOLVER = """
$1 == "p" { n = $3; next }
$1 == "n" { s = $2; next }
$1 == "a" { $0 = $2 " " $3 " " $4 }
n == "" { n = $1; if (NF == 3) s = $3; next }
NF == 1 { s = $1; next }
{ m++; tail[m] = $1; head[m] = $2; weight[m] = $3 }
END {
  first = zero ? 0 : 1
  d[s == "" ? first : s] = 0
  for (pass = 0; pass < n - lazy || pass == 0; pass++) {
    changed = 0
    for (a = 1; a <= m; a++)
      if ((tail[a] in d) && (!(head[a] in d) || d[tail[a]] + weight[a] < d[head[a]])) {
        through = d[tail[a]] + weight[a]; d[head[a]] = through; changed = 1
      }
  }
  if (verdict) { print changed ? "possible" : "not possible"; exit }
  if (changed) { print "NEGATIVE CYCLE"; exit code }
  for (v = first; v < first + n; v++)
    if (!rows) printf "%s ", (v in d) ? d[v] : "99999"; else if (v in d) print v, d[v]
}
"""


@pytest.fixture
def stress(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "solver.awk").write_text(SOLVER)

    def run(command, options="", **given):
        sizes = "--max-nodes 2 --tiny-graphs 0 --seed 1"
        words = ["stress", "--command", command, *shlex.split(f"{sizes} {options}")]
        return CliRunner().invoke(app, words, **given)

    return run


@pytest.mark.parametrize(
    ("variables", "options"),
    [
        ("-v s={source} -v code=1 -f solver.awk {graph}", "--unreached 99999"),
        ("-v rows=1 -f solver.awk", "--input splib --max-nodes 4"),
        ("-v zero=1 -f solver.awk", "--input nms --first-node 0 --unreached 99999"),
        ("-v zero=1 -f solver.awk", "--input cassis --unreached 99999"),
        (
            "-v verdict=1 -f solver.awk",
            "--input nm-s --returns verdict --cycle-text possible",
        ),
    ],
)
def test_a_right_program_passes(stress, variables, options):
    result = stress(f"awk {variables}", options)
    assert (result.exit_code, result.stdout[:5]) == (0, "PASS:"), result.stdout


def test_a_failure_is_shrunk_saved_and_can_be_run_again(stress, tmp_path):
    command = "awk -v lazy=1 -v s={source} -f solver.awk"
    result = stress(command, "--input nm --unreached 99999 --max-nodes 9 --json -o failing")
    report = json.loads(result.stdout)
    assert (result.exit_code, report["kind"]) == (1, "wrong answer")
    assert (tmp_path / "failing").read_text() == report["file"] == "2 1\n1 2 0\n"
    line, graph = report["test"].removesuffix("END\n").split(" <<END\n")
    for lazy, code in ("lazy=1", 1), ("lazy=0", 0):
        words = shlex.split(line.replace("lazy=1", lazy))[1:]
        assert CliRunner().invoke(app, words, input=graph).exit_code == code


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (
            "sh -c 'echo out of memory >&2; exit 3'",
            "crash: it ended with exit code 3, and said: out",
        ),
        ("sh -c 'kill -SEGV $$'", "crash: it ended with SIGSEGV"),
        ("sleep 30", "time-out: no answer within 0.2 s"),
    ],
)
def test_a_crash_and_a_time_out_are_findings(stress, command, words):
    result = stress(command, f"--max-nodes 1 --timeout {0.2 if 'sleep' in command else 10}")
    assert (result.exit_code, words in result.stdout) == (1, True), result.stdout


@pytest.mark.parametrize(
    ("printed", "code"),
    [("2 1", 0), ("YES 1 2 1", 0), ("[1, 2]", 0), ("1", 1), ("YES", 2), ("-1", 1)],
)
def test_a_program_that_prints_a_cycle(stress, printed, code):
    graph = "p sp 2 2\na 1 2 1\na 2 1 -2\n"
    result = stress(f"echo '{printed}'", "--returns cycle --instance -", input=graph)
    assert result.exit_code == code, result.stdout


@pytest.mark.parametrize(
    ("command", "options", "words"),
    [
        ("./missing {graph}", "", "cannot run ./missing"),
        ("cat {grpah}", "", "unknown placeholder {grpah}"),
        ("cat < {graph}", "", "without a shell"),
        ("", "", "empty"),
        ("cat", "--input csv", "choose from dimacs"),
        ("cat", "--source 2", "goes with --instance"),
    ],
)
def test_a_bad_command_is_an_error_and_no_finding(stress, command, options, words):
    result = stress(command, options)
    assert (result.exit_code, words in result.stderr) == (2, True), result.output
