"""Whatever the graph, the law and the route, the parts of a sample fit together.

Each arc has its exact marginal, and so has the lightest cycle of each block. Blocks, samples and
seeds are independent of each other. Batches, workers and executors change nothing.

A case makes two statistical assertions, each with a false-alarm rate below ALPHA = 1e-7. So a right
sampler fails the quick suite's cases with a chance below 1e-5, and the thorough one's below 2e-5.
With 600 rows, they notice a share that is off by about 0.14, or a correlation of about 0.35.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import Phase, event, given, reject
from hypothesis import strategies as st

import negweights as nw
from effort import examples
from independence.cases import UNITS, Block, Case
from independence.habits import HABITS, SEEDINGS
from independence.judging import ALPHA, p_value_of_independence, p_value_of_marginals, ranks_of
from independence.routes import PILOTED_ROUTES, Elsewhere, taking
from oracles.uniforms import p_value_of_spread

ROWS_A_SEED, ROWS_REPEATED = 300, 19
FRACTION_TOLERANCE = 0.01  # the promised half point, and the noise of its measurement


def check_parts(case, route, seeding="numbers", habits=()):
    """Returns the names of the paths that the sampler took."""
    fraction = case.negative_fraction(case.odds)
    asked = {"negative_odds": case.odds}
    if case.by_fraction and 0.02 < fraction < 0.98:
        asked = {"negative_fraction": fraction}

    def rngs():
        return SEEDINGS[seeding](case.seed)

    with taking(route) as (options, taken):
        call = case.arguments() | options
        for habit in habits:
            call |= HABITS[habit](case)
        first = nw.sample(**call, **asked, rng=rngs()[0], workers=2)
        odds = first.diagnostics.negative_odds
        assert odds == asked.get("negative_odds", odds)
        assert case.negative_fraction(odds) == pytest.approx(fraction, abs=FRACTION_TOLERANCE)

        rng, next_rng = rngs()
        rows = nw.sample_many(**call, **asked, size=ROWS_A_SEED, rng=rng, workers=1)
        call["negative_odds"] = odds
        more_rows = nw.sample_many(**call, size=ROWS_A_SEED, rng=next_rng, workers=1)
        ranks = ranks_of(case, odds, np.concatenate([rows, more_rows]))
        assert p_value_of_marginals(ranks) > ALPHA, "a marginal is wrong"
        assert p_value_of_independence(ranks) > ALPHA, "parts depend on each other"

        assert (first.weights == rows[0]).all(), "sample is not row 0"
        with ThreadPoolExecutor(2) as threads:
            for executor in (threads, Elsewhere()):
                again = nw.sample_many(
                    **call, size=ROWS_REPEATED, rng=rngs()[0], workers=3, executor=executor
                )
                assert (again == rows[:ROWS_REPEATED]).all(), "an executor changes the rows"
    return taken


def blocks(there, back, most_copies):
    return st.builds(Block, there.map(tuple), back.map(tuple), st.integers(1, most_copies))


def paths(lengths, fewest, most):
    return st.lists(st.sampled_from(lengths), min_size=fewest, max_size=most)


# Loops, free arcs, rings, and blocks that the route "large" gives to heights, sweeps and lanes.
BLOCKS = st.tuples(
    blocks(st.just([1]), st.just([0]), 2),
    blocks(paths([1, 2], 1, 2), st.just([]), 2),
    blocks(paths([1, 2, 3], 1, 1), paths([1, 2], 1, 1), 3),
    blocks(paths([1, 2], 2, 2), paths([1], 1, 2), 4),
    blocks(paths([3], 1, 1), paths([2, 3], 2, 2), 2),
    blocks(paths([2, 3], 2, 2), paths([3], 2, 2), 2),
).flatmap(st.permutations)


@st.composite
def domains(draw, numbers):
    """An interval, one with gaps, some or all multiples of a unit, or None for bounds."""
    low, high = draw(st.integers(-6, -2)), draw(st.integers(3, 6))
    kinds = [
        ((low, high),),
        None,
        ((low - 3, low), (0, 1), (high, high + 1)),
        ((low, -1), (1, high)),
    ]
    if numbers != "reals":
        unit, left_out = draw(st.integers(2, 5)), draw(st.sets(st.integers(low + 1, high - 1)))
        for gaps in ((), left_out):
            kinds.append(tuple((k * unit,) * 2 for k in range(low, high + 1) if k not in gaps))
    return draw(st.sampled_from(kinds))


@st.composite
def cases(draw):
    numbers = draw(st.sampled_from(list(UNITS)))
    return Case(
        tuple(draw(BLOCKS)[: draw(st.sampled_from([6, 6, 6, 3, 1]))]),
        draw(domains(numbers)),
        numbers,
        odds=draw(st.sampled_from([1, 1, 0.25, 0.7, 1.5, 4])),
        by_fraction=draw(st.sampled_from([False, False, False, True])),
        seed=draw(st.integers(0, 2**32)),
    )


# Shrinking a statistical failure takes minutes, and ends at a case that barely fails.
@examples(60, phases=[Phase.generate])
@given(
    cases(),
    st.sampled_from(list(PILOTED_ROUTES)),
    st.sampled_from(list(SEEDINGS)),
    st.lists(st.sampled_from(list(HABITS)), unique=True),
)
def test_any_graph_law_and_route(case, route, seeding, habits):
    try:
        for path in check_parts(case, route, seeding, habits):
            event(path)
    except nw.ConvergenceError:
        event("refused")
        reject()


LOOPS, FREE_ARCS = Block((1,), (0,), 2), Block((1, 2), (), 2)
DEEP, LINKS = Block((3, 2), (3,), 2), Block((8, 8), (8,), 2)
MIXED = (
    LOOPS,
    FREE_ARCS,
    Block((2,), (1,), 2),
    Block((1, 1), (1, 2), 4),
    DEEP,
    Block((3, 2), (3, 2), 2),
)
SMALL = LOOPS, FREE_ARCS, Block((2,), (1,), 3), Block((1, 1), (1, 2), 2), Block((1, 1), (1, 2))
MANY_ARCS = DEEP, Block((1,), (), 260)
# Rounded down to a grid, these bounds would make the cycle negative.
TAUT = Block((1,), (1,), ranges=((1, 1), (-1, -1)))

INTERVAL, GAPS = ((-4, 4),), ((-5, -3), (0, 1), (4, 5))
EVEN = tuple((k, k) for k in range(-6, 9, 2))
EVEN_WITH_GAPS = tuple((k, k) for k in (-8, -6, -2, 0, 2, 6))

# The paths that must be taken, and the arguments of `check_parts`.
NAMED = {
    "every kind": (
        {"CycleSampler", "heights", "sweeps", "lanes", "plain rounds", "threads"},
        (Case(MIXED, INTERVAL), "large"),
    ),
    "bounds and odds": ({"sweeps", "lanes", "witness"}, (Case(MIXED, None, odds=3), "large")),
    "pools": ({"pool"}, (Case(MIXED, INTERVAL, "reals", odds=0.4), "pooled")),
    "decimals with gaps": ({"sweeps", "witness"}, (Case(SMALL, GAPS, "decimals", odds=2), "large")),
    "real bounds": ({"sweeps"}, (Case((*SMALL, TAUT), None, "reals"), "given rounds")),
    "a unit": ({"heights", "lanes"}, (Case(MIXED, EVEN), "given rounds")),
    "a fraction": ({"heights"}, (Case(SMALL, INTERVAL, odds=4, by_fraction=True), "large")),
    "links": ({"links"}, (Case((LOOPS, LINKS), None), "large")),
    "one block": ({"whole graph"}, (Case((Block((3, 2), (3,)),), INTERVAL, odds=3), "large")),
    "many arcs": ({"sweeps"}, (Case(MANY_ARCS, INTERVAL), "given rounds")),
    "all habits": ({"heights"}, (Case(SMALL, INTERVAL), "large", "spawned", HABITS)),
    "habits and a length": (
        {"heights"},
        (Case(SMALL, INTERVAL), "given rounds", "numbers", HABITS),
    ),
    "decimal bounds": (
        {"CycleSampler", "NestedRejection"},
        (Case(MIXED, None, "decimals", odds=0.3), "default"),
    ),
    "a unit and gaps": ({"NestedRejection"}, (Case(SMALL, EVEN_WITH_GAPS), "default", "twister")),
    "steep": ({"HeightTable"}, (Case(MIXED, ((-9, 1),)), "default")),
    "steep with odds": ({"ArcByArc"}, (Case(SMALL, ((-4, 1),), odds=10_000), "exact")),
    "heights": ({"heights"}, (Case(SMALL, GAPS, "reals"), "heights")),
    "reject": ({"reject"}, (Case(SMALL, INTERVAL), "reject", "generator")),
    "resample": ({"resample", "threads"}, (Case(SMALL, None, odds=2), "resample")),
    "min-cycle": ({"min-cycle"}, (Case(SMALL, GAPS), "min-cycle")),
    "given steps": ({"resample"}, (Case(SMALL, INTERVAL, odds=0.5), "given steps")),
}


@pytest.mark.parametrize("name", NAMED)
def test_each_path(name):
    paths_to_take, arguments = NAMED[name]
    assert paths_to_take <= check_parts(*arguments)


def test_a_finer_grid_for_cycles_keeps_the_law_of_free_arcs():
    """The cells of a case cannot hold a domain whose parts differ so much in size."""
    thin = 1e-7
    domain = nw.Domain((-1.0, -0.5), (0.0, thin))
    loop, free = nw.sample_many([(0, 0), (0, 1)], domain, size=600, rng=1, workers=1).T
    assert p_value_of_spread(loop / thin) > ALPHA
    assert p_value_of_spread(2 * (free + 1)) > ALPHA
