"""A table that holds only numbers, such as samples or the steps of a chain."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._io.files import PathLike, opened
from negweights._io.formats import binary_format
from negweights._io.numerals import as_numbers, looks_numeric
from negweights._io.rows import Table, trimmed
from negweights._io.workbook import open_sheet


class NumberTable(NamedTuple):
    header: list[str]
    values: NDArray[Any]
    lines: Sequence[int]
    comments: list[str]


def read_table(source: PathLike, *, encoding: str | None = None) -> NumberTable:
    """Titles are skipped, and so are the names of the rows below an empty corner.

    An .npy file gives its array in any shape, without lines.
    """
    with opened(source, encoding) as file:
        if file.start.startswith(np.lib.format.MAGIC_PREFIX):
            if (array := np.load(file.stream)).dtype.kind not in "iuf":
                raise ValueError(f"it holds {array.dtype}, not integers or floats")
            return NumberTable([], array, (), [])
        table = Table(file, open_sheet(file) if binary_format(file) == "xlsx" else None)
        header, cells, lines, width, skip = list[str](), list[str](), list[int](), 0, 0
        for line, row in table.numbered():
            row = trimmed([*row[:-1], row[-1].rstrip(";")])  # MATLAB ends a row with a semicolon
            if not lines and _is_above(row, skip):
                header, skip = row, int(not row[0])
            elif not row:
                continue
            elif len(row) - skip != (width := width or len(row) - skip):
                raise file.error(f"this row has {counted(len(row) - skip, 'number')}, not {width}")
            else:
                cells += row[skip:]
                lines.append(line)
        odd = {x: float(x) for x in set(cells) if x.lower() in ("nan", "-nan", "-inf", "-infinity")}
        plain = ["inf" if cell in odd else cell for cell in cells] if odd else cells
        values = as_numbers(plain, file, np.repeat(lines, width).data, "value")
        if odd:
            values[[cell in odd for cell in cells]] = [odd[cell] for cell in cells if cell in odd]
        names = header[skip:] if len(header) == width + skip else []
        return NumberTable(names, values.reshape(len(lines), width), lines, file.comments)


def _is_above(row: list[str], skip: int) -> bool:
    """A title or header has more words than numbers, or is pandas' corner with 0, 1, 2."""
    cells = [looks_numeric(cell) for cell in row[skip:] if cell]
    is_title = bool(cells) and not cells[0] and 2 * sum(cells) <= len(cells)
    return is_title or row == ["", *map(str, range(len(row) - 1))]
