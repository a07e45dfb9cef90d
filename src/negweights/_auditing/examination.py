"""Chooses the tests, runs them, and reaches a verdict.

The choice never looks at the weights. Each test has an equal share of alpha, so the chance that
any of them fails uniform samples is at most alpha, however they depend on each other. The thinning
of chains does look at the weights, and leaves some dependence, so there the rate is not proved.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing import dependence, marginals, oddness, shifts, standstill, states
from negweights._auditing.chains import LEAST_KEPT, thin
from negweights._auditing.collecting import Collection
from negweights._auditing.comparison import Comparison
from negweights._auditing.control import Controls
from negweights._auditing.findings import Test, corrected
from negweights._auditing.ranges import Ranges
from negweights._auditing.report import Report
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points, first_violation
from negweights._auditing.twins import Twins, Workers
from negweights._base.plurals import counted
from negweights._counting.exact_sampling import plan_exact
from negweights._graph import Graph
from negweights._law import Law
from negweights._sampling.kernel import Kernel

# With fewer, a shift of the mean weight by 3% of the domain could go unnoticed.
_LEAST_WEIGHTS = 2000
# Chi-square is exact, so it has no room for the dependence that thinning leaves.
_FURTHER_THINNING = 3
_LEAST_P_VALUE = 1e-300  # zero is left to what is impossible
_SUPPORT = Test("support", 1.0, "every weight is in the domain, and no cycle is negative")


@dataclass(frozen=True)
class Examination:
    graph: Graph  # with its labels, which the law's graph lacks
    law: Law
    samples: Collection
    alpha: float
    has_chains: bool
    rounds: int | None
    generator: np.random.Generator
    workers: Workers

    def report(self) -> Report:
        if self.samples.size == 0:
            return self._report([], ["There are no samples."])
        rows = self.law.meant(self.samples.rows())
        if violation := first_violation(self.graph, self.law, rows):
            finding = f"In sample {violation.sample}, {violation.text}."
            test = Test("support", 0.0, "no correct sampler can return this weighting", (finding,))
            return self._report([test], sample=violation.sample, cycle=violation.cycle)
        num_free = np.count_nonzero(Ranges(self.law).sizes > 1)
        if num_free == 0 or self._num_states == 1:
            return self._report([_SUPPORT], notes=["Only one weighting is consistent."])
        points, needed = self.law.points_of(rows), math.ceil(_LEAST_WEIGHTS / num_free)
        if self.has_chains:
            return self._report_on_chains(points, max(needed, LEAST_KEPT))
        doubt = f"Too little data: a pass on this graph takes {counted(needed, 'sample')}."
        return self._report_on_law(points, *self._twins(), [doubt] if len(points) < needed else [])

    def _report_on_chains(self, points: Points, needed: int) -> Report:
        given = self.samples.chains()
        # Where one weighting has most of the mass, a right chain may never leave it.
        must_move = states.log_of_fewest(self.law, self._num_states) >= math.log(1.5)
        if must_move and (finding := standstill.find(self.graph, points, given)):
            finding += " Look for a step that is always refused, or a state that is not updated."
            test = Test("movement", 0.0, "how long each chain stands still", (finding,))
            return self._report([_SUPPORT, test])
        twins, controls = self._twins()
        kept, chains = thin(points, given, twins.statistics)
        doubts = [chains.shortfall(needed)] if len(kept) < needed else []
        if len(kept) >= LEAST_KEPT:
            report = self._report_on_law(kept, twins, controls, doubts)
        elif finding := standstill.find(self.graph, points, given, least=LEAST_KEPT // 3):
            advice = f"It takes {standstill.LEAST_DRAWS} equal draws to fail a chain for that."
            report = self._report([_SUPPORT], [f"{finding} {advice}"])
        else:
            report = self._report([_SUPPORT], doubts)
        notes = [*report.notes, str(chains)]
        if copies := len(given) - chains.num_chains:
            left_out = counted(copies, "chain")
            notes.append(f"Left out as copies of others: {left_out}. Give each its own seed.")
        return replace(report, notes=tuple(notes), chains=chains)

    def _report_on_law(
        self, points: Points, twins: Twins, controls: Controls | None, doubts: list[str]
    ) -> Report:
        law, generator, ranges = self.law, self.generator, twins.statistics.ranges
        for arcs in self._parallel:
            # The law is blind to the order of such arcs, and a writer may not be.
            points[:, arcs] = generator.permuted(points[:, arcs], axis=2)
        names = self._choose(len(points), twins)
        level = self.alpha / max(len(names), 1)
        if "statistics" not in names and "rank" not in names:
            doubts.append(
                f"Too little data: {counted(len(points), 'sample')} cannot show a bias at alpha "
                f"{self.alpha:g}. Give more samples, or raise alpha."
            )

        comparison, sums = shifts.compare(points, twins, self.workers, "marginals" in names)
        if controls and (unmixed := controls.doubt(twins, comparison, generator)):
            doubts.append(unmixed)
        else:
            twins_are = "uniform samples" if law.odds == 1 else "true samples"
            comparison = replace(comparison, twins_are=twins_are)

        run: dict[str, Callable[[], Test]] = {
            "dependence": lambda: dependence.dependence(ranges.levels(points), generator),
            "statistics": lambda: shifts.shifts(comparison, level),
            "marginals": lambda: marginals.marginals(self.graph, points, sums, comparison),
            "chi-square": lambda: states.chi_square(law, points[:: self._step], generator),
            "repeats": lambda: states.repeats(law, points, self._num_states, self._parallel),
        }
        tests, culprit = [test() for name, test in run.items() if name in names], None
        # Ranking a bad sample takes many twins, and cannot undo a failure.
        if "rank" in names and all(test.p_value > level for test in tests):
            ranking = oddness.Ranking(comparison, points, twins, self.workers, level)
            test, oddest = ranking.test(generator)
            tests.append(test)
            culprit = oddest if test.p_value <= level else None

        tests = [replace(test, p_value=max(test.p_value, _LEAST_P_VALUE)) for test in tests]
        shared = corrected(tests, self.alpha, len(names))
        notes = [twins.note(comparison)]
        if not doubts and all(test.p_value > self.alpha for test in shared):
            notes.append(_note_on_power(comparison, self.alpha))
        return self._report([_SUPPORT, *shared], doubts, notes=notes, sample=culprit)

    def _twins(self) -> tuple[Twins, Controls | None]:
        law, seed = self.law, int(self.generator.integers(2**63))
        if self.rounds is None:
            exact = plan_exact(law, everything=False)
            if len(exact.arcs) == law.graph.num_arcs:
                return Twins(StatisticSet(law), exact, 0, seed), None
        kernel, own_seed = Kernel(law), int(self.generator.integers(2**63))
        threads = 1 if self.workers.executor else self.workers.number
        controls = Controls(kernel, own_seed, threads, self.workers.progress)
        statistics = StatisticSet(law, kernel.tour())
        return Twins(statistics, kernel, self.rounds or controls.default_rounds(), seed), controls

    def _choose(self, size: int, twins: Twins) -> list[str]:
        """The tests that apply, less those that could not reach their share of alpha."""
        applies = {
            "statistics": size > 1,
            "marginals": size >= marginals.LEAST_SAMPLES,
            "chi-square": states.can_list(self._num_states, size // self._step),
            "repeats": size > 1 and not self.has_chains,
            "dependence": size >= dependence.LEAST_SAMPLES and not self.has_chains,
            "rank": size <= oddness.MOST_SAMPLES,
        }
        least = shifts.least_p_value(size, twins)
        applies["statistics"] &= least <= self.alpha / sum(applies.values())
        needed = oddness.twins_needed(size, self.alpha / sum(applies.values()))
        applies["rank"] &= needed <= oddness.MOST_TWINS
        return [name for name, chosen in applies.items() if chosen]

    @cached_property
    def _num_states(self) -> int | None:
        return states.count_states(self.law)

    @cached_property
    def _parallel(self) -> list[NDArray[np.int64]]:
        return states.interchangeable_arcs(self.law) if self.samples.mixes_parallel_arcs else []

    @property
    def _step(self) -> int:
        return _FURTHER_THINNING if self.has_chains else 1

    def _report(self, tests: list[Test], doubts: Sequence[str] = (), **fields: Any) -> Report:
        subject = self.graph, self.law.given, self.samples.size
        odds = float(self.law.odds)
        return Report._of(tests, self.alpha, *subject, doubts, negative_odds=odds, **fields)


def _note_on_power(comparison: Comparison, alpha: float) -> str:
    # The threshold of a normal score among some 500 tails, and enough beyond it to cross it mostly.
    gaps = (math.sqrt(2 * math.log(500 / alpha)) + 1.5) * comparison.deviation
    mean = gaps[StatisticSet.MEAN] * comparison.statistics.unit
    return (
        f"It would take a gap of about {mean:.2g} in the mean weight to fail, or of "
        f"{100 * gaps[StatisticSet.NEGATIVE]:.2g} points in the percentage of negative arcs."
    )
