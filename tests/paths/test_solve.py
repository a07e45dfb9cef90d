"""`negweights solve`, and answers as text."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

import negweights as nw
from commands import invoke
from negweights._cli import app
from negweights.testing import assert_shortest_paths, write_answer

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
        (GRAPH, "Distances from node 1: 0 2 5 2.5 inf", ""),
        (GRAPH, "NO", ""),
        (GRAPH, "0 2 5 2.5 inf\nNo negative cycle", ""),
        (GRAPH, "took 3 ms\n0 2 5 2.5 inf", "--ignore-lines ms$"),
        (GRAPH, "1 -> 2: 2\n1 -> 3: 5\n1 -> 4: 2.5", ""),
        (GRAPH, "Weg 1: 0\nWeg 2: 2\nWeg 3: 5\nWeg 4: 2.5\nWeg 5: inf", ""),
        (GRAPH, "Enter n, m: Enter edge 1 (u v w): 0 2 5 2.5 inf", ""),
        (GRAPH, "Enter the graph\nEnter the source: 2 2\n3 5\n4 2.5", "--ignore-lines ^Enter"),
        (CYCLIC, "Negative cycle detected: 3", ""),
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
    ("answer", "code"),
    [
        ("Go? 2 2\n3 5\n4 2.5", 2),
        ("Go 1...2 2\nGo on\n3 5\n4 2.5", 2),
        ("Go: 2 2\n3 5\n4 2.5\n5 99999", 2),
        ("Go: 0 2 5 2.5 inf\n0 3 1 2 0", 2),
        ("Go: 7\n2 4\n3 5\n4 2.5", 1),
    ],
)
def test_a_skipped_prompt_may_hold_a_part_of_the_answer(solve, answer, code):
    result = solve(GRAPH, "--ignore-lines", "^Go", answer=answer)
    assert (result.exit_code, "--ignore-lines skips" in result.output) == (code, code == 2)


@pytest.mark.parametrize(
    ("graph", "answer", "code", "words"),
    [
        (GRAPH, "0 4 5 4.5 inf", 1, "node 2 has the distance 4, but the arc 3 -> 2"),
        (GRAPH, "0 2 5 2.5", 2, "not understood as 5 numbers"),
        (GRAPH, "negative cycle", 1, "there is none"),
        (GRAPH, "path 1 2", 1, "weighs 4"),
        (CYCLIC, "no negative cycle", 1, "is missed"),
        (CYCLIC, "YES\n1 3 1", 1, "arc 1 -> 3"),
        (CYCLIC, "YES\n1 2 1", 2, "right with --first-node 0"),
        (GRAPH, "Distances from 1: 2 5 2.5 inf", 2, "not understood as 5 numbers"),
        ("p sp 2 1\na 1 2 1234567\n", "0 1.23457e+06", 2, "--tolerance"),
        ("p sp 2 1\na 1 2 1000001\n", "0 1e+06", 2, "--tolerance"),
        ("p sp 2 1\na 1 2 0.9999999\n", "0 1", 2, "--tolerance"),
        ("p sp 2 1\na 1 2 1000001\n", "0 1000000", 1, "1000001"),
        ("p sp 2 1\na 1 2 1234567\n", "0 1.23458e+06", 1, "1234567"),
        ("p sp 2 1\na 1 2 0.04\n", "0.0 0.0", 2, "--tolerance"),
        (GRAPH, "0 2 5 2.5 1.79769e+308", 2, "about 1.79769"),
        (GRAPH, "Negative cycle detected: 3", 1, "there is none"),
        ("p sp 2 1\na 1 2 5\n", "1 0,0\n2 5,0", 2, "not understood"),
        (GRAPH, "", 2, "answer: the answer is empty"),
        (GRAPH, "0 2 five 2.5 inf", 2, "the line '0 2 five 2.5 inf'"),
        (GRAPH, "0 0\n1 2\n", 2, "the nodes 1 to 5"),
        (GRAPH, "1 0\n2 4\n2 2\n", 2, "not understood"),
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


def test_any_label_comes_back_from_text(tmp_path):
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
        write_answer(nw.shortest_paths(graph, source), tmp_path / "answer")
        assert_shortest_paths(graph, source, tmp_path / "answer")
        with pytest.raises(AssertionError):
            assert_shortest_paths(graph.with_weights([50] * len(ring)), source, tmp_path / "answer")


DENIALS = """Negative cycle: no|Negative cycle not found|has negative cycle: False|negative_cycle=0
No negative cycles detected.|Graph does not contain a negative weight cycle|negative cycle: None
hasNegativeCycle = false|There is no negative cycle in the graph|Negative cycle? No
Negative cycle doesn't exist|Negative cycles: 0|Negative cycle: not found
Negative cycle found: NO|Negative cycle: []"""
REPORTS = """Negative cycle: yes|has negative cycle: True|NEGATIVE_CYCLE|Negative cycle = 1
Negative cycles: 2|Negative cycles found: 17
Error: graph contains a negative-weight cycle!|Found a negative cycle|Negative cycle exists"""


@pytest.mark.parametrize(("lines", "has_cycle"), [(DENIALS, False), (REPORTS, True)])
def test_a_verdict_means_what_it_says(solve, lines, has_cycle):
    for line in lines.replace("\n", "|").split("|"):
        assert solve(CYCLIC, answer=line).exit_code == (not has_cycle), line
        assert solve(GRAPH, answer=line).exit_code == has_cycle, line


@pytest.mark.parametrize(
    "line",
    [
        "Checking for negative cycles",
        "Negative cycle:",
        "Negative cycle?",
        "No, negative cycle exists",
        "no negative cycle: false",
        "negative cycle free",
        "Negative cycle: unknown",
        "Negative cycle check skipped",
        "yes or no",
    ],
)
def test_other_sentences_are_no_verdict(solve, line):
    for graph in GRAPH, CYCLIC:
        result = solve(graph, answer=line)
        assert (result.exit_code, line in result.stderr) == (2, True), result.output


@pytest.mark.parametrize("output", ["graph.gr", "answer", "link"])
def test_the_result_replaces_no_input(solve, tmp_path, output):
    (tmp_path / "link").symlink_to("graph.gr")
    result = solve(GRAPH, "-o", output, answer="no")
    assert (result.exit_code, "--force" in result.stderr) == (2, True)
    assert [(tmp_path / name).read_text() for name in ("graph.gr", "answer")] == [GRAPH, "no"]
    assert solve(GRAPH, "-o", output, "--force", answer="no").exit_code == 0


@pytest.mark.parametrize("labels", ["abc", [0, 1, 2], [30, 10, 20]])
def test_a_solver_knows_the_nodes_of_a_labelled_graph_by_their_numbers(tmp_path, labels):
    given, written = tmp_path / "given.graphml", tmp_path / "g.gr"
    nw.write(nw.Graph([0, 1], [1, 2], labels=labels), given)
    invoke("sample", given, "--min", 1, "--max", 9, "--answer", "--seed", 1, "-o", written)
    first, second = nw.read(written).weights.tolist()
    rows = f"1 0 -\n2 {first} 1\n3 {first + second} 2\n"
    assert (tmp_path / "g.ans").read_text().endswith(rows)
    invoke("solve", written, "--verify", tmp_path / "g.ans")
    assert_shortest_paths(nw.read(written), 0, tmp_path / "g.ans")
    words = "solve", written, "--verify", "-"
    assert "--first-node 1" in invoke(*words, input=rows, expect=2).stderr
    invoke(*words, "--first-node", 1, input=rows)


@pytest.mark.parametrize("release", ["0.2.0", "0.3.0"])
def test_the_answers_of_earlier_releases_are_read(release):
    folder = Path(__file__).parents[1] / "basics" / "stored" / f"{release}-files"
    assert invoke("solve", folder / "g.gr", "--verify", folder / "g.ans").stdout.startswith("right")
