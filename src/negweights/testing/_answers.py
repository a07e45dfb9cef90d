"""An assertion for the answer of a shortest-path solver."""

import os
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from negweights._io import GraphLike
from negweights._paths import Paths
from negweights._paths.answer_files import verify_file
from negweights._paths.answers import Answer, WrongAnswer
from negweights._paths.judging import Judge
from negweights._paths.nodes import Nodes, weighted
from negweights._paths.objects import ObjectReader
from negweights._paths.problems import Problem


def assert_shortest_paths(
    graph: GraphLike,
    source: Hashable | None,
    distances: Any = None,
    *,
    parents: Any = None,
    path: Any = None,
    cycle: Any = None,
    by_arcs: bool = False,
    tolerance: float = 0,
    weight: Hashable | None = None,
    first_node: int | None = None,
    **marks: Any,
) -> None:
    """Assert that each given part of an answer is right. Giving none claims a negative cycle.

    Args:
        graph: a weighted graph; anything that `check` takes.
        source: a node, as for `shortest_paths`. None stands for the whole graph, and goes with
            a claim of a cycle.
        distances: a list, array or dict by node. A node that is not reached has `inf`, None or no
            key; one behind a negative cycle may have `-inf`. Or the whole answer: what a function
            may return to `stress`, or the path of a file as for `negweights solve --verify`.
        parents: by node, the node before it on a shortest path, or else None or a negative
            number. An entry may also be a list of such nodes, or the whole path.
        path: the nodes of a shortest path from the source.
        cycle: the nodes of a negative cycle that the source reaches, in order.
        by_arcs: `parents`, `path` and `cycle` hold indices of arcs, not nodes.
        tolerance: by how much a distance, or the weight of a path, may differ from the exact one.
            A cycle may be missed if it is not negative with this much added to each arc.
        weight: the attribute or column that holds the graph's own weights.
        first_node, **marks: with `unreached`, `cycle_text` and `ignore_lines`, as the flags of
            `negweights solve`.

    Raises:
        AssertionError: with the arc or node that is wrong.
        TypeError: if the answer is not understood.
        ValueError: if there are no weights, or no such source.

    >>> arcs = [(0, 1, 4), (0, 2, 5), (2, 1, -3)]
    >>> assert_shortest_paths(arcs, 0, [0, 2, 5], parents=[None, 2, 0], path=[0, 2, 1])
    >>> assert_shortest_paths(arcs, 0, [0, 4, 5])
    Traceback (most recent call last):
    AssertionError: node 1 has the distance 4, but the arc 2 -> 1 of weight -3 gives 2
    """
    __tracebackhide__ = True
    given, graph = graph, weighted(graph, None, weight)
    nodes = Nodes(graph, given)
    if source is None and any(part is not None for part in (distances, parents, path)):
        raise ValueError("distances, parents and a path need a source")
    root = 0 if source is None else nodes.index(source)
    cycles = "anywhere" if source is None else "reached"
    problem = Problem(tolerance=tolerance, cycles=cycles, **marks)
    is_whole = isinstance(distances, Paths | str | os.PathLike)
    if is_whole and any(part is not None for part in (parents, path, cycle)):
        raise ValueError("a Paths or a file is a whole answer; give nothing beside it")
    if isinstance(distances, str | os.PathLike):
        if not (verified := verify_file(graph, root, distances, problem, first_node)).is_right:
            raise AssertionError(verified.text)
        return

    reader, parts = ObjectReader(nodes, by_arcs), dict[str, Any]()
    try:
        if parents is not None:
            parts |= reader.routes(reader.by_node(parents, "parent"), [root])
        walks = {"path": path, "cycle": cycle}
        parts |= {name: reader.steps(walk) for name, walk in walks.items() if walk is not None}
        answer = Answer(by_arcs=by_arcs, has_cycle=None if parts else True)
        if distances is not None:
            answer = reader.readings(distances, root, "distances")[0]
        Judge(graph, root, problem).accept(replace(answer, **parts))
    except WrongAnswer as fault:
        raise AssertionError(str(fault)) from None
