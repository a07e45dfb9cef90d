"""Not in the paper: resample every arc in turn, and know each dist(head, tail) without a search.

A cluster is a stretch of the order. Its border is the set of its nodes that other arcs touch too,
and all that the two sides need to know of each other is the lightest paths between those nodes.
Halving any order is right. It is fast if the borders are small, and the core finds such an order.
"""

import math
from collections.abc import Sequence

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.streams import Stream

SWEEP_STREAM = 3 << 62  # all sweeps of a chain draw from this one

# The lightest path from a node to another that passes none of the nodes that are still kept.
Paths = dict[tuple[int, int], int]


def reduce(first: Paths, second: Paths, keep: set[int]) -> Paths:
    """Lays two sets of paths over each other, and eliminates the nodes that are not to be kept."""
    paths: Paths = {}

    def offer(start: int, end: int, weight: int) -> None:
        if start != end and weight < paths.get((start, end), math.inf):
            paths[start, end] = weight

    for (start, end), weight in [*first.items(), *second.items()]:
        offer(start, end, weight)
    for node in {node for pair in paths for node in pair} - keep:
        arriving = {start: paths.pop((start, end)) for start, end in list(paths) if end == node}
        leaving = {end: paths.pop((start, end)) for start, end in list(paths) if start == node}
        for start, before in arriving.items():
            for end, after in leaving.items():
                offer(start, end, before + after)
    return paths


def dissection_sweep(
    graph: Graph,
    values: Sequence[Domain | Values],
    weights: Sequence[int],
    order: Sequence[int],
    stream: Stream,
) -> list[int]:
    """`order` lists the chain's arcs. The same sweep backwards is its time reversal."""
    weights = list(weights)

    def nodes(arcs: Sequence[int]) -> set[int]:
        return {node for arc in arcs for node in graph.arcs[arc]}

    def border(begin: int, end: int) -> set[int]:
        return nodes(order[begin:end]) & (nodes(order[:begin]) | nodes(order[end:]))

    def inside(begin: int, end: int) -> Paths:
        """The core keeps these from one sweep to the next."""
        if end - begin == 1:
            return {graph.arcs[order[begin]]: weights[order[begin]]}
        middle = (begin + end) // 2
        return reduce(inside(begin, middle), inside(middle, end), border(begin, end))

    def sweep(begin: int, end: int, outside: Paths) -> None:
        if end - begin == 1:
            arc = order[begin]
            tail, head = graph.arcs[arc]
            weights[arc] = values[arc].at_least(-outside[head, tail]).draw(stream)
            return
        middle = (begin + end) // 2
        sweep(begin, middle, reduce(outside, inside(middle, end), border(begin, middle)))
        sweep(middle, end, reduce(outside, inside(begin, middle), border(middle, end)))

    if order:
        sweep(0, len(order), {})
    return weights
