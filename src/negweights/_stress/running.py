"""Runs a solver on instances, and shrinks the first that shows each kind of fault.

An answer that is not understood is held as a doubt. If the solver is then understood in the same
situation, it has failed. If it never is, its form is unknown to us, and the test is refused.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any

from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._instances.building import Instance
from negweights._paths.answers import Crash, Fault, NotUnderstood, TimeOut
from negweights._stress.hints import hint_for
from negweights._stress.report import Coverage, Finding, StressReport
from negweights._stress.series import Case, Scope, series
from negweights._stress.shrinking import OutOfBudget, Shrinker
from negweights._stress.trials import Solver, Trial

# Shrinking ends when the work adds up to this: a plain solver's nodes times arcs, and our own.
_SHRINK_WORK = 4e7
_MOST_TIME_OUTS = _MOST_DOUBTS = 30
_MAX_NODES_VARIED = 8
_TRIED_MISDESCRIBED = 0, 150, 6  # a slice of the series


@dataclass
class StressRun:
    """`options` are those that a printed test repeats."""

    solver: Solver
    scope: Scope
    seed: int
    timeout: float
    keep_going: bool
    options: dict[str, Any]
    progress: Progress | None
    _findings: dict[tuple[str, str], Finding] = field(default_factory=dict)
    _remarks: list[str] = field(default_factory=list)
    _understood: set[str] = field(default_factory=set)
    _doubts: dict[str, tuple[Case, Fault]] = field(default_factory=dict)
    _num_doubts = _num_time_outs = 0
    _slowest = 0.0

    def __post_init__(self) -> None:
        self.coverage = Coverage(self.solver.problem)
        self._variant = self.solver.variant(self.scope.leaving_traces())

    def over(self, cases: Iterable[Case]) -> StressReport:
        for case in cases:
            self._try(case)
            if self._num_time_outs == _MOST_TIME_OUTS:
                self._remarks.append(f"It was stopped after {_MOST_TIME_OUTS} time-outs.")
                break
            if (self._findings and not self.keep_going) or self._num_doubts == _MOST_DOUBTS:
                break
        for case, fault in self._doubts.values():
            hint = hint_for(fault, case, self.solver, self.scope, got_none_right=True)
            message = "; ".join(filter(None, [f"on {case.where}, {fault}", hint]))
            if not self._findings:
                self._refuse_if_misdescribed(case, fault)
                raise NotUnderstood(message)
            self._remarks.append(f"An answer was not understood: {message}.")
        findings = tuple(self._findings.values())
        return StressReport(self.seed, findings, tuple(self._remarks), self.coverage)

    def _try(self, case: Case) -> None:
        hangs = any(kind == TimeOut.kind for kind, _ in self._findings)
        limit = self._short_limit(1) if hangs else self.timeout
        trial = self._trial(self.solver, case, limit)
        if (fault := trial.fault) is None:
            self.coverage.add(case.family, trial.judge.paths)
            self._settle_doubt(trial)
            variant = case.is_varied and case.graph.num_nodes <= _MAX_NODES_VARIED and self._variant
            if variant and (fault := self._trial(variant, case, limit).fault):
                self._found(variant, case, fault)
        elif self._is_new_form(case, fault, trial):
            self._doubts.setdefault(trial.situation, (case, fault))
            self._num_doubts += 1
        elif isinstance(fault, Crash | TimeOut) or not self._may_misread():
            self._found(self.solver, case, fault)

    def _is_new_form(self, case: Case, fault: Fault, trial: Trial) -> bool:
        """A given instance is too little to learn a form from, so few of its faults are doubted."""
        is_doubtful = fault.doubt if case.instance else fault.doubt == "tolerance"
        is_unknown = is_doubtful or isinstance(fault, NotUnderstood)
        return bool(is_unknown) and trial.situation not in self._understood

    def _may_misread(self) -> bool:
        """Until the form is known, an answer may only look wrong. Two doubts are not about that."""
        return any(fault.variety not in ("blank", "digits") for _, fault in self._doubts.values())

    def _settle_doubt(self, trial: Trial) -> None:
        if trial.judge.paths.graph.num_nodes > 1:  # the answer for one node may be right by chance
            self._understood.add(trial.situation)
            if trial.situation in self._doubts:
                self._found(self.solver, *self._doubts.pop(trial.situation))

    def _trial(self, solver: Solver, case: Case, limit: float) -> Trial:
        trial = Trial.of(solver, case.graph, case.source, limit, self.scope.grid.places)
        self._slowest = max(self._slowest, trial.seconds)
        return trial

    def _short_limit(self, least: float) -> float:
        """For runs that may well hang, since each hang takes all of the limit."""
        return min(self.timeout, max(20 * self._slowest, least))

    def _found(self, solver: Solver, case: Case, fault: Fault) -> None:
        is_time_out, is_varied = isinstance(fault, TimeOut), solver is self._variant
        key = fault.kind, "varied" if is_varied else fault.variety
        self._num_time_outs += is_time_out
        if key in self._findings or (self._findings and not self.keep_going):
            return
        notes, limit = [f"found on {case.where}, with {_size_of(case)}"], self.timeout
        if case.instance is None:
            notes.clear()
        elif self._trial(solver, case, limit).fault:
            if not (is_time_out or is_varied or self._findings):
                self._refuse_if_misdescribed(case, fault)
            if shrunk := self._shrunk(solver, case, case.instance, fault):
                case, fault, limit = shrunk
                notes.append(f"shrunk to {_size_of(case)}")
        elif is_time_out and self._num_time_outs == 1:  # as after a pause of the whole machine
            self._remarks.append(f"It ran out of time on {case.where}, but not when run again.")
            return
        else:
            notes.append("it did not fail there again: the solver keeps state, or is random")
        self._findings[key] = self._finding(solver, case, fault, notes, limit)

    def _finding(
        self, solver: Solver, case: Case, fault: Fault, notes: list[str], limit: float
    ) -> Finding:
        source, is_first = case.source, case.instance is not None and not self.coverage.families
        graph = solver.named(solver.problem.signed_graph(case.graph), source)
        if solver.problem.has_one_source:
            notes.append(f"the source is node {graph.labels[source]}")
        if solver is self._variant:
            notes.append(solver.advice)
        elif hint := hint_for(fault, case, solver, self.scope, got_none_right=is_first):
            notes.append(hint)
        options = self.options | ({"timeout": limit} if isinstance(fault, TimeOut) else {})
        test = solver.test(graph, source, len(self._findings) + 1, options)
        file = solver.file(graph, source)
        return Finding(fault.kind, str(fault), case.family, graph, source, test, file, notes)

    def _shrunk(
        self, solver: Solver, case: Case, instance: Instance, fault: Fault
    ) -> tuple[Case, Fault, float] | None:
        """A smaller case with the same fault, and the time limit under which it showed."""
        seconds = self._short_limit(0.1 if isinstance(fault, TimeOut) else 1)
        calls, work, waited = 0, 0, 0.0

        def same_fault(candidate: Instance, limit: float) -> Fault | None:
            nonlocal waited
            other = self._trial(solver, self.scope.case(candidate), limit).fault
            waited += limit if isinstance(other, TimeOut) else 0
            is_same = other and (other.kind, other.variety) == (fault.kind, fault.variety)
            return other if is_same else None

        def fails(candidate: Instance) -> bool:
            nonlocal calls, work
            calls, work = calls + 1, work + (candidate.num_nodes + 150) * len(candidate.arcs)
            if calls > solver.max_shrinks or work > _SHRINK_WORK or waited > max(self.timeout, 3):
                raise OutOfBudget
            if self.progress:
                self.progress("shrinking", calls, None)
            return same_fault(candidate, seconds) is not None

        # Once more, with ample time: a busy machine or a solver with a memory may have misled us.
        ample = min(self.timeout, 20 * seconds)
        for candidate in Shrinker(instance, self.scope, fails).smaller()[:2]:
            if again := same_fault(candidate, ample):
                return self.scope.case(candidate, case.family), again, ample
        return None

    def _refuse_if_misdescribed(self, case: Case, fault: Fault) -> None:
        """With another option it may be right on this graph, and on enough others to be sure."""
        if case.instance is None:
            return
        for option, solver in self.solver.misdescribed():
            others = islice(series(self.scope, 0, self.seed), *_TRIED_MISDESCRIBED)
            trials = (
                self._trial(solver, each, self._short_limit(1)) for each in chain([case], others)
            )
            if not any(trial.fault for trial in trials):
                raise NotUnderstood(f"it is right with {option}, so pass that; without it, {fault}")


def _size_of(case: Case) -> str:
    return f"{counted(case.graph.num_nodes, 'node')} and {counted(case.graph.num_arcs, 'arc')}"
