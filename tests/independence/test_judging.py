"""The oracle agrees with brute force, and the p-values notice samples that are slightly wrong."""

import numpy as np
import pytest

from independence.cases import Block, Case
from independence.judging import ALPHA, p_value_of_independence, p_value_of_marginals, ranks_of
from negweights_reference.paper.enumeration import weighted_weightings
from negweights_reference.paper.graph import Graph

THETA = Block((1, 1), (1, 2), copies=3)
VALUES, INTERVALS = [-3, -2, 0, 1, 2], ((-3, -2), (0, 2))


def brute_force(block, odds):
    """All consistent weightings of one copy, and their chances."""
    graph = Graph(int(block.arcs.max()) + 1, list(map(tuple, block.arcs.tolist())))
    masses = weighted_weightings(graph, [VALUES] * len(block.arcs), odds)
    chances = np.array(list(masses.values()), float)
    return np.array(list(masses)), chances / chances.sum()


def brute_force_samples(case, odds, size=600):
    weightings, chances = brute_force(THETA, odds)
    samples = np.empty((size, case.graph.num_arcs), int)
    random = np.random.default_rng(1)
    samples[:, case.columns[0]] = random.choice(weightings, (size, THETA.copies), p=chances)
    return samples


@pytest.mark.parametrize(
    ("there", "back"), [((1,), (0,)), ((1, 2), ()), ((3,), (1,)), ((1, 1, 1), (1, 2))]
)
def test_exact_marginals_are_those_of_brute_force(there, back):
    case = Case((Block(there, back),), INTERVALS)
    weightings, chances = brute_force(case.blocks[0], 3)
    (figures,), (laws,) = case.figures(weightings[:, np.argsort(case.columns[0][0])]), case.laws(3)
    for figure, law in zip(figures[:, 0].T, laws, strict=True):
        expected = [chances[figure == point].sum() for point in law.points]
        assert law.masses == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(("odds", "is_right"), [(2, True), (4, False)])
def test_other_odds_are_noticed(odds, is_right):
    case = Case((THETA,), INTERVALS)
    ranks = ranks_of(case, 2, brute_force_samples(case, odds))
    assert (p_value_of_marginals(ranks) > ALPHA) == is_right
    assert p_value_of_independence(ranks) > ALPHA or not is_right


@pytest.mark.parametrize(("copy", "distance"), [(1, 0), (1, 1), (0, 8), (2, 256)])
def test_a_copy_that_often_repeats_another_is_noticed(copy, distance):
    case = Case((THETA,), INTERVALS)
    samples, columns = brute_force_samples(case, 2), case.columns[0]
    repeats = np.arange(len(samples)) // 8 % 2 == 0
    samples[np.ix_(repeats, columns[copy])] = np.roll(samples[:, columns[0]], distance, 0)[repeats]
    assert p_value_of_independence(ranks_of(case, 2, samples)) < ALPHA
