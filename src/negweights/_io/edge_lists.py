"""Text with an arc in each row: CSV, TSV and edge lists, below a header, sizes or nothing."""

import ast
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from negweights._base.plurals import counted
from negweights._graph.reshaping import parallel_ends
from negweights._io.arcs import Arcs
from negweights._io.columns import CHOOSE, add_records, arcs_of_columns, choose_ends, named_ends
from negweights._io.export import Export, count_isolated
from negweights._io.files import BLANKS, COMMENT, TOP_LINES, File, Rows
from negweights._io.matrices import line_of_names, matrix_of_rows, plain_matrix
from negweights._io.nodes import label_notes, number_ends
from negweights._io.numerals import MISSING, NumberText, looks_numeric
from negweights._io.rows import Table, counts_rows, numeric, split, trimmed
from negweights._io.sizes import Sizes, are_plain, refuse_unclear_sizes, stated_sizes, with_sizes
from negweights._io.source import Column, Words, as_list, quote
from negweights._labels import are_integers, integers_at

_DICT_LINE = re.compile(r"""(.+?)([ \t,;|]) *"?(\{\s*(?:'|"(?!")|\}|\w+ *:|$).*)""")
_TOTAL = re.compile(r"(grand |sub-?)?totals?:?|(sum|summe|average|mean):?|gesamt", re.IGNORECASE)
_TYPED_ROWS = 20  # a longer file was made by a program, which starts at node 0 only if it sorts


def read_edge_list(file: File, delimiter: str | None = None, first_node: int | None = None) -> Arcs:
    """With a `first_node`, the rows are known to start with sizes, and to count from there."""
    if _has_dict_lines(file):
        return _read_dict_lines(file)
    table, is_matrix = Table(file, delimiter), file.format == "matrix" or "zero" in file.settings
    file.says_arcs = file.format in ("edgelist", "cassis") or "header" in file.settings
    file.says_arcs |= bool(file.ends)
    names_line = None if file.says_arcs else line_of_names(table.top, is_matrix)
    if is_matrix or names_line:
        if file.ends or file.weight:
            raise file.error("this is an adjacency matrix, which has no columns to choose", 0)
        file.format = "matrix"
        plain = None if names_line else plain_matrix(file, table.delimiter)
        return plain or matrix_of_rows(file, dict(table.numbered(with_empty=True)), names_line)
    sizes = stated_sizes(table, first_node)
    usual = {BLANKS: "edgelist", "\t": "tsv"}.get(table.delimiter, "csv")
    file.format = file.format or ("judge" if sizes.is_judge else usual)
    file.says_arcs |= sizes.arcs is not None
    after, header = (sizes.last_line, None) if sizes.excludes_header else table.find_header()
    names, file.line = header or _names_without_header(table, after), after
    ends = choose_ends(file, names)
    columns, lines = _body(table, after, header, len(names), ends, sizes)
    if not lines and header is None and sizes.nodes is None:
        raise file.error("there are no arcs in it", 0)
    _refuse_summary_rows(file, columns, ends, lines)
    arcs = arcs_of_columns(file, names, columns, lines)
    if lines and not file.ends and not sizes.excludes_header:
        _refuse_stray_words(file, arcs, has_header=header is not None)
        if not named_ends(names):
            from_ends = [columns[ends[0]], columns[ends[1]], *columns[max(ends) + 1 :]]
            _refuse_other_order(table, arcs, from_ends, header)
        if not (header or file.says_arcs or named_ends(names)):
            _refuse_unclear_header(table, arcs)
            refuse_unclear_sizes(table, arcs)
    return with_sizes(arcs, sizes, file)


def _names_without_header(table: Table, after: int) -> list[str]:
    """The last comment above the rows may name the columns."""
    width = next((max(len(row), 2) for line, row in table.top.items() if line > after), 3)
    splits = (split("".join(table.file.comments[-1:]), x) for x in (table.delimiter, ",", BLANKS))
    return next((x for x in splits if x and len(x) == width and named_ends(x)), [""] * width)


def _body(
    table: Table, after: int, header: list[str] | None, width: int, ends: Any, sizes: Sizes
) -> tuple[list[Column], Sequence[int]]:
    """The columns, and the line of each row."""
    file, kept, header_text = table.file, set[int](), None
    if header:
        header_text = next(iter(file.go_to(after - 1)))
    may_be_long = file.unit == "row" or (header is None and (file.ends or sizes.konect))
    least = max(ends) + 1 if header or may_be_long else width

    def rows() -> Rows:
        for row in table.rows(kept):
            if table.last_text == header_text:  # joined files repeat their header
                if width == 2 and not any(any(numeric(row)) for row in table.top.values()):
                    raise file.error("this repeats the header; delete it, or quote it as an arc")
            elif len(row) == width and row[1]:
                yield row
            elif not any(row[:width]):  # a note beside a sheet's table
                continue
            elif sizes.is_judge and not any(row[1:]) and row[0].isdecimal():
                sizes.last_source[file.line] = int(row[0])
            elif len(row) >= least and (may_be_long or not any(row[width:])):
                yield row
            else:
                _refuse_summary_rows(file, [[cell] for cell in [*row, ""]], (0, 1), [file.line])
                cause = f"this row has {counted(len(row), 'field')}, but the table has {width}"
                advice = "put a cell that holds the delimiter in quotes, or name the --format"
                raise file.error(f"{cause}; {'is it cut short?' if len(row) < least else advice}")

    def accepts(columns: list[Column]) -> bool:
        """The core knows no rules or repeated headers, and keeps no spelling of a number."""
        if isinstance(columns[0], Words):
            text = "".join(words := columns[0].distinct.tolist())
            is_repeated = header is not None and header[ends[1]] in map(str.strip, words)
            is_long = any(any(column[:]) for column in columns[width:])
            return text.isprintable() and not ("---" in text or is_repeated or is_long)
        chosen = [columns[at] for at in (0, *ends)] if file.is_decimal.get(".") else columns
        return all(getattr(column, "dtype", None) == np.int64 for column in chosen)

    found = file.go_to(after).columns(rows, width, table.delimiter, accepts)
    if header or table.delimiter != BLANKS:
        kept.update(_marked_rows(table, after, found[0], ends, has_header=header is not None))
    return file.go_to(after).columns(rows, width, table.delimiter, accepts) if kept else found


def _marked_rows(
    table: Table, after: int, columns: list[Column], ends: Any, *, has_header: bool
) -> Iterator[int]:
    """The lines that start as comments do, but are rows, like `#rust,#go,3`."""
    rows = {at: row for at, row in table.marked.items() if at > after and len(row) > max(ends)}
    nodes = {str(cell) for end in ends for cell in as_list(columns[end])} if rows else set()
    nodes |= {cell for row in rows.values() for cell in row[1:]}
    for line, row in rows.items():
        bare = row[0].lstrip("#%/")
        is_remark = not bare[:1].strip() or bool(named_ends(row)) or len(row) > len(columns)
        is_remark |= 0 in ends and all(numeric([bare, row[1]]))  # an arc that is switched off
        is_new = has_header and 0 in ends and bare not in nodes and not is_remark
        fits = has_header or (len(row) == len(columns) and all(numeric(row[2:3])))
        if is_new or row[0] in nodes or re.fullmatch(r"(#|%|//)\S+", row[1]):
            yield line
        elif fits and not is_remark:
            advice = "put a blank after the mark for a comment, or an apostrophe before it"
            raise table.file.error(f"{quote(row[0])} may start a comment or a row; {advice}", line)


def _refuse_summary_rows(
    file: File, columns: list[Column], ends: Any, lines: Sequence[int]
) -> None:
    """A total below the table, or units below its header, would become an arc."""
    tails, heads = (columns[end] for end in ends)
    for row in (-1, 0) if lines and not isinstance(tails, np.ndarray) else ():
        cells, pair = [str(column[row]) for column in columns], (tails[row], heads[row])
        if row:
            kind, fits = "totals", any(map(_TOTAL.fullmatch, cells)) or not any(pair)
        else:
            below = [numeric([str(cell) for cell in column[1:3]]) for column in columns]
            kind = "units"
            pairs = zip(cells, below, strict=True)
            has_unit = any(all(x or [False]) and not MISSING.fullmatch(cell) for cell, x in pairs)
            fits = has_unit and not any(numeric(cells))
        named = [*filter(_TOTAL.fullmatch, pair)] or [x for x in pair if re.search(r"\w", x)]
        if fits and all((as_list(tails) + as_list(heads)).count(x) == pair.count(x) for x in named):
            advice = "delete it, or if it is an arc, move it among the others"
            raise file.error(f"this looks like a row of {kind}; {advice}", lines[row])


def _refuse_stray_words(file: File, arcs: Arcs, *, has_header: bool) -> None:
    """Among numbered nodes, a word may be a slip. Below a header, only one such as NA is."""
    if not isinstance(arcs.labels[0], str) or not any(map(str.isdecimal, map(str, arcs.labels))):
        return
    is_word = np.array([not str(label).lstrip("-").isdecimal() for label in arcs.labels])
    if is_word[arcs.tails].sum() + is_word[arcs.heads].sum() >= len(arcs.tails):
        return
    for node in np.flatnonzero(is_word).tolist():
        if not has_header or MISSING.fullmatch(str(arcs.labels[node])):
            cause = f"the node {arcs.labels[node]!r:.40} is not a whole number, though most are"
            line = arcs.lines[int(np.argmax((arcs.tails == node) | (arcs.heads == node)))]
            raise file.error(f"{cause}; if it is a name, say so by giving --columns", line)


def _refuse_other_order(table: Table, arcs: Arcs, columns: list[Column], header: Any) -> None:
    """For ends that only their places name."""
    first, second, third = ([str(cell) for cell in x[:TOP_LINES]] for x in [*columns, []][:3])
    cause = ""
    if re.fullmatch(r"<?-+>|--|\u2192", second[0]) or re.fullmatch(r".*:|\([^)]*", first[0]):
        cause = f"{quote(f'{first[0]} {second[0]}')} does not look like a tail and a head"
    is_counted = not header and len(first) > 2 and counts_rows(first)
    if is_counted and (columns[3:] or _may_be_two_ends(table, arcs)):
        cause = "the first column may hold the tails, or number the rows"
    for odd, end in ((set(first), set(second)), (set(second), set(first))):
        are_relations = not odd & end and not any(numeric(third))
        are_weights = any(re.fullmatch(r"-\d+|-?\d*[.,]\d*[1-9]\d*", x) for x in odd - end)
        if end & set(third) and (are_relations or (are_weights and all(map(str.isdecimal, third)))):
            cause = "the third column holds nodes, so it may be an end of the arcs"
    if cause:
        raise table.file.error(f"{cause}; {CHOOSE}", arcs.lines[0])


def _may_be_two_ends(table: Table, arcs: Arcs) -> bool:
    """Of two columns beside tails that count. In a path, cycle or tree, arcs all rise or fall."""
    thirds = ["".join(row[2:3]) for line, row in table.top.items() if line >= arcs.lines[0]]
    has_weights = any(looks_numeric(cell) and not cell.isdecimal() for cell in thirds)
    if table.file.says_arcs or has_weights or not all(thirds):
        return False
    if not are_integers(arcs.labels):
        return True
    tails, heads = (integers_at(arcs.labels, nodes) for nodes in (arcs.tails, arcs.heads))
    has_loop, rises = (heads == tails)[:-1].any(), (heads > tails)[1:-1]
    return bool(has_loop or rises.any() != rises.all() or heads.max() > tails.max() + 1)


def _refuse_unclear_header(table: Table, arcs: Arcs) -> None:
    """Without weights, a header looks like any other row, and pandas' 0,1,2 like an arc."""
    file, first, size = table.file, table.top.get(arcs.lines[0], []), len(arcs.tails)
    own = [arcs.tails[0], arcs.heads[0]]
    is_alone = not np.isin(own, np.concatenate([arcs.tails[1:], arcs.heads[1:]])).any()
    if first != list(map(str, range(len(first)))):
        others_recur = size > 3 or len(arcs.labels) < 2 * size
        is_unclear = is_alone and others_recur and not any(numeric(first))
    elif table.delimiter == BLANKS:  # here many a graph does start with 0 1, or with 0 1 2
        is_unclear = size > 2 and (is_alone or _first_arc_stands_out(table, arcs))
    else:
        is_unclear = len(first) > 2 or is_alone
    if is_unclear and first and size > 1:
        cause = f"the first row, {quote(' '.join(first))}, may be a header or an arc"
        advice = f"say --format {file.format}:header=yes or header=no"
        raise file.error(f"{cause}; {advice}", arcs.lines[0])


def _first_arc_stands_out(table: Table, arcs: Arcs) -> bool:
    """Whether 0 1, with any weight 2, is unlike the arcs below it."""
    tails, heads, zero = arcs.tails[1:], arcs.heads[1:], arcs.tails[0]
    is_repeated = ((tails == zero) & (heads == arcs.heads[0])).any()
    if is_repeated and parallel_ends(replace(arcs, tails=tails, heads=heads)) is None:
        return True
    weights = [row[2] for line, row in table.top.items() if line > arcs.lines[0] and row[2:]]
    is_shuffled = len(tails) > _TYPED_ROWS and bool((np.diff(tails) < 0).any())
    counts_from_one = zero not in tails and zero not in heads
    return bool(weights) and (counts_from_one or is_shuffled or all("." in x for x in weights))


def _has_dict_lines(file: File) -> bool:
    """As `networkx.write_edgelist` writes them. In CSV, a column of dicts has a header above it."""
    for line in file.top[:4]:
        if "{" in line and _DICT_LINE.fullmatch(line):
            return True
        if any(named_ends(split(line, mark) or []) for mark in ",;\t"):
            break
    return False


def _read_dict_lines(file: File) -> Arcs:
    rows, records, lines, mark = list[list[str]](), [], list[int](), BLANKS
    for line in file.go_to(0):
        parts = _DICT_LINE.fullmatch(line)
        start, mark = parts.groups()[:2] if parts else (line, mark)
        row = trimmed(split(start, mark) or [])
        is_title = not lines and not parts and len(row) not in (2, 3)
        if is_title or COMMENT.match(line) or not line.strip("\t ,;|"):
            continue
        rows.append(row)
        if len(row) not in (2, 3) or len(row) != len(rows[0]) or not all(numeric(row[2:])):
            raise file.error(f"{quote(line)} does not look like a tail, a head and a dict")
        records.append(_record(file, parts[3].rstrip('" \t,;|')) if parts else {})
        if row[2:] and str(records[-1].setdefault("weight", row[2])) != row[2]:
            raise file.error("the weight has two values, before the dict and in it; keep one")
        lines.append(file.line)
    file.format, file.has_words = "edgelist", True
    tails, heads = ([row[end] for row in rows] for end in (0, 1))
    return add_records(file, Arcs(*number_ends(tails, heads, file, lines), lines=lines), records)


def _record(file: File, text: str) -> dict[Any, Any]:
    """Nothing is run. A call such as `np.float64(0.5)` or `Decimal('0.1')` is its argument."""

    def value(node: Any) -> Any:
        if isinstance(node, ast.Call) and len(node.args) == 1:
            return value(node.args[0])
        try:
            found = ast.literal_eval(node)
        except (ValueError, TypeError):
            return ast.unparse(node)
        return NumberText(ast.get_source_segment(text, node)) if isinstance(found, float) else found

    if plain := re.fullmatch(r"\{'weight': (-?[\d.]+)\}", text):  # the usual one, fast
        return {"weight": NumberText(plain[1])}
    with suppress(SyntaxError, ValueError, MemoryError):
        tree = ast.parse(text := re.sub(r"(?<=: )<[^<>'\"]*>", "None", text), mode="eval").body
        if isinstance(tree, ast.Dict) and None not in tree.keys:
            return dict(zip(map(value, tree.keys), map(value, tree.values), strict=True))
    raise file.error("this '{' is never closed, or holds no Python dict")


def write_edge_list(export: Export) -> Iterator[bytes]:
    graph, labels = export.graph, export.graph.labels
    comments = [*export.comments, f"Nodes: {graph.num_nodes} Edges: {graph.num_arcs}"]
    are_implied = are_integers(labels) and not count_isolated(graph)
    if not are_implied or (np.diff(integers_at(labels, np.arange(len(labels)))) < 0).any():
        comments += label_notes(labels)
    yield "".join(f"# {comment}\n" for comment in comments).encode()
    yield from export.rows(labels if are_plain(labels) else range(len(labels)), export.weights)


def write_csv(export: Export) -> Iterator[bytes]:
    def quoted(cells: Sequence[str]) -> list[str]:
        needs_quotes = re.compile(r'[",;|\t\n]|\s$|^source$').search  # or a second header starts
        return ['"{}"'.format(x.replace('"', '""')) if needs_quotes(x) else x for x in cells]

    (names, labels, columns), delimiter = export.cells(), "\t" if export.format == "tsv" else ","
    words = quoted(labels) if isinstance(labels, list) else []
    # Without the byte-order mark, Excel takes UTF-8 for a code page.
    is_ascii = all(cell.isascii() for column in (names, words, *columns) for cell in column)
    header = delimiter.join([*names[:2], *quoted(names[2:])]) + "\n"
    yield header.encode("ascii" if is_ascii else "utf-8-sig")
    yield from export.rows(words or labels, [*export.weights, *map(quoted, columns)], "", delimiter)
