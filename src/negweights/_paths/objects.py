"""Reads answers that are Python objects, as networkx, SciPy, igraph and rustworkx return them."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from negweights._base.plurals import counted, there_are
from negweights._paths.answers import Answer, NotUnderstood, WrongAnswer
from negweights._paths.nodes import Nodes
from negweights._paths.problems import OMITTED
from negweights._paths.solving import Paths


@dataclass
class ObjectReader:
    nodes: Nodes
    by_arcs: bool

    def readings(self, result: Any, source: int, returns: str | None) -> list[Answer]:
        """What a function returned, in the form that `stress` documents for this kind."""
        if isinstance(result, Paths) and returns not in ("matrix", "potential"):
            if result.distances is None or result.parents is None:
                return [Answer(cycle=result.cycle, by_arcs=True)]
            parents = [None if arc < 0 else arc for arc in result.parents.tolist()]
            return [Answer(result.distances.tolist(), parents, by_arcs=True)]
        if returns == "verdict":
            if not isinstance(result, Integral | np.bool_) or result not in (0, 1):
                raise NotUnderstood(f"expected True or False, but found {result!r:.60}")
            return [Answer(has_cycle=bool(result))]
        if returns == "cycle":
            cycle = [] if result is None else self.steps(result)
            return [Answer(cycle=cycle or None, has_cycle=bool(cycle), by_arcs=self.by_arcs)]
        if result is None or (_is_pair(result) and result[0] is None):
            return [Answer(has_cycle=True)]
        if returns == "potential":
            return [Answer(potential=self.by_node(result, "height"))]
        if returns == "matrix":
            return self._readings(self._matrices(result), range(self.nodes.graph.num_nodes))
        parts = [part for part in result if part is not None] if _is_pair(result) else [result]
        return self._readings([self.by_node(part, "distance") for part in parts], [source])

    def _readings(self, parts: list[list[Any]], sources: Sequence[int]) -> list[Answer]:
        """From distances, routes, or both in either order. Each has a row for each source."""
        own = [row * self.nodes.graph.num_nodes + source for row, source in enumerate(sources)]
        is_zero = [not _has_lists(part) and all(part[at] == 0 for at in own) for part in parts]
        if _has_lists(parts[0]) or is_zero == [False, True]:
            parts.reverse()
        distances, routes = parts[0], parts[1] if len(parts) > 1 else None
        if _has_lists(distances) and len(parts) > 1:
            raise NotUnderstood("expected distances and routes, but found lists in both")
        if _has_lists(distances):
            return [Answer(**self.routes(distances, sources), by_arcs=self.by_arcs)]
        if routes and len(sources) > 1 and not (self.by_arcs or _has_lists(routes)):
            routes = _paths_if_successors(list(map(self._parent, routes)), distances)
        found = {} if routes is None else self.routes(routes, sources)
        readings = [Answer(distances, **found, by_arcs=self.by_arcs)]
        if is_zero == [False]:
            with suppress(WrongAnswer):  # without a 0 for the source, they may be parents alone
                readings.append(Answer(**self.routes(distances, sources), by_arcs=self.by_arcs))
        return readings

    def routes(self, entries: list[Any], sources: Sequence[int]) -> dict[str, Any]:
        """Each entry is a parent, a list of all parents, or a path."""
        if not _has_lists(entries):
            return {"parents": list(map(self._parent, entries))}
        lists = [[] if _is_none(entry) else self.steps(entry) for entry in entries]
        ends = ((start, end) for start in sources for end in range(self.nodes.graph.num_nodes))
        pairs = zip(lists, ends, strict=True)
        are_paths = self.by_arcs or all((x[0], x[-1]) == pair for x, pair in pairs if x)
        return {"paths" if are_paths else "parents": lists}

    def steps(self, given: Any) -> list[int]:
        return list(map(self._step, _listed(given, "a list of nodes")))

    def by_node(self, given: Any, what: str) -> list[Any]:
        """From a list, an array, or a mapping in which a node may be missing."""
        n = self.nodes.graph.num_nodes
        if hasattr(given, "items"):
            keyed = {self._node(node): value for node, value in given.items()}
            return [_plain(keyed.get(node, OMITTED)) for node in range(n)]
        values = _listed(given, f"a {what} for each node")
        if what != "row" and len(values) == 1 and type(values[0]) is list and len(values[0]) == n:
            values = values[0]  # igraph gives a row for each source
        if len(values) != n:
            fault = f"{there_are(len(values), what)} for {counted(n, 'node')}"
            raise WrongAnswer(fault, "size", doubt="returns")
        return list(map(_plain, values))

    def _matrices(self, result: Any) -> list[list[Any]]:
        """One or two, each as a flat list."""
        is_two = _is_pair(result) and all(map(_has_rows, result))
        parts: list[Any] = [self._rows(part) for part in (result if is_two else [result])]
        if all(map(_is_pair, parts[0])):
            parts = list(zip(*parts[0], strict=True))
        rows = ([{} if _is_none(row) else row for row in part] for part in parts)
        return [[entry for row in part for entry in self.by_node(row, "distance")] for part in rows]

    def _rows(self, matrix: Any) -> list[Any]:
        """Also from a data frame, or from networkx's nodes with their rows."""
        if hasattr(matrix, "iterrows"):
            matrix = list(matrix.iterrows())
        if isinstance(matrix, list | tuple) and all(map(_is_keyed_row, matrix)):
            matrix = dict(matrix)
        return self.by_node(matrix, "row")

    def _parent(self, item: Any) -> int | None:
        is_mark = isinstance(item, int) and item < 0 and item not in self.nodes.graph.labels
        return None if _is_none(item) or is_mark else self._step(item)

    def _step(self, item: Any) -> int:
        if not self.by_arcs:
            return self._node(item)
        if not isinstance(item, Integral) or not 0 <= int(item) < self.nodes.graph.num_arcs:
            raise WrongAnswer(f"there is no arc {item!r:.60}", "names", doubt="returns")
        return int(item)

    def _node(self, item: Any) -> int:
        try:
            return self.nodes.index(item)
        except ValueError as error:
            raise WrongAnswer(str(error), "names", doubt="returns") from None


def _paths_if_successors(routes: list[Any], distances: list[Any]) -> list[Any]:
    """rustworkx gives the node after the start. No node is its own parent, which shows that."""
    n = math.isqrt(len(routes))
    pairs = [
        divmod(place, n) for place, x in enumerate(distances) if x not in (None, OMITTED, math.inf)
    ]
    if not any(routes[start * n + end] == end != start for start, end in pairs):
        return routes
    paths: list[Any] = [None] * len(routes)
    for start, end in pairs:
        path = paths[start * n + end] = [start]
        while path[-1] != end and len(path) <= n and routes[path[-1] * n + end] is not None:
            path.append(routes[path[-1] * n + end])
    return paths


def _is_none(value: Any) -> bool:
    return value is None or value is OMITTED


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _has_lists(entries: Iterable[Any]) -> bool:
    return any(map(_is_collection, entries))


def _has_rows(part: Any) -> bool:
    rows = [row for _, row in part.items()] if hasattr(part, "items") else part
    return _is_collection(rows) and all(map(_is_collection, rows))


def _is_pair(value: Any) -> bool:
    is_two = isinstance(value, tuple) and len(value) == 2
    return is_two and all(part is None or _is_collection(part) for part in value)


def _is_keyed_row(item: Any) -> bool:
    is_two = isinstance(item, tuple) and len(item) == 2
    return is_two and not _is_collection(item[0]) and _is_collection(item[1])


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def _listed(values: Any, what: str) -> list[Any]:
    items = _plain(values)
    if not _is_collection(items) or isinstance(items, dict | set):
        raise NotUnderstood(f"expected {what}, but found {values!r:.60}")
    return list(items)
