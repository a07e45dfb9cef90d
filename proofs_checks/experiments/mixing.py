"""The paper's chain beside the height sampler, from the largest weights, against CPU time.

The true share of negative arcs comes from a separate height chain. The paper's chain crosses it
early, on its way up, which does not count as settling.
"""

import time
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean, pstdev
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter

import negweights as nw
from proofs_checks.experiments.convergence import SPREADS
from proofs_checks.experiments.experiment import DOMAIN, Experiment, grouped, markdown_table

CURVES = {"resample": ("the paper's chain", "#d55e00"), "heights": ("height sampler", "#0072b2")}
CHECKPOINTS = 80


class Size(NamedTuple):
    nodes: int
    degree: int
    steps_an_arc: int
    rounds: int


class Row(NamedTuple):
    """`length` is in steps per arc or in rounds. The true share is from a chain of its own."""

    graph: str
    method: str
    length: float
    cpu_seconds: float
    negative_fraction: float
    true_fraction: float
    spread: float


def measure(size: Size, _: nw.Graph | None) -> Iterator[Row]:
    graph = nw.generate(f"gnp:n={size.nodes},d={size.degree}", rng=0)
    name, arcs = f"GNP({size.nodes}, {size.degree})", graph.num_arcs
    settled = nw.Chain(graph, DOMAIN, method="heights", rng=0).run(size.rounds // 2)
    shares = [settled.run().statistics.negative_fraction for _ in range(size.rounds // 2)]
    schedules = {
        "resample": (np.geomspace(arcs / 20, arcs * size.steps_an_arc, CHECKPOINTS), arcs),
        "heights": (np.geomspace(1, size.rounds, CHECKPOINTS), 1),
    }
    for method, (checkpoints, unit) in schedules.items():
        chain, seconds = nw.Chain(graph, DOMAIN, method=method, start="max", rng=1), 0.0
        for done, goal in pairwise([0, *np.unique(checkpoints.round().astype(int)).tolist()]):
            before = time.process_time()
            chain.run(goal - done)
            seconds += time.process_time() - before
            share = chain.statistics.negative_fraction
            yield Row(name, method, goal / unit, seconds, share, fmean(shares), pstdev(shares))


def arrival(trace: Sequence[Row]) -> Row | None:
    """The first checkpoint from which the share stays near the true one for as long again."""
    true, room = trace[0].true_fraction, SPREADS * trace[0].spread
    far = [row.length for row in trace if abs(row.negative_fraction - true) > room]
    early = (row for row in trace if 2 * row.length <= trace[-1].length)
    return next((r for r in early if not any(r.length <= t <= 2 * r.length for t in far)), None)


def summarise(rows: Sequence[Row]) -> str:
    lines = []
    for method, trace in grouped(rows, "method").items():
        there = arrival(trace)
        cells = [f"{there.length:.0f}", f"{there.cpu_seconds:.2f}"] if there else ["never", ""]
        lines.append([method, *cells])
    table = markdown_table(["Method", "Steps per arc, or rounds", "CPU seconds"], lines)
    return f"True share: {rows[0].true_fraction:.4f} ± {rows[0].spread:.4f}\n\n{table}"


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    axes, true = figure.subplots(), rows[0].true_fraction
    axes.axhline(true, color="0.35", linestyle="--", linewidth=1, label=f"true share, {true:.1%}")
    for method, trace in grouped(rows, "method").items():
        label, colour = CURVES[method]
        times, shares = [r.cpu_seconds for r in trace], [r.negative_fraction for r in trace]
        axes.semilogx(times, shares, color=colour, linewidth=2.2, label=label)
        if there := arrival(trace):
            place = there.cpu_seconds, there.negative_fraction
            axes.plot(*place, "o", color=colour, markersize=8)
            axes.annotate(
                f"settled after {there.cpu_seconds:.2g} s",
                place,
                xytext=(0, 14 if method == "heights" else -24),
                textcoords="offset points",
                color=colour,
                fontweight="bold",
                ha="center",
            )
    axes.set(xlabel="CPU time in seconds", ylabel="negative arcs", ylim=(0, None))
    axes.set_title(f"{rows[0].graph} with weights -100..100, starting from all at 100")
    axes.xaxis.set_major_formatter(FuncFormatter(lambda seconds, _: f"{seconds:g}"))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    return figure


EXPERIMENT = Experiment(
    "mixing",
    __doc__,
    {
        "tiny": Size(nodes=50, degree=10, steps_an_arc=40, rounds=16),
        "quick": Size(nodes=2000, degree=50, steps_an_arc=150, rounds=128),
        "paper": Size(nodes=10**4, degree=50, steps_an_arc=420, rounds=512),
    },
    measure,
    summarise,
    draw,
    uses_roads=False,
)
