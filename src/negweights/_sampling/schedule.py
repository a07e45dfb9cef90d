"""The moves and the length of the chain on each piece of a graph."""

import math
import threading
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any, NamedTuple

from numpy.typing import NDArray

from negweights import _core
from negweights._base.parallel import Poll, worker_count
from negweights._base.turns import side_by_side
from negweights._sampling.balances import Witness
from negweights._sampling.diagnostics import Part
from negweights._sampling.engine import Moves
from negweights._sampling.length import choose_length
from negweights._sampling.moves import choose_moves, heights_alone
from negweights._sampling.options import RULES, Options
from negweights._sampling.pilots import Pilots
from negweights._sampling.running import run_chains
from negweights._sampling.split import Piece
from negweights._sampling.starts import CoreStart, Points, certified

_FIRST_LOOK_STREAM = 2**34


class Schedule(NamedTuple):
    """A piece's round and their number. A law that may have several peaks has a witness too."""

    moves: Moves
    rounds: int
    witness: Witness | None = None

    def ends(self, piece: Piece, seeds: Sequence[int], poll: Poll | None) -> Iterator[Points]:
        """The piece's points in the samples with these seeds of its own."""
        starts = ((self._start(piece, seed), seed) for seed in seeds)
        return run_chains(piece.engine, self.moves, starts, self.rounds, poll)

    def stray_nodes(
        self, piece: Piece, points: Points, seed: int, poll: Poll | None
    ) -> NDArray[Any] | None:
        """Of the piece: where this sample's chain is stuck apart from the pilots, if it is."""
        streams = count(_FIRST_LOOK_STREAM)

        def advance(points: Points, share: float) -> Points:
            start = certified(piece.engine.law.graph, points), _core.splitmix64(seed, next(streams))
            rounds = math.ceil(share * self.rounds)
            return next(run_chains(piece.engine, self.moves, [start], rounds, poll))

        return self.witness.stray_nodes(points, advance) if self.witness else None

    def _start(self, piece: Piece, seed: int) -> CoreStart:
        return (
            self.witness.peaks.start_of_sample(piece.start, seed) if self.witness else piece.start
        )


class Scheduled(NamedTuple):
    """A schedule, its account, and the sample if it is drawn already."""

    schedule: Schedule
    part: Part
    points: Points | None = None


def schedule_pieces(
    pieces: Sequence[Piece], options: Options, seed: int, with_sample: bool
) -> list[Scheduled]:
    """Side by side, the largest first. What the caller's thread works on is reported."""
    arcs = [piece.engine.num_arcs for piece in pieces]
    chain_arcs, caller = max(sum(arcs), 1), threading.current_thread()

    def job(index: int, poll: Poll) -> Scheduled:
        piece, is_caller = pieces[index], threading.current_thread() is caller

        def progress(stage: str, done: float, total: float | None) -> None:
            poll(0)
            if options.progress and is_caller:
                options.progress(stage, done, total)

        work = options.max_work and options.max_work / chain_arcs * arcs[index]
        workers = options.workers if is_caller else 1
        own_options = replace(options, max_work=work, progress=progress, workers=workers)
        pilot_seed = _core.splitmix64(seed, 2**32 + index)
        sample_seed = piece.own(seed) if with_sample else None
        return _schedule(piece, own_options, pilot_seed, sample_seed, 1 / len(pieces))

    jobs = [partial(job, index) for index in range(len(pieces))]
    return side_by_side(jobs, arcs, worker_count(options.workers))


def _schedule(
    piece: Piece, options: Options, seed: int, sample_seed: int | None, share: float
) -> Scheduled:
    engine, length = piece.engine, options.length
    if engine.num_moving_arcs == 0:
        return Scheduled(Schedule(Moves(), 0), Part("exact", engine.num_arcs, converged=True))
    if options.method in RULES:
        moves = Moves(rule=options.method, steps=engine.num_moving_arcs)
    elif options.method == "auto":
        moves = choose_moves(engine, for_teams=True)
    else:
        moves = heights_alone(engine)
    if length is not None:
        fixed = (
            Schedule(replace(moves, steps=length), 1) if moves.steps else Schedule(moves, length)
        )
        return Scheduled(fixed, Part(moves.name, engine.num_arcs, length))

    workers = worker_count(options.workers)
    pilots = Pilots(engine, moves, seed, workers, options.progress, piece.start, sample_seed)
    part = choose_length(pilots, options.max_work, share)
    witness = pilots.balances.witness if pilots.balances and part.converged else None
    schedule, sample = Schedule(moves, pilots.rounds, witness), pilots.sample
    del pilots  # their memory is better spent on the sample
    if sample is None:
        return Scheduled(schedule, part)
    sample.chain.rest()
    return Scheduled(schedule, part, sample.chain.weights())
