"""Comments that carry labels through a format that has no place for them.

    c negweights labels from 0
    c negweights labels ["Ada", "Max", [2, 3]]

The first form stands for consecutive integers. Lines of the second are JSON, and add up.
"""

import json
import re
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np

from negweights._base.plurals import counted, there_are
from negweights._io.messages import Place
from negweights._labels import are_integers, as_labels

UNWEIGHTED = "negweights unweighted"
PARALLEL = "negweights parallel arcs"
LABELS = "negweights labels "


def label_notes(labels: Sequence[Hashable]) -> Iterator[str]:
    if isinstance(labels, range) and labels.step == 1:
        yield f"{LABELS}from {labels.start}"
    elif are_integers(labels):
        # Short lines, since some readers in C have a buffer of 100 characters.
        for start in range(0, len(labels), 6):
            yield f"{LABELS}{list(labels[start : start + 6])}"
    else:
        for label in labels:
            yield LABELS + json.dumps([label])


def labels_from_json(source: str) -> Sequence[Hashable]:
    try:
        items = json.loads(source)
        if not isinstance(items, list):
            raise TypeError("not a list")
        return as_labels([with_tuples(item) for item in items])
    except (ValueError, TypeError, RecursionError) as error:
        raise ValueError(f"the stored labels are damaged ({error})") from None


class Notes:
    """The notes among a file's comments."""

    def __init__(self, place: Place) -> None:
        self._place = place
        self._first: int | None = None
        self.comments: list[str] = []
        self._lists: list[str] = []
        self.line = 0  # of the first note on labels, if there is one
        self.unweighted = self.is_ours = False

    def take(self, comment: str, line: int | None = None) -> None:
        """Look at a comment, given without its mark."""
        comment = comment.strip()
        self.comments.append(comment)
        self.unweighted |= comment == UNWEIGHTED
        self.is_ours |= comment.lower().startswith("negweights ")
        if not comment.startswith(LABELS):
            return
        rest = comment.removeprefix(LABELS)
        if first := re.fullmatch(r"from (-?[0-9]{1,100})", rest):
            self._first = int(first[1])
        elif rest.startswith("["):
            self._lists.append(rest[1:].removesuffix("]"))
        else:
            return
        self.line = self.line or line or self._place.line

    def labels(self, default: Sequence[Hashable]) -> Sequence[Hashable]:
        """The noted labels, if there are any, in place of equally many others."""
        if self._first is not None:
            return range(self._first, self._first + len(default))
        if not self._lists:
            return default
        try:
            labels = labels_from_json(f"[{','.join(self._lists)}]")
        except ValueError as error:
            raise self.error(str(error)) from None
        if len(labels) != len(default):
            nodes = counted(len(default), "node")
            raise self.error(f"{there_are(len(labels), 'label')} for {nodes}")
        return labels

    def error(self, cause: str) -> ValueError:
        fix = f"correct or delete the comments that start with {LABELS.strip()!r}"
        return self._place.error(f"{cause}; {fix}", self.line)


def storable(label: Any) -> Hashable:
    """The label as it comes back from JSON: one of another type becomes its text."""
    if isinstance(label, np.generic):
        label = label.item()
    if isinstance(label, tuple):
        return tuple(map(storable, label))
    return label if label is None or isinstance(label, str | int | float) else str(label)


def with_tuples(item: Any) -> Any:
    """JSON has lists in place of tuples."""
    return tuple(map(with_tuples, item)) if isinstance(item, list) else item
