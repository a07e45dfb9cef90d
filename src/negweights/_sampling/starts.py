"""From the `start` argument to what the core starts from."""

from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._check import check
from negweights._domain import Domain, grid_of
from negweights._exact_numbers import Scaled, as_weights
from negweights._graph import Graph
from negweights._sampling.options import STARTS, StartLike, one_of

Points: TypeAlias = NDArray[np.int64]
# One grid point for all arcs, a kind of random start, or grid points with a feasible potential.
CoreStart: TypeAlias = int | str | tuple[Points, Points]


def resolve_start(graph: Graph, domain: Domain, start: StartLike) -> CoreStart:
    if not isinstance(start, str):
        return certified(graph, _grid_points(as_weights(start, graph.num_arcs), domain))
    if one_of(STARTS, start, "start") == "uniform":
        return start
    if start == "max":
        return grid_of(domain).intervals[-1][1]
    value = ["zero", "one"].index(start)
    if value not in domain:
        raise ValueError(f"the start {start!r} needs the weight {value}, which {domain} lacks")
    return int(_grid_points(np.array([value]), domain)[0])


def certified(graph: Graph, points: Points) -> tuple[Points, Points]:
    verdict = check(graph, points)
    if verdict.potential is None:
        raise ValueError(f"the start has a negative cycle, on the arcs {verdict.cycle}")
    potential = verdict.potential
    if potential.dtype != np.int64:
        # The core reads only differences within a component, and those survive wrapping.
        potential = (potential % 2**64).astype(np.uint64).view(np.int64)
    return np.ascontiguousarray(points), potential


def _grid_points(weights: NDArray[Any], domain: Domain) -> Points:
    """A real weight goes up to the next grid point, which cannot make a cycle negative."""
    grid = grid_of(domain)
    grid.to_core()
    if weights.dtype == np.int64 and not domain.is_real:
        points = weights
    else:
        for arc, weight in enumerate(weights.tolist()):
            if weight not in domain:
                raise _outside(arc, weight, domain)
        scaled = Scaled.of(weights)
        ratio = scaled.unit / Fraction(2) ** (grid.exponent or 0)
        ceilings = -(-scaled.numerators.astype(object) * ratio.numerator // ratio.denominator)
        points = ceilings.astype(np.int64)
    lows, highs = np.array(grid.intervals).T
    lows = lows[np.minimum(np.searchsorted(highs, points), len(highs) - 1)]
    on_grid: Points = np.clip(points, lows, highs[-1])
    if not domain.is_real and (on_grid != points).any():
        arc = int(np.argmax(on_grid != points))
        raise _outside(arc, weights[arc], domain)
    return on_grid


def _outside(arc: int, weight: object, domain: Domain) -> ValueError:
    return ValueError(f"the start gives arc {arc} the weight {weight}, which is not in {domain}")
