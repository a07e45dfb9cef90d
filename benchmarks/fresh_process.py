"""Time and peak memory of one call, in a process of its own. Needs Linux's /proc."""

import json
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import negweights as nw


class Usage(NamedTuple):
    seconds: float
    length: int
    interpreter_bytes: int
    peak_bytes: int


def peak_bytes(process: int | str = "self") -> int:
    status = Path(f"/proc/{process}/status").read_text()
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0])


def usage_of(function: str, graph: nw.Graph, python: Path | None = None, **options: Any) -> Usage:
    """`function` is `sample`, or `Chain` for a chain that makes a million steps.

    `python` is another interpreter, whose own negweights is then measured.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "arcs.npy"
        np.save(path, [graph.tails, graph.heads])
        command = [str(python), "-I", __file__] if python else [sys.executable, "-m", __name__]
        command += [function, str(path), json.dumps(options)]
        return Usage(
            *json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
        )


def _main(function: str, path: str, options: str) -> None:
    sample = nw.sample  # its modules are loaded here, and are not measured
    interpreter = peak_bytes()
    graph, settings = nw.Graph(*np.load(path)), json.loads(options)
    if "domain" in settings:
        settings["domain"] = tuple(settings["domain"])
    start = time.perf_counter()
    if function == "Chain":
        length = nw.Chain(graph, **settings).run(10**6).counters.steps
    else:
        parts = sample(graph, **settings).diagnostics.parts
        length = max(parts, key=lambda part: part.num_arcs).length
    print(json.dumps([time.perf_counter() - start, length, interpreter, peak_bytes()]))


if __name__ == "__main__":
    _main(*sys.argv[1:])
