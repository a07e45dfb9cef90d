"""The sizes above a list of arcs: those of SNAP and KONECT, `p n m`, and a judge's `n m s`."""

import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

import numpy as np

from negweights._base.plurals import counted
from negweights._io.arcs import Arcs
from negweights._io.files import BLANKS, File
from negweights._io.nodes import LABELS, as_seen, node_numbers, noted_labels
from negweights._io.numerals import check_count, looks_numeric, parse_count
from negweights._io.rows import Table
from negweights._io.source import Column
from negweights._labels import are_integers, as_labels, integers_at


@dataclass
class Sizes:
    nodes: int | None = None
    arcs: int | None = None
    sources: Sequence[int] = ()  # a judge's s, or s and t
    last_source: dict[int, int] = field(default_factory=dict)  # an s below the arcs, by its line
    first_node: int | None = None  # if the nodes are known to be consecutive from here
    is_judge: bool = False  # they are consecutive, from 0 or from 1
    last_line: int = 0  # if the sizes are no comment
    excludes_header: bool = False
    konect: str = ""
    right_side: int = 0  # of a bipartite graph, where `nodes` counts the left side
    two_way: bool = False


def stated_sizes(table: Table, first_node: int | None) -> Sizes:
    file, sizes = table.file, _sizes_in_comments(table)
    if sizes.nodes is not None or sizes.excludes_header or "header" in file.settings:
        return sizes
    lines = list(table.top)
    rows = [list(map(str.lower, row)) for row in islice(table.top.values(), 30)]
    if table.delimiter != BLANKS:  # the sizes may share one cell, or stand beside empty ones
        rows = [" ".join(row).split() for row in rows]
    start = next((at for at, row in enumerate(rows) if row[0] != "c"), 0)  # as in DIMACS
    if rows and re.fullmatch(r"p \d+ \d+", " ".join(rows[start])):
        taken, words, first_node = start + 1, rows[start][1:], 0
    else:
        taken = next((at for at in range(1, min(len(rows), 4) + 1) if _are_counts(rows, at)), 0)
        if not taken and (file.format == "judge" or first_node is not None):
            if not rows or len(rows[0]) > 4:
                raise file.error("expected a first line 'n m', 'n m s' or 'n m s t'", 0)
            taken = 1
        words = [word for row in rows[:taken] for word in row]
        sizes.is_judge = len(words) > 1
    if taken:
        file.line = sizes.last_line = lines[taken - 1]
        sizes.nodes, *others = (parse_count(file, word, "nodes or arcs") for word in words)
        sizes.arcs, sizes.sources = others[0] if others else None, others[1:]
        sizes.first_node, sizes.excludes_header = first_node if others else first_node or 0, True
    return sizes


def _sizes_in_comments(table: Table) -> Sizes:
    file, sizes = table.file, Sizes()
    for comment in map(str.lower, file.comments):
        sizes.excludes_header |= comment.startswith(LABELS)
        sizes.two_way |= comment.startswith("undirected graph")
        counts = (parse_count(file, word, "nodes or arcs") for word in re.findall(r"\d+", comment))
        if re.fullmatch(r"nodes:\s*\d+\s+edges:\s*\d+", comment):
            sizes.nodes, sizes.arcs = counts
        elif sizes.konect and re.fullmatch(r"\d+(\s+\d+){1,2}", comment):
            sizes.arcs, sizes.nodes, sizes.right_side = [*counts, 0][:3]
            sizes.first_node = 1
        elif kind := re.fullmatch(r"(sym|asym|bip)\s+(\w+)", comment):
            sizes.konect, sizes.two_way, sizes.excludes_header = kind[1], kind[1] != "asym", True
            if file.weight is None and kind[2] == "dynamic":
                raise file.error("this adds and removes edges; --columns 1,2 reads them all", 1)
            has_weights = kind[2] != "unweighted" and any(row[2:] for row in table.top.values())
            file.weight, file.says_arcs = file.weight or ("3" if has_weights else "none"), True
    return sizes


def _are_counts(rows: list[list[str]], taken: int) -> bool:
    """Whether the first rows hold up to four counts, and have another width than the arcs."""
    counts, width = [word for row in rows[:taken] for word in row], len(rows[taken - 1])
    if len(counts) > 4 or not all(word.isdecimal() and len(word) < 20 for word in counts):
        return False
    below = rows[taken : taken + 1 + (width > 1)]
    are_arcs = all(len(x) not in (1, width) and (x[0] + x[1]).isdecimal() for x in below)
    are_nodes = all(int(source) <= int(counts[0]) for source in counts[2:])
    return are_nodes and are_arcs and (bool(below) or width == 1)


def refuse_unclear_sizes(table: Table, arcs: Arcs) -> None:
    """A first row that is as wide as the others may hold sizes that fit them, or nearly do.

    A judge's input may also end in a row such as 0 0 0.
    """
    first, size = table.top.get(arcs.lines[0], []), len(arcs.tails) - 1
    last = arcs.tails[-1]
    is_end_mark = size > 1 and arcs.labels[last] in (0, -1) and last == arcs.heads[-1]
    if is_end_mark and last not in arcs.tails[:-1] and last not in arcs.heads[:-1]:
        cause = "the last row may mark the end of the input, or be a loop"
        raise table.file.error(f"{cause}; delete it, or say --format edgelist", arcs.lines[-1])
    if not size or not 2 <= len(first) <= 4 or not all(map(str.isdecimal, first)):
        return
    nodes, promised, *sources = map(int, first)
    low: Any = arcs.labels[min(arcs.tails[1:].min(), arcs.heads[1:].min())]
    high: Any = arcs.labels[max(arcs.tails[1:].max(), arcs.heads[1:].max())]
    if isinstance(low, str) or low < 0 or high > nodes - (low == 0):
        return
    is_tight = size > 2 and low <= 1 and nodes <= high + 1
    fits = promised == size
    is_matrix_market = [promised, size] == [nodes, *sources] and size > 1 and not fits
    # The file may be cut short, or count two kinds of arcs, such as roads and wormholes.
    nearly_fits = is_tight and (promised > max(size, 2 * nodes) or promised + sum(sources) == size)
    if fits or is_matrix_market or nearly_fits:
        cause = f"the first row, {' '.join(first)}, may hold the sizes of the graph, or be an arc"
        format = "mtx" if is_matrix_market else "judge"
        advice = f"--format {format} reads sizes, and --format edgelist an arc"
        raise table.file.error(f"{cause}; {advice}", arcs.lines[0])


def with_sizes(arcs: Arcs, sizes: Sizes, file: File) -> Arcs:
    """Checks the sizes, and adds the nodes without arcs."""
    arcs.two_way |= sizes.two_way
    ends = 2 * len(arcs.tails) - np.count_nonzero(arcs.tails == arcs.heads)
    is_halved = sizes.two_way and not sizes.konect and sizes.arcs in (ends // 2, (ends + 1) // 2)
    if sizes.arcs is not None and not is_halved:  # SNAP halves the sum of the degrees
        check_count(file, len(arcs.tails), sizes.arcs, sizes.last_line or 1)
    for line, source in sizes.last_source.items():
        if sizes.sources or line < max(arcs.lines, default=0):
            raise file.error("expected a tail and a head, but found one number", line)
        sizes.sources = [source]
    if sizes.konect == "bip":  # each side counts from 1, and the right one goes after the left
        left, right = (_ids(arcs.labels, nodes) for nodes in (arcs.tails, arcs.heads))
        size = sizes.nodes or int(np.max(left, initial=0))
        ids = range(1, size + (sizes.right_side or int(np.max(right, initial=0))) + 1)
        arcs.tails = node_numbers(left, ids[:size], file, arcs.lines)
        arcs.heads = node_numbers(right, ids[: len(ids) - size], file, arcs.lines) + size
        arcs.labels = ids
    elif sizes.nodes is not None:
        _add_nodes(arcs, sizes, sizes.nodes, file)
    if sizes.sources:
        source, *targets = sizes.sources
        if source not in arcs.labels:
            cause = f"the source {source} is none of the nodes"
            raise file.error(f"{cause}; if this number is no source, delete it", sizes.last_line)
        skipped = (*arcs.attributes.skipped, *(f"the target {node}" for node in targets))
        node = arcs.labels.index(source)
        arcs.attributes = replace(arcs.attributes, source=node, skipped=skipped)
    return arcs


def _add_nodes(arcs: Arcs, sizes: Sizes, size: int, file: File) -> None:
    found, first, labels = as_labels(arcs.labels), sizes.first_node, noted_labels(file, size)
    if first is None and sizes.is_judge:
        first = int(size in (*found[-1:], *sizes.sources))
    if labels is None and first is None:
        if len(found) > size:
            cause = f"the header promises {counted(size, 'node')}, but the file has {len(found):,}"
            raise file.error(cause, 1)
        return
    arcs.labels = range(first or 0, (first or 0) + size) if labels is None else labels
    names = arcs.labels if are_plain(arcs.labels) else range(size)
    if not isinstance(names, range):
        node_of = {name: node for node, name in enumerate(names)}
        if not node_of.keys() >= set(found):
            raise file.error(f"an arc has a node that the comments {LABELS.strip()!r} lack", 0)
        nodes = np.array([node_of[label] for label in found], np.int32)
        arcs.tails, arcs.heads = nodes[arcs.tails], nodes[arcs.heads]
    elif found != names:
        arcs.tails = node_numbers(_ids(found, arcs.tails), names, file, arcs.lines)
        arcs.heads = node_numbers(_ids(found, arcs.heads), names, file, arcs.lines)


def _ids(labels: Sequence[Hashable], nodes: Column) -> Column:
    return integers_at(labels, nodes) if are_integers(labels) else [labels[x] for x in nodes]


def are_plain(labels: Sequence[Hashable]) -> bool:
    """Whether the labels can stand in an edge list as they are: all integers, or all words."""
    return are_integers(labels) or all(
        isinstance(label, str)
        and re.fullmatch(r"[^\W\d][\w.:/-]*", label)
        and label == as_seen(label)
        and not looks_numeric(label)
        for label in labels
    )
