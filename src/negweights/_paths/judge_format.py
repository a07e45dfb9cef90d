"""A problem's input and answer, as an online judge states them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace

from negweights._base.arguments import one_of
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._io import FORMS
from negweights._io.descriptions import Description, Question, number_or_text
from negweights._paths.judging import Judge
from negweights._paths.problems import Problem
from negweights._paths.text import distance_text


@dataclass
class JudgeFormat:
    """The lines of a program's input, such as `n m s; u v w`, and the form of its answer.

    The arguments are those of `stress`, where `lines` is called `input`.

    >>> graph = Graph([0], [1], weights=[-3])
    >>> b"".join(JudgeFormat("n m; u v w").input_text([graph]))
    b'2 1\\n1 2 -3\\n'
    """

    lines: str
    _: KW_ONLY
    last_line: str | None = None
    first_node: int | None = None
    returns: str = "distances"
    target: str | None = None
    skip_source: bool = False
    maximise: bool = False
    unreached: str | None = None
    unbounded: str | None = None
    cycle_text: str | None = None

    def __post_init__(self) -> None:
        self.form = self._described()
        self.first_node = self.form.first_node
        self.takes_several, self.names_source = self.form.takes_several, "s" in self.form
        self.problem = Problem(
            returns=self.returns,
            targets=self._targets(),
            queries=self.form.queries,
            maximise=self.maximise,
            unreached=self.unreached,
            unbounded=self.unbounded,
            cycle_text=self.cycle_text,
        )

    def _described(self) -> Description:
        try:
            form = FORMS.get(self.lines) or Description.parse(self.lines)
        except ValueError as error:
            raise ValueError(
                f'in the input "{self.lines}", {error}; choose from {", ".join(FORMS)}, '
                'or describe its lines, as in "n m s; u v w"'
            ) from None
        if "matrix" in form and self.unreached is None:
            raise ValueError("a matrix needs --unreached, which is also its text for no arc")
        if "cases" in form and "m" not in form and "matrix" not in form:
            raise ValueError("with cases, --input needs m, or nothing shows where a graph ends")
        if self.first_node not in (None, 0, 1):
            raise ValueError(f"the first node is 0 or 1, not {self.first_node!r}")
        first = form.first_node if self.first_node is None else self.first_node
        no_arc = "" if self.unreached is None else str(self.unreached)
        return replace(form, first_node=first, last_line=self.last_line, no_arc=no_arc)

    def _targets(self) -> str:
        if (self.form.targets != "all") + (self.target is not None) + self.skip_source > 1:
            raise ValueError("give just one of: t in --input, --target, --skip-source")
        if self.target is not None:
            return one_of(["last"], self.target, "target")
        return "others" if self.skip_source else self.form.targets

    def check_domain(self, domain: Domain | Bounds) -> None:
        """Refuse a domain in which a weight would read as no arc."""
        no_arc = self.form.no_arc
        if (
            "matrix" in self.form
            and isinstance(domain, Domain)
            and number_or_text(no_arc) in domain
        ):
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
        marks = {math.inf: self.unreached or no_path, -math.inf: self.unbounded}
        for graph in graphs:
            truth = Judge(problem.signed_graph(graph), self._question(graph).source, problem)
            if truth.cycle and self.unbounded is None:
                yield f"{self.cycle_text or problem.worded('negative cycle').upper()}\n".encode()
                continue
            distances = truth.distances.tolist()
            words = [str(marks.get(d) or distance_text(problem.signed(d))) for d in distances]
            width = graph.num_nodes if self.returns == "matrix" else 1
            for start in range(0, len(words), width):
                yield f"{' '.join(words[start : start + width])}\n".encode()

    def _question(self, graph: Graph) -> Question:
        source = graph.source or 0
        if self.returns not in ("distances", "matrix"):
            raise ValueError("answers are written for --returns distances or matrix")
        if not graph.num_nodes:
            raise ValueError("the graph has no node to be the source")
        if source and not self.names_source and self.problem.has_one_source:
            raise ValueError(
                f"--input has no s, so its source is the first node; add s, or --source "
                f"{graph.labels[0]} in place of {graph.labels[source]}"
            )
        return Question(graph, source, self.problem.pairs(graph, source))
