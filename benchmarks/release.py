"""The whole default call: against an earlier release, and from seed to seed."""

import time
from pathlib import Path
from statistics import median
from typing import Any

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.fresh_process import Usage, usage_of

SMALLER_GRAPHS = [
    "gnp:n=2000,d=50",
    "gnp:n=10000,d=10",
    "rhg:n=10000,d=10",
    "grid:rows=200,cols=250",
]
GRAPHS = [
    *SMALLER_GRAPHS,
    "gnp:n=100000,d=10",
    "rhg:n=10000,d=50",
    "rhg:n=100000,d=10",
    "grid:rows=500,cols=500",
]
SEEDS = 20
# Against the earlier release: five seeds, but no further one is begun on a case after this long.
SECONDS_A_CASE = 480
MANY = 32


def run(setup: Setup) -> None:
    if setup.release is None:
        print("Give --release, a Python that has the earlier negweights installed.")
        return
    header("Graph", "Call", "Seeds", "Earlier, s", "Now, s", "Ratio", "Rounds, earlier and now")
    for name, graph in setup.graphs(*GRAPHS):
        for workers in 1, 2:
            compare(setup.release, name, graph, "sample", workers=workers)
        if name == "grid:rows=200,cols=250":
            compare(setup.release, name, graph, "sample_many", size=MANY, workers=1)


def compare(release: Path, name: str, graph: nw.Graph, function: str, **options: int) -> None:
    turns: list[list[Usage]] = []
    while len(turns) < 5 and sum(own.seconds for turn in turns for own in turn) < SECONDS_A_CASE:
        seed = len(turns)
        turns.append([usage_of(function, graph, at, rng=seed, **options) for at in (release, None)])
    by_release = list(zip(*turns, strict=True))
    earlier, now = (median(own.seconds for own in runs) for runs in by_release)
    rounds = "; ".join(", ".join(str(own.length) for own in runs) for runs in by_release)
    row(name, options, len(turns), f"{earlier:.3g}", f"{now:.3g}", f"{earlier / now:.2f}", rounds)


def run_seeds(setup: Setup) -> None:
    """The length that the pilots choose, and the seconds of `sample` on all cores, by seed."""
    header("Graph", "Seeds", "Rounds", "Median, s", "Slowest / median")
    for name, graph in setup.graphs(*SMALLER_GRAPHS):
        calls = [_timed(graph, rng=seed) for seed in range(SEEDS)]
        times, rounds = [taken for taken, _ in calls], [_rounds(drawn) for _, drawn in calls]
        lengths = f"{median(rounds):.0f} ({min(rounds)} to {max(rounds)})"
        row(name, len(calls), lengths, f"{median(times):.3g}", f"{max(times) / median(times):.1f}")


def _timed(graph: nw.Graph, **options: Any) -> tuple[float, nw.Sample]:
    start = time.perf_counter()
    drawn = nw.sample(graph, **options)
    return time.perf_counter() - start, drawn


def _rounds(drawn: nw.Sample) -> int:
    return max(drawn.diagnostics.parts, key=lambda part: part.num_arcs).length
