"""Is a weighting consistent?"""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import Scaled, as_weights, show
from negweights._base.plurals import counted
from negweights._base.search import search
from negweights._graph import Graph
from negweights._io import GraphLike, as_weighted
from negweights._labels import labels_at, show_label

_ARCS_SHOWN = 12


@dataclass(frozen=True, eq=False)
class Verdict:
    """The answer of `check`, with its certificate. It is true if the weighting is consistent.

    Attributes:
        consistent: whether there is no negative cycle.
        cycle: if not, the arcs of a simple negative cycle, as indices in the cycle's order.
        cycle_weight: that cycle's exact weight, without any tolerance.
        cycle_nodes: the labels of its nodes: the tail of each of its arcs.
        cycle_edges: its arcs as the input calls them; see `Graph.edge_ids`.
        negative_arcs: how many weights are negative. With none, no cycle could be.
    """

    consistent: bool
    cycle: list[int] | None = None
    cycle_weight: int | Fraction | None = None
    cycle_nodes: list[Hashable] | None = None
    cycle_edges: list[Hashable] | None = None
    negative_arcs: int = 0
    _potential: Callable[[], NDArray[Any]] | None = field(default=None, repr=False)

    @cached_property
    def potential(self) -> NDArray[Any] | None:
        """If consistent, `p` with `w + p[tail] - p[head] >= 0` on every arc.

        It is int64 or float64 where that sum is exact in the type; else it holds Python ints or
        Fractions. A tolerance is part of `w`.
        """
        return None if self._potential is None else self._potential()

    def __bool__(self) -> bool:
        return self.consistent


def check(
    graph: GraphLike,
    weights: Iterable[Any] | None = None,
    *,
    weight: Hashable | None = None,
    tolerance: float | Decimal | Fraction = 0,
) -> Verdict:
    """Look for a negative cycle, in exact arithmetic.

    `weights` holds one int, float, `Fraction` or `Decimal` for each arc: in the order of the arcs,
    or in a dict by index or by `(tail, head)`. It defaults to the graph's own, whose attribute or
    column `weight` may name. A float counts at its exact binary value. An arc of weight +inf is
    no constraint, and so on no cycle.

    With a `tolerance`, a cycle counts only if it is negative with that much added to each arc.

    >>> check([(0, 1), (1, 2), (2, 0)], [1e16, -1, -1e16]).cycle_weight
    -1
    >>> check([(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)], tolerance=1e-9).consistent
    True
    """
    slack = _exact_tolerance(tolerance)
    graph, values = as_weighted(graph, weights, weight, may_be_infinite=True)
    tails, heads, finite = graph.tails, graph.heads, None
    if values.dtype != np.int64 and not (is_finite := values != math.inf).all():
        finite = np.flatnonzero(is_finite)
        tails, heads, values = tails[finite], heads[finite], as_weights(values[finite], len(finite))
    lengths = Scaled.of(values).plus(slack) if slack else values
    found, negative_arcs = search(graph.num_nodes, tails, heads, lengths), int((values < 0).sum())
    if found.cycle is None or found.cycle_weight is None:
        potential = partial(found.distances, object if slack else values.dtype)
        return Verdict(True, negative_arcs=negative_arcs, _potential=potential)
    total = found.cycle_weight - len(found.cycle) * slack
    arcs = found.cycle if finite is None else finite[found.cycle].tolist()
    edge_ids = graph._attributes.edge_ids or range(graph.num_arcs)
    return Verdict(
        False,
        cycle=arcs,
        cycle_weight=int(total) if total.denominator == 1 else total,
        cycle_nodes=list(labels_at(graph.labels, graph.tails[arcs])),
        cycle_edges=[edge_ids[arc] for arc in arcs],
        negative_arcs=negative_arcs,
    )


def show_walk(graph: Graph, arcs: Sequence[int], weights: Iterable[Any] | None = None) -> str:
    """As `a -> b -> a`, or with a weight for each of these arcs as `a -(3)-> b -(-4)-> a`."""
    arrows = repeat("->") if weights is None else (f"-({show(weight)})->" for weight in weights)
    words = [show_label(graph.labels[graph.tails[arcs[0]]])]
    for arc, arrow in zip(arcs[:_ARCS_SHOWN], arrows, strict=False):
        words += [arrow, show_label(graph.labels[graph.heads[arc]])]
    if len(arcs) > _ARCS_SHOWN:
        words.append(f"... and {counted(len(arcs) - _ARCS_SHOWN, 'more arc')}")
    return " ".join(words)


def _exact_tolerance(tolerance: Any) -> Fraction:
    try:
        (value,) = as_weights([tolerance], 1).tolist()
    except (TypeError, ValueError):
        value = -1
    if value < 0:
        shown = repr(tolerance) if isinstance(tolerance, str) else tolerance
        raise ValueError(f"the tolerance must be a finite number from 0, not {shown}")
    return Fraction(value)
