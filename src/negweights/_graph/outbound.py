"""A `Graph` as the graph of another library. The methods of `Graph` document the results."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import Record, columns_beside, names_in
from negweights._base.extras import require
from negweights._labels import are_integers, integers_at

Exportable: TypeAlias = Any  # a `Graph`, which imports this module and so cannot be imported by it


def to_networkx(graph: Exportable) -> Any:
    import networkx

    attributes, labels, pairs = graph._attributes, list(graph.labels), _pairs(graph)
    multigraph = attributes.multigraph or len(set(pairs)) < len(pairs)
    result = networkx.MultiDiGraph() if multigraph else networkx.DiGraph()
    result.graph.update(attributes.graph)
    result.add_nodes_from(zip(labels, attributes.nodes or [{}] * len(labels), strict=True))
    rows = zip(pairs, _arc_records(graph), strict=True)
    if multigraph:
        for arc, ((tail, head), record) in enumerate(rows):
            key = attributes.arc_keys[arc] if attributes.arc_keys else None
            is_taken = result.has_edge(labels[tail], labels[head], key)  # as by a reversed edge
            key = result.add_edge(labels[tail], labels[head], None if is_taken else key)
            result[labels[tail]][labels[head]][key].update(record)
    else:
        result.add_edges_from((labels[tail], labels[head], record) for (tail, head), record in rows)
    return result


def to_scipy(graph: Exportable) -> Any:
    from scipy import sparse

    weights = _machine_weights(graph)
    if weights is None:
        weights = np.ones(graph.num_arcs, dtype=np.int64)
    # SciPy would add parallel arcs up, which can make a negative cycle. The lightest cannot.
    order = np.lexsort((weights, graph.heads, graph.tails))
    tails, heads = graph.tails[order], graph.heads[order]
    lightest = (np.diff(tails, prepend=-1) != 0) | (np.diff(heads, prepend=-1) != 0)
    entries = (weights[order][lightest], (tails[lightest], heads[lightest]))
    return sparse.csr_array(entries, shape=(graph.num_nodes, graph.num_nodes))


def to_igraph(graph: Exportable) -> Any:
    igraph, attributes = require("igraph", purpose="to_igraph"), graph._attributes
    result = igraph.Graph(n=graph.num_nodes, edges=_pairs(graph), directed=True)
    for key, value in attributes.graph.items():
        result[str(key)] = value
    if graph.labels != range(graph.num_nodes):
        result.vs["name"] = list(graph.labels)
    for items, records in ((result.vs, attributes.nodes), (result.es, attributes.arcs)):
        for key in names_in(records):
            # An attribute called name must not displace the labels.
            taken = str(key) in items.attributes()
            values = [record.get(key) for record in records]
            if not taken or values != items[str(key)]:
                items[f"{key}_" if taken else str(key)] = values
    weights = _machine_weights(graph)
    if weights is not None:
        result.es[str(attributes.weight_key)] = weights.tolist()
    return result


def to_rustworkx(graph: Exportable) -> Any:
    attributes = graph._attributes
    result = require("rustworkx", purpose="to_rustworkx").PyDiGraph(
        attrs=dict(attributes.graph) if attributes.graph else attributes.graph_payload
    )
    indices = attributes.node_indices or range(graph.num_nodes)
    result.add_nodes_from([None] * (max(indices, default=-1) + 1))
    result.remove_nodes_from(sorted(set(result.node_indices()) - set(indices)))
    for index, payload in zip(indices, _node_payloads(graph), strict=True):
        result[index] = payload
    records = _arc_records(graph)
    has_more = attributes.arcs or attributes.weight_key != "weight"
    payloads = records if has_more else [record.get("weight") for record in records]
    rows = zip(_pairs(graph), payloads, strict=True)
    result.add_edges_from([(indices[tail], indices[head], data) for (tail, head), data in rows])
    return result


def to_pandas(graph: Exportable) -> Any:
    pandas = require("pandas", extra="pandas", purpose="a DataFrame")
    labels, attributes = graph.labels, graph._attributes
    # As objects, since pandas would turn integers among floats into floats.
    names = labels if are_integers(labels) else np.fromiter(labels, object, len(labels))
    at: Any = integers_at if are_integers(labels) else np.take
    columns: dict[Any, Any] = {"source": at(names, graph.tails), "target": at(names, graph.heads)}
    if graph.weights is not None:
        columns[attributes.weight_key] = graph.weights
    for name, values in columns_beside(attributes.arcs, list(columns), in_table=True).items():
        is_large = any(type(x) is int and abs(x) > 2**53 for x in values)  # pandas might round it
        columns[name] = pandas.Series(values, dtype=object) if is_large else values
    return pandas.DataFrame(columns)


def _node_payloads(graph: Exportable) -> Sequence[Any]:
    attributes = graph._attributes
    if attributes.node_payloads:
        return [dict(item) if type(item) is dict else item for item in attributes.node_payloads]
    if attributes.nodes:
        # The key under which rustworkx's own converter keeps the labels of networkx.
        pairs = zip(graph.labels, attributes.nodes, strict=True)
        return [{**record, "__networkx_node__": label} for label, record in pairs]
    return list(graph.labels)


def _pairs(graph: Exportable) -> list[tuple[int, int]]:
    return list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))


def _arc_records(graph: Exportable) -> list[Record]:
    records = graph._attributes.arcs or [{}] * graph.num_arcs
    if graph.weights is None:
        return [dict(record) for record in records]
    pairs = zip(records, graph.weights.tolist(), strict=True)
    return [{**record, graph._attributes.weight_key: weight} for record, weight in pairs]


def _machine_weights(graph: Exportable) -> NDArray[Any] | None:
    """For libraries that compute in doubles. Rounding upwards can make no cycle negative."""
    weights: NDArray[Any] | None = graph.weights
    if weights is None or weights.dtype != object:
        return weights
    nearest = weights.astype(np.float64)
    return np.where(nearest.astype(object) < weights, np.nextafter(nearest, np.inf), nearest)
