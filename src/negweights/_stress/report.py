"""What a stress test found, or what it covered."""

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from negweights._base.plurals import counted
from negweights._graph import Graph
from negweights._paths import Paths
from negweights._paths.nodes import show_number
from negweights._paths.problems import Problem

_SCREEN_LINES, _SCREEN_LETTERS, _ONE_LINE = 40, 2400, 240


@dataclass
class Coverage:
    """Of the instances that the solver got right."""

    problem: Problem
    families: Counter[str] = field(default_factory=Counter)
    with_negative_cycle: int = 0
    max_nodes: int = 0
    max_arcs: int = 0
    min_distance: Any = 0
    max_distance: Any = 0
    has_firm_arc: bool = False  # a negative one, beyond the tolerance
    has_firm_cycle: bool = False  # one that the tolerance does not forgive

    def add(self, family: str, truth: Paths) -> None:
        graph = truth.graph
        self.families[family] += 1
        self.max_nodes = max(self.max_nodes, graph.num_nodes)
        self.max_arcs = max(self.max_arcs, graph.num_arcs)
        assert graph.weights is not None
        self.has_firm_arc |= bool(graph.weights.min(initial=0) < -self.problem.tolerance)
        if truth.distances is None:
            self.with_negative_cycle += 1
            length = len(truth.cycle or ())
            self.has_firm_cycle |= (truth.cycle_weight or 0) < -length * self.problem.tolerance
            return
        finite = [distance for distance in truth.distances.tolist() if distance != math.inf]
        self.min_distance = min(self.min_distance, *finite)
        self.max_distance = max(self.max_distance, *finite)

    def lack(self) -> str | None:
        """Why a solver that ignores the weights would have passed too, if it would."""
        problem = self.problem
        if problem.returns == "verdict" and self.with_negative_cycle == self.families.total():
            return "every instance has a negative cycle"
        if problem.returns in ("verdict", "cycle"):
            return None if self.has_firm_cycle else "no instance has a negative cycle that counts"
        if problem.returns == "potential":
            return None if self.has_firm_arc else "a potential of 0 always fits"
        has_distance = max(-self.min_distance, self.max_distance) > problem.tolerance
        return None if has_distance else "every distance is 0, or within the tolerance of 0"

    def __str__(self) -> str:
        least, most = sorted(map(self.problem.signed, (self.min_distance, self.max_distance)))
        lines = [
            f"up to {counted(self.max_nodes, 'node')} and {counted(self.max_arcs, 'arc')}",
            f"distances from {show_number(least)} to {show_number(most)}",
            f"{self.with_negative_cycle:,} where the source reaches a negative cycle",
            *(f"{count:6,} {family}" for family, count in self.families.items()),
        ]
        return self.problem.worded("\n".join(f"  {line}" for line in lines))


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One kind of fault. `StressReport` documents its attributes."""

    kind: str
    fault: str
    family: str
    graph: Graph
    source: int
    test: str
    file: str
    notes: list[str]

    def __repr__(self) -> str:
        """With the file and the test, if those fit a screen."""
        file = f"As a file:\n{self.file}\n" if self.file else ""
        text = f"{self._heading()}\n\n{file}As a test:\n{self.test.rstrip()}"
        fits = text.count("\n") < _SCREEN_LINES and len(text) < _SCREEN_LETTERS
        return text if fits else self.in_short()

    def in_short(self) -> str:
        lines = " / ".join(line for line in self.file.splitlines() if not line.startswith("#"))
        return self._heading() + (f"\n  its lines: {lines}" if 0 < len(lines) < _ONE_LINE else "")

    def _heading(self) -> str:
        return "\n  ".join([f"FAIL, {self.kind}: {self.fault}", *self.notes])


def _of_first_finding(name: str) -> Any:
    return property(lambda report: getattr(report.findings[0], name) if report.findings else None)


@dataclass(frozen=True, eq=False, repr=False)
class StressReport:
    """The result of `stress`. It is true if the solver passed, and prints as a summary.

    Attributes:
        passed: whether every answer was right.
        seed: as `rng`, it repeats the run.
        covered: the number of right answers for each family of instances.
        remarks: what else happened, such as one time-out that did not repeat.
        findings: the first fault, or with `keep_going` one of each kind. Each has the attributes
            below, and `file`, its input as text. The report has those of the first, or None.
        kind: `wrong answer`, `unreadable answer`, `crash` or `time-out`.
        fault: what is wrong on `graph`.
        family: where the failing instance came from.
        graph: that instance, shrunk.
        source: the index of its source.
        test: code that fails until the fault is mended.
    """

    seed: int
    findings: tuple[Finding, ...]
    remarks: tuple[str, ...]
    _coverage: Coverage

    kind, fault, family = map(_of_first_finding, ["kind", "fault", "family"])
    graph, source, test = map(_of_first_finding, ["graph", "source", "test"])

    @property
    def passed(self) -> bool:
        return not self.findings

    @property
    def covered(self) -> dict[str, int]:
        return dict(self._coverage.families)

    def __bool__(self) -> bool:
        return self.passed

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        names = "kind", "fault", "family", "test", "file", "notes"
        findings = [{name: getattr(finding, name) for name in names} for finding in self.findings]
        whole = {"passed": self.passed, "seed": self.seed, "covered": self.covered}
        first = findings[0] if findings else dict.fromkeys(names)
        return whole | first | {"findings": findings, "remarks": list(self.remarks)}

    def __repr__(self) -> str:
        findings, answers = self.findings, counted(self._coverage.families.total(), "right answer")
        if not findings:
            parts = [f"PASS: {answers} (seed {self.seed})", str(self._coverage)]
        elif len(findings) == 1:
            parts = [repr(findings[0])]
        else:
            parts = [finding.in_short() for finding in findings]
        return "\n".join([*parts, *self.remarks])
