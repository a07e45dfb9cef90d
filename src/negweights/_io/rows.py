"""Lines of text as rows of cells: the delimiter, quotes, comments, titles and the header."""

import re
from collections.abc import Container, Iterator, Sequence
from functools import cache
from itertools import islice

from negweights._io.columns import end_candidates, is_plain_header, is_weight_name
from negweights._io.files import BLANKS, COMMENT, TOP_LINES, File, Rows
from negweights._io.numerals import SHEET_ERROR, looks_numeric, shown_marks

CELL_BREAK = "\x0b"  # stands for a line break in a workbook's cell, so that a row is one line
_SEPARATOR_HINT = re.compile(r'"?sep=([\t ,;:|^~!/])"?[\s,;]*', re.IGNORECASE)
# A rule, as Markdown and databases draw one below the header, or a database's count of the rows.
_LAYOUT = re.compile(r"(?=.*---)[\s|+:-]*|\(\d+ rows?\)")
_SEVERAL_CELLS = re.compile(r"\w[^\s,;|]*[\s,;|]|[,;|]\w")
_TITLE_ROWS = 30


class Table:
    """`top` has the first rows by their lines, and `marked` the rows that look like comments."""

    def __init__(self, file: File, delimiter: str | None = None) -> None:
        self.file, self.marked, self._hint_line = file, dict[int, list[str]](), 0
        for line in file.go_to(0):
            if hint := _SEPARATOR_HINT.fullmatch(line):
                delimiter, self._hint_line = delimiter or hint[1], file.line
            elif COMMENT.match(line):
                file.comments.append(line.strip().lstrip("#%/").strip())
            elif line.strip():
                break
        self.delimiter, file.has_words = delimiter or _choose_delimiter(file), True
        tidy = list if self.delimiter == BLANKS else trimmed  # between blanks, "" is meant
        top = ((line, tidy(row)) for line, row in islice(self.numbered(), TOP_LINES))
        self.top = {line: row for line, row in top if row}
        # Where a comma is the decimal mark, the point in 1.200 may mark thousands.
        shown = shown_marks([cell for row in self.top.values() for cell in row[:50] if "," in cell])
        if "decimal" not in file.settings and (shown or self.delimiter == ";"):
            is_sure = self.delimiter == ";" or not shown.get(",")
            file.is_decimal = {",": True} | (shown if is_sure else {})

    def numbered(self, *, with_empty: bool = False) -> Iterator[tuple[int, list[str]]]:
        file = self.file.go_to(0)
        return ((file.line, row) for row in self.rows((), with_empty))

    def rows(self, kept: Container[int] = (), with_empty: bool = False) -> Rows:
        """From the current line on. Of the marked rows, only those that are `kept`."""
        file, delimiter = self.file, self.delimiter
        for line in file:
            if COMMENT.match(line) and file.line not in kept:
                self.marked[file.line] = trimmed(split(line.strip(), delimiter) or [])
                continue
            start, self.last_text = file.line, line
            while (row := split(line, delimiter)) is None:
                line = self._joined(line, start)
            is_layout = start == self._hint_line or _LAYOUT.fullmatch(line)
            if not is_layout and (any(row) or (with_empty and len(row) > 1)):
                yield row

    def _joined(self, line: str, start: int) -> str:
        """With the next lines, up to one that may close a quoted cell."""
        parts, ends_in_quotes = [line], _patterns(self.delimiter)[1]
        has_open_quote = self.delimiter != BLANKS and re.fullmatch(ends_in_quotes, line)
        for following in self.file if has_open_quote else ():
            parts.append(following)
            if '"' in following.replace('""', ""):
                return "\n".join(parts)
        cause = 'a quotation mark is never closed, or text follows it; in quotes, write " as ""'
        raise self.file.error(cause, start)

    def find_header(self) -> tuple[int, list[str] | None]:
        """The last line above the data, and the header if there is one."""
        lines, rows = list(self.top), list(self.top.values())
        said = self.file.settings.get("header")
        at = _named_header(rows, self.file.ends)
        is_certain = at is not None or said == "yes"
        at = at if at is not None else 0 if said else _last_words(rows)
        if at is None or said == "no" or not rows:
            return 0, None
        header, body = rows[at], rows[at + 1 :]
        for line, title in zip(lines, rows[:at] if body else (), strict=False):
            if any(numeric(title)) and numeric(title) == numeric(body[0]):
                raise self.file.error("this row looks like data, but is above the header", line)
        # R and pandas print no name for the column that names the rows.
        names = [row[0] for row in body if len(row) == len(header) + 1]
        are_counts = self.delimiter != "," and len(names) > 1 and counts_rows(names)
        are_quoted = all(line.startswith('"') for line in self.file.top[at:])
        is_from_r = are_quoted or all(re.fullmatch(r"[VX]\d+", name) for name in header)
        if body and len(set(names)) == len(body) and (are_counts or is_from_r):
            return lines[at], ["", *header]
        fits = len(header) > 1 and (self.delimiter != BLANKS or len(header) == len(rows[-1]))
        return lines[at], header if is_certain or fits else None


@cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], str]:
    """For a cell with its delimiter or else the rest, and for a line that ends inside quotes."""
    mark, inside = r"\s" if delimiter == BLANKS else re.escape(delimiter), r'(?:[^"]|"")*+'
    cell = rf' *+(?:"({inside})" *|([^"{mark}][^{mark}]*+)?){mark}{"+" * (delimiter == BLANKS)}'
    return re.compile(f"{cell}|(?s:(.+))"), f'(?:{cell})*+ *"{inside}'


def split(line: str, delimiter: str) -> list[str] | None:
    """Quoted as in CSV, or None. The csv module refuses blanks after quotes, and long cells."""
    if '"' not in line and delimiter != BLANKS:
        cells = line.split(delimiter)
        return cells if " " not in line and line.isprintable() else list(map(str.strip, cells))
    if delimiter == BLANKS:  # a comment may follow the cells
        line = re.sub(r'(?<=\S)\s+[#%][^"]*$', "", line) if "#" in line or "%" in line else line
        if '"' not in (line := line.strip()):
            return line.split()
    found = _patterns(delimiter)[0].findall(line + delimiter)
    cells = [x.replace('""', '"').replace(CELL_BREAK, "\n") or bare.strip() for x, bare, _ in found]
    return None if found[-1][2] else cells


def trimmed(row: list[str]) -> list[str]:
    cells = list(map(str.strip, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def numeric(row: list[str]) -> list[bool]:
    return [looks_numeric(cell) or bool(SHEET_ERROR.fullmatch(cell)) for cell in row[:50]]


def _choose_delimiter(file: File) -> str:
    """The one under which a header shows, or else the first that splits most of the lines."""
    lines = (line.strip()[:1000] for line in file.go_to(0) if not COMMENT.match(line))
    top = list(filter(_SEVERAL_CELLS.search, islice(filter(None, lines), 50)))
    marks = [mark for mark in "\t;|," if any(mark in line for line in top)]
    tables = {mark: [trimmed(split(x, mark) or x.split(mark)) for x in top] for mark in marks}
    for mark, rows in tables.items():
        at = _named_header(rows, file.ends)
        if at is not None and all(mark in line or '"' in line for line in top[at + 1 : at + 2]):
            return mark
    for mark, rows in tables.items():
        # In `1 2<tab>3` and in `a b 2,5`, blanks part the cells.
        cut = re.compile(r"\d+\s+[+-]?\d+(\s.*)?" + r"|\S+\s+\S+\s+[+-]?\d+" * (mark == ","))
        fitting = [row for row in rows if row[1:] and not any(map(cut.fullmatch, row[:2]))]
        if 2 * len(fitting) >= len(rows):
            return mark
    return BLANKS


def _named_header(rows: list[list[str]], asked: Sequence[str]) -> int | None:
    """The row that has the names that were `asked` for, or else well-known names."""
    wanted = {name.casefold() for name in asked if not name.isdecimal()}
    for at, row in enumerate(rows[:_TITLE_ROWS]):
        if wanted and wanted <= {cell.casefold() for cell in row}:
            return at
        if wanted or not all(ends := end_candidates(row)):
            continue
        # Nodes may be called u and v, or node1 and node2, but then they or their like recur.
        below = next((other for other in rows[at + 1 :] if other != row), [])
        stems = {cell.rstrip("0123456789") for other in rows if other != row for cell in other}
        recurs = any(row[end[0]].rstrip("0123456789") in stems for end in ends)
        if any(numeric(row)):
            is_header = is_plain_header(row) and bool(below) and not recurs
        elif is_plain_header(row) or any(map(is_weight_name, row)):
            # A title such as "Flights from Oslo to Rome" has a narrower header below it.
            is_header = len(below) >= len(row) or not is_plain_header(below)
        else:
            is_header = not recurs and (any(numeric(below)) or not any(x[1:] for x in rows[:at]))
        if is_header:
            return at
    return None


def _last_words(rows: list[list[str]]) -> int | None:
    """The last of the rows of words above the first row with a number, unless they are arcs."""
    count = next((at for at, row in enumerate(rows[:_TITLE_ROWS]) if any(numeric(row))), 0)
    nodes = {cell for row in rows[count or 1 :] for cell in row[:2] if cell}
    if not count:
        return 0 if nodes and _numbers_the_columns(rows, nodes) else None
    recurs = any(cell in nodes for row in rows[:count] for cell in row[:2])
    are_wide = any(len(title) == len(rows[count]) > 1 for title in rows[: count - 1])
    return None if recurs or are_wide else count - 1


def _numbers_the_columns(rows: list[list[str]], nodes: set[str]) -> bool:
    """Whether the first row is the 0, 1, 2 of pandas, and cannot be an arc."""
    places, counts = (list(map(str, range(size))) for size in (len(rows[0]), len(rows) - 1))
    # Between blanks, the empty name above the index leaves no trace.
    has_index = len(rows) > 2 and [row[0] for row in rows if row[len(places) :]] == counts
    is_apart = rows[0] == places and (has_index or not any(map(looks_numeric, nodes)))
    return len(places) > 1 and (is_apart or rows[0] == ["", *places[:-1]])


def counts_rows(cells: list[str]) -> bool:
    """From 0, as pandas does, or from 1, as R does."""
    return any(cells == [str(first + at) for at in range(len(cells))] for first in (0, 1))
