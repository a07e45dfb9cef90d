"""The node-link form of networkx, D3 and vis.js, as JSON or as the dict that it loads to."""

import json
from collections.abc import Mapping
from typing import Any

from negweights._attributes import Record, names_in
from negweights._io.arcs import Arcs, with_floats
from negweights._io.columns import arcs_of_edges, named_ends
from negweights._io.files import File
from negweights._io.nodes import with_tuples
from negweights._io.numerals import NumberText
from negweights._io.source import Source, quote


def read_json(file: File) -> Arcs:
    def as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        values = dict(pairs)
        if len(values) < len(pairs) and (twice := [x for x, value in pairs if values[x] != value]):
            raise file.error(f"{quote(twice[0])} has two values in one object; keep one", 0)
        return values

    try:
        data = json.loads(file.text.read(), parse_float=NumberText, object_pairs_hook=as_object)
    except json.JSONDecodeError as error:
        cause = f"this is not well-formed JSON ({error.msg}); is it cut short or damaged?"
        raise file.error(cause, error.lineno) from None
    if links_of(data) is None:
        raise ValueError('this JSON is not in node-link form, with "nodes" and "edges" or "links"')
    return arcs_of_node_link(file, data)


def links_of(data: object) -> list[Record] | None:
    """The links, if `data` is in node-link form."""
    if not isinstance(data, Mapping) or not isinstance(data.get("nodes"), list):
        return None
    found = [data[key] for key in ("edges", "links") if isinstance(data.get(key), list)]
    is_sound = len(found) == 1 and all(isinstance(x, Mapping) for x in (*data["nodes"], *found[0]))
    return found[0] if is_sound else None


def arcs_of_node_link(source: Source, data: Mapping[str, Any]) -> Arcs:
    """A node without an `id` goes by its place in the list."""
    links, multigraph = links_of(data) or [], bool(data.get("multigraph"))
    labels = [_label(node.get("id", at)) for at, node in enumerate(data["nodes"])]
    keys = list(names_in(links))
    found = None if "source" in keys else named_ends(keys)
    ends = ("source", "target") if found is None else (keys[found[0]], keys[found[1]])
    cells = [_label(link.get(end)) for link in links for end in ends]
    meaning = "ids" if "multigraph" in data else source.settings.get("ends")
    nodes = _nodes(source, cells, labels, meaning)
    # A link may state its own direction. To networkx, that is an attribute like any other.
    usual = data.get("directed", "directed" in source.settings or source.undirected or None)
    own = [None if "multigraph" in data else link.get("directed") for link in links]
    directed = [each if type(each) is bool else usual for each in own]
    if not all(each in (True, False) for each in directed):
        advice = "say --format json:directed=yes or --undirected, or " if source.name else ""
        raise source.error(f'each link may be an arc or an undirected edge; {advice}set "directed"')
    structure = (*ends, "key") if multigraph else ends
    records = [{name: x for name, x in link.items() if name not in structure} for link in links]
    return arcs_of_edges(
        source,
        labels,
        list(zip(nodes[::2], nodes[1::2], records, strict=True)),
        [not each for each in directed],
        graph=data.get("graph") or {},
        nodes=[{name: x for name, x in node.items() if name != "id"} for node in data["nodes"]],
        arc_keys=[_label(link.get("key")) for link in links] if multigraph else (),
        multigraph=multigraph,
    )


def _nodes(source: Source, cells: list[Any], labels: list[Any], meaning: str | None) -> list[Any]:
    """Unless it is told otherwise, D3 takes the ends for places in the list of nodes."""
    ids = {label: node for node, label in enumerate(labels)}
    nodes = [ids.get(cell) for cell in cells]
    are_places = all(type(cell) is int and 0 <= cell < len(labels) for cell in cells)
    if are_places and nodes != cells and meaning != "ids":
        if meaning is None and any(type(label) is int for label in labels):
            cause = "the ends of the links may be ids, or places in the list of nodes"
            raise source.unclear(cause, "say --format json:ends=ids or ends=places", "use text ids")
        return cells
    if None in nodes:
        at = nodes.index(None)
        raise source.error(f"no node has the id {cells[at]!r}, an end of link {at // 2}")
    return nodes


def _label(value: Any) -> Any:
    if isinstance(value, dict):  # a running D3 puts the nodes themselves at the ends
        value = value.get("id", value.get("index", str(value)))
    return with_tuples(with_floats(value))
