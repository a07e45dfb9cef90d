"""The mean weight and the share of negative arcs over time (the paper's Figures 2 to 4).

Each graph gets `resample` and the height sampler, from four starts. The values come from the later
half of the height sampler's rounds, ± the standard deviation of one sample. A chain has settled
when all four starts come within four deviations, and stay for as long again. A round and a step
per arc are not the same work.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from statistics import fmean, pstdev
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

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

METRICS = {"mean_weight": "mean weight", "negative_fraction": "negative fraction"}
CHECKPOINTS = 60
SPREADS = 4


class Size(NamedTuple):
    nodes: int
    road_nodes: int
    steps: int
    road_steps: int
    rounds: int
    most_steps_an_arc: int = 10**9


class Row(NamedTuple):
    """`time` is in steps per arc for `resample`, and in rounds for `heights`."""

    graph: str
    arcs: int
    method: str
    start: str
    time: float
    mean_weight: float
    negative_fraction: float


def measure(size: Size, roads: nw.Graph | None) -> Iterator[Row]:
    for name, graph in paper_graphs(size.nodes, roads, size.road_nodes):
        arcs, steps = graph.num_arcs, size.road_steps if name == "roads" else size.steps
        steps = min(steps, size.most_steps_an_arc * arcs)
        schedules = {
            "resample": (np.geomspace(arcs / 20, steps, CHECKPOINTS).astype(int).tolist(), arcs),
            "heights": (list(range(1, size.rounds + 1)), 1),
        }
        for seed, (method, start) in enumerate(product(schedules, STARTS)):
            chain = nw.Chain(graph, DOMAIN, method=method, start=start, rng=seed)
            checkpoints, unit = schedules[method]
            for done, goal in pairwise([0, *checkpoints]):
                mean, negative, _ = chain.run(goal - done).statistics
                yield Row(name, arcs, method, start, goal / unit, mean, negative)


def equilibrium(rows: Sequence[Row], metric: str) -> tuple[float, float]:
    """The mean and the spread of a metric over the later half of the height sampler's rounds."""
    rounds = grouped(rows, "method")["heights"]
    last = max(row.time for row in rounds)
    late = [getattr(row, metric) for row in rounds if 2 * row.time > last]
    return fmean(late), pstdev(late)


def settling_time(rows: Sequence[Row], metric: str, centre: float, spread: float) -> float | None:
    """The first checkpoint from which all starts stay near the centre for as long again.

    Asking them to stay for good would let one late fluctuation decide.
    """
    far = {row.time for row in rows if abs(getattr(row, metric) - centre) > SPREADS * spread}
    times = sorted({row.time for row in rows})
    calm = (t for t in times if 2 * t <= times[-1] and not any(t <= u <= 2 * t for u in far))
    return next(calm, None)


def summarise(rows: Sequence[Row]) -> str:
    lines = []
    for name, runs in grouped(rows, "graph").items():
        line = [name]
        for metric, digits in zip(METRICS, [2, 4], strict=True):
            centre, spread = equilibrium(runs, metric)
            line.append(f"{centre:.{digits}f} ± {spread:.{digits}f}")
            for trace in grouped(runs, "method").values():
                time = settling_time(trace, metric, centre, spread)
                line.append(f"over {trace[-1].time / 2:.0f}" if time is None else f"{time:.0f}")
        lines.append(line)
    times = ["Steps per arc", "Rounds"]
    return markdown_table(["Graph", "Mean weight", *times, "Negative fraction", *times], lines)


def draw(rows: Sequence[Row]) -> Figure:
    graphs = grouped(rows, "graph")
    figure = Figure(figsize=(9, 1.6 * len(graphs) + 0.8), layout="constrained")
    grid = figure.subplots(len(graphs), len(METRICS), sharex=True)
    for panels, (name, runs) in zip(grid, graphs.items(), strict=True):
        for axes, (metric, label) in zip(panels, METRICS.items(), strict=True):
            for method, traces in grouped(runs, "method").items():
                for start, trace in grouped(traces, "start").items():
                    axes.semilogx(
                        [row.time for row in trace],
                        [getattr(row, metric) for row in trace],
                        linestyle=":" if method == "heights" else "-",
                        color=START_COLOURS[start],
                        linewidth=1.2,
                        label=f"{method} from {start}",
                    )
            axes.set_title(f"{name}: {label}", fontsize=10)
    for axes in grid[-1]:
        axes.set_xlabel("steps per arc (solid) or rounds (dotted)")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


EXPERIMENT = Experiment(
    "convergence",
    __doc__,
    {
        "tiny": Size(nodes=100, road_nodes=50, steps=3000, road_steps=3000, rounds=4),
        "quick": Size(1000, 10**4, 6 * 10**6, 10**7, rounds=128, most_steps_an_arc=100),
        "paper": Size(10**4, road_nodes=10**5, steps=21 * 10**7, road_steps=10**8, rounds=512),
    },
    measure,
    summarise,
    draw,
)
