"""Laws that may have several peaks get rounded starts, and are refused if their chains differ."""

import re
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import negweights as nw
from differential.cases import mixed_domains, seeds, strong_graphs
from goodness import ALPHA
from negweights._law import as_law
from negweights._sampling import balances, pilots
from negweights._sampling.moves import choose_moves
from negweights._sampling.peaks import Peaks, cause_of_peaks
from negweights._sampling.starts import certified
from traps import both_ways, clique, graph_of, ring_of_layers
from twins import engine_of, package_graph
from uniformity.families import sparse
from uniformity.peaked import two_cliques, two_hubs

HUBS = graph_of(two_hubs(200, 200))
K30 = graph_of(clique(0, 30))


@pytest.mark.parametrize(
    ("domain", "odds", "cause"),
    [
        ((-100, 100), 1, None),
        ((-100, 100), 0.5, None),
        ((-1.0, 1.0), 1, None),
        (range(-100, 101, 2), 1, None),
        (nw.Bounds(np.full(870, -(10**6)), 100), 1, None),
        ({-5, 1}, 1, "gaps"),
        (nw.Domain((-1.0, -0.5), (0.5, 1.0)), 1, "gaps"),
        ((-100, 100), 2, "odds"),
        ((-3, 3), 1, "stiff nodes"),
        ({-20, 0, 20}, 1, "stiff nodes"),
        (nw.Bounds(np.full(870, -(10**6)), 3), 1, "stiff nodes"),
    ],
)
def test_which_laws_may_have_several_peaks(domain, odds, cause):
    assert cause_of_peaks(as_law(K30, domain, odds)) == cause


def test_one_stiff_node_alone_locks_to_nothing():
    leaves = range(2, 402)
    one, two = (graph_of(both_ways(product(hubs, leaves))) for hubs in ([0], [0, 1]))
    assert cause_of_peaks(as_law(one, (-2, 2))) is None
    assert cause_of_peaks(as_law(two, (-2, 2))) == "stiff nodes"


@given(data=st.data(), graph=strong_graphs(), seed=seeds, offset=st.floats(0, 1))
def test_a_rounded_start_is_allowed_and_consistent(data, graph, seed, offset):
    engine = engine_of(package_graph(graph), data.draw(mixed_domains(graph)))
    if engine.num_moving_arcs:
        law, (points, heights) = engine.law, Peaks(engine, seed, None).start(offset)
        assert np.array_equal(law.next_allowed(points), points)
        assert (points + heights[law.graph.tails] >= heights[law.graph.heads]).all()


def test_a_refusal_names_the_region_the_cause_and_the_remedy():
    labels = ["north", "south", *range(400)]
    with pytest.raises(nw.ConvergenceError, match=r"north, south\b.*few values.*more values"):
        nw.sample(nw.Graph(HUBS.tails, HUBS.heads, labels=labels), (-2, 2), max_work=1, rng=1)
    with pytest.raises(nw.ConvergenceError, match=r"gaps.*adding 0 to \{-1, 1\}"):
        nw.sample_many(ring_of_layers(), {-5, 1}, size=2, max_work=1, rng=1)


def test_two_pilots_alone_agree_on_a_wrong_peak(monkeypatch):
    monkeypatch.setattr(pilots, "cause_of_peaks", lambda law: None)
    rows = nw.sample_many(HUBS, (-2, 2), size=25, rng=1)
    assert rows[:, :400].mean() > 0.415 + 6 * 0.064 / 5  # the exact mean, and six standard errors


def test_without_strict_a_refusal_is_a_warning():
    with pytest.warns(nw.ConvergenceWarning, match="might be biased") as caught:
        drawn = nw.sample(HUBS, (-2, 2), max_work=1, strict=False, rng=1)
    assert caught[0].filename == __file__
    assert drawn.diagnostics.converged is False
    assert nw.check(drawn.graph)


def test_an_estimate_across_several_peaks_is_refused():
    graph = graph_of(two_cliques(30, 1, 0.5))
    with pytest.raises(nw.ConvergenceError, match=r"far more than its standard error.*few values"):
        nw.estimate_count(graph, (-1, 1), max_work=1, rng=1)


@pytest.mark.parametrize("method", ["auto", "resample"])
def test_the_work_that_a_refusal_asks_for_buys_more(method):
    beside = [(401 + tail, 401 + head) for tail, head in sparse(0, 100, 5)]
    graph, lengths, work = graph_of(two_hubs(200, 200) + beside), [], 1
    for _ in range(2):
        with pytest.raises(nw.ConvergenceError) as caught:
            nw.sample(graph, (-2, 2), method=method, max_work=work, rng=1)
        length, work = re.search(r"after ([\d,]+) .* above (\S+)\.", str(caught.value)).groups()
        lengths.append(int(length.replace(",", "")))
        work = float(work)
    assert lengths[0] < lengths[1]


@pytest.mark.parametrize("size", [1, 12])
def test_a_sample_in_a_peak_that_no_pilot_found_is_refused(size, monkeypatch):
    """The pilots all start in the peak that the flat start finds, and the samples in another."""
    start = Peaks.start

    def lopsided(pick):
        def choose(peaks, *_):
            starts = [start(peaks, eighth / 8) for eighth in range(8)]
            return pick(starts, key=lambda own: own[0][:400].sum())

        return choose

    monkeypatch.setattr(Peaks, "start", lopsided(max))
    monkeypatch.setattr(Peaks, "start_of_sample", lopsided(min))
    with pytest.raises(nw.ConvergenceError, match="a sample's chain and the pilots still differ"):
        nw.sample_many(HUBS, (-2, 2), size=size, max_work=1, workers=1, rng=1)


def test_a_sample_in_a_peak_that_it_is_about_to_leave_is_refused(monkeypatch):
    """With this seed the pilots leave their wrong peaks early, and some samples do not."""
    layers = np.split(np.arange(68), np.cumsum([8, 8, 8, 8, 8, 8, 10]))
    graph = graph_of([arc for two in pairwise([*layers, layers[0]]) for arc in product(*two)])
    with pytest.raises(nw.ConvergenceError, match="a sample's chain and the pilots still differ"):
        nw.sample_many(graph, {-5, 1}, size=24, rng=7)
    monkeypatch.setattr(balances, "_ANOTHER_PEAK", np.inf)
    rows = nw.sample_many(graph, {-5, 1}, size=24, rng=7)
    assert (rows[:, 64:256] < 0).any()  # in fewer than 2^-26 of all weightings


@pytest.mark.parametrize("method", ["auto", "heights", "resample"])
def test_samples_from_rounded_starts_do_not_depend_on_their_company(method):
    graph, options = graph_of([*sparse(0, 40, 5), (0, 40), (3, 3)]), {"method": method, "rng": 1}
    alone = nw.sample(graph, (-1, 1), **options)
    assert alone.diagnostics.parts[-1].cause_of_peaks == "stiff nodes"
    rows = nw.sample_many(graph, (-1, 1), size=5, workers=1, **options)
    with ThreadPoolExecutor(2) as executor:
        shared = nw.sample_many(graph, (-1, 1), size=3, executor=executor, **options)
    assert np.array_equal(rows[0], alone.weights)
    assert np.array_equal(rows[:3], shared)


MOST_FALSE_ALARMS = 0.02
ROW_OF_K4 = [arc for first in range(0, 450, 3) for arc in clique(first, 4)]
EXACTLY_SAMPLED = {
    "a complete graph with odds": (clique(0, 5), (-1, 1), 2),
    "a row of K4 without 0": (ROW_OF_K4, {*range(-5, 6)} - {0}, 1),
    "a long cycle with odds": (list(pairwise([*range(300), 0])), (-10, 10), 5),
    "a two-way tree": (both_ways([(node // 8, node) for node in range(1, 1000)]), (-1, 1), 1),
}


def alarms(name, trials, monkeypatch, one_stays=False):
    """Of the shortest comparison of balances, among pilots that start from exact samples."""
    arcs, domain, odds = EXACTLY_SAMPLED[name]
    graph, count = graph_of(arcs), 0
    engine = engine_of(graph, domain, odds=odds)
    for seed in range(trials):
        chains = pilots.Pilots(engine, choose_moves(engine), seed)
        options = {"size": len(chains.runners), "negative_odds": odds, "rng": seed, "workers": 1}
        exact = nw.sample_many(graph, domain, method="exact", **options)
        for runner, weights in zip(chains.runners, exact, strict=True):
            runner.start = certified(graph, engine.law.to_points(weights))
        if one_stays:
            stuck = chains.runners[-1]
            monkeypatch.setattr(stuck, "team", _Standstill)
        chains.extend(6, 18)
        count += chains.balances.excess > 1
    return count


class _Standstill:
    @staticmethod
    def arrive(*_):
        return None


@pytest.mark.parametrize("trials", [5, pytest.param(500, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", EXACTLY_SAMPLED)
def test_false_alarms_are_rare(name, trials, monkeypatch):
    found = alarms(name, trials, monkeypatch)
    print(f"{name}: {found} false alarms in {trials} trials")
    assert stats.binom.sf(found - 1, trials, MOST_FALSE_ALARMS) > ALPHA


def test_a_pilot_that_stands_still_is_noticed(monkeypatch):
    found = alarms("a two-way tree", 5, monkeypatch, one_stays=True)
    assert stats.binom.sf(found - 1, 5, MOST_FALSE_ALARMS) < ALPHA


@pytest.mark.parametrize("calls", [1, pytest.param(50, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", EXACTLY_SAMPLED)
def test_calm_laws_are_answered_and_right(name, calls):
    arcs, domain, odds = EXACTLY_SAMPLED[name]

    def negative_arcs(seeds, **options):
        options |= {"size": 20, "negative_odds": odds, "workers": 1}
        rows = [nw.sample_many(graph_of(arcs), domain, rng=seed, **options) for seed in seeds]
        return (np.vstack(rows) < 0).sum(axis=1)

    exact = negative_arcs(range(calls, 2 * calls), method="exact")
    assert stats.ttest_ind(negative_arcs(range(calls), method="heights"), exact).pvalue > ALPHA
    unmixed = negative_arcs(range(calls), method="heights", rounds=0)
    assert stats.mannwhitneyu(unmixed, exact).pvalue < ALPHA
