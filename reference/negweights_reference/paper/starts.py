"""Where a chain starts, and which arcs it has to move at all (the paper's assumptions A1, A2)."""

from collections.abc import Sequence

from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.components import cyclic_arcs
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import WORD, numbered_stream

# Steps number their streams from 0 upwards, so these two are out of their way.
START_STREAM = WORD - 1
DIRECT_STREAM = WORD - 2


def chain_arcs(graph: Graph, domain: Domain) -> list[int]:
    """The arcs whose weights depend on others. All the rest are drawn directly."""
    return cyclic_arcs(graph) if domain.min < 0 else []


def starting_weights(
    graph: Graph,
    domain: Domain,
    start: str | Sequence[int],
    seed: int,
    values: Sequence[Values] | None = None,
) -> list[int]:
    """`start` sets the chain's arcs. Every other arc gets its final weight here.

    Arcs with `values` of their own need a given start.
    """
    values = values or [Values(domain)] * len(graph.arcs)
    moving = chain_arcs(graph, domain)
    if domain.max < 0 and (moving or any(tail == head for tail, head in graph.arcs)):
        raise ValueError("the graph has a cycle and the domain has only negative values")

    if isinstance(start, str):
        stream = numbered_stream(seed, START_STREAM)
        if start == "uniform":
            chosen = {arc: domain.at_least(0).draw(stream) for arc in moving}
        else:
            value = {"max": domain.max, "zero": 0, "one": 1}[start]
            if value not in domain:
                raise ValueError(f"the start {start!r} is not in the domain")
            chosen = dict.fromkeys(moving, value)
    elif all(weight in domain for weight in start) and is_consistent(graph, start):
        chosen = {arc: start[arc] for arc in moving}
    else:
        raise ValueError("the start must be a consistent weighting in the domain")

    stream = numbered_stream(seed, DIRECT_STREAM)
    return [
        chosen[arc] if arc in chosen else (own.at_least(0) if u == v else own).draw(stream)
        for arc, ((u, v), own) in enumerate(zip(graph.arcs, values, strict=True))
    ]
