"""From weights to heights, times and a tree."""

from collections.abc import Sequence
from fractions import Fraction

from negweights_reference.tree_state import Lifted, Sourced


def lift(sourced: Sourced, weights: Sequence[int], tie_breakers: Sequence[Fraction]) -> Lifted:
    """Bellman-Ford on pairs. Both sequences cover the virtual arcs too."""
    nodes = range(sourced.graph.num_nodes)
    label, parent = {sourced.source: (0, Fraction(0))}, {}
    for _ in nodes:
        for arc, (tail, head) in enumerate(sourced.graph.arcs):
            if tail in label:
                offer = label[tail][0] + weights[arc], label[tail][1] + tie_breakers[arc]
                if head not in label or offer < label[head]:
                    label[head], parent[head] = offer, arc
    heights, times = zip(*(label[node] for node in nodes), strict=True)
    return Lifted(heights, times, frozenset(parent.values()))
