"""Where samples go: to files in a graph's format, or to a judge's input."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np

from negweights._graph import Graph
from negweights._io import (
    Format,
    Outputs,
    PathLike,
    answer_path,
    check_writable,
    choose_format,
    count_isolated,
    is_stream,
    write_each,
    write_samples,
)
from negweights._paths import JudgeFormat, answer_text, shortest_paths
from negweights._sample_files.recipe import Batch

Comments: TypeAlias = Callable[[Batch], list[str]]


@dataclass
class _Files:
    outputs: Outputs
    path: PathLike
    size: int
    answer: bool
    is_archive = False


@dataclass
class GraphFiles(_Files):
    """A file for each sample, or one .npz for all."""

    format: str | None

    def __post_init__(self) -> None:
        chosen = choose_format(self.path, self.format)
        self.first_node = chosen.first_node
        needs_source = self.answer or (chosen.form and "s" in chosen.form)
        self.default_source = "auto" if needs_source else None
        self.is_archive = chosen.name == "npz" and self.size > 1

    def claim(self, graph: Graph, dtype: np.dtype[Any]) -> None:
        check_writable(graph, dtype, self.path, self.format, self.size, force=self.outputs.force)
        if self.answer and self.is_archive:
            raise ValueError("--answer needs a file for each sample, such as -o out.gr")
        self.outputs.claim_samples(self.path, 1 if self.is_archive else self.size, self.answer)

    def write(self, batches: Iterator[Batch], comments: Comments) -> None:
        place: dict[str, Any] = {"format": self.format, "outputs": self.outputs}
        if self.is_archive:
            first = next(batches)
            rows = (batch.rows for batch in chain([first], batches))
            write_samples(
                first.graph, rows, self.size, self.path, comments=comments(first), **place
            )
        else:
            pairs = ((graph, comments(batch)) for batch in batches for graph in batch.graphs())
            write_each(
                pairs, self.size, self.path, beside=_answer if self.answer else None, **place
            )


def _answer(graph: Graph, path: PathLike, format: Format) -> tuple[str, Iterator[bytes]]:
    """It names the nodes as a solver sees them in the file."""
    if not format.keeps_nodes and count_isolated(graph):
        raise ValueError(f"{format.name} drops nodes without arcs, which an answer lists; use .gr")
    first = format.first_node
    numbers = None if first is None else range(first, first + graph.num_nodes)
    return answer_path(path), answer_text(shortest_paths(graph, graph.source), numbers)


@dataclass
class JudgeFiles(_Files):
    """All samples share one file if an input may hold several graphs. It has no comments."""

    format: JudgeFormat

    def __post_init__(self) -> None:
        self.first_node = self.format.first_node
        self.default_source = "auto" if self.format.names_source else "first"

    def claim(self, graph: Graph, dtype: np.dtype[Any]) -> None:
        count = 1 if self.format.takes_several else self.size
        check_writable(graph, dtype, self.path, "nm", count, force=self.outputs.force)
        self._names = self.outputs.claim_samples(self.path, count, self.answer)

    def write(self, batches: Iterator[Batch], comments: Comments) -> None:
        graphs = chain.from_iterable(batch.graphs() for batch in batches)
        for name in self._names:
            own = list(islice(graphs, self.size // len(self._names)))
            with self.outputs.open(name) as stream:
                stream.writelines(self.format.input_text(own))
            if self.answer:
                with self.outputs.open(answer_path(name)) as stream:
                    stream.writelines(self.format.answer_text(own))


def destination(
    outputs: Outputs, path: PathLike, size: int, answer: bool, format: str | JudgeFormat | None
) -> GraphFiles | JudgeFiles:
    if answer and is_stream(path):
        raise ValueError("--answer writes beside the output, so that needs a name: -o FILE")
    if isinstance(format, JudgeFormat):
        return JudgeFiles(outputs, path, size, answer, format)
    return GraphFiles(outputs, path, size, answer, format)
