"""`audit_battery`, and its small revealing cases."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from negweights._auditing.api import audit, checked_alpha
from negweights._auditing.collecting import Sampler
from negweights._auditing.findings import Test, corrected
from negweights._auditing.report import Report
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import as_graph


class Case(NamedTuple):
    """Each word of `arcs` is a tail's digit and a head's, in base 36."""

    name: str
    arcs: str
    low: int
    high: int
    is_simple: bool = True

    @property
    def graph(self) -> Graph:
        return as_graph([(int(word[0], 36), int(word[1], 36)) for word in self.arcs.split()])


_TRIANGLE, _TWO_WAY_TRIANGLE = "01 12 20", "01 02 10 12 20 21"
# Every arc's least weight comes from a long path, and a fifth of the samples have a zero cycle.
_LONG_CYCLE = "01 12 23 34 45 56 67 78 89 9a ab bc cd de ef fg gh hi ij jk kl lm mn n0"
CASES = (
    Case("one arc", "01", -1, 1),
    Case("one arc", "01", -100, 100),
    Case("two-cycle", "01 10", -1, 1),
    Case("two-cycle and loop", "00 01 10", -2, 2, is_simple=False),
    Case("parallel arcs", "01 01 10", -2, 2, is_simple=False),
    Case("triangle", _TRIANGLE, -1, 1),
    Case("triangle", _TRIANGLE, -5, 2),
    Case("two cycles and a bridge", "01 10 12 23 32", -1, 1),
    Case("two-way triangle", _TWO_WAY_TRIANGLE, -1, 1),
    Case("two-way triangle", _TWO_WAY_TRIANGLE, -100, 100),
    Case("complete on four nodes", "01 02 03 10 12 13 20 21 23 30 31 32", -3, 3),
    Case("cycle of 24 arcs", _LONG_CYCLE, -1, 1),
)


def audit_battery(
    sampler: Sampler | str,
    *,
    real: bool = False,
    simple: bool = False,
    alpha: float = 0.01,
    rng: RngLike = None,
    progress: Progress | None = None,
    **options: Any,
) -> Report:
    """Audit a sampler on twelve small cases, the smallest first, and stop at one that fails.

    The report is that of the case that failed; if none did, its tests are the cases.

    Args:
        sampler: a function or a command, as for `audit`. Each domain is an interval around zero.
        real: use real intervals, not integers.
        simple: leave out the two cases with a self-loop or parallel arcs.
        alpha: the chance that a uniform sampler fails any case is at most this.
        rng, progress, options: as for `audit`, such as `size`, `chains`, `timeout` and `workers`.

    Raises:
        ValueError: if a sample does not fit its graph, or an option is wrong. An error of the
            sampler's own is passed on, with a note that names the case.

    >>> report = audit_battery(lambda graph, domain, seed: [domain.high] * graph.num_arcs, rng=1)
    >>> report.verdict, report.graph.num_arcs
    ('fail', 1)
    """
    if isinstance(sampler, str):
        if not all(f"{{{name}}}" in sampler for name in ("graph", "min", "max")):
            raise ValueError("for the battery, the command must take {graph}, {min} and {max}")
    elif not callable(sampler):
        raise TypeError("the battery needs a command, or a function sampler(graph, domain, seed)")
    alpha = checked_alpha(alpha)
    cases = [case for case in CASES if case.is_simple or not simple]
    generators = np.random.default_rng(draw_seed(rng)).spawn(len(cases))
    tests, doubts, total, share = [], [], 0, alpha / len(cases)
    for index, (case, generator) in enumerate(zip(cases, generators, strict=True)):
        domain = Domain((float(case.low), float(case.high)) if real else (case.low, case.high))
        name = f"{case.name}, {domain}"
        options["progress"] = progress and _within(progress, f"case {index + 1} of {len(cases)}")
        try:
            report = audit(case.graph, domain, sampler, alpha=share, rng=generator, **options)
        except Exception as error:
            error.add_note(f"in the battery's case: {name}")
            raise
        shared = corrected(report.tests, alpha, len(cases))
        p_value = min(test.p_value for test in shared)
        if report.verdict == "fail":
            note = f"This is the smallest case that fails ({name}), after {index} that did not."
            notes = (note, *report.notes)
            return replace(report, p_value=p_value, alpha=alpha, tests=shared, notes=notes)
        kinds = ", ".join(test.name for test in shared)
        tests.append(Test(name, p_value, f"{counted(report.num_samples, 'sample')}: {kinds}"))
        doubts += [] if report.passed else [f"{name}: {report.notes[0]}"]
        total += report.num_samples
    return Report._of(tests, alpha, None, None, total, doubts)


def _within(progress: Progress, case: str) -> Progress:
    return lambda stage, done, total: progress(f"{case}: {stage}", done, total)
