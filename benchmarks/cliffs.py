"""Shapes and laws on which the default call is slowest, against a random graph of their size."""

import time
from statistics import median

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.shapes import SHAPES
from negweights._domain import DomainLike

INTEGERS, REALS = (-100, 100), (-100.0, 100.0)


def _scattered(largest: int) -> set[int]:
    values = np.arange(-largest, largest + 1)
    return set(np.random.default_rng(1).choice(values, 200, replace=False).tolist())


CASES: list[tuple[str, int, str, DomainLike]] = [
    ("grid", 10**6, "-100..100", INTEGERS),
    ("grid", 200_000, "-100..100", INTEGERS),
    ("grid", 200_000, "reals", REALS),
    ("cubic grid", 500_000, "-100..100", INTEGERS),
    ("GNP of degree 2", 500_000, "-100..100", INTEGERS),
    ("banded DAG with five arcs back", 50_000, "-100..100", INTEGERS),
    ("GNP of degree 10", 100_000, "200 values of -150..150", _scattered(150)),
    ("GNP of degree 10", 10_000, "200 values of -1000..1000", _scattered(1000)),
]
SEEDS = range(5)


def run(_: Setup) -> None:
    """The CPU time of `sample` on one core, pilots included, as the median of five seeds.

    The ratio is to the same call on a GNP of degree 10 with as many arcs, on -100..100.
    """
    header("Graph", "Arcs", "Domain", "Rounds", "Time, s", "Ratio")
    for shape, arcs, name, domain in CASES:
        rounds, ours = _measure(shape, arcs, domain)
        baseline = _measure("GNP of degree 10", arcs, INTEGERS)[1]
        row(shape, f"{arcs:,}", name, rounds, f"{ours:.2f}", f"{ours / baseline:.1f}")


def _measure(shape: str, arcs: int, domain: DomainLike) -> tuple[float, float]:
    graph, lengths, times = nw.Graph(*SHAPES[shape](arcs).T), [], []
    for seed in SEEDS:
        start = time.process_time()
        drawn = nw.sample(graph, domain, rng=seed, workers=1)
        times.append(time.process_time() - start)
        lengths.append(max(part.length for part in drawn.diagnostics.parts))
    return median(lengths), median(times)
