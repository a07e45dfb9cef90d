"""`shortest_paths` beside other libraries, each given its own graph type ready made."""

import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row
from negweights.testing import assert_shortest_paths

_RIVALS = ("igraph", "rustworkx", "SciPy")
_GRAPHS = ("gnp:n=10000,d=10", "gnp:n=100000,d=10", "gnp:n=2000,d=500", "grid:rows=160,cols=160")
# SciPy always makes n - 1 passes over all arcs.
_MAX_SCIPY_WORK = 2.1e9


def run(setup: Setup) -> None:
    """The table gives CPU milliseconds for the distances from a node of highest degree.

    The weights are a sample on -100..100. Each library runs its Bellman-Ford on its own graph type,
    which is made beforehand, and the solvers take turns. A figure is the median of three calls, or
    one call if that takes over 3 s. SciPy always makes n - 1 passes, so it gets no large graph.
    """
    from benchmarks.libraries import ready_calls

    header("Sample of", "Arcs", "`shortest_paths`, CPU ms", *_RIVALS, "Ratio to the fastest")
    for name, bare in setup.graphs(*_GRAPHS):
        graph = nw.sample(bare, method="heights", rounds=20, rng=1).graph
        source = int(np.bincount(graph.tails).argmax())
        makers = ready_calls(graph, source)
        fits = graph.num_nodes * graph.num_arcs <= _MAX_SCIPY_WORK
        calls: dict[str, Callable[[], Any]] = {"ours": partial(nw.shortest_paths, graph, source)}
        calls |= {rival: makers[rival]() for rival in _RIVALS if fits or rival != "SciPy"}
        times: dict[str, list[float]] = {solver: [] for solver in calls}
        for turn in range(setup.repeats):
            for solver, call in calls.items():
                if sum(times[solver]) < 3:  # else too far behind for repeats to matter
                    start, answer = time.process_time(), call()
                    times[solver].append(time.process_time() - start)
                    if not turn:
                        assert_shortest_paths(graph, source, answer)
        ms = {solver: 1000 * median(seconds) for solver, seconds in times.items()}
        cells = [f"{ms[solver]:,.1f}" if solver in ms else "-" for solver in ("ours", *_RIVALS)]
        ours = ms.pop("ours")
        row(name, f"{graph.num_arcs:,}", *cells, f"{min(ms.values()) / ours:.1f}")
