"""Under bounds, an arc's play: about how far its rise can change, as a number of bits.

An arc off the tree only keeps its rise below its upper bound. The path back keeps it from falling,
so its play is the slack of its cycles, however narrow its own range is. A tree arc's rise must
also stay within that range. Plays only tune the moves, so any estimate would be valid.
"""

from collections.abc import Sequence

from negweights_reference.paper.components import strong_components
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values


def range_play(values: Values) -> int:
    """Only a pinned arc has none."""
    return ((values.domain.max - values.domain.min + 1) // 2).bit_length()


def cycle_plays(graph: Graph, values: Sequence[Values], potential: Sequence[int]) -> list[int]:
    """By arc, the least that the greatest slack on a cycle through it can be.

    The potential is feasible for the upper bounds, and an arc's slack is what its upper bound has
    beyond its rise there. The play is 0 exactly on the cycles that have no slack.
    """
    slacks = [
        (own.domain.max + potential[tail] - potential[head]).bit_length()
        for (tail, head), own in zip(graph.arcs, values, strict=True)
    ]
    plays: dict[int, int] = {}
    for bits in sorted(set(slacks)):
        arcs = {arc: ends for arc, ends in enumerate(graph.arcs) if slacks[arc] <= bits}
        component = strong_components(Graph(graph.num_nodes, list(arcs.values())))
        for arc, (tail, head) in arcs.items():
            if component[tail] == component[head]:
                plays.setdefault(arc, bits)
    return [plays[arc] for arc in range(len(graph.arcs))]
