"""A chain that has stopped would look like one with an endless memory, and never be judged."""

import numpy as np

from negweights._auditing.support import Points, arc_name
from negweights._base.plurals import counted
from negweights._graph import Graph

# A right chain stands still too, whenever it refuses a step. So a standstill counts only if it
# is this long, and far longer than any that came to an end.
LEAST_DRAWS = 100
_TIMES_THE_LONGEST = 10
_LEAST_MOVES_OF_AN_ARC = 50


def find(graph: Graph, points: Points, chains: list[range], least: int = LEAST_DRAWS) -> str | None:
    """Names a chain that stands still for half its run, or an arc that moves only in others."""
    # Column 0 is for the whole weighting, and the others are for the arcs.
    longest = moves = np.zeros(1 + graph.num_arcs, np.int64)
    last_stays = []
    for chain in chains:
        draws = points[chain.start : chain.stop]
        moved = draws[1:] != draws[:-1]
        moved = np.column_stack([moved.any(axis=1), moved])
        times = np.arange(1, len(draws), dtype=np.int32)[:, None]
        last_moves = np.maximum.accumulate(moved * times)
        stays = np.diff(last_moves, axis=0, prepend=0)
        longest, moves = np.maximum(longest, stays.max(axis=0, initial=0)), moves + moved.sum(0)
        last_stays.append(len(draws) - last_moves.max(axis=0, initial=0))

    for number, (chain, stays) in enumerate(zip(chains, last_stays, strict=True)):
        is_long = stays >= np.maximum(least, _TIMES_THE_LONGEST * longest)
        draws_of_chain = counted(len(chain), "draw")
        if is_long[0] and stays[0] == len(chain):
            return f"Chain {number} never moves: its {draws_of_chain} are all equal."
        if is_long[0] and 2 * stays[0] >= len(chain):
            return f"Chain {number} stops moving: the last {stays[0]:,} of its draws are equal."
        is_stuck = (is_long & (stays == len(chain)) & (moves >= _LEAST_MOVES_OF_AN_ARC))[1:]
        if is_stuck.any():
            arc = arc_name(graph, int(is_stuck.argmax()))
            return f"In chain {number}, {arc} never moves in {draws_of_chain}; in others it does."
    return None
