"""Node labels, kept without a Python object for each node where they are integers."""

import json
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray


class IntegerLabels(Sequence[int]):
    """Distinct integers in an array. It behaves like the tuple of them."""

    def __init__(self, values: NDArray[np.int64]) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(self._values[index].tolist())
        return int(self._values[index])

    def __iter__(self) -> Iterator[int]:
        for start in range(0, len(self), 4096):
            yield from self[start : start + 4096]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, IntegerLabels | tuple) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return repr(tuple(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self._values, dtype=dtype)


def as_labels(labels: Sequence[Hashable] | NDArray[Any]) -> Sequence[Hashable]:
    """An immutable sequence: a range or IntegerLabels if all are int64, else a tuple."""
    if isinstance(labels, range | IntegerLabels):
        return labels
    items: tuple[Any, ...] = tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)
    if len(set(items)) < len(items):
        raise ValueError(f"two nodes have the label {Counter(items).most_common(1)[0][0]!r}")
    are_whole = all(type(item) is int or isinstance(item, np.integer) for item in items)
    if are_whole and all(-(2**63) <= int(item) < 2**63 for item in items):
        return integer_labels(np.array(items, dtype=np.int64))
    return items


def integer_labels(values: NDArray[np.int64]) -> Sequence[int]:
    """Takes over an array of distinct values."""
    if not len(values):
        return range(0)
    first, last = int(values[0]), int(values[-1])
    if last - first == len(values) - 1 and (values[:-1] < values[1:]).all():
        return range(first, last + 1)
    return IntegerLabels(values)


def are_integers(labels: Sequence[Hashable]) -> bool:
    """Whether `integers_at` applies."""
    if isinstance(labels, range):
        return max(abs(labels.start), abs(labels.stop), abs(labels.step)) < 2**62
    return isinstance(labels, IntegerLabels)


def integers_at(labels: Sequence[Hashable], nodes: NDArray[Any]) -> NDArray[np.int64]:
    if isinstance(labels, IntegerLabels):
        return np.take(labels._values, nodes)
    assert isinstance(labels, range)
    return nodes.astype(np.int64) * labels.step + labels.start


def labels_at(labels: Sequence[Hashable], nodes: NDArray[Any]) -> Sequence[Hashable]:
    """The labels of some distinct nodes."""
    if are_integers(labels):
        return integer_labels(integers_at(labels, nodes))
    return [labels[node] for node in nodes.tolist()]


def number_nodes(
    tails: NDArray[Any], heads: NDArray[Any]
) -> tuple[NDArray[np.int32], NDArray[np.int32], Sequence[int]]:
    """Arcs between integer labels as arcs between ids, and the labels in ascending order."""
    if not len(tails):
        return np.empty(0, np.int32), np.empty(0, np.int32), range(0)
    low, high = int(min(tails.min(), heads.min())), int(max(tails.max(), heads.max()))
    if low < 0 or high > 8 * len(tails):
        values, ids = np.unique(np.concatenate([tails, heads]), return_inverse=True)
        tail_ids, head_ids = (half.astype(np.int32) for half in np.split(ids, 2))
        return tail_ids, head_ids, integer_labels(values.astype(np.int64))
    used = np.zeros(high + 1, dtype=bool)
    used[tails] = used[heads] = True
    id_of = np.cumsum(used, dtype=np.int32) - 1
    return id_of[tails], id_of[heads], integer_labels(np.flatnonzero(used))


def show_label(label: Hashable, *, quoted: bool = False, in_plot: bool = False) -> str:
    """Letters stay. A label with what a terminal would obey or hide is quoted and escaped."""
    text = str(label)
    if quoted or not text.isprintable():
        escaped = json.dumps(text, ensure_ascii=False)
        text = "".join(char if char.isprintable() else json.dumps(char)[1:-1] for char in escaped)
    return text.replace("$", r"\$") if in_plot else text  # Matplotlib reads $...$ as a formula
