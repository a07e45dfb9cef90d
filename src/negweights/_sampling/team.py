"""Up to eight chains whose sweeps over the arcs are made at once, each in a lane of a vector."""

import threading
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from negweights._base.parallel import Poll
from negweights._base.turns import Pause
from negweights._core import dissection
from negweights._sampling.engine import TRIAL_ROUNDS, CoreChain, Engine, Moves
from negweights._sampling.starts import CoreStart, Points

LANES = 8
_NARROW_KINDS = dissection.TwoNarrowLanes, dissection.FourNarrowLanes, dissection.EightNarrowLanes
_WIDE_KINDS = dissection.TwoWideLanes, dissection.FourWideLanes, dissection.EightWideLanes


def lanes_for(engine: Engine, tree: dissection.Dissection, chains: int) -> "dissection._Lanes":
    """As few as hold the chains, since fewer take less memory and time."""
    kinds = _NARROW_KINDS if engine.layout.is_narrow else _WIDE_KINDS
    return kinds[bisect_left([2, 4], chains)](tree)


class Team:
    """A chain's course depends on its start and its seed alone, not on its lane or its company."""

    def __init__(self, engine: Engine, moves: Moves) -> None:
        self._engine, self._plain = engine, moves.plain_rounds
        self._chains: Sequence[CoreChain] = ()
        self._passes, self._lock = moves.passes, threading.Lock()

    def enlist(self, chains: Sequence[CoreChain], seeds: Sequence[int]) -> None:
        """The first call has the most chains."""
        if not self._chains:
            assert self._engine.tree is not None
            self._lanes = lanes_for(self._engine, self._engine.tree, len(chains))
        self._chains, self._arrivals, self._rounds = chains, 0, 0
        self._lanes.seed(seeds)

    def arrive(self, chain: CoreChain, round: int, poll: Poll) -> Pause:
        """Makes one chain's part of a round, on any thread. The last to arrive sweeps for all."""
        self._move_heights([chain], round, False, poll)
        with self._lock:
            self._arrivals += 1
            is_last = self._arrivals % len(self._chains) == 0
        if is_last:
            self._sweep(1, False, poll, load=round == 0 or round >= self._plain)
            self._rounds += 1
        return lambda: self._rounds > round

    def run(
        self, starts: Iterable[tuple[CoreStart, int]], rounds: int, reverse: bool, poll: Poll | None
    ) -> Iterator[Points]:
        """Where each start leads with its seed; with `reverse`, by the rounds' time reversal."""
        waiting, chains = iter(starts), list[CoreChain]()
        while group := list(islice(waiting, LANES)):
            chains = chains[: len(group)] or [self._engine.new_chain() for _ in group]
            self.enlist(chains, [seed for _, seed in group])
            for chain, (start, seed) in zip(chains, group, strict=True):
                chain.share_buffers_with(chains[0])
                chain.restart(start, seed)
                chain.draw_direct_arcs(seed)
            self._run(rounds, reverse, poll)
            yield from (chain.weights() for chain in chains)

    def _run(self, rounds: int, reverse: bool, poll: Poll | None) -> None:
        plain = min(rounds, self._plain)
        if not reverse:
            self._sweep(plain, False, poll)
        for done in range(plain, rounds):

            def report(_: int, done: int = done) -> None:
                if poll:
                    poll(done)

            report(done)
            if reverse:
                self._sweep(1, True, report)
                self._move_heights(self._chains, plain + rounds - 1 - done, True, report)
            else:
                self._move_heights(self._chains, done, False, report)
                self._sweep(1, False, report)
        if reverse:
            self._sweep(plain, True, poll)

    def _move_heights(
        self, chains: Sequence[CoreChain], round: int, reverse: bool, poll: Poll
    ) -> None:
        if round >= self._plain:
            heights = Moves(heights=True, passes=1 if round < TRIAL_ROUNDS else self._passes)
            for chain in chains:
                chain.clock = round
                chain.run(heights.to_core(), 1, reverse, poll)

    def _sweep(self, count: int, reverse: bool, poll: Poll | None, load: bool = True) -> None:
        if count:
            if load:
                self._lanes.load(self._chains)
            self._lanes.sweep(count, reverse, poll)
            self._lanes.store(self._chains)
