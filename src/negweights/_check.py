"""Is a weighting consistent?"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from numpy.typing import NDArray

from negweights import _core
from negweights._exact_numbers import Scaled, as_weights
from negweights._interop import GraphLike, as_graph


@dataclass(frozen=True, eq=False)
class Verdict:
    """The answer of `check`, with its certificate. It is true if the weighting is consistent.

    Attributes:
        consistent: whether there is no negative cycle.
        potential: if consistent, `p` with `w + p[tail] - p[head] >= 0` on every arc. It is int64
            or float64 where that sum is exact in the type; else it holds Python ints or Fractions.
        cycle: if not, the arcs of a simple negative cycle, as indices in the cycle's order.
        cycle_weight: that cycle's exact weight.
    """

    consistent: bool
    potential: NDArray[Any] | None = None
    cycle: list[int] | None = None
    cycle_weight: int | Fraction | None = None

    def __bool__(self) -> bool:
        return self.consistent


def check(graph: GraphLike, weights: Iterable[Any] | None = None) -> Verdict:
    """Look for a negative cycle, in exact arithmetic.

    `weights` holds one int, float, `Fraction` or `Decimal` for each arc, and defaults to the
    graph's own. A float counts at its exact binary value.

    >>> check([(0, 1), (1, 2), (2, 0)], [1e16, -1, -1e16]).cycle_weight
    -1
    """
    graph = as_graph(graph)
    if weights is None:
        weights = graph.weights
        if weights is None and graph.num_arcs:
            raise ValueError("the graph has no weights to check")
    values = as_weights(() if weights is None else weights, graph.num_arcs)
    scaled = Scaled.of(values)
    width = (scaled.magnitude * graph.num_nodes).bit_length() // 64 + 1
    limbs, cycle = _core.check(graph.num_nodes, graph.tails, graph.heads, scaled.to_limbs(width))
    if cycle.size:
        weight = sum(scaled.numerators[cycle].tolist()) * scaled.unit
        whole = weight.denominator == 1
        return Verdict(False, cycle=cycle.tolist(), cycle_weight=int(weight) if whole else weight)
    potential = Scaled.from_limbs(limbs, width, scaled.unit)
    return Verdict(True, potential=potential.as_potential_for(scaled, values.dtype))
