"""Copies of a tiny graph, joined at nodes. No cycle leaves a copy, so they are independent."""

from functools import cached_property

import numpy as np

import negweights as nw
from goodness import p_value_of_counts
from negweights._law import as_law
from negweights_reference.paper.enumeration import weighted_weightings
from negweights_reference.paper.graph import Graph
from oracles.graphs import graph_of
from oracles.moves import core_order
from oracles.uniforms import least_of, p_value_of_independence, p_value_of_spread, rank_within

TILE = Graph(3, [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1)])
CYCLES = [[0, 1, 2], [0, 3], [1, 4]]
SIZE = len(TILE.arcs)


def joined_copies(count):
    """Some hang at one node and some in a row; the others at any earlier node."""
    copy = np.arange(count)
    joints = np.random.default_rng(0).integers(2 * copy + 1)
    joints[:150], joints[150:200] = 0, 2 * copy[150:200]
    nodes = np.column_stack([joints, 2 * copy + 1, 2 * copy + 2])
    return graph_of(nodes[:, np.array(TILE.arcs)].reshape(-1, 2))


class Copies:
    """`values` is a set for all arcs, or a range for each arc of the tile."""

    def __init__(self, count, values, odds=1):
        self.count, given = count, values
        if isinstance(values, set):
            values = [sorted(values)] * SIZE
        else:
            given = nw.Bounds(*(np.tile([own[end] for own in values], count) for end in (0, -1)))
        self.law = as_law(joined_copies(count), given, odds)
        masses = weighted_weightings(TILE, values, self.law.odds)  # in lexicographic order
        self.weightings = np.array(list(masses))
        self.chances = np.array(list(masses.values()), float) / float(sum(masses.values()))
        self.values = np.unique(self.weightings)

    @cached_property
    def slots(self):
        return core_order(self.law)[1]

    def exact_sample(self, random):
        return random.choice(self.weightings, self.count, p=self.chances).ravel()

    def _codes(self, rows):
        assert np.isin(rows, self.values).all()
        return np.searchsorted(self.values, rows) @ len(self.values) ** np.arange(SIZE)[::-1]

    def p_value(self, samples):
        """For independent samples: of the law of a copy, and of independence between any arcs."""
        rows = np.reshape(samples, (-1, SIZE))
        known, codes = self._codes(self.weightings), self._codes(rows)
        if not np.isin(codes, known).all():
            return 0.0
        found = np.searchsorted(known, codes)
        counts = np.bincount(found, minlength=len(known))
        p_values = [p_value_of_counts(counts, self.chances)]
        for arcs in [*CYCLES, *([arc] for arc in range(SIZE))]:
            kinds = np.unique(self.weightings[:, arcs].sum(1), return_inverse=True)[1]
            if kinds.any():
                p_values.append(
                    p_value_of_counts(np.bincount(kinds, counts), np.bincount(kinds, self.chances))
                )
        uniforms = self._uniforms(found).reshape(len(samples), -1)
        by_slot = uniforms[:, self.slots]
        p_values += map(p_value_of_spread, np.array_split(by_slot, 4, axis=1))
        return least_of([*p_values, *map(p_value_of_independence, (uniforms, by_slot))])

    def _uniforms(self, found):
        """Each arc's rank, given the arcs before it in its copy. They are independent."""
        below, own = np.empty((2, *self.weightings.shape))
        starts = np.cumsum(self.chances) - self.chances
        start, mass = 0, 1
        for arc in range(SIZE):
            _, first, kinds = np.unique(
                self.weightings[:, : arc + 1], axis=0, return_index=True, return_inverse=True
            )
            kinds = kinds.ravel()  # NumPy 2.0.0 gives a column
            own_start, own_mass = starts[first][kinds], np.bincount(kinds, self.chances)[kinds]
            below[:, arc], own[:, arc] = (own_start - start) / mass, own_mass / mass
            start, mass = own_start, own_mass
        return rank_within(below[found], own[found], 1, np.random.default_rng(0))
