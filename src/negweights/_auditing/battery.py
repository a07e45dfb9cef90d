"""`audit_battery`, and its small revealing cases."""

from collections.abc import Callable
from dataclasses import replace
from itertools import permutations
from typing import Any

import numpy as np

from negweights._auditing.api import audit, checked_alpha
from negweights._auditing.findings import Test, corrected
from negweights._auditing.report import Report
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._domain import Domain

_ARC, _PAIR, _TRIANGLE = [(0, 1)], [(0, 1), (1, 0)], [(0, 1), (1, 2), (2, 0)]
# Each has a name, its arcs, and the ends of its domain.
_CASES = (
    ("one arc", _ARC, -1, 1),
    ("one arc", _ARC, -100, 100),
    ("two-cycle", _PAIR, -1, 1),
    ("two-cycle and loop", [(0, 0), *_PAIR], -2, 2),
    ("parallel arcs", _ARC + _PAIR, -2, 2),
    ("triangle", _TRIANGLE, -1, 1),
    ("triangle", _TRIANGLE, -5, 2),
    ("two cycles and a bridge", [*_PAIR, (1, 2), (2, 3), (3, 2)], -1, 1),
    ("two-way triangle", list(permutations(range(3), 2)), -1, 1),
    ("two-way triangle", list(permutations(range(3), 2)), -100, 100),
    ("complete on four nodes", list(permutations(range(4), 2)), -3, 3),
    # Every least weight comes from a long path, and a fifth of the samples have a zero cycle.
    ("cycle of 24 arcs", [(node, (node + 1) % 24) for node in range(24)], -1, 1),
)
_NOT_SIMPLE = "two-cycle and loop", "parallel arcs"


def audit_battery(
    sampler: Callable[..., Any] | str,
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
    cases = [case for case in _CASES if not (simple and case[0] in _NOT_SIMPLE)]
    generators = np.random.default_rng(draw_seed(rng)).spawn(len(cases))
    tests, doubts, total, share = [], [], 0, alpha / len(cases)
    for index, (kind, arcs, low, high) in enumerate(cases):
        domain = Domain((float(low), float(high)) if real else (low, high))
        name = f"{kind}, {domain}"
        options["progress"] = progress and _within(progress, f"case {index + 1} of {len(cases)}")
        try:
            report = audit(arcs, domain, sampler, alpha=share, rng=generators[index], **options)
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
