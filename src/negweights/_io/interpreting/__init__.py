"""From cells to a graph, by the same rules for every file and object.

Each row, column and value is used, or skipped for a reason that docs/formats.md gives. Where a
second reading fits and would give another result, a `Doubt` names both and what decides.
"""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import Attributes, LazyRecords, Record, as_read, is_two_way
from negweights._graph import assemble
from negweights._graph.reshaping import with_reverses
from negweights._io.cells import ABSENT, Broken, Column, as_list, typed_value, with_floats
from negweights._io.interpreting import doubts, sizes
from negweights._io.interpreting.grids import table_of_grid
from negweights._io.interpreting.labels import label_nodes
from negweights._io.interpreting.matrices import table_of_matrix
from negweights._io.interpreting.numbers import NoValue, read_weights
from negweights._io.interpreting.result import Reading
from negweights._io.interpreting.roles import choose_roles, top_values
from negweights._io.messages import NoWeights
from negweights._io.names import unguard
from negweights._io.numerals import numbers_if_plain
from negweights._io.table import CellGrid, Choices, Ends, Matrix, Roles, Source, Table

__all__ = ["Reading", "interpret"]


def interpret(source: Source, choices: Choices) -> Reading:
    if isinstance(source, CellGrid):
        source = table_of_grid(source, choices)
    table = table_of_matrix(source, choices) if isinstance(source, Matrix) else source
    place, roles = table.place, table.roles or choose_roles(table, choices)
    place.line = 0
    ends = table.ends or _ends(table, roles)
    weights, fault = _weights(table, roles, choices)
    if table.preamble and sizes.starts_with_sizes(table, table.preamble, choices, ends):
        ends, table.top = Ends(ends.tails[1:], ends.heads[1:]), table.top[1:]
        weights = None if weights is None else weights[1:]
    _question_rows(table, roles, choices, ends, weights)
    tails, heads, labels = label_nodes(table, ends, trusted=bool(choices.ends))
    attributes = _attributes(table, roles, choices, len(tails))
    attributes = sizes.with_source(table, attributes, labels)
    graph = assemble(tails, heads, labels, None, attributes).with_weights(weights)
    two_way = not table.lists_reverses and (
        choices.undirected or _two_way(table, roles, len(tails))
    )
    graph, rows = with_reverses(graph, two_way, negated=table.is_skew)
    is_open = roles.ends and roles.direction is None
    if is_open and (doubt := doubts.question_one_way(table, graph, rows)):
        place.question(doubt)
    doubt = roles.doubt or doubts.question_weights(table, roles, ends)
    told = place.locate(doubt) if doubt and weights is not None else ""
    format = "judge" if table.preamble and table.preamble.is_judge else table.format
    comments = table.notes.comments if table.notes else []
    if not table.names:
        return Reading(graph, format, told, fault, table.samples, comments=comments)
    further = replace(table, roles=roles, ends=None, weights=None)  # these are large, and used up
    return Reading(graph, format, told, fault, table.samples, further, rows, comments)


def _ends(table: Table, roles: Roles) -> Ends:
    tails, heads = columns = [table.column(at) for at in roles.ends]
    for at, column in zip(roles.ends, columns, strict=True):
        is_whole = isinstance(column, np.ndarray) and column.dtype.kind in "iu"
        if not is_whole and None in (cells := list(map(typed_value, column))):
            cause = f"row {cells.index(None)} has no value for {table.names[at]!r}"
            doubt = doubts.question_square(top_values(table)) if roles.by_place else None
            raise ValueError(f"{cause}; {table.place.told(doubt)}" if doubt else cause)
    return Ends.of(tails, heads)


def _weights(
    table: Table, roles: Roles, choices: Choices
) -> tuple[NDArray[Any] | None, Exception | None]:
    """Most functions overwrite or ignore old weights, so only the others hear of a missing one."""
    place, column = table.place, table.weights
    is_collected = table.preamble is not None and table.defaults is None
    if roles.weight is not None and not is_collected:
        column = table.filled(roles.weight, 1)  # as in networkx, an edge without one weighs 1
    try:
        weights = None if column is None else read_weights(table, roles, column)
    except (TypeError, ValueError) as error:
        if roles.is_guess and place.name:
            return None, NoWeights(*error.args)
        if place.name and not isinstance(error, NoValue):
            raise
        return None, error.with_traceback(None)
    if weights is None and roles.doubt is not None:
        cause = f"{place.name or 'the graph'} has no weights: {place.told(roles.doubt)}"
        return None, (NoWeights if choices.weight is None else ValueError)(cause)
    is_filler = table.notes and table.notes.unweighted and np.all(weights == 1)
    return None if is_filler else weights, None


def _question_rows(
    table: Table, roles: Roles, choices: Choices, ends: Ends, weights: NDArray[Any] | None
) -> None:
    """Whether the rows may be something else than arcs, or their columns in another order."""
    place, preamble = table.place, table.preamble
    if table.is_sparse_matrix and (doubt := doubts.question_repeats(table, ends)):
        place.question(doubt)
    is_declared = (table.notes and table.notes.line) or (preamble and preamble.konect[0])
    if is_declared or not roles.by_place:
        return
    top = top_values(table)
    are_named = not all(str(name).isdecimal() for name in table.names) or bool(choices.weight)
    doubt = doubts.question_square(top) if table.may_be_matrix else None
    is_open = preamble and not (table.names or preamble.sizes_line or choices.says_arcs)
    if is_open and roles.weight is None and table.delimiter != " " and top:
        doubt = doubts.question_first_row(top)
    doubt = doubt or doubts.question_places(top, roles.ends[0], roles.ends[1], named=are_named)
    if is_open and weights is not None and ends.cells is None:
        doubt = doubt or doubts.question_first_arc(top, ends, weights, choices.undirected)
    if doubt and (not place.is_in_doubt or (preamble and preamble.sizes_line)):  # one at a time
        place.question(replace(doubt, is_grave=False), table.first_line)


def _two_way(table: Table, roles: Roles, size: int) -> NDArray[np.bool_] | bool:
    default = table.two_way
    if isinstance(default, np.ndarray):
        default = default[len(default) - size :]  # without a first row that held sizes
    if roles.direction is None:
        return default
    name, two_way = table.names[roles.direction], np.broadcast_to(default, size).copy()
    for row, cell in enumerate(as_list(table.column(roles.direction))):
        if typed_value(cell) not in (None, ""):
            if (is_edge := is_two_way(name, cell)) is None:
                words = "Directed or Undirected" if as_read(name) == "type" else "true or false"
                raise table.place.error(f"{name!r} is {words}, not {cell!r}", table.line_of(row))
            two_way[row] = is_edge
    return two_way


def _attributes(table: Table, roles: Roles, choices: Choices, size: int) -> Attributes:
    """The other columns. Old weights stay among them, unless new ones would take their name."""
    is_call = not table.place.name and (bool(table.names) or table.defaults is not None)
    key = choices.weight if is_call and choices.weight is not None else "weight"
    used, weight_name = {*roles.ends, roles.direction}, ""
    if roles.weight is not None:
        name = table.names[roles.weight] if table.names else f"column {roles.weight + 1}"
        weight_name = str(name)
        if name == key or weight_name.casefold() == key == "weight":
            used.add(roles.weight)
    kept: dict[Hashable, int] = {}
    for at, name in enumerate(table.names):
        if at not in used and (name != "" or table.delimiter is None):
            if table.delimiter is not None and isinstance(name, str):
                name = table.place.repair(unguard(name) or str(name), 1, is_vital=False)
            kept[f"{name}_{at + 1}" if name in kept else name] = at
    # Without a name, a value has nothing to be kept under. A first such column numbers the rows.
    used |= {roles.weight, *kept.values(), *([0] if table.names else [])}
    filled = {at for row in table.top for at, cell in enumerate(row) if table.preamble and cell}
    skipped = tuple(
        f"column {at + 1}" for at in sorted(filled - used)[:12] if table.defaults is None
    )
    given = table.attributes
    return replace(
        given,
        arcs=_records(table, kept, size) if kept else given.arcs,
        skipped=given.skipped + skipped,
        weight_key=key,
        weight_name=weight_name,
    )


def _records(table: Table, kept: dict[Hashable, int], size: int) -> LazyRecords:
    # An object is copied, since the records are made later and it may have changed by then.
    copies = {} if table.place.name else {at: table.column(at).copy() for at in kept.values()}
    table = replace(table, ends=None, weights=None, top=())
    place, fill, has_records = table.place, table.filled, table.defaults is not None
    is_text = table.delimiter is not None and not has_records

    def values(at: int) -> Sequence[Any]:
        cells: Column = copies[at] if copies else fill(at, ABSENT)
        if has_records:
            return list(cells) if copies else with_floats(cells)
        if is_text:
            words = ("" if type(cell) is Broken and cell == "1" else cell for cell in cells)
            cells = [place.repair(unguard(word) or word, 1, is_vital=False) for word in words]
            cells = numbers_if_plain(list(map(str, cells)))
        return [ABSENT if typed_value(cell) is None else cell for cell in as_list(cells)]

    def make() -> list[Record]:
        rows = zip(*map(values, kept.values()), strict=True)
        pairs = (zip(kept, row, strict=True) for row in rows)
        return [{name: cell for name, cell in row if cell is not ABSENT} for row in pairs]

    return LazyRecords(list(kept), size, make)
