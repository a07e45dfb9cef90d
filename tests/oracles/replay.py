"""A height round, draw for draw as the core makes it, with no path that depends on a size.

The reference has the core's law but not its trajectories, and is too slow beyond a few nodes. This
has the reference's formulas in floating point, and the core's tuning and order of draws. Rounding
could part the two in about one choice in 10^10.
"""

import math
from functools import partial

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from negweights_reference.districts import district_turns
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import splitmix64
from negweights_reference.placement import Leeway, on_values
from negweights_reference.tied_groups import tied_groups
from oracles.laws import Masses, largest_in_a_word, reference_values
from oracles.moves import core_order
from oracles.tuning import Spacing, choose_subtrees, place

EMIT_BLOCK, EARLY_ROUNDS = 256, 16
UNREACHED = 2**62


def unit(stream):
    return (stream.next() >> 11) / 2**53


def density_at(lags):
    return (lags > 0) * 0.5 ** np.ceil(np.clip(lags, 0, 52))


def chance_beyond(lags):
    lags = np.clip(lags, 0, 52)
    return 0.5 ** np.ceil(lags) * (1 + np.ceil(lags) - lags)


def tie_breaker(word):
    """The lag beyond which the chance is that of the word."""
    mantissa, exponent = math.frexp((word >> 11 | 1) / 2**53)
    return 2 - exponent - 2 * mantissa


def distances(tails, heads, lengths, start):
    """Bellman-Ford, from the labels `start`."""
    labels, active = start.copy(), start < UNREACHED
    for _ in range(len(start) + 1):
        arcs, before = np.flatnonzero(active[tails]), labels.copy()
        np.minimum.at(labels, heads[arcs], labels[tails[arcs]] + lengths[arcs])
        if not (active := labels < before).any():
            return labels
    raise AssertionError("there is a negative cycle")


def grouped(keys, count):
    return np.split(np.argsort(keys, kind="stable"), np.cumsum(np.bincount(keys, None, count))[:-1])


def reflect(log_weights, place, stream):
    """The lane to which a window's move leads."""
    weights = np.exp(log_weights - log_weights.max())
    ends = np.cumsum(weights)
    return np.searchsorted(ends, ends[-1] - ends[place] + unit(stream) * weights[place])


class Replay:
    """Nodes and arcs are numbered as in the core. All arcs must lie on cycles, and be no loops."""

    def __init__(self, law):
        nodes, self.arcs = core_order(law)
        graph, number = law.graph, np.argsort(nodes)
        self.tails, self.heads = number[graph.tails[self.arcs]], number[graph.heads[self.arcs]]
        self.num_nodes, self.masses = graph.num_nodes, Masses.of(law)[self.arcs]
        self.values = np.array(reference_values(law))[self.arcs]
        self.spacing = Spacing(law, nodes, self.tails, self.heads, self.values)
        self.has_gaps = len(law.grid.intervals) > 1
        is_plain = law.highs is None and law.odds == 1 and not self.has_gaps
        largest = np.abs(self.masses.intervals).max()
        self.draws_half_words = is_plain and largest <= largest_in_a_word(graph, 32)
        matrix = coo_array((np.ones(graph.num_arcs), (self.tails, self.heads)))
        arcs = zip(self.tails.tolist(), self.heads.tolist(), strict=True)
        self.district_turns = district_turns(Graph(self.num_nodes, list(arcs)))
        self.component_sizes = np.bincount(connected_components(matrix)[1]).tolist()

    def round(self, weights, number, stream, reverse=False, passes=1):
        """From weights by input arc to new ones."""
        weights = weights[self.arcs]
        with np.errstate(divide="ignore"):
            if number % (2 if passes == 1 else 4) == 0:
                tree = self._pinned(weights, stream)
                order = self.order(stream)
                is_thin = len(self.arcs) < 3 * self.num_nodes
                for node in order * (1 if number < EARLY_ROUNDS and not is_thin else 3):
                    tree.move_node(node, stream)
            else:
                tree = self._rooted(weights, stream)
                districts = partial(tree.move_sets, self.district_turns, passes)
                steps = [tree.move_nodes, tree.move_subtrees, tree.move_groups, districts]
                for step in steps[::-1] if reverse else steps:
                    step(stream)
        return np.array(self._emit(tree, stream))[np.argsort(self.arcs)]

    def order(self, stream):
        first, step = stream.below(self.num_nodes), 1 if stream.below(2) else -1
        return [(first + step * i) % self.num_nodes for i in range(self.num_nodes)]

    def _pinned(self, weights, stream):
        n, ceiling = self.num_nodes, self.spacing.ceiling
        virtual = np.zeros((n, *self.masses.intervals.shape[1:]), np.int64)
        virtual[:, 0, 1], virtual[:, 1:, 1] = ceiling, -1
        masses = Masses(np.concatenate([self.masses.intervals, virtual]), self.masses.odds[0])
        weights = np.append(weights, [stream.below(ceiling + 1) for _ in range(n)])
        tails, heads = np.append(self.tails, [n] * n), np.append(self.heads, range(n))
        return Tree(self, tails, heads, masses).lift(weights, [n], range(len(tails)), stream)

    def _rooted(self, weights, stream):
        tails, heads, slots = self.tails, self.heads, range(len(weights))
        if stream.below(2):
            tails, heads = heads, tails
            slots = np.argsort(np.argsort(tails, kind="stable")).tolist()
        firsts = np.cumsum([0, *self.component_sizes[:-1]])
        roots = firsts + [stream.below(size) for size in self.component_sizes]
        return Tree(self, tails, heads, self.masses).lift(weights, roots, slots, stream)

    def _emit(self, tree, stream):
        arcs = np.arange(len(self.arcs))
        rises, chances = tree.rises(arcs), chance_beyond(tree.lags(arcs))
        at, above = self.masses.at(rises), self.masses.above(rises)
        on_tree, weights = tree.holds(arcs), rises.tolist()
        for first in range(0, len(arcs), EMIT_BLOCK):
            block = range(first, min(first + EMIT_BLOCK, len(arcs)))
            free = [arc for arc in block if not on_tree[arc]]
            if self.draws_half_words:
                self._raise_by_half_words(weights, block, free, stream)
            else:
                for arc in free:
                    weights[arc] = self.values[arc].at_least(weights[arc]).draw(stream)
            for arc in (arc for arc in free if weights[arc] == rises[arc] and above[arc] > 0):
                chance, mass = chances[arc], above[arc] + at[arc]
                if unit(stream) >= chance * mass / (above[arc] + at[arc] * chance):
                    weights[arc] = self.values[arc].above(weights[arc]).draw(stream)
        return weights

    def _raise_by_half_words(self, weights, block, free, stream):
        halves = [half for _ in block[::2] for half in divmod(stream.next(), 2**32)[::-1]]
        domain = self.values[0].domain
        for arc in free:
            least = max(weights[arc], domain.min)
            count = domain.max - least + 1
            offset, fraction = divmod(halves[arc - block.start] * count, 2**32)
            is_biased = fraction < 2**32 % count
            weights[arc] = domain.max - stream.below(count) if is_biased else least + offset


class Tree:
    """Heights, times, and each node's tree arc or -1. Virtual arcs come after the real ones."""

    def __init__(self, replay, tails, heads, masses):
        self.tails, self.heads, self.masses, self.replay = tails, heads, masses, replay
        self.size = tails.max() + 1
        self.leaving, self.entering = grouped(tails, self.size), grouped(heads, self.size)
        self.is_pinned = self.size > replay.num_nodes
        self.values = replay.values
        self.lows, self.highs = masses.intervals[:, 0, 0], masses.intervals[..., 1].max(1)

    def rise(self, _, arc):
        """With `values`, this lets the tree stand in for the reference's graph."""
        return int(self.rises(arc))

    def rises(self, arcs):
        return self.heights[self.heads[arcs]] - self.heights[self.tails[arcs]]

    def lags(self, arcs):
        return self.times[self.heads[arcs]] - self.times[self.tails[arcs]]

    def holds(self, arcs):
        return self.parents[self.heads[arcs]] == arcs

    def lift(self, weights, roots, slots, stream):
        start, key = np.full(self.size, UNREACHED), stream.next()
        start[roots] = 0
        self.heights = distances(self.tails, self.heads, weights, start)
        tight = np.flatnonzero(self.rises(slice(None)) == weights)
        breakers = np.array([tie_breaker(splitmix64(key, slots[arc])) for arc in tight])
        tails, heads = self.tails[tight], self.heads[tight]
        self.times = distances(tails, heads, breakers, start.astype(float))
        tree = tight[self.times[tails] + breakers == self.times[heads]]
        self.parents = np.full(self.size, -1)
        self.parents[self.heads[tree]] = tree
        return self

    def _factors(self, arcs, shifts):
        """Each arc's mass at its shifted rise, and its factor if it is off the tree."""
        masses, rises = self.masses[arcs], self.rises(arcs) + shifts
        at = masses.at(rises)
        return at, masses.above(rises) + at * chance_beyond(self.lags(arcs))

    def _rooms(self, arcs):
        """How far each rise is above its least value, and below its greatest."""
        return self.rises(arcs) - self.lows[arcs], self.highs[arcs] - self.rises(arcs)

    def _place_on_values(self, anchors, leeway, stream):
        if not anchors:
            return place(leeway, stream)
        arc, sign = anchors[stream.below(len(anchors))]
        return on_values(self, None, arc, int(sign), place)(leeway, stream)

    def _place_node(self, node, stream):
        entering, leaving = self.entering[node], self.leaving[node]
        (falls, climbs), to_children = self._rooms(entering), leaving[self.holds(leaving)]
        below = min(falls.max(), *self._rooms(leaving)[1])
        leeway = Leeway(int(below), int(min([*climbs, *self._rooms(to_children)[0]])))
        real = entering[entering < len(self.values)]
        if not self.replay.has_gaps:
            return place(leeway, stream, self.replay.spacing.widest(node, len(real) + len(leaving)))
        anchors = [(arc, -1) for arc in to_children]
        if not anchors and stream.below(2):
            anchors = [(arc, 1) for arc in real]
        return self._place_on_values(anchors, leeway, stream)

    def move_node(self, node, stream):
        entering = np.roll(self.entering[node], int(self.is_pinned))  # the virtual arc first
        arcs, count = np.append(entering, self.leaving[node]), len(entering)
        shifts, own = self._place_node(node, stream)
        at, off = self._factors(arcs, np.outer(shifts, np.where(self.heads[arcs] == node, 1, -1)))
        as_parent = at[:, :count] * density_at(self.lags(entering)) / (off + (off == 0))[:, :count]
        factors = np.where(self.holds(arcs) & (self.tails[arcs] == node), at, off)
        lane = reflect(np.log(factors).sum(1) + np.log(as_parent.sum(1)), own, stream)
        self.heights[node] += shifts[lane]
        ends = np.cumsum(as_parent[lane])
        self.parents[node] = entering[np.searchsorted(ends, unit(stream) * ends[-1])]

    def move_nodes(self, stream):
        for node in self.replay.order(stream):
            if self.parents[node] >= 0:
                self.move_node(node, stream)

    def move_subtrees(self, stream):
        above = np.where(self.parents < 0, -1, self.tails[self.parents]).tolist()
        self.move_sets(choose_subtrees(self.replay, above, lambda: unit(stream)), 2, stream)

    def move_groups(self, stream):
        replay, tree = self.replay, self.parents[self.parents >= 0].tolist()
        if replay.spacing.has_bounds:
            arcs = list(zip(self.tails.tolist(), self.heads.tolist(), strict=True))
            groups = tied_groups(Graph(self.size, arcs), replay.values, replay.spacing.plays, tree)
            self.move_sets([sorted(group) for group in groups], 4, stream)

    def move_sets(self, sets, passes, stream):
        if not sets:
            return
        for nodes in passes * (sets[::-1] if stream.below(2) else sets):
            inside = np.zeros(self.size, np.int8)
            inside[nodes] = 1
            signs = inside[self.heads] - inside[self.tails]
            cut = np.flatnonzero(signs)
            (falls, climbs), held, enters = self._rooms(cut), self.holds(cut), signs[cut] > 0
            below = np.append(climbs[~enters], falls[held & enters]).min()
            above = np.append(climbs[enters], falls[held & ~enters]).min()
            if below == above == 0:
                continue
            anchors = [(arc, signs[arc]) for arc in cut[held] if self.replay.has_gaps]
            shifts, own = self._place_on_values(anchors, Leeway(int(below), int(above)), stream)
            at, off = self._factors(cut, np.outer(shifts, signs[cut]))
            log_weights = np.log(np.where(held, at, off)).sum(1)
            self.heights[nodes] += shifts[reflect(log_weights, own, stream)]


def least_by_search(graph, weights, arc):
    start = np.full(graph.num_nodes, UNREACHED)
    start[graph.heads[arc]] = 0
    return -int(distances(graph.tails, graph.heads, weights, start)[graph.tails[arc]])
