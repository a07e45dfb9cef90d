"""Every sample must lie in the domain and be consistent. Both are decided exactly."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import Scaled, as_weights
from negweights._base.plurals import counted
from negweights._bounds import Bounds, by_arc, is_above, show
from negweights._check import check
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._law import Law
from negweights._law.decimals import is_multiple, places_of
from negweights._paths.nodes import show_node

Points: TypeAlias = NDArray[np.int64]

_WEIGHTS_A_BATCH = 2**16
_ARCS_SHOWN = 12


@dataclass(frozen=True)
class Violation:
    """Sample number `sample` has a weight outside the domain, or a negative cycle, on `arcs`."""

    sample: int
    arcs: list[int]
    weights: list[Any]
    is_cycle: bool
    text: str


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
    tail, head = show_node(graph, graph.tails[arc]), show_node(graph, graph.heads[arc])
    return f"arc {arc} ({tail} -> {head})"


def first_violation(
    graph: Graph, domain: Domain | Bounds | None, rows: NDArray[Any]
) -> Violation | None:
    for batch in batches(graph, len(rows)):
        weights = rows[batch].ravel()
        if domain is not None and (place := _first_outside(graph, weights, domain)) is not None:
            row, arc = divmod(place, graph.num_arcs)
            allowed = _allowed(graph, domain, arc)
            text = f"{arc_name(graph, arc)} weighs {weights[place]}, outside {allowed}"
            if not domain.is_real and _has_more_decimals(weights[place], places_of(domain)):
                text += _about_decimals(domain)
            return Violation(batch.start + row, [arc], [weights[place]], False, text)
        verdict = check(side_by_side(graph, batch.stop - batch.start), weights)
        if verdict.cycle is not None:
            arcs = [place % graph.num_arcs for place in verdict.cycle]
            on_cycle = weights[verdict.cycle].tolist()
            text = _describe_cycle(graph, arcs, on_cycle, verdict.cycle_weight)
            sample = batch.start + verdict.cycle[0] // graph.num_arcs
            return Violation(sample, arcs, on_cycle, True, text)
    return None


def to_points(rows: NDArray[Any], law: Law) -> Points:
    """Consistent weights that the law allows, as consistent points of its grid.

    A real weight goes up to the next grid point, which cannot make a cycle negative.
    """
    return law.points_of(rows)


def _allowed(graph: Graph, domain: Domain | Bounds, arc: int) -> str:
    if isinstance(domain, Domain):
        return f"the domain {domain}"
    low, high = (show(side[arc]) for side in by_arc(domain, graph.num_arcs))
    if places := places_of(domain):
        return f"its range {low}..{high} with {counted(places, 'decimal')}"
    return f"its {'range' if domain.is_real else 'integer range'} {low}..{high}"


def _has_more_decimals(weight: Any, places: int) -> bool:
    weight = weight.item() if isinstance(weight, np.generic) else weight
    return weight == weight and abs(weight) != math.inf and not is_multiple(weight, places)


def _about_decimals(domain: Domain | Bounds) -> str:
    if places := places_of(domain):
        return (
            "; it has more decimals than that, so if they come from arithmetic or single "
            f"precision, round the weights as doubles to {counted(places, 'decimal')}"
        )
    return f", which holds only integers; {_how_to_ask_for_reals(domain)}"


def _how_to_ask_for_reals(domain: Domain | Bounds) -> str:
    ends = f"({domain.low}.0, {domain.high}.0)" if isinstance(domain, Domain) else "floats"
    return f"for real weights, give the bounds as {ends}, or add --real"


def _first_outside(graph: Graph, weights: NDArray[Any], domain: Domain | Bounds) -> int | None:
    """`weights` holds whole samples, one after another."""
    if isinstance(domain, Domain):
        return _first_outside_domain(weights, domain)
    lows, highs = (np.resize(side, len(weights)) for side in by_arc(domain, graph.num_arcs))
    try:
        weights = as_weights(weights, len(weights))
    except ValueError:
        return next(at for at, x in enumerate(weights) if x != x or abs(x) == math.inf)
    outside = is_above(lows, weights) | is_above(weights, highs)
    if not domain.is_real and weights.dtype != np.int64:
        outside |= np.array([not is_multiple(x, places_of(domain)) for x in weights.tolist()], bool)
    return int(outside.argmax()) if outside.any() else None


def _first_outside_domain(weights: NDArray[Any], domain: Domain) -> int | None:
    try:
        scaled = Scaled.of(as_weights(weights, len(weights)))
    except ValueError:
        return next(place for place, weight in enumerate(weights) if weight not in domain)
    # Bounds beyond all the weights are pulled in, so that they fit the weights' type.
    beyond = scaled.magnitude + 1
    numerators = scaled.numerators if beyond < 2**62 else scaled.numerators.astype(object)
    ends = [
        [max(-beyond, min(end, beyond)) for end in (math.ceil(low), math.floor(high))]
        for low, high in ((low / scaled.unit, high / scaled.unit) for low, high in domain.intervals)
    ]
    lows, highs = np.array(ends, numerators.dtype).T
    interval = np.minimum(np.searchsorted(highs, numerators), len(highs) - 1)
    outside = (numerators < lows[interval]) | (numerators > highs[interval])
    if not domain.is_real and (divisor := (scaled.unit * 10 ** places_of(domain)).denominator) > 1:
        outside |= numerators.astype(object) % divisor != 0
    return int(outside.argmax()) if outside.any() else None


def _describe_cycle(graph: Graph, arcs: list[int], weights: list[Any], total: Any) -> str:
    steps = [
        f" -({weight})-> {show_node(graph, graph.heads[arc])}"
        for arc, weight in zip(arcs[:_ARCS_SHOWN], weights, strict=False)
    ]
    rest = f" ... and {counted(len(arcs) - _ARCS_SHOWN, 'more arc')}" if arcs[_ARCS_SHOWN:] else ""
    shown = total if isinstance(total, int) else f"{float(total):.6g}"
    start = show_node(graph, graph.tails[arcs[0]])
    return f"a cycle weighs {shown}: {start}{''.join(steps)}{rest}"
