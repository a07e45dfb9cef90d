"""Telling what kind of object was given for a graph; and Python's own: rows, arrays and dicts."""

import os
import reprlib
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import names_in
from negweights._base.exact_numbers import as_weights
from negweights._io import columns as tables
from negweights._io import libraries
from negweights._io.arcs import Arcs
from negweights._io.columns import arcs_of_columns, is_weight_name, named_ends
from negweights._io.frames import arcs_of_arrow, arcs_of_frame
from negweights._io.matrices import refuse_if_matrix
from negweights._io.node_link import arcs_of_node_link, links_of
from negweights._io.nodes import number_ends
from negweights._io.numerals import MISSING, looks_numeric
from negweights._io.source import Source, is_a, listed

_NO_ROWS = (str, bytes, Set, Mapping)
_FOR_A_MATRIX = "for an adjacency matrix, use negweights.from_matrix"


def arcs_of_object(source: Source, graph: Any) -> Arcs:
    for reader, *kind in (
        (libraries.from_networkx, "networkx", "Graph"),
        (libraries.from_scipy, "scipy.sparse", "sparray", "spmatrix"),
        (libraries.from_igraph, "igraph", "Graph"),
        (libraries.from_rustworkx, "rustworkx", "PyGraph", "PyDiGraph"),
        (arcs_of_frame, "pandas", "DataFrame"),
        (arcs_of_arrow, "pyarrow", "Table", "RecordBatch"),
        (_from_array, "numpy", "ndarray"),
    ):
        if is_a(graph, *kind):
            return reader(source, graph)
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView", "OutEdgeDataView"):
        return _from_rows(source, libraries.rows_of_view(graph))
    if is_a(graph, "pandas", "Series") and graph.index.nlevels > 1:
        return arcs_of_frame(source, graph.to_frame("weight" if graph.name is None else graph.name))
    if hasattr(graph, "to_pandas") and hasattr(graph, "columns"):  # as Polars has
        return arcs_of_object(source, getattr(graph, "to_arrow", graph.to_pandas)())
    if isinstance(graph, Mapping):
        return _from_mapping(source, graph)
    if isinstance(graph, str | bytes | os.PathLike):
        advice = "use negweights.read for a file, or negweights.generate for a description"
        raise TypeError(f"expected a graph, not {graph!r}; {advice}")
    if not isinstance(graph, Iterable):
        kinds = "a Graph, (tail, head) pairs, an array, a DataFrame, a dict, or a library's graph"
        raise TypeError(f"a graph is {kinds}, not {type(graph).__name__}")
    return _from_rows(source, graph)


def _from_array(source: Source, array: NDArray[Any]) -> Arcs:
    if names := array.dtype.names:
        return arcs_of_columns(source, names, [array[name] for name in names])
    if array.dtype.kind not in "iuf" or array.shape == (0,) or np.ma.is_masked(array):
        return _from_rows(source, array.tolist())
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        shapes = f"shape (m, 2), or (m, 3) with weights, not {array.shape}"
        raise ValueError(f"an array of arcs has {shapes}; {_FOR_A_MATRIX}")
    columns = np.asarray(array).T
    ends = columns[:2]
    if array.dtype.kind == "f":
        if not ((ends == np.trunc(ends)) & (np.abs(ends) <= np.float64(2**53))).all():
            raise ValueError(f"an array's tails and heads must be whole numbers; {_FOR_A_MATRIX}")
        ends = ends.astype(np.int64)
    if len(array) == len(columns):
        refuse_if_matrix(source, list(columns))
    return Arcs(*number_ends(ends[0], ends[1], source), columns[2] if len(columns) == 3 else None)


def _from_rows(source: Source, given: Iterable[Any], nodes: Iterable[Hashable] = ()) -> Arcs:
    """Dicts and named tuples are the rows of a table. A third item may be a dict of attributes."""
    rows = list(given)
    if rows and all(isinstance(row, Mapping) or hasattr(row, "_asdict") for row in rows):
        records = [row if isinstance(row, Mapping) else row._asdict() for row in rows]
        names = names_in(records)
        if named_ends(names) or "Index" in names or any(map(is_weight_name, names[:2])):
            columns = [[record.get(name) for record in records] for name in names]
            return arcs_of_columns(source, names, columns)
    may_be_matrix = bool(rows) and (type(given) is tuple or not isinstance(rows[0], tuple))
    for arc, row in enumerate(rows):
        is_row = type(row) is tuple or (isinstance(row, Iterable) and not isinstance(row, _NO_ROWS))
        if not is_row or len(row := tuple(row)) not in (2, 3):
            cause = f"arc {arc} is {reprlib.repr(row)}, not (tail, head) or (tail, head, weight)"
            raise ValueError(f"{cause}; {_FOR_A_MATRIX}") if is_row else TypeError(cause)
        rows[arc] = row
        if len(row) != len(rows[0]):
            raise ValueError(f"arc {arc} is unlike arc 0; give a weight for every arc or for none")
    if rows and all(len(x) == 2 and type(x[0]) is tuple and isinstance(x[1], Number) for x in rows):
        advice = "pass a dict {(tail, head): weight}, or a negweights.Graph for such labels"
        cause = f"{reprlib.repr(rows[0])} may be tail and head, or an arc and its weight"
        raise ValueError(f"{cause}; {advice}")
    tails, heads, thirds = ([row[at] for row in rows if len(row) > at] for at in range(3))
    if may_be_matrix and len(rows) == len(rows[0]):
        refuse_if_matrix(source, list(map(list, zip(*rows, strict=True))))
    arcs = Arcs(*number_ends(tails, heads, source, nodes=nodes), thirds or None)
    if thirds and all(isinstance(third, Mapping) for third in thirds):
        arcs.weights = None
        return tables.add_records(source, arcs, thirds)
    if not all(map(_may_be_weight, thirds)):
        as_weights(thirds, len(thirds))  # raises: such rows are not arcs with old weights
    return arcs


def _may_be_weight(cell: object) -> bool:
    if isinstance(cell, str):
        return looks_numeric(cell.strip()) or bool(MISSING.fullmatch(cell))
    return isinstance(cell, Number | None)


def _from_mapping(source: Source, given: Mapping[Any, Any]) -> Arcs:
    if links_of(given) is not None:
        return arcs_of_node_link(source, given)
    # A third item is the key of an edge in a multigraph.
    are_pairs = all(isinstance(key, tuple) and len(key) in (2, 3) for key in given)
    if are_pairs and _holds_arcs(source, given):
        return _from_rows(source, [(key[0], key[1], value) for key, value in given.items()])
    for node, neighbours in given.items():
        if not isinstance(neighbours, Iterable) or isinstance(neighbours, str | bytes):
            forms = "{tail: {head: weight}}, {tail: [head]} or {(tail, head): weight}"
            raise TypeError(f"a dict for a graph is {forms}, not {node!r}: {neighbours!r:.40}")
    if not _holds_columns(given):
        return _from_rows(source, [row for tail in given for row in _arcs_from(tail, given)], given)
    rows = next(iter(given.values()))
    columns = [list(map(x.get, rows) if isinstance(x, Mapping) else x) for x in given.values()]
    return arcs_of_columns(source, list(given), columns)


def _holds_arcs(source: Source, given: Mapping[Any, Any]) -> bool:
    """Keys that are tuples are arcs, as in `dict(G.edges)`, or else nodes, as those of a grid."""
    if not all(isinstance(value, Mapping) for value in given.values()):
        return all(map(_may_be_weight, given.values()))
    names = names_in(list(given.values()))
    if any(type(name) is not str for name in names):
        return False
    values = (value for record in given.values() for value in record.values())
    may_be_nodes = names and all(_may_be_weight(x) or isinstance(x, Mapping) for x in values)
    if may_be_nodes and source.weight not in names and not any(map(is_weight_name, names)):
        cause = f"the keys may be nodes with arcs to {listed(names)}, or arcs with those attributes"
        raise ValueError(f"{cause}; say weight=, or pass rows (tail, head, weight)")
    return True


def _holds_columns(given: Mapping[Any, Any]) -> bool:
    """Nodes may be called source and target too, but then they are each other's neighbours."""
    if not all(isinstance(key, str) for key in given) or not named_ends(list(given)):
        return False
    lengths = {frozenset(x) if isinstance(x, Mapping) else len(x) for x in given.values()}
    words = [[x for x in column if isinstance(x, str)] for column in given.values()]
    if len(lengths) > 1 or any(given.keys() & each for each in words):
        return False
    if all(words) and not tables.is_plain_header(list(given)):
        if isinstance(min(lengths), frozenset):
            return False
        advice = "call tail and head source and target, or pass pairs (tail, head)"
        raise ValueError(f"the keys {listed(given)} may be nodes, or name columns; {advice}")
    return True


def _arcs_from(tail: Hashable, given: Mapping[Any, Any]) -> Iterator[tuple[Any, ...]]:
    neighbours = given[tail]
    for item in neighbours:
        if not isinstance(neighbours, Mapping):
            is_pair = isinstance(item, list) or (isinstance(item, tuple) and item not in given)
            yield (tail, *item) if is_pair else (tail, item)
        elif _is_keyed(data := neighbours[item]):
            yield from ((tail, item, each) for each in data.values())  # as a multigraph has them
        else:
            yield tail, item, data


def _is_keyed(data: Any) -> bool:
    return isinstance(data, Mapping) and {isinstance(x, Mapping) for x in data.values()} == {True}
