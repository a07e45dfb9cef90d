"""Other tools reorder arcs and renumber nodes. This finds each arc again by its ends."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._graph import Graph
from negweights._graph.reshaping import weights_by_ends
from negweights._law import Law


def arc_order(graph: Graph, other: Graph) -> NDArray[np.int64]:
    """The arc of `other` for each arc of `graph`. Parallel arcs keep their order."""
    if other.num_arcs != graph.num_arcs:
        arcs = counted(other.num_arcs, "arc")
        raise ValueError(f"it has {arcs}, but the graph has {graph.num_arcs:,}")
    numbered = other.with_weights(np.arange(other.num_arcs))
    for nodes in _numberings(graph, other):
        if (order := weights_by_ends(graph, numbered, nodes)) is not None:
            return order
    raise ValueError(
        "its arcs are not those of the graph, whether its nodes are taken by name, "
        "as numbered from 0, or as numbered from 1"
    )


def _numberings(graph: Graph, other: Graph) -> Iterator[NDArray[np.int64]]:
    """Our node for each of theirs, or -1. Two that both fit differ by a symmetry."""
    node_of = {str(label): node for node, label in enumerate(graph.labels)}
    names = [str(label) for label in other.labels]
    yield np.array([node_of.get(name, -1) for name in names], np.int64)
    numbers = [int(name) if name.isdecimal() and len(name) < 10 else -1 for name in names]
    yield from (np.array(numbers, np.int64) - first for first in (0, 1))
    yield np.arange(other.num_nodes)


def interchangeable_arcs(law: Law) -> list[NDArray[np.int64]]:
    """For each k from 2, the sets of k arcs with equal ends and ranges, as an array's rows."""
    columns = [law.graph.tails, law.graph.heads, law.lows, law.highs]
    keys = np.array([column for column in columns if column is not None])
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
    sizes = np.diff(starts, append=len(order))
    return [order[starts[sizes == k, None] + np.arange(k)] for k in np.unique(sizes[sizes > 1])]
