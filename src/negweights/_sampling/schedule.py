"""The moves and the length of the chain on each piece of a graph."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from negweights import _core
from negweights._base.parallel import Poll, worker_count
from negweights._base.turns import side_by_side
from negweights._sampling.diagnostics import Part
from negweights._sampling.engine import Moves
from negweights._sampling.length import choose_length, pilot_starts
from negweights._sampling.moves import choose_moves
from negweights._sampling.options import RULES, Options
from negweights._sampling.pilots import Pilots, RunningChain
from negweights._sampling.split import Piece
from negweights._sampling.starts import Points


class Scheduled(NamedTuple):
    """A piece's round, their number, the account of both, and the sample if it is drawn already."""

    moves: Moves
    rounds: int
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
    engine, points = piece.engine, None
    if engine.num_moving_arcs == 0:
        return Scheduled(Moves(), 0, Part("exact", engine.num_arcs, converged=True))
    if options.method in RULES:
        moves = Moves(rule=options.method, steps=engine.num_moving_arcs)
    elif options.method == "auto":
        moves = choose_moves(engine, for_teams=True)
    else:
        moves = Moves(heights=True)

    if options.length is not None:
        part = Part(moves.name, engine.num_arcs, options.length)
    else:
        starts, workers = pilot_starts(engine, moves, piece.start), worker_count(options.workers)
        sample = None
        if sample_seed is not None:
            sample = RunningChain(engine.new_chain(), piece.start, sample_seed, sample_seed)
        pilots = Pilots(engine, moves, starts, seed, workers, options.progress, sample)
        part = choose_length(pilots, options.max_work, share)
        del pilots  # their memory is better spent on the sample
        if sample:
            sample.chain.rest()
            points = sample.chain.weights()
    if moves.steps:
        return Scheduled(replace(moves, steps=part.length), 1, part, points)
    return Scheduled(moves, part.length, part, points)
