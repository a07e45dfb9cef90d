"""Other libraries' shortest-path routines: ready to be timed, and as solvers for `stress`."""

from collections.abc import Callable
from typing import Any

import igraph
import networkx as nx
import rustworkx
from scipy.sparse import csgraph

import negweights as nw
from benchmarks.solvers import Case


def ready_calls(graph: nw.Graph, source: int) -> dict[str, Callable[[], Callable[[], Any]]]:
    """For each library, what builds its own graph type and returns the search from the source."""
    assert graph.weights is not None
    graph = graph.with_weights(graph.weights.astype(float))

    def in_scipy() -> Callable[[], Any]:
        matrix = graph.to_scipy()
        return lambda: csgraph.bellman_ford(matrix, indices=source)

    def in_igraph() -> Callable[[], Any]:
        own = graph.to_igraph()
        weights = own.es["weight"]
        return lambda: own.distances(source, weights=weights, algorithm="bellman_ford")

    def in_rustworkx() -> Callable[[], Any]:
        own = graph.to_rustworkx()
        return lambda: rustworkx.bellman_ford_shortest_path_lengths(own, source, float)

    def in_networkx() -> Callable[[], Any]:
        own = graph.to_networkx()
        return lambda: nx.single_source_bellman_ford_path_length(own, source)

    return {
        "igraph": in_igraph,
        "rustworkx": in_rustworkx,
        "SciPy": in_scipy,
        "networkx": in_networkx,
    }


def networkx_cycle(graph: nw.Graph, source: int) -> Any:
    try:
        return nx.find_negative_cycle(graph.to_networkx(), source)
    except nx.NetworkXError as error:
        if "No negative cycles" in str(error):
            return None
        raise


def networkx_predecessors(graph: nw.Graph, source: int) -> Any:
    return nx.bellman_ford_predecessor_and_distance(graph.to_networkx(), source)


def networkx_paths(graph: nw.Graph, source: int) -> Any:
    return nx.single_source_bellman_ford(graph.to_networkx(), source)


def networkx_goldberg_radzik(graph: nw.Graph, source: int) -> Any:
    return nx.goldberg_radzik(graph.to_networkx(), source)


def scipy_floyd_warshall(graph: nw.Graph) -> Any:
    return csgraph.floyd_warshall(graph.to_scipy(), return_predecessors=True)


def scipy_bellman_ford(graph: nw.Graph, source: int) -> Any:
    return csgraph.bellman_ford(graph.to_scipy(), indices=source, return_predecessors=True)


def igraph_distances(graph: nw.Graph, source: int) -> Any:
    assert graph.weights is not None
    weights = graph.weights.tolist()
    return graph.to_igraph().distances(source, weights=weights, algorithm="bellman_ford")


def rustworkx_lengths(graph: nw.Graph, source: int) -> Any:
    return rustworkx.bellman_ford_shortest_path_lengths(graph.to_rustworkx(), source, float)


def rustworkx_paths(graph: nw.Graph, source: int) -> Any:
    return rustworkx.bellman_ford_shortest_paths(graph.to_rustworkx(), source, weight_fn=float)


_CYCLE = {"returns": "cycle", "keep_going": True}
_UNBOUNDED = {"raises": nx.NetworkXUnbounded}
_SCIPY = {"raises": csgraph.NegativeCycleError}

LIBRARIES = {
    "networkx `find_negative_cycle`": Case(networkx_cycle, _CYCLE),
    "the same on simple graphs": Case(networkx_cycle, _CYCLE | {"simple": True}),
    "networkx `bellman_ford_predecessor_and_distance`": Case(networkx_predecessors, _UNBOUNDED),
    "networkx `single_source_bellman_ford`": Case(networkx_paths, _UNBOUNDED),
    "networkx `goldberg_radzik`, on simple graphs": Case(
        networkx_goldberg_radzik, _UNBOUNDED | {"simple": True}
    ),
    "SciPy `floyd_warshall`": Case(scipy_floyd_warshall, _SCIPY | {"returns": "matrix"}),
    "SciPy `bellman_ford`": Case(scipy_bellman_ford, _SCIPY),
    "igraph `distances`": Case(igraph_distances, {"raises": igraph.InternalError}),
    "rustworkx `bellman_ford_shortest_path_lengths`": Case(
        rustworkx_lengths, {"raises": rustworkx.NegativeCycle}
    ),
    "rustworkx `bellman_ford_shortest_paths`": Case(
        rustworkx_paths, {"raises": rustworkx.NegativeCycle}
    ),
}
_ROUNDING = (
    "networkx `single_source_bellman_ford`",
    "SciPy `bellman_ford`",
    "igraph `distances`",
    "rustworkx `bellman_ford_shortest_path_lengths`",
)
LIBRARIES |= {
    f"{name}, in tenths": Case(solver, options | {"domain": (-1, 1), "decimals": 1})
    for name in _ROUNDING
    for solver, options in [LIBRARIES[name]]
}
