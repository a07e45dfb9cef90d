"""Exact marginals of a block that is made of paths between two poles. It uses no sampler's code.

Each cycle of such a block is a path there and a path back. So a weighting is consistent if the
lightest path there and the lightest path back add up to 0 or more, and convolutions give all laws.
A ring has one path each way, a loop has an empty path back, and free arcs have no path back.
"""

from dataclasses import dataclass
from functools import reduce

import numpy as np
from scipy import signal


@dataclass(frozen=True)
class Chances:
    """Of the integers from `low` on."""

    low: int
    masses: np.ndarray

    @classmethod
    def of_values(cls, intervals, odds):
        points = np.arange(intervals[0][0], intervals[-1][1] + 1)
        is_value = sum((low <= points) & (points <= high) for low, high in intervals)
        return cls(points[0], is_value).times(np.where(points < 0, float(odds), 1))

    @property
    def points(self):
        return self.low + np.arange(len(self.masses))

    def times(self, factors):
        """Scaled to a sum of 1 again."""
        masses = self.masses * factors
        return Chances(self.low, masses / masses.sum())

    def at_least(self, points):
        tails = np.append(np.cumsum(self.masses[::-1])[::-1], 0)
        return tails[np.clip(points - self.low, 0, len(self.masses))]

    def plus(self, other):
        masses = signal.convolve(self.masses, other.masses)
        return Chances(self.low + other.low, np.maximum(masses, 0))

    def least_with(self, other):
        points = np.arange(min(self.low, other.low), self.points[-1] + 2)
        return Chances(points[0], -np.diff(self.at_least(points) * other.at_least(points)))


ZERO = Chances(0, np.ones(1))


def total(arcs):
    return reduce(Chances.plus, arcs, ZERO)


def lightest(paths):
    return reduce(Chances.least_with, map(total, paths))


def lightest_cycle(there, back):
    """The law of its weight. `there` and `back` hold paths, which hold the chances of arcs."""
    cycle = lightest(there).plus(lightest(back))
    return cycle.times(cycle.points >= 0)


def arc_marginals(there, back):
    """The law of each arc on the paths there, among the consistent weightings."""
    if not back:
        return [arc for path in there for arc in path]
    marginals = []
    for index, path in enumerate(there):
        returning = lightest(back)
        if others := there[:index] + there[index + 1 :]:
            returning = returning.times(lightest(others).at_least(-returning.points))
        for place, arc in enumerate(path):
            rest = total(path[:place] + path[place + 1 :]).plus(returning)
            marginals.append(arc.times(rest.at_least(-arc.points)))
    return marginals
