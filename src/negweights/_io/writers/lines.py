"""The formats that are written with one arc a line. Each writer yields the file in pieces."""

from collections.abc import Iterable, Iterator

import numpy as np

from negweights._graph import Graph
from negweights._io.descriptions import Description, Question
from negweights._io.names import are_plain
from negweights._io.notes import PARALLEL, UNWEIGHTED, label_notes
from negweights._io.spelling import weights_or_ones
from negweights._io.writers.export import Export, count_isolated
from negweights._labels import are_integers, integers_at


def write_form(export: Export, form: Description) -> Iterator[bytes]:
    return form.pieces([Question(export.graph, export.graph.source or 0)])


def write_dimacs(export: Export) -> Iterator[bytes]:
    graph, attributes = export.graph, export.graph._attributes
    yield _comments("c", export.comments)
    if graph.weights is None and graph.num_arcs:
        yield _comments("c", [UNWEIGHTED])
    yield _comments("c", _notes_beside_numbers(graph))
    yield f"p {'min' if attributes.is_flow else 'sp'} {graph.num_nodes} {graph.num_arcs}\n".encode()
    bounds = []
    if attributes.is_flow:
        supplies = enumerate(attributes.nodes, 1)
        yield "".join(f"n {node} {each['supply']}\n" for node, each in supplies if each).encode()
        bounds = [[str(arc[name]) for arc in attributes.arcs] for name in ("low", "capacity")]
    elif graph.source is not None:
        yield f"n {graph.source + 1}\n".encode()
    yield from export.rows(range(1, graph.num_nodes + 1), [*bounds, weights_or_ones(graph)], "a")


def write_matrix_market(export: Export) -> Iterator[bytes]:
    graph, weights = export.graph, export.graph.weights
    field = "pattern" if weights is None else "integer" if weights.dtype == np.int64 else "real"
    yield f"%%MatrixMarket matrix coordinate {field} general\n".encode()
    yield _comments("%", [*export.comments, PARALLEL] if export.has_parallels else export.comments)
    yield _comments("%", _notes_beside_numbers(graph))
    yield f"{graph.num_nodes} {graph.num_nodes} {graph.num_arcs}\n".encode()
    yield from export.rows(range(1, graph.num_nodes + 1), export.weights)


def write_edge_list(export: Export) -> Iterator[bytes]:
    graph = export.graph
    yield _comments("#", [*export.comments, f"Nodes: {graph.num_nodes} Edges: {graph.num_arcs}"])
    if not _arcs_imply_labels(graph):
        yield _comments("#", label_notes(graph.labels))
    names = graph.labels if are_plain(graph.labels) else range(graph.num_nodes)
    yield from export.rows(names, export.weights)


def _comments(mark: str, comments: Iterable[str]) -> bytes:
    return "".join(f"{mark} {comment}\n" for comment in comments).encode()


def _notes_beside_numbers(graph: Graph) -> Iterable[str]:
    are_implied = graph.labels == range(1, graph.num_nodes + 1) or graph._attributes.anonymous
    return () if are_implied else label_notes(graph.labels)


def _arcs_imply_labels(graph: Graph) -> bool:
    """Whether the labels are ascending integers, each of which is the end of an arc."""
    if not are_integers(graph.labels) or graph.num_nodes > 2 * graph.num_arcs:
        return False
    values = integers_at(graph.labels, np.arange(graph.num_nodes))
    return count_isolated(graph) == 0 and bool((values[:-1] < values[1:]).all())
