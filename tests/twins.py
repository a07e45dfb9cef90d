"""From the reference's types to the package's."""

from contextlib import contextmanager

import negweights as nw
from negweights._core import sampling as core
from negweights._domain import grid_of
from negweights._law import as_law
from negweights._sampling.engine import Engine
from negweights_reference.paper.domain import Domain


def package_graph(graph):
    tails, heads = [tail for tail, _ in graph.arcs], [head for _, head in graph.arcs]
    return nw.Graph(tails, heads, num_nodes=graph.num_nodes)


def reference_domain(domain):
    return Domain(*grid_of(domain).intervals)


def engine_of(graph, domain, search="bidirectional", odds=1):
    return Engine(as_law(graph, domain, odds), search)


def points_of(weights, domain):
    """The grid points behind weights. Dividing by a power of two is exact."""
    if not domain.is_real:
        return weights.tolist()
    points = (weights / grid_of(domain).unit).tolist()
    assert all(point.is_integer() for point in points)
    return [int(point) for point in points]


@contextmanager
def instructions(*, avx2):
    try:
        yield core.set_avx2(avx2)
    finally:
        core.set_avx2(True)
