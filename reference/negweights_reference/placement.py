"""Where a window's eight shifts lie. All its states must lay it with the same chance."""

from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from negweights_reference.paper.streams import Stream
from negweights_reference.tree_state import Lifted, Sourced

LANES = 8


class Placement(NamedTuple):
    shifts: Sequence[int]
    place: int  # of the present state


class Leeway(NamedTuple):
    """How far a shift can go down and up before a rise passes a bound.

    No shift moves these two ends, so a window may be laid by them.
    """

    below: int
    above: int


Placer = Callable[[Leeway, Stream], Placement]


def leeway_of(sourced: Sourced, state: Lifted, nodes: Collection[int]) -> Leeway:
    rooms: dict[int, list[int]] = {-1: [], 1: []}  # by the direction of the shift
    for arc, sign in sourced.cut_of(nodes).items():
        rise, domain = sourced.rise(state, arc), sourced.values[arc].domain
        rooms[sign].append(domain.max - rise)
        if arc in state.tree:
            rooms[-sign].append(rise - domain.min)
    return Leeway(min(rooms[-1]), min(rooms[1]))


def evenly(spacing: int, place: int) -> Placement:
    return Placement([spacing * (lane - place) for lane in range(LANES)], place)


def spanning(leeway: Leeway, stream: Stream) -> Placement:
    """All the leeway is in the window, so a mirror image lies on the far side of the law."""
    spacing = (leeway.below + leeway.above) // LANES + 1
    return evenly(spacing, leeway.below // spacing)


def at_random(spacing: int) -> Placer:
    """The present state is equally likely to be any of the eight."""
    return lambda leeway, stream: evenly(spacing, stream.below(LANES))


def mixed(leeway: Leeway, stream: Stream) -> Placement:
    """Spanning windows alone would swing to and fro for ever. The core's mixture is tuned.

    The spacing is zero now and then, which the proof of irreducibility needs.
    """
    spacing = 1 + stream.below((leeway.below + leeway.above) // 4 + 1)
    placers = at_random(0), at_random(spacing), spanning
    return placers[stream.choose([1, 95, 160])](leeway, stream)


def on_values(sourced: Sourced, state: Lifted, arc: int, sign: int, placer: Placer) -> Placer:
    """Across gaps, even shifts would seldom bring a tree arc onto a value. These count its values.

    A shift changes the arc's rise by `sign` times its size.
    """
    rise, domain = sourced.rise(state, arc), sourced.values[arc].domain

    def place(leeway: Leeway, stream: Stream) -> Placement:
        if rise not in domain:
            return evenly(0, 0)
        fall, climb = leeway[::sign]
        within = domain.at_least(rise - fall).below(rise + climb + 1)
        rank = within.below(rise).size
        steps, own = placer(Leeway(rank, within.size - 1 - rank), stream)
        # A lane beyond the leeway gets a rise that is never possible.
        rises = [
            within.value(rank + step) if 0 <= rank + step < within.size else domain.max + 1
            for step in steps
        ]
        return Placement([sign * (other - rise) for other in rises], own)

    return place
