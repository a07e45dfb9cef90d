"""Graphs, strategies and oracles that the counting tests share."""

from hypothesis import strategies as st

import negweights as nw
from negweights._counting.blocks import blocks_of
from negweights_reference.paper import graph as reference_graph
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.enumeration import consistent_weightings


def complete(n):
    return list(reference_graph.complete_graph(n).arcs)


def cycle(n):
    return list(reference_graph.cycle_graph(n).arcs)


def both_ways(edges):
    return [arc for u, v in edges for arc in ((u, v), (v, u))]


def theta(*lengths):
    """Chains between the nodes 0 and 1. One of negative length leads back from 1 to 0."""
    arcs, fresh = [], 2
    for length in lengths:
        nodes = [0, *range(fresh, fresh + abs(length) - 1), 1][:: 1 if length > 0 else -1]
        arcs += [(nodes[i], nodes[i + 1]) for i in range(abs(length))]
        fresh += abs(length) - 1
    return arcs


def as_reference(arcs):
    return reference_graph.Graph(1 + max((max(arc) for arc in arcs), default=-1), arcs)


def as_graph(arcs):
    return nw.Graph([u for u, _ in arcs], [v for _, v in arcs])


def reference_domain(values):
    return Domain.of(values)


def brute_force(arcs, values):
    return list(consistent_weightings(as_reference(arcs), sorted(values)))


def only_block(arcs):
    (block,) = blocks_of(as_graph(arcs))
    assert block.copies.tolist() == [list(range(len(arcs)))]
    return block


def multigraphs(max_nodes, max_arcs):
    def on(n):
        node = st.integers(0, n - 1)
        return st.lists(st.tuples(node, node), max_size=max_arcs)

    return st.integers(1, max_nodes).flatmap(on)


@st.composite
def blocks(draw, max_nodes, max_arcs):
    """A cycle with at least one ear, so a single block that is no plain cycle."""
    num_nodes = draw(st.integers(2, min(max_nodes, max_arcs - 1, 4)))
    arcs = cycle(num_nodes)
    for _ in range(draw(st.integers(1, max_arcs))):
        room = min(max_nodes - num_nodes, max_arcs - len(arcs) - 1)
        if room < 0:
            break
        first, last = draw(st.permutations(range(num_nodes)))[:2]
        inner = range(num_nodes, num_nodes + draw(st.integers(0, min(room, 2))))
        nodes = [first, *inner, last]
        arcs += [(nodes[i], nodes[i + 1]) for i in range(len(inner) + 1)]
        num_nodes += len(inner)
    return draw(st.permutations(arcs))


def value_sets(max_size):
    """With gaps, without zero, of one value, all negative, and now and then far apart."""
    value = st.integers(-3, 3) | st.integers(-12, 12)
    return st.sets(value, min_size=1, max_size=max_size)


@st.composite
def mixed_value_sets(draw, max_size):
    """With a negative and a positive value, so that no shortcut applies."""
    others = draw(st.sets(st.integers(-3, 3), max_size=max_size - 2))
    return others | {draw(st.integers(-4, -1)), draw(st.integers(1, 4) | st.just(40))}
