"""Graphs with a slow mode, each with a probe whose true law is known."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

import negweights as nw


def graph_of(arcs):
    return nw.Graph(*np.array(arcs).T)


def clique(first, size):
    return list(permutations(range(first, first + size), 2))


def both_ways(pairs):
    return [arc for u, v in pairs for arc in ((u, v), (v, u))]


def two_cliques(size=100):
    return graph_of(clique(0, size) + clique(size, size) + both_ways([(0, size), (1, size + 1)]))


def ring_of_layers(count=8, width=8):
    nodes = np.arange(count * width).reshape(count, width).tolist()
    return graph_of([a for i in range(count) for a in product(nodes[i], nodes[(i + 1) % count])])


def mean_height(graph, weights):
    return nw.check(graph, weights).potential.mean()


def mean_height_by_first(count):
    def probe(graph, weights):
        ends = np.unique([graph.tails[:count], graph.heads[:count]], return_inverse=True)[1]
        return mean_height(nw.Graph(*ends.reshape(2, -1)), weights[:count])

    return probe


def negative_percent(graph, weights):
    return 100 * (weights < 0).mean()


def lightest_of_eight_runs(graph, weights):
    return weights.reshape(8, -1).sum(axis=1).argmin()


@dataclass(frozen=True)
class Trap:
    """`truth` is the probe's mean, the error of that, and the spread of one sample."""

    file: str
    domain: object
    probe: Callable
    truth: tuple
    may_refuse: bool = False
    max_work: float | None = None


_IS_ON_RING = np.arange(34314) < 310
# The truths are from long runs, most of them by an independent prototype, or from symmetry.
SHARED = {
    "small-grid": Trap("small-grid", (-100, 100), mean_height_by_first(761), (-361.4, 1.7, 49)),
    "small-ring": Trap(
        "small-ring",
        nw.Bounds(np.where(_IS_ON_RING, -100, -(10**4)), np.where(_IS_ON_RING, 10, 10**4)),
        mean_height_by_first(310),
        (-102.8, 1.6, 26),
        may_refuse=True,
    ),
    "two-cliques": Trap("two-cliques", (-100, 100), lambda g, w: w[-4:].min(), (-11.2, 0.5, 30)),
    "ear": Trap("ear", (-100, 100), lambda g, w: w[-100:].sum(), (430, 9, 360)),
    "band": Trap("band", (-3, 3), mean_height, (-2.72, 0.04, 0.8)),
    "narrow": Trap("narrow", (-1, 1), negative_percent, (10.38, 0.01, 0.2)),
    # The share of negative arcs settles, but the levels of the heights take thousands of rounds.
    # The limit saves time: a pilot that would agree too soon does so within it too.
    "signs": Trap(
        "narrow", {-1, 1}, negative_percent, (18.73, 0.02, 0.2), may_refuse=True, max_work=1e9
    ),
    "dag": Trap("dag", (-100, 100), lambda g, w: w[-1], (99.8, 0.1, 0.5), may_refuse=True),
    "layers": Trap("layers", {-5, 1}, lightest_of_eight_runs, (3.5, 0, 2.3), may_refuse=True),
}
