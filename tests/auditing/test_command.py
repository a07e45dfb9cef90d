"""`negweights audit`. Uniform samples are audited at an alpha of 0.001 on six occasions."""

import gzip
import json
import shlex
import sys
import time
from decimal import Decimal

import numpy as np
import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._auditing.files import read_rows
from negweights._cli import app

NARROW, WIDE = "--min -1 --max 1 --alpha 0.001", "--min -100 --max 100"
PYTHON = f"{shlex.quote(sys.executable)} -S"

# Right on one arc and on a two-cycle, and blind to self-loops.
SAMPLER = """
import random, sys
path, low, high, seed, count = sys.argv[1], *map(int, sys.argv[2:])
arcs = [line.split()[1:3] for line in open(path) if line.startswith("a ")]
cyclic = [index for index, (u, v) in enumerate(arcs) if u != v and [v, u] in arcs]
random.seed(seed)
while count:
    weights = [random.randint(low, high) for _ in arcs]
    if sum(weights[index] for index in cyclic) >= 0:
        print(*weights)
        count -= 1
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def run(line, *more):
    return CliRunner().invoke(app, [*line.split(), *more, "--seed", "1"])


def write_as_the_authors_do(path, graph):
    rows = zip(graph.tails, graph.heads, graph.weights, strict=True)
    path.write_text("".join(f"{u},{v},{w}\n" for u, v, w in sorted(rows, reverse=True)))


def test_files_without_a_header_in_any_order(folder):
    dense = nw.generate("gnp:n=200,d=12", rng=1)
    graph = nw.Graph(dense.tails + 3, dense.heads + 3)
    write_as_the_authors_do(folder / "good.csv", nw.sample(graph, rng=1).graph)
    nw.write(nw.sample(graph, rng=2).graph, "good.gr")
    bad = nw.sample(graph, method="reject", start="max", steps=5000, rng=1)
    write_as_the_authors_do(folder / "bad.csv", bad.graph)

    assert run(f"audit good.gr good.csv {WIDE} --alpha 0.001").exit_code == 0
    result = run(f"audit good.csv bad.csv {WIDE} --alpha 0.05 --plot plot.png")
    assert result.exit_code == 1
    assert "Sample 1 is in bad.csv" in result.stdout
    assert (folder / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_every_kind_of_matrix_gives_the_same_report(folder):
    assert run("sample cycle:n=3 --min -1 --max 1 --samples 700 -o s.npz").exit_code == 0
    rows = np.load("s.npz")["weights"]
    np.save("s.npy", rows.astype(np.int8))
    np.savetxt("s.csv", rows, "%d", ",", header="ab,bc,ca", comments="")
    np.savetxt("s.txt", rows)
    results = [run(f"audit s.npz {NARROW} --json --plot plot.svg")] + [
        run(f"audit cycle:n=3 --samples s.{suffix} {NARROW} --json")
        for suffix in ("npz", "npy", "csv", "txt")
    ]
    assert {result.exit_code for result in results} == {0}
    assert len({result.stdout for result in results}) == 1
    assert json.loads(results[0].stdout)["num_samples"] == 700


@pytest.mark.parametrize(
    "content",
    [
        b",0,1,2\n0,1,-0.5,0\n1,0,1,1\n",
        b'"","V1","V2","V3"\n"1",1,-0.5,0\n"2",0,1,1\n',
        b"ab;bc;ca\r\n1;-0,5;0\r\n;;\r\n0;1;1\r\n",
        b"1, -.5, 0;\n0, +1, 1;\n",
        "1\t\u22120.5\t0\r0\t1\t1".encode("utf-16"),
        gzip.compress(b"1 -0.5 0\n0 1 1\n", mtime=0),
        b"Samples of run 7, from 2027\n\nab,bc,ca\n1,-0.5,0\n0,1,1\n",
        b"My samples,,\nab,bc,ca\n1,-0.5,0\n0,1,1\n",
    ],
    ids=["pandas", "R", "semicolons", "MATLAB", "UTF-16", "gzip", "title", "title in a sheet"],
)
def test_a_matrix_as_people_save_it(folder, content):
    (folder / "s").write_bytes(content)
    assert read_rows(folder / "s", 3).rows.tolist() == [[1, Decimal("-0.5"), 0], [0, 1, 1]]


@pytest.mark.parametrize(
    ("domain", "content", "size"),
    [
        ((-1, 1), "0,1,2\n1,1,1", 1),
        ((-100, 100), "0,1,2\n1,1,1", 1),
        ((-2.0, 2.0), "0,1,2\n1,1,1", 1),
        ({-1, 1}, "0,1\n1,1", 1),
        ((-2, 2), "0,1,2\n1,1,1\n0,1,2", 3),
        ((-2, 2), "a,b,c\n0,1,2\n1,1,1", 2),
        ((-2, 2), "0,1,2\n1,1,1", None),
        ((-100, 100), "0,1\n1,1", None),
        ((-100, 100), "0,1,2", None),
    ],
)
def test_column_numbers_are_skipped_only_if_they_are_no_sample(folder, domain, content, size):
    (path := folder / "s").write_text(content)
    cycle = nw.generate(f"cycle:n={len(content.split()[0].split(','))}")
    if size is None:
        with pytest.raises(ValueError, match=r"line 1: this row may number.*header=False"):
            nw.audit(cycle, domain, path, rng=1)
    else:
        report = nw.audit(cycle, domain, path, rng=1)
        assert (report.num_samples, report.tests[0].p_value) == (size, 1)


@pytest.mark.parametrize(("domain", "size"), [((-2, 2), 2), ((-1, 1), 1)])
def test_the_count_of_a_command_tells_column_numbers_from_a_sample(domain, size):
    command = "sh -c 'echo 0,1,2; echo 1,1,1' {count}"
    assert nw.audit(nw.generate("cycle:n=3"), domain, command, size=size, rng=1).num_samples == size


@pytest.mark.parametrize(("text", "code"), [("1,0,-1", 3), ("", 3), ("0,0,-1", 1), ("0,0,2", 1)])
def test_exit_codes(folder, text, code):
    (folder / "s.csv").write_text(text)
    assert run(f"audit cycle:n=3 --samples s.csv {NARROW} --plot p.png").exit_code == code
    assert (folder / "p.png").exists()


def test_decimals_are_taken_exactly(folder):
    (folder / "s.csv").write_text("0.3,0.6,-0.9\n")
    result = run(f"audit cycle:n=3 --samples s.csv {NARROW} --real --json")
    assert json.loads(result.stdout)["tests"][0]["p_value"] == 1


def test_the_domain_has_a_default(folder):
    (folder / "two.csv").write_text("0,1,1\n1,0,1\n")
    assert json.loads(run("audit two.csv --json").stdout)["domain"] == "-100..100"


def test_a_command_and_the_battery(folder):
    (folder / "sampler.py").write_text(SAMPLER)
    command = PYTHON + " sampler.py {graph} {min} {max} {seed} {count}"
    assert run(f"audit path:n=2 {NARROW} --command", command).exit_code == 0
    result = run("audit --alpha 0.001 --command", command)
    assert result.exit_code == 1
    assert "two-cycle and loop" in result.stdout


def test_a_command_gets_whole_words_and_no_shell(folder):
    (folder / "a b;touch $HOME.py").write_text(
        "import sys; open(sys.argv[1], 'w').write('1,0,1\\n0,1,1\\n'); print('chatter')"
    )
    command = PYTHON + " 'a b;touch $HOME.py' {out} > made"
    result = run(f"audit path:n=2 {NARROW} --size 20 --command", command)
    assert result.exit_code == 1
    assert "Only 1 of 20 samples is distinct" in result.stdout
    assert not (folder / "made").exists()


def test_the_time_limit_also_stops_what_the_command_started(folder):
    (folder / "slow.sh").write_text("(sleep 1; touch late) &\nwait\n")
    result = run(f"audit path:n=2 {NARROW} --timeout 0.2 --command", "sh slow.sh")
    assert (result.exit_code, "over 0.2 s" in result.stderr) == (2, True)
    time.sleep(1.5)
    assert not (folder / "late").exists()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("./absent", "cannot run ./absent"),
        (f"{PYTHON} -c 'raise SystemExit(\"out of cheese\")'", "it said: out of cheese"),
        ("true {out}", "wrote nothing to {out}"),
        ("echo 0,1,1", "has 1 arc,"),
        ("echo {count}", "cannot read the output"),
        ("echo 'open", "cannot split"),
        (" ", "is empty"),
    ],
)
def test_a_broken_command_is_bad_input(command, words):
    result = run(f"audit path:n=2 {NARROW} --command", command)
    assert (result.exit_code, words in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "give weighted graph files"),
        (f"cycle:n=3 {NARROW}", "has no weights"),
        (f"two.csv one.csv {NARROW}", "one.csv does not fit"),
        (f"path:n=2 --samples two.csv {NARROW}", "line 1: a row has 3 weights"),
        (f"cycle:n=3 --samples words.csv {NARROW}", "words.csv, line 2"),
        (f"cycle:n=3 --samples objects.npy {NARROW}", "objects.npy"),
        (f"cycle:n=3 --samples absent.csv {NARROW}", "absent.csv"),
        (f"two.csv {NARROW} --size 3", "(--size) is for a sampler"),
        (f"two.csv {NARROW} --plot plot.txt", ".png"),
        (f"two.csv {NARROW} --samples a --command b", "either"),
        ("--command true", "must take {graph}, {min} and {max}"),
        (f"--command true {NARROW}", "its own domains"),
    ],
)
def test_bad_input_is_one_line(folder, line, words):
    (folder / "two.csv").write_text("0,1,1\n1,0,1\n")
    (folder / "one.csv").write_text("0,1,1\n")
    (folder / "words.csv").write_text("0,1,1\n1,x,1\n")
    np.save("objects.npy", np.array([None] * 3))
    result = run(f"audit {line}")
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)
    assert words in result.stderr
