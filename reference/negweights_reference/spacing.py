"""How widely to lay a window. Any choice that ignores the state is valid; the core's is tuned."""

from math import ceil, sqrt

from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Sourced


def draw_spacing(sourced: Sourced, nodes: set[int], stream: Stream) -> int:
    """Heights that hang by k arcs can move about 1 / sqrt(k) of an arc's range.

    It is zero now and then, which the proof of irreducibility needs.
    """
    widths = [
        values.domain.max - values.domain.min
        for (tail, head), values in zip(sourced.graph.arcs, sourced.values, strict=True)
        if (tail in nodes) != (head in nodes)
    ]
    widest = max(1, ceil(max(widths) / sqrt(len(widths) + 2)))
    return stream.choose([1, 255]) and 1 + stream.below(widest)
