"""Shifts of sets of nodes. One changes only the rises of the arcs across its border, its cut."""

from negweights_reference.paper.components import reachable
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Lifted, Sourced
from negweights_reference.window import shift


def subtree_of(sourced: Sourced, state: Lifted, top: int) -> set[int]:
    tree = Graph(sourced.graph.num_nodes, [sourced.graph.arcs[arc] for arc in state.tree])
    return reachable(tree, top)


def move_subtree(sourced: Sourced, state: Lifted, top: int, spacing: int, stream: Stream) -> Lifted:
    """The tree stays, so any rule that sees only the tree may choose `top`."""
    return shift(state, subtree_of(sourced, state, top), spacing, sourced.weight_of, stream)


def move_district(
    sourced: Sourced, state: Lifted, nodes: set[int], spacing: int, stream: Stream
) -> Lifted:
    """Any set that no height chose. The source stays at 0, so the others move in its place."""
    if sourced.source in nodes:
        nodes = set(range(sourced.graph.num_nodes)) - nodes
    return shift(state, nodes, spacing, sourced.weight_of, stream)
