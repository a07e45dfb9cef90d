"""A law on the integers that the core works with."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights
from negweights._base.grid import Grid
from negweights._base.plurals import counted
from negweights._bounds import Bounds
from negweights._check import check
from negweights._domain import grid_of
from negweights._graph import Graph, assemble, freeze
from negweights._law.decimals import DecimalBounds, decimal_points
from negweights._law.doubles import points_above, rounded_up
from negweights._law.feasibility import require_feasible
from negweights._law.odds import as_odds
from negweights._law.real_grids import (
    OffGridParts,
    bounds_on_grid,
    max_magnitude,
    require_room,
    with_room,
)
from negweights._law.stated import LawLike, StatedLaw

Points: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Law(StatedLaw):
    """A law with a consistent weighting, on a grid. Its graph is nodes and arcs alone.

    Attributes:
        grid: the shared intervals, or for bounds the one interval that holds all ranges.
        lows, highs: for bounds, each arc's least and greatest point.
        potential: for bounds, `p` with `highs + p[tail] - p[head] >= 0`.
        finish: for real bounds, the last step of `to_values`.
        may_be_coarse: as `as_law` was told.
    """

    grid: Grid
    lows: Points | None = None
    highs: Points | None = None
    potential: Points | None = None
    finish: OffGridParts | None = None
    may_be_coarse: bool = False

    def __post_init__(self) -> None:
        freeze(self.lows, self.highs, self.potential)

    @property
    def dtype(self) -> np.dtype[Any]:
        """Of the weights: object for decimals, or if an arc must weigh what is no double."""
        if self.finish is not None:
            return self.finish.tops.dtype
        return np.dtype(object if self.places else np.float64 if self.is_real else np.int64)

    def with_odds(self, odds: object) -> "Law":
        return replace(self, odds=as_odds(odds))

    def of_arcs(self, arcs: NDArray[Any], nodes: NDArray[Any]) -> "Law":
        """The law of the subgraph whose arc i is `arcs[i]`, and whose node i is `nodes[i]`."""
        # Only the subgraph's entries are touched, so many small subgraphs stay cheap.
        rank = np.empty(self.graph.num_nodes, np.int32)
        rank[nodes] = np.arange(len(nodes))
        tails, heads = rank[self.graph.tails[arcs]], rank[self.graph.heads[arcs]]
        graph = assemble(tails, heads, range(len(nodes)))
        if self.lows is None or self.highs is None or self.potential is None:
            return replace(self, graph=graph)
        lows, highs = self.lows[arcs], self.highs[arcs]
        given = Bounds(*(side[arcs] for side in self.ends()))
        given = DecimalBounds(Bounds(lows, highs), self.places) if self.places else given
        grid = replace(self.grid, intervals=_hull(lows, highs))
        finish = self.finish and self.finish.of_arcs(arcs)
        return Law(graph, given, self.odds, grid, lows, highs, self.potential[nodes], finish)

    def to_values(self, points: Points) -> NDArray[Any]:
        """The weights for one row of points or many. Consistent points give consistent weights."""
        multiples = self.grid.to_values(points)
        return multiples if self.finish is None else self.finish(multiples)

    def to_points(self, weights: Iterable[Any], source: str = "the start") -> Points:
        """`points_of` one weighting from a caller. An error names its `source`."""
        values = self.meant(as_weights(weights, self.graph.num_arcs))
        self.grid.to_core()  # refuses a domain beyond 64 bits
        if (outside := self.outside(values)).any():
            arc = int(outside.argmax())
            raise ValueError(
                f"{source} gives arc {arc} the weight {values[arc]}, "
                f"which is not in {self.allowed(arc)}"
            )
        return self.points_of(values)

    def points_of(self, rows: NDArray[Any]) -> Points:
        """For allowed weights. Real ones are rounded, and stay consistent if they are."""
        if self.grid.exponent is None:
            units = decimal_points(rows, self.places) if self.places else rows.astype(np.int64)
            return units // self.grid.step
        above = np.atleast_2d(points_above(rounded_up(rows), self.grid.exponent))
        points = self.next_allowed(above)
        for row in np.flatnonzero((points < above).any(axis=1)):
            if not check(self.graph, points[row]):
                points[row] = self._raised_to_fit(points[row], np.atleast_2d(rows)[row])
        return points.reshape(rows.shape)

    def next_allowed(self, points: Points) -> Points:
        """The least point at or above each that its arc may take, or else the greatest."""
        if not self.domain:
            return np.clip(points, self.lows, self.highs)
        starts, ends = np.array(self.grid.intervals).T
        return np.clip(points, starts[np.searchsorted(ends[:-1], points)], ends[-1])

    def _raised_to_fit(self, points: Points, weights: NDArray[Any]) -> Points:
        """Mends cycles that were made negative by rounding the weights down at an upper bound.

        One more node gives the greatest potential below theirs that the greatest points allow.
        It is lower by at most about one step for each node, and no arc is raised by more.
        """
        graph, unit = self.graph, Fraction(self.grid.unit)
        if (potential := check(graph, weights).potential) is None:
            return points
        nodes = np.arange(graph.num_nodes)
        extended = Graph(
            np.concatenate([graph.tails, np.full_like(nodes, graph.num_nodes)]),
            np.concatenate([graph.heads, nodes]),
        )
        highs = self.next_allowed(np.full_like(points, self.grid.intervals[-1][1]))
        steps = [Fraction(height) // unit for height in potential.tolist()]
        heights = check(extended, highs.tolist() + steps).potential
        assert heights is not None
        rises = heights[graph.heads] - heights[graph.tails]
        return self.next_allowed(np.maximum(points, rises).astype(np.int64))


def as_law(
    graph: Graph,
    given: LawLike,
    odds: object = 1,
    decimals: int | None = None,
    *,
    may_be_coarse: bool = False,
) -> Law:
    """Raises Infeasible, a ValueError that shows a cycle, if no weighting is consistent.

    `may_be_coarse` keeps a real grid that leaves cycles few steps, since a stored chain is on it.
    """
    stated = StatedLaw.of(graph, given, odds, decimals)
    bare = Graph(graph.tails, graph.heads, num_nodes=graph.num_nodes)
    facts = bare, stated.given, stated.odds
    if stated.domain:
        require_feasible(stated)
        grid = grid_of(stated.domain).coarsest()
        if stated.is_real and not may_be_coarse:
            grid = with_room(stated, grid)
        return Law(*facts, grid, may_be_coarse=may_be_coarse)
    if stated.is_real:
        exponent, lows, highs, potential, finish = bounds_on_grid(stated)
        if not may_be_coarse:
            require_room(stated, highs, exponent)
        grid = Grid(_hull(lows, highs), exponent)
        return Law(*facts, grid, lows, highs, potential, finish, may_be_coarse)
    units = stated.given.units if isinstance(stated.given, DecimalBounds) else stated.given
    low, high = StatedLaw.of(graph, units).ends()
    grid, limit = Grid(_hull(low, high), places=stated.places), max_magnitude(graph)
    if grid.magnitude > limit:
        raise ValueError(
            f"on {counted(graph.num_nodes, 'node')}, bounds must lie within +-{limit} "
            f"so that no path overflows, and {grid.magnitude} does not"
        )
    if (verdict := check(graph, high)).potential is None:
        require_feasible(stated)
    return Law(*facts, grid, np.array(low, np.int64), np.array(high, np.int64), verdict.potential)


def _hull(lows: NDArray[Any], highs: NDArray[Any]) -> tuple[tuple[int, int], ...]:
    return ((int(lows.min()), int(highs.max())) if len(lows) else (0, 0),)
