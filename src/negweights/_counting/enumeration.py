"""Listing the consistent weightings."""

from collections.abc import Iterator

from negweights import _core
from negweights._counting.exact_sampling import core_masses
from negweights._counting.totals import integer_law
from negweights._io import GraphLike
from negweights._law import Infeasible, Law, LawLike, as_law

_WEIGHTS_IN_A_BATCH = 2**14


def enumerate_weights(graph: GraphLike, domain: LawLike) -> Iterator[tuple[int, ...]]:
    """Every consistent weighting once, as a tuple, lazily and in lexicographic order.

    No inconsistent weighting is ever tried, so the time follows the output, however rare it is.

    Args:
        graph: any kind of graph that `sample` takes.
        domain: a finite domain within +-2^61, or integer `Bounds`.

    Raises:
        ValueError: if the domain is real or out of that range.

    >>> list(enumerate_weights([(0, 1), (1, 0)], {-1, 1}))
    [(-1, 1), (1, -1), (1, 1)]
    """
    stated = integer_law(
        graph, domain, "real weightings cannot be listed; give a domain of integers"
    )
    try:
        law = as_law(stated.graph, stated.given)
    except Infeasible:
        return iter(())
    law.grid.to_core()  # refuses now, and not at the first weighting
    return grid_weightings(law, law.grid.step)


def grid_weightings(law: Law, step: int = 1) -> Iterator[tuple[int, ...]]:
    """The consistent weightings of grid points, times `step`."""
    graph, masses, batch = law.graph, core_masses(law), 1
    odometer = _core.counting.Enumeration(graph.num_nodes, graph.tails, graph.heads, masses, False)
    while True:
        taken, weights = odometer.take(batch, False)
        yield from map(tuple, (step * weights).reshape(taken, graph.num_arcs).tolist())
        if taken < batch:
            return
        batch = min(2 * batch, _WEIGHTS_IN_A_BATCH // (graph.num_arcs + 1) + 1)
