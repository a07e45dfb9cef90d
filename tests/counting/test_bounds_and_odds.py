"""Counts, marginals and exact samples with a range for each arc, and with odds."""

from collections import Counter
from decimal import Decimal
from fractions import Fraction
from itertools import product

import numpy as np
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
    theta,
    value_sets,
)
from effort import examples
from goodness import ALPHA, p_value_of_law
from negweights import _core
from negweights._bounds import Bounds
from negweights._counting import dilation, direct
from negweights._counting.exact_sampling import core_masses, plan_exact
from negweights._counting.values import Values
from negweights._counting.work import Meter
from negweights._law import as_law
from negweights_reference.counting import total_mass
from negweights_reference.paper.enumeration import weighted_weightings

GRAPHS = multigraphs(4, 6) | blocks(5, 6) | st.integers(2, 5).map(cycle)
ODDS = st.sampled_from([Fraction(1), Fraction(4), Fraction(2, 3), Fraction(2**62, 2**61 - 1)])


@st.composite
def with_ranges(draw, graphs, widths=(2, 1, 3, 0)):
    """Around heights that are far apart now and then, and mostly with some consistent weighting."""
    arcs = draw(graphs)
    heights = draw(st.lists(st.sampled_from([0, 1, -1, 2, 30]), min_size=9, max_size=9))
    highs = [heights[v] - heights[u] + draw(st.sampled_from([1, 0, 2, 1, -1])) for u, v in arcs]
    return arcs, [(high - draw(st.sampled_from(widths)), high) for high in highs]


def bounds_of(ranges, scale=1):
    return Bounds([low * scale for low, _ in ranges], [high * scale for _, high in ranges])


def values_by_arc(arcs, given):
    if isinstance(given, list):
        return [range(low, high + 1) for low, high in given]
    return [list(Values(nw.Domain(given).intervals))] * len(arcs)


def oracle(arcs, given, odds):
    return weighted_weightings(as_reference(arcs), values_by_arc(arcs, given), odds)


def law_of(arcs, given, odds):
    return as_law(as_graph(arcs), bounds_of(given) if isinstance(given, list) else given, odds)


def masses_on(arc, law):
    masses = Counter()
    for weights, mass in law.items():
        masses[weights[arc]] += mass
    return masses


def run(job):
    return job.run(Meter(None, job.work))


@examples(200)
@given(with_ranges(GRAPHS) | st.tuples(GRAPHS, value_sets(3)), ODDS)
@example(([], []), 1)
@example((cycle(2), (-3, 4)), 3)
@example((cycle(3), [(-9, 2), (-1, 0), (-4, 3)]), 3)
@example(([(0, 1), (1, 0), (1, 2), (2, 1)], [(-1, 1), (-1, 1), (-1, 1), (-2, 1)]), 1)
def test_against_brute_force(case, odds):
    arcs, given = case
    graph, law = as_graph(arcs), oracle(arcs, given, odds)
    domain = bounds_of(given) if isinstance(given, list) else given
    assert list(nw.enumerate_weights(graph, domain)) == list(law)
    assert nw.count(graph, domain) == len(law)
    total = sum(law.values())
    for arc, values in enumerate(values_by_arc(arcs, given)):
        if not law:
            with pytest.raises(ValueError, match=r"no weighting is consistent.* on the cycle"):
                nw.marginal(graph, domain, arc, negative_odds=odds)
            continue
        masses = masses_on(arc, law)
        shares = nw.marginal(graph, domain, arc, negative_odds=odds)
        assert list(shares.items()) == [(x, masses[x] / total) for x in values]
    if law:
        rows = plan_exact(as_law(graph, domain, odds), everything=True).draw(0, 5)
        assert set(map(tuple, rows.tolist())) <= law.keys()


@examples(150)
@given(with_ranges(blocks(5, 6)), ODDS, st.integers(0, 5))
def test_each_method(case, odds, marked):
    arcs, ranges = case
    if not (law := oracle(arcs, ranges, odds)):
        return
    block, values, marked = (
        only_block(arcs),
        Values((), odds=odds).with_ranges(ranges),
        marked % len(arcs),
    )
    scale, masses = odds.denominator ** len(arcs), masses_on(marked, law)
    by_value = [masses[x] * scale / values.mass(x) for x in values.of_arc(marked)]
    for arc, expected in ((None, [sum(law.values()) * scale]), (marked, by_value)):
        assert run(direct.enumeration_job(block, values, arc)) == expected
        skeleton = _core.counting.skeleton(
            block.num_nodes, block.tails, block.heads, values.to_core(), False, arc
        )
        for method in (_core.counting.HeightSum, _core.counting.Elimination):
            assert run(direct.modular_job(method(skeleton), block, values, arc)) == expected


@examples(30)
@given(st.data(), blocks(3, 20))
def test_against_the_reference_with_many_arcs(data, arcs):
    ranges = [data.draw(st.tuples(st.integers(-2, 0), st.integers(0, 3))) for _ in arcs]
    masses = [dict.fromkeys(values, 1) for values in values_by_arc(arcs, ranges)]
    assert nw.count(as_graph(arcs), bounds_of(ranges)) == total_mass(as_reference(arcs), masses)


def test_the_reference():
    arcs, ranges, odds = CASES[0]
    masses = [{x: odds ** (x < 0) for x in values} for values in values_by_arc(arcs, ranges)]
    assert total_mass(as_reference(arcs), masses) == sum(oracle(arcs, ranges, odds).values())


@examples(60)
@given(with_ranges(GRAPHS))
def test_volumes_are_leading_coefficients(case):
    arcs, ranges = case
    graph, degree = as_graph(arcs), sum(low < high for low, high in ranges)
    differences = [nw.count(graph, bounds_of(ranges, k)) for k in range(1, degree + 2)]
    for order in range(1, degree + 1):
        differences = np.diff(np.array(differences, object)) * Fraction(1, order)
    assert nw.volume(graph, bounds_of(ranges)) == differences[0]
    assert nw.volume(graph, bounds_of(ranges, 0.25)) == Fraction(differences[0], 4**degree)


def test_known_volumes():
    tenth = Decimal("0.1")
    assert nw.volume(cycle(2), Bounds([tenth, -1], [tenth, 1])) == Fraction(11, 10)
    assert nw.volume(cycle(2), Bounds(-1, [0.1, -0.1])) == 0
    assert nw.volume(cycle(2), Bounds(1, 1)) == nw.volume(cycle(2), Bounds(0.5, 0.5)) == 1
    assert nw.volume(complete(4), Bounds([-1] * 12, 1.0)) == Fraction(10957, 450)
    # The lighter of two arcs, on [0, 1] and [0, 2], must make up for a third on [-1, 0].
    assert nw.volume([(0, 1), (0, 1), (1, 0)], Bounds([0, 0, -1], [1, 2, 0])) == Fraction(5, 6)


def test_wide_ranges():
    arcs, ranges = theta(1, 2, -2), [(-2, 1), (-1, 3), (1, 1), (-3, 1), (0, 1)]
    block, values = only_block(arcs), Values(()).with_ranges(ranges)
    count_at = run(dilation.dilation_job(block, values))
    assert [count_at(17)] == run(direct.direct_job(block, values.dilated(17)))
    assert nw.count(arcs, bounds_of(ranges, 10**30)) == count_at(10**30)
    assert nw.count(arcs, Bounds(-(10**30), range(5))) == nw.count(arcs, Bounds(-9, range(5)))


def test_moving_the_ranges_by_heights_keeps_the_count_of_a_grid():
    grid = nw.generate("grid:rows=4,cols=6")
    heights = np.random.default_rng(1).integers(-1000, 1000, grid.num_nodes)
    rises = heights[grid.heads] - heights[grid.tails]
    assert nw.count(grid, Bounds(rises - 2, rises + 2)) == nw.count(grid, (-2, 2))


def test_bounds_that_cannot_be_counted():
    real = Bounds(-1, [1.0, 2.0])
    for call in (nw.count, nw.enumerate_weights, lambda *given: nw.marginal(*given, 0)):
        with pytest.raises(ValueError, match="real"):
            call(cycle(2), real)
        with pytest.raises(ValueError, match="3 arcs, but there are bounds for 2"):
            call(cycle(3), Bounds(-1, [1, 2]))
    with pytest.raises(ValueError, match="one domain for all arcs"):
        nw.count_polynomial(cycle(2), Bounds(-1, [1, 2]))
    with pytest.raises(nw.TooCostly):
        nw.count(complete(12), Bounds(-50, range(132)))


CASES = [
    (complete(3), [(-2, 1), (0, 2), (1, 1), (-1, 2), (-2, 0), (-1, 3)], 3),
    (theta(1, 2, -1), [(-5, 4), (0, 0), (-4, -1), (2, 6)], Fraction(5, 2)),
    (theta(1, 2, -1), [(-5, 4), (0, 3), (-3, -1), (2, 3)], Fraction(1, 3)),
    ([(0, 1), (0, 1), (1, 0)], (-4, 5), Fraction(2**62, 2**60 + 1)),
    (theta(1, 2, -1), {-3, -2, 0, 1, 4}, Fraction(1, 4)),
]
CYCLES = [
    (cycle(4), [(-9, 1), (-1, -1), (-6, 4), (-2, 0)], 1),
    (cycle(3), [(-9, 1), (-7, 2), (-6, 4)], 5),
    (cycle(3), {-8, -7, -6, -5, -4, -2, -1, 1, 4}, Fraction(1, 2)),
    (cycle(8), (-7, 1), Fraction(3, 2)),
]


def draw(method, case, size, unit=1, max_waste=np.inf):
    block, masses = only_block(case[0]), core_masses(law_of(*case))
    flat = _core.counting.draw_block(
        method, unit, block.num_nodes, block.tails, block.heads, masses, 1, size, max_waste
    )
    return list(map(tuple, flat.reshape(-1, block.num_arcs).tolist()))


@pytest.mark.parametrize(("method", "size"), [("nested", 20_000), ("arcs", 4000)])
@pytest.mark.parametrize("case", CASES)
def test_block_samplers(method, size, case):
    assert p_value_of_law(draw(method, case, size), oracle(*case)) > ALPHA


@pytest.mark.parametrize(
    ("ranges", "odds"),
    [
        ([(-5, 4), (-4, -1), (0, 6)], 3),
        ([(-5, 4), (-1, 0), (2, 2)], Fraction(1, 3)),
        ([(-5, 4), (0, 0), (3, 4)], 3),
        ({-5, -4, -2, -1, 0, 1, 2, 3}, 2),
    ],
)
def test_rounding(ranges, odds):
    case = [(0, 1), (0, 1), (1, 0)], ranges, odds
    assert p_value_of_law(draw("arcs", case, 3000, unit=3), oracle(*case)) > ALPHA


@pytest.mark.parametrize(("method", "case"), [*product(["plain", "tilted"], CYCLES[:3])])
def test_cycle_samplers(method, case):
    assert p_value_of_law(draw(method, case, 20_000), oracle(*case)) > ALPHA


def test_a_steep_tilt():
    arcs, domain, odds = CYCLES[3]
    shares = nw.marginal(arcs, domain, 0, negative_odds=odds)
    assert p_value_of_law([row[0] for row in draw("tilted", CYCLES[3], 20_000)], shares) > ALPHA


@pytest.mark.parametrize(("method", "case"), [("nested", CASES[0]), ("tilted", CYCLES[1])])
def test_giving_up_does_not_bias_the_other_samples(method, case):
    rows = draw(method, case, 100_000, max_waste=100)
    assert 5000 < len(rows) < 80_000
    assert p_value_of_law(rows, oracle(*case)) > ALPHA


@pytest.mark.parametrize("everything", [False, True])
def test_a_plan_with_every_kind_of_part(everything):
    arcs = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 3), (3, 3), (3, 4), (4, 3), (4, 3)]
    ranges = [(-1, 1), (0, 1), (-1, 0), (-2, 1), (-1, 0), (-2, 1), (-1, 1), (0, 0), (-1, 1)]
    plan = plan_exact(law_of(arcs, ranges, 3), everything=everything)
    rows = map(tuple, plan.draw(1, 20_000).tolist())
    assert p_value_of_law(rows, oracle(arcs, ranges, 3)) > ALPHA


def test_wrong_laws_fail():
    arcs, ranges, odds = CASES[0]
    rows, law = draw("arcs", CASES[0], 4000), oracle(arcs, ranges, odds)
    one_arc_even = {w: mass / odds ** (w[0] < 0) for w, mass in law.items()}
    zero_as_negative = {w: mass * odds ** w.count(0) for w, mass in law.items()}
    wider = oracle(arcs, [(-2, 2), *ranges[1:]], odds)
    for wrong in (oracle(arcs, ranges, 2), one_arc_even, zero_as_negative, wider):
        assert p_value_of_law(rows, wrong) < ALPHA


def test_real_bounds_against_volumes():
    arcs = [*complete(3), (2, 3), (3, 2)]
    low, high = [-1, -0.5, 0.25, -1, -1, 0, -1, -0.1], [1, 0.5, 0.25, 0.5, 1, 1, 0.1, -0.1]
    law = as_law(as_graph(arcs), Bounds(low, high), 3)
    rows = law.to_values(plan_exact(law, everything=True).draw(1, 20_000))
    assert (rows[:, [2, 6, 7]] == [0.25, 0.1, -0.1]).all()
    assert all(nw.check(arcs, weights) for weights in rows[:200])
    masses = {}
    for signs in product([False, True], repeat=4):
        lows, highs = np.array(low[:6]), np.array(high[:6])
        for arc, is_negative in zip([0, 1, 3, 4], signs, strict=True):
            (highs if is_negative else lows)[arc] = 0
        masses[signs] = nw.volume(arcs[:6], Bounds(lows, highs)) * 3 ** sum(signs)
    assert p_value_of_law(map(tuple, (rows[:, [0, 1, 3, 4]] < 0).tolist()), masses) > ALPHA


def test_many_blocks_with_their_own_bounds_are_all_drawn_exactly():
    graph = as_graph([arc for u in range(30_000) for arc in ((u, u + 1), (u + 1, u))])
    highs = np.random.default_rng(1).integers(0, 1000, graph.num_arcs)
    plan = plan_exact(as_law(graph, Bounds(-500, highs), 2), everything=False)
    assert len(plan.arcs) == graph.num_arcs
    assert nw.check(graph, plan.draw(1, 1)[0])
