"""A file or standard input, unpacked and decoded, as lines or as columns."""

import io
import json
import os
import re
import sys
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property
from importlib import import_module
from itertools import filterfalse, islice
from typing import IO, TypeAlias

import numpy as np

from negweights import _core
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._io.numerals import SHEET_ERROR, Scanner
from negweights._io.source import Column, Source, Words

PathLike: TypeAlias = str | os.PathLike[str]
Rows: TypeAlias = Iterator[list[str]]

TOP_LINES = 100  # those that show a file's format and layout
COMMENT = re.compile(rf"\s*(?!(?:{SHEET_ERROR.pattern})(?![^\s,;|]))(#|%|//)")
BLANKS = " "  # the delimiter that stands for any run of blanks
MAX_UNPACKED, MAX_RATIO = 2**27, 200  # a packed file may exceed one of these, but not both
_BLOCK = 2**18


def split_name(path: PathLike) -> tuple[str, str, str]:
    """The stem, the format's suffix and the compression's suffix: roads, .gr and .gz."""
    stem, packing = os.path.splitext(os.fspath(path))
    if packing.lower() not in (".gz", ".bz2", ".xz"):
        return stem, packing, ""
    return (*os.path.splitext(stem), packing)


def name_of(path: PathLike) -> str:
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f'expected a path, or "-" for standard input, not {type(path).__name__}')
    return "standard input" if path == "-" else os.fspath(path)


def check_expansion(unpacked: int, packed: int) -> None:
    if unpacked > max(MAX_UNPACKED, MAX_RATIO * packed):
        limit = f"{MAX_UNPACKED >> 20} MiB and {MAX_RATIO} times its size"
        raise ValueError(f"it expands beyond the limit of {limit}; store it without compression")


class File(Source):
    """Iterating gives the lines from the current one on."""

    def __init__(self, name: str, stream: IO[bytes], encoding: str | None = None) -> None:
        super().__init__(name)
        self.stream, self._encoding = stream, encoding
        self.progress: Progress | None = None
        self.size = stream.seek(0, io.SEEK_END)
        stream.seek(0)
        self.start = stream.read(1024)
        stream.seek(0)

    @cached_property
    def text(self) -> IO[str]:
        encoding: str = json.detect_encoding(self.start)  # by a byte-order mark, or by zero bytes
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["'](?!(?i:utf))([\w-]+)""", self.start)
        if encoding == "utf-8":
            encoding = self._encoding or (declared[1].decode() if declared else encoding)
        try:
            return io.TextIOWrapper(self.stream, encoding)
        except LookupError:
            raise ValueError(f"unknown text encoding {encoding!r}; name one like cp1252") from None

    @cached_property
    def top(self) -> list[str]:
        """The first lines that are neither empty nor comments, not even those of DIMACS."""
        lines = (line.strip()[:5000] for line in self.go_to(0))
        top = list(islice(filterfalse(re.compile(r"$|#|%|//|[cC](?!\S)").match, lines), TOP_LINES))
        self.go_to(0)
        return top

    def __iter__(self) -> Iterator[str]:
        for line in iter(self.text.readline, ""):
            self.line += 1
            if "\0" in line:
                raise self.error("there is a NUL byte, so this is damaged or not a text file")
            if not self.line % 2**16:
                self._report()
            yield line.strip("\n\x1a\ufeff")  # DOS ends with Ctrl-Z; joined files repeat the mark

    def go_to(self, line: int, known: tuple[int, int] = (0, 0)) -> "File":
        """To just after that line, by way of a `known` position and line."""
        self.text.seek(known[0])
        for _ in range(line - known[1]):
            self.text.readline()
        self.line = line
        return self

    def columns(
        self,
        rows: Callable[[], Rows],
        width: int | None = None,
        delimiter: str = BLANKS,
        accepts: Callable[[list[Column]], bool] | None = None,
    ) -> tuple[list[Column], Sequence[int]]:
        """The coming rows as columns, and their lines. With a `width`, they are cut or filled.

        The core reads lines of plain numbers, after a letter that all share. For a caller that
        `accepts` or declines what the core has found, it also reads lines of plain words.
        """
        start = self.text.tell(), self.line
        if (first := next(rows(), None)) is None:
            return [[] for _ in range(width or 0)], ()
        first_line = self.line
        for scan in (self._numbers, self._words) if accepts else (self._numbers,):
            self.go_to(first_line - 1, start)
            columns = scan(first, delimiter)
            lines = range(first_line, self.line + 1)
            columns += [[""] * len(lines) for _ in range(len(first), width or 0)]
            # The next row may raise, which is the first fault only if those above are accepted.
            if lines and (accepts is None or accepts(columns)) and next(rows(), None) is None:
                return columns[:width], lines
        self.go_to(start[1], start)
        cells, numbers, size = list[str](), array("q"), width or len(first)
        for row in rows():
            if len(row) != size and not width:
                cause = f"this row has {counted(len(row), 'field')}, but the first has {size}"
                raise self.error(f"{cause}; is the file cut short, or in another --format?")
            cells += row if len(row) == size else (row + [""] * size)[:size]
            numbers.append(self.line)
        return [cells[at::size] for at in range(size)], numbers

    def _numbers(self, first: list[str], delimiter: str) -> list[Column]:
        """Stops before the first line that is not plain, as `_words` does."""
        tag = first[0] if first[0] in ("a", "e") and len(first) > 1 else ""
        scanner = Scanner(len(first) - bool(tag), delimiter, tag)
        while True:
            position = self.text.tell()
            block = self.text.read(_BLOCK) + self.text.readline()
            length, rows = scanner.take(block if block.endswith("\n") else block + "\n")
            self.line += rows
            self._report()
            if length < len(block) or not block:
                self.text.seek(position)
                self.text.read(length)
                return scanner.columns()

    def _words(self, first: list[str], delimiter: str) -> list[Column]:
        start, text = (self.text.tell(), self.line), self.text.read().removesuffix("\n") + "\n"
        count, codes, words = _core.text.scan_words(text, delimiter, len(first))
        self.line += count
        if count < text.count("\n"):
            self.go_to(self.line, start)
        cells = np.array(words, object)
        return [Words(cells, codes[at :: len(first)]) for at in range(len(first))]

    def _report(self) -> None:
        if self.progress:
            self.progress("reading", self.stream.tell(), self.size)


@contextmanager
def opened(path: PathLike, encoding: str | None = None) -> Iterator[File]:
    """Each error that arises inside is a ValueError that names the file, or an OSError."""
    name = name_of(path)
    try:
        with ExitStack() as stack:
            yield File(name, stack.enter_context(_unpacked(path, stack)), encoding)
    except UnicodeDecodeError as error:
        found = error.object[max(error.start - 10, 0) : error.end + 10]
        advice = "name its encoding, as in --encoding cp1252"
        raise ValueError(f"{name}: {found!r} is not {error.encoding} text; {advice}") from None
    except RecursionError:
        raise ValueError(f"{name}: it is nested too deeply") from None
    except (TypeError, ValueError, OverflowError) as error:
        is_located = str(error).startswith((f"{name}: ", f"{name}, "))
        raise ValueError(str(error) if is_located else f"{name}: {error}") from None


def read_text(source: PathLike) -> str:
    with opened(source) as file:
        return file.text.read()


def _unpacked(path: PathLike, stack: ExitStack) -> IO[bytes]:
    """A stream that can seek. A packed file is unpacked first, so that its size is known."""
    if path == "-" and sys.stdin is None:
        raise ValueError("it is closed")
    if path == "-" and not hasattr(sys.stdin, "buffer"):  # as in a notebook
        return io.BytesIO(sys.stdin.read().encode())
    file: IO[bytes] = sys.stdin.buffer if path == "-" else open(path, "rb")  # noqa: SIM115
    if path != "-":
        stack.enter_context(file)
    if path == "-" or not file.seekable():
        file = io.BytesIO(file.read())
    is_packed = re.match(rb"\x1f\x8b|BZh[1-9]|\xfd7zXZ", file.read(5))
    file.seek(0)
    if not is_packed:
        return file
    packed, size = file.read(), 0
    spool: IO[bytes] = stack.enter_context(import_module("tempfile").TemporaryFile())
    try:
        with import_module("xopen").xopen(io.BytesIO(packed), "rb", threads=0) as stream:
            while block := stream.read(_BLOCK):
                check_expansion(size := size + spool.write(block), len(packed))
    except Exception as error:  # each decompressor has errors of its own
        if isinstance(error, ValueError | MemoryError) or getattr(error, "errno", None):
            raise
        raise ValueError(f"the compressed data is cut short or damaged ({error})") from None
    return spool
