"""Graphs of many shapes, each with about a given number of arcs."""

from collections.abc import Callable
from itertools import pairwise
from math import isqrt
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

import negweights as nw

Arcs: TypeAlias = NDArray[Any]  # a row (tail, head) for each


def generated(description: str) -> Arcs:
    graph = nw.generate(description, rng=1)
    return np.column_stack([graph.tails, graph.heads])


def both_ways(links: Arcs) -> Arcs:
    return np.vstack([links, links[:, ::-1]])


def random_arcs(nodes: int, arcs: int) -> Arcs:
    return np.random.default_rng(1).integers(nodes, size=(arcs, 2))


def lattice(*sides: int, periodic: bool = False) -> Arcs:
    """Each link leads to the higher node, or around."""
    nodes = np.arange(np.prod(sides)).reshape(sides)
    links = []
    for axis in range(len(sides)):
        pairs = np.stack([nodes, np.roll(nodes, -1, axis)], axis=-1)
        links.append((pairs if periodic else np.delete(pairs, -1, axis)).reshape(-1, 2))
    return np.vstack(links)


def banded_dag(arcs: int) -> Arcs:
    nodes, random = arcs // 5, np.random.default_rng(1)
    tails = random.integers(nodes - 1, size=arcs)
    heads = np.minimum(tails + random.integers(1, 20, size=arcs), nodes - 1)
    back = random.integers(nodes // 2, size=5)
    return np.vstack([np.column_stack([tails, heads]), np.column_stack([back + nodes // 2, back])])


def geometric(arcs: int) -> Arcs:
    nodes = arcs // 10
    points = np.random.default_rng(1).random((nodes, 2))
    return both_ways(KDTree(points).query_pairs(np.sqrt(10 / np.pi / nodes), output_type="ndarray"))


def small_world(arcs: int) -> Arcs:
    return both_ways(np.array(nx.watts_strogatz_graph(arcs // 6, 6, 0.02, seed=1).edges))


def ring_with_chords(arcs: int) -> Arcs:
    nodes = arcs * 99 // 100
    return np.vstack([lattice(nodes, periodic=True), random_arcs(nodes, arcs - nodes)])


def tree_with_shortcuts(arcs: int) -> Arcs:
    nodes = np.arange(1, arcs * 9 // 20)
    tree = both_ways(np.column_stack([nodes // 2, nodes]))
    return np.vstack([tree, random_arcs(len(nodes), arcs - len(tree))])


def ring_of_cliques(arcs: int, size: int = 12) -> Arcs:
    clique, firsts = generated(f"complete:n={size}"), range(0, arcs // (size - 1), size)
    ring = np.array([(one + 1, other) for one, other in pairwise([*firsts, 0])])
    return np.vstack([*(clique + first for first in firsts), both_ways(ring)])


def many_blocks(arcs: int) -> Arcs:
    block = generated("gnp:n=40,d=5")
    return np.vstack([block + 40 * index for index in range(arcs // len(block))])


def hubs(arcs: int, count: int = 5) -> Arcs:
    leaves = np.arange(count, count + arcs // (2 * count))
    return both_ways(np.column_stack([np.tile(range(count), len(leaves)), leaves.repeat(count)]))


SHAPES: dict[str, Callable[[int], Arcs]] = {
    "GNP of degree 10": lambda arcs: generated(f"gnp:n={arcs // 10},d=10"),
    "GNP of degree 2": lambda arcs: generated(f"gnp:n={arcs // 2},d=2"),
    "complete": lambda arcs: generated(f"complete:n={isqrt(arcs)}"),
    "RHG": lambda arcs: generated(f"rhg:n={arcs // 10},d=10"),
    "scale-free": lambda arcs: generated(f"scalefree:n={arcs // 6},k=3"),
    "geometric": geometric,
    "small world": small_world,
    "grid": lambda arcs: both_ways(lattice(*[isqrt(arcs // 4)] * 2)),
    "cubic grid": lambda arcs: both_ways(lattice(*[round((arcs / 6) ** (1 / 3))] * 3)),
    "one-way torus": lambda arcs: lattice(*[isqrt(arcs // 2)] * 2, periodic=True),
    "ladder": lambda arcs: both_ways(lattice(2, arcs // 6)),
    "two-way ring": lambda arcs: both_ways(lattice(arcs // 2, periodic=True)),
    "cycle": lambda arcs: lattice(arcs, periodic=True),
    "ring with chords": ring_with_chords,
    "banded DAG with five arcs back": banded_dag,
    "tree with shortcuts": tree_with_shortcuts,
    "ring of cliques": ring_of_cliques,
    "many small blocks": many_blocks,
    "five hubs": hubs,
    "parallel arcs": lambda arcs: random_arcs(arcs // 100, arcs // 20).repeat(20, axis=0),
}
