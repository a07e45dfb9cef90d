"""Exact counting beside barvinok.

barvinok (PyPI `islpy-barvinok`) is under the GPL, and is needed by this benchmark alone. It gets
one inequality for each simple cycle, and runs in a process of its own so that it can be stopped.
"""

import math
import multiprocessing
import time
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

import networkx as nx

import negweights as nw
from benchmarks.common import Setup
from benchmarks.estimates import time_estimates
from benchmarks.fresh_process import peak_bytes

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


def compare_with_barvinok() -> float:
    """Returns barvinok's seconds for K4."""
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
    print("| Graph, on -100..100 | barvinok (s) | negweights (s) | Ratio | Equal |")
    print("|---|--:|--:|--:|---|")
    seconds = {}
    for name, arcs in graphs.items():
        ours, our_seconds = timed(partial(nw.count, arcs, WIDE))
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            try:
                limit = 3 * BARVINOK_SECONDS if name == "K4" else BARVINOK_SECONDS
                theirs, seconds[name] = pool.apply_async(barvinok, (arcs, *WIDE)).get(limit)
            except multiprocessing.TimeoutError:
                print(f"| {name} | none in {limit} | {our_seconds:.4f} | | |")
                continue
        if ours != theirs:
            raise SystemExit(f"{name}: barvinok counts {theirs}, and negweights {ours}")
        ratio = seconds[name] / our_seconds
        print(f"| {name} | {seconds[name]:.3f} | {our_seconds:.4f} | {ratio:.0f} | yes |")
    return seconds.get("K4", math.nan)


def time_larger_counts(yardstick: float) -> None:
    print("\n| Graph | Domain | Seconds | Share of barvinok's time for K4 |")
    print("|---|---|--:|--:|")
    for graph, values in [
        ("complete:n=5", "-100..100"),
        ("complete:n=5", "-100.0..100.0"),
        ("complete:n=10", "-1..1"),
        ("complete:n=7", "-3..3"),
        ("grid:rows=3,cols=3", "-2..2"),
        ("cycle:n=1000", "-100..100"),
        ("path:n=1000", "-100..100"),
        ("complete:n=6", "-100..100"),
        ("complete:n=100", "-1..1"),
        ("grid:rows=5,cols=5", "-2..2"),
    ]:
        domain = nw.Domain.parse(values)
        measure = nw.volume if domain.is_real else nw.count
        _, seconds = timed(partial(measure, nw.generate(graph), domain))
        share = "" if math.isnan(yardstick) else f"{seconds / yardstick:.2%}"
        print(f"| `{graph}` | {values} | {seconds:.4f} | {share} |")
    print(f"\nPeak memory of the process: {peak_bytes() >> 20} MiB")


def run(_: Setup) -> None:
    Path("/proc/self/clear_refs").write_text("5")  # forgets the peak of earlier benchmarks
    nw.count(ring(2), WIDE)  # the first call pays for imports
    if find_spec("islpy") is None:
        print("barvinok is left out: `pip install islpy-barvinok` adds it.")
        time_larger_counts(math.nan)
    else:
        time_larger_counts(compare_with_barvinok())
    time_estimates()
