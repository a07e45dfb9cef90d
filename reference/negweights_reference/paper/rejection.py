"""The exact sampler: draw all weights independently until they are consistent."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeVar

from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.domain import DomainLike, as_domain
from negweights_reference.paper.graph import Graph, GraphLike, as_graph
from negweights_reference.paper.streams import numbered_stream
from negweights_reference.seeds import seed_of

Number = TypeVar("Number", int, Fraction)


def rejection_sample(graph: GraphLike, domain: DomainLike, *, rng: int | None = None) -> list[int]:
    """Exactly uniform, but most graphs of over a few dozen arcs need too many attempts."""
    stream = numbered_stream(seed_of(rng), 0)
    return first_consistent(as_graph(graph), partial(as_domain(domain).draw, stream))


def first_consistent(
    graph: Graph, draw_weight: Callable[[], Number], max_attempts: int = 10**6
) -> list[Number]:
    for _ in range(max_attempts):
        weights = [draw_weight() for _ in graph.arcs]
        if is_consistent(graph, weights):
            return weights
    raise RuntimeError(f"no consistent weighting in {max_attempts} attempts")
