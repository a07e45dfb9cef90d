import pickle
import signal

import numpy as np
import pytest

import negweights as nw
from traps import ring_of_layers

METHODS = ["auto", "heights", "reject", "resample", "min-cycle"]
GRAPH = nw.generate("gnp:n=80,d=4", rng=1)
TRIANGLE = [(0, 1), (1, 2), (2, 0)]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("domain", [(-100, 100), (-0.1, 0.7), range(-10, 11, 2), (-3, 0), (2, 5)])
def test_a_sample_is_consistent_certified_and_the_first_of_many(method, domain):
    drawn = nw.sample(GRAPH, domain, method=method, rng=1)
    weights, potential = drawn.weights, drawn.potential
    assert weights.dtype == (np.float64 if domain == (-0.1, 0.7) else np.int64)
    assert all(weight in nw.Domain(domain) for weight in weights.tolist())
    assert (weights + potential[GRAPH.tails] - potential[GRAPH.heads] >= 0).all()
    assert drawn.diagnostics.converged is True
    many = nw.sample_many(GRAPH, domain, size=2, method=method, rng=np.random.default_rng(1))
    assert np.array_equal(many[0], weights)
    assert not np.array_equal(many[1], weights)


@pytest.mark.parametrize("method", [*METHODS, "exact"])
def test_graphs_that_need_no_chain(method):
    assert nw.sample([], method=method).weights.shape == (0,)
    assert nw.sample_many(nw.Graph([], [], num_nodes=3), size=2, method=method).shape == (2, 0)
    acyclic = nw.sample([("a", "b"), ("b", "c")], (-5, -1), method=method, rng=1)
    assert acyclic.diagnostics.exact
    assert (acyclic.weights < 0).all()
    loops = nw.sample_many([(0, 0)], (-5, 2), size=200, method=method, rng=1)
    assert set(loops.ravel()) == {0, 1, 2}
    with pytest.raises(ValueError, match="no weighting is consistent"):
        nw.sample([(0, 0)], (-5, -1), method=method)


def test_each_component_gets_its_own_schedule_and_stream():
    dense, grid = nw.generate("gnp:n=200,d=30", rng=1), nw.generate("grid:rows=25,cols=25")
    tails = np.concatenate([dense.tails, grid.tails + 200, grid.tails + 825, [0, 1450, 1451]])
    heads = np.concatenate([dense.heads, grid.heads + 200, grid.heads + 825, [200, 1451, 1450]])
    graph = nw.Graph(tails, heads)
    drawn = nw.sample(graph, start=nw.sample(graph, rng=1).weights, rng=2)
    parts = sorted((part.num_arcs, part.method) for part in drawn.diagnostics.parts)
    assert parts == [
        (3, "exact"),
        *[(grid.num_arcs, "heights+sweeps")] * 2,
        (dense.num_arcs, "heights"),
    ]
    assert nw.check(drawn.graph)
    first, second = drawn.weights[dense.num_arcs : -3].reshape(2, -1)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.15


def test_diagnostics_hold_the_evidence():
    diagnostics = nw.sample(GRAPH, method="heights", rng=1).diagnostics
    (part,) = diagnostics.parts
    assert (part.method, diagnostics.exact) == ("heights", False)
    assert diagnostics.r_hat == max(part.r_hat.values()) <= 1.1
    assert {trace.shape for trace in part.traces.values()} == {(part.length, 3)}
    assert nw.sample(GRAPH, rounds=3, rng=1).diagnostics.converged is None


@pytest.mark.parametrize("draw", [nw.sample, lambda *a, **k: nw.sample_many(*a, size=1, **k)])
def test_a_pilot_that_runs_out_of_work_refuses_and_says_what_to_do(draw):
    with pytest.raises(nw.ConvergenceError, match=r"method auto.*raise max_work.*strict=False"):
        draw(nw.generate("complete:n=30"), (-1, 1), method="resample", max_work=1, rng=1)


def test_the_length_of_an_edge_chain_does_not_depend_on_the_search():
    searches = ["bellman-ford", "dijkstra", "bidirectional"]
    results = [nw.sample(GRAPH, method="reject", search=s, rng=1).weights for s in searches]
    assert all(np.array_equal(results[0], weights) for weights in results)


@pytest.mark.parametrize("method", ["auto", "resample"])
@pytest.mark.parametrize("domain", [(-100, 100), (-(2**50), 2**50)])
def test_workers_change_nothing(method, domain):
    large, small = nw.generate("gnp:n=300,d=5", rng=1), nw.generate("complete:n=12")
    graph = nw.Graph([*large.tails, *small.tails + 300], [*large.heads, *small.heads + 300])
    first, *others = (nw.sample(graph, domain, method=method, workers=k, rng=1) for k in (1, 2, 7))
    for other in others:
        assert np.array_equal(first.weights, other.weights)
        assert first.diagnostics.to_dict() == other.diagnostics.to_dict()


def test_given_starts():
    start = {"method": "reject", "steps": 0}
    assert nw.sample(TRIANGLE, start=[5, -5.0, 0], **start).weights.tolist() == [5, -5, 0]
    rounded = nw.sample(TRIANGLE, (-1.0, 1.0), start=[0.1, -0.1, 1], **start).weights
    assert (rounded - [0.1, -0.1, 1] >= 0).all()
    assert (rounded - [0.1, -0.1, 1] < 2**-31).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "fast"}, "unknown method 'fast'; choose from auto"),
        ({"search": "astar"}, "unknown search"),
        ({"start": "min"}, "unknown start"),
        ({"start": "zero", "domain": {-1, 1}}, "needs the weight 0"),
        ({"start": [0, 0, -1]}, "negative cycle"),
        ({"start": [0, 0, 101]}, "arc 2 the weight 101"),
        ({"start": [0, 0, 1], "domain": {-1, 0, 2}}, "arc 2 the weight 1"),
        ({"start": [0, 0.5, 1]}, "arc 1 the weight 0.5"),
        ({"start": [0, 0]}, "3 arcs"),
        ({"steps": 10}, "steps are for the methods reject"),
        ({"method": "reject", "rounds": 10}, "rounds are for"),
        ({"method": "reject", "steps": -1}, "whole number"),
        ({"method": "reject", "steps": 1.5}, "whole number"),
        ({"max_work": 0}, "positive"),
        ({"rng": -1}, "a seed is"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        nw.sample(TRIANGLE, **options)


def test_a_chain_is_what_sample_runs():
    chain = nw.Chain(GRAPH, method="reject", rng=1).run(1e3)
    assert np.array_equal(
        chain.weights, nw.sample(GRAPH, method="reject", steps=1000, rng=1).weights
    )
    assert 0 < chain.counters.accepted < chain.counters.steps == 1000
    assert chain.counters.resamples == 0 < chain.counters.scanned
    assert nw.Chain(GRAPH, rng=1).run(1000).counters.resamples > 0


@pytest.mark.parametrize("domain", [(-100, 100), (-0.5, 0.5)])
def test_statistics_mean_what_they_say(domain):
    chain = nw.Chain(nw.generate("grid:rows=5,cols=5"), domain, rng=1).run(2000)
    expected = chain.weights.mean(), (chain.weights < 0).mean(), chain.potential.std()
    assert chain.statistics == pytest.approx(expected)


@pytest.mark.parametrize("method", METHODS[1:])
@pytest.mark.parametrize("odds", [1, 0.3])
@pytest.mark.parametrize(
    "domain", [(-9, 9), (-1.0, 2.0), {-2, 1, 3}, nw.Bounds(-9, np.arange(GRAPH.num_arcs) % 7)]
)
def test_a_pickled_chain_goes_on_as_the_original(method, domain, odds):
    chain = nw.Chain(GRAPH, domain, method=method, negative_odds=odds, rng=1).run(41)
    copy = pickle.loads(pickle.dumps(chain))
    assert np.array_equal(copy.run(40).weights, chain.run(40).weights)
    assert copy.counters[:2] == chain.counters[:2]


@pytest.fixture
def ctrl_c_soon():
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    yield
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("search", ["bellman-ford", "dijkstra", "bidirectional"])
def test_ctrl_c_stops_a_chain_between_steps(search, ctrl_c_soon):
    chain = nw.Chain(GRAPH, search=search, rng=1)
    with pytest.raises(KeyboardInterrupt):
        chain.run(10**15)
    whole = nw.Chain(GRAPH, rng=1).run(chain.counters.steps + 50)
    assert np.array_equal(chain.run(50).weights, whole.weights)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_all_threads(workers, ctrl_c_soon):
    with pytest.raises(KeyboardInterrupt):
        nw.sample_many(GRAPH, size=4, method="heights", rounds=10**12, workers=workers)


@pytest.mark.parametrize("workers", [1, 3])
def test_ctrl_c_stops_the_pilots_of_all_components(workers, ctrl_c_soon):
    layers = ring_of_layers(8, 14)
    graph = nw.Graph([*layers.tails, *layers.tails + 112], [*layers.heads, *layers.heads + 112])
    with pytest.raises(KeyboardInterrupt):
        nw.sample(graph, {-5, 1}, max_work=1e18, workers=workers, rng=1)


def test_progress_is_reported():
    calls = []
    nw.sample_many(GRAPH, size=5, rounds=1, rng=1, progress=lambda *call: calls.append(call))
    assert calls[-1] == ("sampling", 5, 5)
