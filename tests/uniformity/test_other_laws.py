"""Bounds for each arc and odds for negative values, against weighted enumeration."""

from fractions import Fraction

import numpy as np
import pytest

import negweights as nw
from goodness import ALPHA, p_value_of_law
from negweights_reference import tree_state
from negweights_reference.heights import height_sample
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.enumeration import weighted_weightings
from negweights_reference.paper.graph import Graph, cycle_graph
from negweights_reference.paper.law import Values
from twins import package_graph

THETA = Graph(3, [(0, 1), (1, 2), (2, 0), (1, 0), (1, 0)])
WITH_DIRECT_ARCS = Graph(3, [(0, 1), (1, 0), (1, 2), (2, 2)])
CASES = {
    "odds": (THETA, range(-2, 2), 3),
    "low odds": (THETA, range(-2, 3), Fraction(1, 4)),
    "odds and gaps": (THETA, {-3, -1, 2}, 2),
    "bounds": (THETA, nw.Bounds([-3, 0, -2, -1, 2], [1, 2, 0, 4, 3]), 1),
    "far bounds": (
        THETA,
        nw.Bounds([997, -2, -1001, -1003, -999], [1001, 1, -998, -999, -998]),
        1,
    ),
    "pinned zero cycle": (THETA, nw.Bounds([2, -3, -3, -2, -3], [2, 2, 2, -2, 0]), 1),
    "bounds and odds": (
        WITH_DIRECT_ARCS,
        nw.Bounds([-3, -1, -2, -2], [1, 3, 1, 1]),
        Fraction(5, 2),
    ),
}
LENGTHS = {
    "auto": {},
    "exact": {},
    "reject": {"steps": 300},
    "resample": {"steps": 120},
    "min-cycle": {"steps": 120},
    "heights": {"rounds": 12},
}


def law_of_case(graph, domain, odds):
    if isinstance(domain, nw.Bounds):
        return weighted_weightings(graph, list(map(range, domain.low, domain.high + 1)), odds)
    return weighted_weightings(graph, [domain] * len(graph.arcs), odds)


@pytest.mark.parametrize("method", LENGTHS)
@pytest.mark.parametrize("case", CASES)
def test_every_method(case, method):
    graph, domain, odds = CASES[case]
    options = {"method": method, "negative_odds": odds, "rng": 1, **LENGTHS[method]}
    samples = nw.sample_many(package_graph(graph), domain, size=10_000, **options).tolist()
    law = law_of_case(graph, domain, odds)
    assert p_value_of_law(map(tuple, samples), law) > ALPHA
    tilted = {weights: mass * 1.15 ** (weights[1] - weights[0]) for weights, mass in law.items()}
    assert p_value_of_law(map(tuple, samples), tilted) < ALPHA


@pytest.mark.parametrize("is_broken", [False, True])
def test_the_reference_has_the_law_unless_it_ignores_the_odds_on_tight_arcs(is_broken, monkeypatch):
    factor = tree_state.Sourced.factor

    def careless(self, state, arc):
        is_favoured = arc in state.tree and self.rise(state, arc) < 0
        return factor(self, state, arc) / (self.values[arc].odds if is_favoured else 1)

    if is_broken:
        monkeypatch.setattr(tree_state.Sourced, "factor", careless)
    graph, domain = cycle_graph(2), Domain((-1, 1))
    values = [Values(domain, Fraction(6))] * 2
    samples = [tuple(height_sample(graph, domain, "max", 3, seed, values)) for seed in range(250)]
    assert (p_value_of_law(samples, law_of_case(graph, range(-1, 2), 6)) < ALPHA) == is_broken


@pytest.mark.parametrize("method", ["auto", "heights", "resample"])
def test_real_bounds_are_kept_exactly_on_a_graph_that_needs_a_chain(method):
    graph = nw.generate("gnp:n=60,d=5", rng=1)
    centre = nw.sample(graph, (-1.0, 1.0), rounds=8, rng=1).weights
    margin = np.where(np.arange(graph.num_arcs) % 5 == 0, 0, 0.3)
    bounds = nw.Bounds(centre - margin, centre + margin)
    drawn = nw.sample(graph, bounds, method=method, rng=2)
    assert nw.check(drawn)
    assert ((bounds.low <= drawn.weights) & (drawn.weights <= bounds.high)).all()
    assert np.array_equal(drawn.weights == centre, margin == 0)


@pytest.mark.parametrize(("wanted", "method"), [(0.05, "auto"), (0.4, "auto"), (0.3, "heights")])
def test_a_wanted_share_is_met_and_its_odds_give_the_same_sample(wanted, method):
    graph = nw.generate("gnp:n=600,d=6", rng=1)
    drawn = nw.sample(graph, method=method, negative_fraction=wanted, rng=1)
    odds = drawn.diagnostics.negative_odds
    again = nw.sample(graph, method=method, negative_odds=odds, rng=1)
    assert np.array_equal(drawn.weights, again.weights)
    many = nw.sample_many(graph, negative_odds=odds, size=20, rounds=16, rng=2)
    assert (many < 0).mean() == pytest.approx(wanted, abs=0.01)


def test_the_odds_of_a_share_match_the_exact_law():
    drawn = nw.sample(THETA.arcs, (-2, 2), negative_fraction=0.35, rng=1)
    law = law_of_case(THETA, range(-2, 3), Fraction(drawn.diagnostics.negative_odds))
    negative = sum(mass * sum(weight < 0 for weight in w) for w, mass in law.items())
    assert negative / sum(law.values()) / 5 == pytest.approx(0.35, abs=0.01)


@pytest.mark.parametrize(
    ("domain", "options", "message"),
    [
        ((-5, 5), {"negative_fraction": 0.7}, r"no odds give 70.0%.*reached 50.0%"),
        ((0, 5), {"negative_fraction": 0.2}, r"reached 0.0%"),
        (nw.Bounds([-3, 0], [-1, 9]), {"negative_fraction": 0.2}, r"reached 50.0%"),
        ((-5, 5), {"negative_fraction": 40}, "between 0 and 1"),
        ((-5, 5), {"negative_fraction": 0.2, "negative_odds": 2}, "not both"),
        ((-5, 5), {"negative_odds": 0}, "positive"),
        ((-5, 5), {"negative_odds": 1e12, "method": "heights"}, "from 1e-9 to 1e9"),
        (nw.Bounds([-3, -3], [-2, 1]), {}, r"sum to -1 on the cycle a -\(-2\)-> b -\(1\)-> a"),
    ],
)
def test_what_cannot_be_had_is_refused(domain, options, message):
    with pytest.raises(ValueError, match=message):
        nw.sample([("a", "b"), ("b", "a")], domain, rng=1, **options)
