"""The core's choices of windows and subtrees, for the replay. None of them sees a height."""

import math
from collections import Counter

import numpy as np

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import splitmix64
from negweights_reference.plays import cycle_plays, range_play
from negweights_reference.window import LANES


def reach_of(plays):
    stiffness = 0.25 ** np.array(plays, float)
    return 0.75 * math.sqrt((len(plays) + 2) / (stiffness.sum() + 2 * stiffness.max()))


class Spacing:
    """As in fast/heights/spacing.hpp. The nodes are given by their numbers in the input."""

    def __init__(self, law, nodes, tails, heads, values):
        n, self.has_bounds = law.graph.num_nodes, law.highs is not None
        self.domain = domain = Domain(*law.grid.intervals)
        self.stride = math.gcd(*(1 if a < b else a - domain.min for a, b in domain.intervals))
        slacks = np.full(n, domain.max)
        if self.has_bounds:
            graph = Graph(n, list(zip(tails.tolist(), heads.tolist(), strict=True)))
            self.plays = np.array(cycle_plays(graph, values, law.potential[nodes].tolist()))
            self.ranges = np.array([range_play(own) for own in values])
            slacks = np.array([reach_of(self.plays[(tails == x) | (heads == x)]) for x in range(n)])
        self.shrink = 1 / math.sqrt(max(law.odds, 1))
        self.slacks = self.shrink * slacks
        ceiling = int(float(np.sort(slacks)[n // 2]) * 10 / max(len(tails) / n, 10))
        self.ceiling = min(max(ceiling, 1), max(domain.max, -domain.min))

    def of_node(self, node, degree, stream):
        return self._place(self.slacks[node], degree, 1, stream)

    def of_set(self, cut, on_tree, stream):
        near, far = self.slacks[0], (self.domain.max - self.domain.min) / 2
        if self.has_bounds:
            cycles, ranges = self.plays[cut], self.ranges[cut]
            near = self.shrink * reach_of(np.where(on_tree, np.minimum(cycles, ranges), cycles))
            far = reach_of(np.where(on_tree, ranges, np.maximum(cycles, ranges)))
        return self._place(near if stream.below(2) else far, len(cut), 3, stream)

    def _place(self, reach, arcs, fine_eighths, stream):
        """The spacing, and the present state's lane."""
        bits, domain = stream.next(), self.domain
        place, dice = bits % LANES, bits >> 3 & 7
        if bits >> 8 & 0xFF == 0:
            return 0, place
        widest = 2.2 * reach / math.sqrt(arcs + 2)
        if bits >> 16 & 7 < fine_eighths:
            widest /= 2 << (bits >> 19 & 7)
        spacing = 1 + int(max(bits >> 43, bits >> 22 & 0x1FFFFF) / 2**21 * widest)
        if len(domain.intervals) == 1 or domain.max - domain.min < LANES // 2 or dice < 3:
            return spacing, place
        if dice < 7:
            return -(-spacing // self.stride) * self.stride, place
        return max(abs(domain.draw(stream) - domain.draw(stream)), 1), place


def choose_subtrees(replay, above, unit):
    """As in fast/heights/subtree_choice.hpp: each subtree's nodes, the outer ones first."""
    n, m = replay.num_nodes, len(replay.tails)
    words = np.array([splitmix64(0, arc) % 256 for arc in range(m)])
    signs = (words[:, None] >> np.arange(8) & 1) * 2 - 1
    sketches = np.zeros((n, 8), np.int64)
    np.add.at(sketches, replay.tails, signs)
    np.subtract.at(sketches, replay.heads, signs)
    volumes = np.bincount(np.append(replay.tails, replay.heads)).tolist()

    waiting, members, cuts = Counter(above), [[node] for node in range(n)], {}
    order = [node for node in range(n) if not waiting[node]]
    for node in order:
        if (parent := above[node]) < 0:
            continue
        cuts[node] = min(max(int(sketches[node] @ sketches[node]) // 8, 2), volumes[node])
        sketches[parent] += sketches[node]
        volumes[parent] += volumes[node]
        members[parent] += members[node]
        waiting[parent] -= 1
        if not waiting[parent]:
            order.append(parent)

    group_cuts, group_volumes = Counter(), Counter()
    for node, cut in cuts.items():
        group_cuts[cut.bit_length()] += cut
        group_volumes[cut.bit_length()] += volumes[node]
    budget = 64 + min(m / 8, 2048 + m / 64)
    least_share = 0.5 if replay.spacing.has_bounds else 8192 / m

    def chance_of(node):
        group, gain = cuts[node].bit_length(), volumes[node] / cuts[node]
        chance = budget * max(1 / group_cuts[group], gain / group_volumes[group])
        return min(chance, 1) * min(least_share + gain**2 / 64, 1)

    return [members[node] for node in reversed(cuts) if unit() < chance_of(node)]
