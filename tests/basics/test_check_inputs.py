import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from negweights._base.exact_numbers import Scaled

PAIR = [(0, 1), (1, 0)]


@pytest.mark.parametrize(
    ("weights", "error", "message"),
    [
        (None, ValueError, "no weights"),
        ([1], ValueError, "2 arcs"),
        ([1, float("nan")], ValueError, "arc 1 is nan"),
        (np.array([-np.inf, 1]), ValueError, "arc 0 is -inf"),
        ([1, "2"], TypeError, "not a number"),
    ],
)
def test_bad_weights(weights, error, message):
    with pytest.raises(error, match=message):
        nw.check(PAIR, weights)


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.float16, np.float64, np.longdouble])
def test_numpy_types(dtype):
    assert nw.check(PAIR, np.array([3, -3], dtype))
    assert nw.check(PAIR, np.array([3, -4], dtype)).cycle_weight == -1


def test_mixed_and_unsigned_numbers_are_not_rounded():
    assert nw.check(PAIR, [2**53 + 1, -(2.0**53)]).consistent
    assert nw.check(PAIR, [-(2**53) - 1, 2.0**53]).cycle_weight == -1
    assert nw.check(PAIR, np.array([2**64 - 1, 0], np.uint64)).consistent


def test_a_long_path_against_the_order_of_its_nodes():
    n = 300_000
    graph = nw.Graph(np.arange(1, n), np.arange(n - 1))
    assert nw.check(graph, np.full(n - 1, -1)).potential[0] == 1 - n


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=6))
@example([5e-324, -1.7976931348623157e308, -0.0, 2.0**-1022])
@example([-(2.0**63), 1.0])
def test_doubles_become_integers_exactly(doubles):
    scaled = Scaled.of(np.array(doubles)[::-1])
    assert [x * scaled.unit for x in scaled.numerators.tolist()] == doubles[::-1]


@pytest.mark.parametrize("tiny", [2.0**-k for k in (0, 50, 100, 150, 200, 1074)])
def test_sums_of_doubles_at_every_width(tiny):
    triangle = [(0, 1), (1, 2), (2, 0)]
    assert nw.check(triangle, [3.0, -tiny, -3.0]).cycle_weight == -tiny
    assert nw.shortest_paths(triangle, 0, [-3.0, tiny, 3.0]).distances[2] == Fraction(tiny) - 3
    potential = pickle.loads(pickle.dumps(nw.check(triangle, [-3.0, tiny, 3.0]))).potential
    assert potential.tolist() == [0, -3, Fraction(tiny) - 3]
