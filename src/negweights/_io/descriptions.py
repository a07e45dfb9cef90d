"""A program's input as its problem describes it, such as `n m q s; u v w; t`."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._graph import Graph
from negweights._io.numerals import number_or_text
from negweights._io.spelling import parts_of, spelled_rows, weight_texts, weights_or_ones

_FIELDS = ("cases", "n", "m", "q", "s", "t", "u", "v", "w", "matrix")
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|;|[^\s;]+""")
_LITERAL = re.compile(r"""'[^']+'|"[^"]+"|-?\d+|p|sp|a""")


class Question(NamedTuple):
    """A graph and its source. With `pairs`, a distance is asked for each row (from, to)."""

    graph: Graph
    source: int
    pairs: NDArray[np.int64] | None = None


@dataclass(frozen=True)
class Description:
    """Each line holds fields, and text in quotes that stands for itself.

    Attributes:
        queries: the most that `q` may be.
        no_arc: what a matrix holds where there is no arc.
    """

    lines: tuple[tuple[str, ...], ...]
    first_node: int = 1
    queries: int | None = None
    last_line: str | None = None
    no_arc: str = ""

    @classmethod
    def parse(cls, text: str, first_node: int = 1) -> "Description":
        lines: list[list[str]] = [[]]
        queries = None
        for word in _TOKEN.findall(text):
            if word == ";":
                lines.append([])
            elif count := re.fullmatch(r"q=([1-9]\d{0,6})", word):
                queries = int(count[1])
                lines[-1].append("q")
            elif word in _FIELDS:
                lines[-1].append(word)
            elif _LITERAL.fullmatch(word):
                lines[-1].append(word if word[0] in "'\"" else f"'{word}'")
            else:
                fields = ", ".join(_FIELDS)
                raise ValueError(f"{word!r} is none of {fields}, nor text in quotes")
        described = tuple(map(tuple, filter(None, lines)))
        if fault := next(_faults(described), None):
            raise ValueError(fault)
        return cls(described, first_node, queries)

    def __contains__(self, field: str) -> bool:
        return any(field in line for line in self.lines)

    @property
    def takes_several(self) -> bool:
        """Whether one input may hold several graphs."""
        has_end = "m" in self or "matrix" in self
        return "cases" in self or (has_end and self.last_line is not None)

    @property
    def targets(self) -> str:
        """What it asks for, as `Problem.targets` names it."""
        if "q" in self:
            return "pairs" if "s" in self.lines[-1] else "many"
        return "one" if "t" in self else "all"

    def text(self, *questions: Question) -> str:
        return b"".join(self.pieces(questions)).decode()

    def pieces(self, questions: Sequence[Question]) -> Iterator[bytes]:
        if "cases" in self:
            yield f"{len(questions)}\n".encode()
        for question in questions:
            fields = self._fields(question)
            for line in self.lines:
                if line == ("matrix",):
                    yield from self._matrix(question.graph, fields["w"])
                elif line != ("cases",):
                    yield from _rows([fields.get(word, word[1:-1]) for word in line])
        if self.last_line is not None:
            yield f"{self.last_line}\n".encode()

    def _fields(self, question: Question) -> dict[str, Any]:
        """A field that comes on many lines is an array."""
        graph, source, pairs = question
        first = np.int64(self.first_node)
        fields: dict[str, Any] = {"n": graph.num_nodes, "m": graph.num_arcs, "s": source + first}
        fields |= {"u": graph.tails + first, "v": graph.heads + first, "w": weights_or_ones(graph)}
        if pairs is not None:
            fields |= {"q": len(pairs), "t": pairs[:, 1] + first}
            if self.targets == "pairs":
                fields["s"] = pairs[:, 0] + first
        return fields

    def _matrix(self, graph: Graph, weights: NDArray[Any]) -> Iterator[bytes]:
        if (weights == number_or_text(self.no_arc)).any():
            raise ValueError(f"an arc weighs {self.no_arc}, which in the matrix means no arc")
        rows: list[dict[int, str]] = [{} for _ in range(graph.num_nodes)]
        ends = graph.tails.tolist(), graph.heads.tolist()
        for tail, head, weight in zip(*ends, weight_texts(weights), strict=True):
            if head in rows[tail]:
                raise ValueError("a matrix cannot hold parallel arcs")
            rows[tail][head] = weight
        for tail, row in enumerate(rows):
            row.setdefault(tail, "0")
            yield f"{' '.join(row.get(head, self.no_arc) for head in range(len(rows)))}\n".encode()


def _faults(lines: tuple[tuple[str, ...], ...]) -> Iterator[str]:
    counts = Counter(word for word in chain(*lines) if word in _FIELDS)
    shapes = [set(line) & set(counts) for line in lines]
    arcs = [shape for shape in shapes if shape & {"u", "v", "w", "matrix"}]
    for word in (word for word, count in counts.items() if count > 1):
        yield f"{word} comes twice; put it in quotes where it stands for itself"
    if arcs != [{"u", "v", "w"}] and not (("matrix",) in lines and len(arcs) == 1):
        yield "one line must be u v w, in any order, or matrix"
    if "cases" in counts and lines[0] != ("cases",):
        yield "cases must be the first line, alone"
    if "q" in counts and shapes[-1] not in ({"t"}, {"s", "t"}):
        yield "q needs a last line of t, or of s t"


def _rows(cells: list[Any]) -> Iterator[bytes]:
    """One line, or if some cells are arrays, one for each of their entries."""
    size = min((len(cell) for cell in cells if isinstance(cell, np.ndarray)), default=1)
    for part in parts_of(size):
        yield spelled_rows([x[part] if isinstance(x, np.ndarray) else str(x) for x in cells])
