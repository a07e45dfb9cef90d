"""Where samples go: to files in a graph's format, to one .npz, or to a judge's input."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from negweights._graph import Graph
from negweights._io import Outputs, PathLike, choose_format, is_stream, split_name
from negweights._io.export import Export, count_isolated
from negweights._io.npz import write_npz
from negweights._io.output import answer_path
from negweights._io.writing import export_for, write_export
from negweights._paths import JudgeFormat, answer_text, shortest_paths
from negweights._sample_files.recipe import Batch


class Destination:
    """Each sample has a file, unless an .npz or a judge's input holds them all."""

    def __init__(
        self,
        outputs: Outputs,
        path: PathLike,
        size: int,
        answer: bool,
        format: str | JudgeFormat | None,
    ) -> None:
        if answer and is_stream(path):
            raise ValueError("--answer writes beside the output, so that needs a name: -o FILE")
        self.outputs, self.path, self.size, self.answer = outputs, path, size, answer
        self.judge = format if isinstance(format, JudgeFormat) else None
        self._wanted = "nm" if isinstance(format, JudgeFormat) else format
        self._format = chosen = choose_format(path, self._wanted)
        self.is_archive = chosen.name == "npz" and size > 1
        self.first_node = (self.judge or chosen).first_node
        self.default_source = "auto" if answer or (chosen.form and "s" in chosen.form) else None
        if self.judge:
            self.default_source = "auto" if self.judge.names_source else "first"

    def claim(self, graph: Graph, dtype: np.dtype[Any]) -> None:
        """Refuse now what writing weights of this type would refuse after the sampling."""
        if self._format.name == "cassis" and dtype != np.int64:
            raise ValueError("the Cassis solver takes integer weights; use an integer domain")
        if self._format.name == "npz" and dtype.hasobject:
            raise ValueError("an .npz holds only int64 and doubles, but not decimals; use .csv")
        if self.answer and self.is_archive:
            raise ValueError("--answer needs a file for each sample, such as -o out.gr")
        self._export(graph.with_weights(None), [])
        count = 1 if self.is_archive or (self.judge and self.judge.takes_several) else self.size
        # A weight takes 8 bytes in an archive and a line takes 6, unless they are compressed.
        per_arc = 0.01 if split_name(self.path)[2] else 8 if self.is_archive else 6
        space = max(self.size * graph.num_arcs * per_arc, 512 * count)
        self._names = self.outputs.claim_samples(self.path, count, self.answer, space)

    def write(self, batches: Iterator[Batch], comments: Callable[[Batch], list[str]]) -> None:
        if self.is_archive:
            first = next(batches)
            export = self._export(first.graph.with_weights(None), comments(first))
            export.warn_of_omissions()
            rows = (batch.rows for batch in chain([first], batches))
            with self.outputs.open(self.path) as stream:
                write_npz(stream, export, rows, self.size)
            return
        samples = ((graph, batch) for batch in batches for graph in batch.graphs())
        for index, name in enumerate(self._names):
            graphs, origins = zip(*islice(samples, self.size // len(self._names)), strict=True)
            place = [f"sample {index} of 0..{self.size - 1}"] if self.size > 1 else []
            with self.outputs.open(name) as stream:
                if self.judge:
                    stream.writelines(self.judge.input_text(graphs))
                else:
                    export = self._export(graphs[0], comments(origins[0]) + place)
                    if not index:
                        export.warn_of_omissions()
                    write_export(export, stream)
            if self.answer:
                with self.outputs.open(answer_path(name)) as stream:
                    stream.writelines(self._answer(graphs))

    def _export(self, graph: Graph, comments: list[str]) -> Export:
        return export_for(graph, self.path, self._wanted, self.outputs.force, comments)

    def _answer(self, graphs: Sequence[Graph]) -> Iterable[bytes]:
        """It names the nodes as a solver sees them in the file."""
        if self.judge:
            return self.judge.answer_text(graphs)
        (graph,), first = graphs, self.first_node
        if "nodes" not in self._format.keeps and count_isolated(graph):
            cause = f"{self._format.name} drops nodes without arcs, which an answer lists"
            raise ValueError(f"{cause}; use .gr")
        numbers = None if first is None else range(first, first + graph.num_nodes)
        return answer_text(shortest_paths(graph, graph.source), numbers)
