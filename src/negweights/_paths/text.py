"""Our own form of an answer as text, as `negweights solve` writes it."""

import math
import re
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from negweights._io import Outputs, PathLike, exact_text
from negweights._labels import show_label
from negweights._paths.solving import Paths

NUMBERED_FROM = "# nodes are numbered in order from "
_PLAIN = re.compile(r"-?\w[\w.+/]*(-\w+)*")
_KEYWORD = re.compile(r"source|path|neg.*|no|none|null|yes|true|false|nil|node|vertex", re.I)


def answer_text(paths: Paths, names: Sequence[Hashable] | None = None) -> Iterator[bytes]:
    """The text in pieces. `names` are the nodes' names in the graph's file; by default labels."""
    graph = paths.graph
    words = [word_for(name) for name in (graph.labels if names is None else names)]
    if isinstance(names, range) and names != graph.labels:
        yield f"{NUMBERED_FROM}{names.start}\n".encode()
    yield f"source {words[paths.source]}\n".encode()
    if paths.cycle is not None:
        nodes = graph.tails[[*paths.cycle, paths.cycle[0]]].tolist()
        yield f"# weight {exact_text(Fraction(paths.cycle_weight or 0))}\n".encode()
        yield f"negative cycle {' '.join(words[node] for node in nodes)}\n".encode()
        return
    assert paths.distances is not None
    assert paths.parents is not None
    yield b"# node distance parent\n"
    parent_words = [*words, "-"]
    parents = np.append(graph.tails, -1)[paths.parents].tolist()
    for word, distance, parent in zip(words, paths.distances.tolist(), parents, strict=True):
        yield f"{word} {distance_text(distance)} {parent_words[parent]}\n".encode()


def distance_text(distance: Any) -> str:
    return "inf" if distance == math.inf else str(json_number(distance))


def json_number(number: Any) -> int | str:
    """An int, or exact text: a JSON reader would round a decimal to a double."""
    return int(number) if number == int(number) else exact_text(Fraction(number))


def write_answer(paths: Paths, path: PathLike) -> None:
    """Write the result of `shortest_paths` as `negweights solve` does, with the nodes' labels.

    >>> from negweights import shortest_paths
    >>> write_answer(shortest_paths([("a", "b", -3)], "a"), "-")
    source a
    # node distance parent
    a 0 -
    b -3 a
    """
    with Outputs() as outputs, outputs.open(path) as stream:
        stream.writelines(answer_text(paths))


def word_for(name: Hashable) -> str:
    text = str(name)
    is_safe = type(name) is int or (_PLAIN.fullmatch(text) and not _KEYWORD.fullmatch(text))
    return text if is_safe else show_label(name, quoted=True)
