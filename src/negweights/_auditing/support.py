"""Every sample must lie in the domain and be consistent. Both are decided exactly."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._check import check, show_walk
from negweights._graph import Graph
from negweights._law import StatedLaw

Points: TypeAlias = NDArray[np.int64]

_WEIGHTS_A_BATCH = 2**16


class Violation(NamedTuple):
    """A weight outside the domain, or a negative cycle."""

    sample: int
    text: str
    cycle: list[int] | None = None


def batches(graph: Graph, size: int, copies: int = 1) -> Iterator[slice]:
    """Runs of rows that are worth one call into the core, if each row stands for `copies`."""
    step = max(1, _WEIGHTS_A_BATCH // (copies * max(graph.num_arcs, graph.num_nodes, 1)))
    return (slice(first, min(first + step, size)) for first in range(0, size, step))


def side_by_side(graph: Graph, copies: int) -> Graph:
    """Disjoint copies, so that one search serves many weightings of a small graph."""
    if copies == 1:
        return graph
    offsets = np.arange(copies)[:, None] * graph.num_nodes
    tails, heads = (graph.tails + offsets).ravel(), (graph.heads + offsets).ravel()
    return Graph(tails, heads, num_nodes=copies * graph.num_nodes)


def arc_name(graph: Graph, arc: int) -> str:
    return f"arc {arc} ({show_walk(graph, [arc])})"


def first_violation(graph: Graph, law: StatedLaw | None, rows: NDArray[Any]) -> Violation | None:
    for batch in batches(graph, len(rows)):
        if law and (outside := law.outside(rows[batch])).any():
            row, arc = divmod(int(outside.argmax()), graph.num_arcs)
            weight = rows[batch][row].tolist()[arc]
            text = f"{arc_name(graph, arc)} weighs {weight}, outside {law.allowed(arc)}"
            return Violation(batch.start + row, text + _advice_on_decimals(law, weight))
        weights = rows[batch].ravel()
        verdict = check(side_by_side(graph, batch.stop - batch.start), weights)
        if verdict.cycle is not None and (total := verdict.cycle_weight) is not None:
            arcs = [place % graph.num_arcs for place in verdict.cycle]
            walk = show_walk(graph, arcs, weights[verdict.cycle].tolist())
            text = f"a cycle weighs {total if total.denominator == 1 else f'{float(total):.6g}'}"
            sample = batch.start + verdict.cycle[0] // graph.num_arcs
            return Violation(sample, f"{text}: {walk}", arcs)
    return None


def _advice_on_decimals(law: StatedLaw, weight: Any) -> str:
    is_finite = weight == weight and abs(weight) != math.inf
    if law.is_real or not is_finite or 10**law.places % weight.as_integer_ratio()[1] == 0:
        return ""
    if law.places:
        return (
            "; it has more decimals than that, so if they come from arithmetic or single "
            f"precision, round the weights as doubles to {counted(law.places, 'decimal')}"
        )
    ends = f"({law.domain.low}.0, {law.domain.high}.0)" if law.domain else "floats"
    advice = f"for real weights, give the bounds as {ends}, or add --real"
    return f", which holds only integers; {advice}"
