"""A Python function as the solver under test."""

import inspect
import math
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from negweights._graph import Graph
from negweights._io.edge_lists import write_edge_list
from negweights._io.writing import export_for
from negweights._paths.answers import Answer, Crash
from negweights._paths.nodes import Nodes
from negweights._paths.objects import ObjectReader
from negweights._paths.problems import Problem
from negweights._stress.time_limit import call_within

_LABELLED = (
    "it is right if the labels are 0 to n - 1, so it takes a label for an index, as in the "
    "results of to_networkx(); if it needs such labels, pass labels=False"
)


@dataclass
class Function:
    """It and `Program` have the same methods. Graphs are exact, and not yet negated.

    Attributes:
        advice: what to check if it gets nothing right. For a variant, why only that may fail.
        max_shrinks: how many calls it is worth to shrink an instance.
    """

    solver: Callable[..., Any]
    problem: Problem
    raises: Any
    by_arcs: bool
    in_doubles: bool
    takes_labels: bool
    has_labels: bool = False
    advice: str = ""
    takes_source = True
    max_shrinks = 3000
    _gives_distances = False

    def __post_init__(self) -> None:
        if not callable(self.solver):
            raise TypeError(f"a solver is a function or a command line, not {self.solver!r}")
        kinds = self.raises if isinstance(self.raises, tuple) else (self.raises,)
        if not all(isinstance(kind, type) and issubclass(kind, BaseException) for kind in kinds):
            raise TypeError(f"raises takes a class of exceptions or a tuple, not {self.raises!r}")
        given = "a graph and a source" if self.problem.has_one_source else "a graph alone"
        self.advice = self.advice or (
            f"it is given {given}; see returns= for what to return, and raises= for how else "
            "to report a negative cycle"
        )

    def named(self, graph: Graph, source: int) -> Graph:
        """The source keeps its index as its label, and no other label is an index."""
        if not self.has_labels:
            return graph
        n = graph.num_nodes
        labels = [node if node == source else 100 * (n - node) for node in range(n)]
        return Graph(graph.tails, graph.heads, labels=labels, weights=graph.weights)

    def answer(self, graph: Graph, source: int, seconds: float) -> list[Answer]:
        given = self.problem.signed_graph(graph)
        if self.in_doubles:
            given = given.with_weights(np.asarray(given.weights, float))
        arguments = (given, source) if self.problem.has_one_source else (given,)

        def call() -> Any:
            try:
                result = self.solver(*arguments)
                return list(result) if isinstance(result, Iterator) else result
            except self.raises:
                return Answer(has_cycle=True)
            except (Exception, SystemExit) as error:
                raise _crash(error) from None

        if isinstance(result := call_within(seconds, call), Answer):
            return [result]
        may_report = self.problem.returns == "distances" and self.problem.unbounded is None
        if may_report and type(result) is list and len(result) == 1 and str(result[0]) == "-1":
            return [Answer(has_cycle=True)]  # as in text, since no source has the distance -1
        reader = ObjectReader(Nodes(graph, graph, takes_both=True), self.by_arcs)
        readings = reader.readings(result, source, self.problem.returns)
        # Once it has given distances, a bad answer may not pass as parents alone.
        self._gives_distances |= len(readings) == 1 and len(readings[0].distances or ()) > 1
        return readings[:1] if self._gives_distances else readings

    def variant(self, earlier: Graph) -> "Function | None":
        """The same in harder circumstances, which small graphs also go through."""
        return replace(self, has_labels=True, advice=_LABELLED) if self.takes_labels else None

    def misdescribed(self) -> Iterator[tuple[str, "Function"]]:
        """The same with an option that its user may have overlooked, and that option."""
        yield f"by_arcs={not self.by_arcs}", replace(self, by_arcs=not self.by_arcs)

    def spell(self, option: str, value: object = "") -> str:
        if option == "cycle_text":
            return "raises=, or return None"
        return f"{option}={value!r}" if value != "" else f"{option}="

    def file(self, graph: Graph, source: int) -> str:
        with suppress(ValueError):  # a given weight, such as 1/3, may have no decimal form
            export = export_for(graph, "-", "edgelist", True, [f"source {source}"])
            return b"".join(write_edge_list(export)).decode()
        return ""

    def test(self, graph: Graph, source: int, number: int, options: dict[str, Any]) -> str:
        """Code that fails while the solver is wrong on this instance, its `number`th fault."""
        assert graph.weights is not None
        code = _Code()
        solver, weights = code.name_of(self.solver), graph.weights.tolist()
        if self.in_doubles and all(Decimal(repr(float(weight))) == weight for weight in weights):
            weights = list(map(float, weights))
        given = "".join(f", {key}={code.of(value)}" for key, value in options.items())
        body = (
            f"def test_{solver.rpartition('.')[2]}{f'_{number}' if number > 1 else ''}():\n"
            f"    graph = nw.Graph({graph.tails.tolist()}, {graph.heads.tolist()}, "
            f"num_nodes={graph.num_nodes}, weights=[{', '.join(map(code.of, weights))}])\n"
            f"    report = nw.stress({solver}, instances=[(graph, {source})]{given})\n"
            f"    assert report.passed, report.fault\n"
        )
        return "\n".join([*sorted(code.imports), "", body])


class _Code:
    """Values as source text, with the imports that it needs in the module that calls `stress`."""

    def __init__(self) -> None:
        callers = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(None))
        self._at_hand = {*callers, "builtins", "__main__"}
        self.imports = {"import negweights as nw"}

    def name_of(self, value: Any) -> str:
        """Of a class or a function. What has none, such as an object's method, is `solver`."""
        name, path = getattr(value, "__name__", ""), getattr(value, "__qualname__", "")
        if not name.isidentifier() or inspect.ismethod(value):
            self.imports.add("# First bind the name `solver` to what was tested.")
            return "solver"
        module = getattr(value, "__module__", None)
        if "<locals>" in path or module not in sys.modules:
            return name
        if module not in self._at_hand:
            self.imports.add(f"from {module} import {path.partition('.')[0]}")
        return path or name

    def of(self, value: Any) -> str:
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, tuple):
            return f"({', '.join(map(self.of, value))})"
        if isinstance(value, type):
            return self.name_of(value)
        if isinstance(value, Decimal | Fraction):
            self.name_of(type(value))
        is_plain = type(value) is not float or math.isfinite(value)
        return repr(value) if is_plain else f'float("{value}")'


def _crash(error: BaseException) -> Crash:
    """Its variety is the exception and its place, but the stack may run out anywhere."""
    frame, name = traceback.extract_tb(error.__traceback__)[-1], type(error).__name__
    place = f"({os.path.basename(frame.filename)}, line {frame.lineno})"
    said = f": {' '.join(str(error).split())}"[:200] if str(error) else ""
    variety = name if isinstance(error, RecursionError) else f"{name} {place}"
    return Crash(f"{name}{said} {place}", variety)
