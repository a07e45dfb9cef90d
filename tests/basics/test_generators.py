import itertools
import zlib

import networkx
import numpy as np
import pytest

import negweights as nw
from goodness import ALPHA, p_value_of_law


def arcs_of(graph):
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


@pytest.mark.parametrize(
    ("description", "nodes", "arcs"),
    [
        ("cycle:n=3", 3, {(0, 1), (1, 2), (2, 0)}),
        ("cycle:n=0", 0, set()),
        ("path:n=3", 3, {(0, 1), (1, 0), (1, 2), (2, 1)}),
        ("complete:n=3", 3, {(0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0)}),
        ("gnp:n=3,d=2", 3, {(0, 1), (1, 0), (1, 2), (2, 1), (0, 2), (2, 0)}),
        ("gnp:n=1e3,d=0", 1000, set()),
        ("grid:rows=2,cols=2", 4, {(0, 1), (1, 0), (2, 3), (3, 2), (0, 2), (2, 0), (1, 3), (3, 1)}),
    ],
)
def test_fixed_shapes(description, nodes, arcs):
    graph = nw.generate(description)
    assert (graph.num_nodes, sorted(arcs_of(graph))) == (nodes, sorted(arcs))


def test_gnp_has_each_arc_independently():
    drawn = [frozenset(arcs_of(nw.generate("gnp:n=3,d=0.8", rng=seed))) for seed in range(4000)]
    pairs = arcs_of(nw.generate("complete:n=3"))
    graphs = [frozenset(p for i, p in enumerate(pairs) if bits >> i & 1) for bits in range(64)]
    assert p_value_of_law(drawn, {g: (0.4 / 0.6) ** len(g) for g in graphs}) > ALPHA
    assert p_value_of_law(drawn, {g: (0.45 / 0.55) ** len(g) for g in graphs}) < ALPHA


def test_gnp_does_not_visit_all_pairs():
    assert nw.generate("gnp:n=1e7,d=0.01", rng=1).num_arcs == pytest.approx(10**5, rel=0.02)


def test_rhg_leaves_the_callers_random_state_alone():
    import networkit

    def two_draws(between):
        networkit.setSeed(5, False)
        for _ in range(2):
            yield sorted(networkit.generators.ErdosRenyiGenerator(20, 0.3).generate().iterEdges())
            between()

    threads = networkit.getMaxNumberOfThreads()
    networkit.setNumberOfThreads(1)
    try:
        drawn = list(itertools.islice(two_draws(lambda: nw.generate("rhg:n=50,d=4", rng=1)), 2))
        assert drawn == list(two_draws(lambda: None))
    finally:
        networkit.setNumberOfThreads(threads)


def test_rhg_ignores_what_an_import_prints(tmp_path, monkeypatch):
    quiet = nw.generate("rhg:n=50,d=4", rng=1)
    (tmp_path / "sitecustomize.py").write_text("print('Welcome')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert arcs_of(nw.generate("rhg:n=50,d=4", rng=1)) == arcs_of(quiet)


def test_rhg_is_seeded_symmetric_and_has_hubs():
    graph = nw.generate("rhg:n=3000,d=10", rng=1)
    assert arcs_of(graph) == arcs_of(nw.generate("rhg:n=3000,d=10", rng=1))
    assert arcs_of(graph) != arcs_of(nw.generate("rhg:n=3000,d=10", rng=2))
    assert set(arcs_of(graph)) == {(head, tail) for tail, head in arcs_of(graph)}
    assert graph.num_arcs == pytest.approx(30_000, rel=0.2)
    assert np.bincount(graph.tails).max() > 50


@pytest.mark.parametrize(
    ("description", "message"),
    [
        ("tree:n=5", "unknown generator"),
        ("gnp:n=5,d=1,p=0.5", "both d and p"),
        ("gnp:n=5,p=2", "at most 1"),
        ("gnm:n=3,m=7", "at most 6 arcs"),
        ("dag:n=5,d=3", "cannot have degree 3"),
        ("gnp:n=5", "lacks a value for d"),
        ("gnp:n=5,d=9", "cannot have degree 9"),
        ("cycle:n=2.5", "whole number"),
        ("cycle:m=2", "takes n"),
        ("complete:n=1e6", "at most"),
        ("rhg:n=100,d=5,alpha=0", "alpha > 0.5"),
    ],
)
def test_bad_descriptions(description, message):
    with pytest.raises(ValueError, match=message):
        nw.generate(description)


AS_IN_THE_FIRST_RELEASE = {
    "gnp:n=1000,d=10": 282143206,
    "gnp:n=3e5,d=9": 3117559677,
    "gnp:n=7,d=6": 2945967328,
    "grid:rows=700,cols=500": 398385032,
    "grid:rows=3,cols=1": 128273042,
    "path:n=9": 2357513059,
    "complete:n=600": 2197262932,
    "cycle:n=5": 1049804646,
}


@pytest.mark.parametrize("description", AS_IN_THE_FIRST_RELEASE)
def test_a_description_keeps_its_seeded_graph(description):
    graph = nw.generate(description, rng=1)
    checksum = zlib.crc32(graph.tails.tobytes() + graph.heads.tobytes())
    assert checksum == AS_IN_THE_FIRST_RELEASE[description]


def test_gnp_by_p_is_gnp_by_degree():
    by_p, by_degree = (nw.generate(f"gnp:n=101,{how}", rng=1) for how in ("p=0.25", "d=25"))
    assert arcs_of(by_p) == arcs_of(by_degree)


def drawn_graphs(description):
    return [frozenset(arcs_of(nw.generate(description, rng=seed))) for seed in range(1500)]


def test_gnm_is_uniform():
    drawn = drawn_graphs("gnm:n=3,m=2")
    graphs = map(frozenset, itertools.combinations(arcs_of(nw.generate("complete:n=3")), 2))
    law = dict.fromkeys(graphs, 1)
    assert p_value_of_law(drawn, law) > ALPHA
    assert p_value_of_law(drawn, {g: 1 + ((0, 1) in g) for g in law}) < ALPHA


def test_dag_has_each_upward_arc_independently():
    drawn, pairs = drawn_graphs("dag:n=3,d=0.4"), [(0, 1), (0, 2), (1, 2)]
    graphs = [frozenset(p for i, p in enumerate(pairs) if bits >> i & 1) for bits in range(8)]
    assert p_value_of_law(drawn, {g: (0.4 / 0.6) ** len(g) for g in graphs}) > ALPHA
    assert p_value_of_law(drawn, dict.fromkeys(graphs, 1)) < ALPHA


def test_scalefree_attaches_by_degree():
    drawn = [
        tuple(head for tail, head in sorted(g) if head < tail)
        for g in drawn_graphs("scalefree:n=4,k=1")
    ]
    law = {(0, second, third): 1 + (second == third) for second in (0, 1) for third in range(3)}
    assert p_value_of_law(drawn, law) > ALPHA
    assert p_value_of_law(drawn, dict.fromkeys(law, 1)) < ALPHA
    arcs = arcs_of(nw.generate("scalefree:n=3000,k=3", rng=1))
    assert sorted(arcs) == sorted({(head, tail) for tail, head in arcs if head != tail})
    assert len(arcs) == pytest.approx(18_000, rel=0.02)


@pytest.mark.parametrize("width", [1, 2, 4])
def test_layered_is_a_product_of_a_path_and_a_ring(width):
    ring = networkx.cycle_graph(width) if width > 2 else networkx.path_graph(width)
    product = networkx.cartesian_product(
        networkx.path_graph(3, networkx.DiGraph), ring.to_directed()
    )
    expected = [tuple(1 + layer * width + at for layer, at in arc) for arc in product.edges]
    expected += [(0, 1 + at) for at in range(width)]
    assert sorted(arcs_of(nw.generate(f"layered:layers=3,width={width}"))) == sorted(expected)


@pytest.mark.parametrize("description", ["gnp:n=60,d=1.5", "gnm:n=30,m=0", "dag:n=60,d=2"])
def test_rooted_adds_the_fewest_arcs_that_let_node_0_reach_all(description):
    for seed in range(10):
        plain = nw.generate(description, rng=seed).to_networkx()
        rooted = nw.generate(f"{description},rooted=1", rng=seed).to_networkx()
        assert len(networkx.descendants(rooted, 0)) == len(rooted) - 1
        parts = networkx.condensation(plain)
        needed = [
            c for c, degree in parts.in_degree if not degree and c != parts.graph["mapping"][0]
        ]
        assert set(plain.edges) <= set(rooted.edges)
        assert len(rooted.edges) == len(plain.edges) + len(needed)
        assert networkx.is_directed_acyclic_graph(rooted) or description.startswith("gnp")


@pytest.mark.parametrize(
    "description", ["gnp:n={},p=1", "gnm:n={},m=0", "dag:n={},d=0", "scalefree:n={},k=2"]
)
@pytest.mark.parametrize("n", [0, 1])
def test_graphs_too_small_for_an_arc(description, n):
    graph = nw.generate(description.format(n) + ",rooted=1", rng=1)
    assert (graph.num_nodes, graph.num_arcs) == (n, 0)
