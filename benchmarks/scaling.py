"""How the default call grows with the graph, and how many samples gain from threads."""

from statistics import median

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from benchmarks.fresh_process import usage_of

SIZES = [
    ("gnp:n=100000,d=10", "gnp:n=1000000,d=10"),
    ("grid:rows=158,cols=158", "grid:rows=500,cols=500"),
]


def run(setup: Setup) -> None:
    """`sample` on all cores, in a fresh process for each seed, at sizes that differ tenfold."""
    header("Graph", "Default call, s", "Rounds", "Process, bytes per arc")
    growths = [_grow(setup, descriptions) for descriptions in SIZES]
    print("\nTen times the arcs take {:.1f} and {:.1f} times as long.".format(*growths))
    graph = nw.generate("gnp:n=2000,d=50", rng=1)

    def on_threads(workers: int) -> float:
        return seconds(nw.sample_many, graph, size=32, rng=1, workers=workers)

    gains = sorted(on_threads(1) / on_threads(2) for _ in range(3))
    gain = f"{median(gains):.2f} ({gains[0]:.2f} to {gains[-1]:.2f})"
    print(f"Two threads draw 32 samples of GNP(2000, 50) {gain} times as fast as one.")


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
