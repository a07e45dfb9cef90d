"""`audit_steps`."""

import math
import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from negweights._auditing.api import checked_alpha
from negweights._auditing.files import files_in, law_to_test, stated_laws
from negweights._auditing.findings import Test, corrected
from negweights._auditing.report import Report
from negweights._auditing.steps.draws import NUM_TESTS, Draws
from negweights._auditing.steps.replay import Replay
from negweights._auditing.steps.ruler import Ruler
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._io import as_graph, as_weighted, show_label
from negweights._law import LawLike, as_law
from negweights._sampling.trace import as_steps, read_trace

_FEWEST_DRAWS = 100


def audit_steps(
    graph: Any,
    domain: "LawLike | None",
    start: Iterable[Any] | None,
    steps: Any,
    *,
    real: bool = False,
    decimals: int | None = None,
    negative_odds: float | None = None,
    alpha: float = 0.01,
    rng: RngLike = None,
    progress: Progress | None = None,
) -> Report:
    """Test whether each step of an edge chain has the right law, given the steps before it.

    The chain need not have mixed, and may use any random generator. If a step is impossible, the
    report's `first_wrong_step` is its number, from 0.

    Args:
        graph: anything that `sample` takes, or the name of a file.
        domain: as in `audit`. With None, the law that the trace's file or else the graph's states,
            or else -100..100.
        start: the weights before the first step. With None, those that a trace file states, or
            else the graph's own.
        steps: rows `(arc, weight)`, whose weight must be uniform on what is allowed; or rows
            `(arc, proposal, weight)`, whose weight must be the proposal if that is allowed, and
            else the old one. Arcs count from 0. It may also be a table with such column names,
            the result of `Chain.trace`, or the path of a file.
        real, decimals, negative_odds, progress: as in `audit`.
        alpha: the chance that a correct chain fails is at most this.
        rng: a seed or a NumPy generator, to break ties.

    Raises:
        ValueError: if the start is not a consistent weighting in the domain, or the steps are not
            such rows.

    >>> audit_steps([(0, 1), (1, 0)], (-5, 5), [5, 5], [(0, 2), (1, -3)]).first_wrong_step
    1
    """
    files, alpha = files_in(graph), checked_alpha(alpha)
    graph = as_graph(files[0].graph if files else graph)
    stated = stated_laws((file.name, file.comments) for file in files)
    if isinstance(steps, str | os.PathLike):
        trace = read_trace(steps)
        stated = stated_laws([(show_label(os.fspath(steps)), trace.comments)]) or stated
        start, steps = trace.start if start is None else start, trace.steps
    law = as_law(graph, *law_to_test(stated, domain, decimals, real, negative_odds))
    steps = as_steps(steps, graph.num_arcs)
    # Spawning keeps this stream apart from that of a chain that was given the same seed.
    (generator,) = np.random.default_rng(draw_seed(rng)).spawn(1)
    replay = Replay(Ruler(law), as_weighted(graph, start, None)[1], steps, progress)

    def report(tests: list[Test], **fields: Any) -> Report:
        fields |= {"negative_odds": float(law.odds), "num_steps": len(steps.arcs)}
        return Report._of(tests, alpha, graph, law.given, 0, **fields)

    if (step := replay.first_wrong_step) is not None:
        fault, cycle = replay.explain(graph, step)
        finding = f"Step {step} {fault}"
        test = Test("support", 0.0, "no correct chain can make this step", (finding,))
        return report([test], first_wrong_step=step, cycle=cycle)
    support = Test("support", 1.0, "every step is possible")
    if not len(steps.arcs):
        return report([support], doubts=["There are no steps."])
    draws = Draws(graph, replay, generator)
    tests = [support, *corrected(draws.tests(alpha), alpha, NUM_TESTS)]
    return report(tests, doubts=_doubts(draws), notes=_notes(draws, alpha))


def _doubts(draws: Draws) -> list[str]:
    if draws.has_choice.sum() < _FEWEST_DRAWS:
        return [f"Too little data: a pass takes {_FEWEST_DRAWS} steps with a choice of weights."]
    if len(draws.moving) and not draws.picks[draws.moving].any():
        return ["No step picks an arc that shares a cycle with another."]
    return []


def _notes(draws: Draws, alpha: float) -> list[str]:
    size = len(draws.moving)
    # Of a test's alpha, a quarter goes to counts of zero, and is shared by all arcs.
    needed = math.ceil(size * math.log(4 * NUM_TESTS * len(draws.picks) / alpha))
    if size < 2 or draws.picks[draws.moving].sum() >= needed:
        return []
    return [f"One arc that is never picked would show only in about {counted(needed, 'step')}."]
