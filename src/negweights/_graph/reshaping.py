"""Graphs made from other graphs. Labels, weights and attributes come along."""

from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._graph import Graph, assemble
from negweights._labels import labels_at


def with_reverses(
    graph: Graph, which: NDArray[np.bool_] | bool, *, negated: bool = False
) -> tuple[Graph, NDArray[np.intp] | None]:
    """Each chosen arc is followed by its reverse, but a self-loop stays one arc.

    Also gives the old number of each arc, unless nothing changes.
    """
    if not np.any(which):
        return graph, None
    doubled = which & (graph.tails != graph.heads)
    arcs = np.arange(graph.num_arcs).repeat(1 + doubled)
    tails, heads, weights = graph.tails[arcs], graph.heads[arcs], _at(graph, arcs)
    reverses = np.flatnonzero(arcs[1:] == arcs[:-1]) + 1
    tails[reverses], heads[reverses] = heads[reverses], tails[reverses]
    if negated and weights is not None:
        weights = weights.astype(object)
        # The minus operator would round a Decimal.
        weights[reverses] = [
            x.copy_negate() if type(x) is Decimal else -x for x in weights[reverses]
        ]
    return assemble(tails, heads, graph.labels, weights, graph._attributes.of_arcs(arcs)), arcs


def end_keys(tails: NDArray[Any], heads: NDArray[Any]) -> NDArray[np.int64]:
    """One number for each pair of ends."""
    return np.asarray(tails.astype(np.int64) << 32 | heads)


def parallel_ends(arcs: Any) -> tuple[int, int] | None:
    """The tail and head of two parallel arcs, if there are any."""
    (keys := end_keys(arcs.tails, arcs.heads)).sort()
    repeated = keys[1:][keys[1:] == keys[:-1]]
    return divmod(int(repeated[0]), 2**32) if len(repeated) else None


def lacks_reverse(arcs: Any) -> NDArray[np.bool_]:
    """For each arc, whether no arc leads back from its head to its tail."""
    return ~np.isin(end_keys(arcs.heads, arcs.tails), end_keys(arcs.tails, arcs.heads))


def largest_component(graph: Graph) -> Graph:
    """The strong component with the most nodes; of several, the one with the earliest node."""
    return largest_component_and_arcs(graph)[0]


def largest_component_and_arcs(graph: Graph) -> tuple[Graph, NDArray[np.intp]]:
    if not graph.num_nodes:
        return graph, np.arange(0)
    component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
    inside = component == component[np.bincount(component)[component].argmax()]
    nodes = np.flatnonzero(inside)
    arcs = np.flatnonzero(inside[graph.tails] & inside[graph.heads])
    new_id = np.cumsum(inside, dtype=np.int32) - 1
    inner = assemble(
        new_id[graph.tails[arcs]],
        new_id[graph.heads[arcs]],
        labels_at(graph.labels, nodes),
        _at(graph, arcs),
        graph._attributes.of_nodes(nodes).of_arcs(arcs),
    )
    return inner, arcs


def _at(graph: Graph, arcs: NDArray[np.intp]) -> NDArray[Any] | None:
    return None if graph.weights is None else graph.weights[arcs]


def weights_by_ends(
    graph: Graph, other: Graph, nodes: NDArray[Any] | None = None
) -> NDArray[Any] | None:
    """The weights of `other` in the order of the arcs of `graph`, if both have the same arcs.

    `nodes` has the node of `graph` for each of `other`, or -1. By default, labels tell.
    Parallel arcs are matched in their order.
    """
    if nodes is None:
        node_of = {label: node for node, label in enumerate(graph.labels)}
        nodes = np.array([node_of.get(label, -1) for label in other.labels], np.int64)
    ours = end_keys(graph.tails, graph.heads)
    theirs = end_keys(nodes[other.tails], nodes[other.heads])
    our_order, their_order = np.argsort(ours, kind="stable"), np.argsort(theirs, kind="stable")
    if other.weights is None or not np.array_equal(ours[our_order], theirs[their_order]):
        return None
    weights = np.empty_like(other.weights)
    weights[our_order] = other.weights[their_order]
    return weights
