"""The exact distribution of one arc's weight."""

import operator
from fractions import Fraction

import numpy as np

from negweights._counting.cycles import cycle_job
from negweights._counting.dilation import dilated_marginal_job
from negweights._counting.direct import direct_job, refuse_if_huge
from negweights._counting.parts import Block, Parts
from negweights._counting.totals import finite_values
from negweights._counting.values import Values
from negweights._counting.work import Job, cheapest, run_all, work_limit
from negweights._domain import DomainLike
from negweights._interop import GraphLike, as_graph
from negweights._progress import Progress

MAX_VALUES = 10**6


def marginal(
    graph: GraphLike,
    domain: DomainLike,
    arc: int,
    *,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> dict[int, Fraction]:
    """The probability of each value on one arc, in a uniform consistent weighting.

    Every value of the domain is a key, in ascending order. Only the arc's own block is counted, so
    the rest of the graph may be of any size.

    Args:
        graph, max_work, progress: as for `count`.
        domain: a finite domain of at most a million values.
        arc: the arc's index in the input.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is real or too large, there is no such arc, or no weighting is
            consistent.

    >>> marginal([(0, 1), (1, 0)], (-1, 1), arc=0)
    {-1: Fraction(1, 6), 0: Fraction(1, 3), 1: Fraction(1, 2)}
    """
    graph, limit = as_graph(graph), work_limit(max_work)
    values = finite_values(domain, "marginal needs a domain of integers; scale a real one up")
    if values.size > MAX_VALUES:
        raise ValueError(f"marginal lists every value, so the domain may have at most {MAX_VALUES}")
    try:
        arc = operator.index(arc)
    except TypeError:
        raise TypeError(f"arc is an index into the graph's arcs, not {arc!r}") from None
    if not 0 <= arc < graph.num_arcs:
        raise ValueError(f"there is no arc {arc}: the graph has {graph.num_arcs}, counted from 0")
    parts = Parts.of(graph)
    if values.high < 0 and parts.num_free < graph.num_arcs:
        raise ValueError(
            "no weighting is consistent: the graph has a cycle, and every value is negative"
        )

    possible = values.at_least(0) if graph.tails[arc] == graph.heads[arc] else values
    job = Job.known([1] * possible.size)
    for block in parts.blocks:
        for marked in np.nonzero(block.copies == arc)[1].tolist():
            refuse_if_huge([block], values, "this distribution", limit)
            possible = values.on_cycle(block.num_nodes)
            job = _marginal_job(block, possible, marked)
    (counts,) = run_all("this distribution", [job], limit, progress, 3000.0 * values.size)
    total = sum(counts)
    shares = {value: Fraction(x, total) for value, x in zip(possible, counts, strict=True)}
    return dict.fromkeys(values, Fraction(0)) | shares


def _marginal_job(block: Block, values: Values, marked: int) -> Job[list[int]]:
    if values.low >= 0:
        return Job.known([1] * values.size)
    if values.length == 0:
        _, values = values.factored()
    if block.is_cycle:
        return cycle_job(block.num_arcs - 1, values, list(values))
    direct = direct_job(block, values, marked=marked)
    return cheapest(direct, dilated_marginal_job(block, values, marked))
