"""Each counting method by itself, whichever would have been the cheapest."""

import math
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from counting.cases import (
    as_reference,
    blocks,
    both_ways,
    brute_force,
    complete,
    cycle,
    mixed_value_sets,
    only_block,
    reference_domain,
    theta,
)
from effort import examples
from negweights import _core
from negweights._counting import dilation, direct
from negweights._counting.values import Values
from negweights._counting.work import Meter
from negweights_reference import counting as reference
from negweights_reference.paper.bellman_ford import is_consistent

METHODS = [_core.counting.HeightSum, _core.counting.Elimination]


def run(job):
    return job.run(Meter(None, job.work))


def job_by(method, arcs, domain, strict=False, marked=None):
    block, values = only_block(arcs), Values(nw.Domain(domain).intervals)
    skeleton = _core.counting.skeleton(
        block.num_nodes, block.tails, block.heads, values.to_core(), strict, marked
    )
    return direct.modular_job(method(skeleton), block, values, marked)


@examples(200)
@given(blocks(5, 7), mixed_value_sets(3), st.integers(0, 6))
@example(complete(3), {-1, 0, 1}, 0)
@example([(0, 2), (1, 0), (0, 1), (2, 1)], {-1, 40}, 0)
def test_against_brute_force(arcs, values, marked):
    marked %= len(arcs)
    graph, consistent = as_reference(arcs), brute_force(arcs, values)
    # A cycle of integers is positive exactly if it survives a small cut on each arc.
    strict = sum(is_consistent(graph, [10 * w - 1 for w in weights]) for weights in consistent)
    by_value = [sum(weights[marked] == x for weights in consistent) for x in sorted(values)]
    for method in METHODS:
        assert run(job_by(method, arcs, values)) == [len(consistent)]
        assert run(job_by(method, arcs, values, strict=True)) == [strict]
        assert run(job_by(method, arcs, values, marked=marked)) == by_value
    block, listed = only_block(arcs), Values(nw.Domain(values).intervals)
    assert run(direct.enumeration_job(block, listed, None)) == [len(consistent)]
    assert run(direct.enumeration_job(block, listed, marked)) == by_value


@examples(40)
@given(blocks(4, 40), st.sets(st.integers(-2, 3)).map({-1, 2}.union))
def test_against_the_reference_with_many_arcs(arcs, values):
    expected = reference.count(as_reference(arcs), reference_domain(values))
    assert [run(job_by(method, arcs, values)) for method in METHODS] == [[expected]] * 2


@examples(100)
@given(blocks(7, 16), st.integers(1, 2), st.integers(1, 2), st.booleans())
@example(complete(7), 1, 1, True)
@example(complete(8), 1, 1, False)
@example(both_ways((u, v) for u in range(3) for v in range(3, 7)), 2, 2, True)
@example(complete(4) * 9, 2, 2, False)
@example(theta(20, 13, -17, -1), 2, 1, False)
def test_the_two_methods_agree(arcs, down, up, strict):
    heights, elimination = (run(job_by(m, arcs, (-down, up), strict)) for m in METHODS)
    assert heights == elimination


def test_the_two_methods_agree_on_the_grid():
    grid = nw.generate("grid:rows=3,cols=3")
    arcs = list(zip(grid.tails.tolist(), grid.heads.tolist(), strict=True))
    assert run(job_by(METHODS[0], arcs, (-2, 2))) == [nw.count(grid, (-2, 2))]


@examples(120)
@given(blocks(4, 7), st.integers(1, 12), st.integers(1, 12), st.integers(1, 3), st.booleans())
def test_interpolation_on_intervals(arcs, down, up, factor, just_once):
    block, values = only_block(arcs), Values(((-down * factor, up * factor),))
    expected = run(direct.direct_job(block, values))
    assert [run(dilation._cone_job(block, values, just_once))(1)] == expected
    if max(down, up) <= 5:
        assert [run(dilation._ray_job(block, Values(((-down, up),)), factor))(1)] == expected


@pytest.mark.parametrize("parts", [((-2, -1), (1, 2)), ((-1, 0), 2), (-2, (1, 3))])
@pytest.mark.parametrize("arcs", [complete(3), theta(1, 2, -2)])
def test_interpolation_with_gaps(arcs, parts):
    block, values = only_block(arcs), Values(nw.Domain(*parts).intervals)
    count_at = run(dilation.dilation_job(block, values))
    assert [count_at(17)] == run(direct.direct_job(block, values.dilated(17)))


@examples(60)
@given(blocks(4, 7), st.integers(1, 3), st.integers(1, 2), st.integers(0, 6))
def test_interpolated_marginals(arcs, down, up, marked):
    block, values = only_block(arcs), Values(((-down, up),)).dilated(11)
    marked %= len(arcs)
    expected = run(direct.direct_job(block, values, marked=marked))
    assert run(dilation.dilated_marginal_job(block, values, marked)) == expected


def test_five_nodes_at_a_factor_that_was_not_interpolated():
    polynomial = nw.count_polynomial(complete(5))
    assert [polynomial(23)] == run(job_by(METHODS[0], complete(5), (-23, 23)))
    assert polynomial(100) == nw.count(complete(5), (-100, 100))
    assert polynomial.LC() == nw.volume(complete(5), (-1, 1))


@examples(60)
@given(
    blocks(3, 5) | st.integers(2, 5).map(cycle),
    st.lists(st.integers(-5, 5), min_size=2, max_size=4, unique=True),
)
def test_polynomials_and_volumes(arcs, ends):
    arcs = [*arcs, (0, 0), (0, 9)]
    ends = sorted(ends)[: len(ends) // 2 * 2]
    intervals = nw.Domain(*zip(ends[::2], ends[1::2], strict=True)).intervals
    polynomial = nw.count_polynomial(arcs, nw.Domain(*intervals))
    for k in (1, 2, 9):
        dilated = nw.Domain(*((k * low, k * high) for low, high in intervals))
        assert polynomial(k) == nw.count(arcs, dilated)
    quarter = nw.Domain(*((low / 4, high / 4) for low, high in intervals))
    assert nw.volume(arcs, quarter) * 4 ** len(arcs) == polynomial.nth(len(arcs))


@pytest.mark.parametrize("low", [-0.1, Fraction(-1, 3), -1e-30])
def test_a_volume_with_awkward_bounds(low):
    # Two arcs one way and one back: integrate the square of what the one leaves for the two.
    a = -Fraction(low)
    expected = (1 - a) * (1 + a) ** 2 + ((1 + a) ** 3 - (1 - a) ** 3) / 3
    assert nw.volume([(0, 1), (0, 1), (1, 0)], (low, 1.0)) == expected


def test_bounds_beyond_machine_words():
    b = 10**30
    squares = (2 * b + 1) * (2 * b + 2) * (4 * b + 3) // 6
    assert nw.count([(0, 1), (0, 1), (1, 0)], (-b, b)) == squares
    assert nw.count(cycle(2), (-b, b - 1)) == math.comb(2 * b, 2)


def test_the_primes_are_prime():
    import sympy

    expected = [sympy.prevprime(2**62)]
    while len(expected) < 50:
        expected.append(sympy.prevprime(expected[-1]))
    assert _core.counting.primes(50) == expected
