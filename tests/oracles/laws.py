"""Laws that take each path of the core, and their masses, worked out anew in NumPy."""

import numpy as np

import negweights as nw
from negweights._law import as_law
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.law import Values


def uneven_bounds(graph, scale=1):
    """Ranges of any width, pinned arcs among them, around the rises of random heights."""
    random = np.random.default_rng(0)
    heights = random.integers(-10, 10, graph.num_nodes)
    highs = heights[graph.heads] - heights[graph.tails] + random.integers(0, 30, graph.num_arcs)
    return nw.Bounds((highs - random.integers(0, 45, graph.num_arcs)) * scale, highs * scale)


def largest_in_a_word(graph, bits):
    """The largest weight with which the core keeps to words of this size."""
    return 2 ** (bits - 3) // (graph.num_nodes + 4)


def widest(bits):
    return lambda graph: (-largest_in_a_word(graph, bits), largest_in_a_word(graph, bits))


# A domain, or a function from a graph to a domain or bounds; and the odds.
LAWS = {
    "default": ((-100, 100), 1),
    "narrow": ((-2, 2), 1),
    "lopsided": ((-3000, 700), 1),
    "real": ((-1.0, 1.0), 1),
    "widest in 32 bits": (widest(32), 1),
    "widest in 64 bits": (widest(64), 1),
    "odds": ((-80, 80), 3),
    "real with low odds": ((-1.0, 1.0), 0.25),
    "gaps and odds": (nw.Domain((-30, -12), (-4, 3), (10, 25)), 2),
    "many gaps": (nw.Domain(*((low, low + 1) for low in range(-54, 54, 3))), 1),
    "bounds": (uneven_bounds, 1),
    "wide bounds and odds": (lambda graph: uneven_bounds(graph, 2**30), 2),
}


def law_on(graph, given, odds=1):
    return as_law(graph, given(graph) if callable(given) else given, odds)


def intervals_by_arc(law):
    """An array of arcs, intervals and their two ends, in grid points."""
    if law.highs is None:
        return np.tile(np.array(law.grid.intervals), (law.graph.num_arcs, 1, 1))
    return np.column_stack([law.lows, law.highs])[:, None]


def reference_values(law):
    if law.highs is None:
        return [Values(Domain(*law.grid.intervals), law.odds)] * law.graph.num_arcs
    return [Values(Domain(*own), law.odds) for own in intervals_by_arc(law).tolist()]


class Masses:
    """Of points whose last axis is the arcs."""

    def __init__(self, intervals, odds):
        self.intervals, self.odds = intervals, np.broadcast_to(odds, len(intervals))

    @classmethod
    def of(cls, law):
        return cls(intervals_by_arc(law), float(law.odds))

    def __getitem__(self, arcs):
        return Masses(self.intervals[arcs], self.odds[arcs])

    def _count_from(self, points):
        lows, highs = self.intervals[..., 0], self.intervals[..., 1]
        return np.maximum(highs + 1 - np.maximum(lows, points[..., None]), 0).sum(-1)

    def above(self, points):
        others = self._count_from(np.maximum(points + 1, 0))
        return others + self.odds * (self._count_from(points + 1) - others)

    def at(self, points):
        lows, highs = self.intervals[..., 0], self.intervals[..., 1]
        is_value = ((lows <= points[..., None]) & (points[..., None] <= highs)).any(-1)
        return is_value * np.where(points < 0, self.odds, 1)
