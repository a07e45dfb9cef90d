"""Exact sampling keeps to its limit: the estimates against the work that is counted."""

from random import Random

import pytest

import negweights as nw
from counting.cases import as_graph, complete, cycle, theta
from negweights._bounds import Bounds
from negweights._counting.exact_sampling import plan_exact
from negweights._law import as_law


def random_case(seed):
    random = Random(seed)
    n = random.choice([3, 5, 8, 12, 20, 60, 300])
    chords = [tuple(random.sample(range(n), 2)) for _ in range(random.choice([0, 0, 1, 2, 5]))]
    arcs = complete(min(n, 6)) if random.random() < 0.15 else cycle(n) + chords
    top = random.choice([1, 3, 20, 200, 10**6])
    depth = top * random.choice([1, 2, 10, 1000])
    highs = [random.randint(0, top) for _ in arcs]
    given = random.choice(
        [
            (-depth, top),
            (-float(depth), top),
            nw.Domain((-depth, 0), top),
            nw.Domain(-depth, (0, top)),
            nw.Domain((-depth, -depth // 2), (top - top // 10, top)),
            {-depth, -1, top},
            Bounds([high - random.choice([0, depth // 3, depth]) for high in highs], highs),
            Bounds(-float(depth), highs),
        ]
    )
    graph = as_graph(arcs)
    return graph, as_law(graph, given, random.choice([1, 1, 1, 0.1, 30]))


def keeps_to_its_estimate(seed, limit, everything):
    """False if nothing is drawn exactly."""
    graph, law = random_case(seed)
    try:
        sampler = plan_exact(law, everything=everything, max_work=limit)._sampler
    except nw.TooCostly:
        return False
    if everything:
        assert sampler.setup_work + sampler.sample_work <= 1.1 * limit, seed
    else:
        assert sampler.sample_work <= 4e4 * graph.num_arcs, seed
    size = int(min(max(limit / (sampler.sample_work + 1), 4), 30))
    _, work = sampler.draw(seed, size, None)
    assert work is not None, seed
    assert work / size <= 8 * sampler.sample_work, seed
    return len(sampler.arcs()) > 0


@pytest.mark.parametrize(
    ("seeds", "limit"),
    [(range(100), 1e7), pytest.param(range(100, 500), 3e8, marks=pytest.mark.slow)],
)
@pytest.mark.parametrize("everything", [False, True])
def test_estimates_on_random_cases(seeds, limit, everything):
    assert sum(keeps_to_its_estimate(seed, limit, everything) for seed in seeds) > len(seeds) / 3


@pytest.mark.parametrize(
    ("arcs", "domain", "limit"),
    [
        (cycle(2000), (-1000, 1), 1e7),
        ([*cycle(20), (0, 10)], nw.Domain((-2000, 0), 200), 2e8),
        ([(u + 2 * k, v + 2 * k) for k in range(9999) for u, v in cycle(3)], (-9, 2), 1e5),
    ],
)
def test_what_would_take_longer_is_refused(arcs, domain, limit):
    with pytest.raises(nw.TooCostly, match="max_work"):
        nw.sample(as_graph(arcs), domain, method="exact", max_work=limit)


def test_a_long_skewed_cycle_is_within_reach():
    drawn = nw.sample(as_graph(cycle(2000)), (-1000, 1), method="exact", max_work=1e8, rng=1)
    assert 0 <= drawn.weights.sum() < 30


@pytest.mark.parametrize("arcs", [cycle(30), theta(3, 3, -3), complete(5)])
def test_a_draw_that_wastes_too_much_is_given_up(arcs):
    plan = plan_exact(as_law(as_graph(arcs), nw.Domain((-1.0, 0.5))), everything=True, max_work=1e9)
    assert plan._sampler.max_waste == 1e9
    plan._sampler.max_waste = plan._sampler.sample_work / 10
    with pytest.raises(nw.TooCostly, match=r"given up after .* max_work"):
        plan.draw(1, 100)
