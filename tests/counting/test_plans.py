"""What a plan for exact sampling covers, and how it draws."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import networkx as nx
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import negweights as nw
from counting.cases import as_graph, blocks, complete, cycle, multigraphs, value_sets
from effort import examples
from negweights._counting import TooCostly
from negweights._counting.exact_sampling import plan_exact
from negweights._law import as_law

WIDE = nw.Domain((-100, 100))


@examples(300)
@given(multigraphs(7, 14) | blocks(7, 12), value_sets(5))
def test_whatever_can_be_counted_can_be_sampled(arcs, values):
    graph, domain = as_graph(arcs), nw.Domain(values)
    if nw.count(graph, domain) == 0:
        for everything in (False, True):
            with pytest.raises(ValueError, match="no weighting is consistent"):
                plan_exact(as_law(graph, domain), everything=everything)
        return
    plan = plan_exact(as_law(graph, domain), everything=True)
    assert plan.arcs.tolist() == list(range(len(arcs)))
    for weights in plan.draw(0, 3):
        assert set(as_law(graph, domain).to_values(weights).tolist()) <= values
        assert nw.check(graph, weights).consistent


def test_an_optional_plan_leaves_out_just_the_hard_block():
    easy = [(0, 20), (20, 0), (20, 21), (21, 21), (21, 22), (22, 23), (23, 21)]
    arcs = [*easy[:3], *complete(15), *easy[3:]]
    plan = plan_exact(as_law(as_graph(arcs), WIDE), everything=False)
    assert [arcs[arc] for arc in plan.arcs] == easy
    rows = plan.draw(1, 500)
    assert all(nw.check(easy, weights).consistent for weights in rows)
    assert (rows.min(axis=0) < 0).tolist() == [tail != head for tail, head in easy]


@given(st.lists(st.tuples(st.integers(0, 29), st.integers(0, 29)), max_size=16))
@example([(0, 12), (12, 0)])  # an easy block lies between two hard ones
@example([(0, 12), (12, 1)])
@examples(25)
def test_a_plan_knows_the_blocks_of_the_arcs_that_it_leaves(links):
    # The first and the last clique share a node. All are too wide and dense for exact samples.
    cliques = [range(12), range(12, 24), [11, *range(30, 41)]]
    graph = as_graph([arc for nodes in cliques for arc in permutations(nodes, 2)] + links)
    plan = plan_exact(as_law(graph, WIDE), everything=False, max_work=1e6)
    left = np.delete(np.arange(graph.num_arcs), plan.arcs)
    labels = plan.take_left_blocks()
    found = [left[labels == label].tolist() for label in set(labels.tolist())]
    tails, heads = graph.tails[left], graph.heads[left]
    # All of these blocks are strongly connected, so they are the biconnected pieces.
    pieces = nx.biconnected_components(nx.Graph(zip(tails.tolist(), heads.tolist(), strict=True)))
    inside = [np.isin(tails, list(own)) & np.isin(heads, list(own)) for own in pieces]
    assert len(left) >= 3 * 132
    assert sorted(found) == sorted(left[own].tolist() for own in inside)


def test_a_non_negative_domain_is_covered_on_any_graph():
    rows = plan_exact(as_law(as_graph(complete(50)), nw.Domain((0, 3))), everything=False).draw(
        1, 2
    )
    assert rows.shape == (2, 2450)
    assert set(rows.ravel().tolist()) == {0, 1, 2, 3}


@pytest.mark.parametrize(
    ("graph", "domain"),
    [
        ("cycle:n=20000", (-100, 100)),
        ("cycle:n=3000", (-1.0, 0.5)),
        ("cycle:n=50", (-(2**61), 2**60)),
        ("complete:n=5", (-(2**61), 2**61)),
        ("complete:n=8", (-1.0, 1.0)),
        ("complete:n=30", (-1, 1)),
        ("grid:rows=9,cols=9", (-100, 100)),
        ("grid:rows=3,cols=100", (-2, 2)),
    ],
)
def test_reach(graph, domain):
    graph = nw.generate(graph)
    (weights,) = plan_exact(as_law(graph, nw.Domain(domain)), everything=True).draw(1, 1)
    assert nw.check(graph, weights).consistent
    assert weights.min() < 0 or graph.num_nodes == 30


@pytest.mark.parametrize("domain", [(-1, 1), (-100, 100), (-1.0, 1.0)])
def test_a_row_depends_on_its_seed_alone(domain):
    graph = as_graph([*complete(6), (5, 6), (6, 7), (7, 5), (7, 8)])
    plan = plan_exact(as_law(graph, nw.Domain(domain)), everything=False)
    rows = plan.draw(2**64 - 20, 40)
    assert len(np.unique(rows, axis=0)) == 40
    with ThreadPoolExecutor(2) as pool:
        singles = pool.map(lambda k: plan.draw(2**64 - 20 + k, 1), range(40))
        assert np.array_equal(np.vstack(list(singles)), rows)
    assert np.array_equal(pickle.loads(pickle.dumps(plan)).draw(0, 20), rows[20:])
    assert plan.draw(1, 0).shape == (0, graph.num_arcs)


@pytest.mark.parametrize("graph", ["complete:n=12", "gnp:n=1000,d=10"])
def test_a_hopeless_block_is_refused(graph):
    with pytest.raises(TooCostly, match=r"a block of \d+ nodes.*max_work"):
        plan_exact(as_law(nw.generate(graph, rng=1), WIDE), everything=True)


def test_max_work_decides():
    graph = as_graph(complete(7))
    with pytest.raises(TooCostly):
        plan_exact(as_law(graph, WIDE), everything=True, max_work=1e4)
    assert len(plan_exact(as_law(graph, WIDE), everything=True, max_work=1e8).arcs) == 42


def test_poll_stops_a_draw():
    def stop(rows_done):
        raise KeyboardInterrupt

    plan = plan_exact(as_law(as_graph(cycle(500)), nw.Domain((-100, 20))), everything=True)
    with pytest.raises(KeyboardInterrupt):
        plan.draw(1, 20_000, stop)


def test_beside_a_huge_block_trials_are_short_but_cheap_blocks_stay_exact():
    def plan_for(*parts):
        graph = as_graph([arc for part in parts for arc in part])
        return plan_exact(as_law(graph, WIDE), everything=False)

    cheap, hard, huge = (
        list(permutations(nodes, 2)) for nodes in (range(7), range(10, 100), range(100, 201))
    )
    assert plan_for(cheap, hard, huge).arcs.tolist() == list(range(7 * 6))
    assert 0 < plan_for(hard, huge)._sampler.setup_work < plan_for(hard)._sampler.setup_work
