"""One node's height and its parent, given all else.

The time rises along the tree, so no choice of a parent can close a cycle. The node's children
keep their parents. Summing over their choices too would save up to half the rounds on narrow
domains, but it subtracts nearly equal sums, and fails on parallel arcs.
"""

from fractions import Fraction
from functools import partial

from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Lifted, Sourced
from negweights_reference.window import shift


def with_each_parent(sourced: Sourced, state: Lifted, node: int) -> list[Lifted]:
    arcs = sourced.arcs_into(node)
    return [state._replace(tree=state.tree.difference(arcs) | {arc}) for arc in arcs]


def weight_with_any_parent(sourced: Sourced, node: int, state: Lifted) -> Fraction:
    return sum(map(sourced.weight_of, with_each_parent(sourced, state, node)), Fraction(0))


def move_node(sourced: Sourced, state: Lifted, node: int, spacing: int, stream: Stream) -> Lifted:
    """Moves the height with the parent summed out, and then draws the parent."""
    state = shift(state, {node}, spacing, partial(weight_with_any_parent, sourced, node), stream)
    choices = with_each_parent(sourced, state, node)
    return choices[stream.choose([sourced.weight_of(choice) for choice in choices])]
