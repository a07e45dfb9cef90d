"""More graphs and laws that are meant to mix slowly. The weak links are each graph's last arcs."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

import negweights as nw
from traps import both_ways, clique, graph_of


@dataclass(frozen=True)
class Family:
    body: list
    links: list
    domain: object = (-100, 100)
    odds: float = 1
    may_refuse: bool = False
    long_run: int = 400  # rounds
    deep: bool = False  # so that the long run needs edge sweeps

    @property
    def graph(self):
        return graph_of(self.body + self.links)

    def probes(self, graph, weights):
        heights, links = nw.check(graph, weights).potential, weights[-len(self.links) :]
        return [
            weights.mean(),
            (weights < 0).mean(),
            heights.mean(),
            heights.std(),
            links.min(),
            links.sum(),
            abs(links[::2].sum() - links[1::2].sum()),
        ]


def sparse(first, size, degree):
    """A random graph with a cycle through all its nodes."""
    random = np.random.default_rng(first)
    pairs = random.integers(size, size=(size * (degree - 1), 2))
    ring = [(node, (node + 1) % size) for node in range(size)]
    return [(first + u, first + v) for u, v in ring + pairs.tolist() if u != v]


def ear(tail, first, length, head):
    return list(pairwise([tail, *range(first, first + length - 1), head]))


def band(size, width):
    return both_ways([(u, v) for u in range(size) for v in range(u + 1, min(size, u + width + 1))])


def grid(side):
    graph = nw.generate(f"grid:rows={side},cols={side}")
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


def bridges(offset, count):
    return both_ways([(node, offset + node) for node in range(count)])


def pinned_pairs():
    body, links = band(200, 3), both_ways([(node, node + 7) for node in range(0, 190, 5)])
    pins = [30, -30] * (len(links) // 2)
    bounds = nw.Bounds(pins + [-100] * len(body), pins + [100] * len(body))
    return Family(links + body[:-8], body[-8:], bounds)


TWO_CLIQUES = clique(0, 40) + clique(40, 40)
GRID_ARCS = grid(24)

FAMILIES = {
    "three cliques": Family(
        clique(0, 30) + clique(30, 30) + clique(60, 30), both_ways([(0, 30), (31, 60), (61, 1)])
    ),
    "two sparse clusters": Family(sparse(0, 200, 8) + sparse(200, 200, 8), bridges(200, 2)),
    "two hubs": Family(
        both_ways(product([0, 1], range(2, 150))) + both_ways(product([150, 151], range(152, 300))),
        both_ways([(2, 152), (3, 153)]),
    ),
    "two ears": Family(sparse(0, 200, 8) + ear(2, 200, 60, 3), ear(0, 259, 150, 1)),
    "thin band": Family(band(500, 4)[:-20], band(500, 4)[-20:]),
    "lollipop": Family(clique(0, 50), ear(0, 50, 200, 1)),
    "lopsided ring": Family(
        ear(0, 1, 1000, 0),
        [(k * 97, (k * 389 + 50) % 1000) for k in range(10)],
        (-100, 10),
        may_refuse=True,
        long_run=4000,
    ),
    "lopsided cliques": Family(TWO_CLIQUES, bridges(40, 2), (-1000, 10)),
    "real cliques": Family(TWO_CLIQUES, bridges(40, 2), (-1.0, 1.0)),
    "gapped cliques": Family(
        TWO_CLIQUES, bridges(40, 2), {-70, -30, -10, 0, 20, 50, 90}, may_refuse=True
    ),
    "even weights": Family(
        sparse(0, 150, 8) + sparse(150, 150, 8), bridges(150, 2), range(-100, 101, 10)
    ),
    "narrow grid": Family(GRID_ARCS[:-20], GRID_ARCS[-20:], (-1, 1)),
    "narrow cliques": Family(TWO_CLIQUES, bridges(40, 2), (-2, 2)),
    "high odds": Family(sparse(0, 150, 8) + sparse(150, 150, 8), bridges(150, 2), odds=20),
    "pinned pairs": pinned_pairs(),
    # These are large enough for the pilot's shortest form.
    "a clique on a large graph": Family(
        sparse(0, 4000, 10) + clique(4000, 40), bridges(4000, 2), long_run=100
    ),
    "an ear on a large graph": Family(sparse(0, 4000, 10), ear(0, 4000, 100, 1), long_run=100),
    "two large clusters": Family(
        sparse(0, 2000, 10) + sparse(2000, 2000, 10), bridges(2000, 2), long_run=100
    ),
    "a clique on a large grid": Family(
        grid(96) + clique(96**2, 40), bridges(96**2, 2), long_run=100, deep=True
    ),
    "two large bands": Family(
        band(2500, 4) + [(2500 + u, 2500 + v) for u, v in band(2500, 4)],
        bridges(2500, 10),
        long_run=200,
        deep=True,
    ),
    "with many bridges": Family(sparse(0, 2000, 10) + sparse(2000, 2000, 10), bridges(2000, 50)),
}
