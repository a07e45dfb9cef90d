"""Reading tables with an arc in each row: edge lists, CSV and TSV."""

import itertools
import re
from dataclasses import replace

from negweights._attributes import Attributes, LazyRecords, Record
from negweights._check import check
from negweights._formats.arcs import Arcs, Fields
from negweights._formats.cells import BLANKS, QuotingError, records_of, split_cells, try_split
from negweights._formats.matrices import matrix_if_plain
from negweights._formats.names import unguard
from negweights._formats.numerals import looks_numeric
from negweights._formats.options import NO_WEIGHT, Options
from negweights._formats.preamble import Preamble, read_comments, read_sizes
from negweights._formats.remarks import Remarks
from negweights._formats.table_layout import Layout, find_layout
from negweights._formats.table_nodes import TableNodes
from negweights._formats.table_sizes import check_count, join_sides, with_all_nodes
from negweights._formats.text import Text, quote
from negweights._graph import MAX_SIZE, Graph, annotated
from negweights._interop import readings
from negweights._interop.column_names import is_two_way

_MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}\.\d{3}")
_OTHER_KEY_IN_DICT = re.compile(r""" \{(.*, *)?['"](?!weight['"])[^'"]*['"]:""")
_FORMAT_OF_DELIMITER = {BLANKS: "edgelist", "\t": "tsv"}


def read_table(text: Text, options: Options, delimiter: str | None = None) -> Graph:
    remarks = Remarks(text)
    preamble = read_comments(text, remarks)
    if not (preamble.bare or preamble.sizes_line):
        is_open = not options.says_arcs and options.format != "judge"
        if is_open and (matrix := matrix_if_plain(text, options)):
            return matrix
        if options.header is None:
            read_sizes(text, preamble, remarks, are_certain=options.format == "judge")
    if options.weight is None and preamble.konect[1] == "dynamic":
        raise text.error("this KONECT file adds and removes edges; --columns 1,2 reads all", 1)
    if options.weight is None and preamble.konect[1] == "unweighted":
        options = replace(options, weight=NO_WEIGHT)
    layout = find_layout(
        text,
        options,
        remarks,
        delimiter or preamble.delimiter,
        bare=preamble.bare,
        last_comment=preamble.last_comment,
    )
    _question_points(text, layout)
    skipped = _skipped(text, layout)
    arcs = Arcs(
        text,
        preamble.ids,
        comma_is_point=layout.delimiter == ";",
        weight=layout.weight,
        names=layout.header or [f"column {at + 1}" for at in range(min(layout.width, 1000))],
    )
    nodes = TableNodes(text, arcs)
    _Rows(text, layout, preamble, remarks, arcs, nodes, any_width=options.ends is not None).read()
    if layout.by_place and not preamble.konect[0] and not preamble.notes.line:
        _question_places(text, layout, options, preamble, arcs, nodes)
    check_count(text, preamble, arcs)
    if not arcs and not preamble.sizes_line and layout.header is None:
        raise text.error("there are no arcs in it", 0)

    format = "judge" if preamble.fills_up else _FORMAT_OF_DELIMITER.get(layout.delimiter, "csv")
    attributes = Attributes(arcs=_records(text, layout, arcs), format=format, skipped=skipped)
    if preamble.ids is not None:
        return arcs.graph(preamble.ids, options.undirected, attributes=attributes)
    if preamble.konect[0] == "bip" and nodes.are_integers:
        tails, heads, labels = join_sides(text, preamble, arcs)
    else:
        trusted = options.ends is not None or preamble.notes.line > 0
        numbered = nodes.finish(trusted=trusted, has_header=layout.header is not None)
        tails, heads, labels = with_all_nodes(text, preamble, numbered)
    graph = arcs.graph(labels, options.undirected, ends=(tails, heads), attributes=attributes)
    if not (preamble.sizes_line or layout.header or options.says_arcs or text.is_in_doubt):
        _question_first_arc(text, layout, graph, 1 + options.undirected)
    if not preamble.sources:
        return graph
    source, *target = preamble.sources
    if source not in labels:
        raise text.error(f"the source {source} is none of the nodes", preamble.sizes_line)
    skipped += tuple(f"the target {node}" for node in target)
    return annotated(graph, source=labels.index(source), skipped=skipped)


def _question_places(
    text: Text, layout: Layout, options: Options, preamble: Preamble, arcs: Arcs, nodes: TableNodes
) -> None:
    """Nothing has named the columns. Takes a first row of sizes out of the arcs."""
    top, doubt = layout.top, None
    is_open = not (layout.header or preamble.sizes_line or options.says_arcs)
    if is_open and nodes.are_integers and arcs:
        are_sizes, doubt = readings.states_sizes(top[0], *(ends[1:] for ends in arcs.ends()))
        if are_sizes:
            arcs.drop_first()
            preamble.set_counts(text, list(map(str, top[0])))
            preamble.sizes_line, top = layout.first_line, top[1:]
    elif is_open and layout.weight.column is None and layout.delimiter != BLANKS and top:
        doubt = readings.question_first_row(top)
    are_named = bool(layout.header or options.weight)
    doubt = doubt or readings.question_places(top, layout.tail, layout.head, named=are_named)
    if doubt and (preamble.sizes_line or not text.is_in_doubt):  # one question at a time
        text.question(doubt, layout.first_line)


def _question_first_arc(text: Text, layout: Layout, graph: Graph, arcs: int) -> None:
    """`0 1 2` is a usual arc and a rare header, so it is questioned only if it decides."""
    if layout.top[:1] != [[0, 1, 2]] or graph.weights is None or not text.needs_weights:
        return
    rest = Graph(graph.tails[arcs:], graph.heads[arcs:], weights=graph.weights[arcs:])
    if graph.weights.min() < 0 and not check(graph) and check(rest):
        text.question(readings.maybe_header(layout.top[0]), layout.first_line)


def _question_points(text: Text, layout: Layout) -> None:
    """Where semicolons separate cells, 2.500 often means 2500. Looks at the coming lines."""
    if layout.delimiter != ";" or layout.weight.column is None:
        return
    dotted = {
        line: cell
        for line, row in enumerate(itertools.islice(text.peek(), 1000), text.line + 1)
        for cell in try_split(row, ";")[layout.weight.column :][:1]
        if "." in cell or "," in cell
    }
    if dotted and all(map(_MAYBE_THOUSANDS.fullmatch, dotted.values())):
        line = min(dotted)
        text.warn(f"the point in {quote(dotted[line])} was read as a decimal point", line)


def _skipped(text: Text, layout: Layout) -> tuple[str, ...]:
    """Without a header, further values have no name to be kept under."""
    if layout.header:
        return ()
    used = (layout.tail, layout.head, layout.weight.column)
    others = [at + 1 for at in range(max(map(len, layout.top), default=0)) if at not in used]
    skipped = [f"column {number}" for number in others[:12]]
    if any(map(_OTHER_KEY_IN_DICT.search, itertools.islice(text.peek(), readings.TOP_ROWS))):
        skipped.append("the attributes in braces")
    return tuple(skipped)


def _attribute_names(layout: Layout) -> dict[int, str]:
    """The columns beside the arc's own. Old weights stay too, unless their name is `weight`."""
    names: dict[int, str] = {}
    for at, name in enumerate(layout.header or ()):
        is_replaced = at == layout.weight.column and name.casefold() == "weight"
        if name and at not in (layout.tail, layout.head, layout.type) and not is_replaced:
            names[at] = f"{name}_{at + 1}" if name in names.values() else name
    return names


def _records(text: Text, layout: Layout, arcs: Arcs) -> LazyRecords | tuple[()]:
    names, rows = _attribute_names(layout), arcs.kept_rows(layout.delimiter)

    def clean(cell: str) -> str:
        return text.repair_or_mark(unguard(cell) or cell)

    def make() -> list[Record]:
        cells = (
            [clean(cell) if at in names else "" for at, cell in enumerate(row)] for row in rows()
        )
        return records_of({at: clean(name) for at, name in names.items()}, cells)

    return LazyRecords(list(names.values()), len(arcs), make) if names else ()


class _Rows:
    def __init__(
        self,
        text: Text,
        layout: Layout,
        preamble: Preamble,
        remarks: Remarks,
        arcs: Arcs,
        nodes: TableNodes,
        *,
        any_width: bool,
    ) -> None:
        self._text, self._layout, self._arcs, self._nodes = text, layout, arcs, nodes
        self._two_way, self._has_ids = preamble.two_way, preamble.ids is not None
        self._remarks, self._keeps_cells = remarks, bool(_attribute_names(layout))
        self._ends_width = max(layout.tail, layout.head) + 1
        # Rows of other widths are a sign of another format, or of a delimiter within a cell.
        loose = any_width or bool(preamble.konect[0])
        least = self._ends_width if loose or layout.header else layout.width
        most = MAX_SIZE if loose and not layout.header else layout.width
        self._fields = Fields(
            layout.tail, layout.head, layout.weight.column, layout.delimiter, least=least, most=most
        )

    def read(self) -> None:
        text, layout = self._text, self._layout
        header = None
        for line in text:
            start = text.line
            if start < layout.first_line or (line.lstrip()[:1] in "#%/" and self._is_remark(line)):
                continue
            try:
                cells = split_cells(line, layout.delimiter, text)
            except QuotingError as error:
                raise text.error(str(error), start) from None
            if layout.header and start == layout.first_line:
                header = line
            elif cells and not (line == header and self._skips_second_header()):
                self._read_row(cells, line)

    def _skips_second_header(self) -> bool:
        """Joined files repeat their header. Among names without weights, it may be an arc."""
        if self._layout.weight.column is not None or (self._arcs and self._nodes.are_integers):
            return True
        self._text.warn("this row repeats the header, and was read as an arc")
        return False

    def _is_remark(self, line: str) -> bool:
        """Below a header, a line such as `#rust,#python` is a row."""
        layout, line = self._layout, line.strip()
        cells = try_split(line, layout.delimiter)
        if not self._remarks(line) or (cells[1:] and cells[0] in self._nodes):
            return False
        if re.match(r"[#%/]*(\s|$)", line) or len(cells) < self._ends_width:
            return True
        if layout.header and not re.match(r"[#%/]+-?\d+\b", line):
            return False
        weight = _cell(cells, layout.weight.column)
        fits = len(cells) == layout.width and (weight is None or looks_numeric(weight))
        if fits and layout.delimiter != BLANKS and not looks_numeric(cells[1]):
            self._text.warn(
                f"this line was skipped as a comment, but may be an arc from {quote(cells[0])}; "
                "put that label in quotes, or a blank after the mark"
            )
        return True

    def _read_row(self, cells: list[str], line: str) -> None:
        layout, arcs = self._layout, self._arcs
        if not self._fields.least <= len(cells) <= self._fields.most:
            raise self._wrong_width(cells)
        tail, head = cells[layout.tail], cells[layout.head]
        if not tail.strip() or not head.strip():
            raise self._text.error(f"the {'head' if tail.strip() else 'tail'} is missing")
        ends = (arcs.node(tail), arcs.node(head)) if self._has_ids else self._nodes.ends(tail, head)
        arcs.two_way = self._two_way
        if kind := _cell(cells, layout.type):
            if (two_way := is_two_way(kind)) is None:
                raise self._text.error(f"the type is Directed or Undirected, not {quote(kind)}")
            arcs.two_way = two_way
        weight = _cell(cells, column := layout.weight.column)
        if weight is None and column is not None and not self._text.needs_weights:
            weight = (
                "NA"
                if line.count(layout.delimiter) >= column > 0 and layout.delimiter != BLANKS
                else None
            )
        arcs.add(*ends, weight)
        if self._keeps_cells:
            arcs.keep(cells)
        if self._nodes.are_integers and layout.type is None:
            arcs.scan(self._fields)

    def _wrong_width(self, cells: list[str]) -> ValueError:
        layout = self._layout
        if len(cells) < self._ends_width:
            found = quote(layout.delimiter.join(cells))
            return self._text.error(f"expected a tail and a head, but found {found}")
        model = "the header" if layout.header else f"line {layout.first_line}"
        if len(cells) < layout.width:
            guess = "is the file cut short?"
        elif layout.delimiter == ",":
            guess = "put a cell that holds a comma in quotes"
        else:
            guess = "--columns chooses fields, and --format another format"
        return self._text.error(
            f"this row has {len(cells)} fields, but {model} has {layout.width}; {guess}"
        )


def _cell(cells: list[str], column: int | None) -> str | None:
    return None if column is None or column >= len(cells) else cells[column].strip() or None
