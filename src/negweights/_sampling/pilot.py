"""Choosing a chain's length: run pilots from different starts until they agree.

The sample's own chain then runs that long on a fresh stream. Its state never stops it, since
stopping when it looks settled would favour the states that look settled.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from negweights import _core
from negweights._domain import grid_of
from negweights._progress import Progress
from negweights._sampling.diagnostics import Counters, Part, Statistics
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.starts import CoreStart

MAX_R_HAT = 1.1
# Whatever its work limit, a pilot gets this many rounds.
PATIENCE = 64


def split_r_hat(traces: Sequence[Sequence[float]]) -> float:
    """Gelman's statistic on the last two quarters of each trace: near 1 if they all agree.

    Sums are exactly rounded, so that no CPU's vector width can tip a decision.
    """
    n = len(traces[0]) // 4
    pieces = [piece for trace in traces for piece in (trace[-2 * n : -n], trace[-n:])]
    if all(min(piece) == max(piece) for piece in pieces):
        return 1.0 if len({piece[0] for piece in pieces}) == 1 else math.inf
    within = math.fsum(map(_variance, pieces)) / len(pieces)
    between = _variance([math.fsum(piece) / n for piece in pieces])
    return math.sqrt((n - 1) / n + between / within)


def _variance(values: Sequence[float]) -> float:
    mean = math.fsum(values) / len(values)
    return math.fsum((x - mean) * (x - mean) for x in values) / (len(values) - 1)


@dataclass
class Pilot:
    """Chains that make the same moves from different starts, with a trace of each."""

    engine: Engine
    moves: Moves
    starts: Mapping[str, CoreStart]
    seed: int
    progress: Progress | None = None

    def __post_init__(self) -> None:
        self.rounds = 0
        self._chains = [self.engine.new_chain() for _ in self.starts]
        self._traces = [np.empty((0, len(Statistics._fields))) for _ in self.starts]
        for i, (chain, start) in enumerate(zip(self._chains, self.starts.values(), strict=True)):
            chain.restart(start, _core.splitmix64(self.seed, i))
            # The same in all chains, or they would differ for good.
            chain.draw_direct_arcs(self.seed)

    def run(self, max_work: float, max_rounds: float = math.inf) -> Part:
        """Lengthen the chains by half at a time, until they agree or a limit is reached."""
        rounds = self._least_rounds()
        while True:
            self._extend_to(rounds)
            r_hat = {
                name: split_r_hat([trace[:, column].tolist() for trace in self._traces])
                for column, name in enumerate(Statistics._fields)
            }
            agreed = max(r_hat.values()) <= MAX_R_HAT and self._tight_sets_moved()
            if agreed or (
                rounds >= PATIENCE and (rounds >= max_rounds or self._work() >= max_work)
            ):
                break
            rounds += rounds // 2
        unit = grid_of(self.engine.domain).unit
        traces = {
            name: trace * [unit, 1, unit]
            for name, trace in zip(self.starts, self._traces, strict=True)
        }
        length = rounds * (self.moves.steps or 1)
        num_arcs = self.engine.num_arcs
        return Part(self.moves.name, num_arcs, length, agreed, r_hat, traces, self._work())

    def _work(self) -> float:
        return sum(
            self.engine.work(self.moves, self.rounds, Counters(*chain.counters).scanned)
            for chain in self._chains
        )

    def _least_rounds(self) -> int:
        arcs = self.engine.num_moving_arcs
        # The statistics of a small graph are too noisy to show much, but its rounds are cheap.
        rounds = min(max(2**16 // arcs, 16), PATIENCE)
        # Random steps must reach every arc, and no statistic would notice a few left out.
        return max(rounds, 2 * arcs.bit_length() + 8) if self.moves.steps else rounds

    def _tight_sets_moved(self) -> bool:
        """Popping that keeps hitting its cap leaves a part of the state where it started."""
        if not self.moves.heights or self.moves.sweep:
            return True
        return all(4 * chain.redrawn >= self.rounds for chain in self._chains)

    def _extend_to(self, rounds: int) -> None:
        more, unit = rounds - self.rounds, self.moves.steps or 1
        for i, chain in enumerate(self._chains):

            def poll(done: int, before: int = i * more) -> None:
                if self.progress:
                    stage = f"pilot, {rounds} rounds"
                    self.progress(stage, before + done / unit, more * len(self._chains))

            rows = chain.trace(self.moves.to_core(), more, poll)
            self._traces[i] = np.concatenate([self._traces[i], rows])
        self.rounds = rounds
