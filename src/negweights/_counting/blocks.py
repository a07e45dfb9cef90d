"""The blocks of a graph, and the values that matter on one."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.grid import MAX_MAGNITUDE
from negweights._check import check
from negweights._counting.values import Values
from negweights._graph import Graph


class Block(NamedTuple):
    """A biconnected piece of a strong component, standing for all of its shape."""

    num_nodes: int
    tails: NDArray[np.int32]
    heads: NDArray[np.int32]
    copies: NDArray[Any]  # a row of the graph's arcs for each

    @property
    def num_arcs(self) -> int:
        return len(self.tails)

    @property
    def is_cycle(self) -> bool:
        return self.num_nodes == self.num_arcs


def blocks_of(graph: Graph) -> list[Block]:
    """The largest first."""
    blocks = []
    for nodes, ends, arcs in _core.counting.shapes(graph.num_nodes, graph.tails, graph.heads):
        tails, heads = ends.view(np.int32).reshape(2, -1)
        blocks.append(Block(nodes, tails, heads, arcs.reshape(-1, len(tails))))
    return sorted(blocks, key=lambda block: -block.num_arcs)


def tightened(block: Block, values: Values) -> Values:
    """Without low values that the upper bounds, which must be consistent, cannot make up for."""
    if not values.ranges:
        return values.at_least(-(block.num_nodes - 1) * values.high)
    # No path back weighs more. This brings any lower bound that means "none" into the core's reach.
    most = sum(max(high, 0) for _, high in values.ranges)
    values = values.with_ranges((max(low, -most), high) for low, high in values.ranges)
    if not values.ranges or values.magnitude > MAX_MAGNITUDE:
        return values
    masses = values.to_core()
    lows = _core.counting.tightened_lows(block.num_nodes, block.tails, block.heads, masses)
    return values.with_ranges(zip(lows, (high for _, high in values.ranges), strict=True))


def always_consistent(block: Block, values: Values) -> bool:
    if values.low >= values.strict or not values.ranges:
        return values.low >= values.strict
    # A cycle of integers is positive exactly if it survives this small cut on each arc.
    lows = [block.num_nodes * low - values.strict for low, _ in values.ranges]
    return sum(lows) >= 0 if block.is_cycle else bool(check(Graph(block.tails, block.heads), lows))
