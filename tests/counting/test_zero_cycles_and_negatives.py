"""`count(zero_cycles=False)` and `count_by_negatives`."""

from dataclasses import replace
from itertools import product
from math import comb

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from counting.cases import (
    as_graph,
    as_reference,
    blocks,
    complete,
    cycle,
    multigraphs,
    only_block,
    reference_domain,
    theta,
    value_sets,
)
from effort import examples
from negweights import _core
from negweights._counting import dilation, direct, methods
from negweights._counting.values import Values
from negweights._counting.work import Meter
from negweights_reference import counting as reference
from negweights_reference.paper.bellman_ford import is_consistent

small_graphs = multigraphs(4, 6) | blocks(5, 6) | st.integers(2, 6).map(cycle)
a_range = st.tuples(st.integers(-3, 2), st.integers(0, 2)).map(lambda x: (x[0], x[0] + x[1]))


def brute_force(arcs, values_by_arc, zero_cycles):
    graph, counts = as_reference(arcs), [0] * (len(arcs) + 1)
    for weights in product(*values_by_arc):
        if is_consistent(graph, [100 * weight - (not zero_cycles) for weight in weights]):
            counts[sum(weight < 0 for weight in weights)] += 1
    return counts


def assert_counts(arcs, given, values_by_arc):
    for zero_cycles in (True, False):
        expected = brute_force(arcs, values_by_arc, zero_cycles)
        assert nw.count_by_negatives(as_graph(arcs), given, zero_cycles=zero_cycles) == expected
        assert nw.count(as_graph(arcs), given, zero_cycles=zero_cycles) == sum(expected)


def run(job):
    return job.run(Meter(None, 0))


@examples(200)
@given(small_graphs, value_sets(3))
@example([], {0})
@example([(0, 0)], {0})
@example([(0, 0), (0, 1)], {-1, 0, 1})
@example(complete(3), {0, 1})
@example(complete(3), {-2, 0})
@example(complete(3), {-1000, 1, 999})
@example(complete(3), {-(2**61), 1, 2**61})
def test_domains_against_brute_force(arcs, values):
    assert_counts(arcs, values, [values] * len(arcs))


@examples(200)
@given(small_graphs, st.lists(a_range, min_size=6, max_size=6), st.sampled_from([0, 0, 10**15]))
def test_bounds_against_brute_force(arcs, ranges, spacing):
    rises = [spacing * (head - tail) for tail, head in arcs]
    ranges = [range(low + x, high + x + 1) for (low, high), x in zip(ranges, rises, strict=False)]
    assert_counts(arcs, nw.Bounds([own[0] for own in ranges], [own[-1] for own in ranges]), ranges)


@examples(150)
@given(blocks(4, 6), st.lists(a_range, min_size=6, max_size=6), st.integers(1, 3))
def test_each_method_without_zero_cycles(arcs, ranges, odds):
    ranges = [(low, max(high, 1)) for low, high in ranges[: len(arcs)]]
    counts = brute_force(arcs, [range(low, high + 1) for low, high in ranges], False)
    block, values = only_block(arcs), Values((), odds=odds, strict=True).with_ranges(ranges)
    skeleton = _core.counting.skeleton(*block[:3], values.to_core(), True, None)
    jobs = [
        direct.enumeration_job(block, values, None),
        direct.modular_job(_core.counting.HeightSum(skeleton), block, values, None),
        direct.modular_job(_core.counting.Elimination(skeleton), block, values, None),
    ]
    assert [run(job) for job in jobs] == [[sum(x * odds**k for k, x in enumerate(counts))]] * 3


@examples(60)
@given(blocks(4, 7), st.integers(1, 3), st.integers(1, 3), st.integers(1, 4), st.booleans())
def test_interpolation_under_odds_and_without_zero_cycles(arcs, down, up, odds, strict):
    block, interval = only_block(arcs), Values(((-down, up),), odds=odds, strict=strict)
    ranges = interval.with_ranges([(-down, up), (-2, -1), *[(-1, 2)] * (len(arcs) - 2)])
    for values in interval, ranges, replace(interval, intervals=((-down - 1, -1), (1, up))):
        expected = run(direct.direct_job(block, values.dilated(11)))
        assert [run(dilation._ray_job(block, values, 11))(1)] == expected
    odd = replace(interval, strict=False).between(-10 * down, 10 * up + 3)
    assert [run(dilation._cone_job(block, odd, True))(1)] == run(direct.direct_job(block, odd))


@pytest.mark.parametrize("arcs", [complete(3), complete(4), theta(1, 2, -3)])
@pytest.mark.parametrize("ends", [(-20, 20), (-13, 29), (0, 40), (-39, 19)])
def test_reciprocity_on_a_wider_domain(arcs, ends, monkeypatch):
    block, values = only_block(arcs), Values((ends,), strict=True)
    expected = run(direct.direct_job(block, values))
    monkeypatch.setattr(methods, "_NOT_WORTH_IMPROVING", 0)
    monkeypatch.setattr(methods, "cheapest", lambda *jobs: jobs[-1])
    assert [run(methods.count_job(block, values))] == expected


@examples(25)
@given(blocks(3, 25), st.sets(st.integers(-2, 2)).map({-1, 1}.union))
def test_against_the_reference_with_many_arcs(arcs, values):
    theirs = as_reference(arcs), reference_domain(values)
    assert nw.count_by_negatives(arcs, values) == reference.count_by_negatives(*theirs)
    assert nw.count(arcs, values, zero_cycles=False) == reference.count_without_zero_cycles(*theirs)


def test_known_answers():
    strict = [nw.count(complete(3), (-k, k), zero_cycles=False) for k in (1, 2, 3)]
    assert strict == [25, 832, 7455]
    assert nw.count_by_negatives(complete(4), (-1, 1)) == [4096, 6144, 4608, 1280, 96, *[0] * 8]
    # The arcs of weight 0 must form an acyclic graph: OEIS A003024.
    assert nw.count(complete(5), {0, 1}, zero_cycles=False) == 29281
    assert nw.count_by_negatives(cycle(60), {-1, 1}) == [comb(60, k) * (k <= 30) for k in range(61)]


def test_wide_domains_and_decimals():
    counts = nw.count_by_negatives(complete(4), (-1, 1), decimals=2)
    assert (counts[0], sum(counts)) == (101**12, 26498822291202543503915121)
    assert counts[7:] == [0] * 6  # of two opposite arcs, at most one is negative
    huge = nw.count(complete(4), (-(10**30), 10**30), zero_cycles=False)
    assert huge == nw.count_polynomial(complete(4))(-(10**30) - 1)


def test_refusals():
    with pytest.raises(nw.TooCostly, match="max_work"):
        nw.count_by_negatives(nw.generate("path:n=100000"), (-100, 100))
    with pytest.raises(nw.TooCostly, match="max_work"):
        nw.count(nw.generate("gnp:n=30000,d=10", rng=1), (0, 1), zero_cycles=False)
    with pytest.raises(ValueError, match="volume"):
        nw.count_by_negatives(cycle(3), (-1.0, 1.0))
    with pytest.raises(TypeError, match="True or False"):
        nw.count(cycle(3), (-1, 1), zero_cycles="no")
