"""Strong components, straight from their definition."""

from negweights_reference.paper.graph import Graph


def reachable(graph: Graph, source: int) -> set[int]:
    reached = {source}
    while new := {head for tail, head in graph.arcs if tail in reached} - reached:
        reached |= new
    return reached


def strong_components(graph: Graph) -> list[int]:
    """Name each node's component by the least node in it."""
    reach = [reachable(graph, node) for node in range(graph.num_nodes)]
    return [min(v for v in reach[u] if u in reach[v]) for u in range(graph.num_nodes)]


def cyclic_arcs(graph: Graph) -> list[int]:
    """The arcs that share a cycle with another arc: those inside a component, loops apart."""
    component = strong_components(graph)
    return [
        arc
        for arc, (tail, head) in enumerate(graph.arcs)
        if tail != head and component[tail] == component[head]
    ]
