"""As many `resample` steps on random arcs as there are arcs.

The core makes them quickly on graphs with few long paths, by taking each such path as one arc in
its searches. That changes no weight.
"""

from collections.abc import Sequence

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import sweep
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.starts import chain_arcs
from negweights_reference.paper.streams import Stream


def link_steps(graph: Graph, domain: Domain, weights: Sequence[int], stream: Stream) -> list[int]:
    arcs = chain_arcs(graph, domain)
    return sweep(graph, domain, weights, (arcs[stream.below(len(arcs))] for _ in arcs), stream)
