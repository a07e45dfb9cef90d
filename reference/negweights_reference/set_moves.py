"""Shifts of sets of nodes. One changes only the rises of the arcs across its border, its cut."""

from negweights_reference.paper.components import reachable
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import Stream
from negweights_reference.placement import Placer, leeway_of, on_values
from negweights_reference.tree_state import Lifted, Sourced
from negweights_reference.window import shift


def subtree_of(sourced: Sourced, state: Lifted, top: int) -> set[int]:
    tree = Graph(sourced.graph.num_nodes, [sourced.graph.arcs[arc] for arc in state.tree])
    return reachable(tree, top)


def move_subtree(
    sourced: Sourced, state: Lifted, top: int, placer: Placer, stream: Stream
) -> Lifted:
    """The tree stays, so any rule that sees only the tree may choose `top`."""
    return move_set(sourced, state, subtree_of(sourced, state, top), placer, stream)


def move_set(
    sourced: Sourced, state: Lifted, nodes: set[int], placer: Placer, stream: Stream
) -> Lifted:
    """Any set that no height chose. The source stays at 0, so the others move in its place."""
    if sourced.source in nodes:
        nodes = set(range(sourced.graph.num_nodes)) - nodes
    if sourced.has_gaps:
        anchors = [(arc, sign) for arc, sign in sourced.cut_of(nodes).items() if arc in state.tree]
        placer = on_values(sourced, state, *anchors[stream.below(len(anchors))], placer)
    placement = placer(leeway_of(sourced, state, nodes), stream)
    return shift(state, nodes, placement, sourced.weight_of, stream)
