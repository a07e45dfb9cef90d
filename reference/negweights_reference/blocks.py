"""Blocks: the parts of a graph whose weights are independent of one another.

A cycle stays inside one strong component, and inside one biconnected piece of it.
"""

from negweights_reference.paper.components import cyclic_arcs, reachable
from negweights_reference.paper.graph import Graph


def blocks(graph: Graph) -> list[list[int]]:
    """The arcs of each block. Loops and arcs between strong components are in none."""
    arcs = cyclic_arcs(graph)
    edges = [graph.arcs[arc] for arc in arcs]
    edges += [(head, tail) for tail, head in edges]

    def side(arc: int, removed: int) -> int:
        """Names the connected piece that holds `arc` once the node `removed` is gone."""
        rest = Graph(graph.num_nodes, [edge for edge in edges if removed not in edge])
        tail, head = graph.arcs[arc]
        return min(reachable(rest, head if tail == removed else tail))

    # Two arcs share a block exactly if no single node separates them.
    by_sides: dict[tuple[int, ...], list[int]] = {}
    for arc in arcs:
        sides = tuple(side(arc, removed) for removed in range(graph.num_nodes))
        by_sides.setdefault(sides, []).append(arc)
    return list(by_sides.values())


def subgraph(graph: Graph, arcs: list[int]) -> Graph:
    """These arcs alone, with their nodes numbered in order of appearance."""
    nodes = list(dict.fromkeys(node for arc in arcs for node in graph.arcs[arc]))
    pairs = (graph.arcs[arc] for arc in arcs)
    return Graph(len(nodes), [(nodes.index(tail), nodes.index(head)) for tail, head in pairs])
