"""Samples in files, and the law that such a file states."""

import os
import re
import zipfile
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.states import log_of_fewest
from negweights._base.plurals import counted
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import PathLike, Reading, read_file, read_table, show_label
from negweights._law import Law, as_ranges

DEFAULT_DOMAIN = "-100..100"
_FEWEST_FOR_A_HEADER = 10**6  # among so many weightings, a first sample is not 0, 1, 2 by chance
# The comment that `sample` writes.
_STATED_LAW = re.compile(
    r"seed \S+, domain (?P<values>.+?)(?: with (?P<places>\d+) decimals?)?"
    r"(?: with negative odds (?P<odds>[\d.e+-]+))?, method "
)


class SampleFile(NamedTuple):
    """A table has no `graph`: its columns are the arcs in their order."""

    name: str
    graph: Graph | None
    rows: NDArray[Any] | None  # None if the graph's weights are the one sample
    comments: list[str]
    first_line: int = 0  # of the rows, in a table without a header

    @classmethod
    def of(cls, path: PathLike, reading: Reading | None = None) -> "SampleFile":
        """A weighted graph, or an archive of samples."""
        if reading is None:
            reading = read_file(path)
            reading.settled()  # refuses weights that are in doubt
        return cls(show_label(os.fspath(path)), reading.graph, reading.samples, reading.comments)

    def without_column_numbers(self, law: Law) -> "SampleFile":
        """pandas writes 0, 1, 2 as a header. A row that recurs further down is a sample."""
        rows, numbers = np.asarray(self.rows), np.arange(law.graph.num_arcs)
        if not self.first_line or np.flatnonzero((rows == numbers).all(axis=1)).tolist() != [0]:
            return self
        is_rare = log_of_fewest(law) >= np.log(_FEWEST_FOR_A_HEADER)
        if len(rows) > 1 and (is_rare or law.outside(numbers[None]).any()):
            return self._replace(rows=rows[1:])
        raise ValueError(
            f"{self.name}, line {self.first_line}: this row may number the columns, or be a "
            "sample; delete it (in pandas, header=False), or put a row of names above it"
        )


def files_in(given: Any) -> list[SampleFile]:
    """Empty unless this names a file, or is a list of such names."""
    items = given if isinstance(given, list) else [given]
    if not all(isinstance(item, str | os.PathLike | SampleFile) for item in items):
        return []
    return [item if isinstance(item, SampleFile) else SampleFile.of(item) for item in items]


def is_archive(path: PathLike) -> bool:
    if not os.path.isfile(path) or not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return "weights.npy" in archive.namelist()


def read_rows(path: PathLike, num_arcs: int) -> SampleFile:
    """A file with one sample a row."""
    if is_archive(path):
        return SampleFile.of(path)
    name, (header, rows, lines, comments) = show_label(os.fspath(path)), read_table(path)
    if lines and rows.shape[1] != num_arcs:
        raise ValueError(
            f"{name}, line {lines[0]}: a row has {counted(rows.shape[1], 'weight')}, but "
            f"the graph has {counted(num_arcs, 'arc')}; give one sample a line"
        )
    rows = rows.reshape(0, num_arcs) if rows.shape == (0, 0) else rows
    return SampleFile(name, None, rows, comments, lines[0] if lines and not header else 0)


def stated_laws(files: Iterable[tuple[str, list[str]]]) -> dict[tuple[str, ...], str]:
    """From names and comments: the values, decimals and odds stated, each with a file that does."""
    return {
        match.groups(""): name
        for name, comments in files
        for match in map(_STATED_LAW.match, comments)
        if match
    }


def law_to_test(
    stated: dict[tuple[str, ...], str],
    domain: Any,
    decimals: int | None,
    real: bool,
    odds: float | None,
) -> tuple[Domain | Bounds, float]:
    """A domain that is given sets aside what the files state."""
    if domain is None:
        if len(stated) > 1:
            names = " and ".join(list(stated.values())[:2])
            raise ValueError(f"{names} state different laws; audit them apart, or give the domain")
        values, places, own_odds = next(iter(stated), (DEFAULT_DOMAIN, "", ""))
        if values.startswith("bounds"):
            raise ValueError(
                f"{next(iter(stated.values()))} was sampled with {values}, which it does not hold; "
                "give the same Bounds (--bounds or --margin), and any negative odds"
            )
        if decimals is None and places and not real:
            decimals = int(places)
        domain = Domain.parse(values, real=real)
        odds = float(own_odds or 1) if odds is None else odds
    ranges = as_ranges(domain, decimals)
    if real and not ranges.is_real:
        raise ValueError(f"real weights need real bounds and no decimals, not {ranges}")
    return ranges, 1 if odds is None else odds
