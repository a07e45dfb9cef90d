"""Each arc's law after s accepted steps against 2s and the last (the paper's Figures 6 and 7).

The graphs have 100 nodes. Each curve is the mean, over the arcs, of the Wasserstein distance
between an arc's laws at two times. The curves level off at the noise between two sets of runs, so
a smaller difference between the chains would not show.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import negweights as nw
from proofs_checks.experiments.experiment import (
    DOMAIN,
    START_COLOURS,
    STARTS,
    Experiment,
    grouped,
    markdown_table,
)
from proofs_checks.experiments.graphs import paper_graphs

NODES = 100
LINE_STYLES = {"reject": "--", "resample": "-"}
NEAR_NOISE = 1.25


class Size(NamedTuple):
    """`runs` maps each degree to the number of runs for each chain and start."""

    runs: dict[int, int]
    doublings: int


class Row(NamedTuple):
    """`noise` is the distance between two independent sets of runs at their last step."""

    graph: str
    method: str
    start: str
    accepted: int
    to_last: float
    to_double: float
    noise: float


def run_until_accepted(chain: nw.Chain, accepted: int) -> nw.Chain:
    """A step is accepted at most once, so this never overshoots."""
    while missing := accepted - chain.counters.accepted:
        chain.run(missing)
    return chain


def distance(first: NDArray[np.int8], second: NDArray[np.int8]) -> float:
    """The mean over the columns of the Wasserstein distance between equally many samples."""
    return float(np.abs(np.sort(first, axis=0).astype(int) - np.sort(second, axis=0)).mean())


def _snapshots(
    graph: nw.Graph, method: str, start: str, runs: int, doublings: int, rng: np.random.Generator
) -> NDArray[np.int8]:
    snapshots = np.empty((doublings + 1, runs, graph.num_arcs), np.int8)
    for run in range(runs):
        chain = nw.Chain(graph, DOMAIN, method=method, start=start, rng=rng)
        for i in range(doublings + 1):
            snapshots[i, run] = run_until_accepted(chain, 2**i).weights
    return snapshots


def measure(size: Size, roads: nw.Graph | None) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for degree, runs in size.runs.items():
        for name, graph in paper_graphs(NODES, None, degrees=[degree]):
            other = _snapshots(graph, "resample", "uniform", runs, size.doublings, rng)[-1].copy()
            for method, start in product(LINE_STYLES, STARTS):
                laws = _snapshots(graph, method, start, runs, size.doublings, rng)
                noise = distance(laws[-1], other)
                for i in range(size.doublings):
                    distances = distance(laws[i], laws[-1]), distance(laws[i], laws[i + 1])
                    yield Row(name, method, start, 2**i, *distances, noise)


def summarise(rows: Sequence[Row]) -> str:
    lines = []
    for name, graph_rows in grouped(rows, "graph").items():
        for method, runs in grouped(graph_rows, "method").items():
            traces = grouped(runs, "start").values()
            peaks = [max(trace, key=lambda row: row.to_double).accepted for trace in traces]
            settled = [
                next((row.accepted for row in trace if row.to_last < NEAR_NOISE * row.noise), "no")
                for trace in traces
            ]
            noise = np.mean([row.noise for row in runs])
            listed = [", ".join(map(str, steps)) for steps in (peaks, settled)]
            lines.append([name, method, *listed, f"{noise:.1f}"])
    starts = ", ".join(STARTS)
    header = ["Graph", "Chain", f"Peak of s against 2s ({starts})", "Near the last from", "Noise"]
    return markdown_table(header, lines)


def draw(rows: Sequence[Row]) -> Figure:
    graphs = grouped(rows, "graph")
    figure = Figure(figsize=(9, 2.5 * len(graphs) + 0.8), layout="constrained")
    grid = figure.subplots(len(graphs), 2, sharex=True)
    comparisons = {"to_last": "s against the last", "to_double": "s against 2s"}
    for panels, (name, runs) in zip(grid, graphs.items(), strict=True):
        for axes, (field, title) in zip(panels, comparisons.items(), strict=True):
            for method, start in product(LINE_STYLES, STARTS):
                trace = [row for row in runs if (row.method, row.start) == (method, start)]
                axes.semilogx(
                    [row.accepted for row in trace],
                    [getattr(row, field) for row in trace],
                    LINE_STYLES[method],
                    color=START_COLOURS[start],
                    linewidth=1.2,
                    label=f"{method} from {start}",
                )
            noise = np.mean([row.noise for row in runs])
            axes.axhline(noise, color="black", linestyle=":", label="sampling noise")
            axes.set(title=f"{name}: {title}", ylabel="Wasserstein distance", ylim=(0, None))
    for axes in grid[-1]:
        axes.set_xlabel("accepted steps s")
    figure.legend(
        *axes.get_legend_handles_labels(), loc="outside upper center", ncols=5, fontsize=8
    )
    return figure


EXPERIMENT = Experiment(
    "wasserstein",
    __doc__,
    {
        "tiny": Size({10: 3}, doublings=5),
        "quick": Size({10: 100, 20: 100}, doublings=16),
        "paper": Size({10: 10_000, 20: 20_000}, doublings=17),
    },
    measure,
    summarise,
    draw,
    uses_roads=False,
)
