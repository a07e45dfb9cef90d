"""`negweights solve`, and answers as text."""

import json

import pytest
from typer.testing import CliRunner

import negweights as nw
from negweights._cli import app
from negweights._paths import Answer, answer_text, judge, read_answer, shortest_paths

GRAPH = "p sp 5 4\na 1 2 4\na 1 3 5\na 3 2 -3\na 2 4 0.5\n"
CYCLIC = "p sp 3 3\na 1 2 1\na 2 3 1\na 3 2 -2\n"


@pytest.fixture
def solve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(graph, *options, answer=None):
        (tmp_path / "graph.gr").write_text(graph)
        if answer is not None:
            (tmp_path / "answer").write_text(answer)
            options = (*options, "--verify", "answer")
        return CliRunner().invoke(app, ["solve", "graph.gr", *options])

    return run


def test_the_answer_as_text_and_json(solve):
    text = "source 1\n# node distance parent\n1 0 -\n2 2 3\n3 5 1\n4 2.5 2\n5 inf -\n"
    assert (result := solve(GRAPH)).stdout == text
    assert (result.exit_code, "first node" in result.stderr) == (0, True)
    assert json.loads(solve(GRAPH, "--source", "3", "--json").stdout) == {
        "source": 3,
        "nodes": [1, 2, 3, 4, 5],
        "distances": [None, -3, 0, "-2.5", None],
        "parents": [None, 3, None, 2, None],
    }
    assert (result := solve(CYCLIC)).stdout == "source 1\n# weight -1\nnegative cycle 2 3 2\n"
    assert result.exit_code == 1
    assert solve(CYCLIC, answer=result.stdout).stdout == "right: the cycle\n"
    assert solve(GRAPH, "--source", "3", "-o", "own").stdout == ""
    assert solve(GRAPH, "--verify", "own").stdout == "right: the distances and the parents\n"


@pytest.mark.parametrize(
    ("graph", "answer", "options"),
    [
        (GRAPH, "0 2 5 2.5 INF", ""),
        (GRAPH, "0\n2\n5\n2.5\nImpossible\n", ""),
        (GRAPH, "[0.0, 2.0, 5.0, 2.5, inf]", ""),
        (GRAPH, "0 2 5 2.5 1000000000000000000", "--unreached 1e18"),
        (GRAPH, "0 2 5 2.5 inf\n0 3 1 2 0\n", ""),
        (GRAPH, "c a comment\nd 1 0\nd 3 5\nd 2 2\nd 4 2.5\n", ""),
        (GRAPH, "Vertex Distance\n0: 0\n1: 2\n2: 5\n3: 2.5\n", "--first-node 0"),
        (GRAPH, "No negative cycle\n0 2 5 2.5 inf\n", ""),
        (GRAPH, "0 2 5 2.4999999 inf", "--tolerance 1e-6"),
        (GRAPH, "path 1 -> 3 -> 2", ""),
        (GRAPH, "NO", ""),
        (CYCLIC, "NEGATIVE CYCLE", ""),
        (CYCLIC, "Graph contains negative weight cycle.", ""),
        (CYCLIC, "Negative cycle found: 3 -> 2 -> 3", ""),
        (CYCLIC, "YES\n2 3 2\n", ""),
        (CYCLIC, "-1", "--cycle-text -1"),
        (CYCLIC, "0 -Infinity -Infinity", ""),
    ],
)
def test_the_usual_forms_are_read(solve, graph, answer, options):
    result = solve(graph, *options.split(), answer=answer)
    assert (result.exit_code, result.stdout[:6]) == (0, "right:"), result.output


@pytest.mark.parametrize(
    ("graph", "answer", "code", "words"),
    [
        (GRAPH, "0 4 5 4.5 inf", 1, "node 2 has the distance 4, but the arc 3 -> 2"),
        (GRAPH, "0 2 5 2.5", 1, "4 distances for 5 nodes"),
        (GRAPH, "negative cycle", 1, "there is none"),
        (GRAPH, "path 1 2", 1, "weighs 4"),
        (CYCLIC, "no negative cycle", 1, "is missed"),
        (CYCLIC, "YES\n1 2 1", 1, "arc 2 -> 1"),
        (GRAPH, "", 2, "answer: the answer is empty"),
        (GRAPH, "0 2 five 2.5 inf", 2, "'five' is not a number"),
        (GRAPH, "0 0\n1 2\n", 2, "nodes go from 1 to 5"),
        (GRAPH, "1 0\n2 4\n2 2\n", 2, "node 2 twice"),
    ],
)
def test_wrong_and_unreadable_answers(solve, graph, answer, code, words):
    result = solve(graph, answer=answer)
    assert (result.exit_code, words in result.stdout + result.stderr) == (code, True), result.output


def test_the_source_line_of_a_file_is_the_default(solve):
    stated = GRAPH.replace("\n", "\nn 3\n", 1)
    assert solve(stated).stdout.startswith("source 3\n")
    assert solve(stated, "--first-node", "0").stdout.startswith("source 2\n")
    assert solve(stated, "--source", "1").stdout.startswith("source 1\n")
    assert "choose one with --source" in solve(stated, answer="source 1\nno").stderr


def test_sources_that_do_not_fit(solve):
    assert "no node '0'" in solve(GRAPH, "--source", "0").stderr
    assert "for the source 1, not 2" in solve(GRAPH, "--source", "2", answer="source 1\nno").stderr


def test_any_label_comes_back_from_text():
    labels = [
        "source",
        "c",
        "d",
        "a b",
        "#",
        "-",
        "none",
        "Neg-cycle",
        "é\n",
        '"',
        -1,
        (1, 2),
        "no",
    ]
    ring = range(len(labels))
    for source, last in zip(ring, [1, -99] * 7, strict=False):
        graph = nw.Graph(ring, [*ring[1:], 0], labels=labels, weights=[*ring[1:], last])
        paths = shortest_paths(graph, source)
        answer = read_answer(b"".join(answer_text(paths)).decode(), labels)
        judge(graph, source, answer)
        assert (answer.source, answer.distances) == (source, Answer.of_paths(paths).distances)
        assert (answer.parents is None) != (answer.cycle is None)
