"""`sample` makes instances for solvers."""

import json
import re
import shlex

import networkx
import numpy as np
import pytest

import negweights as nw
from commands import invoke


def lines_of(path):
    return path.read_text().splitlines()


@pytest.mark.parametrize(("wanted", "line"), [("3", "n 3"), ("auto", "n 1")])
def test_a_source_is_numbered_as_in_the_file(wanted, line):
    result = invoke("sample", "cycle:n=3", "--source", wanted)
    assert f"p sp 3 3\n{line}\na 1 2" in result.stdout
    assert f"the source {line[2:]} reaches 3 of 3 nodes" in result.stderr


def test_auto_finds_the_one_node_that_reaches_all_and_random_any():
    arcs = "b c\nc b\nc d\na b\n"
    runs = [["auto"], *(["random", "--seed", seed] for seed in range(12))]
    said = [invoke("sample", "-", "--json", "--source", *run, input=arcs).stdout for run in runs]
    first, *others = map(json.loads, said)
    assert (first["source"], first["reached"]) == ("a", 4)
    assert len({facts["source"] for facts in others}) > 2


@pytest.mark.parametrize("suffix", ["gr", "gr.gz", "mtx", "edges", "cassis", "csv", "npz"])
def test_the_answer_is_what_networkx_finds(tmp_path, suffix):
    out, answer = tmp_path / f"g.{suffix}", tmp_path / "g.ans"
    options = ["--largest-scc", "--seed", 1, "--rounds", 3, "--source", "random", "--answer"]
    invoke("sample", "gnp:n=20,d=2", *options, "-o", out)
    assert invoke("solve", out, "--verify", answer).stdout.startswith("right")
    (_, source), _, *rows = map(str.split, lines_of(answer))
    graph = nw.read(out).to_networkx()
    expected = networkx.single_source_bellman_ford_path_length(graph, int(source))
    assert {int(node): int(distance) for node, distance, _ in rows} == expected
    assert 1 < len(expected) < 20


def test_an_answer_names_labelled_nodes_as_a_solver_sees_them(tmp_path):
    out, answer = tmp_path / "g.gr", tmp_path / "g.ans"
    invoke("sample", "-", "--answer", "-o", out, input="Ada Bo\nBo Ada\n")
    assert "source 1" in lines_of(answer)
    assert invoke("solve", out, "--verify", answer).stdout.startswith("right")


def test_the_source_of_the_input_is_the_default(tmp_path):
    invoke("sample", "-", "--answer", "-o", tmp_path / "g.gr", input="p sp 2 1\nn 2\na 1 2 3")
    assert "source 2" in lines_of(tmp_path / "g.ans")


@pytest.mark.parametrize("domain", [[], ["--min", "-1", "--max", "1", "--real"]])
def test_a_planted_cycle_has_the_least_length(tmp_path, domain):
    options = ["--negative-cycle", 6, "--samples", 2, "--rounds", 5, "--seed", 1, *domain]
    invoke("sample", "grid:rows=3,cols=3", *options, "--answer", "-o", tmp_path / "g.gr")
    invoke("sample", "grid:rows=3,cols=3", *options, "--source", 1, "-o", tmp_path / "g.npz")
    for index in range(2):
        graph = nw.read(tmp_path / f"g-{index}.gr")
        assert np.array_equal(np.load(tmp_path / "g.npz")["weights"][index], graph.weights)
        digraph = graph.to_networkx()
        negative = [
            cycle
            for cycle in networkx.simple_cycles(digraph)
            if networkx.path_weight(digraph, [*cycle, cycle[0]], "weight") < 0
        ]
        assert min(map(len, negative)) >= 6
        assert lines_of(tmp_path / f"g-{index}.ans")[-1].startswith("negative cycle")


@pytest.mark.parametrize("workers", [1, 2])
def test_each_new_graph_can_be_made_again_from_its_comment(tmp_path, workers):
    options = ["--samples", 3, "--new-graphs", "--answer", "--values", "-3..5", "--rounds", 2]
    invoke("sample", "gnm:n=9,m=12", *options, "--workers", workers, "-o", tmp_path / "g.gr")
    shapes = set()
    for index in range(3):
        text = (tmp_path / f"g-{index}.gr").read_text()
        again = invoke(*shlex.split(re.search("made by: negweights (.*)", text)[1])).stdout
        assert again.partition("\np sp")[2] == text.partition("\np sp")[2] != ""
        shapes.add(tuple(re.findall(r"^a \d+ \d+", text, re.M)))
    assert len(shapes) == 3


def test_the_comment_remakes_a_file_that_counts_its_nodes_from_0(tmp_path):
    invoke("sample", "cycle:n=3", "--source", 0, "-o", tmp_path / "g.edges")
    text = (tmp_path / "g.edges").read_text()
    assert invoke(*shlex.split(re.search("made by: negweights (.*)", text)[1])).stdout == text


def test_a_graph_generated_in_python_can_be_made_again(capsys):
    graph = nw.generate("gnp:n=9,d=2")
    nw.write(graph, "-")
    again = eval(re.search("the graph is (.*)", capsys.readouterr().out)[1], {"negweights": nw})
    assert (again.tails.tolist(), again.heads.tolist()) == (
        graph.tails.tolist(),
        graph.heads.tolist(),
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("cycle:n=3 --source 0 -o g.gr", "no node '0'"),
        ("cycle:n=0 --source auto -o g.gr", "no node to be the source"),
        ("cycle:n=3 --answer", "-o FILE"),
        ("cycle:n=3 --answer --samples 2 -o g.npz", "a file for each sample"),
        ("gnm:n=3,m=1 --answer -o g.csv --force", "drops nodes without arcs"),
        ("cycle:n=3 --new-graphs --samples 2 -o g.gr", "needs a random generator"),
        ("gnp:n=3,d=1 --new-graphs --samples 2 -o g.npz", "holds one graph"),
        ("cycle:n=3 --negative-cycle 4 -o g.gr", "no cycle has 4 arcs"),
        ("dag:n=9,d=2 --negative-cycle 2 --samples 2 -o g.gr", "no cycle"),
    ],
)
def test_a_refusal_leaves_no_file(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    assert message in invoke("sample", *arguments.split(), expect=2).stderr
    assert not list(tmp_path.iterdir())
