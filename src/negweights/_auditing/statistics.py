"""The numbers by which a weighting is compared with uniform ones."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._auditing.p_values import Floats
from negweights._auditing.support import Points, side_by_side
from negweights._check import check
from negweights._domain import Domain, grid_of
from negweights._graph import Graph

_BINS = 12
_LEVELS = 256
# Real weights count as equal within this part of the domain, so that a sampler's own precision,
# such as float32, is not taken for a bias.
REAL_RESOLUTION = 2**12


@dataclass(frozen=True)
class Statistic:
    """`step` is about what one arc can change. A value is shown times `factor`, with `sign`."""

    name: str
    step: float
    factor: float = 100
    sign: str = "%"


class Statistics:
    """Each statistic is a function of one weighting alone, whatever batch it comes in.

    Weights are in grid steps, whose squares cannot overflow.
    """

    MEAN, NEGATIVE, DEPTH = range(3)

    def __init__(self, graph: Graph, domain: Domain) -> None:
        self._graph, grid = graph, grid_of(domain)
        self.unit = float(grid.to_values(np.ones(1, np.int64))[0])
        self._lows, self._highs = np.array(grid.intervals).T
        self._before = np.concatenate([[0], np.cumsum(self._highs - self._lows + 1)])
        self._size = grid.size
        self._near = grid.size // REAL_RESOLUTION if domain.is_real else 0
        bins = min(_BINS, grid.size)
        self._edges = np.array([index * grid.size // bins for index in range(bins + 1)])

        share = 1 / graph.num_arcs
        amount = share * float(self._highs[-1] - self._lows[0] + 1) / 4, self.unit, ""
        at = "near" if domain.is_real else "at"
        named = [
            Statistic("mean weight", *amount),
            Statistic("negative arcs", share),
            Statistic("mean shortest distance into a node", *amount),
            Statistic("spread of the shortest distances", *amount),
            Statistic("spread of the weights", *amount),
            Statistic("gap between successive weights", *amount),
            Statistic(f"arcs on {'nearly ' * domain.is_real}zero cycles", 2 * share),
            Statistic(f"weights {at} the minimum", share),
            Statistic(f"weights {at} the maximum", share),
            Statistic(f"weights {at} zero", share),
        ]
        if not domain.is_real:
            named.append(Statistic("odd weights", share))
        self.bins = [self._bin_name(first, after - 1) for first, after in pairwise(self._edges)]
        self.all = named + [Statistic(f"weights {name}", share) for name in self.bins]

    def of(self, points: Points) -> Floats:
        """A row of statistics for each row of consistent grid points."""
        weights, near = points.astype(np.float64), self._near
        distances, on_zero_cycle = self._paths(points)
        columns = [
            weights.mean(axis=1),
            (points < 0).mean(axis=1),
            distances.mean(axis=1),
            distances.std(axis=1),
            weights.std(axis=1),
            np.abs(weights - np.roll(weights, 1, axis=1)).mean(axis=1),
            on_zero_cycle.mean(axis=1),
            (points <= self._lows[0] + near).mean(axis=1),
            (points >= self._highs[-1] - near).mean(axis=1),
            (np.abs(points) <= near).mean(axis=1),
        ]
        if not near:
            columns.append((points & 1).mean(axis=1))
        ranks = self._ranks(points)
        below = np.array([np.count_nonzero(ranks < edge, axis=1) for edge in self._edges])
        return np.column_stack([*columns, *np.diff(below, axis=0) / self._graph.num_arcs])

    def levels(self, points: Points) -> NDArray[np.uint8]:
        """Weights by their place in the domain, coarse enough for sums to be exact."""
        return (self._ranks(points) // -(-self._size // _LEVELS)).astype(np.uint8)

    def _ranks(self, points: Points) -> Points:
        interval = np.searchsorted(self._highs, points) if len(self._highs) > 1 else 0
        return np.asarray(points - self._lows[interval] + self._before[interval])

    def _paths(self, points: Points) -> tuple[Floats, NDArray[np.bool_]]:
        """The shortest distance into each node, and whether each arc is on a zero cycle."""
        copies, weights = side_by_side(self._graph, len(points)), points.ravel()
        potential = check(copies, weights).potential
        assert potential is not None, "only consistent weightings are measured"
        reduced = weights + potential[copies.tails] - potential[copies.heads]
        tight = np.flatnonzero(reduced <= self._near)
        tails, heads = copies.tails[tight], copies.heads[tight]
        component = _core.strong_components(copies.num_nodes, tails, heads)
        on_zero_cycle = np.zeros(len(weights), bool)
        on_zero_cycle[tight] = component[tails] == component[heads]
        distances = potential.astype(np.float64).reshape(len(points), -1)
        return distances, on_zero_cycle.reshape(points.shape)

    def _bin_name(self, *ranks: Any) -> str:
        interval = np.searchsorted(self._before, ranks, side="right") - 1
        low, high = (self._lows[interval] + ranks - self._before[interval]).tolist()
        if self._near:
            width = (self._highs[-1] - self._lows[0]) * self.unit
            digits = 2 - int(np.floor(np.log10(width)))
            low, high = (f"{round(end * self.unit, digits) + 0:.12g}" for end in (low, high))
        return str(low) if low == high else f"{low}..{high}"
