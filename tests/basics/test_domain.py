import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from negweights._domain import grid_of


def test_parts_merge():
    domain = nw.Domain((-3, -1), 0, {5, 2}, range(6, 9), np.int64(20))
    assert domain.intervals == ((-3, 0), (2, 2), (5, 8), (20, 20))
    assert (domain.low, domain.high, domain.size, domain.is_real) == (-3, 20, 10, False)
    assert nw.Domain.parse(str(domain)) == domain == pickle.loads(pickle.dumps(domain))
    assert [x in domain for x in (0, 1, 2.0, 5.5, "5", float("nan"))] == [1, 0, 1, 0, 0, 0]


def test_one_float_makes_a_domain_real():
    assert nw.Domain((-1, 1.0)).size == 2
    assert nw.Domain((-1, 1.0)) != nw.Domain((-1, 1))
    assert nw.Domain.parse("-1..1", real=True) == nw.Domain((-1.0, 1.0))
    assert nw.Domain.parse("-0.1...5").intervals == ((Fraction(-1, 10), Fraction(1, 2)),)
    assert nw.Domain((Decimal("-0.1"), 1)).low == Fraction(-1, 10)


@pytest.mark.parametrize(
    ("domain", "error", "message"),
    [
        ((3, 1), ValueError, "minimum 3 is above its maximum 1"),
        (set(), ValueError, "empty"),
        (range(0), ValueError, "empty"),
        ([-1, 1], TypeError, "tuple .* for an interval, or a set"),
        (5, TypeError, "not the number 5"),
        ({0.5, 1}, TypeError, "holds integers"),
        (("a", "b"), TypeError, "not a number"),
        ((0, float("inf")), ValueError, "finite"),
        ((0, Decimal("1e999999999")), ValueError, "range of doubles"),
        ((0.5, 0.5), ValueError, "lone value"),
        (range(0, 10**30, 2), ValueError, "separate values"),
        ((1e9, 1e9 + 1e-3), ValueError, "too narrow"),
        ((-(2**62), 1), ValueError, r"within \+-2\^61"),
        ((-(2**60), 2**60), ValueError, "too wide for this graph"),
        ((-5, -1), ValueError, "no weighting is consistent"),
    ],
)
def test_bad_domains(domain, error, message):
    with pytest.raises(error, match=message):
        nw.sample([(0, 1), (1, 0)], domain, method="resample")


@pytest.mark.parametrize("text", ["", "1..", "1-3", "a", "1,,2", "1..2..3"])
def test_bad_notation(text):
    with pytest.raises(ValueError, match="cannot read"):
        nw.Domain.parse(text)


@given(low=st.floats(-1e200, -1e-200), high=st.floats(0, 1e200))
def test_a_real_grid_is_fine_exact_and_inside(low, high):
    grid = grid_of(nw.Domain((low, high)))
    ends = grid.to_values(np.array(grid.intervals[0])).tolist()
    assert 2**32 <= grid.size <= 2**33 + 1
    assert low <= ends[0] < low + grid.unit
    assert high - grid.unit < ends[1] <= high
    assert [Fraction(end) / Fraction(grid.unit) for end in ends] == list(grid.intervals[0])
