"""A program in any language as a sampler function."""

import os
import shlex
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from negweights._auditing.collecting import arc_order
from negweights._auditing.files import read_rows
from negweights._base.arguments import time_limit
from negweights._base.programs import Flooded, Overran, Template, run
from negweights._graph import Graph
from negweights._io import choose_format, read, write
from negweights._law import Law
from negweights._paths.text import json_number


class Command:
    """Runs the program without a shell, once for each seed.

    The program writes a weighted graph to `{out}`, or else to standard output. One that takes
    `{count}` writes that many samples as the rows of a matrix instead.
    """

    def __init__(
        self, text: str, graph: Graph, law: Law, count: int, graph_format: str, timeout: float
    ) -> None:
        self._template = Template(text, ("graph", "seed", "out", "min", "max", "count"))
        if os.path.isfile(program := self._template.words[0]) and not shutil.which(program):
            raise ValueError(
                f"cannot run {program}: a program needs the right to run, and ./ before its name; "
                "give a file of samples as a pathlib.Path (--samples)"
            )
        self._graph, self._format, self._timeout = graph, graph_format, time_limit(timeout)
        self._law, self._numbered = law, law.graph
        if choose_format("graph", graph_format).form is not None:  # each line must have a weight
            self._numbered = law.graph.with_weights([1] * graph.num_arcs)
        self._values: dict[str, Any] = {"count": count}
        if law.domain:
            ends = law.domain.low, law.domain.high
            self._values["min"], self._values["max"] = map(json_number, ends)
        elif self._template.placeholders & {"min", "max"}:
            raise ValueError(
                "{min} and {max} cannot stand for a range on each arc; name the file that holds "
                "the bounds in the command itself"
            )

    def __call__(self, seed: int) -> Any:
        takes, num_arcs = self._template.placeholders, self._graph.num_arcs
        with TemporaryDirectory(prefix="negweights-") as folder:
            graph_path, out = Path(folder, "graph"), Path(folder, "out")
            if "graph" in takes:
                write(self._numbered, graph_path, format=self._format, force=True)
            values = self._values | {"graph": graph_path, "out": out, "seed": seed}
            words = self._template.filled(values)
            rows = values["count"] if "count" in takes else 1
            self._run(words, out, rows * num_arcs + self._graph.num_nodes)
            try:
                if "count" not in takes:
                    return self._sample_in(out)
                table: Any = read_rows(out, num_arcs)
                # As many rows as were wanted have no header among them.
                is_whole = table.rows.size == rows * num_arcs
                return (table if is_whole else table.without_column_numbers(self._law)).rows
            except ValueError as error:
                cause = str(error).removeprefix(str(out)).lstrip(":, ")
                command = shlex.join(words)
                raise ValueError(f"cannot read the output of {command}: {cause}") from None

    def _sample_in(self, out: Path) -> Graph:
        """If the first row could hold sizes or an arc, the graph that is expected settles it."""
        # A program that was given numbered nodes knows no labels, which may be numbers too.
        expected = self._numbered if "graph" in self._template.placeholders else self._graph
        errors = []
        for format in None, self._format, "edgelist":
            try:
                output = read(out, format=format)
                if output.weights is None:
                    return output
                return self._graph.with_weights(output.weights[arc_order(expected, output)])
            except ValueError as error:
                errors.append(error)
        raise errors[0]

    def _run(self, words: list[str], out: Path, numbers: int) -> None:
        to_stdout, command = "out" not in self._template.placeholders, shlex.join(words)
        try:
            finished = run(words, out, to_stdout=to_stdout, seconds=self._timeout, numbers=numbers)
        except (Overran, Flooded) as error:
            advice = "; raise --timeout" if isinstance(error, Overran) else ""
            raise type(error)(f"the command {error}{advice}: {command}") from None
        if finished.code:
            said = f"; it said: {finished.last_words}" if finished.last_words else ""
            raise ChildProcessError(f"the command ended with {finished.ending}: {command}{said}")
        if not out.is_file() or not out.stat().st_size:
            place = "standard output" if to_stdout else "{out}"
            raise ValueError(f"the command wrote nothing to {place}: {command}")
