"""The paper's set S: all consistent weightings, by trying every weighting."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product

from negweights_reference.paper.bellman_ford import is_consistent
from negweights_reference.paper.domain import DomainLike, as_domain
from negweights_reference.paper.graph import Graph, GraphLike, as_graph


def consistent_weightings(graph: GraphLike, domain: DomainLike) -> Iterator[tuple[int, ...]]:
    graph = as_graph(graph)
    weightings = product(as_domain(domain), repeat=len(graph.arcs))
    return (w for w in weightings if is_consistent(graph, w))


def weighted_weightings(
    graph: Graph, domains: Sequence[Iterable[int]], odds: Fraction | int = 1
) -> dict[tuple[int, ...], Fraction]:
    """Each consistent weighting with arc i in domains[i], and its mass: odds ** negative arcs."""
    weightings = (w for w in product(*domains) if is_consistent(graph, w))
    return {w: Fraction(odds) ** sum(weight < 0 for weight in w) for w in weightings}


def consistent_cycle_weightings(n: int, domain: DomainLike) -> Iterator[tuple[int, ...]]:
    """The n-cycle has just one cycle, so the sum of all weights decides."""
    return (w for w in product(as_domain(domain), repeat=n) if sum(w) >= 0)
