"""A search for speed cliffs, over many shapes and laws."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.shapes import SHAPES

SIZES = 10**4, 10**5
MOST_SECONDS, CLOCK_TICK = 20, 0.004
YARDSTICK = "GNP of degree 10"
SCATTERED = np.random.default_rng(1).choice(np.arange(-1000, 1001), 200, replace=False).tolist()
# Each as keywords and as flags. The file's weights are random, and `margin` is laid around them.
LAWS: dict[str, tuple[dict[str, Any], str]] = {
    "-100..100": ({}, ""),
    "-1..1": ({"domain": (-1, 1)}, "--min -1 --max 1"),
    "-100..10": ({"domain": (-100, 10)}, "--min -100 --max 10"),
    "reals": ({"domain": (-1.0, 1.0)}, "--min -1 --max 1 --real"),
    "two decimals": ({"domain": (-9, 9), "decimals": 2}, "--min -9 --max 9 --decimals 2"),
    "200 scattered values": ({"domain": set(SCATTERED)}, f"--values={str(SCATTERED)[1:-1]}"),
    "odds of 5": ({"negative_odds": 5}, "--negative-odds 5"),
    "40% negative arcs": ({"negative_fraction": 0.4}, "--negative-fraction 0.4"),
    "bounds for each arc": ({"margin": 100}, "--margin 100"),
}


class Timing(NamedTuple):
    seconds: float
    outcome: str


def run(setup: Setup) -> None:
    """Twenty shapes get the default law, and GNP of degree 10 gets eight more laws. Each case is
    sampled once on one worker, by `sample` and by the command, which also starts, reads and writes.
    The figures are CPU seconds, and a call is stopped after 20. The worst case comes first.
    """
    cases = [(shape, "-100..100") for shape in SHAPES] + [(YARDSTICK, law) for law in [*LAWS][1:]]
    timings = {case: [_both_ways(*case, arcs) for arcs in SIZES] for case in cases}
    yardstick = timings[YARDSTICK, "-100..100"][-1][0].seconds
    columns = (f"{way}, {arcs:,} arcs" for arcs in SIZES for way in ("Python", "Command"))
    header("Shape", "Law", *columns, "Times GNP", "Growth", "Outcome")
    for case in sorted(cases, key=lambda case: -timings[case][-1][0].seconds):
        (small, _), (large, _) = timings[case]
        cells = (_shown(timing) for pair in timings[case] for timing in pair)
        ratios = large.seconds / yardstick, large.seconds / max(small.seconds, CLOCK_TICK)
        over = "over " * (large.outcome == "stopped")
        row(*case, *cells, *(f"{over}{ratio:.1f}" for ratio in ratios), large.outcome)


def _shown(timing: Timing) -> str:
    return timing.outcome if timing.outcome in ("stopped", "not run") else f"{timing.seconds:.2f}"


def _both_ways(shape: str, law: str, num_arcs: int) -> tuple[Timing, Timing]:
    graph, (options, flags) = nw.Graph(*SHAPES[shape](num_arcs).T), LAWS[law]
    graph = graph.with_weights(np.random.default_rng(1).integers(100, size=graph.num_arcs))
    if "margin" in options:
        weights = np.asarray(graph.weights)
        options = {"domain": nw.Bounds(weights - options["margin"], weights + options["margin"])}
    with ProcessPoolExecutor(1, get_context("fork"), _limit_time) as pool:
        try:
            in_python = pool.submit(_sample, graph, options).result()
        except BrokenProcessPool:
            return Timing(MOST_SECONDS, "stopped"), Timing(np.nan, "not run")
    return in_python, _command(graph, flags.replace(", ", ",").split())


def _limit_time() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


def _sample(graph: nw.Graph, options: dict[str, Any]) -> Timing:
    nw.sample([(0, 1)])  # loads the modules
    start = time.process_time()
    try:
        parts = nw.sample(graph, rng=1, workers=1, **options).diagnostics.parts
        part = max(parts, key=lambda part: part.num_arcs)
        outcome = f"{part.length} rounds of {part.method}" if part.length else part.method
    except nw.ConvergenceError:
        outcome = "refused"
    return Timing(time.process_time() - start, outcome)


def _command(graph: nw.Graph, flags: list[str]) -> Timing:
    with tempfile.TemporaryDirectory() as folder:
        nw.write(graph, Path(folder) / "in.gr")
        files = [f"{folder}/in.gr", "-o", f"{folder}/out.gr"]
        command = [sys.executable, "-m", "negweights", "sample", *files, "--seed=1", "--workers=1"]
        before = sum(os.times()[2:4])
        done = subprocess.run([*command, *flags], capture_output=True, preexec_fn=_limit_time)
    if done.returncode in (1, 2):
        raise ChildProcessError(done.stderr.decode())
    return Timing(sum(os.times()[2:4]) - before, "")
