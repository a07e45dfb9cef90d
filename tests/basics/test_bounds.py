"""Bounds, and the law that is made of them."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from effort import examples
from negweights._bounds import Bounds
from negweights._law import Infeasible, as_law, as_odds
from negweights_reference.paper.enumeration import weighted_weightings
from negweights_reference.paper.graph import cycle_graph

PAIR = nw.Graph([0, 1], [1, 0], labels="ab")
TRIANGLE = nw.Graph([0, 1, 2], [1, 2, 0])


def test_bounds_are_values():
    source = np.array([1, 2])
    bounds = Bounds(0, source)
    source[0] = 7
    assert (bounds.low, bounds.high.tolist(), bounds.is_real) == (0, [1, 2], False)
    copy = pickle.loads(pickle.dumps(bounds))
    assert len({bounds, copy, Bounds(np.int8(0), iter([1, 2]))}) == 1
    assert bounds != Bounds(0.0, [1, 2])
    with pytest.raises(ValueError, match="read-only"):
        copy.high[0] = 5
    assert all(Bounds(0, [1, x]).is_real for x in (2.0, Fraction(2), Decimal(2)))
    assert not Bounds(0, [1, 2**70]).is_real
    assert repr(Bounds(-1, range(1000))) == "Bounds(-1, [0, 1, 2, ... 997 more])"
    assert str(Bounds(-1, range(1000))) == "bounds for each arc within -1..999"
    assert str(Bounds(-1, 0.5)) == "-1..0.5"


@pytest.mark.parametrize(
    ("low", "high", "error", "message"),
    [
        (2, 1, ValueError, "lower bound 2 is above the upper bound 1"),
        ([0, 2], 1, ValueError, "lower bound 2 of arc 1 is above"),
        ([2**53 + 1], [2.0**53], ValueError, "is above"),
        ([0, 0], [1, 1, 1], ValueError, "2 lower bounds but 3 upper"),
        (0, float("inf"), ValueError, "the upper bound is inf; bounds must be finite"),
        ([0, None], 1, TypeError, "the lower bound of arc 1 is None"),
        (np.ma.array([0, 0], mask=[0, 1]), 1, TypeError, "the lower bound of arc 1 is None"),
        ([(0, 1)], 1, TypeError, "not a number"),
        (np.zeros((2, 2)), 1, ValueError, "flat"),
        ("low", "high", TypeError, "not a str"),
        ({0: -1, 1: -1}, 1, TypeError, "not a dict"),
    ],
)
def test_bad_bounds(low, high, error, message):
    with pytest.raises(error, match=message):
        Bounds(low, high)


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        (Bounds(0, [1, 1, 1]), "2 arcs, but there are bounds for 3"),
        (Bounds(-5, [1, -2]), r"sum to -1 on the cycle (a -\(1\)-> b|b -\(-2\)-> a) -"),
        (Bounds(-5, [0.25, -0.5]), "sum to -0.25 on the cycle"),
        (Bounds(-5, -1), "sum to -2 on the cycle"),
        (Bounds(0, [1, 2**60]), "no path overflows"),
        (Bounds([-1e6, 0], [1e6, 1e-9]), "arc 1 is too narrow"),
        (Bounds(0.0, [1, 10**400]), "range of doubles"),
        (Bounds(0.0, [1, Decimal("1e400")]), "range of doubles"),
    ],
)
def test_bounds_that_do_not_fit(bounds, message):
    with pytest.raises(ValueError, match=message):
        as_law(PAIR, bounds)


def test_one_range_for_all_is_a_domain():
    law = as_law(PAIR, Bounds(-1, 2.0), 0.3)
    assert (law.given, law.lows, law.odds) == (nw.Domain((-1, 2.0)), None, Fraction(3, 10))
    pinned = as_law(PAIR, Bounds(0.1, 0.1))
    assert pinned.to_values(pinned.lows).tolist() == [0.1, 0.1]


def test_odds():
    assert as_law(PAIR, (-1, 1)).with_odds(np.int64(4)).odds == 4
    for odds in (1.2345678901234567e-9, 1e18, np.float64(1 / 3)):
        assert float(as_odds(odds)) == odds
        assert max(as_odds(odds).as_integer_ratio()) <= 2**62
    for odds in (0, -1, float("nan"), float("inf"), 1e19):
        with pytest.raises(ValueError, match="negative_odds must be positive"):
            as_odds(odds)
    with pytest.raises(TypeError, match="must be a number"):
        as_odds("4")


def test_the_law_of_a_subgraph():
    graph = nw.Graph([0, 1, 2, 2], [1, 2, 1, 0])
    law = pickle.loads(pickle.dumps(as_law(graph, Bounds([-9, -1, 0.1, 0], [9, -0.1, 0.1, 9]), 2)))
    part = law.of_arcs(np.array([2, 1]), np.array([2, 1]))
    assert (part.graph.tails.tolist(), part.given) == ([0, 1], Bounds([0.1, -1], [0.1, -0.1]))
    assert part.grid.intervals == ((law.lows[1], law.highs[2]),)
    assert part.to_values(part.highs).tolist() == [0.1, -0.1]
    assert (part.highs + part.potential - part.potential[::-1]).tolist() == [0, 0]


def test_a_weight_outside_its_range():
    law = as_law(PAIR, Bounds([-1, 0], 2))
    assert law.to_points([-1, 2.0]).tolist() == [-1, 2]
    for weights in ([0, -1], [0, 3], [0, 0.5]):
        with pytest.raises(ValueError, match=r"gives arc 1 the weight .* integer range 0\.\.2"):
            law.to_points(weights)
    with pytest.raises(ValueError, match="gives arc 0 the weight 0"):
        as_law(PAIR, {-1, 1}).to_points([0, 1])


def test_rounding_down_at_the_maximum_of_a_domain_is_mended():
    law = as_law(nw.generate("cycle:n=9"), (-1, 0.1))
    points = law.to_points([0.1] * 8 + [-0.8])
    assert 0 <= points.sum() < 20


def test_decimal_pins_come_out_as_given():
    pins = [Decimal("0.3"), Decimal("-0.1"), Decimal("-0.2")]
    law = as_law(TRIANGLE, Bounds(pins, pins))
    assert law.to_values(law.lows[None]).tolist() == [pins]
    assert as_law(TRIANGLE, Bounds(-1, [Decimal("0.3")] * 3)).dtype == np.float64
    with pytest.raises(Infeasible, match=r"sum to -2\.77"):
        as_law(TRIANGLE, Bounds(-1, [0.3, -0.1, -0.2]))


@examples(150)
@given(st.data(), st.sampled_from([float, Fraction]), st.integers(1, 4))
def test_real_bounds_keep_ranges_and_consistency(data, kind, n):
    node, tenths = st.integers(0, n - 1), st.sampled_from([0, 0, 1, 7])
    arcs = data.draw(st.lists(st.tuples(node, node, tenths, tenths, tenths), max_size=7))
    heights = data.draw(st.lists(st.integers(-9, 9), min_size=n, max_size=n))
    graph = nw.Graph([a[0] for a in arcs], [a[1] for a in arcs], num_nodes=n)
    middle = [(heights[v] - heights[u] + slack, down, up) for u, v, slack, down, up in arcs]
    low, weights, high = (
        [kind(Fraction(x + up * (side > 0) - down * (side < 0), 10)) for x, down, up in middle]
        for side in (-1, 0, 1)
    )
    if not nw.check(graph, high):
        with pytest.raises(Infeasible):
            as_law(graph, Bounds(low, high))
        return
    law = as_law(graph, Bounds(low, high), may_be_coarse=True)
    assert (law.highs + law.potential[graph.tails] >= law.potential[graph.heads]).all()
    assert law.grid.magnitude * (n + 4) <= 2**61
    points = law.to_points(weights)
    assert ((law.lows <= points) & (points <= law.highs)).all()
    assert nw.check(graph, points) or not nw.check(graph, weights)
    rows = np.array([law.lows, points, law.highs])
    for row, values, near in zip(rows, law.to_values(rows), (low, weights, high), strict=True):
        assert values.dtype == law.dtype
        assert all(a <= x <= b for a, x, b in zip(low, values.tolist(), high, strict=True))
        assert all(abs(x - y) < 1e-13 for x, y in zip(values, near, strict=True))
        assert nw.check(graph, values) or not nw.check(graph, row)


def test_the_oracle():
    law = weighted_weightings(cycle_graph(2), [range(-1, 2), [0, 1]], 3)
    assert law == {(-1, 1): 3, (0, 0): 1, (0, 1): 1, (1, 0): 1, (1, 1): 1}
