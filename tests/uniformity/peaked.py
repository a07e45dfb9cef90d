"""Laws with several peaks. The default must refuse them, or find the right one."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from traps import both_ways, clique, graph_of


@dataclass(frozen=True)
class Peaked:
    """`truth` is the probe's mean, the error of that, and the spread of one sample."""

    arcs: list
    domain: object
    probe: Callable
    truth: tuple
    odds: float = 1

    @property
    def graph(self):
        return graph_of(self.arcs)


def two_hubs(full, partial):
    """Leaves are linked to both hubs, but some have no arc to hub 1. Its arcs out come first."""
    leaves = range(2, 2 + full + partial)
    into_one = [(leaf, 1) for leaf in leaves[:full]]
    return list(product([1], leaves)) + both_ways(product([0], leaves)) + into_one


def some(pairs, chance, seed):
    pairs = list(pairs)
    kept = np.random.default_rng(seed).random(len(pairs)) < chance
    return [pair for pair, is_kept in zip(pairs, kept, strict=True) if is_kept]


def two_cliques(size, forth, back):
    first, second = range(size), range(size, 2 * size)
    across = some(product(first, second), forth, 1) + some(product(second, first), back, 2)
    return across + clique(0, size) + clique(size, size)


def ring_of_layers(widths):
    layers = np.split(np.arange(sum(widths)), np.cumsum(widths)[:-1])
    return [arc for pair in pairwise([*layers, layers[0]]) for arc in product(*pair)]
