"""From heights, times and a tree back to weights."""

from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Lifted, Sourced


def emit(sourced: Sourced, state: Lifted, stream: Stream) -> list[int]:
    """The real arcs' weights, by their law among the weightings that lift to `state`."""

    def weight(arc: int) -> int:
        rise = sourced.rise(state, arc)
        above = sourced.values[arc].above(rise)
        if arc in state.tree or stream.choose([above.mass, sourced.tie_mass(state, arc)]):
            return rise
        return above.draw(stream)

    return [weight(arc) for arc in range(sourced.num_real_arcs)]
