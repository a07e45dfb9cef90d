"""Statistics of large samples, against published values and against the other kind of chain."""

import numpy as np
import pytest
from scipy import stats

import negweights as nw
from goodness import ALPHA

SIGMAS = stats.norm.isf(ALPHA / 2)


def matches(weights, mean, negative):
    """Each expectation is a value from the authors' program and one sample's spread around it."""
    measured = weights.mean(), 100 * (weights < 0).mean()
    expected = mean, negative
    return all(
        abs(x - y) < SIGMAS * spread for x, (y, spread) in zip(measured, expected, strict=True)
    )


# The spreads for Luxembourg and GNP are our own, and include the rounding of the values.
@pytest.mark.parametrize(
    ("name", "undirected", "mean", "negative"),
    [
        ("rome99.gr", False, (34.5, 0.4), (23.5, 0.4)),
        ("luxembourg-contracted.edges", True, (36.7, 0.11), (21.7, 0.13)),
        ("polblogs.graph", False, (48.55, 0.15), (6.4, 0.2)),
    ],
)
def test_real_graphs(real_graphs, name, undirected, mean, negative):
    graph = nw.read(real_graphs / name, undirected=undirected)
    drawn = nw.sample(graph, rng=1)
    assert drawn.diagnostics.converged
    assert matches(drawn.weights, mean, negative)
    early = nw.sample(graph, method="resample", steps=graph.num_arcs, rng=1)
    assert not matches(early.weights, mean, negative)


@pytest.mark.parametrize("start", ["zero", "max"])
def test_degree_50_where_the_edge_chain_is_slow(start):
    graph, expected = nw.generate("gnp:n=2000,d=50", rng=1), [(48.2, 0.1), (7.65, 0.12)]
    assert matches(nw.sample(graph, start=start, rng=1).weights, *expected)
    early = nw.sample(graph, method="reject", start=start, steps=8 * graph.num_arcs, rng=1)
    assert not matches(early.weights, *expected)


def test_the_papers_acceptance_rate():
    graph = nw.generate("gnp:n=10000,d=10", rng=1)
    chain = nw.Chain(graph, method="reject", start=nw.sample(graph, rng=1).weights, rng=2)
    counters = chain.run(200_000).counters
    assert counters.accepted / counters.steps == pytest.approx(0.5921, abs=0.01)


@pytest.mark.parametrize(
    "domain", [(-100, 100), (-20, 5), (-1.0, 3.0), {-7, -3, -2, 0, 1, 4, 5, 6}]
)
def test_heights_agree_with_long_edge_chains(domain):
    graph = nw.generate("gnp:n=40,d=5", rng=1)

    def summaries(**options):
        rows = nw.sample_many(graph, domain, size=150, **options)
        spreads = [nw.check(graph, row).potential.std() for row in rows]
        return np.column_stack([rows.mean(1), (rows < 0).mean(1), spreads])

    def p_value(ours):
        return 3 * stats.ttest_ind(ours, edges, equal_var=False).pvalue.min()

    edges = summaries(method="resample", start="max", steps=100 * graph.num_arcs, rng=1)
    assert p_value(summaries(method="heights", rounds=60, rng=2)) > ALPHA
    assert p_value(summaries(method="resample", steps=graph.num_arcs, rng=3)) < ALPHA


def test_a_complete_graph_on_three_values_thaws_from_the_maximum():
    graph = nw.generate("complete:n=60")
    exact = nw.sample(graph, (-1, 1), rng=1)
    thawed = nw.sample(graph, (-1, 1), method="heights", start="max", rng=1)
    assert (exact.diagnostics.exact, thawed.diagnostics.converged) == (True, True)
    assert exact.weights.min() == thawed.weights.min() == 0
    assert thawed.weights.mean() == pytest.approx(0.5, abs=SIGMAS * 0.5 / graph.num_arcs**0.5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("description", "share"), [("gnp:n=10000,d=10", 0.104), ("complete:n=300", 0)]
)
def test_large_graphs_on_three_values(description, share):
    drawn = nw.sample(
        nw.generate(description, rng=1), (-1, 1), method="heights", start="max", rng=1
    )
    assert (drawn.weights < 0).mean() == pytest.approx(share, abs=0.006)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("description", "too_few_rounds"),
    # On the first graph, the bias left by two rounds is too small for these samples to show.
    [("gnp:n=40,d=10", 1), ("gnp:n=80,d=4", 2), ("grid:rows=5,cols=9", 2)],
)
def test_chosen_lengths_leave_no_bias_in_thousands_of_samples(description, too_few_rounds):
    graph = nw.generate(description, rng=1)
    methods = [{"method": "auto"}, {"method": "heights"}, {"method": "resample"}]
    methods.append({"method": "heights", "rounds": too_few_rounds})
    runs = [nw.sample_many(graph, size=4000, rng=seed, **m) for seed, m in enumerate(methods)]
    *settled, early = [np.column_stack([r.mean(1), (r < 0).mean(1)]) for r in runs]
    assert 2 * stats.f_oneway(*settled).pvalue.min() > ALPHA
    assert 2 * stats.f_oneway(*settled, early).pvalue.min() < ALPHA
