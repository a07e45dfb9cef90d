"""What a solver claims, whatever form it came in, and the ways in which it can fail."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Answer:
    """Each part that is not None is a claim. Nodes and arcs are indices.

    Distances, parents and paths have an entry for each node, or for each pair that is asked for.
    A distance is as the solver gave it, None for no path, or `OMITTED`. A parent may be None or
    a list of several. Parents, paths and the cycle are made of nodes, or of arcs if `by_arcs`.
    """

    distances: Sequence[Any] | None = None
    parents: Sequence[Any] | None = None
    paths: Sequence[list[int]] | None = None
    path: Sequence[int] | None = None
    potential: Sequence[Any] | None = None
    cycle: Sequence[int] | None = None
    has_cycle: bool | None = None
    source: int | None = None
    by_arcs: bool = False


# What a fault's `doubt` asks the user.
QUESTIONS = {
    "unreached": "if that is its mark for no path",
    "tolerance": "if it gives only so few digits",
    "cycle_text": "if that is how it reports a negative cycle",
    "returns": "if it gives another kind of answer",
}


class Fault(Exception):
    """Faults of one kind and `variety` count as the same.

    One with a `doubt` may be a right answer in a form that we have not been told of. The doubt is
    the option that would tell us.
    """

    kind: str

    def __init__(self, message: str, variety: str = "", *, doubt: str | None = None) -> None:
        super().__init__(message)
        self.variety, self.doubt = variety, doubt


class WrongAnswer(Fault):
    kind = "wrong answer"


class Crash(Fault):
    kind = "crash"


class TimeOut(Fault):
    kind = "time-out"


class NotUnderstood(Fault, TypeError, ValueError):
    """The answer has none of the documented forms, so it is neither right nor wrong."""

    kind = "unreadable answer"
