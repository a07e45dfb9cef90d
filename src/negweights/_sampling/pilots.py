"""Pilot chains: the same moves from different starts, with a record of each."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from negweights import _core
from negweights._base.parallel import Poll
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.turns import Pause, take_turns
from negweights._sampling.agreement import Disagreement, Floats, compare
from negweights._sampling.balances import BalanceTest
from negweights._sampling.diagnostics import Counters, Statistics
from negweights._sampling.engine import CoreChain, Engine, Moves
from negweights._sampling.memory import Memory
from negweights._sampling.peaks import NUM_STARTS, Peaks, cause_of_peaks, offset_for
from negweights._sampling.starts import CoreStart, largest, valley_for
from negweights._sampling.team import LANES, Team
from negweights._sampling.window import BATCHES, Window

_MOST_REGIONS = 8192
_ARCS_WORTH_A_THREAD, _ARCS_WORTH_TIDYING = 4000, 2**19
_FINE_STREAM = 2**16


@dataclass(eq=False)
class RunningChain:
    """A chain on its way, with its statistics by round, and its heights and balances by batch."""

    chain: CoreChain
    start: CoreStart | float  # a float is the offset of a rounded start
    seed: int
    rounds: int = -1  # until it stands at its start
    team: Team | None = None
    first_mean: float = 0  # of its weights at the start
    statistics: list[list[float]] = field(default_factory=list)
    heights: Floats = field(default_factory=lambda: np.empty(0))
    balances: Floats = field(default_factory=lambda: np.empty(0))


class Pilots:
    """A flat and a valley pilot, one from the caller's start, and rounded ones for several peaks.

    With `sample_seed`, the sample's own chain keeps pace with them, but it is never looked at.
    """

    memory: Memory

    def __init__(
        self,
        engine: Engine,
        moves: Moves,
        seed: int,
        workers: int = 1,
        progress: Progress | None = None,
        start: CoreStart = "uniform",
        sample_seed: int | None = None,
    ) -> None:
        self.engine, self.moves, self.rounds = engine, moves, 0
        self._workers = workers if engine.num_moving_arcs >= _ARCS_WORTH_A_THREAD else 1
        self._progress, self._seed = progress, seed
        self._voted, self._lock = -1, threading.Lock()
        self._shift = ((engine.layout.num_nodes - 1) // _MOST_REGIONS).bit_length()
        firsts = np.arange(0, engine.layout.num_nodes, 2**self._shift)
        self.sizes = np.diff(firsts, append=engine.layout.num_nodes)  # of the heights' regions

        named: dict[str, CoreStart] = {"uniform": "uniform", "steep": valley_for(moves)}
        if start != "uniform":
            named["max" if start == largest(engine.law) else "given"] = start
        starts: list[CoreStart | float] = list(named.values())
        self.cause_of_peaks, self.balances = cause_of_peaks(engine.law), None
        if self.cause_of_peaks:
            fine_seed = _core.splitmix64(seed, _FINE_STREAM)
            self.balances = BalanceTest(Peaks(engine, fine_seed, self._report_fine_rounds))
            starts += [(index + offset_for(seed)) / NUM_STARTS for index in range(NUM_STARTS)]
            if sample_seed is not None:
                start = self.balances.peaks.start_of_sample(start, sample_seed)

        self.runners = [
            RunningChain(engine.new_chain(), own, _core.splitmix64(seed, index))
            for index, own in enumerate(starts)
        ]
        self.traced = dict(zip(named, self.runners, strict=False))
        self.sample = None
        if sample_seed is not None:
            self.sample = RunningChain(engine.new_chain(), start, sample_seed)
        self._all = self.runners + ([self.sample] if self.sample else [])
        for runner in self._all:
            runner.chain.share_buffers_with(self._all[0].chain)
        if moves.lanes:
            self._form_teams()

    def extend(self, *lengths: int) -> None:
        """Runs on to the last of the lengths. The memory test looks at each of them."""
        before, self.rounds = self.rounds, lengths[-1]
        windows = list(map(Window.ending_at, lengths, [before, *lengths]))
        self._window, stage = windows[-1], f"pilot, {counted(self.rounds, 'round')}"

        def report() -> None:
            if self._progress:
                done = sum(max(runner.rounds - before, 0) for runner in self._all)
                self._progress(stage, done, (self.rounds - before) * len(self._all))

        for runner in self.traced.values():
            runner.heights = np.zeros((BATCHES, len(self.sizes)))
        if self.balances:
            for runner in self.runners:
                runner.balances = np.zeros((BATCHES, len(self.balances.peaks.tour)))
        jobs = [partial(self._advance, runner, windows) for runner in self._all]
        take_turns(jobs, self._workers, report)
        if self.balances:
            self.balances.judge([own.balances for own in self.runners], self._window.batch)

    def traces(self) -> dict[str, Floats]:
        """In grid steps."""
        return {name: np.array(own.statistics) for name, own in self.traced.items()}

    def disagreement(self) -> Disagreement:
        """Of the heights and statistics in the last window."""
        runners, window = self.traced.values(), self._window
        shape = len(runners), BATCHES, window.batch, len(Statistics._fields)
        statistics = np.reshape([own.statistics[window.first :] for own in runners], shape)
        heights = np.array([own.heights for own in runners])
        heights /= window.batch
        return compare(heights, self.sizes, statistics.sum(axis=2) / window.batch)

    def work(self) -> float:
        counters = [Counters(*runner.chain.counters) for runner in self.runners]
        return sum(self.engine.work(self.moves, self.rounds, own.scanned) for own in counters)

    def _report_fine_rounds(self, done: int) -> None:
        if self._progress:
            self._progress("looking for peaks", done, None)

    def _form_teams(self) -> None:
        """One thread makes a team's sweeps, so with several threads the teams are smaller."""
        size = min(2 ** max(-(-len(self._all) // self._workers) - 1, 1).bit_length(), LANES)
        for first in range(0, len(self._all), size):
            members, team = self._all[first : first + size], Team(self.engine, self.moves)
            team.enlist([own.chain for own in members], [own.seed for own in members])
            for runner in members:
                runner.team = team

    def _advance(
        self, runner: RunningChain, windows: list[Window], poll: Poll
    ) -> Iterator[Pause | None]:
        moves = self.moves.to_core()
        for window in windows:
            for round in range(runner.rounds + 1, window.last + 1):
                if round == 0:
                    self._begin(runner)
                elif runner.team:
                    yield runner.team.arrive(runner.chain, round - 1, poll)
                else:
                    runner.chain.run(moves, 1, False, poll)
                if self._workers > 1 and self.engine.num_moving_arcs >= _ARCS_WORTH_TIDYING:
                    runner.chain.rest()  # or each worker keeps the buffers of every kind of round
                if round > 0 and runner is not self.sample:
                    self._record(runner, round, poll)
                runner.rounds = round
                yield self._meet(runner, window) if runner in self.runners[:2] else None

    def _begin(self, runner: RunningChain) -> None:
        start = runner.start
        if isinstance(start, float):
            assert self.balances is not None
            start = self.balances.peaks.start(start)
        runner.chain.restart(start, runner.seed)
        # Unless these are the same in all pilots, they differ for good.
        runner.chain.draw_direct_arcs(runner.seed if runner is self.sample else self._seed)
        runner.chain.rest()  # gives back what digging a valley took
        if runner in self.traced.values():
            runner.first_mean = runner.chain.weights().mean()

    def _record(self, runner: RunningChain, round: int, poll: Poll) -> None:
        batch = (round - self._window.first - 1) // self._window.batch
        if runner in self.traced.values():
            row, sums = runner.chain.observe(self.engine.regions, self._shift, poll)
            runner.statistics.append(row)
            if batch >= 0:
                runner.heights[batch] += sums
        if self.balances and batch >= 0:
            runner.balances[batch] += self.balances.peaks.balances(runner.chain.weights())

    def _meet(self, runner: RunningChain, window: Window) -> Pause:
        """The flat and the valley pilot wait for each other after each round, for the vote."""
        flat, valley = self.runners[:2]
        with self._lock:
            if flat.rounds == valley.rounds > self._voted:
                if runner.rounds == 0:
                    self.memory = Memory(flat.chain, valley.chain)
                else:
                    self.memory.vote(runner.rounds, window)
                self._voted = runner.rounds
        return lambda: self._voted == runner.rounds
