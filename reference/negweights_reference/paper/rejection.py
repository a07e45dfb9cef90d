"""The exact sampler: draw all weights independently until they are consistent."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.graph import Graph

Number = TypeVar("Number", int, Fraction)


def rejection_sample(
    graph: Graph, draw_weight: Callable[[], Number], max_attempts: int = 10**6
) -> list[Number]:
    """Exactly uniform if `draw_weight` is uniform, but most graphs need too many attempts."""
    for _ in range(max_attempts):
        weights = [draw_weight() for _ in graph.arcs]
        if is_consistent(graph, weights):
            return weights
    raise RuntimeError(f"no consistent weighting in {max_attempts} attempts")
