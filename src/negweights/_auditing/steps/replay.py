"""Following a trace: what each step was allowed, and the first that no correct chain could make."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._auditing.steps.ruler import Ruler
from negweights._auditing.support import arc_name
from negweights._base.exact_numbers import show
from negweights._base.progress import Progress
from negweights._check import check, show_walk
from negweights._graph import Graph
from negweights._law.law import Points
from negweights._sampling.starts import certified
from negweights._sampling.trace import Steps

_FEW_DIGITS = 1e-5  # a miss within this share of the weights' size may come from printing them


class Replay:
    """In the ruler's points. `least` and `path_arcs` may end once a step was wrong."""

    def __init__(
        self, ruler: Ruler, start: NDArray[Any], steps: Steps, progress: Progress | None
    ) -> None:
        self.ruler, self.steps, self._given_start = ruler, steps, start
        self._start, outside = ruler.points(start, np.arange(len(start)))
        if outside.any():
            arc = int(outside.argmax())
            raise ValueError(
                f"the start gives arc {arc} the weight {start[arc]}, "
                f"which is not in {ruler.law.allowed(arc)}"
            )
        self.weights, self._weight_outside = ruler.points(steps.weights, steps.arcs)
        self.drawn, self._drawn_outside = self.weights, self._weight_outside
        if steps.proposals is not None:
            self.drawn, self._drawn_outside = ruler.points(steps.proposals, steps.arcs)
        size = _first(self._weight_outside | self._drawn_outside)
        self.least, self.path_arcs = self._limits(size, progress)
        wrong = _first(self._are_wrong())
        self.first_wrong_step = wrong if wrong < len(steps.arcs) else None

    def _limits(self, size: int, progress: Progress | None) -> Points:
        ruler, graph = self.ruler, self.ruler.law.graph
        # With both signs in it, the core takes just the arcs on cycles as moving.
        hull = _core.Domain([(int(ruler.lows.min(initial=-1)), int(ruler.highs.max(initial=0)))])
        limits = _core.steps.replay(
            graph.num_nodes,
            graph.tails,
            graph.heads,
            hull,
            *certified(graph, self._start),
            ruler.lows,
            self.steps.arcs[:size],
            self.weights[:size],
            progress and (lambda done: progress("judging steps", done, size)),
        )
        return limits.reshape(-1, 2).T

    def _are_wrong(self) -> NDArray[np.bool_]:
        size = len(self.least)
        arcs, drawn, weights = self.steps.arcs[:size], self.drawn[:size], self.weights[:size]
        wrong: NDArray[np.bool_] = weights < self.least
        if self.steps.proposals is not None:
            is_allowed = drawn >= self.least + self.ruler.slack
            wrong |= (weights != drawn) & (is_allowed | (weights != self._old(arcs, weights)))
        return wrong

    def _old(self, arcs: Points, weights: Points) -> Points:
        """The weight that each step's arc had before it."""
        old, order = self._start[arcs], np.argsort(arcs, kind="stable")
        again = np.flatnonzero(np.diff(arcs[order]) == 0)
        old[order[again + 1]] = weights[order[again]]
        return old

    def explain(self, graph: Graph, step: int) -> tuple[str, list[int] | None]:
        """What is wrong with the step, and the negative cycle if it made one."""
        steps, law, arc = self.steps, self.ruler.law, int(self.steps.arcs[step])
        weight, name = steps.weights[step], arc_name(graph, arc)
        proposal = weight if steps.proposals is None else steps.proposals[step]
        if self._weight_outside[step]:
            return f"gives {name} the weight {weight}, outside {law.allowed(arc)}.", None
        if self._drawn_outside[step]:
            return f"proposes {proposal} for {name}, outside {law.allowed(arc)}.", None

        given = law.meant(_after(self._given_start.astype(object), steps.arcs, steps.weights, step))
        path = self._path(step)
        least, reason = Fraction(law.intervals_of(arc)[0][0]), "since no cycle holds it higher"
        if path:
            least = -sum(map(Fraction, given[path]), Fraction())
            reason = f"set by the path {show_walk(graph, path, given[path])}"
        elif graph.tails[arc] == graph.heads[arc] and least < 0:
            least, reason = Fraction(0), "since it is a loop"

        if self.weights[step] < self.least[step]:
            fault = f"gives {name} the weight {weight}, which makes a negative cycle"
            cycle, misjudged = [arc, *path], weight
        else:
            is_allowed = self.drawn[step] >= self.least[step] + self.ruler.slack
            due = f"take {proposal}" if is_allowed else f"keep {given[arc]}"
            fault = f"proposes {proposal} for {name}, which must then {due}, but it weighs {weight}"
            cycle, misjudged = None, proposal
        text = f"{fault}. Its least weight is {show(least if least % 1 else int(least))}, {reason}."
        if law.is_real and abs(float(misjudged) - least) < _FEW_DIGITS * float(abs(given).max()):
            text += " The miss is tiny: if the trace is rounded, print 17 digits."
        return text, cycle

    def _path(self, step: int) -> list[int]:
        """Just below its least weight, the arc closes a negative cycle with the shortest paths."""
        arc = int(self.steps.arcs[step])
        points = _after(self._start, self.steps.arcs, self.weights, step)
        points[arc] = self.least[step] - 1
        cycle = check(self.ruler.law.graph, points).cycle or [arc]
        return cycle[cycle.index(arc) + 1 :] + cycle[: cycle.index(arc)]


def _after(start: NDArray[Any], arcs: Points, weights: NDArray[Any], count: int) -> NDArray[Any]:
    """The weights once the first `count` steps are made."""
    changed, last = np.unique(arcs[:count][::-1], return_index=True)
    state = start.copy()
    state[changed] = weights[count - 1 - last]
    return state


def _first(marks: NDArray[np.bool_]) -> int:
    return int(marks.argmax()) if marks.any() else len(marks)
