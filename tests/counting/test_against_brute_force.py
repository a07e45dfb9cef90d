"""The public functions and the reference, on random multigraphs and domains."""

from collections import Counter
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from counting.cases import (
    as_graph,
    as_reference,
    blocks,
    brute_force,
    complete,
    cycle,
    multigraphs,
    reference_domain,
    value_sets,
)
from effort import examples
from negweights._counting.blocks import blocks_of
from negweights_reference import counting as reference
from negweights_reference.blocks import blocks as reference_blocks

small_graphs = multigraphs(4, 6) | blocks(5, 6) | st.integers(2, 6).map(cycle)


@examples(400)
@given(small_graphs, value_sets(3))
@example([], {0})
@example([(0, 0)], {-1})
@example([(0, 1)], {-2, -1})
@example(complete(3), {-2, -1})
@example(complete(3), {-2, 0})
@example(complete(3), {-(2**61), 1, 2**61})
@example(complete(3), {-1000, 1, 999})
def test_count_enumeration_and_marginals(arcs, values):
    expected = brute_force(arcs, values)
    assert list(nw.enumerate_weights(as_graph(arcs), values)) == expected
    assert nw.count(as_graph(arcs), values) == len(expected)
    for arc in range(len(arcs)):
        if not expected:
            with pytest.raises(ValueError, match="no weighting is consistent"):
                nw.marginal(as_graph(arcs), values, arc)
            continue
        seen = Counter(weights[arc] for weights in expected)
        shares = [(value, Fraction(seen[value], len(expected))) for value in sorted(values)]
        assert list(nw.marginal(as_graph(arcs), values, arc).items()) == shares


@examples(150)
@given(multigraphs(4, 6), st.sets(st.integers(-2, 3), min_size=1, max_size=3))
def test_the_reference(arcs, values):
    graph, domain = as_reference(arcs), reference_domain(values)
    expected = len(brute_force(arcs, values))
    assert reference.count(graph, domain) == reference.count_by_heights(graph, domain) == expected


@examples(100)
@given(st.integers(2, 9), st.sets(st.integers(-9, 9), min_size=1))
def test_cycles_against_convolution(n, values):
    sums = Counter({0: 1})
    for _ in range(n):
        earlier, sums = sums, Counter()
        for total, ways in earlier.items():
            sums.update({total + value: ways for value in values})
    assert nw.count(cycle(n), values) == sum(ways for total, ways in sums.items() if total >= 0)


@st.composite
def glued_cycles(draw):
    """Short cycles that share nodes, with a few stray arcs: many blocks, nested in all ways."""
    node = st.integers(0, 11)
    arcs = draw(st.lists(st.tuples(node, node), max_size=4))
    for nodes in draw(st.lists(st.lists(node, min_size=2, max_size=4), max_size=7)):
        arcs += [(nodes[i - 1], nodes[i]) for i in range(len(nodes))]
    return draw(st.permutations(arcs))


@examples(500)
@given(multigraphs(8, 20) | glued_cycles())
def test_blocks(arcs):
    shapes = blocks_of(as_graph(arcs))
    found = [copy for block in shapes for copy in block.copies.tolist()]
    assert sorted(found) == sorted(reference_blocks(as_reference(arcs)))
    for block in shapes:
        for copy in block.copies.tolist():
            names = {
                pair
                for arc, *ends in zip(copy, block.tails, block.heads, strict=True)
                for pair in zip(arcs[arc], ends, strict=True)
            }
            assert len(names) == len({node for node, _ in names}) == block.num_nodes
