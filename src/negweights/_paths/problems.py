"""What a solver is asked on each graph, and how it says what has no distance."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.arguments import number, one_of
from negweights._graph import Graph

RETURNS = ("distances", "verdict", "cycle", "matrix", "potential")
CYCLES = ("reached", "anywhere", "none")
OMITTED = ...  # the distance of a node that an answer by names leaves out
_PAIRS_ASKED, _SOURCES_ASKED = 1000, 32


@dataclass(frozen=True, kw_only=True)
class Problem:
    """`stress` documents most fields.

    Attributes:
        returns: None takes any kind of answer from one source.
        targets: `all` nodes; all `others` than the source; the `last` node; `one` or `many` that
            the input names; or `pairs` of nodes.
        queries: the most targets or pairs to ask for.
    """

    returns: str | None = None
    cycles: str = "reached"
    targets: str = "all"
    queries: int | None = None
    maximise: bool = False
    tolerance: Any = 0
    unreached: Any = None
    unbounded: Any = None
    cycle_text: str | None = None
    ignore_lines: str | None = None

    def __post_init__(self) -> None:
        one_of(RETURNS, "distances" if self.returns is None else self.returns, "kind of answer")
        one_of(CYCLES, self.cycles, "choice of cycles")
        if not 0 <= number(self.tolerance, "the tolerance") < math.inf:
            raise ValueError(f"the tolerance must be finite and not negative, not {self.tolerance}")
        if self.unbounded is not None and self.returns in ("verdict", "cycle", "potential"):
            raise ValueError(f"a {self.returns} has no distances that could be marked unbounded")
        if self.targets != "all" and self.returns in ("matrix", "potential"):
            raise ValueError(f"a {self.returns} is for all nodes, so it takes no choice of targets")
        try:
            re.compile(self.ignore_lines or "")
        except re.error as error:
            raise ValueError(f"--ignore-lines takes a regular expression: {error}") from None

    @property
    def has_one_source(self) -> bool:
        return self.returns not in ("matrix", "potential") and self.targets != "pairs"

    @property
    def anywhere(self) -> bool:
        """Whether cycles that the source does not reach count too."""
        return self.cycles == "anywhere" or not self.has_one_source

    def pairs(self, graph: Graph, source: int) -> NDArray[np.int64] | None:
        """The rows (from, to) to be answered, unless those are the source with each node.

        They depend on the graph alone, so that a saved graph asks the same again.
        """
        n, nodes = graph.num_nodes, np.arange(graph.num_nodes)
        sources, targets, most = np.array([source]), nodes, self.queries
        if self.returns == "matrix":
            sources = nodes
        elif self.targets == "all":
            return None
        elif self.targets == "others":
            targets = np.delete(nodes, source)
        elif self.targets == "pairs":
            sources, most = _some(n, _SOURCES_ASKED), most or _PAIRS_ASKED
        elif self.targets != "many":
            is_last = self.targets == "last" or not graph.num_arcs
            targets = np.array([n - 1 if is_last else graph.heads[-1]])
        rows, columns = np.divmod(_some(len(sources) * len(targets), most), max(len(targets), 1))
        return np.column_stack([sources[rows], targets[columns]]).astype(np.int64)

    def meaning(self, claim: Any, true: Any) -> Any:
        """The distance that an entry stands for. A mark such as -1 means `true` if it can."""
        if claim is None or claim is OMITTED:
            return math.inf
        marks = (self.unreached, math.inf), (self.unbounded, -math.inf)
        meanings = [meant for mark, meant in marks if mark is not None and _same(claim, mark)]
        if true in meanings:
            return true
        return meanings[0] if meanings and not is_finite(claim) else self.signed(claim)

    # Longest paths are the shortest ones of the opposite weights. All other code knows only
    # shortest paths: a graph is negated on its way to a solver, and a number on its way back.

    def signed(self, value: Any) -> Any:
        if not self.maximise or not is_number(value):
            return value
        return value.copy_negate() if isinstance(value, Decimal) and value else 0 - value

    def signed_graph(self, graph: Graph) -> Graph:
        if not self.maximise or graph.weights is None:
            return graph
        return graph.with_weights(list(map(self.signed, graph.weights.tolist())))

    def worded(self, text: str) -> str:
        if not self.maximise:
            return text
        return text.replace("negative cycle", "positive cycle").replace("shortest", "longest")


def is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal | Fraction) and not isinstance(value, bool)


def is_finite(value: Any) -> bool:
    return is_number(value) and value == value and abs(value) != math.inf


def _same(claim: Any, mark: Any) -> bool:
    return bool(claim == mark or (claim != claim and mark != mark))  # NaN may be the mark


def _some(total: int, most: int | None) -> NDArray[np.int64]:
    if most is None or total <= most:
        return np.arange(total)
    return np.sort(np.random.default_rng(total).choice(total, most, replace=False))
