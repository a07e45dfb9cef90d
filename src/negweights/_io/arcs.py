"""What every reader returns, and how that becomes a graph."""

import copy
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import Attributes, LazyRecords, Record
from negweights._graph import Graph, assemble
from negweights._graph.reshaping import largest_component_and_arcs, with_reverses
from negweights._io.nodes import LABELS, node_numbers, noted_labels, unguard, warn_of_look_alikes
from negweights._io.numerals import NoValue, NumberText, as_numbers, narrowed, numbers_if_plain
from negweights._io.source import Column, NoWeights, Source, as_list, listed
from negweights._io.spelling import weight_texts

ABSENT: Any = object()  # the cell of a record that lacks the attribute


@dataclass
class Arcs:
    """One row for each arc or edge. The ends are places among the labels."""

    tails: NDArray[Any]
    heads: NDArray[Any]
    labels: Sequence[Hashable]
    weights: Column | None = None
    two_way: NDArray[np.bool_] | bool = False
    lines: Sequence[int] = ()
    attributes: Attributes = field(default_factory=Attributes)
    columns: dict[Hashable, Column] = field(default_factory=dict)  # these become attributes
    are_records: bool = False  # then None in a column is a value
    fault: Exception | None = None  # why there are no weights, for whoever needs them
    samples: NDArray[Any] | None = None
    has_reverses: bool = False  # the rows list each edge from both ends
    is_skew: bool = False  # the reverse of an edge has the opposite weight


@dataclass(frozen=True)
class Reading:
    """`graph` has no weights if they are unusable or unclear. Most callers do not need them."""

    graph: Graph
    format: str = ""  # of the file, if it was one
    comments: list[str] = field(default_factory=list)
    samples: NDArray[Any] | None = None  # all the weightings in an archive
    fault: Exception | None = None
    table: tuple[Source, dict[Hashable, Column], Sequence[int]] = (Source(), {}, ())
    rows: NDArray[np.intp] | None = None  # the row of each arc, if that is not its own number

    def settled(self, *, needs_weights: bool = True) -> Graph:
        """The graph, for a caller to whom it matters if its weights are unusable or unclear."""
        if self.fault is not None and (needs_weights or not isinstance(self.fault, NoWeights)):
            raise copy.copy(self.fault)
        return self.graph

    def largest_component(self) -> "Reading":
        graph, arcs = largest_component_and_arcs(self.graph)
        return replace(self, graph=graph, rows=arcs if self.rows is None else self.rows[arcs])

    def numbers(self, name: str) -> list[Any]:
        """A bound for each arc from this column. If one is written as a real, none is an int."""
        source, columns, lines = self.table
        is_own = name.casefold() in (str(key).casefold() for key in columns)
        if name.casefold() == "weight" and not is_own and self.settled().weights is not None:
            return as_list(self.graph.weights)
        if not self.graph.num_arcs:
            return []
        cells = as_list(columns[find_column(source, list(columns), name)])
        rows = range(len(cells)) if self.rows is None else self.rows.tolist()
        cells = [None if cells[row] is ABSENT else cells[row] for row in rows]
        lines = [lines[row] for row in rows] if len(lines) else ()
        numbers = as_numbers(cells, source, lines, f"bound {name!r}").tolist()
        if np.inf in numbers:
            cause = f"the bound {name!r} is not finite"
            raise ValueError(source.at_row(cause, lines, numbers.index(np.inf)))
        is_real = any(type(number) is not int for number in numbers)
        return [Decimal(x) if is_real and type(x) is int else x for x in numbers]


def find_column(source: Source, names: Sequence[Hashable], wanted: Hashable) -> Hashable:
    """The only column of that name, or else the only one in any letter case."""
    found = [name for name in names if name == wanted]
    found = found or [name for name in names if str(name).casefold() == str(wanted).casefold()]
    if len(found) != 1:
        amount = "more than one column" if found else "nothing"
        known = listed(name for name in names if name != "") or "no names"
        raise source.error(f"the arcs have {amount} called {wanted!r}; they have {known}", 0)
    return found[0]


def finish(arcs: Arcs, source: Source) -> Reading:
    if arcs.samples is None and not any(line.startswith(LABELS) for line in source.comments):
        warn_of_look_alikes(source, arcs.labels)
    weights, fault = arcs.weights, arcs.fault
    try:
        weights = None if weights is None else exact_weights(arcs, source)
    except (TypeError, ValueError) as error:
        if source.name and not isinstance(error, NoValue):
            raise
        weights, fault = None, error.with_traceback(None)
    attributes = arcs.attributes
    if arcs.columns:
        attributes = replace(attributes, arcs=_records(arcs, source))
    graph = assemble(arcs.tails, arcs.heads, arcs.labels, None, attributes)
    two_way = not arcs.has_reverses and (source.undirected or arcs.two_way)
    graph, rows = with_reverses(graph.with_weights(weights), two_way, negated=arcs.is_skew)
    table = source, arcs.columns, arcs.lines
    return Reading(graph, source.format, source.comments, arcs.samples, fault, table, rows)


def exact_weights(arcs: Arcs, source: Source) -> NDArray[Any]:
    cells: Any = arcs.weights
    if isinstance(cells, np.ndarray) and source.has_words:  # the core has read them
        return narrowed(cells)
    weights = as_numbers(cells, source, arcs.lines)
    has_words = not isinstance(cells, np.ndarray) and any(isinstance(x, str) for x in cells)
    return narrowed(weights) if has_words else weights


def _records(arcs: Arcs, source: Source) -> LazyRecords:
    # An object is copied, since the records are made later and it may have changed by then.
    columns = {name: x if source.name else x.copy() for name, x in arcs.columns.items()}
    is_absent = (lambda cell: cell is ABSENT) if arcs.are_records else is_gap

    def values(column: Column) -> list[Any]:
        if not source.has_words:
            return list(map(with_floats, as_list(column))) if source.name else as_list(column)
        is_scanned = isinstance(column, np.ndarray)
        words = weight_texts(column) if is_scanned else list(map(unguard, as_list(column)))
        return numbers_if_plain(words)

    def make() -> list[Record]:
        rows = zip(*map(values, columns.values()), strict=True)
        pairs = (zip(columns, row, strict=True) for row in rows)
        return [{name: cell for name, cell in row if not is_absent(cell)} for row in pairs]

    return LazyRecords(list(columns), len(arcs.tails), make)


def is_gap(cell: object) -> bool:
    return cell is ABSENT or cell is None or (isinstance(cell, float) and cell != cell)


def with_floats(value: Any) -> Any:
    """What is no weight needs no exact decimals."""
    if type(value) is dict:
        return {key: with_floats(item) for key, item in value.items()}
    if type(value) is list:
        return list(map(with_floats, value))
    return float(value) if type(value) is NumberText else value


def arcs_between(source: Source, ids: range, columns: list[Column], lines: Sequence[int]) -> Arcs:
    """From the columns tail, head and any weight of a file whose header numbers the nodes."""
    tails, heads = (node_numbers(column, ids, source, lines) for column in columns[:2] or [[], []])
    weights, source.has_words = columns[2] if columns[2:] and len(tails) else None, True
    return Arcs(tails, heads, noted_labels(source, len(ids)) or ids, weights, lines=lines)
