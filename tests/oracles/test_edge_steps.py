"""On large graphs, the core's steps must be those of the reference's rules, under every search."""

from dataclasses import replace

import numpy as np
import pytest

import negweights as nw
from negweights_reference.paper.edge_chain import RULES, resample
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.starts import starting_weights
from negweights_reference.paper.streams import numbered_stream
from oracles.copies import CYCLES, SIZE, joined_copies
from oracles.graphs import (
    both_ways,
    clique,
    graph_of,
    grid,
    hubs,
    menagerie,
    ring,
    shuffled,
    side_by_side,
    sparse,
)
from oracles.laws import LAWS, law_on, reference_values
from oracles.moves import MOVES, Rounds, core_order, typical
from oracles.replay import least_by_search
from twins import instructions

LATE = 2**32 - 100


def least_in_copy(graph, weights, arc):
    own = weights[arc - arc % SIZE :][:SIZE].tolist()
    lightest = min(sum(own[i] for i in cycle) for cycle in CYCLES if arc % SIZE in cycle)
    return own[arc % SIZE] - lightest


def assert_steps_follow_the_rule(law, rule, steps, least_weight, seed):
    start, values = typical(law, seed), reference_values(law)
    expected = start.copy()
    for step in range(steps):
        stream = numbered_stream(seed, LATE + step)
        arc = stream.below(len(start))
        weight = RULES[rule](values[arc], least_weight(law.graph, expected, arc), stream)
        expected[arc] = expected[arc] if weight is None else weight
    assert (expected != start).any()
    core = Rounds(1, rule=rule, steps=steps, first=LATE)
    np.testing.assert_array_equal(core(law, start, seed), expected)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("seed", "law"), list(enumerate(LAWS)))
def test_steps_on_a_dense_graph(seed, law, rule):
    graph = shuffled(side_by_side([sparse(40, 12), clique(15)], links=4))
    assert_steps_follow_the_rule(law_on(graph, *LAWS[law]), rule, 400, least_by_search, seed)


@pytest.mark.parametrize(
    ("rule", "law"), list(zip(RULES, ["real", "default", "narrow", "default"], strict=True))
)
def test_steps_on_many_copies(rule, law):
    law = law_on(joined_copies(33_000), *LAWS[law])
    assert_steps_follow_the_rule(law, rule, 5000, least_in_copy, 1)


def test_a_long_run_is_its_parts():
    """Many searches pass between two visits to a small ring, so its labels could wrap around."""
    graph = graph_of(side_by_side([sparse(900, 30), *[ring(3)] * 400]))
    law, part = law_on(graph, *LAWS["widest in 32 bits"]), 10_000
    weights = typical(law, 1)
    whole = Rounds(1, rule="reject", steps=10 * part)(law, weights, 1)
    for first in range(0, 10 * part, part):
        weights = Rounds(1, rule="reject", steps=part, first=first)(law, weights, 1)
    np.testing.assert_array_equal(whole, weights)


@pytest.mark.parametrize("law", ["default", "gaps and odds"])
def test_the_uniform_start_and_the_direct_arcs_are_the_references(law):
    pairs = np.random.default_rng(0).integers(12, size=(9000, 2)).tolist()
    arcs = [(u, v) for u, v in pairs if u // 4 <= v // 4]  # three components, and many loops
    law = law_on(graph_of(arcs), *LAWS[law])
    chain = nw.Chain(law.graph, law.given, start="uniform", negative_odds=law.odds, rng=1)
    values = reference_values(law)
    expected = starting_weights(Graph(12, arcs), values[0].domain, "uniform", chain.seed, values)
    assert chain.weights.tolist() == expected


def order_of_a_sweep(law, stream):
    """As in fast/edges/tiles.hpp. It draws from the stream between the arcs."""
    graph, (nodes, slots) = law.graph, core_order(law)
    n, number = graph.num_nodes, np.argsort(nodes)
    rows = np.split(slots, np.cumsum(np.bincount(number[graph.tails]))[:-1])
    size, left, tiles = min(max(n // 128, 1), 1024), set(range(n)), []
    for first in (node for node in range(n) if node in left):
        tile = [first]
        left.remove(first)
        for head in (head for node in tile for head in number[graph.heads[rows[node]]].tolist()):
            if head in left and len(tile) < size:
                left.remove(head)
                tile.append(head)
        tiles.append(np.concatenate([rows[node] for node in tile]).tolist())
        place = stream.below(len(tiles))
        tiles[-1], tiles[place] = tiles[place], tiles[-1]
    return (arc for tile in tiles for arc in (tile[::-1] if stream.below(2) else tile))


@pytest.mark.parametrize(("count", "law"), [(4000, "default"), (400, "wide bounds and odds")])
def test_a_sweep_over_many_copies(count, law):
    law = law_on(joined_copies(count), *LAWS[law])
    start, values, stream = typical(law, 1), reference_values(law), numbered_stream(1, 2**63 + LATE)
    expected = start.copy()
    for arc in order_of_a_sweep(law, stream):
        expected[arc] = resample(values[arc], least_in_copy(law.graph, expected, arc), stream)
    np.testing.assert_array_equal(Rounds(1, sweep=True, first=LATE)(law, start, 1), expected)


def assert_searches_agree(law, moves, searches, seed):
    start = typical(law, seed)
    expected = moves(law, start, seed)
    assert nw.check(law.graph, expected)
    assert (expected != start).any()
    for search in searches:
        with instructions(avx2=False):
            np.testing.assert_array_equal(replace(moves, search=search)(law, start, seed), expected)


@pytest.mark.parametrize(("seed", "law"), list(enumerate(LAWS)))
def test_all_searches_agree_under_every_law(seed, law):
    searches = ["bidirectional", "dijkstra", "bellman-ford"]
    assert_searches_agree(law_on(menagerie(), *LAWS[law]), Rounds(1, sweep=True), searches, seed)


@pytest.mark.parametrize("law", ["default", "lopsided", "real"])
@pytest.mark.parametrize("shape", ["random", "grid", "hubs"])
def test_all_searches_agree_where_they_go_far(shape, law):
    arcs = {"random": sparse(7000, 10), "grid": grid(60, 60), "hubs": hubs(3, 1100)}[shape]
    law = law_on(shuffled(arcs), *LAWS[law])
    assert_searches_agree(law, Rounds(1, rule="min-cycle", steps=600), ["dijkstra"], 1)
    assert_searches_agree(law, Rounds(1, rule="min-cycle", steps=40), ["bellman-ford"], 2)
    assert_searches_agree(law, Rounds(1, steps=8000), ["bidirectional"], 3)


@pytest.mark.parametrize(("degree", "law"), [(10, "default"), (7, "bounds")])
def test_searches_agree_where_they_turn_to_packed_rows(degree, law):
    """That takes 2^18 arcs, and some thousand large searches. Hubs' rows are too long for it."""
    size = 2**18 // degree + 1
    spokes = both_ways((spoke % 500, spoke) for spoke in range(500, 10_000))
    law = law_on(graph_of(sparse(size, degree) + spokes), *LAWS[law])
    start = typical(law, 1)
    expected = start
    for first in range(0, 4000, 500):  # a new chain begins without packed rows
        expected = Rounds(1, steps=500, first=first)(law, expected, 1)
    for avx2 in True, False:
        with instructions(avx2=avx2):
            np.testing.assert_array_equal(Rounds(1, steps=4000)(law, start, 1), expected)


@pytest.mark.parametrize("move", MOVES)
@pytest.mark.parametrize("law", ["default", "real", "bounds"])
def test_vector_and_scalar_code_make_the_same_moves(law, move):
    law = law_on(menagerie(), *LAWS[law])
    start = typical(law, 1)
    with instructions(avx2=False):
        scalar = MOVES[move](law, start, 1)
    np.testing.assert_array_equal(MOVES[move](law, start, 1), scalar)
