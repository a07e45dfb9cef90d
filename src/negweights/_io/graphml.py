"""GraphML. Nested graphs are flattened, and ports are ignored."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from numbers import Integral
from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

import numpy as np

from negweights._io.arcs import Arcs
from negweights._io.columns import arcs_of_edges
from negweights._io.export import NOT_XML, Export
from negweights._io.files import File
from negweights._io.nodes import label_notes, labels_from_names, noted_labels
from negweights._io.numerals import Spelled
from negweights._io.source import quote
from negweights._io.spelling import weight_texts

_TRUTH = {
    "true": True,
    "1": True,
    "false": False,
    "0": False,
    "directed": True,
    "undirected": False,
}
_ESCAPES = {ord(char): f"&#{ord(char)};" for char in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)


def read_graphml(file: File) -> Arcs:
    root = _parse(file)
    if root.tag != "graphml":
        raise file.error(
            f"this is {root.tag.upper()}, not GraphML; save it as GraphML, GML or CSV", 0
        )
    if (
        len(graphs := root.findall("graph")) != 1
        or root.find("node") is not None
        or root.find("edge") is not None
    ):
        raise file.error("expected one <graph>, with all nodes and edges in it", 0)
    file.comments += [
        line.strip() for each in root.iter("desc") for line in (each.text or "").splitlines()
    ]
    keys, nodes, edges = {key.get("id"): key for key in root.findall("key")}, [], []

    def visit(parent: Element, direction: str) -> None:
        direction = parent.get("edgedefault", direction)
        for item in parent:
            file.line = line = int(item.attrib[" line"])
            if item.tag == "node":
                nodes.append(
                    (
                        _needed(file, item, "id"),
                        _defaults(keys, "node") | _record(file, item, keys),
                        line,
                    )
                )
            elif item.tag == "edge":
                directed = _TRUTH.get(item.get("directed", direction).strip().lower())
                if directed is None and not file.undirected:
                    raise file.error(
                        "this edge has no direction; set edgedefault, or say --undirected"
                    )
                ends = _needed(file, item, "source"), _needed(file, item, "target")
                edges.append((*ends, _record(file, item, keys), not directed, line))
            elif item.tag in ("hyperedge", "locator"):
                raise file.error(
                    f"<{item.tag}> is not supported; a graph needs plain nodes and edges"
                )
            if item.tag != "data":
                visit(item, direction)

    visit(graphs[0], "")
    own, label = (
        _defaults(keys, "graph") | _record(file, graphs[0], keys),
        root.find(".//nodelabel"),
    )
    return arcs_of_elements(
        file, nodes, edges, "" if label is None else "caption", own, _defaults(keys, "edge")
    )


def _parse(file: File) -> Element:
    """Tags lose their prefixes, and each element has its line."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")

    def start(name: str, attributes: dict[str, str]) -> None:
        builder.start(
            name.rpartition(":")[2].lower(), attributes | {" line": str(parser.CurrentLineNumber)}
        )

    def refuse_entity(*_: object) -> None:
        raise file.error(
            "entity declarations are not supported; write the text out", parser.CurrentLineNumber
        )

    parser.StartElementHandler, parser.EndElementHandler = start, builder.end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, refuse_entity
    try:
        parser.Parse(file.text.read().lstrip(), True)
    except expat.ExpatError as error:
        cause = f"this is not well-formed XML ({expat.ErrorString(error.code)})"
        raise file.error(f"{cause}; is it cut short or damaged?", error.lineno) from None
    return builder.close()


def _needed(file: File, item: Element, name: str) -> str:
    if name not in item.attrib:
        raise file.error(f"this <{item.tag}> has no {name}")
    return item.attrib[name]


def _defaults(keys: Mapping[Any, Element], owner: str) -> dict[str, Any]:
    own = [key for key in keys.values() if key.get("for", "all").lower() in (owner, "all")]
    return dict(_typed(key, text) for key in own if (text := key.findtext("default") or "").strip())


def _record(file: File, item: Element, keys: Mapping[Any, Element]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for data in item.findall("data"):
        for drawn in data.iter():  # the text that yEd draws at a node or an edge
            if drawn.tag in ("nodelabel", "edgelabel") and (drawn.text or "").strip():
                record.setdefault("caption", (drawn.text or "").strip())
        if data.text and data.text.strip():
            key = _needed(file, data, "key")  # Gephi has used keys that it did not declare
            name, value = _typed(keys[key] if key in keys else Element("key", id=key), data.text)
            if record.setdefault(name, value) not in (value,):
                raise file.error(f"{quote(name)} has two values here; keep one")
    return record


def _typed(key: Element, text: str) -> tuple[str, Any]:
    name, kind = key.get("attr.name", key.get("id", "")), key.get("attr.type", "").lower()
    with suppress(KeyError, ValueError):  # a value that belies its type stays text
        if kind in ("float", "double") and float(text) is not None:
            return name, Spelled(text.strip())
        if kind in ("int", "long", "boolean"):
            return name, _TRUTH[text.strip().lower()] if kind == "boolean" else int(text)
    return name, text


def arcs_of_elements(
    file: File,
    nodes: Sequence[tuple[str, dict[str, Any], int]],
    edges: Sequence[tuple[str, str, dict[str, Any], bool, int]],
    label: str,
    graph: dict[str, Any],
    defaults: Mapping[str, Any] = {},
) -> Arcs:
    """Nodes are (id, record, line), and edges (source, target, record, two-way, line).

    The labels are the attribute `label` if that tells the nodes apart, and else the ids.
    """
    ids: dict[str, int] = {}
    for name, _, line in nodes:
        if name in ids:
            raise file.error(f"the node id {quote(name)} is used twice", line)
        ids[name] = len(ids)
    for edge in edges:
        if unknown := [end for end in edge[:2] if end not in ids]:
            raise file.error(f"no node has the id {quote(unknown[0])}", edge[-1])
    records, labels = [node[1] for node in nodes], None
    if all(isinstance(record.get(label), str | int) for record in records):
        labels = labels_from_names([str(record[label]) for record in records])
    for record in records if labels else ():
        del record[label]
    rows = [(ids[edge[0]], ids[edge[1]], edge[2]) for edge in edges]
    two_way, lines = ([edge[at] for edge in edges] for at in (3, 4))
    labels = noted_labels(file, len(ids)) or labels or labels_from_names(list(ids)) or ()
    return arcs_of_edges(
        file, labels, rows, two_way, lines=lines, defaults=defaults, graph=graph, nodes=records
    )


def write_graphml(export: Export) -> Iterator[bytes]:
    graph, names = export.graph, [str(label) for label in export.graph.labels]
    are_ids = all(names) and not any(map(NOT_XML.search, names))  # igraph refuses an empty id
    implied = labels_from_names(names) if are_ids else None
    ids = (
        [f"n{node}" for node in range(len(names))] if implied is None else list(map(_escape, names))
    )
    notes = () if list(implied or ()) == list(graph.labels) else label_notes(graph.labels)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>']
    lines.append('<graphml xmlns="http://graphml.graphdrawing.org/xmlns">')
    if comments := [*export.comments, *notes]:
        lines += ["<desc>", *(_escape(line).replace("&quot;", '"') for line in comments), "</desc>"]
    weights = [""] * graph.num_arcs
    if graph.weights is not None:
        kind = "long" if graph.weights.dtype == np.int64 else "double"
        lines.append(f'<key id="weight" for="edge" attr.name="weight" attr.type="{kind}"/>')
        weights = [f'<data key="weight">{text}</data>' for text in weight_texts(graph.weights)]
    own = _data("graph", export.of_graph, [""], lines)
    nodes = _data("node", export.of_nodes, [""] * graph.num_nodes, lines)
    arcs = _data("edge", export.of_arcs, weights, lines)
    lines.append(f'<graph edgedefault="directed">{own[0]}')
    lines += [f'<node id="{name}">{data}</node>' for name, data in zip(ids, nodes, strict=True)]
    yield "\n".join([*lines, ""]).encode()
    # networkx takes `key` for the name of an edge without an id, and merges those of one name.
    start = '<edge id="e{}"' if "key" in export.of_arcs and export.has_parallels else "<edge"
    for arc, (tail, head) in enumerate(
        zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
    ):
        ends = f'source="{ids[tail]}" target="{ids[head]}"'
        yield f"{start.format(arc)} {ends}>{arcs[arc]}</edge>\n".encode()
    yield b"</graph>\n</graphml>\n"


def _data(
    owner: str, columns: Mapping[Any, list[Any]], items: list[str], lines: list[str]
) -> list[str]:
    """Adds the attributes to the `items`, and their declarations to the `lines`."""
    for index, (name, values) in enumerate(columns.items()):
        key, kinds = f"{owner}{index}", {type(value) for value in values if value is not None}
        kind = "long" if all(issubclass(each, Integral) for each in kinds) else "double"
        if any(issubclass(each, str | bool | np.bool_) for each in kinds):
            kind = "boolean" if kinds <= {bool, np.bool_} else "string"
        lines.append(
            f'<key id="{key}" for="{owner}" attr.name="{_escape(name)}" attr.type="{kind}"/>'
        )
        for at, value in enumerate(values):
            text = str(value).lower() if kind == "boolean" else _escape(value)
            items[at] += "" if value is None else f'<data key="{key}">{text}</data>'
    return items


def _escape(value: object) -> str:
    return NOT_XML.sub("\ufffd", str(value)).translate(_ESCAPES)
