"""Judges an answer by the exact distances. Of several routes or cycles, any is right."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import Scaled
from negweights._check import check, show_walk
from negweights._graph import Graph
from negweights._paths.answers import Answer, Fault, NotUnderstood, WrongAnswer
from negweights._paths.nodes import show_node, show_number
from negweights._paths.problems import OMITTED, Problem, is_finite, is_number
from negweights._paths.solving import distances_from, hops_from, shortest_paths

_LEAST_MARK = 999  # nobody takes a smaller number for infinity


class Judge:
    """The truth about one instance. For longest paths, its graph is already negated.

    A distance may be off by `rounding` beyond the tolerance, but that forgives no cycle.
    """

    def __init__(self, graph: Graph, source: int, problem: Problem, rounding: Any = 0) -> None:
        assert graph.weights is not None
        self._graph, self._weights, self._source = graph, graph.weights, source
        self._problem, self._slack = problem, Fraction(problem.tolerance) + rounding
        self._pairs = problem.pairs(graph, source)
        self.paths = shortest_paths(graph, source)
        self.cycle = self.paths.cycle or (check(graph).cycle if problem.anywhere else None)

    @cached_property
    def distances(self) -> NDArray[Any]:
        """For each node, or each pair that is asked for."""
        if self._pairs is None:
            own = self.paths.distances
            return distances_from(self._graph, self._source) if own is None else own
        sources, rows = np.unique(self._pairs[:, 0], return_inverse=True)
        table = [distances_from(self._graph, source) for source in sources.tolist()]
        kind = object if any(row.dtype == object for row in table) else float
        return np.array(table, kind).reshape(-1, self._graph.num_nodes)[rows, self._pairs[:, 1]]

    def accept(self, *readings: Answer) -> Answer:
        """The first right one of the ways to read an answer. Else it raises the first's fault."""
        faults = []
        for answer in readings:
            try:
                self._judge(answer)
                return answer
            except Fault as fault:
                fault.args = (self._problem.worded(str(fault)),)
                faults.append(fault)
        if self.cycle and self._problem.tolerance:
            lenient = self._without_slight_cycles()
            if not lenient.cycle or self._problem.unbounded is not None:
                return lenient.accept(*readings)
        raise faults[0]

    def _without_slight_cycles(self) -> "Judge":
        """As in `check`, each arc gains the tolerance. That moves a distance by up to n of them."""
        gain, graph = Fraction(self._problem.tolerance), self._graph
        raised = graph.with_weights([Fraction(weight) + gain for weight in self._weights.tolist()])
        slack = self._slack + graph.num_nodes * gain
        return Judge(raised, self._source, replace(self._problem, tolerance=0), slack)

    def _judge(self, answer: Answer) -> None:
        problem, n = self._problem, self._graph.num_nodes
        if answer.source not in (None, self._source):
            raise NotUnderstood(f"the answer is for the source {self._name(answer.source)}")
        if answer.has_cycle or answer.cycle is not None:
            self._reported_cycle(answer)
        meant = None if answer.distances is None else self._meant(answer.distances)
        marks_nodes = meant is not None and (problem.unbounded is not None or -math.inf in meant)
        parts = meant, answer.parents, answer.paths, answer.potential
        denies_cycle = answer.has_cycle is False or any(part is not None for part in parts)
        if self.cycle and denies_cycle and not marks_nodes:
            walk, weight = show_walk(self._graph, self.cycle), self._weight_of(self.cycle)
            fault = f"the negative cycle {walk} of weight {self._show(weight)} is missed"
            claims = answer.distances
            if claims is not None and problem.targets == "all" and not any(map(is_finite, claims)):
                fault = f"no node has a distance, so {fault}"
                raise WrongAnswer(fault, "blank", doubt="cycle_text")
            raise WrongAnswer(fault, "missed cycle")
        if answer.potential is not None:
            self._potential(answer.potential)
        if meant is not None:
            self._distances(meant)
        for row, source in enumerate(range(n) if problem.returns == "matrix" else [self._source]):
            if answer.parents is not None or answer.paths is not None:
                self._routes(answer, source, slice(row * n, (row + 1) * n))
        if answer.path is not None:
            truth = distances_from(self._graph, self._source)
            self._path(answer.path, answer.by_arcs, self._source, truth)

    def _meant(self, claims: Sequence[Any]) -> list[Any]:
        """An answer by names need not list the source itself."""
        meant = list(map(self._problem.meaning, claims, self.distances.tolist()))
        own = [self._source] if self._pairs is None else np.flatnonzero(np.equal(*self._pairs.T))
        for place in map(int, own):
            meant[place] = 0 if claims[place] is OMITTED else meant[place]
        return meant

    def _reported_cycle(self, answer: Answer) -> None:
        graph = self._graph
        if self._problem.unbounded is not None:
            fault = "a negative cycle is reported, where nodes must be marked"
            raise WrongAnswer(fault, "unmarked")
        if answer.cycle is None:
            if not self.cycle and check(graph):
                raise WrongAnswer("a negative cycle is reported, but there is none", "false cycle")
            if not self.cycle:
                fault = "a negative cycle is reported, but the source reaches none"
                raise WrongAnswer(fault, "unreached cycle")
            return
        if not (steps := list(answer.cycle)):
            raise WrongAnswer("the cycle is empty", "cycle")
        if not answer.by_arcs and (len(steps) == 1 or steps[0] != steps[-1]):
            steps.append(steps[0])
        arcs = self._walk(steps, answer.by_arcs, "cycle")
        cycle = f"the cycle {show_walk(graph, arcs.tolist())}"
        if graph.tails[arcs[0]] != graph.heads[arcs[-1]]:
            raise WrongAnswer(f"{cycle} does not end where it starts", "cycle")
        if (weight := self._weight_of(arcs)) >= 0:
            raise WrongAnswer(f"{cycle} weighs {self._show(weight)}", "light cycle")
        if not self._problem.anywhere and hops_from(graph, self._source)[graph.tails[arcs[0]]] < 0:
            raise WrongAnswer(f"the source does not reach {cycle}", "unreached cycle")

    def _potential(self, claimed: Sequence[Any]) -> None:
        graph, heights = self._graph, []
        for node, value in enumerate(map(self._problem.signed, claimed)):
            if not is_finite(value):
                fault = f"{self._name(node)} has the potential {value!r:.60}"
                raise WrongAnswer(fault, "potential", doubt=None if is_number(value) else "returns")
            is_printed_double = isinstance(value, Decimal) and self._weights.dtype == np.float64
            heights.append(Fraction(float(value) if is_printed_double else value))
        ends = zip(graph.tails.tolist(), graph.heads.tolist(), strict=True)
        for arc, (tail, head) in enumerate(ends):
            if heights[head] - heights[tail] > Fraction(self._weights.item(arc)) + self._slack:
                rise = f"from {self._show(heights[tail])} to {self._show(heights[head])}"
                raise WrongAnswer(f"the potential goes {rise} on the {self._arc(arc)}", "potential")

    def _distances(self, meant: list[Any]) -> None:
        truth = self.distances.tolist()
        wrong = [place for place, true in enumerate(truth) if not self._is_near(meant[place], true)]
        if not wrong:
            return
        # A number for a node without a path may be the solver's mark, so others are named first.
        place = min(wrong, key=lambda place: truth[place] == math.inf)
        value, true, maximise = meant[place], truth[place], self._problem.maximise
        claim = f"{self._asked(place)} has the distance {self._show(value)}"
        if true == math.inf:
            fault = f"{claim}, but no path leads to it"
            is_mark = not is_number(value) or value == -1 or not abs(value) < _LEAST_MARK
            if self._problem.unreached is not None or (value == -math.inf and not maximise):
                is_mark = False
            raise WrongAnswer(fault, "unreached", doubt="unreached" if is_mark else None)
        if true == -math.inf:
            raise WrongAnswer(f"{claim}, but it lies behind a negative cycle", "unmarked")
        cause = f"its shortest path weighs {self._show(true)}"
        if self._pairs is None and self.paths.parents is not None and is_number(value):
            arc = int(self.paths.parents[place])
            if arc < 0:
                cause = "it is the source"
            elif value > true and self._graph.tails[arc] not in wrong:
                cause = f"the {self._arc(arc)} gives {self._show(true)}"
        error = abs(Fraction(value) - Fraction(true)) if is_finite(value) else math.inf
        is_close = 10**5 * error <= 1 + abs(true) and (value, true) != (int(value), int(true))
        if not self._problem.tolerance and _is_rounded(value, error):
            raise WrongAnswer(f"{claim}, but {cause}", "digits", doubt="tolerance")
        cause += "; if that is rounding, allow for it with the tolerance" if is_close else ""
        doubt = None if is_number(value) else "returns"
        raise WrongAnswer(f"{claim}, but {cause}", "distances", doubt=doubt)

    def _is_near(self, value: Any, true: Any) -> bool:
        if value == true:
            return is_number(value)
        if not (is_finite(value) and is_finite(true)):
            return False
        # A program prints a double with just enough digits to get it back.
        is_same_double = isinstance(value, Decimal) and float(value) == true
        return bool(is_same_double or abs(Fraction(value) - Fraction(true)) <= self._slack)

    def _routes(self, answer: Answer, source: int, row: slice) -> None:
        """Where distances are given too, the routes of nodes without one are ignored."""
        truth = self.distances[row]
        has_route = abs(truth) != math.inf
        nodes = np.flatnonzero(has_route | (answer.distances is None)).tolist()
        if answer.parents is not None:
            arcs = self._parent_arcs(answer.parents[row], nodes, source, answer.by_arcs)
            self._tree(arcs, source, truth, has_route)
        paths = [] if answer.paths is None else answer.paths[row]
        for node in nodes if paths else ():
            is_due = paths[node] or (has_route[node] and node != source)
            if is_due and self._path(paths[node], answer.by_arcs, source, truth) != node:
                raise WrongAnswer(f"{self._name(node)} has no path that ends there", "path")

    def _parent_arcs(
        self, parents: Sequence[Any], nodes: list[int], source: int, by_arcs: bool
    ) -> NDArray[Any]:
        # A list of all parents may rightly hold one for the source, on a cycle of weight 0.
        own = parents[source]
        if isinstance(own, int) and (by_arcs or own != source):
            raise WrongAnswer(f"{self._name(source)} has a parent, but it is the source", "parents")
        steps = [(parents[node], node) for node in nodes if node != source or type(own) is list]
        steps = [(each, node) for entry, node in steps for each in _as_list(entry)]
        before, children = np.array(steps, np.int64).reshape(-1, 2).T
        if not by_arcs:
            return self._lightest(before, children, "parent")
        if (astray := np.flatnonzero(self._graph.heads[before] != children)).size:
            child, arc = self._name(children[astray[0]]), self._arc(before[astray[0]])
            fault = f"the parent of {child} is the {arc}, which does not lead to it"
            raise WrongAnswer(fault, "parent")
        return np.asarray(before)

    def _tree(
        self, arcs: NDArray[Any], source: int, truth: NDArray[Any], has_route: NDArray[Any]
    ) -> None:
        graph, start = self._graph, self._name(source)
        tails, heads, weights = graph.tails[arcs], graph.heads[arcs], self._weights[arcs]
        if truth.dtype == object:
            weights = np.array([Fraction(weight) for weight in weights.tolist()], object)
        offered = truth[tails] + weights
        for place in np.flatnonzero((offered != truth[heads]) | ~has_route[heads]):
            value, true = offered.item(place), truth.item(heads[place])
            if not (is_finite(true) and self._is_near(value, true)):
                raise WrongAnswer(
                    f"the parents lead from {start} to {self._name(heads[place])} by the "
                    f"{self._arc(arcs[place])}, which is on no shortest path",
                    "parent",
                )
        if (lost := np.flatnonzero(has_route & (hops_from(graph, source, arcs) < 0))).size:
            fault = f"the parents of {self._name(lost[0])} do not lead back to {start}"
            raise WrongAnswer(fault, "parent")

    def _path(self, steps: Sequence[int], by_arcs: bool, source: int, truth: NDArray[Any]) -> int:
        """Returns the node at which it ends."""
        graph, arcs = self._graph, self._walk(steps, by_arcs, "path")
        start = end = steps[0] if steps else source
        if len(arcs):
            start, end = int(graph.tails[arcs[0]]), int(graph.heads[arcs[-1]])
        if start != source:
            raise WrongAnswer(f"the path starts at {self._name(start)}, not at the source", "path")
        weight, least = self._weight_of(arcs), truth.item(end)
        if not self._is_near(weight, least):
            behind = "it lies behind a negative cycle"
            cause = f"one weighs {self._show(least)}" if is_finite(least) else behind
            fault = f"the path to {self._name(end)} weighs {self._show(weight)}, but {cause}"
            raise WrongAnswer(fault, "path")
        return end

    def _walk(self, steps: Sequence[int], by_arcs: bool, what: str) -> NDArray[Any]:
        graph, items = self._graph, np.array(steps, np.int64)
        if not by_arcs:
            return self._lightest(items[:-1], items[1:], what)
        if (gaps := np.flatnonzero(graph.heads[items[:-1]] != graph.tails[items[1:]])).size:
            before, after = map(self._arc, items[gaps[0] : gaps[0] + 2])
            raise WrongAnswer(f"the {what} breaks between the {before} and the {after}", what)
        return items

    def _lightest(self, tails: NDArray[Any], heads: NDArray[Any], what: str) -> NDArray[Any]:
        """For each of these pairs of nodes, the lightest arc."""
        (keys, arcs), wanted = self._arcs_by_ends, tails << 32 | heads
        places = np.searchsorted(keys, wanted)
        if (lacking := np.flatnonzero(keys[places] != wanted)).size:
            pair = " -> ".join(show_node(self._graph, ends[lacking[0]]) for ends in (tails, heads))
            raise WrongAnswer(f"the {what} needs an arc {pair}, but there is none", what)
        return np.asarray(arcs[places])

    @cached_property
    def _arcs_by_ends(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The sorted keys of the arcs' ends with one beyond all, and the arcs in that order."""
        keys = self._graph.tails.astype(np.int64) << 32 | self._graph.heads
        arcs = np.argsort(Scaled.of(self._weights).numerators)
        arcs = arcs[np.argsort(keys[arcs], kind="stable")]
        return np.append(keys[arcs], 2**63 - 1), arcs

    def _weight_of(self, arcs: Any) -> Any:
        weights = self._weights[arcs].tolist()
        return sum(weights if self._weights.dtype == np.int64 else map(Fraction, weights))

    def _asked(self, place: int) -> str:
        if self._pairs is None:
            return self._name(place)
        start, end = map(self._name, self._pairs[place])
        return end if self._problem.has_one_source else f"{end}, from {start},"

    def _name(self, node: Any) -> str:
        return f"node {show_node(self._graph, node)}"

    def _arc(self, arc: Any) -> str:
        weight = self._show(self._weights.item(arc))
        return f"arc {show_walk(self._graph, [arc])} of weight {weight}"

    def _show(self, number: Any) -> str:
        """A double that may be rounded anyway needs only its usual digits."""
        number = self._problem.signed(number)
        is_rounded = self._slack and type(number) is float and not number.is_integer()
        return f"{number!r:.60}" if is_rounded or not is_finite(number) else show_number(number)


def _as_list(entry: Any) -> list[int]:
    return entry if type(entry) is list else [] if entry is None else [entry]


def _is_rounded(printed: Any, error: Any) -> bool:
    """Whether it is the true number, printed with fewer digits than that has.

    C++ prints six and leaves out trailing zeros, so 1000001 is `1e+06` and 0.9999999 is `1`.
    """
    shows_digits = isinstance(printed, Decimal) or (type(printed) is int and printed)
    if error == math.inf or not shows_digits:
        return False
    number = Decimal(printed)
    digit = int(number.as_tuple().exponent)
    if digit >= 0:
        digit = min(digit, number.adjusted() - 5)
    return bool(2 * error <= Fraction(10) ** digit)
