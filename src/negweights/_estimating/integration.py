"""Measuring the expected number of negative arcs at each odds of a rule.

Pilots find each odds' burn-in, and a trial its noise. Those fix the lengths of fresh, independent
chains, which alone make the estimate, so no chain stops for what it has seen. The error comes from
the spread between them. Half start flat, with too few negative arcs, and half start steep and at
higher odds, with too many. So what is left of the starts partly cancels, and widens the error.
"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from negweights import _core
from negweights._base.parallel import Poll
from negweights._base.progress import Progress
from negweights._base.turns import side_by_side
from negweights._counting.work import work_limit
from negweights._estimating.quadrature import QuadratureRule
from negweights._estimating.starting_law import StartingLaw
from negweights._io import warn
from negweights._sampling.agreement import Floats
from negweights._sampling.diagnostics import Part, Statistics
from negweights._sampling.engine import Engine
from negweights._sampling.length import choose_length
from negweights._sampling.moves import choose_moves
from negweights._sampling.pilots import Pilots
from negweights._sampling.refusal import ConvergenceWarning, disagreement, refuse_or_warn
from negweights._sampling.starts import valley_for

T = TypeVar("T")

_FEWEST_CHAINS, _MOST_CHAINS = 4, 32  # at one odds
_BURN_INS_A_CHAIN = 8  # that it is measured for, before another chain is added
_FINENESSES = (1, 2, 4)
# The variance that is planned for lies so far below the aim, since the noise is known only roughly.
_MARGIN_AFTER_PILOT, _MARGIN_AFTER_TRIAL = 2.5, 1.4
_TRIAL_SHARE = 1 / 16
_PILOT_SHARE = 1 / 5  # of max_work
_DOUBT = "an estimate might be off by far more than its standard error"


@dataclass(frozen=True)
class Integral:
    value: float
    error: float
    converged: bool


@dataclass(frozen=True)
class _Piloted:
    part: Part
    rounds: int  # of all pilots
    noise: float  # rounds times the variance of a mean over them
    work_a_round: float

    @property
    def burn_in(self) -> int:
        return self.part.length


class Integrator:
    def __init__(
        self,
        start: StartingLaw,
        aim: float,
        seed: int,
        workers: int,
        max_work: float | None,
        progress: Progress | None,
        labels: Sequence[Hashable],
        strict: bool,
    ) -> None:
        self._steepness, self._aim, self._seed = start.steepness, aim, seed
        self._workers, self._max_work, self._progress = workers, max_work, progress
        self._engine = Engine(start.law)
        self._moves = choose_moves(self._engine)
        self._labels, self._strict = labels, strict
        self.rounds = 0

    def integrate(self) -> Integral:
        nodes, degree = self._engine.layout.num_nodes, self._engine.degree
        for fineness in _FINENESSES:
            rule = QuadratureRule.of(self._steepness, nodes, degree, fineness)
            pilots = self._pilots(rule)
            stuck = [index for index, own in enumerate(pilots) if not own.part.converged]
            if stuck:
                refuse_or_warn(self._doubt(rule, stuck[-1], pilots[stuck[-1]].part), self._strict)
            rounds, is_cut = self._lengths(rule, pilots)
            means, variances = self._measure("estimating", rule, pilots, rounds)
            noise = math.sqrt(math.fsum(rule.weights**2 * variances))
            roughness = rule.roughness(means, variances)
            is_smooth = roughness <= noise or math.hypot(noise, roughness) <= self._aim
            if stuck or is_smooth:
                break
        else:
            abrupt = f"the share of negative arcs changes too abruptly for {len(pilots)} odds"
            refuse_or_warn(f"{_DOUBT}: {abrupt}. Allow more values on each arc.", self._strict)
        value, error = math.fsum(rule.weights * means), math.hypot(noise, roughness)
        converged = is_smooth and not stuck
        if converged and is_cut and error > self._aim:
            shortfall = (
                f"max_work (--max-work) allowed a standard error of {error:.2g}, not "
                f"{self._aim:.2g}; half the error takes four times the work"
            )
            warn(shortfall, ConvergenceWarning)
        return Integral(value, error, converged)

    def _doubt(self, rule: QuadratureRule, index: int, part: Part) -> str:
        needed_work = part.pilot_work * len(rule.odds) / _PILOT_SHARE
        cause = disagreement(part, self._labels, needed_work)
        return f"{_DOUBT}: with odds of {rule.odds[index]:.2g} for negative values and {cause}"

    def _pilots(self, rule: QuadratureRule) -> list[_Piloted]:
        limit = self._max_work and _PILOT_SHARE * self._max_work / len(rule.odds)

        def pilot(index: int, seed: int, poll: Poll) -> _Piloted:
            engine = self._engine.with_odds(rule.odds[index])
            chains = Pilots(engine, self._moves, seed, 1, lambda *_: poll(0))
            part = choose_length(chains, limit)
            if self._strict and not part.converged:  # spares the wait for the other odds
                refuse_or_warn(self._doubt(rule, index, part), strict=True)
            column, batch = Statistics._fields.index("negative_fraction"), part.length // 4
            shares = np.array([trace[-2 * batch :, column] for trace in part.traces.values()])
            means = shares.reshape(-1, batch).mean(axis=1) * engine.num_arcs
            # A negative arc may be too rare to have been seen.
            noise = batch * float(means.var(ddof=1)) + 1 / shares.size
            rounds = part.length * len(chains.runners)
            return _Piloted(part, rounds, noise, part.pilot_work / rounds)

        jobs = [partial(pilot, index) for index in range(len(rule.odds))]
        pilots = self._run("pilots", jobs, [1] * len(jobs))
        self.rounds += sum(own.rounds for own in pilots)
        return pilots

    def _lengths(self, rule: QuadratureRule, pilots: list[_Piloted]) -> tuple[Floats, bool]:
        """The rounds to measure at each odds, and whether the work limit has cut them."""
        least = _FEWEST_CHAINS * np.array([own.burn_in for own in pilots], float)
        if not all(own.part.converged for own in pilots):
            return least, False
        costs = np.array([own.work_a_round for own in pilots])

        def plan(noises: Floats, margin: float) -> tuple[Floats, bool]:
            # Rounds in proportion to each term's deviation give the least variance.
            deviations = rule.weights * np.sqrt(noises)
            wanted = margin * math.fsum(deviations) / self._aim / self._aim
            allowed = work_limit(self._max_work) / math.fsum(deviations * costs)
            return np.maximum(least, deviations * min(wanted, allowed)), wanted > allowed

        noises = np.array([own.noise for own in pilots])
        rounds, is_cut = plan(noises, _MARGIN_AFTER_PILOT)
        if rounds.sum() <= _BURN_INS_A_CHAIN * least.sum():
            return rounds, is_cut
        trial = np.maximum(least, _TRIAL_SHARE * rounds)
        _, variances = self._measure("measuring the noise", rule, pilots, trial, burn_ins=1)
        return plan(variances * trial + noises / _MOST_CHAINS, _MARGIN_AFTER_TRIAL)

    def _measure(
        self,
        stage: str,
        rule: QuadratureRule,
        pilots: list[_Piloted],
        rounds: Floats,
        burn_ins: int = _BURN_INS_A_CHAIN,
    ) -> tuple[Floats, Floats]:
        """By odds, the mean number of negative arcs and the variance of that mean."""

        def mean(index: int, start: str, length: int, seed: int, poll: Poll) -> float:
            odds, burn_in, moves = rule.odds[index], pilots[index].burn_in, self._moves.to_core()
            first_odds = odds if start == "uniform" else min(3 * odds, math.sqrt(odds))
            first = self._engine.with_odds(first_odds).new_chain()
            first.restart(start, seed)
            first.run(moves, burn_in // 3, False, poll)
            first.rest()
            chain = self._engine.with_odds(odds).new_chain()
            chain.take_over(first, _core.splitmix64(seed, 2**33))
            chain.run(moves, burn_in - burn_in // 3, False, poll)
            return int(chain.count_negative(moves, length, poll).sum()) / length

        jobs, sizes, ends = [], [], []
        for index, (own, wanted) in enumerate(zip(pilots, rounds, strict=True)):
            chains = int(wanted / (burn_ins * own.burn_in)) // 2 * 2
            chains = min(max(chains, _FEWEST_CHAINS), _MOST_CHAINS)
            length = math.ceil(wanted / chains)
            starts = ["uniform", valley_for(self._moves)] * (chains // 2)
            jobs += [partial(mean, index, start, length) for start in starts]
            sizes += [own.burn_in + length] * chains
            ends.append(len(jobs))
        self.rounds += sum(sizes)
        groups = np.split(np.array(self._run(stage, jobs, sizes)), ends[:-1])
        # Chains that saw no change at all may have missed a rare one.
        variances = [
            own.var(ddof=1) / len(own) or 1 / total**2
            for own, total in zip(groups, rounds, strict=True)
        ]
        return np.array([own.mean() for own in groups]), np.array(variances)

    def _run(
        self, stage: str, jobs: Sequence[Callable[[int, Poll], T]], sizes: list[int]
    ) -> list[T]:
        """Gives each job a seed of its own. The last, at the highest odds, are slowest."""
        self._seed = seed = _core.splitmix64(self._seed, 2**32)
        seeded = [partial(job, _core.splitmix64(seed, index)) for index, job in enumerate(jobs)]

        def report(done: Iterable[int]) -> None:
            if self._progress:
                self._progress(stage, sum(sizes[index] for index in done), sum(sizes))

        results = side_by_side(seeded, range(len(jobs)), self._workers, report)
        report(range(len(jobs)))
        return results
