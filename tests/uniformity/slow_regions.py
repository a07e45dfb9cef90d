"""Large graphs that mix fast but for a small region. The regions' arcs come first."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

import negweights as nw
from traps import both_ways, graph_of
from uniformity.families import band, grid, sparse

WIDE, USUAL, LOPSIDED = (-(10**4), 10**4), (-100, 100), (-100, 10)


def one_way_grid(side):
    """Down and to the right, with one arc back."""
    nodes = np.arange(side * side).reshape(side, side)
    arcs = [arc for line in [*nodes.tolist(), *nodes.T.tolist()] for arc in pairwise(line)]
    return [*arcs, (side * side - 1, 0)]


def ring_with_chords(size, chords):
    ends = np.random.default_rng(size).choice(size, (chords, 2), replace=False).tolist()
    return [*pairwise([*range(size), 0]), *map(tuple, ends)]


def one_way_layers(count, width):
    nodes = np.arange(count * width).reshape(count, width).tolist()
    arcs = [arc for left, right in pairwise(nodes) for arc in product(left, right)]
    return arcs + [(last, first) for first, last in zip(nodes[0], nodes[-1], strict=True)]


def one_way_band(size, width):
    arcs = [(u, v) for u in range(size) for v in range(u + 1, min(size, u + width + 1))]
    return [*arcs, (size - 1, 0)]


def partly_two_way(arcs):
    return arcs + [(head, tail) for tail, head in arcs[5::23]]


@dataclass(frozen=True)
class SlowRegions:
    """Each region is linked to the body both ways at its first and last node.

    With `entries` or `exits`, each node of a region also has an arc from or to the body.
    """

    regions: list
    inside: tuple = USUAL
    outside: tuple = USUAL
    body: str = "random"
    entries: bool = False
    exits: bool = False
    may_refuse: bool = False
    long_run: int = 600  # rounds

    @cached_property
    def graph(self):
        body = sparse(0, 3500, 10) if self.body == "random" else grid(96)
        size = first = max(map(max, body)) + 1
        random, inner, links = np.random.default_rng(0), [], []
        for arcs in self.regions:
            nodes = range(first, first + max(map(max, arcs)) + 1)
            inner += [(nodes[tail], nodes[head]) for tail, head in arcs]
            near, *others = random.integers(size - 1, size=len(nodes) + 1).tolist()
            links += both_ways([(near, nodes[0]), (near + 1, nodes[-1])])
            links += zip(others, nodes, strict=True) if self.entries else []
            links += zip(nodes, others[::-1], strict=True) if self.exits else []
            first = nodes.stop
        return graph_of(inner + links + body)

    @property
    def domain(self):
        if self.inside == self.outside:
            return self.inside
        is_inside = np.arange(self.graph.num_arcs) < sum(map(len, self.regions))
        return nw.Bounds(*np.where(is_inside, np.c_[[*self.inside]], np.c_[[*self.outside]]))

    def probes(self, graph, weights):
        """For each region, the mean height by its own arcs."""
        parts = np.split(weights, np.cumsum([len(arcs) for arcs in self.regions]))
        pairs = zip(self.regions, parts, strict=False)
        return [nw.check(graph_of(arcs), own).potential.mean() for arcs, own in pairs]


SLOW_REGIONS = {
    "a small one-way grid": SlowRegions([one_way_grid(10)]),
    "three regions": SlowRegions([one_way_grid(16), one_way_layers(24, 3), one_way_band(90, 3)]),
    "far out in a grid": SlowRegions([one_way_grid(20)], body="grid", long_run=100),
    "lopsided throughout": SlowRegions([one_way_grid(20)], LOPSIDED, LOPSIDED, may_refuse=True),
    "finer than its body": SlowRegions([one_way_grid(20)], outside=WIDE),
    "coarser than its body": SlowRegions([one_way_grid(20)], inside=WIDE, may_refuse=True),
    "entered everywhere": SlowRegions([one_way_grid(20)], entries=True),
    "left everywhere": SlowRegions([one_way_grid(20)], exits=True),
    "woven into a wide body": SlowRegions(
        [one_way_grid(20)], outside=(-(10**4), 10**6), entries=True, exits=True
    ),
    "partly two-way": SlowRegions([partly_two_way(one_way_grid(20))]),
    "a lopsided ring": SlowRegions(
        [ring_with_chords(150, 5)], LOPSIDED, WIDE, may_refuse=True, long_run=1500
    ),
    "a two-way band": SlowRegions([band(200, 3)]),
}
