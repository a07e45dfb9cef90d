"""One node's height and its parent, given all else.

The time rises along the tree, so no choice of a parent can close a cycle. The node's children
keep their parents. Summing over their choices too would save up to half the rounds on narrow
domains, but it subtracts nearly equal sums, and fails on parallel arcs.
"""

from fractions import Fraction
from functools import partial

from negweights_reference.paper.streams import Stream
from negweights_reference.placement import Leeway, Placer, leeway_of, on_values
from negweights_reference.tree_state import Lifted, Sourced
from negweights_reference.window import shift


def with_each_parent(sourced: Sourced, state: Lifted, node: int) -> list[Lifted]:
    arcs = sourced.arcs_into(node)
    return [state._replace(tree=state.tree.difference(arcs) | {arc}) for arc in arcs]


def weight_with_any_parent(sourced: Sourced, node: int, state: Lifted) -> Fraction:
    return sum(map(sourced.weight_of, with_each_parent(sourced, state, node)), Fraction(0))


def leeway_with_any_parent(sourced: Sourced, state: Lifted, node: int) -> Leeway:
    return max(leeway_of(sourced, own, {node}) for own in with_each_parent(sourced, state, node))


def _anchors(sourced: Sourced, state: Lifted, node: int, stream: Stream) -> list[tuple[int, int]]:
    """The arcs to its children, with their signs; for a leaf, half the time those into it."""
    cut = sourced.cut_of({node}).items()
    to_children = [(arc, sign) for arc, sign in cut if sign < 0 and arc in state.tree]
    if to_children or not stream.below(2):
        return to_children
    return [(arc, sign) for arc, sign in cut if sign > 0 and arc < sourced.num_real_arcs]


def move_node(sourced: Sourced, state: Lifted, node: int, placer: Placer, stream: Stream) -> Lifted:
    """Moves the height with the parent summed out, and then draws the parent."""
    if sourced.has_gaps and (anchors := _anchors(sourced, state, node, stream)):
        placer = on_values(sourced, state, *anchors[stream.below(len(anchors))], placer)
    placement = placer(leeway_with_any_parent(sourced, state, node), stream)
    state = shift(state, {node}, placement, partial(weight_with_any_parent, sourced, node), stream)
    choices = with_each_parent(sourced, state, node)
    return choices[stream.choose([sourced.weight_of(choice) for choice in choices])]
