"""The graphs of networkx, SciPy, igraph and rustworkx. The input is only read."""

from collections.abc import Mapping, Sequence
from numbers import Number
from typing import Any

from negweights._attributes import Record
from negweights._graph.reshaping import parallel_ends
from negweights._io.arcs import Arcs
from negweights._io.columns import arcs_of_edges
from negweights._io.source import Source, is_a


def from_networkx(source: Source, graph: Any) -> Arcs:
    ids, multigraph = {label: node for node, label in enumerate(graph)}, graph.is_multigraph()
    edges = list(graph.edges(keys=True, data=True) if multigraph else graph.edges(data=True))
    return arcs_of_edges(
        source,
        list(ids),
        [(ids[edge[0]], ids[edge[1]], edge[-1]) for edge in edges],
        not graph.is_directed(),
        graph=graph.graph,
        nodes=graph.nodes.values(),
        edge_ids=[edge[:-1] for edge in edges],
        arc_keys=[edge[2] for edge in edges] if multigraph else (),
        multigraph=multigraph,
    )


def rows_of_view(view: Any) -> list[Any]:
    """The edges of a networkx view as rows, with their attributes in place of any keys."""
    whole, views = getattr(view, "_viewer", view), "networkx.classes.reportviews"
    if is_a(whole, views, "EdgeView", "MultiEdgeView"):
        advice = "pass the graph itself for arcs both ways, or list(view) for one way"
        raise ValueError(f"these are the edges of an undirected graph; {advice}")
    if not is_a(whole, views, "OutMultiEdgeView") or not (view is whole or view.keys):
        return list(view)
    return [(u, v, data[0] if data else whole[u, v, key]) for u, v, key, *data in view]


def from_scipy(_: Source, matrix: Any) -> Arcs:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
    entries = matrix.tocoo()
    arcs = Arcs(entries.row.copy(), entries.col.copy(), range(matrix.shape[0]), entries.data)
    if not getattr(matrix, "has_canonical_format", False) and (pair := parallel_ends(arcs)):
        advice = "call sum_duplicates() for the sum, or pass a negweights.Graph for parallel arcs"
        raise ValueError(f"the entry {pair} is stored more than once; {advice}")
    return arcs


def from_igraph(source: Source, graph: Any) -> Arcs:
    def given(item: Any) -> Record:
        return {key: value for key, value in item.attributes().items() if value is not None}

    names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
    return arcs_of_edges(
        source,
        names if _can_label(names) else range(graph.vcount()),
        [(edge.source, edge.target, given(edge)) for edge in graph.es],
        not graph.is_directed(),
        graph={key: graph[key] for key in graph.attributes()},
        nodes=map(given, graph.vs),
        edge_ids=() if graph.is_directed() else range(graph.ecount()),
    )


def from_rustworkx(source: Source, graph: Any) -> Arcs:
    def record(payload: object) -> Record:
        if isinstance(payload, Mapping) or payload is None:
            return payload or {}
        return {"weight" if isinstance(payload, Number) else "data": payload}

    ids: dict[Any, int] = {index: node for node, index in enumerate(graph.node_indices())}
    payloads: list[Any] = [dict(item) if type(item) is dict else item for item in graph.nodes()]
    has_dicts = any(isinstance(payload, Mapping) for payload in graph.edges())
    return arcs_of_edges(
        source,
        payloads if _can_label(payloads) else list(ids),
        [(ids[tail], ids[head], record(data)) for tail, head, data in graph.weighted_edge_list()],
        not is_a(graph, "rustworkx", "PyDiGraph"),
        graph=graph.attrs if isinstance(graph.attrs, dict) else {},
        nodes=(item if isinstance(item, Mapping) else {} for item in payloads),
        arcs=[{}] * graph.num_edges() if has_dicts else (),  # so that they go back as dicts
        edge_ids=list(graph.edge_indices()),
        node_indices=list(ids),
        node_payloads=payloads,
        graph_payload=None if isinstance(graph.attrs, dict) else graph.attrs,
    )


def _can_label(names: Sequence[Any]) -> bool:
    try:
        return len(set(names) - {None}) == len(names)
    except TypeError:
        return False
