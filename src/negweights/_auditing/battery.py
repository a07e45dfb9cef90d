"""`audit_battery`, and its small revealing cases."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from negweights._auditing.api import audit, checked_alpha
from negweights._auditing.collecting import Sampler
from negweights._auditing.examination import verdict_of, with_share
from negweights._auditing.findings import Test
from negweights._auditing.report import Report
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import as_graph


@dataclass(frozen=True)
class Case:
    """Each word of `arcs` is a tail's digit and a head's."""

    name: str
    arcs: str
    low: int
    high: int
    is_simple: bool = True

    @property
    def graph(self) -> Graph:
        return as_graph([(int(tail), int(head)) for tail, head in map(tuple, self.arcs.split())])


_TRIANGLE, _TWO_WAY_TRIANGLE = "01 12 20", "01 02 10 12 20 21"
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
    Case("eight-cycle", "01 12 23 34 45 56 67 70", -1, 1),
    Case("complete on four nodes", "01 02 03 10 12 13 20 21 23 30 31 32", -3, 3),
)


def audit_battery(
    sampler: Sampler,
    *,
    real: bool = False,
    simple: bool = False,
    chains: bool = False,
    alpha: float = 0.01,
    size: int | None = None,
    rng: RngLike = None,
    progress: Progress | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Report:
    """Audit a sampler on twelve small cases, the smallest first, and stop at one that fails.

    The report is that of the case that failed; if none did, its tests are the cases.

    Args:
        sampler: a function `sampler(graph, domain, seed)`, as for `audit`. Each domain is an
            interval around zero, from `domain.low` to `domain.high`.
        real: use real intervals, not integers.
        simple: leave out the two cases with a self-loop or parallel arcs.
        alpha: the chance that a uniform sampler fails any case is at most this.
        size: the number of samples of each case; by default 2,000, or 50,000 with `chains`.
        chains, rng, progress, workers, executor: as for `audit`.

    Raises:
        ValueError: if a sample does not fit its graph, or an option is wrong. An error of the
            sampler's own is passed on, with a note that names the case.

    >>> report = audit_battery(lambda graph, domain, seed: [domain.high] * graph.num_arcs, rng=1)
    >>> report.verdict, report.graph.num_arcs
    ('fail', 1)
    """
    if not callable(sampler):
        raise TypeError("the battery needs a function sampler(graph, domain, seed)")
    alpha = checked_alpha(alpha)
    cases = [case for case in CASES if case.is_simple or not simple]
    generators = np.random.default_rng(draw_seed(rng)).spawn(len(cases))
    tests, doubts, total = [], [], 0
    for index, (case, generator) in enumerate(zip(cases, generators, strict=True)):
        domain = Domain((float(case.low), float(case.high)) if real else (case.low, case.high))
        name = f"{case.name}, {domain}"
        try:
            report = audit(
                case.graph,
                domain,
                sampler,
                chains=chains,
                alpha=alpha / len(cases),
                size=size,
                rng=generator,
                progress=progress and _within(progress, f"case {index + 1} of {len(cases)}"),
                workers=workers,
                executor=executor,
            )
        except Exception as error:
            error.add_note(f"in the battery's case: {name}")
            raise
        shared = tuple(with_share(test, len(cases), alpha) for test in report.tests)
        p_value = min(test.p_value for test in shared)
        if report.verdict == "fail":
            note = f"This is the smallest case that fails ({name}), after {index} that did not."
            notes = (note, *report.notes)
            return replace(report, p_value=p_value, alpha=alpha, tests=shared, notes=notes)
        kinds = ", ".join(test.name for test in shared)
        tests.append(Test(name, p_value, f"{counted(report.num_samples, 'sample')}: {kinds}"))
        doubts += [] if report.passed else [f"{name}: {report.notes[0]}"]
        total += report.num_samples
    verdict, least = verdict_of(tests, alpha, bool(doubts)), min(test.p_value for test in tests)
    return Report(verdict, least, alpha, tuple(tests), None, None, total, tuple(doubts))


def _within(progress: Progress, case: str) -> Progress:
    return lambda stage, done, total: progress(f"{case}: {stage}", done, total)
