"""Chi-square tests of each exact sampler against the list of all consistent weightings.

There are fewer than 100 tests at the level 1e-6, so a correct program fails with a chance below
1e-4. The last tests show that the same check rejects samplers with the mistakes nearest to hand.
"""

from collections import Counter
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from scipy.stats import chisquare

import negweights as nw
from counting.cases import as_graph, as_reference, both_ways, complete, cycle, only_block, theta
from negweights import _core
from negweights._counting.exact_sampling import core_masses, plan_exact
from negweights._domain import grid_of
from negweights._law import as_law
from negweights_reference import exact_sampling as reference
from negweights_reference.paper.domain import Domain

LEVEL = 1e-6
SQUARE = both_ways(cycle(4))
CASES = [
    (complete(3), (-1, 1)),
    (complete(4), {-1, 1}),
    (complete(4), {-1, 4}),
    (complete(3), {-2, 1, 3}),
    (SQUARE, (-1, 1)),
    (theta(2, 3, -2), (-3, 1)),
    ([(0, 1), (0, 1), (1, 0), (1, 0)], (-4, 5)),
    ([*cycle(5), (0, 2), (3, 1)], {-2, 1}),
]


def p_value(rows, arcs, domain):
    seen = Counter(map(tuple, np.asarray(rows).tolist()))
    observed = [seen.pop(weights, 0) for weights in nw.enumerate_weights(as_graph(arcs), domain)]
    assert not seen, "some sample is inconsistent or outside the domain"
    assert len(rows) >= 8 * len(observed)
    return chisquare(observed).pvalue


def marginal_p_value(column, shares):
    """Pools neighbouring values until each cell expects 20 samples."""
    seen, observed, expected = Counter(column.tolist()), [0], [0.0]
    assert all(shares[value] > 0 for value in seen)
    for value, share in shares.items():
        if expected[-1] >= 20:
            observed.append(0)
            expected.append(0.0)
        observed[-1] += seen[value]
        expected[-1] += float(share * len(column))
    observed[-2:], expected[-2:] = [sum(observed[-2:])], [sum(expected[-2:])]
    return chisquare(observed, expected).pvalue


def draw(method, arcs, domain, size, unit=1):
    block, core = only_block(arcs), core_masses(as_law(as_graph(arcs), domain))
    flat = _core.counting.draw_block(
        method, unit, block.num_nodes, block.tails, block.heads, core, 1, size, np.inf
    )
    return flat.reshape(size, len(arcs))


@pytest.mark.parametrize("method", ["nested", "table"])
@pytest.mark.parametrize(("arcs", "domain"), CASES)
def test_block_samplers(method, arcs, domain):
    assert p_value(draw(method, arcs, domain, 100_000), arcs, domain) > LEVEL


@pytest.mark.parametrize(
    ("arcs", "domain"), [CASES[0], CASES[3], (theta(2, 2, -2), (-3, 1)), CASES[7]]
)
def test_arc_by_arc(arcs, domain):
    assert p_value(draw("arcs", arcs, domain, 10_000), arcs, domain) > LEVEL


@pytest.mark.parametrize("method", ["plain", "tilted"])
@pytest.mark.parametrize(
    ("n", "domain"), [(2, (-9, 6)), (5, (-6, 1)), (6, {-5, -1, 2}), (4, (-2, 3))]
)
def test_cycle_samplers(method, n, domain):
    assert p_value(draw(method, cycle(n), domain, 50_000), cycle(n), domain) > LEVEL


@pytest.mark.parametrize("unit", [2, 3])
@pytest.mark.parametrize("domain", [(-4, 5), {-5, -4, -1, 0, 2, 3, 4}])
def test_rounding(domain, unit):
    arcs = theta(1, 2, -1)
    assert p_value(draw("table", arcs, domain, 100_000, unit), arcs, domain) > LEVEL


def test_a_plan_with_every_kind_of_part():
    arcs = [(0, 1), (5, 5), (2, 3), (1, 0), (3, 2), (1, 2), (3, 4), (4, 5), (5, 3), (3, 5)]
    plan = plan_exact(as_law(as_graph(arcs), nw.Domain({-1, 1})), everything=True)
    assert p_value(plan.draw(1, 50_000), arcs, {-1, 1}) > LEVEL


def test_neighbouring_seeds_are_independent():
    plan = plan_exact(as_law(as_graph(cycle(3)), nw.Domain((-1, 1))), everything=True)
    pairs = plan.draw(2**64 - 1000, 60_000).reshape(-1, 6)
    assert p_value(pairs, [*cycle(3), (3, 4), (4, 5), (5, 3)], (-1, 1)) > LEVEL


@pytest.mark.parametrize(
    ("arcs", "domain", "size"),
    [
        (complete(4), (-100, 100), 100_000),
        (complete(9), (-2, 2), 100_000),  # the terms need several primes
        (both_ways((u, v) for u in range(2) for v in range(2, 14)), (-2, 2), 50_000),
        (both_ways([*cycle(12), *((u, 11 - u) for u in range(1, 5))]), (-3, 3), 50_000),
        (cycle(60), (-30, 10), 10_000),
        ([(0, 1), (1, 0)] * 20, (-1000, 1000), 20_000),
        (theta(8, 8, -8), (-12, 1), 600),
    ],
)
def test_larger_graphs_against_exact_marginals(arcs, domain, size):
    graph = as_graph(arcs)
    rows = plan_exact(as_law(graph, nw.Domain(domain)), everything=True).draw(3, size)
    assert all(nw.check(graph, weights).consistent for weights in rows[:200])
    for arc in (0, len(arcs) - 1):
        assert marginal_p_value(rows[:, arc], nw.marginal(graph, domain, arc)) > LEVEL


def test_real_weights_against_volumes():
    domain = nw.Domain((-1.0, 1.0))
    points = plan_exact(as_law(as_graph(complete(4)), domain), everything=True).draw(5, 200_000)
    largest = grid_of(domain).to_values(points).max(axis=1)
    below = [float(nw.volume(complete(4), (-1, Fraction(k, 10)))) for k in range(5, 11)]
    observed = np.bincount(np.searchsorted(np.arange(5, 10) / 10, largest))
    assert chisquare(observed, np.diff([0, *below]) / below[-1] * len(largest)).pvalue > LEVEL


def test_the_reference():
    arcs, random = [*cycle(3), (1, 0)], Random(1)
    graph, domain = as_reference(arcs), Domain((-2, 1))
    coarse = reference.height_table(graph, Domain((-1, 1)))
    table = reference.height_table(graph, domain)
    for sampler in (
        lambda: reference.nested_rejection(graph, domain, random),
        lambda: table(random),
        lambda: reference.rounded_sampler(graph, domain, 2, random, lambda: coarse(random)),
    ):
        assert p_value([sampler() for _ in range(1500)], arcs, (-2, 1)) > LEVEL
    rows = [reference.tilted_cycle(3, domain, Fraction(2, 3), random) for _ in range(1500)]
    assert p_value(rows, cycle(3), (-2, 1)) > LEVEL


def test_redrawing_only_the_last_arcs_is_caught():
    # Rejection that keeps the first cluster's weights when a later arc closes a negative cycle.
    arcs, random = complete(3), Random(1)
    everything = list(nw.enumerate_weights(arcs, (-1, 1)))
    by_pair = {}
    for weights in everything:
        by_pair.setdefault((weights[0], weights[2]), []).append(weights)
    rows = [random.choice(random.choice(list(by_pair.values()))) for _ in range(100_000)]
    assert p_value(rows, arcs, (-1, 1)) < LEVEL


def test_a_tilt_that_is_not_undone_is_caught():
    everything = list(nw.enumerate_weights(cycle(5), (-6, 1)))
    rows = Random(1).choices(everything, [1.1 ** sum(w) for w in everything], k=50_000)
    assert p_value(rows, cycle(5), (-6, 1)) < LEVEL


def test_a_slightly_wrong_marginal_is_caught():
    rows = plan_exact(as_law(as_graph(complete(8)), nw.Domain((-2, 2))), everything=True).draw(
        3, 100_000
    )
    assert marginal_p_value(rows[:, 0], nw.marginal(complete(6), (-2, 2), 0)) < LEVEL
