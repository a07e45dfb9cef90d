"""Other libraries' graphs as a `Graph`. The input is only read."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Number
from typing import Any, TypeAlias

import numpy as np

from negweights._attributes import Attributes, Record
from negweights._exact_numbers import as_weights
from negweights._graph import Graph, assemble
from negweights._interop.rows import from_array, from_rows
from negweights._reshaping import both_ways

GraphLike: TypeAlias = Any


def as_graph(graph: GraphLike) -> Graph:
    """Any of the inputs that the package takes for a graph, as a `Graph`."""
    if isinstance(graph, Graph):
        return graph
    if _is_a(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if _is_a(graph, "scipy.sparse", "sparray", "spmatrix"):
        return _from_scipy(graph)
    if _is_a(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if _is_a(graph, "rustworkx", "PyGraph", "PyDiGraph"):
        return _from_rustworkx(graph)
    if _is_a(graph, "pandas", "DataFrame"):
        return from_rows(graph.itertuples(index=False, name=None))
    if isinstance(graph, np.ndarray):
        return from_array(np.asarray(graph))
    if isinstance(graph, str | bytes | os.PathLike):
        raise TypeError(
            f"expected a graph, not {graph!r}; "
            "use negweights.read for a file, or negweights.generate for a description"
        )
    if isinstance(graph, dict) or not isinstance(graph, Iterable):
        raise TypeError(
            "a graph is a Graph, a list of (tail, head) pairs, an (m, 2) array, a SciPy sparse "
            f"array, or a networkx, igraph or rustworkx graph, not {type(graph).__name__}"
        )
    return from_rows(graph)


def _is_a(value: object, module: str, *classes: str) -> bool:
    """Needs no import: nobody holds an object of a library that is not loaded."""
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in classes)


def _from_networkx(graph: Any) -> Graph:
    ids = {label: node for node, label in enumerate(graph)}
    multigraph = graph.is_multigraph()
    edges = list(graph.edges(keys=True, data=True) if multigraph else graph.edges(data=True))
    records = [edge[-1] for edge in edges]
    attributes = Attributes(
        graph=dict(graph.graph),
        nodes=_copies(graph.nodes.values()),
        arcs=_without_weights(records),
        arc_keys=[edge[2] for edge in edges] if multigraph else (),
        multigraph=multigraph,
    )
    pairs = [(ids[edge[0]], ids[edge[1]]) for edge in edges]
    return _join(pairs, list(ids), records, attributes, directed=graph.is_directed())


def _from_scipy(matrix: Any) -> Graph:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = matrix.tocoo()
    return Graph(entries.row, entries.col, num_nodes=matrix.shape[0], weights=entries.data)


def _from_igraph(graph: Any) -> Graph:
    def given(item: Any) -> Record:
        return {key: value for key, value in item.attributes().items() if value is not None}

    names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
    records = [given(edge) for edge in graph.es]
    attributes = Attributes(
        graph={key: graph[key] for key in graph.attributes()},
        nodes=_copies(given(vertex) for vertex in graph.vs),
        arcs=_without_weights(records),
    )
    labels = names if _can_label(names) else range(graph.vcount())
    return _join(graph.get_edgelist(), labels, records, attributes, directed=graph.is_directed())


def _from_rustworkx(graph: Any) -> Graph:
    def record(payload: object) -> Record:
        if isinstance(payload, Mapping):
            return payload
        if payload is None:
            return {}
        return {"weight" if isinstance(payload, Number) else "data": payload}

    indices = list(graph.node_indices())
    payloads = [dict(item) if type(item) is dict else item for item in graph.nodes()]
    ids = {index: node for node, index in enumerate(indices)}
    edges = list(graph.weighted_edge_list())
    records = [record(payload) for _, _, payload in edges]
    arcs = _without_weights(records)
    if not arcs and any(isinstance(payload, Mapping) for _, _, payload in edges):
        arcs = [{}] * len(edges)  # payloads that came as dicts go back as dicts
    attributes = Attributes(
        graph=dict(graph.attrs) if isinstance(graph.attrs, dict) else {},
        nodes=_copies(item if isinstance(item, Mapping) else {} for item in payloads),
        arcs=arcs,
        node_indices=indices,
        node_payloads=payloads,
        graph_payload=None if isinstance(graph.attrs, dict) else graph.attrs,
    )
    pairs = [(ids[tail], ids[head]) for tail, head, _ in edges]
    labels: list[Any] = payloads if _can_label(payloads) else indices
    directed = _is_a(graph, "rustworkx", "PyDiGraph")
    return _join(pairs, labels, records, attributes, directed=directed)


def _join(
    pairs: Sequence[tuple[int, int]],
    labels: Sequence[Hashable],
    records: Sequence[Record],
    attributes: Attributes,
    *,
    directed: bool,
) -> Graph:
    weights = None
    if any("weight" in record for record in records):
        # As in networkx, an edge without a weight among edges with one weighs 1.
        weights = as_weights([record.get("weight", 1) for record in records], len(records))
    tails, heads = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
    return both_ways(assemble(tails, heads, labels, weights, attributes), not directed)


def _can_label(names: Sequence[Any]) -> bool:
    try:
        distinct = set(names)
    except TypeError:
        return False
    return len(distinct) == len(names) and None not in distinct


def _copies(records: Iterable[Record]) -> Sequence[Record]:
    copies = [dict(record) for record in records]
    return copies if any(copies) else ()


def _without_weights(records: Sequence[Record]) -> Sequence[Record]:
    if all(key == "weight" for record in records for key in record):
        return ()
    return [{key: value for key, value in each.items() if key != "weight"} for each in records]
