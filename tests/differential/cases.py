"""Generated graphs and domains, aimed at the places where the core changes representation."""

from hypothesis import strategies as st

import negweights as nw
from negweights_reference.paper.graph import Graph

MAX_NODES = 7
seeds = st.integers(0, 2**64 - 1)


@st.composite
def strong_graphs(draw):
    """A cycle through all nodes, in any order, and further arcs that may be parallel."""
    n = draw(st.integers(2, MAX_NODES))
    order = draw(st.permutations(range(n)))
    pairs = st.tuples(st.integers(0, n - 1), st.integers(1, n - 1))
    extra = [(u, (u + step) % n) for u, step in draw(st.lists(pairs, max_size=14))]
    ring = [(order[i - 1], order[i]) for i in range(n)]
    return Graph(n, draw(st.permutations(ring + extra)))


@st.composite
def any_graphs(draw):
    """With loops, parallel arcs, isolated nodes and several components."""
    n = draw(st.integers(0, MAX_NODES))
    nodes = st.integers(0, max(n - 1, 0))
    return Graph(n, draw(st.lists(st.tuples(nodes, nodes), max_size=18 if n else 0)))


@st.composite
def joined_graphs(draw):
    """Two strong components, an arc between them and a loop."""
    first, second = draw(strong_graphs()), draw(strong_graphs())
    n = first.num_nodes
    arcs = [*first.arcs, *((u + n, v + n) for u, v in second.arcs), (0, n), (n, n)]
    return Graph(n + second.num_nodes, draw(st.permutations(arcs)))


graphs = strong_graphs() | any_graphs() | joined_graphs()


def border_sizes(graph):
    """Around the queue's 256 buckets, 32-bit words, exact doubles, and the largest size allowed."""
    room = graph.num_nodes + 4
    borders = st.sampled_from([128, 256, 512, 2**29 // room, 2**47, 2**48, 2**61 // room - 1])
    return st.builds(int.__add__, borders, st.integers(-1, 1))


def mixed_domains(graph):
    """Domains with a negative value and a non-negative one."""
    small, big = st.integers(1, 9), border_sizes(graph)
    return st.one_of(
        st.builds(lambda a, b: nw.Domain((-a, b - 1)), small, small),
        st.builds(
            lambda low, high: nw.Domain(low, high),
            st.sets(st.integers(-9, -1), min_size=1),
            st.sets(st.integers(0, 9), min_size=1),
        ),
        st.builds(lambda b: nw.Domain((-b, b)), big),
        st.builds(lambda a, b: nw.Domain((-a, b)), small | big, small | big),
        # Extreme values beside tiny ones: long paths, and many keys in one bucket.
        st.builds(lambda b: nw.Domain((-b, 2 - b), (-2, 2), (b - 2, b)), big),
        st.builds(
            lambda a, b: nw.Domain((-a, b)),
            st.floats(0.01, 100),
            st.just(0.0) | st.floats(0.01, 100),
        ),
        st.just(nw.Domain((-1.0, -0.5), (0.25, 0.75), (0.9, 3.0))),
    )


def domains(graph):
    one_sided = [nw.Domain((0, 5)), nw.Domain((-4, -1)), nw.Domain(3), nw.Domain((0.5, 2.0))]
    return st.one_of(mixed_domains(graph), mixed_domains(graph), st.sampled_from(one_sided))
