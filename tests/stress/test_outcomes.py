"""Right, wrong, or not understood: no solver gets a false verdict."""

import itertools
import math
import shlex
import shutil
import sys
from collections import deque
from functools import partial
from pathlib import Path

import pytest

import negweights as nw
from benchmarks.solvers import arcs_out, by_heap, by_passes
from commands import invoke
from negweights._stress.time_limit import TimedOut

SMALL = {"max_nodes": 5, "tiny_graphs": 20, "rng": 1}
SCRIPT = shlex.quote(str(Path(__file__).with_name("judge.awk")))
JUDGE = f"awk -v unreached=INF -v cycle=YES -f {SCRIPT}"
needs_awk = pytest.mark.skipif(not shutil.which("awk"), reason="needs awk")


def around_the_judge(script, **options):
    """In the script, `judge` is a right program, and $0 its input file."""
    command = shlex.join(["sh", "-c", f'judge() {{ {JUDGE} "$@" "$0"; }}; {script}', "{graph}"])
    return nw.stress(
        command, **{"input": "nm", "max_nodes": 3, "tiny_graphs": 0, "rng": 1} | options
    )


@needs_awk
@pytest.mark.parametrize(
    ("script", "quoted", "pattern"),
    [
        ("echo Reading the graph; judge", "Reading the graph", "^Reading"),
        ("judge; echo Elapsed: 0.$$ s", "Elapsed: 0.", "^Elapsed"),
        ("judge; echo 0.003", "0.003", r"\."),
        ("echo Nodes: 3; judge", "Nodes: 3", "Nodes"),
    ],
)
def test_a_log_line_is_quoted_and_can_be_skipped(script, quoted, pattern):
    with pytest.raises(ValueError, match=f"{quoted}.*--ignore-lines"):
        around_the_judge(script)
    assert around_the_judge(script, ignore_lines=pattern)


BY_NAME = "judge | tr ' ' '\\n' | awk '/YES/ {print} /[0-9F]/ {print ++node, $0}'"


@needs_awk
@pytest.mark.parametrize(
    ("script", "options"),
    [
        (f"printf 'Input? '; {BY_NAME}", {}),
        (f"echo Input n; printf 'Input edge 1'; echo; printf Input; {BY_NAME}", {}),
        (f"printf 'Input 2: '; {BY_NAME}; echo Input took 3", {}),
        ("printf 'Input> '; judge | grep -q YES && echo 1 || echo 0", {"returns": "verdict"}),
        ("printf 'Input: '; judge | grep -q YES && echo Whoops; true", {"returns": "verdict"}),
        ("judge | grep -q YES || { judge; exit; }; echo Input: negative cycle; exit 1", {}),
    ],
)
def test_an_answer_behind_a_skipped_prompt_is_not_called_wrong(script, options):
    with pytest.raises(TypeError, match=r"--ignore-lines skips.*'Input.*line break"):
        around_the_judge(script, ignore_lines="^Input", **options)


@needs_awk
def test_a_skipped_prompt_excuses_no_wrong_solver():
    script = f"echo Input 2:; {BY_NAME} | sed 's/ -/ /'; echo Input took 3"
    assert around_the_judge(script, ignore_lines="^Input").kind == "wrong answer"
    assert around_the_judge("echo Input:; exit 1", ignore_lines="^Input").kind == "crash"


@needs_awk
@pytest.mark.parametrize(
    ("script", "options", "words"),
    [
        ('head -n 1 "$0" | cut -d " " -f 1; judge', {}, "--ignore-lines"),
        ("judge cycle=Whoops", {}, "'Whoops'.*--cycle-text"),
        ("judge cycle=NO", {}, "'NO'.*--cycle-text"),
        ("judge unreached=n/a", {}, "'n/a'.*--unreached"),
        ("judge unreached=2147483647", {}, "2147483647.*--unreached"),
        ("judge skip=1", {}, "--skip-source"),
        ("judge | grep -q YES && echo NO || echo YES", {"returns": "verdict"}, "--cycle-text no"),
        ("judge | grep -q YES && echo -1 || echo 0", {"returns": "verdict"}, "--cycle-text -1"),
        ("judge margin=1e-12", {"domain": (-1.0, 1.0)}, "--tolerance"),
    ],
)
def test_a_right_program_with_other_habits_is_not_called_wrong(script, options, words):
    with pytest.raises(ValueError, match=words):
        around_the_judge(script, **options)


@needs_awk
@pytest.mark.parametrize("when", ["^2 1", "^3 2", "1 1 -"])
def test_garbage_on_some_instances_is_a_failure(when):
    report = around_the_judge(f'if grep -q "{when}" "$0"; then echo oops; else judge; fi')
    assert (report.kind, "'oops'" in report.fault) == ("unreadable answer", True)


@pytest.mark.parametrize(
    ("said", "ending", "passed"),
    [
        ('Exception in thread "main" java.lang.RuntimeException: Negative cycle', "exit 1", True),
        ("  what():  negative cycle", "kill -ABRT $$", True),
        ("  what():  std::bad_alloc", "kill -ABRT $$", False),
        ("negative cycle", "kill -SEGV $$", False),
    ],
)
def test_an_uncaught_exception_may_report_the_cycle(said, ending, passed):
    command = shlex.join(["sh", "-c", f"ulimit -c 0; echo {shlex.quote(said)} >&2; {ending}"])
    assert nw.stress(command, instances=[([(0, 0, -1)], 0)]).passed == passed
    assert not nw.stress(command, instances=[([(0, 0, 1)], 0)])


@needs_awk
def test_a_third_reply_is_not_taken_for_no():
    verdict = "judge | grep -q YES && echo possible || echo not possible"
    options = {"returns": "verdict", "cycle_text": "possible"}
    assert around_the_judge(verdict, **options)
    assert not around_the_judge(f'grep -q "^1 0" "$0" && echo oops && exit; {verdict}', **options)


@needs_awk
@pytest.mark.parametrize(("line", "option"), [("^. 0$", "min_arcs"), ("^1 .$", "min_nodes")])
def test_a_program_may_refuse_the_smallest_graphs(line, option):
    script = f'head -n 1 "$0" | grep -q "{line}" && exit 1; judge'
    assert "--min-" in str(around_the_judge(script))
    assert around_the_judge(script, **{option: 1 + (option == "min_nodes")})


@pytest.mark.parametrize("returns", ["distances", "potential"])
def test_a_double_may_be_printed_in_its_shortest_form(returns):
    graph = nw.Graph([0, 1], [1, 2], weights=[-1431655765 / 2**31, 7 / 2**31])
    right = nw.shortest_paths(graph, 0).distances.tolist()
    for last, passed in (right[2], True), (right[2] + 2**-31, False):
        command = f"echo {right[0]!r} {right[1]!r} {last!r}"
        assert nw.stress(command, returns=returns, instances=[(graph, 0)]).passed == passed


@pytest.mark.parametrize("instead", [False, -1, [], "negative cycle", {}, ({}, {})])
def test_a_function_with_its_own_sign_for_a_cycle_is_not_called_wrong(instead):
    with pytest.raises(TypeError, match="raises="):
        nw.stress(lambda *given: by_passes(*given) or instead, **SMALL)


@pytest.mark.parametrize("blank", [None, math.nan, math.inf])
def test_no_distance_at_all_may_be_its_sign_for_a_cycle(blank):
    with pytest.raises(TypeError, match="return None"):
        nw.stress(lambda graph, s: by_passes(graph, s) or [blank] * graph.num_nodes, **SMALL)


def test_a_blank_answer_does_not_excuse_a_solver_that_misses_cycles():
    def solver(graph, source):
        found = by_passes(graph, source) or [0] * graph.num_nodes
        return {node: d for node, d in enumerate(found) if node != source}

    assert "is missed" in nw.stress(solver, **SMALL).fault


def test_longest_paths_may_mark_no_path_with_either_infinity():
    def solver(graph, source):
        found = by_passes(graph.with_weights(-graph.weights), source)
        return found and [d if d == math.inf else -d for d in found]

    with pytest.raises(TypeError, match="unreached="):
        nw.stress(solver, maximise=True, **SMALL)
    assert nw.stress(solver, maximise=True, unreached=math.inf, **SMALL)


def test_bad_distances_do_not_pass_as_parents():
    def solver(graph, source):
        return by_passes(graph, source) if graph.num_arcs else [None] * graph.num_nodes

    assert "it is the source" in nw.stress(solver, **SMALL).fault


def test_one_row_is_no_matrix():
    with pytest.raises(TypeError, match="a row for each node"):
        nw.stress(lambda graph: nw.shortest_paths(graph, 0), returns="matrix", **SMALL)


@needs_awk
def test_too_few_digits_are_no_fault_however_late_they_show():
    six_digits = (
        """judge | awk '{ for (i = 1; i <= NF; i++) if ($i ~ /[0-9]/) $i = sprintf("%g", $i) } 1'"""
    )
    with pytest.raises(TypeError, match=r"instance \d\d.*--tolerance"):
        around_the_judge(six_digits, domain=(-600_001, 600_001))


def test_a_lone_minus_one_is_a_cycle():
    assert nw.stress(lambda *given: by_passes(*given) or [-1], **SMALL)
    assert not nw.stress(lambda *given: [-1], **SMALL)


def test_the_second_time_out_fails_a_solver():
    calls, hangs = itertools.count(1), []

    def flaky(graph, source):
        if next(calls) % 50 == 0:
            hangs.append(graph)
            raise TimedOut
        return by_passes(graph, source)

    report = nw.stress(flaky, **SMALL)
    assert (report.kind, len(hangs), len(report.remarks)) == ("time-out", 2, 1)


@pytest.mark.parametrize(
    "options",
    [
        {"returns": "verdict", "cycles": "none"},
        {"returns": "cycle", "cycles": "none"},
        {"returns": "verdict", "domain": (0, 9)},
        {"returns": "verdict", "max_arcs": 0},
        {"returns": "verdict", "tolerance": 100},
        {"returns": "cycle", "max_arcs": 1, "simple": True},
    ],
)
def test_a_verdict_that_cannot_be_wrong_is_refused(options):
    never = False if options["returns"] == "verdict" else None
    with pytest.raises(ValueError, match="cannot fail"):
        nw.stress(lambda graph, source: never, **SMALL | options)


@pytest.mark.parametrize(
    "options", [{"max_arcs": 0}, {"tolerance": 1e9}, {"min_arcs": 9, "max_arcs": 8}]
)
def test_distances_that_cannot_be_wrong_are_refused(options):
    with pytest.raises(ValueError, match=r"cannot fail|no instances"):
        nw.stress(by_passes, **SMALL | options)


def test_a_constant_answer_never_passes():
    with pytest.raises(ValueError, match="cannot fail"):
        nw.stress(lambda graph: [0] * graph.num_nodes, returns="potential", tolerance=100, **SMALL)
    with pytest.raises(ValueError, match="cannot fail"):
        nw.stress(
            lambda *_: True, (-9, -1), returns="verdict", **SMALL | {"max_nodes": 1, "min_arcs": 1}
        )


def test_a_tolerance_forgives_the_cycles_that_check_forgives():
    def run(margin):
        return nw.stress(partial(by_passes, margin=margin), (-1.0, 1.0), tolerance=1e-6, **SMALL)

    assert run(1e-9)
    assert not run(0.5)
    for loop, passed in (-5e-10, True), (-2e-6, False):
        instances = [([(0, 0, loop), (0, 1, 1.0)], 0)]
        assert nw.check(instances[0][0], tolerance=1e-6).consistent == passed
        assert nw.stress(lambda *_: [0, 1], tolerance=1e-6, instances=instances).passed == passed
        assert not nw.stress(lambda *_: [0, 1.001], tolerance=1e-6, instances=instances)


def test_a_label_is_no_index():
    def confused(graph, source):
        found = by_passes(graph, source)
        return found and [found[graph.labels[node]] for node in range(graph.num_nodes)]

    report = nw.stress(confused, **SMALL)
    assert ("labels=False" in str(report), report.graph.num_nodes) == (True, 2)
    with pytest.raises(IndexError):
        confused(report.graph, report.source)
    assert nw.stress(confused, labels=False, **SMALL)


def by_deque(graph, source, to_front):
    out, distance = arcs_out(graph), [math.inf] * graph.num_nodes
    distance[source], queue, seen = 0, deque([source]), {source}
    while queue:
        tail = queue.popleft()
        for head, weight in out[tail]:
            if distance[tail] + weight < distance[head]:
                distance[head] = distance[tail] + weight
                if head not in queue:
                    is_small = queue and distance[head] < distance[queue[0]]
                    (queue.appendleft if to_front(head in seen, is_small) else queue.append)(head)
                    seen.add(head)
    return distance


ORDERS = {
    "D'Esopo-Pape": partial(by_deque, to_front=lambda is_seen, is_small: is_seen),
    "small label first": partial(by_deque, to_front=lambda is_seen, is_small: is_small),
    "Dijkstra that lets a node return": by_heap,
}


@pytest.mark.parametrize("name", ORDERS)
def test_two_more_nodes_double_the_work_of_these_orders(name):
    def calls(n):
        graph = nw.generate(f"hard:family=queue-revisits,variant=5,n={n},min=-999999,max=999999")
        counter = itertools.count()
        sys.setprofile(lambda *_: next(counter))
        try:
            ORDERS[name](graph, 0)
        finally:
            sys.setprofile(None)
        return next(counter)

    assert calls(24) > 1.8 * calls(22) > 1.8**2 * calls(20)


@pytest.mark.slow
@pytest.mark.parametrize("name", ORDERS)
def test_these_orders_run_out_of_time_on_wide_weights(name):
    options = {"cycles": "none", "tiny_graphs": 0, "timeout": 1, "rng": 1}
    report = nw.stress(ORDERS[name], (-(10**9), 10**9), **options)
    assert (report.kind, report.family) == ("time-out", "queue revisits")


def test_a_saved_input_replaces_no_other_file(tmp_path):
    (given := tmp_path / "g.gr").write_text("p sp 1 0\n")
    words = "stress", "--command", "false", "--instance", given, "-o", given
    assert "--force" in invoke(*words, expect=2).stderr
    invoke(*words, "--force", expect=1)
