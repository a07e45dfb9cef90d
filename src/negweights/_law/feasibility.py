"""Some weighting is consistent exactly if the upper bounds are."""

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.exact_numbers import Scaled, show
from negweights._check import check, show_walk
from negweights._law.stated import StatedLaw


class Infeasible(ValueError):
    """No weighting is consistent."""


def require_feasible(law: StatedLaw) -> None:
    if law.domain and law.domain.high >= 0:
        return
    highs = law.ends()[1]
    if (verdict := check(law.graph, highs)).cycle:
        walk = show_walk(law.graph, verdict.cycle, highs[verdict.cycle])
        remedy = "the domain's maximum to 0 or more" if law.domain else "one of them"
        raise Infeasible(
            f"no weighting is consistent: the upper bounds sum to {show(verdict.cycle_weight)} "
            f"on the cycle {walk}; raise {remedy}"
        )


def held_arcs(law: StatedLaw) -> NDArray[np.bool_]:
    """Those on a cycle whose upper bounds sum to 0, so that they can weigh nothing else."""
    graph, highs = law.graph, Scaled.of(law.ends()[1]).numerators
    potential = check(graph, highs).potential
    assert potential is not None
    tight = highs + potential[graph.tails] == potential[graph.heads]
    component = _core.strong_components(graph.num_nodes, graph.tails[tight], graph.heads[tight])
    return np.asarray(tight & (component[graph.tails] == component[graph.heads]))
