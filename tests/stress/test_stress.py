"""`stress` on functions."""

import math
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest

import negweights as nw
from benchmarks.libraries import LIBRARIES
from benchmarks.solvers import FAULTY, RIGHT, arcs_of, by_passes, cycle, tree
from negweights._domain import grid_of
from negweights._instances.building import GraphBuilder, WeightPicker
from negweights._paths import hops_from, shortest_paths
from negweights._stress import series, stress
from negweights._stress.sampled import ALL_RECIPES as RECIPES

SMALL = {"max_nodes": 5, "tiny_graphs": 0, "rng": 1}
# These fail only on large graphs, or take long to shrink.
LARGE = ["500 passes", "50,000", "99,999", "-bit", "10,000", "recursion", "√n", "1,000", "100,000"]
LARGE += ["256", "taken over", "8 passes", "a stack", "never ends", "improvements"]
DOMAINS = [(-1, 1), (3, 7), (-4, -1), {-3, -1, 2, 5}, {-5, 1}, (-1.0, 1.0), (-(2**70), 2**70)]


def is_large(name):
    return any(word in name for word in LARGE)


def exact(graph, source):
    return shortest_paths(graph, source).distances


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * is_large(name)) for name in FAULTY]
)
def test_a_faulty_solver_is_caught_on_a_graph_that_shows_it(name):
    solver, options = FAULTY[name]
    report = stress(solver, rng=1, **options)
    assert not report
    assert is_large(name) or report.graph.num_arcs <= 6
    instances = [(report.graph, report.source)]
    assert stress(solver, instances=instances, **options).fault == report.fault
    assert stress(shortest_paths, instances=instances).passed


@pytest.mark.slow
@pytest.mark.parametrize("name", RIGHT)
def test_a_right_solver_passes(name):
    solver, options = RIGHT[name]
    report = stress(solver, rng=2, **options)
    assert report.passed, report


@pytest.mark.slow
@pytest.mark.parametrize("name", LIBRARIES)
def test_what_is_found_in_a_library_is_true(name):
    """A later release may mend the library, so neither outcome is demanded."""
    solver, options = LIBRARIES[name]
    report = stress(solver, rng=1, **options)
    assert report or not stress(solver, instances=[(report.graph, report.source)], **options)


@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_instances_keep_to_the_domain_and_the_options(domain):
    graphs = []

    def watched(graph, source):
        graphs.append(graph)
        return by_passes(graph, source)

    options = {"max_nodes": 6, "tiny_graphs": 30, "rng": 1}
    assert stress(watched, domain, **options)
    count = len(graphs)
    assert stress(watched, domain, simple=True, cycles="none", **options)
    allowed = nw.Domain(domain)
    assert all(weight in allowed for graph in graphs for weight in set(graph.weights.tolist()))
    assert max(graph.num_nodes for graph in graphs) == 6
    assert all(map(nw.check, graphs[:count])) == (allowed.low >= 0)
    for graph in graphs[count:]:
        pairs = {(tail, head) for tail, head, _ in arcs_of(graph) if tail != head}
        assert (len(pairs), nw.check(graph).consistent) == (graph.num_arcs, True)


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.family)
def test_a_family_is_what_its_name_says(recipe):
    values = WeightPicker(grid_of(nw.Domain((-100, 100))))
    for n in 1, 2, 3, 7, 30:
        instance = recipe.instance(GraphBuilder(values, random := Random(n)), n)
        assert instance.num_nodes == n
        assert recipe.negative or nw.check(instance.graph())
    instance = instance.arranged("shuffled", random)
    paths = shortest_paths(graph := instance.graph(), instance.source)
    if recipe.family == "one barely negative cycle":
        assert paths.cycle_weight == -1
    if recipe.family == "extreme distances" and recipe.negative:
        assert paths.cycle_weight == -100 * n
    elif recipe.family in ("deep paths", "extreme distances"):
        assert hops_from(graph, paths.source, paths.parents[paths.parents >= 0]).max() == n - 1
    if recipe.family.startswith("unreached"):
        assert not paths.reached.all()
        assert nw.check(graph).consistent != recipe.negative
    if recipe.family == "zero cycles":
        assert not nw.check(graph, 2 * n * graph.weights - 1)


def test_the_series_ends_at_the_largest_size():
    for most in 1, 7, 300, 301, 1024, 50_000:
        sizes = [size for _, size, _ in series.growing(RECIPES, most)]
        assert (sizes, sizes[-1]) == (sorted(sizes), most)


def test_a_seed_fixes_the_report_and_a_pass_says_what_it_covered():
    first = stress(exact, max_nodes=10, tiny_graphs=20, rng=np.random.default_rng(1))
    assert str(stress(exact, max_nodes=10, tiny_graphs=20, rng=first.seed)) == str(first)
    assert set(first.covered) == {recipe.family for recipe in RECIPES}
    assert f"PASS: {sum(first.covered.values())} right answers" in str(first)
    assert "distances from -900 to 900" in str(first)
    assert (first.graph, first.source, first.fault) == (None, None, None)


def test_the_file_and_the_test_can_be_pasted(tmp_path):
    def solver(graph, source):
        return [None if d == -1 else d for d in by_passes(graph, source)]

    report = stress(solver, cycles="none", rng=1)
    assert (arcs_of(report.graph), report.source) == ([(0, 1, -1)], 0)
    (tmp_path / "graph").write_text(str(report).split("As a file:")[1].split("As a test:")[0])
    assert arcs_of(nw.read(tmp_path / "graph")) == [(0, 1, -1)]
    names = {"nw": nw, "solver": solver}
    exec(report.test, names)
    with pytest.raises(AssertionError, match="node 1 has the distance inf"):
        names["test_solver"]()
    names["solver"] = by_passes
    names["test_solver"]()


def raising(graph, source):
    return by_passes(graph, source) or 1 / 0


def with_sentinel(graph, source):
    return (distances := by_passes(graph, source)) and [min(d, 10**9) for d in distances]


def whole_graph(graph, source):
    return by_passes(graph, source) if nw.check(graph) else None


def rounded(graph, source):
    return (distances := by_passes(graph, source)) and [d + 1e-7 for d in distances]


def by_arcs(graph, source):
    return (paths := shortest_paths(graph, source)).distances, paths.parents


@pytest.mark.parametrize(
    ("solver", "options", "words"),
    [
        (raising, {"raises": ZeroDivisionError}, "crash: ZeroDivisionError"),
        (whole_graph, {"cycles": "anywhere"}, "cycles='anywhere'"),
        (rounded, {"tolerance": 1e-6}, "wrong answer"),
        (cycle, {"returns": "cycle"}, "there is none"),
    ],
)
def test_another_convention_fails_until_it_is_declared(solver, options, words):
    assert words in str(stress(solver, **SMALL))
    assert stress(solver, **options, **SMALL | {"max_nodes": 4}).passed


def test_parents_that_are_arcs_are_asked_about():
    with pytest.raises(TypeError, match="it is right with by_arcs=True"):
        stress(by_arcs, **SMALL)
    assert stress(by_arcs, by_arcs=True, **SMALL)


def test_distances_with_parents_pass():
    assert stress(tree, **SMALL).passed


def test_a_solver_for_reached_cycles_is_not_one_for_all():
    assert "is missed" in stress(by_passes, cycles="anywhere", **SMALL).fault


@pytest.mark.parametrize("result", [7, "0", [], [[0]], [math.nan], object(), {9: 0}, ([0], [9])])
def test_nonsense_is_not_understood(result):
    with pytest.raises(TypeError, match="see returns="):
        stress(lambda graph, source: result, **SMALL)


def test_a_number_for_no_path_is_asked_about():
    with pytest.raises(TypeError, match=r"1000000000.* say so with unreached="):
        stress(with_sentinel, **SMALL)
    assert stress(with_sentinel, unreached=10**9, **SMALL)


def test_a_solver_that_fails_only_once_is_not_shrunk_to_a_passing_graph():
    calls = iter(range(10**6))
    report = stress(lambda *given: [] if next(calls) == 40 else by_passes(*given), **SMALL)
    assert "keeps state, or is random" in str(report)
    assert "shrunk" not in str(report)


def test_a_hang_is_stopped_in_any_thread_and_leaves_no_alarm():
    def spinning(graph, source):
        while True:
            time.sleep(0.001)

    def run():
        return stress(spinning, timeout=0.05, instances=[([(0, 1, 1)], 0)]).kind

    handler = signal.getsignal(signal.SIGALRM)
    with ThreadPoolExecutor(1) as pool:
        assert run() == pool.submit(run).result() == "time-out"
    assert (signal.getsignal(signal.SIGALRM), signal.getitimer(signal.ITIMER_REAL)[0]) == (
        handler,
        0,
    )


def test_ctrl_c_is_no_finding():
    def interrupted(graph, source):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        stress(interrupted)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"returns": "paths"}, "choose from distances, verdict, cycle"),
        ({"cycles": False}, "choose from reached, anywhere, none"),
        ({"max_nodes": 0}, "at least one node"),
        ({"timeout": 0}, "time limit"),
        ({"tolerance": -1}, "tolerance"),
        ({"instances": []}, "no instances"),
        ({"raises": "KeyError"}, "class of exceptions"),
        ({"solver": 7}, "a function or a command line"),
        ({"input": "nm"}, "takes no input for a function"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises((ValueError, TypeError), match=words):
        stress(**{"solver": exact} | options)
