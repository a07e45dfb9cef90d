"""A problem's input and answer, as an online judge states them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from negweights._base.arguments import one_of
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import FORMS
from negweights._io.descriptions import Description, Question
from negweights._io.numerals import number_or_text
from negweights._paths.judging import Judge
from negweights._paths.problems import Problem
from negweights._paths.text import distance_text


class JudgeFormat:
    """The lines of a program's input, such as `n m s; u v w`, and the form of its answer.

    The arguments are those of `stress`, where `lines` is called `input`.

    >>> graph = Graph([0], [1], weights=[-3])
    >>> b"".join(JudgeFormat("n m; u v w").input_text([graph]))
    b'2 1\\n1 2 -3\\n'
    """

    def __init__(
        self,
        lines: str,
        *,
        last_line: str | None = None,
        first_node: int | None = None,
        target: str | None = None,
        skip_source: bool = False,
        returns: str = "distances",
        **answers: Any,
    ) -> None:
        form, unreached = _parsed(lines), answers.get("unreached")
        if "matrix" in form and unreached is None:
            raise ValueError("a matrix needs --unreached, which is also its text for no arc")
        if first_node not in (None, 0, 1):
            raise ValueError(f"the first node is 0 or 1, not {first_node!r}")
        if (form.targets != "all") + (target is not None) + skip_source > 1:
            raise ValueError("give just one of: t in --input, --target, --skip-source")
        targets = "others" if skip_source else form.targets
        targets = targets if target is None else one_of(["last"], target, "target")
        self.problem = Problem(returns=returns, targets=targets, queries=form.queries, **answers)
        self.first_node = form.first_node if first_node is None else first_node
        no_arc = str(unreached)
        self.form = replace(form, first_node=self.first_node, last_line=last_line, no_arc=no_arc)
        self.takes_several, self.names_source = self.form.takes_several, "s" in form
        self.maximise = self.problem.maximise

    def check_domain(self, domain: Domain | Bounds) -> None:
        """Refuse a domain in which a weight would read as no arc."""
        no_arc, is_matrix = self.form.no_arc, "matrix" in self.form
        if is_matrix and isinstance(domain, Domain) and number_or_text(no_arc) in domain:
            raise ValueError(
                f"{no_arc} means no arc in the matrix, so no arc may weigh that; "
                "leave it out of the domain, as --values -100..-1,1..100 does with 0"
            )

    def input_text(self, graphs: Sequence[Graph]) -> Iterator[bytes]:
        """One input file in pieces. The source is each graph's own, or else its first node."""
        return self.form.pieces([self._question(graph) for graph in graphs])

    def answer_text(self, graphs: Sequence[Graph]) -> Iterator[bytes]:
        """Its answer: bare distances, one a line, or a line for each row of a matrix."""
        problem, no_path = self.problem, "-INF" if self.maximise else "INF"
        marks = {math.inf: problem.unreached or no_path, -math.inf: problem.unbounded}
        for graph in graphs:
            truth = Judge(problem.signed_graph(graph), self._question(graph).source, problem)
            if truth.cycle and problem.unbounded is None:
                yield f"{problem.cycle_text or problem.worded('negative cycle').upper()}\n".encode()
                continue
            distances = truth.distances.tolist()
            words = [str(marks.get(d) or distance_text(problem.signed(d))) for d in distances]
            width = graph.num_nodes if problem.returns == "matrix" else 1
            for start in range(0, len(words), width):
                yield f"{' '.join(words[start : start + width])}\n".encode()

    def _question(self, graph: Graph) -> Question:
        source = graph.source or 0
        if self.problem.returns not in ("distances", "matrix"):
            raise ValueError("answers are written for --returns distances or matrix")
        if not graph.num_nodes:
            raise ValueError("the graph has no node to be the source")
        if source and not self.names_source and self.problem.has_one_source:
            raise ValueError(
                f"--input has no s, so its source is the first node; add s, or --source "
                f"{graph.labels[0]} in place of {graph.labels[source]}"
            )
        return Question(graph, source, self.problem.pairs(graph, source))


def _parsed(lines: str) -> Description:
    try:
        form = FORMS.get(lines) or Description.parse(lines)
    except ValueError as error:
        raise ValueError(
            f'in the input "{lines}", {error}; choose from {", ".join(FORMS)}, '
            'or describe its lines, as in "n m s; u v w"'
        ) from None
    if "cases" in form and "m" not in form and "matrix" not in form:
        raise ValueError("with cases, --input needs m, or nothing shows where a graph ends")
    return form
