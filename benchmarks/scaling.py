"""How the default call grows with the graph, and what it gains from threads."""

from collections.abc import Callable
from functools import partial
from statistics import median

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from benchmarks.fresh_process import usage_of

DENSE = "gnp:n=2000,d=50"
SIZES = [
    ("gnp:n=100000,d=10", "gnp:n=1000000,d=10"),
    ("grid:rows=158,cols=158", "grid:rows=500,cols=500"),
]


def run(setup: Setup) -> None:
    """`sample` on all cores, in a fresh process for each seed, at sizes that differ tenfold."""
    header("Graph", "Default call, s", "Rounds", "Process, bytes per arc")
    growths = [_grow(setup, descriptions) for descriptions in SIZES]
    print("\nTen times the arcs take {:.1f} and {:.1f} times as long.".format(*growths))
    print("\nThe gain of two threads over one, for three seeds:\n")
    header("Graph", "Samples", "Gain")
    for name, graph in setup.graphs("grid:rows=200,cols=250", SIZES[1][1]):
        row(name, 1, _gains(partial(nw.sample, graph)))
    row(DENSE, 32, _gains(partial(nw.sample_many, nw.generate(DENSE, rng=1), size=32)))


def _gains(draw: Callable[..., object]) -> str:
    times = [[seconds(draw, rng=seed, workers=count) for count in (1, 2)] for seed in range(3)]
    return ", ".join(f"{one / two:.2f}" for one, two in times)


def _grow(setup: Setup, descriptions: tuple[str, str]) -> float:
    graphs = [nw.generate(description, rng=1) for description in descriptions]
    pairs = [[usage_of("sample", g, rng=seed) for g in graphs] for seed in range(setup.repeats)]
    for description, graph, runs in zip(
        descriptions, graphs, zip(*pairs, strict=True), strict=True
    ):
        peak = max(usage.peak_bytes for usage in runs) / graph.num_arcs
        times = ", ".join(f"{usage.seconds:.1f}" for usage in runs)
        row(description, times, ", ".join(str(usage.length) for usage in runs), f"{peak:.0f}")
    return median(large.seconds / small.seconds for small, large in pairs)
