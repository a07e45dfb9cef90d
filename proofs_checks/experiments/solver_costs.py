"""What one instance costs each solver, in scans of a node and in CPU time."""

import re
import resource
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import negweights as nw
from benchmarks.libraries import ready_calls
from negweights._base.arguments import one_of
from negweights._base.programs import Flooded, Overran
from negweights._io import FORMS
from negweights._io.descriptions import Description, Question
from negweights._paths import Paths, shortest_paths
from negweights._paths.answers import WrongAnswer
from negweights._paths.judging import Judge
from negweights._paths.problems import Problem
from negweights._paths.reading import TextReader
from negweights._stress.program import Invocation
from negweights.testing import assert_shortest_paths

OURS = "negweights"
_SUM = re.compile(r"sum of distances:\s*(-?\d+)", re.I)
_REPEATS = 3
_TIME_LIMIT = 600
# In nodes times arcs. SciPy takes that many steps, and networkx is plain Python.
_MAX_WORK = {"SciPy": 1e8, "networkx": 1e8}


class Cost(NamedTuple):
    solver: str
    scans: int | None
    cpu_seconds: float | None


class Program(NamedTuple):
    name: str
    form: Description
    command: str

    @classmethod
    def of(cls, name: str, format: str, command: str) -> "Program":
        return cls(name, FORMS[one_of(FORMS, format, "graph format")], command)

    def cost(self, truth: Paths) -> Cost:
        """With `{repeats}`, the time to start and to read the graph cancels out.

        Without it, a program that counts its scans gets no time, and another the whole process's.
        """
        once, output = self._run(truth, 1)
        counted = re.search(r"scans:\s*(\d+)", output, re.I)
        scans = int(counted[1]) if counted else None
        if "{repeats}" not in self.command:
            return Cost(self.name, scans, None if counted else once)
        # The difference must stand out from the noise in the time to read.
        for repeats in (2 * 5**power for power in range(6)):
            if (more := self._run(truth, 1 + repeats)[0] - once) > once:
                return Cost(self.name, scans, more / repeats)
        raise ValueError(f"{self.name} takes no longer when {{repeats}} is raised")

    def _run(self, truth: Paths, repeats: int) -> tuple[float, str]:
        with tempfile.TemporaryDirectory() as folder:
            command = self.command.replace("{repeats}", str(repeats))
            invocation, before = Invocation(command, self.form, Path(folder)), _children_cpu()
            try:
                (code, said), output = invocation.run(
                    [Question(truth.graph, truth.source)], _TIME_LIMIT
                )
            except (Overran, Flooded):
                raise ValueError(f"{self.name} ran too long, or wrote too much") from None
        if code and not _SUM.search(output):  # the codes of SPLIB end with any exit code
            raise ValueError(f"{self.name} ended with exit code {code}: {said[-200:]}")
        seconds = _children_cpu() - before
        if not self._may_be_right(truth, output, said):
            raise ValueError(f"{self.name} gives a wrong answer")
        return seconds, output

    def _may_be_right(self, truth: Paths, output: str, said: str) -> bool:
        """By its distances, their sum, or its own check: whichever it prints."""
        assert truth.distances is not None
        if total := _SUM.search(output):
            return int(total[1]) == int(np.sum(truth.distances[truth.reached]))
        names = range(self.form.first_node, self.form.first_node + truth.graph.num_nodes)
        reader = TextReader(Problem())
        try:
            with suppress(ValueError):
                readings = reader.read(reader.lines(output), names)
                Judge(truth.graph, truth.source, reader.problem).accept(*readings)
        except WrongAnswer:
            return False
        return not re.search(r"incorrect|contains a negative cycle", said, re.I)


def costs_of(graph: nw.Graph, source: int, programs: Sequence[Program]) -> Iterator[Cost]:
    seconds, truth = _timed(lambda: shortest_paths(graph, source))
    yield Cost(OURS, truth.scans, seconds)
    for name, make in ready_calls(graph, source).items():
        if graph.num_nodes * graph.num_arcs <= _MAX_WORK.get(name, np.inf):
            seconds, distances = _timed(make())
            assert_shortest_paths(graph, source, distances)
            yield Cost(name, None, seconds)
    for program in programs:
        yield program.cost(truth)


def _timed(call: Callable[[], Any]) -> tuple[float, Any]:
    """The mean CPU time of a few calls, or of one that is slow."""
    start, calls = time.process_time(), 0
    while calls == 0 or (calls < _REPEATS and time.process_time() - start < 0.1):
        result, calls = call(), calls + 1
    return (time.process_time() - start) / calls, result


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
