"""Adjacency matrices. Infinity, NaN or an empty cell is no arc, nor is a zero on the diagonal."""

import math
import re
from collections.abc import Hashable, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights
from negweights._base.plurals import counted
from negweights._io.arcs import Arcs, is_gap
from negweights._io.files import File
from negweights._io.nodes import as_seen, labels_from_names
from negweights._io.numerals import as_numbers, looks_numeric, plain_numbers
from negweights._io.source import Column, Source, as_list, quote

_NO_ARC = re.compile(r"|-|na|n/a|<na>|nan|null|none|#n/a|\+?(inf|infinity|\u221e)", re.IGNORECASE)


def arcs_of_matrix(source: Source, cells: NDArray[Any], labels: Sequence[Hashable] = ()) -> Arcs:
    if cells.ndim != 2 or cells.shape[0] != cells.shape[1]:
        raise ValueError(f"an adjacency matrix must be square, not of shape {cells.shape}")
    present = (cells == cells) & (cells != math.inf)
    if cells.dtype == object:
        present &= cells != None  # noqa: E711
    tails, heads = np.nonzero(present)
    arcs = Arcs(tails, heads, labels or range(len(cells)), as_weights(cells[present], len(tails)))
    return without_zeros(source, arcs, "none" if cells.dtype == bool else None)


def without_zeros(source: Source, arcs: Arcs, usual: str | None = None) -> Arcs:
    weights = as_numbers(arcs.weights, source, arcs.lines)
    meaning = source.settings.get("zero", usual)
    zeros, loops = weights == 0, arcs.tails == arcs.heads
    if meaning is None and (zeros & ~loops).any():
        raise source.unclear(
            "a zero in this matrix may be an arc of weight 0, or no arc",
            "say which with --format matrix:zero=arc or --format matrix:zero=none",
            "say which with negweights.from_matrix(matrix, zero_is_arc=True) or False",
        )
    kept = ~(zeros & loops) if meaning == "arc" else ~zeros
    return Arcs(arcs.tails[kept], arcs.heads[kept], arcs.labels, weights[kept])


def refuse_if_matrix(source: Source, columns: Sequence[Column], lines: Sequence[int] = ()) -> None:
    """For columns that only their places make tail and head. Names may stand beside a matrix."""
    size = len(columns[0])
    if size < 2 or len(columns) - size not in (0, size > 2):
        return
    cells = [["" if is_gap(x) else str(x) for x in as_list(each)] for each in columns[-size:]]
    is_hollow = all(_NO_ARC.fullmatch(x[at].strip("0.,")) for at, x in enumerate(cells))
    nodes = {cell.removesuffix(".0") for cell in cells[0] + cells[1]}
    are_scattered = len(nodes) > size and not nodes <= set(map(str, range(len(nodes) + 1)))
    are_odd = are_scattered or not all(map(str.isdecimal, nodes))
    fits = is_hollow and are_odd if size == 2 else is_hollow or are_odd or size > 3
    if fits and (is_hollow or len(columns) == size) and all(all(map(_is_cell, x)) for x in cells):
        raise source.unclear(
            f"these {counted(size, 'row')} may be an adjacency matrix, or one arc each",
            "--format matrix reads a matrix, and --format edgelist arcs",
            "negweights.from_matrix reads a matrix, and a list of tuples is always arcs",
            lines[0] if lines else 0,
        )


def _is_cell(cell: str) -> bool:
    return looks_numeric(cell) or bool(_NO_ARC.fullmatch(cell))


def _folded(name: str) -> str:
    return as_seen(name).strip().casefold()


def line_of_names(top: dict[int, list[str]], is_matrix: bool) -> int | None:
    """The one among the first rows whose names recur beside the numbers below it, if any."""
    rows = list(top.values())
    for at, row in enumerate(rows[:-2][:30]):
        margin = next(place for place, cell in enumerate(rows[-1]) if cell)
        if row[0] and all(map(looks_numeric, row[:2])):
            break
        names = [_folded(cell) for cell in row if cell]
        beside = [_folded("".join(below[margin : margin + 1])) for below in rows[at + 1 :]]
        shared, corner = set(names) & set(beside), "".join(row[margin : margin + 1])
        is_whole = len(shared) == len(beside) >= min(len(names) - 1, 70)
        if len(shared) < 2 or not _is_cell("".join(rows[at + 1][margin + 1 : margin + 2])):
            continue
        if names == list(map(str, range(len(names)))):  # as pandas labels any table
            if is_whole and not corner and (is_matrix or len(names) > 3):
                return list(top)[at]
        elif not corner or (is_whole and not looks_numeric(corner)):
            return list(top)[at]
    return None


def plain_matrix(file: File, delimiter: str) -> Arcs | None:
    """A square of numbers with nothing around it, which the core reads without a list of cells."""
    text = file.go_to(0).text.read().strip()
    size = text.count("\n") + 1
    if any(line.count(delimiter) != size - 1 for line in text.split("\n")):
        return None
    cells = plain_numbers(text.replace(delimiter, "\n"), size * size, file)
    return None if cells is None else arcs_of_matrix(file, cells.reshape(size, size))


def matrix_of_rows(source: Source, rows: dict[int, list[str]], names_line: int | None) -> Arcs:
    body, names = _named(source, rows, names_line) if names_line else _unnamed(rows)
    size = len(body)
    for line, row in body.items() or [(0, [" "])]:
        if len(row) < size or any(row[size:]):
            cause = f"an adjacency matrix is square, but this has {counted(size, 'row')}"
            raise source.error(cause, line)
    cells = list(chain.from_iterable(row[:size] for row in body.values()))
    places = np.arange(len(cells))
    if gaps := set(filter(_NO_ARC.fullmatch, set(cells))):
        places = np.flatnonzero([cell not in gaps for cell in cells])
        cells = [cell for cell in cells if cell not in gaps]
    (tails, heads), labels = np.divmod(places, size), labels_from_names(list(map(str.strip, names)))
    lines: Any = np.array(list(body))[tails]
    labels = labels if labels and len(labels) == size else range(size)
    return without_zeros(source, Arcs(tails, heads, labels, cells, lines=lines))


def _named(source: Source, rows: dict[int, list[str]], line: int) -> tuple[dict[int, Any], Any]:
    """The cells, with the columns in the order of the rows, and the names."""
    body = {at: row for at, row in rows.items() if at > line and any(row)}
    margin = min(next(at for at, cell in enumerate(row) if cell) for row in body.values())
    beside, above = [row[margin] for row in body.values()], [cell for cell in rows[line] if cell]
    above = above[1:] if len(above) > len(beside) and rows[line][margin] else above  # the corner
    spell = as_seen if set(beside) <= set(above) else _folded
    place_of = {spell(name): at for at, name in enumerate(above, margin + 1)}
    odd = set(place_of) ^ set(map(spell, beside))
    if odd or not len(above) == len(place_of) == len(beside):
        cause = f"{quote(min(odd))} is not both a row and a column" if odd else "a name is repeated"
        raise source.error(f"this looks like an adjacency matrix, but {cause}", line)
    order, end = [place_of[spell(name)] for name in beside], margin + 1 + len(beside)
    cells = {at: [x[i] for i in order] + x[end:] if x[end - 1 :] else [] for at, x in body.items()}
    return cells, beside


def _unnamed(rows: dict[int, list[str]]) -> tuple[dict[int, Any], Any]:
    """Titles, the size and names may stand above the cells, or names beside them."""
    lines, names = list(rows), list[str]()
    while lines[1:]:
        filled, size = [cell for cell in rows[lines[0]] if cell], len(lines) - 1
        counts = [str(size)], [str(size)] * 2, list(map(str, range(size)))
        is_title = bool(filled) and not _is_cell(filled[-1])
        if not is_title and (filled not in counts or size != len(rows[lines[-1]])):
            break
        names, lines = filled if is_title else [], lines[1:]
    if lines and len(lines) > len(rows[lines[-1]]):
        lines = [line for line in lines if any(rows[line])]
    if not any(_is_cell(rows[line][0]) for line in lines):
        return {line: rows[line][1:] for line in lines}, [rows[line][0] for line in lines]
    return {line: rows[line] for line in lines}, names
