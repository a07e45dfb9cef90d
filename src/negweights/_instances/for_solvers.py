"""What makes a sample an instance for a solver. Each step has its own stream of the one seed."""

from collections.abc import Hashable

import numpy as np

from negweights import _core
from negweights._attributes import Attributes
from negweights._domain import DomainLike
from negweights._graph import Graph, annotated, assemble
from negweights._instances.generators import first_nodes_of_sources, generate
from negweights._instances.planting import plant_negative_cycle
from negweights._paths import hops_from
from negweights._paths.nodes import node_named

_GRAPH_STREAM, _SOURCE_STREAM, _CYCLE_STREAM = 1, 2, 3
_SOURCES_TRIED = 8


def generated(description: str, seed: int | None) -> Graph:
    """Nobody chose its labels, so its file may number the nodes in its own way."""
    graph = generate(description, rng=None if seed is None else [seed, _GRAPH_STREAM])
    attributes = Attributes(anonymous=True, source=graph.source)
    return assemble(graph.tails, graph.heads, graph.labels, graph.weights, attributes)


def with_source(graph: Graph, wanted: Hashable | None, seed: int, *, needed: bool) -> Graph:
    """Without a wish, the input's own source stays. A label wins over the two keywords."""
    if wanted is None and (graph.source is not None or not needed):
        return graph
    if not graph.num_nodes:
        raise ValueError("the graph has no node to be the source")
    words = graph.labels if isinstance(graph.labels, tuple) else ()
    if wanted is not None and (wanted not in ("auto", "random") or wanted in words):
        node = node_named(graph.labels, str(wanted))
    elif wanted == "random":
        node = int(np.random.default_rng([seed, _SOURCE_STREAM]).integers(graph.num_nodes))
    else:
        node = _far_reaching_node(graph)
    return annotated(graph, source=node, is_flow=False)  # only `p sp` has a source


def with_cycle(graph: Graph, domain: DomainLike, length: int, seed: int, sample: int) -> Graph:
    rng = [seed, _CYCLE_STREAM, sample]
    return plant_negative_cycle(
        graph, domain=domain, min_length=length, source=graph.source, rng=rng
    )


def _far_reaching_node(graph: Graph) -> int:
    """One that reaches all nodes, if any does. Else the best of a few, the lowest among equals."""
    roots = first_nodes_of_sources(graph)
    if len(roots) == 1:
        return int(roots[0])
    component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
    arcs_out = np.bincount(component[graph.tails], minlength=graph.num_nodes)[component]
    busiest = roots[np.argsort(-arcs_out[roots], kind="stable")[:_SOURCES_TRIED]]
    tried: list[int] = sorted({0, int(arcs_out.argmax()), *busiest.tolist()})
    return max(tried, key=lambda node: np.count_nonzero(hops_from(graph, node) >= 0))
