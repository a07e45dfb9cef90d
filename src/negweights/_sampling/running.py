"""Running chains to their ends, alone or in teams."""

from collections.abc import Iterable, Iterator

from negweights._base.parallel import Poll
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.starts import CoreStart, Points
from negweights._sampling.team import Team


def run_chains(
    engine: Engine,
    moves: Moves,
    starts: Iterable[tuple[CoreStart, int]],
    rounds: int,
    poll: Poll | None,
    reverse: bool = False,
) -> Iterator[Points]:
    """Where each start leads with its seed; with `reverse`, by the rounds' time reversal."""
    if moves.lanes:
        yield from Team(engine, moves).run(starts, rounds, reverse, poll)
        return
    chain = engine.new_chain()
    for start, seed in starts:
        chain.restart(start, seed)
        chain.draw_direct_arcs(seed)
        chain.run(moves.to_core(), rounds, reverse, poll)
        yield chain.weights()
