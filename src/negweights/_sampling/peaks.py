"""Laws that may have several peaks, and starts that find them. See docs/convergence.md.

On a real interval the consistent weightings form a convex body, which has one peak. Gaps, odds
above 1 and stiff nodes break that. The same graph on a finer domain without them has one peak
again, and its heights, rounded at different offsets, lie in the different peaks of the coarse law.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.parallel import Poll
from negweights._bounds import Bounds
from negweights._check import check
from negweights._graph import Graph
from negweights._law import Law, as_law, max_magnitude
from negweights._sampling.agreement import Floats
from negweights._sampling.diagnostics import Cause
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.regions import by_region, regions_of
from negweights._sampling.starts import CoreStart, Points

# On some graphs only one or two of eight find the highest peak.
NUM_STARTS = 8
_FINE_ROUNDS = 16
_LEAST_FINENESS = 16
# The nodes of all known laws with several peaks have a stiffness above 20.
_VERY_STIFF, _LEAST_GROUP = 4, 16
_OFFSET_STREAM = 2**35


def cause_of_peaks(law: Law) -> Cause | None:
    if len(law.grid.intervals) > 1:
        return "gaps"
    if law.odds > 1:
        return "odds"
    return "stiff nodes" if _can_lock(_stiffness(law)) else None


def offset_for(seed: int) -> float:
    """Uniform from 0 to 1, and independent of the chain that has this seed."""
    return (_core.splitmix64(seed, _OFFSET_STREAM) >> 11) / 2**53


class Peaks:
    """The rounded starts of a law, and the figures by which its peaks are told apart."""

    def __init__(self, engine: Engine, seed: int, poll: Poll | None) -> None:
        self._law = law = engine.law
        graph = law.graph
        components = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
        moves = components[graph.tails] == components[graph.heads]
        stiffness, fineness = float(_stiffness(law).max()), 1
        if stiffness > 1:
            least, greatest = _extremes(law)
            wanted = max(_LEAST_FINENESS, 2 * int(np.sqrt(stiffness)))
            fineness = max(min(wanted, max_magnitude(graph) // max(-least, greatest, 1)), 1)
        # A step must divide the upper bounds. If no node feels a grid step, take the largest.
        self._step = 1 if stiffness > 1 or law.highs is not None else max(_extremes(law)[1], 1)
        self._heights = _doubled_heights(law, moves, fineness, seed, poll)
        self._fine_step = 2 * fineness * self._step

        # Each arc counts in units of its own width, or one wide arc would drown all narrow ones.
        rooms = _widths(law, self._heights // (2 * fineness))
        self._scales = moves / np.maximum(rooms, _widths(law, law.potential))
        self.tour = engine.regions.tour(engine.layout)
        self.regions = regions_of(len(self.tour))

    def start(self, offset: float) -> CoreStart:
        """The fine heights rounded down, after `offset` of a step is added, under tight arcs."""
        graph = self._law.graph
        heights = (self._heights + int(offset * self._fine_step)) // self._fine_step * self._step
        return self._law.next_allowed(heights[graph.heads] - heights[graph.tails]), heights

    def start_of_sample(self, given: CoreStart, seed: int) -> CoreStart:
        """Unless the caller chose one, a sample has a rounded start at an offset of its own."""
        return self.start(offset_for(seed)) if given == "uniform" else given

    def balances(self, points: Points) -> Floats:
        """For each node of the tour, the weight of its arcs in, less that of its arcs out."""
        graph, highs = self._law.graph, self._law.highs
        scaled = (points if highs is None else points - highs) * self._scales
        entering = np.bincount(graph.heads, scaled, graph.num_nodes)
        leaving = np.bincount(graph.tails, scaled, graph.num_nodes)
        return np.asarray(entering - leaving, np.float64)[self.tour]

    def by_region(self, balances: Floats) -> Floats:
        return by_region(balances, self.regions)

    def nodes_in(self, scores: Floats) -> NDArray[Any]:
        """Of the smallest among the regions that score above 1, the highest score first."""
        chosen = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores > 1)]
        firsts, ends = self.regions[:, chosen]
        size = (ends - firsts).min()
        places = (firsts[ends - firsts == size, None] + np.arange(size)).ravel()
        return self.tour[list(dict.fromkeys(places.tolist()))]


def _extremes(law: Law) -> tuple[int, int]:
    return law.grid.intervals[0][0], law.grid.intervals[-1][1]


def _widths(law: Law, heights: Points | None) -> Floats:
    """The number of values that each arc has above these heights, which bounds require."""
    graph = law.graph
    if law.lows is None or law.highs is None or heights is None:
        return np.full(graph.num_arcs, _extremes(law)[1] + 1.0)
    rises = heights[graph.heads] - heights[graph.tails]
    return np.asarray(law.highs - np.maximum(law.lows, rises) + 1.0)


def _can_lock(stiffness: Floats) -> bool:
    """One node alone has nothing to lock to. Two must be very stiff, and a group only a little."""
    return bool(np.sum(stiffness > _VERY_STIFF) >= 2 or np.sum(stiffness > 1) >= _LEAST_GROUP)


def _stiffness(law: Law) -> Floats:
    """By node, 1 over the variance of its height in grid steps, given all others."""
    if law.is_real:
        return np.zeros(1)
    graph, holds = law.graph, 1 / np.square(_widths(law, law.potential))
    ends = graph.tails, graph.heads
    return np.asarray(sum(np.bincount(nodes, holds, graph.num_nodes) for nodes in ends))


def _doubled_heights(
    law: Law, moves: NDArray[np.bool_], fineness: int, seed: int, poll: Poll | None
) -> Points:
    """Of a sample on the finer domain: those along the arcs, less those against them."""
    tails, heads = law.graph.tails[moves], law.graph.heads[moves]
    along = Graph(tails, heads, num_nodes=law.graph.num_nodes)
    against = Graph(heads, tails, num_nodes=law.graph.num_nodes)
    low, high = _extremes(law)
    if law.lows is None or law.highs is None:
        fine = as_law(along, (fineness * low, fineness * high))
    else:
        fine = as_law(along, Bounds(fineness * law.lows[moves], fineness * law.highs[moves]))
    chain = Engine(fine).new_chain()
    chain.restart("uniform", seed)
    chain.draw_direct_arcs(seed)
    chain.run(Moves(heights=True).to_core(), _FINE_ROUNDS, False, poll)
    weights = fine.to_values(chain.weights())
    forwards, backwards = (
        np.asarray(check(graph, weights).potential, np.int64) for graph in (along, against)
    )
    heights = forwards - backwards
    return np.asarray(heights - np.sort(heights)[len(heights) // 2])
