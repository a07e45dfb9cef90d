"""GraphML. Nested graphs are flattened, and ports are ignored."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count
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
from negweights._io.numerals import NumberText
from negweights._io.source import quote
from negweights._io.spelling import weight_texts

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_DIRECTED = _TRUTH | {"directed": True, "undirected": False}
_ESCAPES = {ord(char): f"&#{ord(char)};" for char in "\t\n\r"}
_ESCAPES |= str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def read_graphml(file: File) -> Arcs:
    root, file.line = _parse(file), 0
    if root.tag != "graphml":
        raise file.error(f"this is {root.tag.upper()}, not GraphML; save it as GraphML or CSV")
    if [item.tag for item in root if item.tag in ("graph", "node", "edge")] != ["graph"]:
        raise file.error("expected one <graph>, with all nodes and edges in it")
    for description in root.iter("desc"):
        file.comments += map(str.strip, (description.text or "").splitlines())
    keys, (graph,) = {key.get("id"): key for key in root.findall("key")}, root.findall("graph")
    nodes, edges, usual = [], [], _defaults(keys, "node")
    for item, direction in _items(graph, ""):
        file.line = int(item.attrib[" line"])
        if item.tag == "node":
            nodes.append((_needed(file, item, "id"), usual | _record(file, item, keys), file.line))
        elif item.tag == "edge":
            directed = _DIRECTED.get(item.get("directed", direction).strip().lower())
            if directed is None and not file.undirected:
                raise file.error("this edge has no direction; set edgedefault, or say --undirected")
            ends = _needed(file, item, "source"), _needed(file, item, "target")
            edges.append((*ends, _record(file, item, keys), not directed, file.line))
        elif item.tag in ("hyperedge", "locator"):
            raise file.error(f"<{item.tag}> is not supported; a graph has plain nodes and edges")
    own = _defaults(keys, "graph") | _record(file, graph, keys)
    label = "" if root.find(".//nodelabel") is None else "caption"
    return arcs_of_elements(file, nodes, edges, label, graph=own, defaults=_defaults(keys, "edge"))


def _items(parent: Element, direction: str) -> Iterator[tuple[Element, str]]:
    """All that is in a graph, with the direction of the edges there."""
    direction = parent.get("edgedefault", direction)
    for item in parent:
        if item.tag != "data":
            yield item, direction
            yield from _items(item, direction)


def _parse(file: File) -> Element:
    """Tags lose their prefixes, and each element has its line."""
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")

    def start(name: str, attributes: dict[str, str]) -> None:
        attributes[" line"] = str(parser.CurrentLineNumber)
        builder.start(name.rpartition(":")[2].lower(), attributes)

    def refuse_entity(*_: object) -> None:
        raise file.error("entity declarations are not supported", parser.CurrentLineNumber)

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
            if record.setdefault(name, value) != value:
                raise file.error(f"{quote(name)} has two values here; keep one")
    return record


def _typed(key: Element, text: str) -> tuple[str, Any]:
    name, kind = key.get("attr.name", key.get("id", "")), key.get("attr.type", "").lower()
    with suppress(KeyError, ValueError):  # a value that belies its type stays text
        if kind in ("float", "double"):
            float(text)
            return name, NumberText(text.strip())
        if kind in ("int", "long", "boolean"):
            return name, _TRUTH[text.strip().lower()] if kind == "boolean" else int(text)
    return name, text


def arcs_of_elements(file: File, nodes: Any, edges: Any, label: str, **given: Any) -> Arcs:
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
    return arcs_of_edges(file, labels, rows, two_way, lines=lines, nodes=records, **given)


def write_graphml(export: Export) -> Iterator[bytes]:
    graph, names = export.graph, [str(label) for label in export.graph.labels]
    are_ids = all(names) and not any(map(NOT_XML.search, names))  # igraph refuses an empty id
    implied = labels_from_names(names) if are_ids else None
    ids = [f"n{node}" if implied is None else _escape(name) for node, name in enumerate(names)]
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
    for arc, tail, head in zip(count(), graph.tails.tolist(), graph.heads.tolist()):
        ends = f'source="{ids[tail]}" target="{ids[head]}"'
        yield f"{start.format(arc)} {ends}>{arcs[arc]}</edge>\n".encode()
    yield b"</graph>\n</graphml>\n"


def _data(owner: str, columns: Any, items: list[str], lines: list[str]) -> list[str]:
    """Adds the attributes to the `items`, and their declarations to the `lines`."""
    for index, (name, values) in enumerate(columns.items()):
        key, kinds = f"{owner}{index}", {type(value) for value in values if value is not None}
        kind = "long" if all(issubclass(each, Integral) for each in kinds) else "double"
        if any(issubclass(each, str | bool | np.bool_) for each in kinds):
            kind = "boolean" if kinds <= {bool, np.bool_} else "string"
        about = f'attr.name="{_escape(name)}" attr.type="{kind}"'
        lines.append(f'<key id="{key}" for="{owner}" {about}/>')
        for at, value in enumerate(values):
            text = str(value).lower() if kind == "boolean" else _escape(value)
            items[at] += "" if value is None else f'<data key="{key}">{text}</data>'
    return items


def _escape(value: object) -> str:
    return NOT_XML.sub("\ufffd", str(value)).translate(_ESCAPES)
