import numpy as np
import pytest

import negweights as nw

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
