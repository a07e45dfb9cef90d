"""Numbers as files spell them, at their exact values."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.exact_numbers import as_weights
from negweights._base.plurals import counted
from negweights._graph import MAX_SIZE, freeze
from negweights._io.source import Column, Source, Words, as_list, quote

# Before the point and after it. That holds every double, written out in full.
MAX_DIGITS = 1100

SHEET_ERROR = re.compile(r"#[¡¿]?[A-Z/0À-Þ\u0410-\u042f]+[!?]|#N/[AD]|#NV")
UNCOMPUTED = "#UNCOMPUTED!"  # stands for a workbook's formula that has no saved result
MISSING = re.compile(r"|na|n/a|<na>|nan|null|none|#(?!uncomputed)[a-z/0]+[!?]|#n/a", re.IGNORECASE)
INFINITE = re.compile(r"[+\u2212-]?(inf|infinity|\u221e)", re.IGNORECASE)
PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(
    r"[+\u2212-]?[1-9]\d{0,2}([.,'\xa0\u202f])\d{3}((?:\1\d{3})*)((?!\1)[.,]\d+)?"
)
_NOT_FINITE = re.compile(rf"[+-]?nan|{INFINITE.pattern}", re.IGNORECASE)
_INTEGER, _DOUBLE, _OTHER = range(3)  # as in fast/text/decimal_text.hpp


class NumberText(str):
    """A real number in a file that states types. Its text keeps the exact decimal value."""


class NoValue(ValueError):
    """A number is missing, which is no sign that the file is broken."""


def parse_number(word: str) -> int | Decimal:
    """Raises a ValueError whose message goes on from "the weight ..."."""
    if word.isdecimal() and len(word) < 20:
        return int(word)
    plain = word.replace("\u2212", "-")
    if not _NUMBER.fullmatch(plain):
        raise ValueError("is not finite" if _NOT_FINITE.fullmatch(word) else "is not a number")
    # The first test keeps an absurd exponent from Decimal, which has a limit of its own.
    if len(plain.lower().partition("e")[2]) > 8 or not is_within_limit(value := Decimal(plain)):
        raise ValueError(f"is beyond the limit of {MAX_DIGITS} digits on each side of the point")
    return int(value) if value == value.to_integral_value() else value


def is_within_limit(value: Decimal) -> bool:
    return value.adjusted() < MAX_DIGITS and int(value.as_tuple().exponent) >= -MAX_DIGITS


def number_or_text(word: str) -> Any:
    try:
        return parse_number(word)
    except ValueError:
        return word


def whole_number(word: str) -> int | None:
    """The integer that `word` spells in any way, such as 12, +12, 12.0 or 1.2e1."""
    return value if isinstance(value := number_or_text(word), int) else None


def looks_numeric(word: str) -> bool:
    """Whether `word` is meant as a number, be it a usable one or not."""
    plain = word.replace("\u2212", "-").replace(",", ".")
    return bool(_NUMBER.fullmatch(plain) or _NOT_FINITE.fullmatch(word) or _GROUPED.fullmatch(word))


def parse_count(source: Source, word: str, things: str) -> int:
    """A size in a header. Nothing is ever allocated on its word."""
    count = whole_number(word)
    if count is None or count < 0:
        raise source.error(f"expected the number of {things}, but found {quote(word)}")
    if count > MAX_SIZE:
        raise source.error(f"{quote(word)} {things} are more than the limit of {MAX_SIZE}")
    return count


def check_count(source: Source, found: int, promised: int, line: int, thing: str = "arc") -> None:
    if found != promised:
        cause = f"the header promises {counted(promised, thing)}, but the file has {found:,}"
        advice = "is it cut short?" if found < promised else "correct the header"
        raise source.error(f"{cause}; {advice}", line)


class Scanner:
    """Collects what the core finds in lines of plain numbers."""

    def __init__(self, width: int, delimiter: str = " ", tag: str = "") -> None:
        self._width, self._delimiter, self._tag = width, delimiter, tag
        self._parts = [(bytearray(), bytearray(), list[str]()) for _ in range(width)]

    def take(self, block: str) -> tuple[int, int]:
        """How many characters and lines at its start were plain."""
        layout = self._tag or "\0", self._delimiter, self._width
        length, bits, kinds, others = _core.text.scan_numbers(block, *layout)
        words, owners = np.array(others.split(), object), np.flatnonzero(kinds == _OTHER)
        for at, (own_bits, own_kinds, own_words) in enumerate(self._parts):
            own_bits += bits[at :: self._width].tobytes()
            own_kinds += kinds[at :: self._width].tobytes()
            own_words += words[owners % self._width == at].tolist()
        return length, len(bits) // max(self._width, 1)

    def columns(self) -> list[Column]:
        columns = [_unpack(*self._parts.pop(0)) for _ in range(self._width)]
        return [np.broadcast_to(self._tag, len(columns[0])), *columns] if self._tag else columns


def _unpack(packed: bytearray, packed_kinds: bytearray, words: list[str]) -> NDArray[Any]:
    bits, kinds = np.frombuffer(packed, np.int64), np.frombuffer(packed_kinds, np.uint8)
    if not kinds.any():
        return bits
    values, integers = bits.view(np.float64), kinds == _INTEGER
    if not words and np.abs(bits[integers]).max(initial=0) <= 2**53:
        values[integers] = bits[integers]
        return values
    numbers, doubles = np.empty(len(bits), object), kinds == _DOUBLE
    numbers[integers] = bits[integers]
    numbers[doubles] = list(map(Decimal, values[doubles].tolist()))
    numbers[kinds == _OTHER] = [int(x) if x.lstrip("-").isdecimal() else Decimal(x) for x in words]
    return _narrowest(numbers)


def _narrowest(numbers: NDArray[Any]) -> NDArray[Any]:
    if all(type(x) is int and -(2**63) <= x < 2**63 for x in numbers):
        return numbers.astype(np.int64)
    with suppress(OverflowError):
        if all(float(x) == x for x in numbers):
            return numbers.astype(np.float64)
    return numbers


def narrowed(numbers: NDArray[Any]) -> NDArray[Any]:
    """In a file, 2.0 is the same weight as 2. The array is given up."""
    if numbers.dtype != np.int64 and all(-(2**63) <= x < 2**63 and x == int(x) for x in numbers):
        numbers = numbers.astype(np.int64)
    freeze(numbers)
    return numbers


def shown_marks(words: Sequence[str]) -> dict[str, bool]:
    """For a point and a comma, whether the words show it to be a decimal mark, or not."""
    shown: dict[str, bool] = {}
    for word in words:
        if not (grouped := _GROUPED.fullmatch(word)):
            shown |= {mark: True for mark in ".," if mark in word and looks_numeric(word)}
        elif grouped[3]:
            shown |= {grouped[1]: False, grouped[3][0]: True}
    return shown


def as_numbers(
    column: Column, source: Source, lines: Sequence[int] = (), what: str = "weight"
) -> NDArray[Any]:
    """int64 if all cells are written as integers, else float64 if that is exact, else objects."""
    if isinstance(column, Words):  # each distinct cell is read once, unless one is at fault
        used = np.bincount(column.codes) > 0
        with suppress(ValueError):
            numbers = as_numbers(column.distinct[: len(used)][used].tolist(), source)
            return np.asarray(numbers[np.cumsum(used)[column.codes] - 1])
    is_typed = isinstance(column, np.ndarray) and column.dtype.kind in "biuf"
    cells = column if is_typed else as_list(column)
    kinds = set() if is_typed else set(map(type, cells))
    if list in kinds:
        raise NoValue(source.locate(f"an arc has several values for its {what}; keep one", 0))
    text = "\n".join(cells) if kinds <= {str, NumberText} and not is_typed else ""
    if (plain := plain_numbers(text, len(cells), source)) is not None:
        return np.asarray(plain)
    if has_words := any(issubclass(kind, str | None) for kind in kinds):
        cells = _numbers_of_words(cells, source, lines, what)
    try:
        numbers = as_weights(cells, len(cells), may_be_infinite=True)
    except ValueError as error:
        raise NoValue(source.locate(str(error), 0)) from None
    return _narrowest(numbers) if has_words and numbers.dtype == object else numbers


def plain_numbers(text: str, count: int, source: Source) -> Any:
    """The numbers in `count` lines, if the core can read them all, and else None."""
    scanner = Scanner(1)
    is_clear = text.isascii() and (source.is_decimal.get(".") or "." not in text)
    is_plain = is_clear and scanner.take(text + "\n") == (len(text) + 1, count)
    return scanner.columns()[0] if is_plain else None


def _numbers_of_words(cells: list[Any], source: Source, lines: Sequence[int], what: str) -> Any:
    words = [cell.strip() for cell in dict.fromkeys(x for x in cells if type(x) is str)]
    is_decimal = source.is_decimal | ({} if "decimal" in source.settings else shown_marks(words))
    numbers, used, gaps = list(cells), set[str](), []

    @lru_cache(maxsize=2**16, typed=True)
    def number(cell: str) -> Any:
        word = cell.strip()
        if INFINITE.fullmatch(word) and word[0] not in "-\u2212":
            return math.inf
        if not isinstance(cell, NumberText):
            word = _without_thousands_marks(word, is_decimal, source)
            used.update(mark for mark in ".," if mark in word and looks_numeric(word))
            if len(used) > 1 or False in map(is_decimal.get, used):
                raise ValueError("has another decimal mark than the other numbers; use one")
        value = parse_number(word.replace(",", "."))
        return Decimal(value) if re.search("[.,eE]", word) else value

    for row, cell in enumerate(cells):
        try:
            numbers[row] = number(cell or "") if isinstance(cell, str | None) else cell
        except ValueError as error:
            word = (cell or "").strip()
            cause = f"the {what} {quote(word)} {error}" if word else f"this arc has no {what}"
            if word == UNCOMPUTED:
                cause = f"the {what} is a formula without its result; save it in a spreadsheet"
            if not any(each.fullmatch(word) for each in (MISSING, INFINITE, SHEET_ERROR)):
                kind = ValueError if source.name else TypeError
                raise kind(source.at_row(cause, lines, row)) from None
            gaps.append((cause, row))  # a worse fault may follow
    if gaps:
        raise NoValue(source.at_row(gaps[0][0], lines, gaps[0][1]))
    return numbers


def _without_thousands_marks(word: str, is_decimal: dict[str, bool], source: Source) -> str:
    if not (grouped := _GROUPED.fullmatch(word)):
        return word
    if grouped[2] or grouped[3] or grouped[1] not in ".," or is_decimal.get(grouped[1]) is False:
        return word.replace(grouped[1], "")
    if grouped[1] not in is_decimal:
        advice = f"say --format {source.format}:decimal=point or decimal=comma"
        advice = advice if source.has_words else "write it as a number"
        raise ValueError(f"may have a decimal mark or a thousands mark; {advice}")
    return word


def numbers_if_plain(cells: Sequence[str], digits: int = 18) -> list[Any]:
    """A column as ints and floats if that changes none of its cells. An empty cell is None."""
    numbers: dict[str, int | float] = {}
    for cell in filter(None, set(cells)):
        plain = re.fullmatch(r"-?(0|[1-9][0-9]{0,17})(\.[0-9]{1,20})?([eE][+-]?[0-9]{1,2})?", cell)
        if plain and len(Decimal(cell).as_tuple().digits) <= digits:
            numbers[cell] = float(cell) if plain[2] or plain[3] else int(cell)
        if cell not in numbers or Decimal(repr(numbers[cell])) != Decimal(cell):
            return [cell or None for cell in cells]
    return list(map(numbers.get, cells))
