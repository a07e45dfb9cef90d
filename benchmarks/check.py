"""`check` beside other libraries, each given its own graph type ready made."""

import warnings
from collections.abc import Callable
from statistics import median

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row, seconds


def run(setup: Setup) -> None:
    header("Sample", "`check`, ms", "SciPy", "igraph", "rustworkx", "Ratio to the fastest")
    for name, graph in setup.graphs("gnp:n=10000,d=10", "gnp:n=2000,d=50"):
        weighted = nw.sample(graph, rng=1).graph
        ours = median(seconds(nw.check, weighted) for _ in range(5 * setup.repeats))
        theirs = [_best_time(calls, setup.repeats) for calls in _rivals(weighted)]
        row(name, *(f"{1000 * time:.1f}" for time in [ours, *theirs]), f"{min(theirs) / ours:.1f}")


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
