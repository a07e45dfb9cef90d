"""The core's ranks against the reference's, with each of its three kinds of search."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import graphs, mixed_domains, seeds
from negweights._auditing import thresholds
from negweights._auditing.thresholds import ANY, CYCLE, LIGHT_SCALE, Thresholds
from negweights._law import as_law
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.thresholds import ends_of, lightest_cycle, rank_of
from twins import package_graph


def tally_of(law, points, *, work_an_arc=10**6, work_for_all=10**9):
    potential = nw.check(law.graph, points).potential
    reduced = points + potential[law.graph.tails] - potential[law.graph.heads]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(thresholds, "_WORK_AN_ARC", work_an_arc)
        patch.setattr(thresholds, "_MOST_WORK_FOR_ALL", work_for_all)
        counter = Thresholds(law, law.grid.size)
        # Twice, since the second weighting must not feel the first.
        return counter.scales, counter.tally(np.array([points] * 2), np.tile(reduced, 2))


def counts_by_reference(graph, law, points, scales):
    ranges = [law.grid.intervals] * len(points)
    if law.lows is not None:
        ranges = [[ends] for ends in zip(law.lows.tolist(), law.highs.tolist(), strict=True)]
    ranks = [
        rank_of(graph, points.tolist(), arc, Values(Domain(*intervals), law.odds))
        for arc, intervals in enumerate(ranges)
    ]
    ends = [[ends_of(rank, Fraction(scale)) for scale in scales] for rank in ranks]
    return np.array(ends, float).sum(axis=0).T


@given(graphs, st.data(), st.sampled_from([1, 3, 0.125]), st.booleans(), seeds)
def test_ranks_under_every_law(graph, data, odds, with_bounds, seed):
    assume(graph.arcs)
    ranges = data.draw(mixed_domains(graph))
    if with_bounds:
        ends = np.random.default_rng(seed).integers(6, size=(2, len(graph.arcs)))
        ranges = nw.Bounds(-ends[0], ends[1])
    ours = package_graph(graph)
    law = as_law(ours, ranges, odds)
    drawn = nw.sample(ours, ranges, method="resample", steps=99, negative_odds=odds, rng=seed)
    points = law.to_points(drawn.weights)
    scales, tally = tally_of(law, points)
    expected = counts_by_reference(graph, law, points, scales)
    for counts in tally.counts:
        assert counts[:ANY] == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize("domain", [(-30, 30), (-1000, 1000), (-1.0, 1.0)])
def test_cheaper_searches_find_what_they_promise(domain):
    """Large enough for the searches to be spared by strong components."""
    ours = nw.generate("gnp:n=100,d=8", rng=1)
    graph = Graph(100, list(zip(ours.tails.tolist(), ours.heads.tolist(), strict=True)))
    law = as_law(ours, domain)
    points = law.to_points(nw.sample(ours, domain, rng=1).weights).copy()
    for arc in range(0, 800, 100):
        slack = lightest_cycle(graph, points.tolist(), arc) - arc // 200 * (law.grid.size // 900)
        points[arc] = max(points[arc] - max(slack, 0), law.grid.intervals[0][0])
    scales, full = tally_of(law, points)
    expected = counts_by_reference(graph, law, points, scales)
    assert full.counts[1, :ANY] == pytest.approx(expected)
    assert expected[CYCLE, -1] > 0

    is_light = scales <= max(LIGHT_SCALE, scales[-1])
    for work_for_all in 0, 5000:
        _, light = tally_of(law, points, work_for_all=work_for_all)
        assert light.counts[1, CYCLE, is_light] == pytest.approx(expected[CYCLE, is_light])
        assert light.counts[1, CYCLE, 0] < expected[CYCLE, 0]

    _, unsearched = tally_of(law, points, work_an_arc=0)
    assert (unsearched.num_searched[1], unsearched.gaps[1, CYCLE]) == (0, 0)
