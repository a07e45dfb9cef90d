"""Functions that round, mark nodes, or give all pairs, a potential or longest paths."""

import math
import signal
import time
from collections import deque
from decimal import Decimal
from fractions import Fraction
from functools import partial
from random import Random

import networkx as nx
import numpy as np
import pytest

import negweights as nw
from benchmarks.solvers import arcs_of, arcs_out, by_heap, by_passes
from negweights._paths.solving import distances_from
from negweights._stress.time_limit import TimedOut

SMALL = {"max_nodes": 6, "tiny_graphs": 60, "rng": 1}
NETWORKX = {"raises": nx.NetworkXUnbounded}


def marking(graph, source, spreads=True):
    distance, n = [math.inf] * graph.num_nodes, graph.num_nodes
    distance[source] = 0
    for turn in range(2 * n if spreads else n):
        for tail, head, weight in arcs_of(graph):
            if distance[tail] + weight < distance[head]:
                distance[head] = distance[tail] + weight if turn < n - 1 else -math.inf
    return distance


def all_pairs(graph, rows=by_passes):
    matrix = [rows(graph, source) for source in range(graph.num_nodes)]
    return None if None in matrix else matrix


def potential(graph, only_from=None):
    n, roots = graph.num_nodes, list(only_from or range(graph.num_nodes))
    arcs = arcs_of(graph) + [(n, root, 0) for root in roots]
    tails, heads, weights = zip(*arcs, strict=True)
    found = by_passes(nw.Graph(tails, heads, weights=weights), n, margin=1e-9)
    return found and [0 if height == math.inf else height + 7 for height in found[:n]]


def longest(graph, source, solver=by_passes):
    found = solver(graph.with_weights(-graph.weights), source)
    return found and [-distance for distance in found]


settling = partial(by_heap, bug="settles")


def lengths(graph, source):
    return nx.single_source_bellman_ford_path_length(graph.to_networkx(), source)


def johnson(graph):
    own = graph.to_networkx()
    nx.johnson(own)
    return nx.all_pairs_bellman_ford_path_length(own)


def run_pasted(report, solver):
    names = {"solver": solver, getattr(solver, "__name__", "solver"): solver}
    exec(report.test, names)
    (test,) = (value for name, value in names.items() if name.startswith("test_"))
    test()


@pytest.mark.parametrize(
    ("solver", "options"),
    [
        (partial(by_passes, margin=1e-9), {"domain": (-1, 1), "decimals": 1}),
        (partial(by_passes, margin=1e-7), {"decimals": 3, "rooted": True}),
        (marking, {"unbounded": -math.inf}),
        (all_pairs, {"returns": "matrix"}),
        (partial(all_pairs, rows=marking), {"returns": "matrix", "unbounded": -math.inf}),
        (johnson, {"returns": "matrix", "cycles": "none"}),
        (potential, {"returns": "potential"}),
        (potential, {"returns": "potential", "domain": (-1, 1), "decimals": 1}),
        (longest, {"maximise": True, "domain": (-9, 2)}),
        (partial(longest, solver=marking), {"maximise": True, "unbounded": math.inf}),
        (
            lambda *given: [-1 if abs(d) == math.inf else d for d in marking(*given)],
            {"unreached": -1, "unbounded": -1, "domain": (-2, 2)},
        ),
    ],
)
def test_a_right_solver_passes(solver, options):
    report = nw.stress(solver, **options, **SMALL)
    assert report.passed, report


@pytest.mark.parametrize(
    ("solver", "options", "words"),
    [
        (by_passes, {"domain": (-1, 1), "decimals": 1}, "reported, but there is none"),
        (partial(by_passes, margin=0.15), {"domain": (0, 1), "decimals": 1}, "gives"),
        (partial(marking, spreads=False), {"unbounded": -math.inf}, "behind a negative cycle"),
        (by_passes, {"unbounded": -math.inf}, "nodes must be marked"),
        (lambda graph: np.transpose(all_pairs(graph)), {"returns": "matrix"}, ", from node"),
        (partial(potential, only_from=[0]), {"returns": "potential"}, "potential goes from"),
        (partial(longest, solver=settling), {"maximise": True, "cycles": "none"}, "gives"),
        (lengths, {"decimals": 1, "unreached": math.inf, **NETWORKX}, "there is none"),
    ],
)
def test_a_mistake_is_caught_and_its_test_runs_as_printed(solver, options, words):
    report = nw.stress(solver, **options, rng=1)
    assert words in report.fault
    assert report.graph.num_arcs <= 4
    with pytest.raises(AssertionError) as failure:
        run_pasted(report, solver)
    assert str(failure.value) == report.fault


@pytest.mark.parametrize("weight", [Decimal("0.1"), Fraction(1, 3)])
def test_exact_weights_can_be_pasted(weight):
    def solver(graph, source):
        return [0, 0]

    report = nw.stress(solver, instances=[([(0, 1, weight)], 0)], unreached=np.float64("inf"))
    with pytest.raises(AssertionError, match="node 1 has the distance 0"):
        run_pasted(report, solver)


@pytest.mark.parametrize(
    ("solver", "arcs", "options"),
    [
        (lengths, [(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)], {"decimals": 1, **NETWORKX}),
        (
            partial(marking, spreads=False),
            [(0, 1, 0), (1, 0, 2), (1, 1, -1)],
            {"unbounded": -math.inf},
        ),
    ],
)
def test_cases_from_the_wild(solver, arcs, options):
    assert not nw.stress(solver, instances=[(arcs, 0)], **options)


def test_equal_paths_that_round_apart_are_found():
    def reweighting(graph):
        """Johnson's first step, whose margin keeps it from false cycles."""
        heights, arcs = [0] * graph.num_nodes, arcs_of(graph)
        for tail, head, weight in arcs * graph.num_nodes:
            if heights[tail] + weight < heights[head] - 1e-12:
                heights[head] = heights[tail] + weight
        if any(weight + heights[tail] - heights[head] < 0 for tail, head, weight in arcs):
            raise ValueError("Dijkstra's algorithm takes no negative weight")
        return heights

    options = {"returns": "potential", "cycles": "none", **SMALL}
    assert nw.stress(reweighting, (-1.0, 1.0), **options)
    assert nw.stress(reweighting, (-1, 1), decimals=1, **options).kind == "crash"
    arcs = [(0, 2, -0.2), (1, 3, -0.3), (2, 3, -0.1)]
    assert not nw.stress(reweighting, decimals=1, instances=[(arcs, 0)], **options)


def test_sums_that_wrap_after_many_turns_are_found():
    def in_32_bits(graph, source):
        distance, arcs = {source: 0}, arcs_of(graph)
        for _ in range(graph.num_nodes):
            changed = False
            for tail, head, weight in arcs:
                if tail in distance:
                    through = (distance[tail] + weight + 2**31) % 2**32 - 2**31
                    if through < distance.get(head, math.inf):
                        distance[head], changed = through, True
            if not changed:
                return distance
        return None

    report = nw.stress(in_32_bits, (-(10**7), 10**7), max_nodes=11, tiny_graphs=0, rng=1)
    assert "is missed" in report.fault


@pytest.mark.parametrize("order", [list, reversed])
def test_sums_that_wrap_only_after_many_laps_of_a_queue_are_found(order):
    def in_32_bits(graph, source):
        n, out = graph.num_nodes, arcs_out(graph)
        distance, visits, queue = [0] * n, [0] * n, deque(order(range(n)))
        while queue:
            node = queue.popleft()
            for head, weight in out[node]:
                through = (distance[node] + weight + 2**31) % 2**32 - 2**31
                if through < distance[head]:
                    distance[head] = through
                    if head not in queue:
                        queue.append(head)
                        visits[head] += 1
                        if visits[head] > n:
                            return True
        return False

    # Only 40 laps of 40 of the lightest arcs go below -2^31.
    options = {"returns": "verdict", "cycles": "anywhere", "max_nodes": 40, "tiny_graphs": 0}
    assert "is missed" in nw.stress(in_32_bits, (-1_500_000, 1_500_000), rng=1, **options).fault
    assert nw.stress(in_32_bits, (-1000, 1000), rng=1, **options)


def test_asked_distances_are_those_of_plain_passes():
    random = Random(1)
    for _ in range(200):
        n, m = random.randint(1, 7), random.randint(0, 10)
        ends = [random.choices(range(n), k=m) for _ in range(2)]
        graph = nw.Graph(*ends, num_nodes=n, weights=random.choices(range(-2, 5), k=m))
        found = [distances_from(graph, source).tolist() for source in range(n)]
        assert found == all_pairs(graph, marking)


def test_instances_keep_to_the_room_and_the_root():
    def watched(graph, source):
        assert graph.num_arcs <= 7
        assert nw.shortest_paths(graph, source, [0] * graph.num_arcs).reached.all()
        return by_passes(graph, source)

    assert "and 7 arcs" in str(nw.stress(watched, max_arcs=7, rooted=True, **SMALL))


def test_one_known_fault_does_not_hide_the_next():
    def solver(graph, source):
        if (graph.tails == graph.heads).any():
            raise KeyError("a loop")
        return by_passes(graph, source) or [0] * graph.num_nodes

    assert len(nw.stress(solver, **SMALL).findings) == 1
    report = nw.stress(solver, keep_going=True, **SMALL)
    assert sorted((each.kind, each.graph.num_arcs) for each in report.findings) == [
        ("crash", 1),
        ("wrong answer", 2),
    ]
    assert report.fault == report.findings[0].fault
    assert (str(report).count("FAIL"), len(str(report).splitlines()) < 24) == (2, True)


def test_a_time_out_that_does_not_repeat_is_only_a_remark():
    calls = iter(range(10**6))

    def paused_once(graph, source):
        if next(calls) == 0:
            raise TimedOut
        return by_passes(graph, source)

    report = nw.stress(paused_once, **SMALL)
    assert (report.passed, "ran out of time on instance 1 " in str(report)) == (True, True)


def test_going_on_ends_after_many_time_outs():
    def hanging(graph, source):
        raise TimedOut

    report = nw.stress(hanging, keep_going=True, **SMALL)
    assert (report.kind, "after 30 time-outs" in str(report)) == ("time-out", True)


def test_the_callers_alarm_and_the_time_limit_both_hold():
    class Outer(Exception):
        pass

    def ring(*_):
        raise Outer

    def run(timeout):
        return nw.stress(lambda *_: time.sleep(99), timeout=timeout, instances=[([(0, 1, 1)], 0)])

    handler = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, 500)
        assert run(0.05).kind == "time-out"
        assert signal.setitimer(signal.ITIMER_REAL, 0.2)[0] > 0
        with pytest.raises(Outer):
            run(0.4)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, handler)
