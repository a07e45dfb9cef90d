"""Excel workbooks. A sheet is read as the text that it would be saved as, with tabs."""

import io
import re
from collections.abc import Iterator
from decimal import Decimal
from importlib import import_module
from itertools import islice
from typing import Any, TypeAlias
from xml.etree.ElementTree import fromstring, iterparse

from negweights._base.extras import require
from negweights._io.columns import named_ends
from negweights._io.export import Export
from negweights._io.files import File, check_expansion
from negweights._io.numerals import UNCOMPUTED, looks_numeric, numbers_if_plain
from negweights._io.rows import CELL_BREAK
from negweights._io.source import listed
from negweights._io.spelling import weight_texts

MAX_CELLS = 20_000_000
Sheet: TypeAlias = dict[int, dict[int, Any]]  # the filled cells, by row and column
_STYLES = "xl/styles.xml"
_DIGITS = 15  # all that a spreadsheet keeps of a number


def open_sheet(file: File) -> str | None:
    """Puts the sheet's text in the place of the file's, and gives its delimiter."""
    require("openpyxl", extra="pandas", purpose="xlsx")
    try:
        sheets = _load(file)
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        if "limit of" in str(error):
            raise
        raise ValueError(f"the workbook is cut short or damaged ({error})") from None
    filled = [title for title in sheets if sheets[title]]
    titles = [title for title in filled if _may_hold_arcs(sheets[title])] or filled
    if (title := file.settings.get("sheet")) is None and len(titles) > 1:
        raise ValueError(f"choose among the sheets {listed(titles)} with --format xlsx:sheet=NAME")
    if title is not None and title not in sheets:
        raise ValueError(f"there is no sheet {title!r}; it has {listed(sheets)}")
    sheet = sheets.get(title or "".join(titles), {})
    used = {column for row in sheet.values() for column in row}
    columns = sorted(used.union(range(1, min(max(used, default=0), 26))))  # A to Z keep their place
    _check_cells(max(len(sheet) * len(columns), max(sheet, default=0)))
    # Typed numbers get no point if text may have a decimal comma, so that the two never clash.
    texts = (cell for row in sheet.values() for cell in row.values() if type(cell) is str)
    has_commas = any("," in text and looks_numeric(text) for text in texts)
    file.text, file.unit, last = io.StringIO(), "row", 0
    for line, row in sorted(sheet.items()):
        cells = [_text(row.get(column, ""), has_commas) for column in columns]
        # One column holds whole lines of a text file, pasted in.
        text = "\t".join(cells) if used - {1} else row[1]
        file.text.write("\n" * (line - last - 1) + f"{text}\n")
        last = line
    return "\t" if used - {1} else None


def _load(file: File) -> dict[str, Sheet]:
    """With openpyxl's parts: `load_workbook` fills in empty cells, and warns of harmless things."""
    book = import_module("openpyxl.reader.excel").ExcelReader(file.stream, read_only=True)
    archive, parsing = book.archive, import_module("openpyxl.worksheet._reader")
    check_expansion(sum(item.file_size for item in archive.infolist()), file.size)
    book.read_manifest(), book.read_strings(), book.read_workbook(), book.read_properties()
    file.comments += (book.wb.properties.description or "").splitlines()
    styles = archive.read(_STYLES) if _STYLES in archive.namelist() else "<styleSheet/>"
    stylesheet = import_module("openpyxl.styles.stylesheet").Stylesheet
    dates = stylesheet.from_tree(fromstring(styles)).date_formats
    # Libraries that cannot compute save 0 or nothing for a formula, and ask for this.
    is_stale = b'fullCalcOnLoad="1"' in archive.read(book.parser.workbook_part_name)
    sheets: dict[str, Sheet] = {}
    for sheet, part in book.parser.find_sheets():
        rows = sheets[sheet.name] = {}
        if file.settings.get("sheet", sheet.name) != sheet.name:
            continue
        with archive.open(part.target) as xml:
            _check_cells(sum(block.count(b"</c>") for block in iter(lambda: xml.read(2**20), b"")))
            xml.seek(0)
            parser = parsing.WorkSheetParser(None, book.shared_strings, True, book.wb.epoch, dates)
            for row in (item for _, item in iterparse(xml) if item.tag == parsing.ROW_TAG):
                line, cells = parser.parse_row(row)
                for cell, element in zip(cells, row, strict=True):
                    is_void = cell["value"] is None and element.get("t") != "str"
                    is_void |= is_stale and cell["value"] in (None, 0)
                    if is_void and element.find(parsing.FORMULA_TAG) is not None:
                        cell["value"] = UNCOMPUTED
                    if cell["value"] is not None and str(cell["value"]).strip():
                        rows.setdefault(line, {})[cell["column"]] = cell["value"]
                row.clear()
    return sheets


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise ValueError(f"a sheet has more than the limit of {MAX_CELLS:,} cells; save it as CSV")


def _may_hold_arcs(sheet: Sheet) -> bool:
    """Unlike a sheet of notes, it has numbers, a head that is a tail too, or a header."""
    rows = [list(map(str, row.values())) for row in islice(sheet.values(), 30)]
    is_chained = {row[0] for row in rows} & {row[1] for row in rows if row[1:]}
    has_numbers = any(sum(map(looks_numeric, row)) > (len(row) < 3) for row in rows)
    return bool(is_chained) or has_numbers or any(map(named_ends, rows))


def _text(value: Any, has_commas: bool) -> str:
    if type(value) is float and has_commas:
        sign, digits, exponent = Decimal(repr(value)).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    text = str(value).replace("\r", "").replace("\n", CELL_BREAK)
    return '"{}"'.format(text.replace('"', '""')) if re.search(r'["\t\x0b]|^\s|\s$', text) else text


def write_workbook(export: Export) -> Iterator[bytes]:
    """The cells of the CSV file. A column with more digits than a spreadsheet keeps is text."""
    graph, (names, labels, others) = export.graph, export.cells()
    columns = [[str(labels[node]) for node in ends.tolist()] for ends in (graph.tails, graph.heads)]
    columns += [*map(weight_texts, export.weights), *others]
    book, content = import_module("openpyxl").Workbook(), io.BytesIO()
    book.active.title = "arcs"
    for row in [names, *zip(*(numbers_if_plain(each, _DIGITS) for each in columns), strict=True)]:
        book.active.append(row)
    for cell in (cell for row in book.active.rows for cell in row if isinstance(cell.value, str)):
        cell.data_type = "s"  # and not a formula or an error, whatever it looks like
    book.properties.description = export.fit("\n".join(export.comments))
    book.save(content)
    yield content.getvalue()
