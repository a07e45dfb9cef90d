"""Some weighting is consistent exactly if the upper bounds are."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._check import check
from negweights._domain import Domain
from negweights._graph import Graph

_SHOWN_ARCS = 12


class Infeasible(ValueError):
    """No weighting is consistent."""


def potential_of_upper_bounds(graph: Graph, highs: NDArray[Any]) -> NDArray[Any]:
    verdict = check(graph, highs)
    if verdict.potential is not None:
        return verdict.potential
    assert verdict.cycle is not None
    assert verdict.cycle_weight is not None
    raise Infeasible(
        f"no weighting is consistent: the upper bounds sum to {_show(verdict.cycle_weight)} on "
        f"{_describe(graph, verdict.cycle)}; raise one of them"
    )


def require_feasible(graph: Graph, domain: Domain) -> None:
    if domain.high < 0 and (cycle := check(graph, np.full(graph.num_arcs, -1)).cycle):
        raise Infeasible(
            "no weighting is consistent: the graph has a cycle, and every value of the domain is "
            f"negative; raise its maximum to 0 or more. The upper bounds sum to "
            f"{_show(len(cycle) * domain.high)} on {_describe(graph, cycle)}"
        )


def _describe(graph: Graph, cycle: list[int]) -> str:
    first = cycle.index(min(cycle))
    shown = (cycle[first:] + cycle[:first])[:_SHOWN_ARCS]
    nodes = [repr(graph.labels[graph.tails[arc]]) for arc in shown]
    arcs = [str(arc) for arc in shown]
    if len(cycle) > len(shown):
        nodes.append("...")
        arcs.append(f"and {len(cycle) - len(shown)} more")
    return f"the cycle {' -> '.join([*nodes, nodes[0]])} (arcs {', '.join(arcs)})"


def _show(total: int | Fraction) -> str:
    return str(total if total.denominator == 1 or not 1e-300 < -total < 1e300 else float(total))
