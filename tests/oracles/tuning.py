"""The core's choices of windows and subtrees, for the replay."""

import math
from collections import Counter

import numpy as np

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import splitmix64
from negweights_reference.placement import LANES, evenly, spanning
from negweights_reference.plays import cycle_plays


def reach_of(plays):
    stiffness = 0.25 ** np.array(plays, float)
    return 0.75 * math.sqrt((len(plays) + 2) / (stiffness.sum() + 2 * stiffness.max()))


class Spacing:
    """As in fast/heights/spacing.hpp. The nodes are given by their numbers in the input."""

    def __init__(self, law, nodes, tails, heads, values):
        n, self.has_bounds = law.graph.num_nodes, law.highs is not None
        domain = Domain(*law.grid.intervals)
        slacks = np.full(n, domain.max)
        if self.has_bounds:
            graph = Graph(n, list(zip(tails.tolist(), heads.tolist(), strict=True)))
            self.plays = np.array(cycle_plays(graph, values, law.potential[nodes].tolist()))
            slacks = np.array([reach_of(self.plays[(tails == x) | (heads == x)]) for x in range(n)])
        self.slacks = 1 / math.sqrt(max(law.odds, 1)) * slacks
        ceiling = int(float(np.sort(slacks)[n // 2]) * 10 / max(len(tails) / n, 10))
        self.ceiling = min(max(ceiling, 1), max(domain.max, -domain.min))

    def widest(self, node, degree):
        return 2.2 * self.slacks[node] / math.sqrt(degree + 2)


def place(leeway, stream, widest=None):
    """As in fast/heights/placement.hpp."""
    if widest is None and sum(leeway) < 4 and stream.below(4) == 0:
        return evenly(0, 0)
    bits = stream.next()
    if bits >> 8 & 0xFF == 0:
        return evenly(0, 0)
    if bits >> 16 & 7 >= 3:
        return spanning(leeway, stream)
    if widest is None:
        widest = sum(leeway) / 4
    if bits >> 16 & 7 == 0:
        widest /= 2 << (bits >> 19 & 7)
    return evenly(1 + int(max(bits >> 43, bits >> 22 & 0x1FFFFF) / 2**21 * widest), bits % LANES)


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
