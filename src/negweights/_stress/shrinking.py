"""Makes a failing instance small, by changes that keep it failing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from negweights._instances.building import Arc, Instance, WeightPicker
from negweights._stress.series import Scope

_Change = Callable[[Instance, int, int], Iterator[Instance]]


class OutOfBudget(Exception):
    """Raised by `fails` to end the search."""


class Shrinker:
    def __init__(self, instance: Instance, scope: Scope, fails: Callable[[Instance], bool]) -> None:
        self.current, self._scope, self._fails = instance, scope, fails
        self.found: list[Instance] = []
        self._tried: set[tuple[object, ...]] = set()

    def smaller(self) -> list[Instance]:
        """Smaller instances that fail, the smallest first."""
        with suppress(OutOfBudget):
            self._descend()
        return self.found[::-1]

    def _descend(self) -> None:
        values, before = self._scope.values, None
        while before != self.current:
            before = self.current
            self._take_first([self.current.without_lone_nodes()])
            for length in _halves(max(len(self.current.arcs), self.current.num_nodes)):
                self._sweep(_without_nodes, length, of_nodes=True)
                self._sweep(_without_arcs, length)
                self._sweep(partial(_contracted, values), length)
            for length in _halves(len(self.current.arcs)):
                self._sweep(partial(_lightened, values), length)
            self._take_first(_tidied(self.current))

    def _sweep(self, change: _Change, length: int, of_nodes: bool = False) -> None:
        start = 0
        while start < (self.current.num_nodes if of_nodes else len(self.current.arcs)):
            before = self.current
            self._take_first(change(before, start, start + length))
            if _size(self.current)[:2] == _size(before)[:2]:
                start += length

    def _take_first(self, candidates: Iterable[Instance]) -> None:
        for fitted in filter(None, map(self._scope.fitted, candidates)):
            key = fitted.num_nodes, fitted.source, *fitted.arcs
            if _size(fitted) < _size(self.current) and key not in self._tried:
                self._tried.add(key)
                if self._fails(fitted):
                    self.current = fitted
                    self.found.append(fitted)
                    return


def _size(instance: Instance) -> tuple[int, int, int, int, list[Arc]]:
    num_nodes, arcs, source = instance
    return len(arcs), num_nodes, sum(abs(arc[2]) for arc in arcs), source, arcs


def _halves(length: int) -> Iterator[int]:
    while length > 1:
        yield length
        length = (length + 1) // 2
    yield 1


def _without_nodes(instance: Instance, start: int, end: int) -> Iterator[Instance]:
    kept = {*range(start), *range(end, instance.num_nodes), instance.source}
    arcs = [arc for arc in instance.arcs if arc[0] in kept and arc[1] in kept]
    yield instance._replace(arcs=arcs).renumbered(sorted(kept))


def _without_arcs(instance: Instance, start: int, end: int) -> Iterator[Instance]:
    yield instance._replace(arcs=instance.arcs[:start] + instance.arcs[end:])


def _contracted(
    values: WeightPicker, instance: Instance, start: int, end: int
) -> Iterator[Instance]:
    """Merges the ends of some arcs: first so that cycles keep their weights, then plainly."""
    merged_into: dict[int, tuple[int, int]] = {}

    def find(node: int) -> tuple[int, int]:
        """The node that stands for this one, and the weight of the way from there."""
        trail = []
        while node in merged_into:
            trail.append(node)
            node = merged_into[node][0]
        offset = 0
        for passed in reversed(trail):
            offset += merged_into[passed][1]
            merged_into[passed] = node, offset
        return node, offset

    kept = []
    for arc in instance.arcs[start:end]:
        (tail, to_tail), (head, to_head) = find(arc[0]), find(arc[1])
        if tail == head:
            kept.append(arc)
        else:
            merged_into[head] = tail, to_tail + arc[2] - to_head
    nodes = [node for node in range(instance.num_nodes) if node not in merged_into]
    for shifts in True, False:
        arcs = []
        for old_tail, old_head, weight in chain(instance.arcs[:start], kept, instance.arcs[end:]):
            (tail, to_tail), (head, to_head) = find(old_tail), find(old_head)
            arcs.append((tail, head, values.near(weight + shifts * (to_tail - to_head))))
        yield Instance(instance.num_nodes, arcs, find(instance.source)[0]).renumbered(nodes)


def _lightened(
    values: WeightPicker, instance: Instance, start: int, end: int
) -> Iterator[Instance]:
    arcs = instance.arcs
    changes: list[Callable[[int], int]] = [
        lambda weight: 0,
        lambda weight: (weight > 0) - (weight < 0),
        lambda weight: (weight + (weight < 0)) // 2,
        lambda weight: weight - (weight > 0) + (weight < 0),
    ]
    for change in changes:
        changed = [(tail, head, values.near(change(w))) for tail, head, w in arcs[start:end]]
        yield instance._replace(arcs=arcs[:start] + changed + arcs[end:])
    if end == start + 1:
        # Moving an arc's weight over one of its ends keeps the weight of every cycle.
        for node, shift in (arcs[start][1], arcs[start][2]), (arcs[start][0], -arcs[start][2]):
            moved = [
                (t, h, values.near(w + shift * ((t == node) - (h == node)))) for t, h, w in arcs
            ]
            yield instance._replace(arcs=moved)


def _tidied(instance: Instance) -> Iterator[Instance]:
    ends = (end for arc in instance.arcs for end in arc[:2])
    order = dict.fromkeys(chain([instance.source], ends, range(instance.num_nodes)))
    yield instance.renumbered(list(order))
    yield instance._replace(arcs=sorted(instance.arcs))
