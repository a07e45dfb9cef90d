"""Every small graph, and what follows from the definitions alone by trying everything."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations, product

from negweights_reference.paper.enumeration import consistent_weightings
from negweights_reference.paper.graph import Graph

MAX_NODES = 4
SIGNS = (-1, 0, 1)
EXHAUSTIVE = f"exhaustive: multigraphs of up to {MAX_NODES} nodes and {{}} arcs"

Weighting = tuple[int, ...]


def small_graphs(max_arcs: int) -> Iterator[Graph]:
    """Each multigraph without isolated nodes once, loops included, by number of arcs."""
    for num_arcs in range(1, max_arcs + 1):
        yield from _graphs_with(num_arcs)


@cache
def _graphs_with(num_arcs: int) -> list[Graph]:
    if num_arcs == 0:
        return [Graph(0, ())]
    found = {
        _canonical([*graph.arcs, (tail, head)])
        for graph in _graphs_with(num_arcs - 1)
        for tail, head in product(range(MAX_NODES), repeat=2)
    }
    return sorted(found)


def _canonical(arcs: Sequence[tuple[int, int]]) -> Graph:
    nodes = {node for arc in arcs for node in arc}
    namings = (dict(zip(order, range(len(nodes)), strict=True)) for order in permutations(nodes))
    least = min(sorted((name[tail], name[head]) for tail, head in arcs) for name in namings)
    return Graph(len(nodes), tuple(least))


def states(graph: Graph, values: Sequence[int] = SIGNS) -> list[Weighting]:
    """The paper's set S."""
    return _states(Graph(graph.num_nodes, tuple(graph.arcs)), tuple(values))


@cache
def _states(graph: Graph, values: tuple[int, ...]) -> list[Weighting]:
    return list(consistent_weightings(graph, set(values)))


def weighted_graphs(max_arcs: int) -> Iterator[tuple[Graph, Weighting]]:
    return ((graph, weights) for graph in small_graphs(max_arcs) for weights in states(graph))


def updated(weights: Sequence[int], arc: int, weight: int) -> Weighting:
    return (*weights[:arc], weight, *weights[arc + 1 :])


def simple_paths(graph: Graph, source: int, target: int) -> Iterator[tuple[int, ...]]:
    """Each path as its arcs. From a node to itself there is only the empty path."""

    def onwards(node: int, visited: set[int]) -> Iterator[tuple[int, ...]]:
        if node == target:
            yield ()
            return
        for arc, (tail, head) in enumerate(graph.arcs):
            if tail == node and head not in visited:
                yield from ((arc, *rest) for rest in onwards(head, visited | {head}))

    return onwards(source, {source})


def simple_cycles(graph: Graph) -> set[frozenset[int]]:
    return {
        frozenset((arc, *path))
        for arc, (tail, head) in enumerate(graph.arcs)
        for path in simple_paths(graph, head, tail)
    }


def show(graph: Graph, weights: Sequence[object] | None = None) -> str:
    arcs = "arcs " + " ".join(f"{tail}>{head}" for tail, head in graph.arcs)
    return arcs if weights is None else f"{arcs} weighing {' '.join(map(str, weights))}"
