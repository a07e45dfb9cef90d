"""Seeded results of edge chains of a given length. They are promised: never update them."""

import pytest

import negweights as nw
from twins import points_of

GRAPH = nw.Graph([0, 1, 2, 3, 0, 2, 3, 4, 4], [1, 2, 3, 0, 2, 1, 4, 4, 5])


@pytest.mark.parametrize(
    ("method", "domain", "first_points"),
    [
        ("reject", (-100, 100), [32, -72, 9, 91, -39, 78, -59, 23, -44]),
        ("reject", {-5, -1, 2, 7}, [7, -5, 2, 7, -1, 7, -5, 2, -1]),
        ("reject", (-1.0, 1.0), [683336368, -1536864803, 183845747, 1951675868]),
        ("resample", (-100, 100), [32, -72, 9, 91, -39, 78, -59, 23, -44]),
        ("resample", {-5, -1, 2, 7}, [7, -5, 2, 7, -1, 7, -5, 2, -1]),
        ("resample", (-1.0, 1.0), [683336368, -1536864803, 183845747, 1951675868]),
        ("min-cycle", (-100, 100), [79, -64, 9, 93, -39, 96, -59, 23, -44]),
        ("min-cycle", {-5, -1, 2, 7}, [7, -5, 2, 7, -1, 7, -5, 2, -1]),
        ("min-cycle", (-1.0, 1.0), [1688684185, -1366480568, 183845747, 1995669425]),
    ],
)
def test_pinned(method, domain, first_points):
    weights = nw.sample(GRAPH, domain, method=method, steps=200, rng=1).weights
    assert points_of(weights, nw.Domain(domain))[: len(first_points)] == first_points
