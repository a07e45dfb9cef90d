"""Tests on whole weightings: how often each one occurs, and how many are repeats."""

import math
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing import p_values
from negweights._auditing.findings import Test
from negweights._auditing.ranges import REAL_RESOLUTION
from negweights._auditing.support import Points
from negweights._base.plurals import counted
from negweights._law import Law

SAMPLES_A_CELL = 5
_MAX_COUNTED_ARCS = 64
_MAX_COUNTING_WORK = 2e7
_MAX_LISTED_STATES = 200_000
_MAX_STATES_A_SAMPLE = 20
_CUTS_TRIED = 8
_VALUES_A_MAGNITUDE = 2**20  # single precision has more


def count_states(law: Law) -> int | None:
    """The number of consistent weightings, if it is cheap to find."""
    from negweights._counting import TooCostly, count

    if law.is_real or law.graph.num_arcs > _MAX_COUNTED_ARCS:
        return None
    try:
        return count(law.graph, law.given, max_work=_MAX_COUNTING_WORK)
    except TooCostly:
        return None


def can_list(states: int, size: int) -> bool:
    few = states <= min(_MAX_LISTED_STATES, _MAX_STATES_A_SAMPLE * size)
    return few and size >= 4 * SAMPLES_A_CELL


def chi_square(
    law: Law, points: Points, generator: np.random.Generator
) -> tuple[Test, NDArray[np.int64]]:
    """The test, and how often each consistent weighting occurs."""
    from scipy.special import chdtr, chdtrc

    from negweights._counting.enumeration import grid_weightings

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

    if too_low < too_high:
        finding = (
            f"The weightings occur more evenly than chance allows ({summary}). "
            "Look for draws without replacement."
        )
    elif law.odds != 1:
        expected = len(points) * masses / masses.sum()
        worst = (np.abs(counts - expected) / np.sqrt(expected + 1)).argmax()
        finding = (
            f"The weighting {shown(worst)} should occur about {expected[worst]:,.1f} times, "
            f"not {counts[worst]:,} ({summary}). Check that each negative arc counts for the odds."
        )
    else:
        rarest, commonest = counts.argmin(), counts.argmax()
        finding = (
            f"Each weighting should occur about {len(points) / len(states):,.1f} times, but "
            f"{shown(commonest)} occurs {counted(counts[commonest], 'time')} and "
            f"{shown(rarest)} {counts[rarest]:,} ({summary}). "
            "Trace how the sampler reaches these two."
        )
    pooled = f", in {counted(cells, 'cell')}" if cells < len(states) else ""
    evidence = f"the frequencies of all {counted(len(states), 'consistent weighting')}{pooled}"
    return Test("chi-square", p_values.two_sided(too_high, too_low), evidence, (finding,)), counts


def repeats(
    law: Law, points: Points, states: int | None, parallel: list[NDArray[np.int64]]
) -> Test:
    """If no weighting has a chance above 1 / n, repeats are at most as likely as among n states."""
    is_known = states is not None and law.odds == 1
    log_states = math.log(states) if states and is_known else _log_of_fewest_states(law)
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
    return Test("repeats", p_values.few_distinct(size, distinct, log_states), evidence, (finding,))


def _log_of_fewest_states(law: Law) -> float:
    """The mass of a family of consistent weightings, over the most that one weighting can have."""
    log_mass = _log_mass_in_domain(law) if law.lows is None else _log_mass_in_bounds(law)
    lows = np.full(law.graph.num_arcs, law.grid.intervals[0][0]) if law.lows is None else law.lows
    return log_mass - np.count_nonzero(lows < 0) * max(math.log(law.odds), 0)


def _log_mass_in_domain(law: Law) -> float:
    """Of the heavier of two families.

    In one, no weight is negative. In the other, arcs that leave some set of nodes weigh at least
    minus the maximum, and the rest weigh the maximum: a cycle enters the set as often as it leaves.
    """
    graph, intervals = law.graph, law.grid.intervals

    def log_values_from(least: int) -> float:
        values = sum(max(0, high - max(low, least) + 1) for low, high in intervals)
        return math.log(max(1, values // REAL_RESOLUTION if law.is_real else values))

    sets: Any = np.random.default_rng(0).integers(
        2, size=(_CUTS_TRIED, graph.num_nodes), dtype=bool
    )
    leaving = max(np.count_nonzero(inside[graph.tails] & ~inside[graph.heads]) for inside in sets)
    log_lightest, top = min(math.log(law.odds), 0), intervals[-1][1]
    if top < 0:
        return graph.num_arcs * log_lightest
    return max(
        graph.num_arcs * log_values_from(0), leaving * (log_values_from(-top) + log_lightest)
    )


def _log_mass_in_bounds(law: Law) -> float:
    """Of the weightings that the upper bounds' potential proves consistent."""
    assert law.lows is not None
    assert law.highs is not None
    assert law.potential is not None
    rises = law.potential[law.graph.heads] - law.potential[law.graph.tails]
    least = np.maximum(law.lows, rises)
    values = law.highs - least + 1
    if law.is_real:
        steps = np.maximum(-law.lows, law.highs) // _VALUES_A_MAGNITUDE
        values = np.maximum(values // np.maximum(steps, 1), 1)
    log_lightest = min(math.log(law.odds), 0)
    return float(np.log(values).sum() + np.count_nonzero(least < 0) * log_lightest)
