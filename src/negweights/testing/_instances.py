"""The instances for solvers that `negweights sample` writes."""

import secrets
from collections.abc import Hashable
from typing import Any

from negweights._domain import DomainLike
from negweights._graph import Graph
from negweights._instances.for_solvers import generated, with_source
from negweights._io import GraphLike, as_graph
from negweights._paths.nodes import numbered_from
from negweights._sample_files import sample_to_file


def sample_instance(
    graph: GraphLike | str,
    domain: "DomainLike | None" = None,
    *,
    source: Hashable | None = None,
    negative_cycle: int | None = None,
    rng: int | None = None,
    **options: Any,
) -> Graph:
    """The weighted graph that `negweights sample --answer` writes with the seed `rng`.

    Args:
        graph: anything that `sample` takes, or a description as for `generate`. A generated
            graph has the labels from 1 that it has in DIMACS.
        domain, options: as for `sample`. Without them or a planted cycle, a `hard` instance keeps
            its own weights.
        source: a label, "random", or "auto" for a node that reaches much. By default it is the
            graph's own, or else "auto". `Graph.source` has its index.
        negative_cycle: plant a barely negative cycle, and none of fewer arcs than this.

    >>> from negweights import shortest_paths
    >>> instance = sample_instance("grid:rows=3,cols=3", negative_cycle=4, rng=1)
    >>> shortest_paths(instance, instance.source).cycle_weight
    -1
    """
    seed = secrets.randbits(63) if rng is None else rng
    if isinstance(graph, str):
        shape = numbered_from(generated(graph, seed), 1)
    else:
        shape = as_graph(graph, options.pop("weight", None))
    shape = with_source(shape, source, seed, needed=True)
    is_hard = isinstance(graph, str) and shape.weights is not None
    if is_hard and domain is None and negative_cycle is None and not options:
        return shape
    domain = (-100, 100) if domain is None else domain
    drawn = sample_to_file(shape, None, domain, negative_cycle=negative_cycle, rng=seed, **options)
    return drawn.graph
