"""Whatever the graph, the law and the route, the parts of a sample fit together.

Each arc has its exact marginal, and so has the lightest cycle of each block. Blocks, samples and
seeds are independent of each other. Batches, workers and executors change nothing.

A case makes two statistical assertions, each with a false-alarm rate below ALPHA = 1e-7. So a right
sampler fails the quick suite's cases with a chance below 1e-5, and the thorough one's below 1e-4.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import Phase, given, reject
from hypothesis import strategies as st

import negweights as nw
from effort import examples
from independence.cases import UNITS, Block, Case
from independence.judging import ALPHA, p_value_of_independence, p_value_of_marginals, ranks_of
from independence.routes import ROUTES, Elsewhere, taking

ROWS_A_SEED, ROWS_REPEATED = 300, 19
FRACTION_TOLERANCE = 0.01  # the promised half point, and the noise of its measurement


def check_parts(case, route):
    """Returns the names of the paths that the sampler took."""
    with taking(route) as (options, taken):
        call = case.arguments() | options | {"rng": case.seed, "workers": 1}
        wanted = case.negative_fraction(case.odds)
        if case.by_fraction and 0.02 < wanted < 0.98:
            first = nw.sample(**call | {"workers": 2}, negative_fraction=wanted)
        else:
            first = nw.sample(**call | {"workers": 2}, negative_odds=case.odds)
            assert first.diagnostics.negative_odds == case.odds
        odds = call["negative_odds"] = first.diagnostics.negative_odds
        assert case.negative_fraction(odds) == pytest.approx(wanted, abs=FRACTION_TOLERANCE)

        rows = nw.sample_many(**call, size=ROWS_A_SEED)
        more_rows = nw.sample_many(**call | {"rng": case.seed + 1}, size=ROWS_A_SEED)
        ranks = ranks_of(case, odds, np.concatenate([rows, more_rows]))
        assert p_value_of_marginals(ranks) > ALPHA, "a marginal is wrong"
        assert p_value_of_independence(ranks) > ALPHA, "parts depend on each other"

        assert (first.weights == rows[0]).all(), "sample is not row 0"
        with ThreadPoolExecutor(2) as threads:
            for executor in (threads, Elsewhere()):
                again = nw.sample_many(
                    **call | {"workers": 3}, size=ROWS_REPEATED, executor=executor
                )
                assert (again == rows[:ROWS_REPEATED]).all(), "an executor changes the rows"
    return taken


LOOPS, FREE_ARCS = Block((1,), (0,), 2), Block((1, 2), (), 2)


def blocks(there, back, most_copies):
    return st.builds(Block, there.map(tuple), back.map(tuple), st.integers(1, most_copies))


def paths(lengths, fewest, most):
    return st.lists(st.sampled_from(lengths), min_size=fewest, max_size=most)


# On the route "large", a plain law sends these to an exact sampler, heights, sweeps and lanes.
BLOCKS = st.tuples(
    blocks(paths([1], 1, 1), paths([0], 1, 1), 2),
    blocks(paths([1, 2], 1, 2), st.just([]), 2),
    blocks(paths([1, 2, 3], 1, 1), paths([1, 2], 1, 1), 3),
    blocks(paths([1, 2], 2, 2), paths([1], 1, 2), 4),
    blocks(paths([3], 1, 1), paths([2, 3], 2, 2), 2),
    blocks(paths([2, 3], 2, 2), paths([3], 2, 2), 2),
).flatmap(st.permutations)


@st.composite
def domains(draw, numbers):
    """An interval, the multiples of a unit, one with gaps, or None for bounds."""
    low, high = draw(st.integers(-6, -2)), draw(st.integers(3, 6))
    kind = draw(st.sampled_from(["interval", "bounds", "gaps", "unit", "no zero"]))
    if kind == "unit" and numbers != "reals":
        unit = draw(st.integers(2, 5))
        return tuple((k * unit, k * unit) for k in range(low, high + 1))
    return {
        "bounds": None,
        "gaps": ((low - 3, low), (0, 1), (high, high + 1)),
        "no zero": ((low, -1), (1, high)),
    }.get(kind, ((low, high),))


@st.composite
def cases(draw):
    numbers = draw(st.sampled_from(list(UNITS)))
    return Case(
        tuple(draw(BLOCKS)),
        draw(domains(numbers)),
        numbers,
        odds=draw(st.sampled_from([1, 1, 0.25, 0.7, 1.5, 4])),
        by_fraction=draw(st.sampled_from([False, False, False, True])),
        seed=draw(st.integers(0, 2**32)),
    )


# Shrinking a statistical failure takes minutes, and ends at a case that barely fails.
@examples(40, phases=[Phase.generate])
@given(cases(), st.sampled_from(list(ROUTES)))
def test_any_graph_law_and_route(case, route):
    try:
        check_parts(case, route)
    except nw.ConvergenceError:
        reject()


MIXED = (
    LOOPS,
    FREE_ARCS,
    Block((2,), (1,), 2),
    Block((1, 1), (1, 2), 4),
    Block((3, 2), (3,), 2),
    Block((3, 2), (3, 2), 2),
)
SMALL = (LOOPS, FREE_ARCS, Block((2,), (1,), 3), Block((1, 1), (1, 2), 2), Block((1, 1), (1, 2)))
# Rounded down to a grid, these bounds would make the cycle negative.
TAUT = Block((1,), (1,), ranges=((1, 1), (-1, -1)))
INTERVAL, STEEP, GAPS = ((-4, 4),), ((-9, 1),), ((-5, -3), (0, 1), (4, 5))
EVEN = tuple((k, k) for k in range(-6, 9, 2))

SWEEPS, THREADS = "heights+sweeps", "pilots on threads"

# A case, its route, and paths that it must take.
NAMED = {
    "every kind": (Case(MIXED, INTERVAL), "large", {"heights", SWEEPS, "plain lanes", THREADS}),
    "bounds and odds": (Case(MIXED, None, odds=3), "large", {SWEEPS, "lanes"}),
    "pools": (Case(MIXED, INTERVAL, "reals", odds=0.4), "pooled", {"pools"}),
    "decimals with gaps": (Case(SMALL, GAPS, "decimals", odds=2), "large", {SWEEPS}),
    "real bounds": (Case((*SMALL, TAUT), None, "reals"), "given rounds", {SWEEPS}),
    "a unit": (Case(MIXED, EVEN), "given rounds", {SWEEPS}),
    "a fraction": (Case(SMALL, INTERVAL, odds=4, by_fraction=True), "large", {"heights"}),
    "decimal bounds": (Case(MIXED, None, "decimals", odds=0.3), "default", set()),
    "steep": (Case(MIXED, STEEP), "default", set()),
    "steep with odds": (Case(SMALL, ((-4, 1),), odds=10_000), "exact", set()),
    "heights": (Case(SMALL, GAPS, "reals"), "heights", {"heights"}),
    "reject": (Case(SMALL, INTERVAL), "reject", {"reject"}),
    "resample": (Case(SMALL, None, odds=2), "resample", {"resample", THREADS}),
    "min-cycle": (Case(SMALL, GAPS), "min-cycle", {"min-cycle"}),
}


@pytest.mark.parametrize("name", NAMED)
def test_each_path(name):
    case, route, paths_to_take = NAMED[name]
    assert paths_to_take <= check_parts(case, route)
