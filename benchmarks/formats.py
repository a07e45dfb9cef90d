"""Reading and writing, against NumPy, pandas and an earlier release."""

import gc
import os
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterable
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas

import negweights as nw
from benchmarks.common import Setup, header, row

NUM_NODES, NUM_ARCS = 100_000, 500_000

# In a process of its own, so that nothing else has raised the peak, which Linux reports.
_READ_AND_WRITE = """
import re, sys, time
from negweights import read, write

def peak():
    status = open("/proc/self/status").read() if sys.platform == "linux" else "VmHWM: 0"
    return int(re.search(r"VmHWM:\\s*(\\d+)", status)[1]) * 1024

before, start = peak(), time.process_time()
graph = read(sys.argv[1])
after, middle = peak(), time.process_time()
write(graph, sys.argv[1])
print(middle - start, time.process_time() - middle, (after - before) / graph.num_arcs)
"""


def run(setup: Setup) -> None:
    """Each file has 500,000 random arcs, among 100,000 nodes or as a full matrix.

    Times are the least CPU time of several runs. The first table gives milliseconds and the growth
    of a new process. The second gives
    the time as a multiple of a library call that does less.
    """
    rng = np.random.default_rng(1)
    ends = rng.integers(0, NUM_NODES, (2, NUM_ARCS))
    with tempfile.TemporaryDirectory() as folder:
        _plain_files(setup, nw.Graph(*ends, labels=range(1, NUM_NODES + 1)), rng, Path(folder))
        print()
        _tables(setup, ends, rng, Path(folder))


def _plain_files(setup: Setup, graph: nw.Graph, rng: np.random.Generator, folder: Path) -> None:
    integers = rng.integers(-10_000, 10_001, NUM_ARCS)
    weightings: dict[str, Iterable[Any]] = {
        "integer": integers,
        "decimal": [Decimal(x).scaleb(-2) for x in integers.tolist()],
        "real": np.ldexp(rng.integers(-100 << 25, 100 << 25, NUM_ARCS), -25),
    }
    # An earlier release, if one is given, is shown in brackets.
    pythons: list[Path | str] = [sys.executable, *([setup.release] if setup.release else [])]
    header("File", "Weights", "Read, ms", "Write, ms", "Peak bytes per arc, reading")
    for kind, weights in weightings.items():
        for name in ("g.gr", "g.edges"):
            nw.write(graph.with_weights(weights), folder / name)
            runs = [[_costs(one, folder / name) for one in pythons] for _ in range(setup.repeats)]
            figures = np.min(runs, axis=0).T * [[1000], [1000], [1]]
            row(name[1:], kind, *(_beside(*each) for each in figures))


def _costs(python: Path | str, path: Path) -> list[float]:
    own = None if python == sys.executable else os.environ | {"PYTHONPATH": ""}
    output = subprocess.check_output([python, "-c", _READ_AND_WRITE, path], env=own)
    return list(map(float, output.split()))


def _beside(ours: float, *earlier: float) -> str:
    return " ".join([f"{ours:.0f}", *(f"({value:.0f})" for value in earlier)])


def _tables(setup: Setup, ends: np.ndarray, rng: np.random.Generator, folder: Path) -> None:
    def ratio(ours: Callable[[], object], theirs: Callable[[], object]) -> str:
        return f"{_least_time(ours, setup.repeats) / _least_time(theirs, setup.repeats):.1f}"

    def factorize_and_check() -> None:
        pandas.factorize(pandas.concat([frame["source"], frame["target"]]))
        nw.check(numbered)

    names, weights = np.char.add("node", ends.astype(str)), rng.integers(0, 100, NUM_ARCS)
    frame = pandas.DataFrame({"source": names[0], "target": names[1], "weight": weights})
    numbered = nw.Graph(*ends, weights=weights)
    named, parquet, matrix = (folder / name for name in ("n.csv", "n.parquet", "m.csv"))
    frame.to_csv(named, index=False)
    frame.to_parquet(parquet)
    np.savetxt(matrix, rng.integers(1, 100, (707, 707)), "%d", ",")
    header("Work", "Yardstick", "Multiple")
    csv = ratio(lambda: nw.read(named), lambda: pandas.read_csv(named))
    row("Reading CSV with named nodes", "`pandas.read_csv`", csv)
    yardstick = "`pandas.factorize` and the check"
    row("Checking such a frame", yardstick, ratio(lambda: nw.check(frame), factorize_and_check))
    stored = ratio(lambda: nw.check(nw.read(parquet)), factorize_and_check)
    row("Reading and checking it as Parquet", yardstick, stored)
    dense = ratio(
        lambda: nw.read(matrix, format="matrix"), lambda: np.loadtxt(matrix, delimiter=",")
    )
    row("Reading a matrix as CSV", "`numpy.loadtxt`", dense)


def _least_time(call: Callable[[], object], repeats: int) -> float:
    return min(timeit.repeat(call, "gc.enable()", time.process_time, repeats, 1, {"gc": gc}))
