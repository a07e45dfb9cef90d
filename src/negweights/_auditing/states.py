"""Tests on whole weightings: how often each one occurs, and how many are repeats."""

import math
from collections import Counter

import numpy as np
from numpy.typing import NDArray

from negweights._auditing import p_values
from negweights._auditing.findings import SIMULATED, Exhibit, Test
from negweights._auditing.ranges import Ranges
from negweights._auditing.support import Points
from negweights._base.plurals import counted
from negweights._counting import TooCostly, count
from negweights._counting.enumeration import grid_weightings
from negweights._law import Law

SAMPLES_A_CELL = 5
_MAX_COUNTED_ARCS = 64
_MAX_COUNTING_WORK = 2e7
_MAX_LISTED_STATES = 200_000
_MAX_STATES_A_SAMPLE = 20
_CUTS_TRIED = 8


def count_states(law: Law) -> int | None:
    """The number of consistent weightings, if it is cheap to find."""
    if law.is_real or law.graph.num_arcs > _MAX_COUNTED_ARCS:
        return None
    try:
        return count(law.graph, law.given, max_work=_MAX_COUNTING_WORK)
    except TooCostly:
        return None


def can_list(states: int | None, size: int) -> bool:
    most = min(_MAX_LISTED_STATES, _MAX_STATES_A_SAMPLE * size)
    return states is not None and states <= most and size >= 4 * SAMPLES_A_CELL


def chi_square(law: Law, points: Points, generator: np.random.Generator) -> Test:
    """Is each consistent weighting as frequent as it should be?"""
    from scipy.special import chdtr, chdtrc

    states = list(grid_weightings(law))
    if law.odds != 1:
        # Cells pool neighbours in this list, and wrong odds must not cancel within them.
        states.sort(key=lambda state: sum(weight < 0 for weight in state))
    logs = np.count_nonzero(np.array(states) < 0, axis=1) * math.log(law.odds)
    masses = np.exp(np.maximum(logs - logs.max(), -600))
    seen = Counter(map(tuple, points.tolist()))
    counts = np.array([seen[state] for state in states])
    assert counts.sum() == len(points), "the enumeration lacks a consistent weighting"

    cells = min(len(states), len(points) // SAMPLES_A_CELL)
    edges = np.arange(cells + 1) * len(states) // cells
    in_cells = (np.add.reduceat(each, edges[:-1]) for each in (counts, masses))
    statistic = p_values.chi_square(next(in_cells), next(in_cells), generator)
    too_high, too_low = chdtrc(cells - 1, statistic), chdtr(cells - 1, statistic)
    summary = f"chi-square {statistic:,.1f} on {counted(cells - 1, 'degree')} of freedom"

    def shown(state: np.intp) -> str:
        return f"({', '.join(map(str, law.to_values(np.array(states[state]))))})"

    expected = len(points) * masses / masses.sum()
    surplus = (counts - expected) / np.sqrt(expected + 1)
    most, least = surplus.argmax(), surplus.argmin()
    finding = (
        f"The weighting {shown(most)} occurs {counted(counts[most], 'time')} and {shown(least)} "
        f"{counts[least]:,}, where about {expected[most]:,.1f} and {expected[least]:,.1f} are due "
        f"({summary}). Trace how the sampler reaches these two."
    )
    if too_low < too_high:
        finding = (
            f"The weightings occur more evenly than chance allows ({summary}). "
            "Look for draws without replacement."
        )
    usual = np.random.default_rng(0).chisquare(cells - 1, SIMULATED)
    quantity = "chi-square: how far the weightings' frequencies are from those that are due"
    exhibit = Exhibit(quantity, statistic, usual, "right samples")
    pooled = f", in {counted(cells, 'cell')}" if cells < len(states) else ""
    evidence = f"the frequencies of all {counted(len(states), 'consistent weighting')}{pooled}"
    return Test("chi-square", p_values.two_sided(too_high, too_low), evidence, (finding,), exhibit)


def repeats(
    law: Law, points: Points, states: int | None, parallel: list[NDArray[np.int64]]
) -> Test:
    """If no weighting has a chance above 1 / n, repeats are at most as likely as among n states."""
    is_known = states is not None and law.odds == 1
    log_states = log_of_fewest(law, states)
    points = points.copy() if parallel else points
    for arcs in parallel:
        points[:, arcs] = np.sort(points[:, arcs], axis=2)
        log_states -= len(arcs) * math.lgamma(arcs.shape[1] + 1)

    first_seen: dict[bytes, int] = {}
    firsts = [first_seen.setdefault(row.tobytes(), index) for index, row in enumerate(points)]
    size, distinct = len(points), len(first_seen)
    verb = "is" if distinct == 1 else "are"
    evidence = f"{distinct:,} of {counted(size, 'sample')} {verb} distinct"
    if distinct == size:
        return Test("repeats", 1.0, evidence)
    repeat = next(index for index, first in enumerate(firsts) if first != index)
    chance = math.exp(-min(max(log_states, 1e-9), 100))
    expected = -math.expm1(size * math.log1p(-chance)) / chance
    finding = (
        f"Only {evidence}, where independent ones give {'about' if is_known else 'at least'} "
        f"{expected:,.0f}; sample {repeat} repeats sample {firsts[repeat]}. Look for a seed that "
        "is ignored or used twice, or for weightings that are never drawn."
    )
    usual = np.random.default_rng(0).poisson(max(size - expected, 0), SIMULATED)
    exhibit = Exhibit("samples that repeat another", size - distinct, usual, "independent samples")
    p_value = p_values.few_distinct(size, distinct, log_states)
    return Test("repeats", p_value, evidence, (finding,), exhibit)


def log_of_fewest(law: Law, states: int | None = None) -> float:
    """No weighting has a chance above one in this many. `states` is their number, if known.

    A potential proves consistent every weighting that is at least its rise on each arc. This is the
    mass of such a family, over the most that one weighting can have.
    """
    if states is not None and law.odds == 1:
        return math.log(states)
    graph, ranges, top = law.graph, Ranges(law), max(law.grid.intervals[-1][1], 0)
    if law.potential is None:
        cuts = np.random.default_rng(0).integers(2, size=(_CUTS_TRIED, graph.num_nodes))
        potentials = [0 * cuts[0], *(top * cuts)]
    else:
        potentials = [law.potential]
    negatives = ranges.below(np.zeros(graph.num_arcs, np.int64))
    log_odds, log_masses = math.log(law.odds), []
    for potential in potentials:
        too_light = ranges.below(potential[graph.heads] - potential[graph.tails])
        values = np.maximum((ranges.sizes - too_light) // ranges.spacing, 1)
        log_masses.append(np.log(values).sum() + min(log_odds, 0) * (too_light < negatives).sum())
    return float(max(log_masses) - max(log_odds, 0) * np.count_nonzero(negatives))


def interchangeable_arcs(law: Law) -> list[NDArray[np.int64]]:
    """For each k from 2, the sets of k arcs with equal ends and ranges, as an array's rows."""
    columns = [law.graph.tails, law.graph.heads, law.lows, law.highs]
    keys = np.array([column for column in columns if column is not None])
    order = np.lexsort(keys)
    starts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
    sizes = np.diff(starts, append=len(order))
    return [order[starts[sizes == k, None] + np.arange(k)] for k in np.unique(sizes[sizes > 1])]
