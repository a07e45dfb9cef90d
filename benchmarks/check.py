"""`check` beside other libraries, each given its own graph type ready made."""

import warnings
from collections.abc import Callable
from functools import partial
from statistics import median
from time import process_time
from timeit import timeit

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row


def run(setup: Setup) -> None:
    """`check` on a sample, beside one single-source run of each library on its own graph type.

    The second table takes 500,000 random doubles, and the same weights rounded up to integers.
    Exact distances of doubles are Fractions, which are made when they are first read. All
    times are CPU times.
    """
    header("Sample", "`check`, ms", "SciPy", "igraph", "rustworkx", "Ratio to the fastest")
    for name, graph in setup.graphs("gnp:n=10000,d=10", "gnp:n=2000,d=50"):
        weighted = nw.sample(graph, rng=1).graph
        ours = median(seconds(partial(nw.check, weighted)) for _ in range(5 * setup.repeats))
        theirs = [_best_time(calls, setup.repeats) for calls in _rivals(weighted)]
        row(name, *(f"{1000 * time:.1f}" for time in [ours, *theirs]), f"{min(theirs) / ours:.1f}")
    _time_doubles(setup.repeats)


def _time_doubles(repeats: int) -> None:
    from benchmarks.libraries import ready_calls

    graph, random = nw.generate("gnm:n=50000,m=500000", rng=1), np.random.default_rng(1)
    heights, slacks = (
        random.uniform(0, 100, graph.num_nodes),
        random.uniform(0, 100, graph.num_arcs),
    )
    doubles = slacks + heights[graph.heads] - heights[graph.tails]
    print()
    header("Weights", "`check`, ms", "`shortest_paths`", "With its distances read", "igraph")
    for name, weights in ("integers", np.ceil(doubles).astype(int)), ("doubles", doubles):
        weighted = graph.with_weights(weights)
        calls: list[Callable[..., object]] = [
            partial(nw.check, weighted),
            partial(nw.shortest_paths, weighted, 0),
            lambda weighted=weighted: nw.shortest_paths(weighted, 0).distances,
            ready_calls(weighted, 0)["igraph"](),
        ]
        row(name, *(f"{1000 * _best_time([call], repeats):.0f}" for call in calls))


def seconds(call: Callable[[], object]) -> float:
    return timeit(call, timer=process_time, number=1)


def _best_time(calls: list[Callable[[], object]], repeats: int) -> float:
    with warnings.catch_warnings(action="ignore"):
        once = min(map(seconds, calls))
        if once > 1:  # too far behind for repeats to matter
            return once
        return min(median(seconds(call) for _ in range(repeats)) for call in calls)


def _rivals(graph: nw.Graph) -> list[list[Callable[[], object]]]:
    """Single-source runs from a node of high degree, which is less than a whole check."""
    import rustworkx

    from benchmarks.libraries import ready_calls

    calls, own = ready_calls(graph, int(np.bincount(graph.tails).argmax())), graph.to_rustworkx()
    return [
        [calls["SciPy"]()],
        [calls["igraph"]()],
        [calls["rustworkx"](), lambda: rustworkx.negative_edge_cycle(own, float)],
    ]
