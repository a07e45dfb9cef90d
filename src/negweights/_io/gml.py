"""GML: nested lists of keys and values."""

import html
import re
from collections.abc import Iterator
from typing import Any

from negweights._io.arcs import Arcs
from negweights._io.files import File
from negweights._io.graphml import arcs_of_elements
from negweights._io.numerals import PLAIN_INTEGER, NumberText, looks_numeric, whole_number
from negweights._io.source import quote

MAX_DEPTH = 100
_TOKEN = re.compile(r'\n|"[^"]*"?|[\[\]]|#.*|[^\s\[\]"\x1a]+')
_STRUCTURE = ("graph", "node", "edge", "id", "source", "target", "label", "directed")
_TWO_WAY = {"0": True, "false": True, "1": False, "true": False}


def read_gml(file: File) -> Arcs:
    file.line = 1
    whole = _read_list(file, _tokens(file), 0)
    graphs = [pairs for key, pairs, _ in whole if key == "graph" and isinstance(pairs, list)]
    if len(graphs) != 1 or any(key in ("node", "edge") for key, *_ in whole):
        raise file.error("expected one GML list 'graph [ ... ]', with all nodes and edges in it", 0)
    own = _record([pair for pair in graphs[0] if pair[0] not in ("node", "edge", "multigraph")])
    if (usual := _TWO_WAY.get(directed := str(own.pop("directed", 0)).lower())) is None:
        raise file.error(f"'directed' is 0 or 1, not {quote(directed)}", 0)
    nodes, edges = [], []
    for key, pairs, file.line in graphs[0]:
        record = _record(pairs) if isinstance(pairs, list) else {}
        if key == "node":
            nodes.append((_take_id(file, record, "id"), record, file.line))
        elif key == "edge":
            ends = _take_id(file, record, "source"), _take_id(file, record, "target")
            is_marked = str(record.get("directed")).lower() in _TWO_WAY  # as by Gephi
            two_way = _TWO_WAY[str(record.pop("directed")).lower()] if is_marked else usual
            edges.append((*ends, record, two_way, file.line))
    return arcs_of_elements(file, nodes, edges, "label", graph=own)


def _tokens(file: File) -> Iterator[str]:
    for token in _TOKEN.findall(file.text.read()):
        file.line += token.count("\n")
        if token[0] not in "\n#":
            yield token


def _read_list(file: File, tokens: Iterator[str], depth: int) -> list[tuple[str, Any, int]]:
    """Each key with its value and its line, up to the closing bracket."""
    pairs: list[tuple[str, Any, int]] = []
    if depth > MAX_DEPTH:
        raise file.error(f"lists are nested deeper than the limit of {MAX_DEPTH}")
    for key in tokens:
        if key == "]" and depth:
            return pairs
        line, token = file.line, next(tokens, "]")
        if not re.fullmatch(r"[^\W\d][\w.-]*", key) or token == "]" or token.count('"') == 1:
            raise file.error(f"{quote(key)} is no key with a value; is the file cut short?", line)
        value = _read_list(file, tokens, depth + 1) if token == "[" else _value(token)
        pairs.append((key.lower() if key.lower() in _STRUCTURE else key, value, line))
    if depth:
        raise file.error("a '[' is never closed; is the file cut short?")
    return pairs


def _value(token: str) -> Any:
    if token.startswith('"'):
        return re.sub(r"&#?\w{1,32};", lambda entity: html.unescape(entity[0]), token[1:-1])
    if PLAIN_INTEGER.fullmatch(token.removeprefix("+")):
        return int(token)
    return NumberText(token) if looks_numeric(token) and re.fullmatch(r"[\w.+-]+", token) else token


def _record(pairs: list[tuple[str, Any, int]]) -> dict[str, Any]:
    """As in networkx, a key that comes again makes a list."""
    values: dict[str, list[Any]] = {}
    for key, value, _ in pairs:
        values.setdefault(key, []).append(_record(value) if isinstance(value, list) else value)
    return {key: x if x.count(x[0]) < len(x) else x[0] for key, x in values.items()}


def _take_id(file: File, record: dict[str, Any], key: str) -> str:
    if not isinstance(value := record.pop(key, None), str | int):
        raise file.error(f"this {'node' if key == 'id' else 'edge'} needs one {key}")
    number = whole_number(value) if isinstance(value, NumberText) else None
    return str(value if number is None else number)
