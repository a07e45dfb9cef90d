"""Deterministic steps must equal the reference; random ones must have its conditional law."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import negweights as nw
from differential.cases import mixed_domains, seeds, strong_graphs
from effort import examples
from exact_law import law_of
from goodness import ALPHA, p_value_of_law
from negweights._core import sampling as core
from negweights_reference.emit import emit
from negweights_reference.lift import lift
from negweights_reference.node_moves import (
    leeway_with_any_parent,
    move_node,
    weight_with_any_parent,
)
from negweights_reference.paper.bellman_ford import bellman_ford
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import numbered_stream
from negweights_reference.placement import at_random, evenly, leeway_of, on_values, spanning
from negweights_reference.set_moves import move_subtree, subtree_of
from negweights_reference.tie_breakers import chance_beyond, draw_tie_breaker
from negweights_reference.tree_state import Lifted, Sourced
from negweights_reference.window import window_of
from twins import engine_of, instructions, package_graph

FORMS = ["pinned", "rooted", "backwards"]


class Case:
    """One lifted state, in the reference and in the core."""

    def __init__(self, graph, domain, form, seed, odds=1):
        self.engine = engine = engine_of(package_graph(graph), domain, odds=odds)
        law, random = engine.law, np.random.default_rng(seed)
        ranges = [law.grid.intervals] * len(graph.arcs)
        if law.highs is not None:
            ranges = [[pair] for pair in zip(law.lows.tolist(), law.highs.tolist(), strict=True)]
        values = [Values(Domain(*own), law.odds) for own in ranges]
        chain = engine.new_chain()
        chain.restart("max", seed)
        chain.run(core.Round(False, False, core.Rule.RESAMPLE, 25), 1, False, None)
        self.graph, self.weights = graph, chain.weights().tolist()

        ceiling, self.virtual = -1, []
        if form == "pinned":
            ceiling = max(law.grid.intervals[-1][1], 1)
            self.sourced = Sourced.pinned(graph, values, ceiling)
            self.source = self.virtual = random.integers(ceiling + 1, size=graph.num_nodes).tolist()
        else:
            self.source = [int(random.integers(graph.num_nodes))]
            seen = graph.reverse() if form == "backwards" else graph
            self.sourced = Sourced.rooted(seen, values, *self.source)
        # Their sums are exact as doubles.
        steps = random.integers(1, 2**32, size=len(self.sourced.graph.arcs)).tolist()
        self.breakers = [Fraction(step, 2**31) for step in steps]
        self.state = lift(self.sourced, self.weights + self.virtual, self.breakers)
        kind = core.NarrowHeightSteps if engine.layout.is_narrow else core.WideHeightSteps
        self.core = kind(engine.layout, ceiling, form == "backwards", seed)

    @property
    def flat(self):
        n, arcs = self.graph.num_nodes, self.graph.arcs
        parents = {self.sourced.graph.arcs[a][1]: a for a in self.state.tree if a < len(arcs)}
        times = [float(time) for time in self.state.times[:n]]
        return list(self.state.heights[:n]), times, [parents.get(x, -1) for x in range(n)]

    def lifted(self, flat):
        heights, times, parents = flat
        source = [0] * bool(self.virtual)
        tree = [a if a >= 0 else len(self.weights) + x for x, a in enumerate(parents)]
        tree = frozenset(arc for arc in tree if arc < len(self.breakers))
        return Lifted((*heights, *source), tuple(map(Fraction, times + source)), tree)

    def tops(self):
        return sorted(self.sourced.movable_nodes, key=self.state.times.__getitem__)


@st.composite
def cases(draw, forms=FORMS):
    graph = draw(strong_graphs())
    domain = draw(mixed_domains(graph))
    if draw(st.integers(0, 3)) == 0:
        shifts = draw(st.lists(st.integers(-9, 9), min_size=99, max_size=99))
        highs = [shifts[v] - shifts[u] + draw(st.integers(0, 4)) for u, v in graph.arcs]
        lows = [high - draw(st.integers(0, 9)) for high in highs]
        domain = nw.Bounds([min(lows[0], -1), *lows[1:]], highs)
    odds = draw(st.sampled_from([1, 1, 0.125, 3, 10**9]))
    return Case(graph, domain, draw(st.sampled_from(forms)), draw(seeds), odds)


@examples(200)
@given(case=cases(), avx2=st.booleans())
def test_lift(case, avx2):
    potential = bellman_ford(case.graph, case.weights).potential
    with instructions(avx2=avx2):
        flat = case.core.lift(case.weights, potential, case.source, list(map(float, case.breakers)))
    assert case.lifted(flat) == case.state


def assert_window_agrees(weigh, exact, leeway):
    results = []
    for avx2 in (False, True):
        with instructions(avx2=avx2):
            weights, *found = weigh()
        results.append(weights)
        assert found == list(leeway)
    assert results[0] == results[1]
    shares = [float(weight / sum(exact)) for weight in exact]
    assert all(ours == 0 for ours, weight in zip(results[0], exact, strict=True) if weight == 0)
    assert [w / sum(results[0]) for w in results[0]] == pytest.approx(shares, rel=1e-11, abs=1e-200)


def assert_node_window_agrees(case, node, spacing, place):
    shifts = evenly(spacing, place).shifts
    window = window_of(case.state, {node}, shifts)
    exact = [weight_with_any_parent(case.sourced, node, state) for state in window]
    leeway = leeway_with_any_parent(case.sourced, case.state, node)
    assert_window_agrees(lambda: case.core.weigh_node(case.flat, node, shifts), exact, leeway)


def assert_subtree_window_agrees(case, tops, spacing, place):
    nodes, shifts = subtree_of(case.sourced, case.state, tops[-1]), evenly(spacing, place).shifts
    exact = [case.sourced.weight_of(state) for state in window_of(case.state, nodes, shifts)]
    leeway = leeway_of(case.sourced, case.state, nodes)
    assert_window_agrees(lambda: case.core.weigh_subtree(case.flat, tops, shifts), exact, leeway)


def spacings(case):
    return st.integers(0, max(case.engine.law.grid.intervals[-1][1], 0) // 3 + 2)


@examples(120)
@given(data=st.data(), case=cases(), place=st.integers(0, 7))
def test_weights_of_a_nodes_window(data, case, place):
    node = data.draw(st.sampled_from(case.sourced.movable_nodes))
    assert_node_window_agrees(case, node, data.draw(spacings(case)), place)


@given(data=st.data(), case=cases(FORMS[1:]), place=st.integers(0, 7))
def test_weights_of_a_subtrees_window_within_others(data, case, place):
    chosen = data.draw(st.sets(st.sampled_from(case.tops()), min_size=1))
    tops = [top for top in case.tops() if top in chosen]
    assert_subtree_window_agrees(case, tops, data.draw(spacings(case)), place)


@pytest.mark.parametrize("odds", [1, 1e-9])
@pytest.mark.parametrize("domain", [(-100, 100), (-1.0, 1.0), (-(2**55), 2**55)])
def test_windows_whose_products_leave_the_range_of_doubles(domain, odds):
    star = Graph(3, [arc for leaf in (1, 2) for arc in [(0, leaf)] * 150 + [(leaf, 0)]])
    case = Case(star, domain, "rooted", 0, odds)
    spacing = case.engine.law.grid.intervals[-1][1] // 50 + 1
    assert 0 in case.tops()
    assert_node_window_agrees(case, 0, spacing, 3)
    assert_subtree_window_agrees(case, [0], spacing, 3)
    crowded = Case(Graph(2, [(0, 1)] + [(1, 0)] * 24), domain, "pinned", 0, odds)
    assert_node_window_agrees(crowded, 0, spacing, 3)


@given(data=st.data(), case=cases())
def test_all_possible_states_of_a_window_lay_that_window(data, case):
    """That makes a move reversible where no tiny graph can show it: in a wide leeway."""
    sourced, node = case.sourced, data.draw(st.sampled_from(case.sourced.movable_nodes))
    anchor = data.draw(st.sampled_from([None, *sourced.cut_of({node}).items()]))

    def laid_by(state):
        placer = on_values(sourced, state, *anchor, spanning) if anchor else spanning
        shifts, place = placer(leeway_with_any_parent(sourced, state, node), None)
        assert shifts[place] == 0
        return window_of(state, {node}, shifts)

    window = laid_by(case.state)
    for state in window:
        if weight_with_any_parent(sourced, node, state):
            assert laid_by(state) == window


@given(case=cases())
def test_random_steps_stay_on_possible_states_and_emit_weights_that_fit(case):
    flat = case.core.move_nodes(case.flat)
    if not case.virtual:
        tree = case.lifted(flat).tree
        flat = case.core.move_subtrees(flat, case.core.choose_subtrees(flat))
        assert case.lifted(flat).tree == tree
    state = case.lifted(flat)
    assert state.times == case.state.times
    assert case.sourced.weight_of(state) > 0
    for arc, weight in enumerate(case.core.emit(flat)):
        assert weight in case.sourced.values[arc].domain
        rise = case.sourced.rise(state, arc)
        assert weight == rise if arc in state.tree else weight >= rise


@given(case=cases(FORMS[1:]), seed=seeds)
def test_the_choice_of_subtrees_does_not_see_the_heights(case, seed):
    heights, times, parents = case.flat
    layout, backwards = case.engine.layout, case.sourced.graph != case.graph
    first, second = (type(case.core)(layout, -1, backwards, seed) for _ in range(2))
    flat = [0] * len(heights), times, parents
    assert first.choose_subtrees(case.flat) == second.choose_subtrees(flat)


TRIANGLE = Graph(3, [(0, 1), (1, 2), (2, 0), (1, 0), (1, 0), (0, 2), (2, 1)])
PAIR = Graph(2, [(0, 1), (1, 0), (1, 0)])
SMALL_LAWS = [
    (nw.Domain((-2, 2)), 1),
    (nw.Domain({-1, 0, 2}), 1),
    (nw.Domain((-2, 2)), 3),
]
DRAWS = 10_000


def place_as_the_core(widest, leeway, stream):
    """A random window's spacing is the larger of two uniform shares of the widest."""
    stays = 1 - 255 / 256 * (3 / 4 if widest is None and sum(leeway) < 4 else 1)
    law = Counter({0: stays / (1 - stays)})
    for halvings in range(9):
        own = max(sum(leeway) / 4 if widest is None else widest, 1e-9) / 2**halvings
        chance = 1 / 64 if halvings else 1 / 4
        for k in range(math.ceil(own)):
            law[k + 1] += chance * (min((k + 1) / own, 1) ** 2 - (k / own) ** 2)
    placers, chances = [spanning, *map(at_random, law)], [5 / 8, *law.values()]
    return placers[stream.choose(list(map(Fraction, chances)))](leeway, stream)


def law_after(case, move, orders, widest_of=lambda node: None):
    class Remembering(Sourced):
        weight_of = staticmethod(cache(case.sourced.weight_of))

    sourced = Remembering(*case.sourced)

    @cache
    def step(state, node):
        placer = partial(place_as_the_core, widest_of(node))
        law = law_of(partial(move, sourced, state, node, placer))
        return {after: float(share) for after, share in law.items()}

    total = Counter()
    for order in orders:
        law = {case.state: 1 / len(orders)}
        for node in order:
            before, law = law, defaultdict(float)
            for state, chance in before.items():
                for after, share in step(state, node).items():
                    law[after] += chance * share
        total.update(law)
    return total


def slack_of(case):
    return case.engine.law.grid.intervals[-1][1] / math.sqrt(case.engine.law.odds)


def tilted(law):
    return {state: chance * 1.15 ** sum(state.heights) for state, chance in law.items()}


def draws_of(case, step):
    return Counter(tuple(map(tuple, step())) for _ in range(DRAWS))


def p_value_of_draws(case, draws, law):
    states = Counter({case.lifted(list(map(list, flat))): n for flat, n in draws.items()})
    return p_value_of_law(states, law)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("domain", "odds"), SMALL_LAWS)
def test_law_of_a_sweep_over_the_nodes(domain, odds, form):
    graph = PAIR if form == "pinned" else TRIANGLE
    case = Case(graph, domain, form, 1, odds)
    ring, flat = case.engine.layout.input_node, case.flat
    orders = [
        [x for x in (way[first:] + way[:first]) if x in case.sourced.movable_nodes]
        for way in (ring, ring[::-1])
        for first in range(len(ring))
    ]

    def widest_of(node):
        degree = sum(node in arc for arc in graph.arcs)
        return None if case.sourced.has_gaps else 2.2 * slack_of(case) / math.sqrt(degree + 2)

    draws = draws_of(case, lambda: case.core.move_nodes(flat))
    law = law_after(case, move_node, orders, widest_of)
    assert p_value_of_draws(case, draws, law) > ALPHA
    assert p_value_of_draws(case, draws, tilted(law)) < ALPHA


@pytest.mark.parametrize("form", FORMS[1:])
@pytest.mark.parametrize(("domain", "odds"), SMALL_LAWS)
def test_law_of_the_shifts_of_subtrees(domain, odds, form):
    case = Case(TRIANGLE, domain, form, 1, odds)
    tops, flat = case.tops(), case.flat

    draws = draws_of(case, lambda: case.core.move_subtrees(flat, tops))
    law = law_after(case, move_subtree, [2 * tops, 2 * tops[::-1]])
    assert p_value_of_draws(case, draws, law) > ALPHA
    assert p_value_of_draws(case, draws, tilted(law)) < ALPHA


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("domain", "odds"), SMALL_LAWS)
def test_law_of_emit(domain, odds, form):
    case = Case(TRIANGLE, domain, form, 1, odds)
    flat = case.flat
    drawn = [tuple(case.core.emit(flat)) for _ in range(DRAWS)]
    law = law_of(lambda stream: tuple(emit(case.sourced, case.state, stream)))
    assert p_value_of_law(drawn, law) > ALPHA
    assert p_value_of_law(drawn, {w: p * 1.1 ** sum(w) for w, p in law.items()}) < ALPHA


def test_law_of_the_tie_breakers():
    stream = numbered_stream(1, 0)
    edges = [Fraction(k, 4) for k in range(60)]
    law = {k: chance_beyond(edge) - chance_beyond(edge + edges[1]) for k, edge in enumerate(edges)}
    for draw in (lambda: core.tie_breaker(stream.next()), lambda: draw_tie_breaker(stream)):
        quarters = [min(int(4 * draw()), 59) for _ in range(DRAWS)]
        assert p_value_of_law(quarters, law) > ALPHA
        assert p_value_of_law(quarters, {k: 2 ** (-k / 4) for k in law}) < ALPHA


def test_emit_has_no_modulo_bias_where_32_bits_would_show_it():
    size = 2**29 // 6
    pair = nw.Graph([0] * 20_001 + [1], [1] * 20_001 + [0])
    engine = engine_of(pair, (-size, size))
    steps = core.NarrowHeightSteps(engine.layout, -1, False, 1)
    # Of these 2^32 / 24.5 values, every other one would be hit by 25 words and the rest by 24.
    count = 2**33 // 49
    flat = [0, size - count + 1], [0.0, 1.0], [-1, 20_000]
    offsets = np.concatenate([steps.emit(flat)[:-2] for _ in range(25)]) - (size - count + 1)
    words = -(-(offsets + 1) * 2**32 // count) + (-offsets * 2**32 // count)
    likelier = 2**32 % count
    assert p_value_of_law(words.tolist(), {25: likelier, 24: count - likelier}) > ALPHA
    assert p_value_of_law(words.tolist(), {25: 25 * likelier, 24: 24 * (count - likelier)}) < ALPHA
