"""Gives a solver one graph, and judges what comes of it."""

import math
import time
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from negweights._graph import Graph
from negweights._paths.answers import Fault, TimeOut
from negweights._paths.judging import Judge
from negweights._stress.function import Function
from negweights._stress.program import Program
from negweights._stress.time_limit import TimedOut

Solver: TypeAlias = Function | Program


class Trial(NamedTuple):
    judge: Judge
    fault: Fault | None
    seconds: float

    @classmethod
    def of(cls, solver: Solver, graph: Graph, source: int, limit: float, places: int) -> "Trial":
        """`places` is the number of decimals that the weights have."""
        graph = solver.named(graph, source)
        judge = Judge(graph, source, solver.problem, _rounding(graph, places) if places else 0)
        start = time.monotonic()
        try:
            readings = solver.answer(graph, source, limit)
            if (seconds := time.monotonic() - start) >= limit:
                raise TimedOut
            judge.accept(*readings)
        except TimedOut:
            return cls(judge, TimeOut(f"no answer within {limit:.3g} s"), 0)
        except Fault as fault:
            seconds = time.monotonic() - start
            if isinstance(solver, Program):
                solver.refuse_if_skipped(fault, judge)
            return cls(judge, fault, seconds)
        return cls(judge, None, seconds)

    @property
    def situation(self) -> str:
        """What the right answer holds besides numbers. A solver has its own words for each."""
        if self.fault and self.fault.variety == "digits":
            return "more digits than it gives"
        if self.judge.cycle:
            return "cycle"
        return "no path" if math.inf in self.judge.distances else "numbers"


def _rounding(graph: Graph, places: int) -> Fraction:
    """More than doubles lose in n sums of up to n weights, but well below one last digit."""
    assert graph.weights is not None
    largest = Fraction(max(map(abs, graph.weights.tolist()), default=0))
    return min((graph.num_nodes + 2) ** 2 * largest / 2**50, Fraction(1, 4 * 10**places))
