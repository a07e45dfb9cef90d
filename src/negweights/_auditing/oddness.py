"""Is one sample odder than nearly all its twins?

The sample and its twins are pooled, and each is scored against the pool by one rule. So the place
of a uniform sample is uniform. The pool grows until a pass is clear or a failure is possible.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from negweights._auditing.comparison import Comparison
from negweights._auditing.findings import Test
from negweights._auditing.p_values import Floats
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points
from negweights._auditing.thresholds import ANY, CYCLE
from negweights._auditing.twins import TWINS_AN_ORDER, Order, Twins, Workers
from negweights._base.plurals import counted

MOST_SAMPLES = 10
MOST_TWINS = 30_000
_NOTABLE_SCORE = 4
# Even a large sample has few light cycles. Where there is only one sample, their lack is so thin a
# sign that it needs most of the level, and a pool in which several places fail.
_GAP_SHARE, _GAP_PLACES = 2 / 3, 10
_GAP_ROUNDS = 2  # light cycles come and go that fast
_Placing = Callable[[Floats], int]  # the place of a pool's first row


@dataclass(frozen=True)
class _Trial:
    """Row 0 of `pool` has the statistics of the sample, and the others those of its twins."""

    sample: int
    pool: Floats
    place: int  # from 1 for the oddest
    share: float  # of the test's level

    @property
    def p_value(self) -> float:
        return self.place / len(self.pool) / self.share

    def is_cleared(self, level: float) -> bool:
        """The least p-value that clears falls as the pool grows, so stopping keeps it valid."""
        return self.place > 3 + 2 * level * self.share * len(self.pool)


def twins_needed(size: int, level: float) -> int:
    return math.floor(1 / (level * _share_of_each(size)) + 1e-6)


def _share_of_each(size: int) -> float:
    return 1 - _GAP_SHARE if size == 1 else 1 / size


@dataclass(frozen=True)
class Ranking:
    comparison: Comparison
    points: Points
    twins: Twins
    workers: Workers
    level: float

    def test(self, generator: np.random.Generator) -> tuple[Test, int]:
        """Gives the test and the oddest sample."""
        statistics, groups, size = self.twins.statistics, self.comparison.groups, len(self.points)
        by_scores, trials = partial(_place_by_scores, statistics), []
        # The oddest goes first. Stopping at a failure can only raise the least p-value.
        for sample in sorted(range(size), key=lambda k: -_scores(statistics, groups[k])[0].max()):
            trial = _Trial(sample, groups[sample], by_scores(groups[sample]), _share_of_each(size))
            trials.append(self._grown(trial, by_scores, twins_needed(size, self.level), self.twins))
            if trials[-1].p_value <= self.level:
                break
        oddest = min(trials, key=lambda trial: trial.p_value)
        scores = _scores(statistics, oddest.pool)[0]
        least = min(_NOTABLE_SCORE, scores.max())
        notable = [at for at in np.argsort(-scores, kind="stable").tolist() if scores[at] >= least]
        subject = "the sample is odder" if size == 1 else f"sample {oddest.sample} is odder"

        if size == 1 and oddest.p_value > self.level:
            by_gap = self._lightest_cycle(generator)
            if by_gap and by_gap.p_value < oddest.p_value:
                oddest, notable = by_gap, [statistics.gap_columns[CYCLE]]
                subject = "the lightest cycle is heavier"

        pool = replace(self.comparison, groups=oddest.pool[None])
        opening = f"Sample {oddest.sample}: " if size > 1 else ""
        findings = tuple(opening + finding for finding in pool.findings(notable))
        beaten, twins = len(oddest.pool) - oddest.place, counted(len(oddest.pool) - 1, "twin")
        evidence = f"{subject} than {beaten:,} of {twins}"
        exhibit = pool.exhibit(notable[0] if oddest.p_value <= self.level else StatisticSet.MEAN)
        return Test("rank", min(1.0, oddest.p_value), evidence, findings, exhibit), oddest.sample

    def _lightest_cycle(self, generator: np.random.Generator) -> _Trial | None:
        """A trial with short twins of its own, unless the twins at hand clear the sample."""

        def by_gap(pool: Floats) -> int:
            gaps = pool[:, self.twins.statistics.gap_columns[CYCLE]]
            if gaps[0] <= np.median(gaps):
                return len(pool)
            among_equals = generator.integers(np.count_nonzero(gaps == gaps[0]))
            return int(np.count_nonzero(gaps > gaps[0]) + 1 + among_equals)

        group = self.comparison.groups[0]
        if _Trial(0, group, by_gap(group), _GAP_SHARE).is_cleared(self.level):
            return None
        rounds, seed = min(self.twins.rounds, _GAP_ROUNDS), int(generator.integers(2**63))
        short = replace(self.twins, rounds=rounds, seed=seed)
        most = min(math.ceil(_GAP_PLACES / (self.level * _GAP_SHARE)), MOST_TWINS)
        return self._grown(_Trial(0, group[:1], 1, _GAP_SHARE), by_gap, most, short)

    def _grown(self, trial: _Trial, place_in: _Placing, most: int, twins: Twins) -> _Trial:
        sample = trial.sample
        while (made := len(trial.pool) - 1) < most and not trial.is_cleared(self.level):
            wanted = range(made, min(2 * made + TWINS_AN_ORDER, most))
            orders = [
                Order(self.points[sample, None], sample, wanted[first : first + TWINS_AN_ORDER])
                for first in range(0, len(wanted), TWINS_AN_ORDER)
            ]
            stage = f"ranking among {counted(wanted.stop, 'twin')}"
            results = self.workers.fill(twins, orders, stage)
            pool = np.concatenate([trial.pool, *(measured[0] for measured, _ in results)])
            trial = replace(trial, pool=pool, place=place_in(pool))
        return trial


def _place_by_scores(statistics: StatisticSet, pool: Floats) -> int:
    """A tie counts for the sample."""
    oddness = _scores(statistics, pool).max(axis=1)
    return int(np.count_nonzero(oddness >= oddness[0]))


def _scores(statistics: StatisticSet, pool: Floats) -> Floats:
    """How odd each member is in each tested statistic, in standard deviations."""
    values = pool[:, statistics.tested].copy()
    spreads = np.hypot(values.std(axis=0), statistics.steps[statistics.tested])
    floors = []
    for columns in statistics.end_columns:
        # The root of a count is nearly normal, with about one spread at all scales. Without that
        # floor, a single long cycle at a fine scale would outdo every fault.
        values[:, columns] = np.sqrt(values[:, columns])
        spreads[columns] = values[:, columns].std(axis=0)
        floors.append(max(float(np.median(spreads[columns])), 0.5))
    floors[ANY] = max(floors)
    for columns, floor in zip(statistics.end_columns, floors, strict=True):
        spreads[columns] = np.maximum(spreads[columns], floor)
    return np.asarray(np.abs(values - values.mean(axis=0)) / spreads)
