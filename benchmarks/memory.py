"""Peak resident memory at a million arcs."""

import subprocess
import time
from contextlib import suppress

import negweights as nw
from benchmarks.common import Setup, header, row
from benchmarks.fresh_process import peak_bytes, usage_of
from benchmarks.peer import Peer


def run(setup: Setup) -> None:
    """The peak resident memory of a fresh process, on GNP(100000, 10) unless a graph is named.

    The default keeps three chains, and a set of buffers for each busy worker.
    """
    graph = nw.generate("gnp:n=100000,d=10", rng=1)
    calls = {
        "`Chain`, `reject`": usage_of("Chain", graph, method="reject", rng=1),
        "`Chain`, `reject`, real": usage_of(
            "Chain", graph, method="reject", domain=[-1.0, 1], rng=1
        ),
        "`sample`, `reject`": usage_of("sample", graph, method="reject", steps=10**6, rng=1),
        "`sample`, the default": usage_of("sample", graph, rng=1),
        "`sample`, the default on one worker": usage_of("sample", graph, workers=1, rng=1),
        "`sample`, 12 rounds and no pilot": usage_of("sample", graph, rounds=12, rng=1),
    }
    header("Run", "Bytes per arc beyond the interpreter, graph included")
    for name, usage in calls.items():
        row(name, f"{(usage.peak_bytes - usage.interpreter_bytes) / graph.num_arcs:.0f}")
    for name, roads in setup.graphs():
        usage = usage_of("sample", roads, rng=1)
        row(name, f"{(usage.peak_bytes - usage.interpreter_bytes) / roads.num_arcs:.0f}")
    if setup.peer:
        row("the authors' program", f"{_peak_of(setup.peer, graph) / graph.num_arcs:.0f}")


def _peak_of(peer: Peer, graph: nw.Graph) -> int:
    """Read while it runs: the figure that `wait` reports includes this process's own memory."""
    peak = 0
    with (
        peer.command(graph, 1, "max", 1) as (command, _),
        subprocess.Popen(command, stdout=subprocess.DEVNULL) as process,
    ):
        while process.poll() is None:
            with suppress(IndexError):  # it has just ended
                peak = peak_bytes(process.pid)
            time.sleep(0.05)
    return peak
