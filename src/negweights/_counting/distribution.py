"""The exact distribution of one arc's weight."""

import operator
from collections import Counter
from fractions import Fraction

import numpy as np

from negweights._base.progress import Progress
from negweights._counting.blocks import Block, always_consistent, blocks_of, tightened
from negweights._counting.cycles import cycle_job
from negweights._counting.dilation import dilated_marginal_job
from negweights._counting.direct import direct_job, refuse_if_huge
from negweights._counting.totals import integer_law
from negweights._counting.values import Values
from negweights._counting.work import Job, cheapest, run_all, work_limit
from negweights._io import GraphLike
from negweights._law import LawLike
from negweights._law.feasibility import require_feasible

MAX_VALUES = 10**6


def marginal(
    graph: GraphLike,
    domain: LawLike,
    arc: int,
    *,
    negative_odds: float | Fraction = 1,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> dict[int, Fraction]:
    """The probability of each value on one arc, in a random consistent weighting.

    Every value that the arc is allowed is a key, in ascending order. Only the arc's own block is
    counted, so the rest of the graph may be of any size.

    Args:
        graph, max_work, progress: as for `count`.
        domain: a finite domain or integer `Bounds`, with at most a million values for this arc.
        arc: the arc's index in the input.
        negative_odds: each negative arc makes a weighting so many times as likely. A float counts
            as the decimal that it prints as.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is real or too large, there is no such arc, or no weighting is
            consistent.

    >>> marginal([(0, 1), (1, 0)], (-1, 1), arc=0)
    {-1: Fraction(1, 6), 0: Fraction(1, 3), 1: Fraction(1, 2)}
    """
    complaint = "marginal needs a domain of integers; scale a real one up"
    law = integer_law(graph, domain, complaint, negative_odds)
    graph, limit = law.graph, work_limit(max_work)
    try:
        arc = operator.index(arc)
    except TypeError:
        raise TypeError(f"arc is an index into the graph's arcs, not {arc!r}") from None
    if not 0 <= arc < graph.num_arcs:
        raise ValueError(f"there is no arc {arc}: the graph has {graph.num_arcs}, counted from 0")
    require_feasible(law)
    values, _ = Values.of(law)
    listed = values.of_arc(arc)
    if listed.size > MAX_VALUES:
        raise ValueError(f"marginal lists every value, so the domain may have at most {MAX_VALUES}")

    possible = listed.at_least(0) if graph.tails[arc] == graph.heads[arc] else listed
    job = Job.known([1] * possible.size)
    for block in blocks_of(graph):
        for copy, marked in np.argwhere(block.copies == arc).tolist():
            own = tightened(block, values.of_arcs(block.copies[copy]))
            possible, job = own.of_arc(marked), _marginal_job(block, own, marked, limit)
    (counts,) = run_all("this distribution", [job], limit, progress, 3000.0 * listed.size)
    masses = {value: x * possible.mass(value) for value, x in zip(possible, counts, strict=True)}
    total = sum(masses.values())
    return dict.fromkeys(listed, Fraction(0)) | {x: Fraction(m, total) for x, m in masses.items()}


def _marginal_job(block: Block, values: Values, marked: int, limit: float) -> Job[list[int]]:
    if always_consistent(block, values):
        return Job.known([1] * values.of_arc(marked).size)
    refuse_if_huge(block, values, "this distribution", limit)
    values = values.coarsest()
    if block.is_cycle:
        own = values.of_arc(marked)
        return cycle_job(values.kinds(range(block.num_arcs)) - Counter([own]), list(own))
    direct = direct_job(block, values, marked=marked)
    return cheapest(direct, dilated_marginal_job(block, values, marked))
