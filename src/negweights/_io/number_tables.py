"""Whole files as bytes, as text, or as a table of numbers."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights
from negweights._io.numerals import looks_numeric, value_of
from negweights._io.opening import PathLike, name_of, open_chunks
from negweights._io.sources.text import Text


@dataclass(frozen=True)
class NumberTable:
    header: list[str]
    values: NDArray[Any]
    lines: list[int]
    comments: list[str]


def read_bytes(source: PathLike) -> bytes:
    with open_chunks(source) as (_, chunks):
        return b"".join(chunks)


def read_text(source: PathLike, encoding: str | None = None) -> str:
    with open_chunks(source) as (first, chunks):
        text = Text(name_of(source), first, chunks, encoding)
        return text.repair("".join(text.pieces), 1)


def read_table(source: PathLike, *, encoding: str | None = None) -> NumberTable:
    header: list[str] = []
    rows: list[list[Any]] = []
    lines, comments = [], []
    for number, line in enumerate(read_text(source, encoding).split("\n"), 1):
        cells = re.findall(r'[^\s;"]+' if ";" in line else r'[^\s,"]+', line)
        if line.startswith("#"):
            comments.append(line[1:].strip())
        elif cells and all(map(looks_numeric, cells)):
            if rows and len(cells) != len(rows[0]):
                raise ValueError(f"{source}, line {number}: this row has another length")
            rows.append(list(map(value_of, cells)))
            lines.append(number)
        elif cells and rows:
            raise ValueError(f"{source}, line {number}: a cell is not a number")
        elif cells:
            header = cells
    cells = [cell for row in rows for cell in row]
    values = as_weights(cells, len(cells), may_be_infinite=True)
    return NumberTable(header, np.reshape(values, (len(rows), -1 if rows else 0)), lines, comments)
