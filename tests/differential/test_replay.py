"""Traces, and the replay that judges them, against the reference."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import graphs, mixed_domains, seeds
from effort import examples
from negweights._auditing.steps.draws import Draws
from negweights._auditing.steps.replay import Replay
from negweights._auditing.steps.ruler import Ruler
from negweights._law import as_law
from negweights._sampling.options import RULES, SEARCHES
from negweights._sampling.trace import as_steps
from negweights_reference import Domain, EdgeChain, Graph
from negweights_reference.paper.law import Values
from negweights_reference.replay import replay
from twins import package_graph


def assert_judged_alike(graph, domain, odds, start, steps):
    law = as_law(package_graph(graph), domain, odds)
    values = [Values(Domain(*law.intervals_of(arc)), law.odds) for arc in range(len(start))]
    expected = list(replay(graph, values, start, steps))
    ours = Replay(Ruler(law), np.array(start), as_steps(steps, len(start)), None)
    possible = [judged for judged in expected if judged.ranks]
    assert ours.first_wrong_step == (None if len(possible) == len(steps) else len(possible))
    limits = zip(ours.least * law.grid.step, ours.path_arcs, strict=True)
    assert list(limits)[: len(possible)] == [judged[:2] for judged in possible]
    if ours.first_wrong_step is None:
        draws = Draws(law.graph, ours, np.random.default_rng(1))
        lows, highs = np.array([judged.ranks for judged in possible], float).T
        assert ((lows - 1e-9 <= draws._ranks) & (draws._ranks <= highs + 1e-9)).all()
        is_least, chance = draws._at_ends["the least value allowed"]
        assert (is_least == (lows == 0)).all()
        np.testing.assert_allclose(chance[is_least], highs[is_least], atol=1e-9)
    return expected


def integer_laws(graph):
    size = {"min_size": len(graph.arcs), "max_size": len(graph.arcs)}
    sides = st.lists(st.integers(-9, 0), **size), st.lists(st.integers(0, 9), **size)
    return mixed_domains(graph).filter(lambda x: not x.is_real) | st.builds(nw.Bounds, *sides)


@examples(250)
@given(
    data=st.data(),
    graph=graphs.filter(lambda graph: graph.arcs),
    odds=st.sampled_from([1, Fraction(1, 8), 3]),
    rejects=st.booleans(),
    rng=seeds,
)
def test_the_replay_follows_the_reference(data, graph, odds, rejects, rng):
    """On any arcs, also those on no cycle, and with one number that may be off by a little."""
    domain = data.draw(integer_laws(graph))
    law, generator = as_law(package_graph(graph), domain), np.random.default_rng(rng)
    start = nw.Chain(law.graph, domain, rng=rng).run(30).weights.tolist()
    weights, steps = list(start), []
    for arc in generator.integers(len(start), size=20).tolist():
        intervals = law.intervals_of(arc)
        proposal = int(generator.integers(*generator.choice(intervals), endpoint=True))
        if nw.check(law.graph, [*weights[:arc], proposal, *weights[arc + 1 :]]):
            weights[arc] = proposal
        steps.append([arc, proposal, weights[arc]] if rejects else [arc, weights[arc]])
    changed = data.draw(st.sampled_from(steps))
    changed[data.draw(st.integers(1, len(changed) - 1))] += data.draw(st.integers(-2, 2))
    assert_judged_alike(graph, domain, odds, start, steps)


@pytest.mark.parametrize("domain", [(-100, 100), (-1, 1), (-(10**9), 10**9)])
@pytest.mark.parametrize("description", ["gnp:n=60,d=4", "grid:rows=7,cols=7"])
def test_it_does_so_on_long_paths(description, domain):
    graph = nw.generate(description, rng=1)
    chain = nw.Chain(graph, domain, method="reject", rng=1).run(5000)
    start, trace = chain.weights.tolist(), chain.trace(400)
    plain = Graph(graph.num_nodes, np.column_stack([graph.tails, graph.heads]).tolist())
    steps = trace[["arc", "proposal", "weight"]].tolist()
    expected = assert_judged_alike(plain, domain, 1, start, steps)
    assert trace["least"].tolist() == [judged.least for judged in expected]
    assert max(judged.path_arcs for judged in expected) >= 8


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("method", RULES)
def test_a_trace_is_the_run_of_the_reference(method, search):
    arcs = [(4, 0), (0, 1), (1, 2), (2, 2), (2, 0), (1, 0), (2, 3), (3, 1), (0, 1)]
    chain = nw.Chain(arcs, {-5, -2, 0, 1, 4}, method=method, search=search, rng=3)
    oracle = EdgeChain(arcs, {-5, -2, 0, 1, 4}, method, rng=3)
    for _ in range(3):
        for arc, proposal, least, weight in chain.trace(40).tolist():
            before = list(oracle.weights)
            before[arc] = proposal if proposal >= least else before[arc]
            assert oracle.run(1).weights == before
            assert oracle.weights[arc] == weight
        assert chain.run(7).weights.tolist() == oracle.run(7).weights
    assert chain.counters[:2] == (oracle.steps, oracle.accepted)


@pytest.mark.slow
def test_a_replay_with_packed_rows_finds_the_limits_of_a_plain_search():
    graph = nw.generate("gnp:n=30000,d=10", rng=1)
    start = nw.sample(graph, method="heights", rounds=6, rng=1).weights
    trace = nw.Chain(graph, start=start, search="dijkstra", rng=1).trace(2000)
    steps = as_steps(trace, graph.num_arcs)
    assert (
        Replay(Ruler(as_law(graph, (-100, 100))), start, steps, None).least == trace["least"]
    ).all()
