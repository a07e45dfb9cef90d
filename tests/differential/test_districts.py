"""The core's districts against the reference's, and what they are for."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from negweights._core import sampling as core
from negweights._law import as_law
from negweights._sampling.engine import Engine
from negweights_reference.districts import district_turns, districts
from negweights_reference.paper.graph import Graph
from oracles.graphs import (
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
from oracles.moves import core_order


def of_the_core(law):
    """The nodes of the district of each turn, in the layout's numbers."""
    innermost, around, turns = core.districts(Engine(law).layout)
    members = [set() for _ in around]
    for node, district in enumerate(innermost):
        while district:
            members[district].add(node)
            district = around[district]
    return [members[district] for district in turns]


def assert_districts_agree(graph):
    law = as_law(graph, (-1, 1))
    number = np.argsort(core_order(law)[0])
    arcs = zip(number[graph.tails].tolist(), number[graph.heads].tolist(), strict=True)
    expected = district_turns(Graph(graph.num_nodes, list(arcs)))
    assert of_the_core(law) == [set(nodes) for nodes in expected]
    return expected


PARTS = st.sampled_from([ring, clique, lambda size: sparse(size, 3), lambda size: grid(2, size)])


@given(st.lists(st.tuples(PARTS, st.integers(2, 12)), min_size=1, max_size=6), st.integers(0, 2))
def test_small_graphs(parts, links):
    assert_districts_agree(shuffled(side_by_side([make(size) for make, size in parts], links)))


@pytest.mark.parametrize(
    ("make", "has_some"),
    [
        (menagerie, True),
        (lambda: shuffled(grid(70, 70)), True),
        (lambda: shuffled(side_by_side([hubs(3, 500), ring(9000)], links=1)), True),
        (lambda: shuffled(side_by_side([sparse(3000, 8), ring(200)], links=1)), True),
        (lambda: graph_of(sparse(5000, 8)), False),
    ],
)
def test_large_graphs(make, has_some):
    assert bool(assert_districts_agree(make())) == has_some


def test_cliques_in_a_row_are_districts():
    graph = graph_of(side_by_side([clique(10)] * 4, links=1))
    found = districts(Graph(40, list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))))
    assert all(set(range(first, first + 10)) in map(set, found) for first in range(0, 40, 10))


def test_a_dense_geometric_graph_forgets_its_valley_soon():
    """Subtrees are ragged sets there, and would take several times as long by themselves."""
    drawn = nw.sample(nw.generate("rhg:n=4000,d=50", rng=1), rng=1)
    assert drawn.diagnostics.converged
    assert max(part.length for part in drawn.diagnostics.parts) <= 36
