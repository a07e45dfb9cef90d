"""A move among eight evenly spaced shifts of some heights."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Lifted

LANES = 8


def window_of(state: Lifted, nodes: Collection[int], spacing: int, place: int) -> list[Lifted]:
    """The present state is the one at `place`."""

    def shifted(shift: int) -> Lifted:
        heights = (h + shift * (node in nodes) for node, h in enumerate(state.heights))
        return state._replace(heights=tuple(heights))

    return [shifted(spacing * (lane - place)) for lane in range(LANES)]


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
    spacing: int,
    weigh: Callable[[Lifted], Fraction],
    stream: Stream,
) -> Lifted:
    """All states of a window lay it with the same chance, so the move is reversible."""
    place = stream.below(LANES)
    window = window_of(state, nodes, spacing, place)
    return window[reflect([weigh(candidate) for candidate in window], place, stream)]
