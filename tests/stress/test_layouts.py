"""Ways in which right solvers lay out an answer, and the tests that are printed for wrong ones."""

import shlex
from functools import partial

import pytest

import negweights as nw
from commands import invoke
from negweights import testing

PATH, ARC, NODE = "p sp 3 2\na 1 2 -2\na 2 3 1\n", "p sp 2 1\na 1 2 -2\n", "p sp 1 0\n"
CYCLE = "p sp 3 3\na 1 2 -2\na 2 3 1\na 3 1 0\n"
TWO_CYCLE = "p sp 2 2\na 1 2 -2\na 2 1 1\n"


def stress(command, options, graph, expect):
    words = "--command", command, *shlex.split(options), "--instance", "-"
    return invoke("stress", *words, input=graph, expect=expect).stdout


@pytest.mark.parametrize(
    ("graph", "options", "right", "wrong"),
    [
        (PATH, "", "Case #1: 0 -2 -1", "Case #1: 0 -2 1"),
        (PATH, "", "Set #1\n0 -2 -1", "Set #1\n0 -2 0"),
        (PATH, "", "Graph 1:\n0 -2 -1", "Graph 1:\n0 0 0"),
        (PATH, "", "Distances from 1:\n1 0\n2 -2\n3 -1", "Distances from 1:\n1 0\n2 -2"),
        (PATH, "", "To 1 is 0\nTo 2 is -2\nTo 3 is -1", "To 1 is 0\nTo 2 is -2\nTo 3 is inf"),
        (PATH, "--cycle-text No", "Yes\n0\n-2\n-1", "No"),
        (PATH, "--target last", "3: -1", "3: -2"),
        (ARC, "--skip-source", "2 -2", "2 0"),
        (NODE, "--returns matrix", "1 1 0", "1 1 1"),
        (ARC, "--returns matrix", "The matrix\n0 -2\ninf 0", "The matrix\n0 inf\n-2 0"),
        (ARC, "--returns matrix", "No negative cycle\n0 -2\ninf 0", "Negative cycle"),
        (PATH, "--returns cycle --cycle-text YES", "NO", "YES\n1 2 3"),
        (CYCLE, "--returns cycle --cycle-text YES", "YES\n1 2 3", "NO"),
        (CYCLE, "--returns cycle", "YES\n4\n1 2 3 1", "YES\n4\n1 3 2 1"),
        (CYCLE, "--returns cycle", "3\n2 3 1", "3\n1 3 2"),
        (TWO_CYCLE, "--returns cycle", "1\n2", "1\n1"),
    ],
)
def test_a_layout_passes_only_with_the_right_answer(graph, options, right, wrong):
    assert stress(f"echo '{right}'", options, graph, expect=0).startswith("PASS")
    assert stress(f"echo '{wrong}'", options, graph, expect=1).startswith("FAIL, wrong answer")


def test_a_bare_number_labels_a_case():
    script = """awk 'NR == 1 { for (k = 1; k <= $1; k++) print "#" k, 0 }'"""
    printed = stress(script, "--input 'cases; n m; u v w'", NODE, expect=0)
    assert printed.startswith("PASS")


def test_an_error_is_no_verdict():
    command = "sh -c 'echo out of memory >&2; exit 1'"
    assert "FAIL, crash" in stress(command, "--returns potential", CYCLE, expect=1)


def test_a_graph_without_weights_is_refused_in_the_terms_of_the_command():
    for words in ("solve",), ("stress", "--command", "true", "--instance"):
        assert "cycle:n=3 has no weights" in invoke(*words, "cycle:n=3", expect=2).stderr


def test_a_solver_that_expects_a_source_is_told_that_it_gets_none():
    report = nw.stress(lambda graph, source: None, returns="potential", rng=1)
    assert "it is given a graph alone" in str(report)


class Lazy:
    @staticmethod
    def static(graph, source):
        return {source: 0}

    def method(self, graph, source):
        return {source: 0}


@pytest.mark.parametrize("solver", [Lazy.static, nw.shortest_paths])
def test_the_pasted_test_finds_a_solver_in_a_class_or_another_module(solver):
    report = nw.stress(solver, maximise=True, rng=1)
    scope = {"Lazy": Lazy}
    exec(report.test, scope)
    with pytest.raises(AssertionError, match=report.fault[:20]):
        scope[f"test_{solver.__name__}"]()


@pytest.mark.parametrize("solver", [Lazy().method, partial(Lazy.static)])
def test_the_pasted_test_says_so_if_the_solver_has_no_name(solver):
    assert nw.stress(solver, rng=1).test.startswith("# First bind the name `solver`")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"instances": nw.generate("cycle:n=2")}, "instances are pairs"),
        ({"instances": [nw.generate("cycle:n=2")]}, "instances are pairs"),
        ({"instances": [[(0, 1, 1)]]}, "instances are pairs"),
        ({"timeout": None}, "the time limit must be a number"),
        ({"tolerance": "1"}, "the tolerance must be a number"),
        ({"decimals": -1}, "whole number of at most 18"),
    ],
)
def test_a_bad_argument_is_named(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        nw.stress(Lazy.static, **options)


@pytest.mark.parametrize(
    ("graph", "flags", "options"),
    [
        ("hard:family=queue-revisits,n=9", "", {}),
        ("cycle:n=3", "--decimals 1 --negative-cycle 2", {"decimals": 1, "negative_cycle": 2}),
    ],
)
def test_sample_instance_is_what_the_command_writes(tmp_path, graph, flags, options):
    invoke("sample", graph, *flags.split(), "--answer", "--seed", 1, "-o", tmp_path / "g.gr")
    instance = testing.sample_instance(graph, rng=1, **options)
    assert instance.weights.tolist() == nw.read(tmp_path / "g.gr").weights.tolist()


def test_a_hard_matrix_is_not_held_to_a_domain_that_it_does_not_use():
    hard = "hard:family=extreme-distances,n=2,min=5,max=9"
    assert (
        invoke("sample", hard, "--input", "n; matrix", "--unreached", 0).stdout == "2\n0 9\n0 0\n"
    )


def test_a_finding_is_found_again_among_the_findings():
    report = nw.stress(lambda graph, source: [0] * graph.num_nodes, rng=1)
    assert report.findings.index(report.findings[0]) == 0
