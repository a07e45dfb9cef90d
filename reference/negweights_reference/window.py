"""A move among eight shifts of some heights."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from negweights_reference.paper.streams import Stream
from negweights_reference.placement import Placement
from negweights_reference.tree_state import Lifted


def window_of(state: Lifted, nodes: Collection[int], shifts: Sequence[int]) -> list[Lifted]:
    def shifted(shift: int) -> Lifted:
        heights = (h + shift * (node in nodes) for node, h in enumerate(state.heights))
        return state._replace(heights=tuple(heights))

    return list(map(shifted, shifts))


def reflect(weights: Sequence[Fraction], place: int, stream: Stream) -> int:
    """Lay the weights end to end, and mirror a uniform point of the one at `place`.

    Mirroring twice leads back, so this is reversible. It crosses the window where a fresh draw
    would only diffuse.
    """
    ends = [Fraction(0), *accumulate(weights)]
    low, high = ends[-1] - ends[place + 1], ends[-1] - ends[place]
    return stream.choose([max(Fraction(0), min(high, b) - max(low, a)) for a, b in pairwise(ends)])


def shift(
    state: Lifted,
    nodes: Collection[int],
    placement: Placement,
    weigh: Callable[[Lifted], Fraction],
    stream: Stream,
) -> Lifted:
    """All states of a window lay it with the same chance, so the move is reversible."""
    window = window_of(state, nodes, placement.shifts)
    return window[reflect([weigh(candidate) for candidate in window], placement.place, stream)]
