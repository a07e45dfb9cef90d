"""An input, what the caller has said about it, and how messages speak of it."""

import os
import sys
import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, TypeAlias

# A list, an array or a pandas Series, with one cell for each row.
Column: TypeAlias = Any

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep


class NoWeights(ValueError):
    """The input has none, as opposed to unusable ones."""


class Words(Sequence[str]):
    """A column of text, as places among the `distinct` cells of its table."""

    def __init__(self, distinct: Any, codes: Any) -> None:
        self.distinct, self.codes = distinct, codes

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: Any) -> Any:
        return self.distinct[self.codes[index]]


class Source:
    """Without a name, it is an object in memory. `line` is the line that was read last."""

    unit = "line"

    def __init__(self, name: str = "", weight: Hashable | None = None) -> None:
        self.name, self.weight, self.line = name, weight, 0
        self.format, self.undirected = "", False
        self.says_arcs = False  # the rows are known to be no matrix
        self.has_words = False  # the cells are text without types
        self.ends: Sequence[str] = ()
        self.settings: dict[str, str] = {}
        self.comments: list[str] = []
        self.is_decimal = {".": True}  # what a mark means in 1.200 or 1,200, where that is known

    def locate(self, cause: str, line: int | None = None) -> str:
        if line := self.line if line is None else line:
            return f"{self.name}, {self.unit} {line}: {cause}"
        return f"{self.name}: {cause}" if self.name else cause

    def error(self, cause: str, line: int | None = None) -> ValueError:
        """About the last line, another one, or with 0 about the input as a whole."""
        return ValueError(self.locate(cause, line))

    def at_row(self, cause: str, lines: Sequence[int], row: int) -> str:
        line = lines[row] if len(lines) else 0
        return self.locate(cause if line else f"arc {row}: {cause}", line)

    def unclear(self, readings: str, in_file: str, in_call: str, line: int = 0) -> ValueError:
        """A file has other ways to decide between two readings than an object."""
        return self.error(f"{readings}; {in_file if self.name else in_call}", line)


def quote(word: str) -> str:
    """A piece of an input, fit for a one-line message."""
    return repr(word if len(word) <= 40 else word[:37] + "...")


def listed(names: Iterable[object]) -> str:
    quoted = [quote(str(name)) for name in names]
    return ", ".join([*quoted[:12], "..."] if quoted[12:] else quoted)


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Points at the caller's own line, since Python shows a warning only once for each line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)


def is_a(value: object, module: str, *classes: str) -> bool:
    """Needs no import: nobody holds an object of a library that is not loaded."""
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in classes)


def as_list(column: Column) -> list[Any]:
    """What pandas takes for missing is None."""
    if hasattr(column, "isna"):
        column = column.astype(object).where(column.notna(), None)
    cells: list[Any] = column if isinstance(column, list) else column[:].tolist()
    return cells
