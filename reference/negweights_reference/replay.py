"""Judging a chain by its steps. Given the weights so far, the law of a step is known exactly."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from negweights_reference.paper.bellman_ford import distances_from
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values


class Judged(NamedTuple):
    """A step. Its draw covers the `ranks`, which are None if no correct chain could make it."""

    least: int
    path_arcs: int
    ranks: tuple[Fraction, Fraction] | None


def limit_of(graph: Graph, weights: Sequence[int], arc: int, low: int) -> tuple[int, int]:
    """The arc's least weight, and the fewest arcs on a path that sets it, or 0 if none does."""
    tail, head = graph.arcs[arc]
    # Scaled like this, a distance holds a path's weight and its number of arcs, in that order.
    scale = graph.num_nodes
    back = distances_from(graph, [scale * weight + 1 for weight in weights], head)
    if tail not in back:
        return low, 0
    distance, path_arcs = divmod(back[tail], scale)
    return (-distance, path_arcs) if -distance >= low else (low, 0)


def ranks_of(values: Values, drawn: int) -> tuple[Fraction, Fraction] | None:
    """The shares of the mass below the value, and up to it. A point between them is uniform."""
    if drawn not in values.domain:
        return None
    return 1 - values.at_least(drawn).mass / values.mass, 1 - values.above(drawn).mass / values.mass


def replay(
    graph: Graph, values: Sequence[Values], start: Sequence[int], steps: Iterable[Sequence[int]]
) -> Iterator[Judged]:
    """Steps are (arc, weight) or (arc, proposal, weight). It ends with the first impossible one."""
    weights = list(start)
    for arc, *proposed, weight in steps:
        least, path_arcs = limit_of(graph, weights, arc, values[arc].domain.min)
        if not proposed:
            ranks = ranks_of(values[arc].at_least(least), weight)
        elif weight == (proposed[0] if proposed[0] >= least else weights[arc]):
            ranks = ranks_of(values[arc], proposed[0])
        else:
            ranks = None
        yield Judged(least, path_arcs, ranks)
        if ranks is None:
            return
        weights[arc] = weight
