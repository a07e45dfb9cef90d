"""Real ranges as ranges of grid points, and the way back.

A point never stands for more than the weight that it is turned into, so a consistent weighting of
points gives consistent weights. The upper bounds are rounded down to the grid. If that makes a
cycle negative, as it does for 0.1 and -0.1, each arc's grid is moved by the difference between its
ends of what the bounds' exact potential has beyond whole steps. No cycle's weight changes by that,
and the whole steps are then a potential for the rounded bounds.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import is_above, show
from negweights._base.grid import MAX_MAGNITUDE, Grid
from negweights._check import check, show_walk
from negweights._graph import Graph
from negweights._law.doubles import points_above, rounded_down, rounded_up, sum_rounded_up
from negweights._law.feasibility import held_arcs, require_feasible
from negweights._law.stated import StatedLaw

# In grid steps: the least range of an arc, and the least that a cycle may leave each of its arcs.
MIN_RANGE, MIN_ROOM = 2**20, 2**12

_fractions: Any = np.frompyfunc(Fraction, 1, 1)


@dataclass(frozen=True, eq=False)
class OffGridParts:
    """By arc, what turns the multiples of the grid's unit into weights."""

    offsets: NDArray[np.float64] | None  # by which the grids are moved
    ceilings: NDArray[np.float64]  # the greatest double of each range; -inf if it is pinned
    tops: NDArray[Any]  # what stands for anything above that

    def __call__(self, multiples: NDArray[np.float64]) -> NDArray[Any]:
        values = multiples if self.offsets is None else sum_rounded_up(multiples, self.offsets)
        return np.where(values > self.ceilings, self.tops, values)

    def of_arcs(self, arcs: NDArray[Any]) -> "OffGridParts":
        offsets = None if self.offsets is None else self.offsets[arcs]
        return OffGridParts(offsets, self.ceilings[arcs], self.tops[arcs])


def bounds_on_grid(
    law: StatedLaw,
) -> tuple[int, NDArray[Any], NDArray[Any], NDArray[Any], OffGridParts]:
    """The grid's exponent, and the fields that a `Law` has for bounds."""
    graph, (low, high) = law.graph, law.ends()
    pinned = ~is_above(high, low)
    floors, ceilings = rounded_up(low), rounded_down(high)
    exponent = _finest_exponent(graph, np.abs([floors, ceilings]).max(initial=0))
    lows, highs = points_above(floors, exponent), -points_above(-ceilings, exponent)
    needs_exact_top, offsets = is_above(high, ceilings), None
    potential: Any = check(graph, highs).potential
    if potential is not None:
        needs_exact_top &= pinned
    else:
        require_feasible(law)
        unit = Fraction(2) ** exponent
        steps = _fractions(check(graph, high).potential) / unit
        potential, rest = steps // 1, steps % 1
        moves = rest[graph.heads] - rest[graph.tails]
        lows = (-((moves - _fractions(low) / unit) // 1)).astype(np.int64)
        highs = ((_fractions(high) / unit - moves) // 1).astype(np.int64)
        offsets = rounded_up(moves * unit)
    if (narrow := ~pinned & (highs - lows < MIN_RANGE)).any():
        arc = int(narrow.argmax())
        span = f"the range {show(low[arc])}..{show(high[arc])} of arc {arc}"
        raise _too_narrow(span, exponent, MIN_RANGE, "widen it, pin the arc with equal bounds")
    tops = high.astype(object) if needs_exact_top.any() else ceilings
    finish = OffGridParts(offsets, np.where(pinned, -math.inf, ceilings), tops)
    return exponent, np.where(pinned, highs, lows), highs, potential.astype(np.int64), finish


def require_room(law: StatedLaw, highs: NDArray[np.int64], exponent: int) -> None:
    """A cycle's upper bounds must leave its arcs many steps to vary by, or exactly none."""
    low, high = law.ends()
    varies = is_above(high, low)
    if check(law.graph, highs - MIN_ROOM * varies):
        return
    if cycle := check(law.graph, highs - MIN_ROOM * (varies & ~held_arcs(law))).cycle:
        total, walk = show(_fractions(high[cycle]).sum()), show_walk(law.graph, cycle, high[cycle])
        room = f"the room of {total} that the upper bounds leave on the cycle {walk}"
        raise _too_narrow(room, exponent, MIN_ROOM, "raise one of them, give decimals (--decimals)")


def with_room(law: StatedLaw, grid: Grid) -> Grid:
    """The grid of a real domain, or a finer one if few of its points can close a cycle."""
    assert law.domain is not None
    if law.domain.high <= 0 or grid.count_from(0) >= MIN_ROOM:
        return grid
    if check(law.graph, np.full(law.graph.num_arcs, -1)):
        return grid
    exponent = _finest_exponent(law.graph, float(max(-law.domain.low, law.domain.high)))
    finer = Grid.within(law.domain.intervals, exponent)
    if finer.count_from(0) < MIN_ROOM:
        part = f"the part of {law.domain} from 0 up, which every cycle needs,"
        raise _too_narrow(part, exponent, MIN_ROOM, "widen it")
    return finer


def max_magnitude(graph: Graph) -> int:
    """Of a grid point, so that the core can add up any path."""
    return MAX_MAGNITUDE // (graph.num_nodes + 4)


def _too_narrow(subject: str, exponent: int, steps: int, remedy: str) -> ValueError:
    return ValueError(
        f"{subject} is too narrow beside the largest bound: all arcs share a grid with steps of "
        f"{math.ldexp(1, exponent):.1e}, and each arc needs {steps:,} of them; {remedy}, "
        "or bring the largest bounds nearer to zero"
    )


def _finest_exponent(graph: Graph, largest: float) -> int:
    if not largest < 2.0**1023:
        raise ValueError("real bounds must lie within the range of doubles, below 2^1023")
    bits = min(52, (max_magnitude(graph) - 1).bit_length() - 1)
    return max(math.frexp(largest)[1] - bits, -1074)
