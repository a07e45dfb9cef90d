"""Narrow arcs among wide ones: the default must answer, and be right.

Most cases blow some nodes of a plain graph up into groups that narrow arcs tie together. The wide
arcs then keep the law that they have in the plain graph, where no bounds are involved.
"""

import random
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA

WIDE, BODY = 10**6, 3000
LIMIT = stats.norm.isf(ALPHA / 2)


def sparse(nodes, degree, seed):
    """A cycle through all nodes, and random arcs."""
    draw, arcs = random.Random(seed).random, {(u, (u + 1) % nodes) for u in range(nodes)}
    while len(arcs) < nodes * degree:
        u, v = int(draw() * nodes), int(draw() * nodes)
        if u != v:
            arcs.add((u, v))
    return np.array(sorted(arcs))


def beside_body(size, out, into, body=BODY):
    """New nodes with so many arcs to and from a random graph. The arcs out of them come first."""
    draw, new = random.Random(2).random, range(body, body + size)
    leaving = [(u, int(draw() * body)) for u in new for _ in range(out)]
    entering = [(int(draw() * body), u) for u in new for _ in range(into)]
    return np.vstack([leaving, entering, sparse(body, 10, 1)])


def in_less_out(rows, out, into, wide):
    return (rows[:, out : out + into].mean(1) - rows[:, :out].mean(1)) * 100 / wide


def sampled(arcs, low, high, kind, seeds, size, **options):
    """`kind` is int or float. The default must not refuse."""
    graph, bounds = nw.Graph(*arcs.T), nw.Bounds(low.astype(kind), high.astype(kind))
    runs = [nw.sample_many(graph, bounds, size=size, rng=s, workers=1, **options) for s in seeds]
    return np.vstack(runs)


def with_ties(arcs, ties, narrow, wide):
    high = np.r_[np.full(len(arcs), wide), np.full(2 * len(ties), narrow)]
    return np.vstack([arcs, ties, ties[:, ::-1]]), -high, high


def plain_samples(arcs, domain, size):
    return nw.sample_many(nw.Graph(*arcs.T), domain, size=size, rng=100, workers=1)


def score(found, truths):
    """Of the difference of two means, if both have the spread of the truths."""
    error = np.std(truths, ddof=1) * np.sqrt(1 / len(found) + 1 / len(truths))
    deviation = stats.t.sf(abs(np.mean(found) - np.mean(truths)) / error, len(truths) - 1)
    return stats.norm.isf(deviation)


def assert_mean(independent, truth):
    assert abs(independent.mean() - truth) < LIMIT * stats.sem(independent, axis=None)


def by_seeds(quick_kind):
    """Each test runs on one seed, and under `slow` on twenty."""
    cases = [pytest.param(quick_kind, range(1), id=quick_kind.__name__)]
    for kind in (int, float):
        name = f"{kind.__name__}, 20 seeds"
        cases.append(pytest.param(kind, range(20), id=name, marks=pytest.mark.slow))
    return pytest.mark.parametrize(("kind", "seeds"), cases)


def assert_near(probes, truth, error, spread, seeds):
    """Each seed has its own plan, so each must be right too."""
    for runs in (probes[None], probes.reshape(len(seeds), -1)):
        limit = stats.norm.isf(ALPHA / 2 / len(runs))
        noise = np.hypot(error, spread / np.sqrt(runs.shape[1]))
        assert abs(runs.mean(1) - truth).max() < limit * noise


@by_seeds(int)
def test_a_pinned_group(kind, seeds):
    """The truth is from long runs with the five nodes merged. Stuck, they would show about 0."""
    new = BODY + np.arange(5)
    law = with_ties(beside_body(5, 12, 6), np.c_[new[:-1], new[1:]], 0, 100)
    assert_near(in_less_out(sampled(*law, kind, seeds, 4), 60, 30, 100), 30.8, 0.8, 12.5, seeds)


@by_seeds(float)
def test_one_narrow_arc(kind, seeds):
    """The truth is from long runs with that arc pinned."""
    arcs, wide = np.vstack([beside_body(1, 40, 10), [[5, BODY]]]), 10**5
    low, high = np.full(len(arcs), -wide), np.full(len(arcs), wide)
    low[-1], high[-1] = wide // 2, wide // 2 + 1
    probes = in_less_out(sampled(arcs, low, high, kind, seeds, 8), 40, 10, wide)
    assert_near(probes, 46.8, 0.8, 14, seeds)


@by_seeds(float)
def test_far_lower_bounds(kind, seeds):
    arcs = sparse(100, 50, 6)
    found = sampled(arcs, np.full(5000, -(10**6)), np.r_[99, np.full(4999, 100)], kind, seeds, 8)
    truths = plain_samples(arcs, (kind(-(10**6)), kind(100)), 40 + len(found))
    assert score((found < 0).mean(1), (truths < 0).mean(1)) < LIMIT


@by_seeds(float)
def test_tight_pairs(kind, seeds):
    arcs = sparse(120, 50, 7)
    found = sampled(*with_ties(arcs, np.arange(120).reshape(-1, 2), 1, 1000), kind, seeds, 8)
    truths = plain_samples(arcs // 2, (kind(-1000), kind(1000)), 40 + len(found))
    assert score(found[:, : len(arcs)].std(1), truths.std(1)) < LIMIT


class Group(NamedTuple):
    """What a node is blown up into."""

    arcs: list  # tail, head, and the range's half width
    entries: list  # the nodes at which wide arcs may end
    exits: list


def tied(ties):
    """Each tie is an arc either way."""
    arcs = [arc for u, v, width in ties for arc in ((u, v, width), (v, u, width))]
    nodes = sorted({arc[0] for arc in arcs})
    return Group(arcs, nodes, nodes)


def chain(widths):
    return tied([(u, u + 1, width) for u, width in enumerate(widths)])


def one_way(widths):
    """All paths take the whole of it, so its arcs always bind."""
    return Group([(u, u + 1, width) for u, width in enumerate(widths)], [0], [len(widths)])


def cycle_without_slack(size):
    nodes = list(range(size))
    return Group([(u, v, 0) for u, v in pairwise([*nodes, 0])], nodes, nodes)


# The group, and how many nodes become one.
GROUPS = {
    "nested scales": (chain([1, 1000, 0, 30, 1000, 1, 30]), 20),
    "long chains": (chain([10] * 200), 6),
    "trees": (tied([(u // 3, u + 1, 3) for u in range(39)]), 10),
    "many pairs": (chain([1]), 600),
    "arcs that always bind": (one_way([2]), 300),
    "paths that always bind": (one_way([0, 500, 1, 0, 20]), 30),
    "cycles without slack": (cycle_without_slack(12), 20),
}
OUT, INTO, SMALL_BODY = 24, 8, 1200


@cache
def plain_probes(count, size):
    rows = plain_samples(beside_body(count, OUT, INTO, SMALL_BODY), (-WIDE, WIDE), size)
    return in_less_out(rows, count * OUT, count * INTO, WIDE)


def blown_up(group, count):
    """Arcs, the middles of their ranges, and half widths. The middles are rises of some heights."""
    rng, size = np.random.default_rng(3), max(max(arc[:2]) for arc in group.arcs) + 1
    arcs, firsts = beside_body(count, OUT, INTO, SMALL_BODY), SMALL_BODY + size * np.arange(count)
    for ends, members in ((arcs[:, 0], group.exits), (arcs[:, 1], group.entries)):
        is_new = ends >= SMALL_BODY
        ends[is_new] = firsts[ends[is_new] - SMALL_BODY] + rng.choice(members, is_new.sum())
    inner = np.vstack([np.array(group.arcs) + np.array([first, first, 0]) for first in firsts])
    widths, arcs = np.r_[np.full(len(arcs), WIDE), inner[:, 2]], np.vstack([arcs, inner[:, :2]])
    heights = rng.integers(0, WIDE // 4, arcs.max() + 1) * (np.arange(arcs.max() + 1) >= SMALL_BODY)
    return arcs, heights[arcs[:, 1]] - heights[arcs[:, 0]], widths


@pytest.mark.parametrize("name", GROUPS)
@by_seeds(float)
def test_groups_move_as_the_nodes_that_they_stand_for(name, kind, seeds):
    group, count = GROUPS[name]
    arcs, middles, widths = blown_up(group, count)
    law = arcs, middles - widths, middles + widths
    truths = plain_probes(count, 20 + len(seeds))

    def score_of(rows):
        return score(in_less_out(rows, count * OUT, count * INTO, WIDE), truths)

    # Sweeps over the arcs would hide a stuck group, and a dense graph gets none.
    method, size = ("heights", 4) if len(seeds) == 1 else ("auto", 1)
    rows = sampled(*law, kind, seeds, size, method=method) - middles
    assert score_of(rows) < LIMIT
    assert score_of(sampled(*law, kind, seeds, size, method="heights", rounds=0) - middles) > LIMIT

    # The wide arcs hardly press on a narrow one, which is uniform or one of a consistent pair.
    for width in {arc[2] for arc in group.arcs} - {0}:
        weights = rows[:, widths == width]
        if len(group.entries) > 1:
            assert_mean(weights[:, ::2] - weights[:, 1::2], 0)
        else:
            assert_mean(weights, 0)
            assert_mean(weights**2, width * (width + (kind is int)) / 3)


def schedule(tasks=120, horizon=20_000):
    """Arcs and their bounds. Node 0 is the origin of time, and each task has a start and an end."""
    rng, rows = np.random.default_rng(4), []
    for task in range(tasks):
        start, end, planned = 2 * task + 1, 2 * task + 2, task * horizon // (2 * tasks)
        duration, leeway = rng.integers(10, 60), rng.choice([0, 2, 20])
        rows += [(start, end, duration - leeway, duration + leeway)]
        rows += [(end, start, -duration - leeway, -duration + leeway)]
        rows += [(0, end, horizon // 4, horizon), (start, 0, -horizon // 4, 0)]
        for earlier in rng.integers(max(task - 15, 0), task, 2) if task else ():
            rows += [(start, 2 * earlier + 2, -1000, 0)]
        if task % 40 == 39:
            rows += [(0, start, planned, planned), (start, 0, -planned, -planned)]
    table = np.array(rows)
    return table[:, :2], table[:, 2], table[:, 3]


@by_seeds(float)
def test_a_schedule_with_pinned_tasks_against_the_papers_chain(kind, seeds):
    arcs, low, high = law = schedule()
    long_run = {"method": "resample", "steps": 150 * len(arcs)}
    truths = sampled(*law, kind, [100], 20 + 2 * len(seeds), **long_run)
    found, unmixed = (sampled(*law, kind, seeds, 8 + 16 // len(seeds), rounds=n) for n in (None, 0))
    for chosen in (high - low == 1000, arcs[:, 0] == 0, arcs[:, 1] == 0):
        assert score(found[:, chosen].mean(1), truths[:, chosen].mean(1)) < LIMIT
    assert score(unmixed.mean(1), truths.mean(1)) > LIMIT
