"""What `sample` returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._check import check
from negweights._graph import Graph
from negweights._labels import show_label
from negweights._sampling.diagnostics import Diagnostics

_ARCS_SHOWN = 10


@dataclass(frozen=True, eq=False, repr=False)
class Sample:
    """A consistent weighting: `graph` is the input with the new weights."""

    graph: Graph
    diagnostics: Diagnostics

    @property
    def weights(self) -> NDArray[Any]:
        """One for each input arc: int64, float64 for a real domain, or `Decimal`s."""
        assert self.graph.weights is not None
        return self.graph.weights

    @cached_property
    def potential(self) -> NDArray[Any]:
        """`p` with `w + p[tail] - p[head] >= 0` on every arc, as `check` gives it."""
        return potential_of(self.graph, self.weights)

    def to_networkx(self) -> Any:
        """See `Graph.to_networkx`."""
        return self.graph.to_networkx()

    def to_scipy(self) -> Any:
        """See `Graph.to_scipy`."""
        return self.graph.to_scipy()

    def to_igraph(self) -> Any:
        """See `Graph.to_igraph`."""
        return self.graph.to_igraph()

    def to_rustworkx(self) -> Any:
        """See `Graph.to_rustworkx`."""
        return self.graph.to_rustworkx()

    def to_pandas(self) -> Any:
        """See `Graph.to_pandas`."""
        return self.graph.to_pandas()

    def __repr__(self) -> str:
        graph, diagnostics = self.graph, self.diagnostics
        odds = with_odds(diagnostics.negative_odds)
        sizes = f"{counted(graph.num_nodes, 'node')} and {counted(graph.num_arcs, 'arc')}"
        negative = f"{int((self.weights < 0).sum()):,} negative"
        lines = [f"<Sample of {sizes}{odds}, {negative}; {evidence(diagnostics)}>"]
        for arc, weight in enumerate(self.weights[:_ARCS_SHOWN].tolist()):
            tail, head = (show_label(graph.labels[x[arc]]) for x in (graph.tails, graph.heads))
            lines.append(f"  {tail} -> {head}  {weight}")
        if (hidden := graph.num_arcs - _ARCS_SHOWN) > 0:
            lines.append(f"  and {counted(hidden, 'more arc')}")
        return "\n".join(lines)


def with_odds(odds: float) -> str:
    """Names a weighted law, with every digit that is needed to ask for it again."""
    return "" if odds == 1 else f" with negative odds {repr(float(odds)).removesuffix('.0')}"


def evidence(diagnostics: Diagnostics) -> str:
    if diagnostics.exact:
        return "perfectly uniform" if diagnostics.negative_odds == 1 else "exactly by that law"
    if diagnostics.converged is None:
        return "the length was given, so convergence was not checked"
    if diagnostics.converged:
        return "pilot chains agree"
    return "pilot chains DO NOT agree, so the law may be wrong"


def potential_of(graph: Graph, weights: NDArray[Any]) -> NDArray[Any]:
    potential = check(graph, weights).potential
    assert potential is not None, "a sampler made a negative cycle"
    return potential
