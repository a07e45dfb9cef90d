"""DIMACS: `p sp`, and the flow, matching, colouring and PACE problems."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from negweights._attributes import Attributes, LazyRecords
from negweights._io.arcs import Arcs, arcs_between
from negweights._io.export import Export
from negweights._io.files import File, Rows
from negweights._io.numerals import check_count, looks_numeric, numbers_if_plain, parse_count
from negweights._io.source import Column, quote
from negweights._io.spelling import weights_or_ones

_UNWEIGHTED = "negweights unweighted"


def read_dimacs(file: File) -> Arcs:
    problem, ids, num_arcs = _read_problem_line(file)
    header_line, about_nodes, skipped = file.line, dict[int, list[str]](), dict[str, None]()

    def rows() -> Rows:
        for line in file:
            kind, *rest = line.split() or ["c"]
            kind = kind.lower()
            if kind in ("a", "e") or (looks_numeric(kind) and problem not in ("sp", "min", "max")):
                yield [kind, *rest]
            elif kind == "n" and rest and rest[0].isdecimal() and int(rest[0]) in ids:
                about_nodes[int(rest[0]) - 1] = rest[1:]
            elif kind in "ndvxs":  # about single nodes, geometry and parameters
                skipped[f"the {kind!r} lines"] = None
            elif kind[0] not in "c#%" and kind != "t":
                raise file.error(f"expected an arc such as 'a 1 2 5', but found {quote(line)}")

    columns, lines = file.columns(rows)
    check_count(file, len(lines), num_arcs, header_line)
    has_tags = bool(columns) and columns[0][0] in ("a", "e")  # PACE leaves them out
    tags, columns = (columns[0], columns[1:]) if has_tags else ("e", columns or [[]] * 5)
    weight = 4 if problem == "min" else 2  # the cost of a flow arc follows its bounds
    if len(columns) < (5 if problem == "min" else 2):
        form = "LOW CAPACITY COST" if problem == "min" else "WEIGHT"
        raise file.error(f"expected 'a TAIL HEAD {form}'", lines[0])
    arcs = arcs_between(file, ids, [*columns[:2], *columns[weight:]], lines)
    arcs.two_way = np.asarray(tags) != "a"
    if lines and columns[weight + 1 :] and looks_numeric(str(columns[weight + 1][0])):
        skipped["the fields after each weight"] = None
        if problem == "sp":
            cause = "the weight may be the first number after the head, or a later one; an arc of "
            cause += "'p sp' has one, and one of 'p min' has its cost last"
            arcs.weights, arcs.fault = None, file.error(cause, lines[0])
    if _UNWEIGHTED in file.comments and all(str(x) == "1" for x in columns[weight]):
        arcs.weights = None
    mark = {"sp": [], "max": ["s"]}.get(problem)
    source = next((node for node, words in about_nodes.items() if words == mark), None)
    if problem != "min" and about_nodes.keys() - {source}:
        skipped["the sink" if problem == "max" else "the other 'n' lines"] = None
    arcs.attributes = Attributes(source=source, skipped=tuple(skipped))
    return _as_flow(arcs, columns, about_nodes) if problem == "min" else arcs


def _as_flow(arcs: Arcs, columns: list[Column], supplies: dict[int, list[str]]) -> Arcs:
    values = numbers_if_plain(["".join(words[:1]) for words in supplies.values()])
    records = {node: {"supply": value} for node, value in zip(supplies, values, strict=True)}
    size, arcs.columns = len(arcs.labels), {"low": columns[2], "capacity": columns[3]}
    nodes = LazyRecords(["supply"], size, lambda: [records.get(node, {}) for node in range(size)])
    arcs.attributes = replace(arcs.attributes, nodes=nodes if records else (), is_flow=True)
    return arcs


def _read_problem_line(file: File) -> tuple[str, range, int]:
    for line in file.go_to(0):
        if re.match(r"\s*[cC]\s", line):
            file.comments.append(line.strip()[1:].strip())
        elif re.match(r"\s*p\s+aux\s", line):
            raise file.error("this holds coordinates or queries; the graph is in a .gr file")
        elif found := re.match(r"\s*p\s+(?:([^\s\d]\S*)\s+)?(\S+)\s+(\S+)", line.lower()):
            ids = range(1, parse_count(file, found[2], "nodes") + 1)
            return found[1] or "sp", ids, parse_count(file, found[3], "arcs")
        elif re.match(r"\s*[ae]\s+\d+\s+\d", line):
            break
    raise file.error("expected the DIMACS problem line 'p sp NODES ARCS' before any arc")


def write_dimacs(export: Export) -> Iterator[bytes]:
    graph, attributes, bounds = export.graph, export.graph._attributes, []
    is_unweighted = graph.weights is None and graph.num_arcs > 0
    yield export.numbered_comments("c", [_UNWEIGHTED] if is_unweighted else [])
    yield f"p {'min' if attributes.is_flow else 'sp'} {graph.num_nodes} {graph.num_arcs}\n".encode()
    if attributes.is_flow:
        supplies = enumerate(attributes.nodes, 1)
        yield "".join(f"n {node} {each['supply']}\n" for node, each in supplies if each).encode()
        bounds = [[str(arc[name]) for arc in attributes.arcs] for name in ("low", "capacity")]
    elif graph.source is not None:
        yield f"n {graph.source + 1}\n".encode()
    yield from export.rows(range(1, graph.num_nodes + 1), [*bounds, weights_or_ones(graph)], "a")
