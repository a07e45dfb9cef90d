"""On large graphs, each round of the core must give the very weights of its plain replay."""

from dataclasses import replace

import numpy as np
import pytest

from negweights_reference.paper.streams import numbered_stream
from oracles import replay
from oracles.graphs import clique, grid, hubs, menagerie, ring, shuffled, side_by_side, sparse
from oracles.laws import LAWS, law_on
from oracles.moves import Rounds, greatest, typical
from twins import instructions

LATE = 2**16 + 2**32


def assert_rounds_agree(law, numbers, seed, passes=1):
    """Every second rooted round goes backwards in time."""
    plain, weights = replay.Replay(law), typical(law, seed)
    for number in numbers:
        core = Rounds(1, heights=True, first=number, reverse=number % 4 == 3, passes=passes)
        expected = plain.round(weights, number, numbered_stream(seed, number), core.reverse, passes)
        assert (expected != weights).mean() > 0.2
        for avx2 in (True, False):
            with instructions(avx2=avx2):
                np.testing.assert_array_equal(core(law, weights, seed), expected, f"round {number}")
        weights = expected


@pytest.mark.parametrize(("seed", "law"), list(enumerate(LAWS)))
def test_every_law(seed, law):
    """A late pinned round sweeps three times, so only some laws pay for one."""
    numbers = [8, 9, LATE + 3] + [LATE] * (seed % 4 == 0)
    assert_rounds_agree(law_on(menagerie(), *LAWS[law]), numbers, seed)


LARGE = {
    "random": (lambda: sparse(4500, 15), "default"),
    "dense": (lambda: side_by_side([clique(140), clique(70)], links=70), "lopsided"),
    "dense and narrow": (lambda: side_by_side([clique(70), sparse(300, 20)], links=9), "narrow"),
    "hubs": (lambda: hubs(3, 1100), "real"),
    "deep": (lambda: side_by_side([grid(3, 300), ring(400)], links=1), "default"),
    "biased words": (lambda: [(0, 1), (1, 0)] * 700, "widest in 32 bits"),
    "components": (lambda: side_by_side([ring(2), clique(3), ring(5)] * 100), "narrow"),
}


@pytest.mark.parametrize(("seed", "name"), list(enumerate(LARGE)))
def test_large_graphs(seed, name):
    arcs, law = LARGE[name]
    assert_rounds_agree(law_on(shuffled(arcs()), *LAWS[law]), [8, 9], seed)


@pytest.mark.parametrize(
    ("given", "odds"),
    [
        ((-(2**46), 2**46), 10**9),
        ((-9, 9), 10**-9),
        ({*range(-30, 31, 3)}, 1),
        ({*range(-(10**6), 10**6, 99_991)}, 2),
    ],
)
def test_extreme_odds_and_domains_with_a_stride(given, odds):
    graph = shuffled(side_by_side([clique(20), ring(20), [(0, 1)] * 90 + [(1, 0)]], links=2))
    assert_rounds_agree(law_on(graph, given, odds), [8, 9], 1)


def test_rounds_with_more_passes():
    assert_rounds_agree(law_on(shuffled(grid(4, 30)), *LAWS["default"]), range(8, 13), 1, passes=3)


def test_the_comparison_notices_ties_that_are_a_tenth_too_rare(monkeypatch):
    chance_beyond = replay.chance_beyond
    monkeypatch.setattr(replay, "chance_beyond", lambda lags: 0.9 * chance_beyond(lags))
    with pytest.raises(AssertionError, match="round 8"):
        assert_rounds_agree(law_on(menagerie(), *LAWS["default"]), [8], 0)


@pytest.mark.parametrize(("law", "count"), [("default", 140), ("wide bounds and odds", 20)])
def test_a_long_run_is_its_rounds_and_sweeps_in_turn(law, count):
    """Each has its own random numbers, and none leaves a trace in the buffers."""
    law = law_on(menagerie(), *LAWS[law])
    weights = greatest(law)
    whole = Rounds(count, heights=True, sweep=True)(law, weights, 1)
    for number in range(count):
        weights = Rounds(1, heights=True, first=number)(law, weights, 1)
        if number % 2 == 0:
            weights = Rounds(1, sweep=True, first=number)(law, weights, 1)
    np.testing.assert_array_equal(whole, weights)


def test_a_long_run_backwards_is_its_pairs_of_rounds():
    law = law_on(menagerie(), *LAWS["default"])
    backwards = Rounds(40, heights=True, sweep=True, first=100, reverse=True)
    weights = typical(law, 1)
    whole = backwards(law, weights, 1)
    for first in range(100, 140, 2):
        weights = replace(backwards, count=2, first=first)(law, weights, 1)
    np.testing.assert_array_equal(whole, weights)
