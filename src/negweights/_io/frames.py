"""DataFrames, Arrow tables and Parquet."""

import io
import json
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from importlib import import_module
from itertools import accumulate
from typing import Any

import numpy as np

from negweights._base.extras import require
from negweights._graph import annotated
from negweights._io.arcs import Arcs
from negweights._io.columns import arcs_of_columns, named_ends
from negweights._io.export import Export
from negweights._io.files import File, check_expansion
from negweights._io.matrices import arcs_of_matrix
from negweights._io.source import Source, quote
from negweights._io.spelling import weight_texts


def arcs_of_frame(source: Source, frame: Any) -> Arcs:
    """One arc a row, or an adjacency matrix with the same names on both sides."""
    names, index = list(map(str, frame.columns)), frame.index
    places = list(range(len(names)))
    if not named_ends(names) and not source.ends:
        shared = set(names) & set(map(str, index))
        are_named = places not in (list(index), list(frame.columns))
        if are_named and len(shared) == len(index) == len(names):
            return matrix_of_frame(source, frame)
        if len(shared) > 1 and index.dtype.kind == "O":  # as `pivot` leaves it
            odd = quote(min(set(names) ^ set(map(str, index)), default=""))
            raise source.error(f"this may be a matrix, but {odd} is not both a row and a column")
        # After `groupby`, `stack` or `set_index`, the index holds one end or both.
        is_pair = index.nlevels == 2 and len(names) < 2
        if is_pair and not any(index.names):
            frame = frame.rename_axis(["source", "target"])
        if is_pair or named_ends([*filter(None, index.names), *names]):
            frame = frame.reset_index()
    columns = [np.asarray(x) if _is_numeric(x.dtype) else x for _, x in frame.items()]
    arcs = arcs_of_columns(source, list(frame.columns), columns)
    if not frame.index.equals(import_module("pandas").RangeIndex(len(frame))):
        arcs.attributes = replace(arcs.attributes, edge_ids=frame.index.tolist())
    return arcs


def _is_numeric(dtype: Any) -> bool:
    return isinstance(dtype, np.dtype) and dtype.kind in "biuf"


def matrix_of_frame(source: Source, frame: Any) -> Arcs:
    """The columns come in the order of the rows. Read from a file, their names are text."""
    rows, columns = list(frame.index), {str(name): at for at, name in enumerate(frame.columns)}
    if sorted(map(str, rows)) == sorted(columns):
        frame = frame.iloc[:, [columns[str(name)] for name in rows]]
    elif rows == list(range(len(rows))):
        rows = list(frame.columns)
    elif list(frame.columns) != list(range(len(columns))):
        raise ValueError("the rows and the columns of an adjacency matrix must have the same names")
    if frame.dtypes.nunique() != 1 or not isinstance(frame.dtypes.iloc[0], np.dtype):
        frame = frame.astype(object).where(frame.notna(), None)
    return arcs_of_matrix(source, frame.to_numpy(), rows)


def arcs_of_arrow(source: Source, table: Any) -> Arcs:
    """By default, pandas would round the integers of a column with a gap."""
    return arcs_of_frame(source, table.to_pandas(integer_object_nulls=True))


def read_parquet(file: File) -> Arcs:
    arrow = [require(name, extra="pandas", purpose="parquet") for name in ("pandas", "pyarrow")][1]
    try:
        content = import_module("pyarrow.parquet").ParquetFile(file.stream)
        for size in accumulate(_unpacked_sizes(file, content)):
            check_expansion(size, file.size)
        table = content.read()
    except (arrow.ArrowException, OSError, KeyError) as error:
        raise ValueError(f"the file is cut short or damaged ({error})") from None
    stored = json.loads((table.schema.metadata or {}).get(b"PANDAS_ATTRS", "{}"))
    file.comments += map(str, stored.get("comments", ()))
    return arcs_of_arrow(file, table)


def _unpacked_sizes(file: File, content: Any) -> Iterator[int]:
    """First what the file states. Then the text that it holds once, at each of its uses."""
    repeated = set()
    for group in map(content.metadata.row_group, range(content.num_row_groups)):
        for at, chunk in enumerate(map(group.column, range(group.num_columns))):
            width = max(content.schema.column(at).length, 8)
            yield max(chunk.total_uncompressed_size, width * chunk.num_values)
            if chunk.physical_type == "BYTE_ARRAY" and chunk.has_dictionary_page:
                repeated.add(chunk.path_in_schema)
    coded = type(content)(file.stream, read_dictionary=repeated).read(repeated)
    yield from (_text_size(chunk) for column in coded.columns for chunk in column.chunks)


def _text_size(array: Any) -> int:
    if hasattr(array, "dictionary"):
        lengths = import_module("pyarrow.compute").binary_length(array.dictionary)
        return int(lengths.take(array.indices).sum().as_py() or 0)
    if hasattr(array, "values"):  # lists or maps
        return _text_size(array.values)
    return sum(_text_size(array.field(at)) for at in range(array.type.num_fields))


def write_parquet(export: Export) -> Iterator[bytes]:
    """Weights that are no machine numbers are decimals. What Arrow has no type for is text."""
    arrow, graph = import_module("pyarrow"), export.graph
    frame = annotated(graph, weight_key="weight", arcs=()).to_pandas()
    columns = dict(export.of_arcs)
    if graph.weights is not None and graph.weights.dtype == object:
        columns["weight"] = list(map(Decimal, weight_texts(graph.weights)))
    for name, values in columns.items():
        try:
            trial = arrow.table({"": arrow.array(values, from_pandas=True)})
            import_module("pyarrow.parquet").write_table(trial, io.BytesIO())
        except (arrow.ArrowException, OverflowError, TypeError, ValueError):
            values = [None if value is None else export.fit(str(value)) for value in values]
        frame[export.fit(str(name))] = np.fromiter(values, object)
    frame.attrs["comments"] = list(export.comments)
    yield frame.to_parquet(index=False)
