"""Which column is the tail, the head, the weight and the direction. Every table comes here."""

import re
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from numbers import Number
from typing import Any

import numpy as np

from negweights._attributes import Attributes, Record, as_read, is_two_way, names_in
from negweights._graph.reshaping import lacks_reverse
from negweights._io.arcs import ABSENT, Arcs, exact_weights, find_column, is_gap, with_floats
from negweights._io.matrices import refuse_if_matrix
from negweights._io.nodes import number_ends, unguard
from negweights._io.numerals import MISSING, looks_numeric
from negweights._io.source import Column, NoWeights, Source, as_list, listed

# In order of preference. The first four are names that no node is likely to have.
_TAILS = ("source", "tail", "from", "src", "origin", "start", "sender", "u", "i", "1", "a")
_HEADS = ("target", "head", "to", "dst", "dest", "destination", "end", "sink", "tgt", "receiver")
_ENDS = _TAILS, (*_HEADS, "recipient", "v", "j", "2", "b")
# Many of these mean other things too, so they only cast doubt on the order of two columns.
_LIKE_TAILS = "von quelle départ origen origine origem desde откуда 起点 predecessor pred caller"
_LIKE_HEADS = "nach ziel zielort zielknoten bis empfänger vers arrivée cible destino hasta para"
_LIKE_HEADS += " destinazione arrivo naar doel till куда 终点 successor callee downstream payee"
_WEIGHTS = ("weight", "weights", "w", "cost", "length", "distance", "dist", "value")
_NO_WEIGHTS = {"year", "date", "timestamp", "key", "type", "unnamed", "osmid"}
_FILLERS = ("node", "vertex", "id", "name", "label", "index", "edge", "arc")
_TWO_WAY = re.compile(r"(?:is)?(?:(oneway)|twoway|bothways|bidirectional|undirected)")
CHOOSE = "choose with --columns TAIL,HEAD[,WEIGHT], by name or by number"


def _words(name: Hashable) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", str(name)).casefold()
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"(node|vertex)(id)?", " ", spaced))
    return [word for word in words if word not in _FILLERS]


def end_candidates(names: Sequence[Hashable]) -> list[list[int]]:
    """The columns that may be the tail, and the head. Of each, only those named most plainly."""
    # A bare 1 or a is a node. With a filler, as in node1 or "Vertex A", it is a name.
    folded = {at: str(name).casefold() for at, name in enumerate(names[:200])}
    named = [at for at in folded if not re.fullmatch(r"[\d.+-]*|a|b", folded[at])]
    words, found = {at: " ".join(_words(names[at])) for at in named}, []
    if {"0", "3", "c"} & set(words.values()):  # node_0 to node_4 are the nodes of a matrix
        words = {at: word for at, word in words.items() if word not in ("1", "2", "a", "b")}
    for choices in _ENDS:
        ranks = {at: (choices.index(x), folded[at] != x) for at, x in words.items() if x in choices}
        found.append([at for at, rank in ranks.items() if rank == min(ranks.values())])
    return found


def named_ends(names: Sequence[Hashable]) -> tuple[int, int] | None:
    tails, heads = end_candidates(names)
    return (tails[0], heads[0]) if len(tails) == len(heads) == 1 else None


def is_plain_header(names: Sequence[Hashable]) -> bool:
    """Whether the ends have names that nodes are unlikely to have, as u, start and node1 may."""
    tails, heads = end_candidates(names)
    return bool(tails and heads) and _words(names[tails[0]])[0] in _TAILS[:4]


def is_weight_name(name: Hashable) -> bool:
    """A unit may follow the name, as in length_m or "Cost (EUR)"."""
    return next(iter(_words(name)), "") in _WEIGHTS


def _is_row_number(name: Hashable) -> bool:
    return _words(name)[:1] in ([], ["unnamed"])  # pandas reads its own index as "Unnamed: 0"


def _may_be_weight(name: Hashable) -> bool:
    """Not if a column of numbers with this name counts, dates or classifies its rows."""
    is_id = _is_row_number(name) or re.search(r"(^|[\W_])(?i:id)$|[a-z]I[dD]$", str(name))
    return is_weight_name(name) or not (is_id or _NO_WEIGHTS & set(_words(name)))


def _holds_numbers(column: Column, in_text: bool) -> bool:
    """Whether most of its first filled cells are numbers, or amounts such as -$3, (3) or 3 km."""

    def is_number(cell: Any) -> bool:
        if not isinstance(cell, str):
            return isinstance(cell, Number) and not isinstance(cell, bool)
        is_amount = re.fullmatch(r"\W*\d[\d.,]*(\W*| \w+)|#UNCOMPUTED!", cell)
        return in_text if looks_numeric(cell.strip()) else bool(is_amount)

    filled = (x for x in column if not is_gap(x) and not MISSING.fullmatch(str(x)))
    cells = list(islice(filled, 1000))
    return 2 * sum(map(is_number, cells)) > len(cells)


def choose_ends(source: Source, names: Sequence[Hashable]) -> tuple[int, int]:
    """By the caller's word, by their names, or by their places if no others could be meant."""
    if source.ends:
        return _asked(source, names, source.ends[0]), _asked(source, names, source.ends[1])
    if set(names) == {""}:
        return 0, 1
    if (ends := named_ends(names)) and not _has_earlier_pair(names, ends):
        return ends
    first = int(len(names) > 2 and _is_row_number(names[0]) and not is_weight_name(names[2]))
    others = [name for name in names[first:] if not is_weight_name(name)]
    tails, heads = ([name for name in others if _speaks_of(name, end)] for end in _ENDS)
    is_pair = len(tails) == len(heads) == 1 and len(others) < 4 and not ends
    if is_pair and set(_words(tails[0])) - {*_ENDS[0]} == set(_words(heads[0])) - {*_ENDS[1]}:
        return names.index(tails[0]), names.index(heads[0])  # such as from_city and to_city
    is_clear = len(others) in (2, 3) and others[:2] == list(names[first : first + 2])
    is_clear = is_clear and not _speaks_of(others[0], [*_ENDS[1], *_LIKE_HEADS.split()])
    is_clear = is_clear and not _speaks_of(others[1], [*_ENDS[0], *_LIKE_TAILS.split()])
    if not is_clear or all(end_candidates(names)) or all(map(_is_row_number, names[:2])):
        raise source.unclear(
            f"it is not clear which of {listed(names)} are tail and head",
            f"{CHOOSE}, or say --format matrix for an adjacency matrix",
            "name them source and target, or use negweights.from_matrix for an adjacency matrix",
            source.line,
        )
    return first, first + 1


def _has_earlier_pair(names: Sequence[Hashable], ends: tuple[int, int]) -> bool:
    """In node1,node2,source the plainest name may only say where a row comes from."""
    words = [_words(name) for name in names[: max(ends) + 1]]
    for at in range(max(ends)):
        is_period = words[at] == ["start"] and at + 1 not in ends
        if named_ends(names[at : at + 2]) == (0, 1) and not is_period:
            return words[at : at + 2] != [words[end] for end in ends]
    return False


def _speaks_of(name: Hashable, end: Sequence[str]) -> bool:
    return any(word in end for word in _words(name) if len(word) > 1)


def _asked(source: Source, names: Sequence[Hashable], wanted: Hashable) -> int:
    """A number counts the columns from 1. Beyond them it may be a name, like 2020."""
    if wanted in (numbers := [str(at + 1) for at in range(len(names))]):
        return numbers.index(wanted)
    return names.index(find_column(source, names, wanted))


def arcs_of_columns(
    source: Source, names: Sequence[Hashable], columns: Sequence[Column], lines: Sequence[int] = ()
) -> Arcs:
    """Without a header, all names are empty."""
    if len({len(column) for column in columns}) > 1:
        raise ValueError("the columns differ in length")
    tail, head = choose_ends(source, names)
    if not (source.says_arcs or named_ends(names) or any(map(is_weight_name, names))):
        refuse_if_matrix(source, columns[min(tail, head) :], lines)
    arcs = Arcs(*number_ends(columns[tail], columns[head], source, lines), lines=lines)
    keys: dict[int, Hashable] = {}
    for at, name in enumerate(names):
        if at not in (tail, head):
            name = (unguard(str(name)) or f"column {at + 1}") if source.has_words else name
            keys[at] = f"{name}_{at + 1}" if name in arcs.columns else name
            arcs.columns[keys[at]] = columns[at]
    _take_directions(arcs, source)
    asked, unnamed = source.weight, [key for at, key in keys.items() if names[at] == "" and key]
    if source.name and asked not in (None, "none"):
        asked = keys.get(_asked(source, names, asked), "")
    if tail == head or asked == "" or (asked is None and names.count("weight") > 1):
        raise source.error(f"tail, head and weight must be one column each; {CHOOSE}", 0)
    if asked is None and set(names) == {""}:
        _weigh_by_place(arcs, source)
    else:
        is_third = not named_ends(names) and head + 1 in keys  # then any name will do
        offered = [keys[x] for x in keys if _may_be_weight(names[x]) or (is_third and x > head)]
        weigh(arcs, source, asked, [key for key in offered if key in arcs.columns])
    # Without a name, a value has nothing to be kept under. A first such column numbers the rows.
    filled = [key for key in unnamed if any(cell != "" for cell in arcs.columns.pop(key))]
    skipped = [str(key) for key in filled if key not in (arcs.attributes.weight_name, "column 1")]
    return replace(arcs, attributes=replace(arcs.attributes, skipped=tuple(skipped[:12])))


def _weigh_by_place(arcs: Arcs, source: Source) -> None:
    third, *later = arcs.columns or ["column 3"]
    if rivals := [key for key in later if _holds_numbers(arcs.columns[key], True)]:
        arcs.fault = source.error(f"the weight may be in {third} or in {rivals[0]}; {CHOOSE}", 0)
    elif any(looks_numeric(str(cell)) for cell in arcs.columns.get(third, ())):
        _take_weights(arcs, source, third)


def weigh(arcs: Arcs, source: Source, asked: Any, offered: list[Any] | None = None) -> None:
    """The weight is the column `asked` for, the one called so, or the only one that fits."""
    columns, flag = arcs.columns, "--columns " if source.name else "weight="
    if (asked == "none" and source.name) or not (len(arcs.tails) or columns):
        return None
    if asked is not None or "weight" in columns:
        try:
            return _take_weights(arcs, source, find_column(source, [*columns], asked or "weight"))
        except ValueError as error:
            if source.name:
                raise
            arcs.fault = error  # it may name the attribute for new weights
            arcs.attributes = replace(arcs.attributes, weight_key=asked)
            return None
    offered = list(filter(_may_be_weight, columns)) if offered is None else offered
    in_text = source.name != "" and source.format != "parquet"
    numeric = [x for x in offered if _holds_numbers(columns[x], in_text or is_weight_name(x))]
    called = [key for key in offered if as_read(key) == "weight"]
    empty = [key for key in offered if all(str(x) in ("", "None", "nan") for x in columns[key])]
    named = called or list(filter(is_weight_name, numeric + empty))
    named = named or [key for key in offered if as_read(key) in _WEIGHTS]
    rivals = [x for x in numeric if x not in named and not called and _has_negatives(columns[x])]
    if named and (others := named[1:] + rivals):
        cause = f"the weight may be {named[0]!r} or {listed(others)}"
        arcs.fault = source.error(f"{cause}; choose as in {flag}{named[0]!r}", 0)
    elif named or len(numeric) == 1:
        _take_weights(arcs, source, (named or numeric)[0])
        try:
            arcs.weights = arcs.weights if named or not source.name else exact_weights(arcs, source)
        except (TypeError, ValueError) as error:  # nothing says that this column holds weights
            arcs.weights, arcs.fault = None, NoWeights(f"{error}; choose the weights with {flag}")
    elif columns:
        arcs.fault = _no_weights(source, numeric or list(columns))
    return None


def _has_negatives(column: Column) -> bool:
    return any(re.match(r"\D*[-\u2212(]\D*\d", str(cell)) for cell in as_list(column))


def _no_weights(source: Source, names: Sequence[Hashable]) -> NoWeights:
    how = f"choose as in {'--columns ' if source.name else 'weight='}{names[0]!r}"
    if any(word.startswith(("min", "low")) for name in names for word in _words(name)):
        how += "; to check a schedule of intervals, see the recipe in docs/formats.md"
    cause = f"no weight was chosen among {listed(names)}"
    return NoWeights(f"{source.name or 'the graph'} has no weights: {cause}; {how}")


def _take_weights(arcs: Arcs, source: Source, name: Hashable) -> None:
    """Old weights stay among the attributes, unless new ones would take their name."""
    key = "weight" if source.name or source.weight is None else source.weight
    is_replaced = name == key or as_read(name) == key == "weight"
    cells = arcs.columns.pop(name) if is_replaced else arcs.columns[name]
    arcs.weights = None if source.has_words and not any(cell != "" for cell in cells) else cells
    arcs.attributes = replace(arcs.attributes, weight_key=key, weight_name=str(name))


def _take_directions(arcs: Arcs, source: Source) -> None:
    """Gephi's Type and GMNS's directed give each row a direction. Others leave it open."""
    for name in [name for name in arcs.columns if as_read(name) in ("type", "directed")]:
        cells = as_list(arcs.columns[name])
        said = [is_two_way(name, cell) for cell in cells]
        if set(said) - {None}:
            for row, cell in enumerate(cells):
                if said[row] is None and not is_gap(cell) and cell != "":
                    cause = f"{name!r} gives the other rows a direction, but here it is {cell!r}"
                    raise ValueError(source.at_row(cause, arcs.lines, row))
            arcs.two_way = np.array(said, bool)
            del arcs.columns[name]
            return
    for name, column in arcs.columns.items():
        if word := _TWO_WAY.fullmatch(re.sub(r"[\W_]", "", as_read(name))):
            rows = np.array([is_two_way("directed", x) is bool(word[1]) for x in as_list(column)])
            if (meaning := source.settings.get("directed")) == "column":
                arcs.two_way = rows.astype(bool)
            elif not (meaning or source.undirected) and np.any(lacks_reverse(arcs) * rows):
                cause = f"each row may be one arc, or go both ways where {name!r} says so"
                in_file = f"say --format {source.format}:directed=yes or directed=column"
                raise source.unclear(cause, in_file, "add a column 'directed' of True or False")


def add_records(
    source: Source, arcs: Arcs, records: Sequence[Record], defaults: Mapping[Any, Any] = {}
) -> Arcs:
    """Gives the arcs their attributes. As in networkx, an edge without a weight weighs 1."""
    if source.ends and list(source.ends) != ["1", "2"]:
        raise source.error("in this format, --columns names only the weight's attribute", 0)
    arcs.are_records, source.has_words = True, False
    for name in dict.fromkeys([*defaults, *names_in(records)]):
        arcs.columns[name] = [record.get(name, defaults.get(name, ABSENT)) for record in records]
    if source.name or source.weight is not None or "weight" in arcs.columns:
        weigh(arcs, source, "weight" if source.ends and source.weight == "3" else source.weight)
    elif arcs.columns:
        arcs.fault = _no_weights(source, list(arcs.columns))
    if arcs.weights is not None:
        arcs.weights = [1 if cell is ABSENT else cell for cell in arcs.weights]
        name = arcs.attributes.weight_name
        lacking = [record for record in records if name not in map(str, record)]
        others = list(filter(is_weight_name, names_in(lacking)))
        if others or (lacking and as_read(name) != "weight" and name not in defaults):
            rival = f"its {listed(others)} may be meant" if others else "that may be a slip"
            cause = f"an edge without {name!r} would weigh {defaults.get(name, 1)}, but {rival}"
            arcs.weights, arcs.fault = None, source.error(f"{cause}; set it on every edge", 0)
    return arcs


def arcs_of_edges(
    source: Source, labels: Sequence[Hashable], edges: Sequence[Any], two_way: Any, **given: Any
) -> Arcs:
    """An edge is two places among the labels, and a record. `given` has `Attributes`."""
    tails, heads = (np.array([edge[end] for edge in edges], np.int32) for end in (0, 1))
    lines, defaults = given.pop("lines", ()), given.pop("defaults", {})
    nodes = [with_floats(dict(record)) for record in given.pop("nodes", ())]
    graph = with_floats(dict(given.pop("graph", {})))
    own = Attributes(graph, nodes if any(nodes) else (), **given)
    arcs = Arcs(tails, heads, labels, None, np.array(two_way, bool), lines, own)
    return add_records(source, arcs, [edge[2] for edge in edges], defaults)
