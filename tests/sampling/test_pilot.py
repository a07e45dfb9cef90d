import math
import threading
from collections import Counter

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA
from negweights._base.turns import side_by_side, take_turns
from negweights._law import as_law
from negweights._sampling.agreement import compare, split_r_hat
from negweights._sampling.engine import Engine, Moves


def test_split_r_hat_by_hand():
    # The pieces have means 1, 2, 3, 6 and variance 2 each; the first half is left out.
    traces = [[99, 99, 99, 99, 0, 2, 1, 3], [-9, -9, -9, -9, 2, 4, 5, 7]]
    assert split_r_hat(traces) == pytest.approx(math.sqrt(1 / 2 + (14 / 3) / 2))


def test_split_r_hat_sees_offsets_drift_and_frozen_chains():
    noise = np.random.default_rng(1).normal(size=(2, 400))
    assert split_r_hat(noise.tolist()) < 1.1
    assert split_r_hat((noise + np.array([[0], [1.5]])).tolist()) > 1.1
    assert split_r_hat((noise + np.linspace(0, 6, 400)).tolist()) > 1.1
    assert split_r_hat([[0.0] * 8, [0.0] * 8]) == 1
    assert split_r_hat([[0.0] * 8, [1.0] * 8]) == math.inf


def compared(seed, change=lambda heights, statistics: None):
    random = np.random.default_rng(seed)
    heights, statistics = 30 * random.normal(size=(2, 6, 5000)), random.normal(size=(2, 6, 3))
    change(heights, statistics)
    return compare(heights, np.ones(5000, np.int64), statistics)


def test_chains_that_forget_at_once_mostly_agree():
    assert sum(compared(seed).excess > 1 for seed in range(100)) <= 15


def test_one_region_in_a_hundred_that_lies_apart_is_seen_and_named():
    def offset(heights, statistics):
        heights[0, :, 1000:1050] += 60

    for seed in range(10):
        found = compared(seed, offset)
        assert found.excess > 1
        assert found.regions[1000:1050].sum() > 0.8 * found.regions.sum() > 0


def test_a_drift_that_all_chains_share_is_seen():
    def drift(heights, statistics):
        statistics[:, :, 0] += [0, 0, 0, 9, 9, 9]

    found = compared(1, drift)
    assert (found.excess > 1, found.lasting) == (True, False)


@pytest.mark.parametrize("sweep", [False, True])
def test_rounds_run_backwards_in_time(sweep):
    """From uniform states, a run forwards has the law of a run backwards, read backwards."""
    graph = nw.Graph([0, 1, 2, 1], [1, 2, 0, 0])
    engine, moves = Engine(as_law(graph, (-6, 1))), Moves(heights=True, sweep=sweep).to_core()
    chain, states = engine.new_chain(), nw.sample_many(graph, (-6, 1), size=30_000, rng=1)
    potentials = {state: nw.check(graph, state).potential for state in set(map(tuple, states))}

    def pairs(starts, reverse):
        for seed, start in enumerate(starts, 10**6 * reverse):
            chain.restart((start, potentials[tuple(start)]), seed)
            chain.run(moves, 2, reverse, None)
            yield tuple(start[:2]), tuple(chain.weights()[:2])

    def p_value(first, second):
        first, second = Counter(first), Counter(second)
        cells = [key for key in first | second if first[key] + second[key] >= 20]
        return stats.chi2_contingency([[first[key], second[key]] for key in cells]).pvalue

    forwards = list(pairs(states[::2], False))
    backwards = [pair[::-1] for pair in pairs(states[1::2], True)]
    assert p_value(forwards, backwards) > ALPHA
    assert p_value(forwards, [(start, start) for start, _ in backwards]) < ALPHA


def test_a_run_backwards_makes_its_moves_in_the_opposite_order():
    """Small graphs mix too fast for the law above to show a wrong order."""
    graph = nw.generate("grid:rows=9,cols=9")
    engine = Engine(as_law(graph, (-(10**9), 10**9)))

    def after(*runs, clock=0):
        chain = engine.new_chain()
        chain.restart("uniform", 1)
        for moves, count, reverse in runs:
            chain.clock = clock
            chain.run(moves.to_core(), count, reverse, None)
        potential = np.empty(graph.num_nodes, np.int64)
        potential[engine.layout.input_node] = chain.potential()
        return (chain.weights() + potential[graph.tails] - potential[graph.heads]).tolist()

    both, heights, sweep = Moves(True, sweep=True), Moves(True), Moves(sweep=True)
    assert after((both, 1, False)) == after((heights, 1, False), (sweep, 1, False))
    assert after((both, 1, True)) == after((sweep, 1, False), (heights, 1, False))
    # A rooted round leaves a spanning tree of tight arcs, and a pinned one a forest.
    tight = [after((heights, 4, reverse)).count(0) for reverse in (False, True)]
    assert tight[0] == graph.num_nodes - 1 > tight[1]
    assert after((heights, 1, False), clock=1) != after((heights, 1, True), clock=1)


def test_chains_that_share_buffers_leave_no_trace_in_each_other():
    engine = Engine(as_law(nw.generate("rhg:n=500,d=8", rng=1), (-100, 100)))
    moves, chains = Moves(heights=True).to_core(), [engine.new_chain() for _ in range(3)]
    alone, sharing, other = chains
    sharing.share_buffers_with(other)
    for chain, seed in zip(chains, [1, 1, 2], strict=True):
        chain.restart("valley", seed)
    for _ in range(10):
        for chain, rounds in zip(chains, [1, 1, 3], strict=True):
            chain.run(moves, rounds, False, None)
        assert alone.statistics() == sharing.statistics() != other.statistics()
    assert np.array_equal(alone.weights(), sharing.weights())
    with pytest.raises(ValueError, match="different layouts"):
        alone.share_buffers_with(engine.with_odds(2).new_chain())


@pytest.mark.parametrize("workers", [1, 2, 5])
def test_jobs_take_turns_to_their_ends_and_a_fault_stops_them_all(workers):
    done = Counter()

    def job(name, turns):
        def run(poll):
            for _ in range(turns):
                done[name] += 1
                yield

        return run

    def failing(poll):
        yield
        raise OSError("the job's own fault")

    take_turns([job("a", 3), job("b", 50), job("c", 0)], workers, lambda: None)
    assert done == {"a": 3, "b": 50}
    with pytest.raises(OSError, match="own fault"):
        take_turns([job("endless", 10**18), failing], workers, lambda: None)


def test_a_job_that_is_behind_does_not_wait_for_those_ahead():
    ahead, caught_up, threads = threading.Event(), threading.Event(), []

    def slow(poll):
        assert ahead.wait(60)
        for _ in range(3):
            threads.append(threading.current_thread())
            yield
        caught_up.set()

    def fast(poll):
        for turn in range(6):
            if turn == 5:  # keeps its thread, while the other fast job stands in line
                ahead.set()
                assert caught_up.wait(60)
            yield

    take_turns([slow, fast, fast], 2, lambda: None)
    assert threads == [threading.current_thread()] * 3


@pytest.mark.parametrize("workers", [1, 2, 3])
def test_a_job_that_pauses_waits_for_the_other(workers):
    steps = Counter()

    def job(own, other):
        def run(poll):
            for _ in range(200):
                assert steps[other] >= steps[own]
                steps[own] += 1
                yield lambda: steps[other] >= steps[own]

        return run

    def idle(poll):
        yield from [None] * 30

    take_turns([job("a", "b"), idle, job("b", "a")], workers, lambda: None)
    assert steps == {"a": 200, "b": 200}


def test_the_dearest_job_goes_first_and_results_keep_their_order():
    begun, reports = [], []
    jobs = [lambda poll, name=name: begun.append(name) or name.upper() for name in "abc"]
    assert side_by_side(jobs, [2, 1, 3], 1, reports.append) == ["A", "B", "C"]
    assert begun == ["c", "a", "b"]
    assert reports == [{2}, {0, 2}, {0, 1, 2}]
