"""Link steps against the reference, and the default on long cycles with chords."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import negweights as nw
from counting.cases import as_graph, cycle, theta
from differential.cases import graphs, mixed_domains, seeds
from goodness import ALPHA, p_value_of_counts
from negweights._sampling.engine import Moves
from negweights_reference.link_steps import link_steps
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.streams import numbered_stream
from twins import engine_of, package_graph

LINK_STREAMS = 3 << 61


@st.composite
def subdivided(draw):
    """Its links include whole cycles, and those that return to their first node."""
    graph, arcs = draw(graphs), []
    num_nodes = graph.num_nodes
    for tail, head in graph.arcs:
        inner = range(num_nodes, num_nodes := num_nodes + draw(st.integers(0, 2)))
        arcs += zip([tail, *inner], [*inner, head], strict=True)
    return Graph(num_nodes, draw(st.permutations(arcs)))


@given(data=st.data(), graph=subdivided(), seed=seeds)
def test_link_steps_follow_the_reference(data, graph, seed):
    engine = engine_of(package_graph(graph), data.draw(mixed_domains(graph)))
    chain, domain = engine.new_chain(), Domain(*engine.law.grid.intervals)
    chain.restart("uniform", seed)
    chain.draw_direct_arcs(seed)
    for clock in range(3):
        stream = numbered_stream(seed, LINK_STREAMS + clock)
        expected = link_steps(graph, domain, chain.weights().tolist(), stream)
        chain.run(Moves(links=True).to_core(), 1, False, None)
        assert chain.weights().tolist() == expected


def p_value_of_a_chord(arcs, given, odds, drawn_at):
    """Of arc 0, which is a link by itself, against its exact law."""
    law = nw.marginal(arcs, given, 0, negative_odds=odds)
    engine = engine_of(as_graph(arcs), given, odds=drawn_at)
    rows, moves = np.empty((600, len(arcs)), np.int64), Moves(heights=True, links=True)
    engine.new_chain().sample_into(rows, None, "uniform", moves.to_core(), 24, 1, None)
    assert all(nw.check(arcs, row) for row in rows[:50])
    counts = [np.count_nonzero(rows[:, 0] == value) for value in law]
    return p_value_of_counts(counts, list(map(float, law.values())))


@pytest.mark.parametrize("given", [(-9, 2), nw.Bounds(-7, 2 + np.arange(71) % 3 - 1)], ids=str)
def test_the_law_beside_height_rounds(given):
    arcs = theta(1, 30, -40)
    assert p_value_of_a_chord(arcs, given, 2, 2) > ALPHA
    assert p_value_of_a_chord(arcs, given, 2, 6) < ALPHA


@pytest.mark.parametrize(
    "domain",
    [(-1.0, 0.1), *(pytest.param(x, marks=pytest.mark.slow) for x in [(-100, 20), {-5, 1}])],
)
def test_a_long_cycle_with_a_chord_is_answered(domain):
    rows = nw.sample_many([*cycle(2000), (1000, 0)], domain, size=60, rng=1, workers=1)
    # The long cycle is nearly tight, so the first half is a bridge's midpoint, which the chord
    # keeps from being negative.
    halves = rows[:, :1000].sum(axis=1) / (rows.std() * 500**0.5)
    assert stats.kstest(halves, stats.halfnorm.cdf).pvalue > ALPHA
    assert stats.kstest(halves / 3, stats.halfnorm.cdf).pvalue < ALPHA


def test_a_long_lopsided_cycle_is_exact_by_default():
    assert nw.sample(nw.generate("cycle:n=20000"), (-100, 20), rng=1).diagnostics.exact
