"""Tests on whole weightings: how often each one occurs, and how many are repeats."""

import math
from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing import p_values
from negweights._auditing.findings import Test
from negweights._auditing.statistics import REAL_RESOLUTION
from negweights._auditing.support import Points
from negweights._domain import Domain, grid_of
from negweights._graph import Graph

SAMPLES_A_CELL = 5
_MAX_COUNTED_ARCS = 64
_MAX_COUNTING_WORK = 2e7
_MAX_LISTED_STATES = 200_000
_MAX_STATES_A_SAMPLE = 20
_CUTS_TRIED = 8


def count_states(graph: Graph, domain: Domain) -> int | None:
    """The number of consistent weightings, if it is cheap to find."""
    from negweights._counting import TooCostly, count

    if domain.is_real or graph.num_arcs > _MAX_COUNTED_ARCS:
        return None
    try:
        return count(graph, domain, max_work=_MAX_COUNTING_WORK)
    except TooCostly:
        return None


def can_list(states: int, size: int) -> bool:
    few = states <= min(_MAX_LISTED_STATES, _MAX_STATES_A_SAMPLE * size)
    return few and size >= 4 * SAMPLES_A_CELL


def chi_square(
    graph: Graph, domain: Domain, points: Points, generator: np.random.Generator
) -> tuple[Test, NDArray[np.int64]]:
    """The test, and how often each consistent weighting occurs."""
    from scipy.special import chdtr, chdtrc

    from negweights._counting import enumerate_weights

    states = [tuple(map(int, state)) for state in enumerate_weights(graph, domain)]
    seen = Counter(map(tuple, points.tolist()))
    counts = np.array([seen[state] for state in states])
    assert counts.sum() == len(points), "the enumeration lacks a consistent weighting"

    cells = min(len(states), len(points) // SAMPLES_A_CELL)
    edges = np.arange(cells + 1) * len(states) // cells
    statistic = p_values.chi_square(np.add.reduceat(counts, edges[:-1]), np.diff(edges), generator)
    too_high, too_low = chdtrc(cells - 1, statistic), chdtr(cells - 1, statistic)
    summary = f"chi-square {statistic:,.1f} on {cells - 1:,} degrees of freedom"
    if too_low < too_high:
        finding = f"the weightings occur more evenly than chance allows ({summary})"
    else:
        rarest, commonest = counts.argmin(), counts.argmax()
        finding = (
            f"each weighting should occur about {len(points) / len(states):,.1f} times, but "
            f"{states[commonest]} occurs {counts[commonest]:,} times and {states[rarest]} "
            f"{counts[rarest]:,} ({summary})"
        )
    pooled = f", in {cells:,} cells" if cells < len(states) else ""
    evidence = f"the frequencies of all {len(states):,} consistent weightings{pooled}"
    return Test("chi-square", p_values.two_sided(too_high, too_low), evidence, (finding,)), counts


def repeats(
    graph: Graph,
    domain: Domain,
    points: Points,
    states: int | None,
    parallel: list[NDArray[np.int64]],
) -> Test:
    """Fewer states make repeats likelier, so a lower bound on their number keeps the test valid."""
    log_states = math.log(states) if states else _log_of_fewest_states(graph, domain)
    points = points.copy() if parallel else points
    for arcs in parallel:
        points[:, arcs] = np.sort(points[:, arcs], axis=2)
        log_states -= len(arcs) * math.lgamma(arcs.shape[1] + 1)

    first_seen: dict[bytes, int] = {}
    firsts = [first_seen.setdefault(row.tobytes(), index) for index, row in enumerate(points)]
    size, distinct = len(points), len(first_seen)
    evidence = f"{distinct:,} of {size:,} samples are distinct"
    if distinct == size:
        return Test("repeats", 1.0, evidence)
    repeat = next(index for index, first in enumerate(firsts) if first != index)
    chance = math.exp(-min(max(log_states, 1e-9), 100))
    expected = -math.expm1(size * math.log1p(-chance)) / chance
    finding = (
        f"only {evidence}, of uniform samples {'about' if states else 'at least'} "
        f"{expected:,.0f}; sample {repeat} repeats sample {firsts[repeat]}"
    )
    return Test("repeats", p_values.few_distinct(size, distinct, log_states), evidence, (finding,))


def _log_of_fewest_states(graph: Graph, domain: Domain) -> float:
    """Counts two families of consistent weightings.

    In one, no weight is negative. In the other, arcs that leave some set of nodes weigh at least
    minus the maximum, and the rest weigh the maximum: a cycle enters the set as often as it leaves.
    """
    intervals = grid_of(domain).intervals

    def log_values_from(least: int) -> float:
        values = sum(max(0, high - max(low, least) + 1) for low, high in intervals)
        return math.log(max(1, values // REAL_RESOLUTION if domain.is_real else values))

    sets: Any = np.random.default_rng(0).integers(
        2, size=(_CUTS_TRIED, graph.num_nodes), dtype=bool
    )
    leaving = max(np.count_nonzero(inside[graph.tails] & ~inside[graph.heads]) for inside in sets)
    return max(graph.num_arcs * log_values_from(0), leaving * log_values_from(-intervals[-1][1]))
