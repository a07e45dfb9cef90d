"""The tables: CSV, workbooks and Parquet, with the columns source, target, weight and the rest."""

import io
import re
from collections.abc import Iterator
from decimal import Decimal
from importlib import import_module
from typing import Any

from negweights._graph import annotated
from negweights._io.names import guard, guard_formula
from negweights._io.numerals import numbers_if_plain
from negweights._io.spelling import weight_texts
from negweights._io.writers.export import Export

_NEEDS_QUOTES = re.compile(r'[",;|\t\n]|\s$|^source$')  # "source" could start a second header
_UNFIT = {
    "csv": re.compile("[\0\r\ud800-\udfff]"),
    "tsv": re.compile("[\0\r\ud800-\udfff]"),
    "xlsx": re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|(?s:(?<=^.{32767}).+)"),
    "parquet": re.compile("[\ud800-\udfff]"),
}
_SHEET_ROWS = 2**20 - 1
_SHEET_DIGITS = 15  # all that a spreadsheet keeps of a number


def check_table(export: Export) -> None:
    graph, format = export.graph, export.format
    if format == "xlsx" and graph.num_arcs > _SHEET_ROWS:
        raise ValueError(f"a sheet holds at most {_SHEET_ROWS:,} arcs; use .csv")
    for label in graph.labels if format in _UNFIT and isinstance(graph.labels, tuple) else ():
        if _UNFIT[format].search(str(label)):
            raise ValueError(f"{format.upper()} cannot hold the label {label!r:.60}; use GraphML")


def write_csv(export: Export, delimiter: str) -> Iterator[bytes]:
    def quoted(cells: Any) -> list[str]:
        return [
            '"{}"'.format(x.replace('"', '""')) if _NEEDS_QUOTES.search(x) else x for x in cells
        ]

    names, labels, columns = _cells(export)
    words = quoted(labels) if isinstance(labels, list) else []
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    is_ascii = all(cell.isascii() for column in (names, words, *columns) for cell in column)
    header = delimiter.join([*names[:2], *quoted(names[2:])]) + "\n"
    yield header.encode("ascii" if is_ascii else "utf-8-sig")
    rest: list[Any] = [*export.weights, *map(quoted, columns)]
    yield from export.rows(words or labels, rest, delimiter=delimiter)


def write_workbook(export: Export) -> Iterator[bytes]:
    """The cells of the CSV file. A column with more digits than a spreadsheet keeps is text."""
    openpyxl, graph = import_module("openpyxl"), export.graph
    names, labels, others = _cells(export)
    columns = [[str(labels[node]) for node in ends.tolist()] for ends in (graph.tails, graph.heads)]
    columns += [*map(weight_texts, export.weights), *others]
    book, content = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet.title = "arcs"
    sheet.append(names)
    for row in zip(*(numbers_if_plain(each, _SHEET_DIGITS) for each in columns), strict=True):
        sheet.append(row)
    for row in sheet.rows:
        for cell in row:
            if isinstance(cell.value, str):
                cell.data_type = "s"  # and not a formula or an error, whatever it looks like
    book.properties.description = _fit("\n".join(export.comments), "xlsx")
    book.save(content)
    yield content.getvalue()


def write_parquet(export: Export) -> Iterator[bytes]:
    """Weights that are no machine numbers are decimals, or text if they have too many digits."""
    arrow, graph = import_module("pyarrow"), export.graph
    frame = annotated(graph, weight_key="weight", arcs=()).to_pandas()

    def first_that_fits(values: list[Any], otherwise: list[Any]) -> list[Any]:
        try:
            arrow.parquet.write_table(
                arrow.table({"": arrow.array(values, from_pandas=True)}), io.BytesIO()
            )
        except (arrow.ArrowException, OverflowError, TypeError, ValueError):
            return otherwise
        return values

    import_module("pyarrow.parquet")
    if graph.weights is not None and graph.weights.dtype == object:
        texts = weight_texts(graph.weights)
        frame["weight"] = first_that_fits(list(map(Decimal, texts)), texts)
    for name, values in export.of_arcs.items():
        texts_or_none = [None if value is None else _fit(str(value), "parquet") for value in values]
        frame[_fit(str(name), "parquet")] = first_that_fits(values, texts_or_none)
    frame.attrs["comments"] = list(export.comments)
    yield frame.to_parquet(index=False)


def _cells(export: Export) -> tuple[list[str], Any, list[list[str]]]:
    """The header, the labels and the further columns, safe to open in a spreadsheet."""

    def cell(value: object) -> str:
        text = "" if value is None else re.sub(r"\r\n?", "\n", str(value))
        return guard_formula(_fit(text, export.format))

    graph, labels = export.graph, export.graph.labels
    names = ["source", "target"] if graph.weights is None else ["source", "target", "weight"]
    if labels and isinstance(labels[0], str):
        labels = [guard(str(label)) for label in labels]
    columns = [list(map(cell, values)) for values in export.of_arcs.values()]
    return names + list(map(cell, export.of_arcs)), labels, columns


def _fit(text: str, format: str) -> str:
    return _UNFIT[format].sub("\ufffd", text)
