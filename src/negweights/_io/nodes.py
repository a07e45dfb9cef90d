"""From the ends of arcs to nodes and their labels, and how labels survive in a file.

Comments carry labels through a format that has no place for them. The first form below stands for
consecutive integers. Lines of the second are JSON, and add up.

    c negweights labels from 0
    c negweights labels ["Ada", "Max", [2, 3]]
"""

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from decimal import Context, Decimal
from importlib import import_module
from itertools import chain, count
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.plurals import counted, there_are
from negweights._io import numerals
from negweights._io.numerals import MISSING, PLAIN_INTEGER, SHEET_ERROR, looks_numeric, whole_number
from negweights._io.source import Column, Source, Words, as_list, quote, warn
from negweights._labels import are_integers, as_labels, number_nodes

Numbered: TypeAlias = tuple[NDArray[Any], NDArray[Any], Sequence[Hashable]]

LABELS = "negweights labels "
FORMULA = re.compile(r"[=+\-@\uff1d\uff0b\uff0d\uff20]")
_UNSEEN = re.compile(r"[\s\xad\u200b-\u200f\u2060\ufeff]")


def number_ends(
    tails: Column, heads: Column, source: Source, lines: Sequence[int] = (), nodes: Any = ()
) -> Numbered:
    """Integer labels ascend, and others come as they appear, after any given `nodes`."""
    if all(isinstance(x, np.ndarray) and np.can_cast(x.dtype, np.int64) for x in (tails, heads)):
        return number_nodes(tails, heads)
    cells, codes = _distinct(tails, heads, nodes)
    if source.has_words:
        gaps = [x for x in cells if x < "$" and (not x.strip() or SHEET_ERROR.fullmatch(x))]
    else:
        gaps = [x for x in cells if x is None or (isinstance(x, float) and x != x)]
    if gaps:
        cause = "the tail or the head is missing"
        if isinstance(gaps[0], str) and gaps[0].strip():
            cause = f"{gaps[0]} is a spreadsheet error; if it is a name, put an apostrophe first"
        row = int(np.argmax(codes == cells.index(gaps[0]))) // 2
        raise ValueError(source.at_row(cause, lines, row))
    names = _labels_of_words(cells) if source.has_words else cells
    labels = list(dict.fromkeys(names)) if names != cells else cells
    if all(isinstance(label, Integral) for label in labels):
        labels = sorted(labels)
    elif not source.has_words:
        _refuse_two_types(labels)
    if labels != names:
        node_of = {label: node for node, label in enumerate(labels)}
        codes = np.array([node_of[name] for name in names], np.int32)[codes]
    return codes[::2], codes[1::2], labels


def _distinct(tails: Column, heads: Column, nodes: Any) -> tuple[Any, NDArray[Any]]:
    """The distinct cells, and for each tail and head in turn its place among them."""
    if isinstance(tails, Words) and isinstance(heads, Words):
        codes = np.stack([tails.codes, heads.codes], axis=1).ravel()
        firsts = np.full(len(tails.distinct), len(codes))
        np.minimum.at(firsts, codes, np.arange(len(codes)))
        order = np.argsort(firsts, kind="stable")
        used = order[: np.count_nonzero(firsts < len(codes))]
        return tails.distinct[used].tolist(), np.argsort(order).astype(np.int32)[codes]
    try:
        if all(hasattr(x, "factorize") for x in (tails, heads)) and tails.dtype == heads.dtype:
            pandas = import_module("pandas")
            codes, cells = pandas.concat([tails, heads]).factorize(use_na_sentinel=False)
            codes, order = pandas.factorize(codes.reshape(2, -1).ravel("F"))
            return as_list(cells[order]), codes
        places = defaultdict(count(len(nodes)).__next__, zip(nodes, count()))
        ends = chain.from_iterable(zip(as_list(tails), as_list(heads), strict=True))
        codes = np.fromiter(map(places.__getitem__, ends), np.int32)
        return list(places), codes
    except TypeError as error:
        raise TypeError(f"the label of a node must be hashable ({error})") from None


def _labels_of_words(words: list[str]) -> list[Any]:
    """The encoding of accents and spaces makes no new node. Leading zeros belong to a name."""
    names = list(map(str.strip, words))
    if all(whole_number(name) is not None and not re.match(r"[+-]?0\d", name) for name in names):
        return list(map(whole_number, names))
    if "'" in (text := "".join(words)):
        names = [unguard(x) if x[0] == "'" else name for x, name in zip(words, names, strict=True)]
    first_of: dict[str, str] = {}
    return names if text.isascii() else [first_of.setdefault(as_seen(x), x) for x in names]


def _refuse_two_types(labels: Sequence[Hashable]) -> None:
    """JSON turns the keys of a dict into text, and pandas a column with a gap into floats."""
    numbers = {label for label in labels if not isinstance(label, str)}
    for label in labels if numbers else ():
        whole = isinstance(label, str) and PLAIN_INTEGER.fullmatch(label.removesuffix(".0"))
        if whole and int(whole[0]) in numbers:
            advice = "give all labels one type, or pass a negweights.Graph to keep both"
            raise ValueError(f"{whole[0]} and {label!r} may be one node or two; {advice}")


def warn_of_look_alikes(source: Source, labels: Sequence[Hashable]) -> None:
    words = [] if are_integers(labels) else [label for label in labels if isinstance(label, str)]
    folded = unicodedata.normalize("NFKC", "\0".join([*words, ""])).casefold()
    plain = folded.replace(" ", "") if folded.isascii() else _UNSEEN.sub("", folded)
    keys = plain.replace(".0\0", "\0").replace(".\0", "\0").split("\0")[:-1]
    if len(set(keys)) == len(keys) or len(keys) != len(words):
        return
    first_of: dict[str, Hashable] = {}
    pairs = [(first_of.setdefault(key, x), x) for key, x in zip(keys, words, strict=True)]
    texts = [f"{first!r} and {label!r}" for first, label in pairs if first is not label]
    alike = [x if x == as_seen(x) else x.encode("unicode_escape").decode() for x in texts]
    more = f", and {len(alike) - 3:,} more" if alike[3:] else ""
    cause = f"some labels look alike, but were read as two nodes: {', '.join(alike[:3])}{more}"
    warn(source.locate(f"{cause}; give each node one spelling", 0))


def node_numbers(column: Column, ids: range, source: Source, lines: Sequence[int]) -> NDArray[Any]:
    """The nodes, counted from 0, that the ids in a file stand for."""
    numbers = numerals.narrowed(numerals.as_numbers(column, source, lines, "node"))
    is_usual = numbers.dtype == np.int64 and numbers.min(initial=ids.start) >= ids.start
    if len(numbers) and not (is_usual and numbers.max() < ids.stop):
        row = next(row for row, x in enumerate(numbers) if not ids.start <= x < ids.stop or x % 1)
        known = f"the nodes are {ids[0]} to {ids[-1]}" if ids else "there are no nodes"
        node = Decimal(numbers.item(row)).normalize(Context(40))  # the same for any spelling
        cause = f"there is no node {quote(f'{node:f}')}; by the header, {known}"
        raise ValueError(source.at_row(cause, lines, row))
    return np.asarray(np.subtract(numbers, ids.start, dtype=np.int32, casting="unsafe"))


def labels_from_names(names: Sequence[str]) -> Sequence[Hashable] | None:
    """Integers if all the names are, else the names. None if two nodes have one name."""
    if len(set(names)) < len(names):
        return None
    return [int(name) for name in names] if all(map(PLAIN_INTEGER.fullmatch, names)) else names


def as_seen(name: str) -> str:
    """One spelling for names that look the same: accents composed, and spaces all alike."""
    return unicodedata.normalize("NFC", name).replace("\xa0", " ")


def guard(label: str) -> str:
    """With an apostrophe in front if a spreadsheet, or our reader, would not keep it as text."""
    bare = label.lstrip("'")
    is_odd = bare != bare.strip() or bare.startswith(("#", "%", "//")) or FORMULA.match(bare)
    is_amount = re.fullmatch(r"[$(]?\d[\d.,:/ -]*[%)]?", bare) or looks_numeric(bare)
    return f"'{label}" if is_odd or is_amount or MISSING.fullmatch(bare) else label


def unguard(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and guard(cell[1:]) == cell else cell


def label_notes(labels: Sequence[Hashable]) -> Iterator[str]:
    if isinstance(labels, range) and labels.step == 1:
        yield f"{LABELS}from {labels.start}"
        return
    step = 6 if are_integers(labels) else 1  # some readers in C take only 100 characters a line
    for start in range(0, len(labels), step):
        yield LABELS + json.dumps(list(labels[start : start + step]))


def noted_labels(source: Source, size: int) -> Sequence[Hashable] | None:
    """The labels of that many nodes, if the comments have them."""
    notes = [line.removeprefix(LABELS) for line in source.comments if line.startswith(LABELS)]
    if notes and (first := re.fullmatch(r"from (-?[0-9]{1,100})", notes[-1])):
        return range(int(first[1]), int(first[1]) + size)
    if not (lists := [note[1:].removesuffix("]") for note in notes if note.startswith("[")]):
        return None
    try:
        if len(labels := labels_from_json(f"[{','.join(lists)}]")) != size:
            raise ValueError(f"{there_are(len(labels), 'label')} for {counted(size, 'node')}")
    except ValueError as error:
        advice = f"correct or delete the comments that start with {LABELS.strip()!r}"
        raise source.error(f"{error}; {advice}", 0) from None
    return labels


def labels_from_json(text: str | bytes) -> Sequence[Hashable]:
    try:
        return as_labels(with_tuples(json.loads(text)))
    except (ValueError, TypeError) as error:
        raise ValueError(f"the stored labels are damaged ({error})") from None


def with_tuples(item: Any) -> Any:
    """JSON has lists in place of tuples."""
    return tuple(map(with_tuples, item)) if isinstance(item, list) else item
