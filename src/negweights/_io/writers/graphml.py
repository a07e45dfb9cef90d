"""Writing GraphML, with the attributes that are single values."""

import re
from collections.abc import Iterator
from itertools import count
from numbers import Integral
from typing import Any

import numpy as np

from negweights._graph import Graph
from negweights._io.names import labels_from_names
from negweights._io.notes import label_notes
from negweights._io.spelling import parts_of, weight_texts
from negweights._io.writers.export import Columns, Export

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
    | {blank: f"&#{ord(blank)};" for blank in "\t\n\r"}
)


def write_graphml(export: Export) -> Iterator[bytes]:
    graph, weights = export.graph, export.graph.weights
    ids, notes = _node_ids(graph)
    own, nodes = _Keys("graph", export.of_graph), _Keys("node", export.of_nodes)
    arcs = _Keys("edge", export.of_arcs)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    if comments := [*export.comments, *notes]:
        lines += ["<desc>", *(_escape(line).replace("&quot;", '"') for line in comments), "</desc>"]
    if weights is not None:
        kind = "long" if weights.dtype == np.int64 else "double"
        lines.append(f'<key id="weight" for="edge" attr.name="weight" attr.type="{kind}"/>')
    lines += [*own.declarations(), *nodes.declarations(), *arcs.declarations()]
    lines.append(f'<graph edgedefault="directed">{own.data(0)}')
    lines += [f'<node id="{name}">{nodes.data(node)}</node>' for node, name in enumerate(ids)]
    yield "\n".join([*lines, ""]).encode()
    # networkx takes `key` for the name of an edge without an id, and merges those of one name.
    start = '<edge id="e{}"' if "key" in export.of_arcs and export.has_parallels else "<edge"
    for part in parts_of(graph.num_arcs):
        tails, heads = graph.tails[part].tolist(), graph.heads[part].tolist()
        texts = [] if weights is None else weight_texts(weights[part])
        data = [f'<data key="weight">{text}</data>' for text in texts] or [""] * len(tails)
        yield "".join(
            f'{start.format(arc)} source="{ids[tail]}" target="{ids[head]}">'
            f"{weight}{arcs.data(arc)}</edge>\n"
            for arc, tail, head, weight in zip(count(part.start), tails, heads, data)
        ).encode()
    yield b"</graph>\n</graphml>\n"


def _node_ids(graph: Graph) -> tuple[list[str], list[str]]:
    """The escaped ids, and notes if the ids alone would not give the labels back."""
    names = [str(label) for label in graph.labels]
    are_ids = all(names) and not any(map(_NOT_XML.search, names))  # igraph refuses an empty id
    implied = labels_from_names(names) if are_ids else None
    if implied is None:
        names = [f"n{node}" for node in range(graph.num_nodes)]
    are_implied = implied is not None and list(implied) == list(graph.labels)
    return list(map(_escape, names)), [] if are_implied else list(label_notes(graph.labels))


class _Keys:
    """The attributes of the graph, of the nodes or of the arcs."""

    def __init__(self, owner: str, columns: Columns) -> None:
        self._owner = owner
        self._keys = [
            (f"{owner}{index}", name, _type_of(values), values)
            for index, (name, values) in enumerate(columns.items())
        ]

    def declarations(self) -> Iterator[str]:
        for key, name, kind, _ in self._keys:
            start = f'<key id="{key}" for="{self._owner}"'
            yield f'{start} attr.name="{_escape(name)}" attr.type="{kind}"/>'

    def data(self, index: int) -> str:
        return "".join(
            f'<data key="{key}">{str(x).lower() if kind == "boolean" else _escape(x)}</data>'
            for key, _, kind, values in self._keys
            if (x := values[index]) is not None
        )


def _type_of(values: list[Any]) -> str:
    kinds = {type(value) for value in values if value is not None}
    if all(issubclass(kind, bool | np.bool_) for kind in kinds):
        return "boolean"
    if any(issubclass(kind, str | bool | np.bool_) for kind in kinds):
        return "string"
    return "long" if all(issubclass(kind, Integral) for kind in kinds) else "double"


def _escape(value: object) -> str:
    return _NOT_XML.sub("\ufffd", str(value)).translate(_ESCAPES)
