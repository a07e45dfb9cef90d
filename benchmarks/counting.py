"""Exact counting beside barvinok.

barvinok (PyPI `islpy-barvinok`) is under the GPL, and is needed by this benchmark alone. It gets
one inequality for each simple cycle, and runs in a process of its own so that it can be stopped.
"""

import multiprocessing
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from typing import TypeVar

import networkx as nx

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.estimates import time_estimates

T = TypeVar("T")
Arcs = list[tuple[int, int]]

WIDE = (-100, 100)
BARVINOK_SECONDS = 20


def timed(function: Callable[[], T]) -> tuple[T, float]:
    start = time.process_time()
    return function(), time.process_time() - start


def barvinok(arcs: Arcs, low: int, high: int) -> tuple[int, float]:
    import islpy

    names = {arc: f"w{index}" for index, arc in enumerate(arcs)}
    constraints = [f"{low} <= {name} <= {high}" for name in names.values()]
    for nodes in nx.simple_cycles(nx.DiGraph(arcs)):
        cycle = (names[nodes[i - 1], nodes[i]] for i in range(len(nodes)))
        constraints.append(" + ".join(cycle) + " >= 0")
    polytope = islpy.Set(f"{{ [{', '.join(names.values())}] : {' and '.join(constraints)} }}")
    answer, seconds = timed(polytope.card)
    return int(str(answer).strip("{ }")), seconds


def ring(n: int) -> Arcs:
    return [(node, (node + 1) % n) for node in range(n)]


def both_ways(edges: Arcs) -> Arcs:
    return [*edges, *((v, u) for u, v in edges)]


def compare_with_barvinok() -> None:
    graphs = {
        "K4": both_ways([*ring(4), (0, 2), (1, 3)]),
        "5-cycle, 2 chords": [*ring(5), (0, 2), (3, 1)],
        "doubly linked 5-cycle": both_ways(ring(5)),
        "6-cycle, 3 chords": [*ring(6), (0, 3), (4, 1), (2, 5)],
        "doubly linked 2x3 grid": both_ways([*ring(6), (0, 3)]),
        "7-cycle, 4 chords": [*ring(7), (0, 3), (5, 1), (2, 6), (4, 2)],
        "8-cycle": ring(8),
        "8-cycle, 1 chord": [*ring(8), (0, 4)],
        "8-cycle, 4 chords": [*ring(8), (0, 4), (5, 1), (2, 6), (7, 3)],
    }
    header("Graph, on -100..100", "barvinok, s", "negweights, s", "Ratio")
    for name, arcs in graphs.items():
        ours, our_seconds = timed(partial(nw.count, arcs, WIDE))
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                limit = 3 * BARVINOK_SECONDS if name == "K4" else BARVINOK_SECONDS
                theirs, seconds = pool.apply_async(barvinok, (arcs, *WIDE)).get(limit)
            except multiprocessing.TimeoutError:
                row(name, f"none in {limit}", f"{our_seconds:.4f}", "")
                continue
        if ours != theirs:
            raise SystemExit(f"{name}: barvinok counts {theirs}, and negweights {ours}")
        row(name, f"{seconds:.3f}", f"{our_seconds:.4f}", f"{seconds / our_seconds:.0f}")
    print()


def time_larger_counts() -> None:
    header("Graph", "Domain", "`count`, s", "Without zero cycles", "By negative arcs")
    calls = nw.count, partial(nw.count, zero_cycles=False), nw.count_by_negatives
    for name, domain in [
        ("complete:n=5", WIDE),
        ("complete:n=10", (-1, 1)),
        ("complete:n=20", (-1, 1)),
        ("complete:n=7", (-3, 3)),
        ("grid:rows=4,cols=4", (-2, 2)),
        ("grid:rows=3,cols=3", WIDE),
        ("cycle:n=100", WIDE),
        ("path:n=1000", WIDE),
    ]:
        times = [timed(partial(call, nw.generate(name), domain))[1] for call in calls]
        row(f"`{name}`", nw.Domain(domain), *(f"{seconds:.4f}" for seconds in times))


def time_long_cycles() -> None:
    print()
    header("Graph, on -100..20", "Default, s", "Its method", "`exact`, s")
    chords = [(4000 * k + 3000, 1500 * k) for k in range(5)]
    for name, arcs in {
        "cycle of 20,000 arcs": ring(20_000),
        "cycle of 2,000 arcs, 1 chord": [*ring(2000), (1000, 0)],
        "cycle of 20,000 arcs, 5 chords": [*ring(20_000), *chords],
    }.items():
        sample = partial(nw.sample, arcs, (-100, 20), rng=1, workers=1)
        drawn, seconds = timed(sample)
        exact = (
            f"{timed(partial(sample, method='exact'))[1]:.2f}" if drawn.diagnostics.exact else ""
        )
        row(name, f"{seconds:.2f}", drawn.diagnostics.parts[0].method, exact)


def run(_: Setup) -> None:
    """Exact counts, samples of long cycles, and estimates. Each figure is one call's CPU time.

    If the program barvinok is installed, small counts are compared with it first. It gets one
    inequality for each simple cycle.
    """
    nw.count(ring(2), WIDE)  # the first call pays for imports
    if find_spec("islpy"):
        compare_with_barvinok()
    time_larger_counts()
    time_long_cycles()
    time_estimates()
