"""A graph cut into independent parts: the arcs to draw exactly, and a piece for each chain."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.seeds import SEED_MODULUS
from negweights._counting.exact_sampling import ExactPlan
from negweights._graph import Graph
from negweights._law import Law
from negweights._sampling.engine import Engine
from negweights._sampling.starts import CoreStart

Indices: TypeAlias = NDArray[np.int32]

_MOST_POOLS = 64


class Runs:
    """Ascending numbers by their unbroken runs, of which a graph's largest block has few."""

    def __init__(self, numbers: Indices) -> None:
        firsts = np.flatnonzero(np.diff(numbers, prepend=np.int32(-2)) != 1)
        self._skipped = (numbers[firsts] - firsts).astype(np.int32)
        self._lengths = np.diff(firsts, append=len(numbers)).astype(np.int32)

    def numbers(self) -> Indices:
        numbers = self._skipped.repeat(self._lengths)
        numbers += np.arange(len(numbers), dtype=np.int32)
        return numbers


@dataclass(frozen=True)
class Piece:
    arcs: Runs | None  # None for all of them
    nodes: NDArray[np.intp] | None
    engine: Engine
    start: CoreStart
    seed_offset: int

    def own(self, seed: int) -> int:
        return (seed + self.seed_offset) % SEED_MODULUS

    def in_graph(self, nodes: NDArray[Any]) -> NDArray[Any]:
        return nodes if self.nodes is None else self.nodes[nodes]


class Split:
    """Without `exact`, the whole graph is one piece. With it, so is each block that is left."""

    def __init__(self, law: Law, search: str, start: CoreStart, exact: ExactPlan | None) -> None:
        self.law, self.graph, self.exact = law, law.graph, exact
        self._search, self._start = search, start
        if exact is None:
            self.pieces = [Piece(None, None, Engine(law, search), start, 0)]
            return
        self.pieces = []
        for index, (arcs, is_one_block) in enumerate(_blocks(law.graph, exact)):
            nodes = _nodes_of(law.graph, arcs)
            own = (start[0][arcs], start[1][nodes]) if isinstance(start, tuple) else start
            whole = (len(arcs), len(nodes)) == (law.graph.num_arcs, law.graph.num_nodes)
            engine = Engine(
                law if whole else law.of_arcs(arcs, nodes), search, connected=is_one_block
            )
            offset = _core.splitmix64(0, index)
            self.pieces.append(Piece(None if whole else Runs(arcs), nodes, engine, own, offset))

    def __reduce__(self) -> tuple[Any, ...]:
        return Split, (self.law, self._search, self._start, self.exact)


def _blocks(graph: Graph, exact: ExactPlan) -> Iterator[tuple[Indices, bool]]:
    """The arcs of each block that `exact` leaves, and whether they are one block alone.

    A piece costs milliseconds however small it is, so the tiny blocks of a large graph are pooled.
    """
    if len(exact.arcs) == graph.num_arcs:
        return
    arcs = np.delete(np.arange(graph.num_arcs, dtype=np.int32), exact.arcs)
    blocks = exact.take_left_blocks()
    sizes = np.bincount(blocks)
    by_size = np.argsort(sizes, kind="stable")[np.count_nonzero(sizes == 0) :]
    pool = np.zeros(len(sizes), np.uint8)
    # Blocks that end in the same stretch of the arcs share a piece, unless one fills a stretch.
    stretch = -(-len(arcs) // _MOST_POOLS)
    alone = np.cumsum(sizes[by_size] >= stretch)
    pool[by_size] = np.where(alone, _MOST_POOLS + alone, np.cumsum(sizes[by_size]) // stretch)
    counts = np.bincount(pool[by_size])
    groups = _grouped(arcs, pool[blocks])
    del blocks
    yield from zip(groups, (counts[counts > 0] == 1).tolist(), strict=True)


def _nodes_of(graph: Graph, arcs: Indices) -> NDArray[np.intp]:
    is_tail = np.zeros(graph.num_nodes, bool)
    is_tail[graph.tails[arcs]] = True
    return np.flatnonzero(is_tail)


def _grouped(arcs: Indices, keys: NDArray[Any]) -> list[Indices]:
    if keys.min() == keys.max():
        return [arcs]
    order = np.argsort(keys, kind="stable")
    return np.split(arcs[order], np.flatnonzero(np.diff(keys[order])) + 1)
