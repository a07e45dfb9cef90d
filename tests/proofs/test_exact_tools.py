"""The tools that the checks rest on, against other ways to the same answers."""

from fractions import Fraction
from itertools import count, product

import networkx as nx
import numpy as np
import pytest
import sympy

from negweights_reference.paper.graph import complete_graph, cycle_graph
from proofs_checks.bodies import Bodies, monomials
from proofs_checks.cycle_chain import CycleChain, cycle_chains
from proofs_checks.markov import MarkovChain, definiteness
from proofs_checks.small_graphs import simple_cycles, small_graphs
from proofs_checks.step_laws import exact_law
from proofs_checks.two_levels import count_all


def walk_on_ring(n):
    return MarkovChain(range(n), lambda x: [((x + d) % n, Fraction(1, 2)) for d in (-1, 1)])


def test_small_graphs_has_each_multigraph_once():
    found = [nx.MultiDiGraph(list(graph.arcs)) for graph in small_graphs(2)]
    arcs = list(product(range(4), repeat=2))
    for chosen in [*product(arcs), *product(arcs, arcs)]:
        wanted = nx.MultiDiGraph(list(chosen))
        assert sum(nx.is_isomorphic(wanted, graph) for graph in found) == 1


def test_simple_cycles_agrees_with_networkx():
    graph = complete_graph(4)
    assert len(simple_cycles(graph)) == len(list(nx.simple_cycles(nx.DiGraph(graph.arcs))))


def test_exact_law_follows_draws_that_depend_on_earlier_ones():
    law = exact_law(lambda stream: stream.below(1 + stream.choose([1, 0, 3])))
    assert law == {0: Fraction(1, 2), 1: Fraction(1, 4), 2: Fraction(1, 4)}


def test_definiteness_is_the_sign_of_the_least_eigenvalue():
    for a, b, c, d, e, f in product([-1, 0, 1, 2], repeat=6):
        matrix = [[a, b, c], [b, d, e], [c, e, f]]
        expected = np.sign(np.linalg.eigvalsh(matrix)[0].round(9))
        assert definiteness([[Fraction(x, 3) for x in row] for row in matrix]) == expected


def test_the_walk_on_a_ring_of_six():
    walk = walk_on_ring(6)
    assert [walk.compare_gap(Fraction(x, 100)) for x in (49, 50, 51)] == [1, 0, -1]
    assert walk.gap_bounds[0] < Fraction(1, 2) < walk.gap_bounds[1]
    assert walk.conductance == Fraction(1, 3)
    assert not walk.is_aperiodic
    assert walk_on_ring(5).is_aperiodic


@pytest.mark.parametrize("epsilon", [Fraction(2), Fraction(1), Fraction(1, 4), Fraction(1, 100)])
def test_mixing_time_agrees_with_fractions(epsilon):
    chain = CycleChain(2, -1, 1).whole
    laws = [{x: Fraction(1)} for x in chain.states]
    for time in count():
        distances = [sum(abs(law.get(y, 0) - Fraction(1, 6)) for y in chain.states) for law in laws]
        if max(distances) <= epsilon:
            assert chain.mixing_time(epsilon) == time
            break
        laws = [chain.advance(law) for law in laws]


def test_cycle_chains_misses_none():
    grid = product(range(2, 5), range(-4, 0), range(1, 5))
    chains = (CycleChain(n, a, b) for n, a, b in grid if a >= -(n - 1) * b)
    assert {str(m) for m in chains if len(m.states) <= 45} == set(map(str, cycle_chains(45)))


def test_integrals_over_the_bodies_agree_with_sympy():
    # On the 2-cycle with -1..1, C is a triangle and U is a staircase of three columns.
    x, y = sympy.symbols("x y")
    bodies, basis = Bodies(cycle_graph(2), -1, 1), monomials(2, 2)
    coefficients = np.array([3, -1, 4, 1, -5, 9])
    f = sum(c * x**i * y**j for c, (i, j) in zip(coefficients, basis, strict=True))

    def over_column(g, left, height):
        return sympy.integrate(sympy.expand(g), (y, 0, height), (x, left, left + 1))

    columns = [(0, 3), (1, 2), (2, 1)]
    means = {height: sympy.integrate(f, (y, 0, height)) / height for _, height in columns}
    forms = [bodies.convex_form(2), bodies.cell_form(2), bodies.line_form(2, 1)]
    assert [coefficients @ form @ coefficients for form in forms] == [
        over_column(f**2, 0, 2 - x) + over_column(f**2, 1, 2 - x),
        sum(over_column(f**2, left, height) for left, height in columns),
        sum(over_column((f - means[height]) ** 2, left, height) for left, height in columns),
    ]


def test_two_level_counts_are_the_known_ones():
    assert [count_all(n) for n in range(2, 7)] == [6, 160, 16224, 5817856, 7201898496]
