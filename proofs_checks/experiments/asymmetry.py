"""Ours: real weights from [a, b] with any ratio -a / b, which the paper leaves open."""

import warnings
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter, PercentFormatter
from numpy.typing import NDArray
from scipy.sparse import coo_array, csgraph

import negweights as nw
from proofs_checks.experiments.experiment import Experiment, grouped, markdown_table

METRICS = {
    "negative_fraction": ("Share of negative arcs", "{:.1%}"),
    "entropy": ("Entropy an arc (nats, b = 1)", "{:.3f}"),
    "relaxation": ("Rounds for an independent sample", "{:.0f}"),
}
COLOURS = ("#e69f00", "#009e73", "#0072b2", "#000000", "#cc79a7")


class Size(NamedTuple):
    nodes: int
    degrees: tuple[int, ...]
    ratios: tuple[float, ...]
    rounds: int
    max_work: float


class Row(NamedTuple):
    """`settled` is False if `sample` or `estimate_count` warned."""

    degree: int
    arcs: int
    ratio: float
    negative_fraction: float
    entropy: float
    entropy_error: float
    relaxation: float
    settled: bool


def largest_component(graph: nw.Graph) -> nw.Graph:
    ends = graph.tails, graph.heads
    linked = coo_array((np.ones(graph.num_arcs), ends), shape=(graph.num_nodes,) * 2).tocsr()
    _, component = csgraph.connected_components(linked, connection="strong")
    inside = component == np.bincount(component).argmax()
    return nw.Graph(*linked[inside][:, inside].sorted_indices().nonzero())


def autocorrelation_time(trace: NDArray[np.float64]) -> float:
    """The variance of a long mean over that of independent draws, by Geyer's positive pairs."""
    centred = trace - trace.mean()
    covariances = np.correlate(centred, centred, "full")[len(trace) - 1 :]
    pairs = covariances[: len(trace) // 2 * 2].reshape(-1, 2).sum(axis=1)
    return float(2 * pairs[np.logical_and.accumulate(pairs > 0)].sum() / covariances[0] - 1)


def measure(size: Size, _: nw.Graph | None) -> Iterator[Row]:
    for seed, (degree, ratio) in enumerate(product(size.degrees, size.ratios)):
        graph = largest_component(nw.generate(f"gnp:n={size.nodes},d={degree}", rng=0))
        arcs, domain = graph.num_arcs, (-float(ratio), 1.0)
        with warnings.catch_warnings(action="ignore", category=nw.ConvergenceWarning):
            drawn = nw.sample(graph, domain, method="heights", max_work=size.max_work, rng=seed)
            volume = nw.estimate_count(
                graph, domain, precision=arcs, max_work=5 * size.max_work, rng=seed
            )
        chain = nw.Chain(graph, domain, method="heights", start=drawn.weights, rng=seed + 1000)
        trace = np.array([chain.run().statistics for _ in range(size.rounds)])
        yield Row(
            degree,
            arcs,
            ratio,
            float(trace[:, 1].mean()),
            volume.log / arcs,
            volume.standard_error / arcs,
            max(map(autocorrelation_time, trace.T)),
            bool(drawn.diagnostics.converged) and volume.converged,
        )


def summarise(rows: Sequence[Row]) -> str:
    lines = [
        [title if index == 0 else "", degree]
        + [form.format(getattr(row, metric)) + "†" * (not row.settled) for row in own]
        for metric, (title, form) in METRICS.items()
        for index, (degree, own) in enumerate(grouped(rows, "degree").items())
    ]
    table = markdown_table(["-a / b", "Degree", *grouped(rows, "ratio")], lines)
    error = max(row.entropy_error for row in rows)
    return f"{table}\n\n† warned. The entropies' standard errors are at most {error:.4f}."


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, len(METRICS), sharex=True)
    for axes, (metric, (title, _)) in zip(panels, METRICS.items(), strict=True):
        for colour, (degree, own) in zip(COLOURS, grouped(rows, "degree").items(), strict=False):
            points = np.array([(row.ratio, getattr(row, metric)) for row in own])
            axes.plot(*points.T, "o-", color=colour, markersize=4, label=f"degree {degree}")
        if warned := [(row.ratio, getattr(row, metric)) for row in rows if not row.settled]:
            axes.plot(*np.array(warned).T, "x", color="#d55e00", markersize=10, label="warned")
        axes.set_xscale("log", base=2)
        axes.set_xlabel("-a / b")
        axes.set_title(title, fontsize=11)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
    panels[0].yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    panels[2].set_yscale("log", base=2)
    panels[2].set_ylim(top=max(panels[2].get_ylim()[1], 4))  # or else it may have a single tick
    panels[2].yaxis.set_major_formatter(FuncFormatter(lambda y, _: f"{y:g}"))
    panels[2].yaxis.set_minor_formatter(NullFormatter())
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


EXPERIMENT = Experiment(
    "asymmetry",
    {
        "tiny": Size(nodes=12, degrees=(4,), ratios=(0.5, 2), rounds=50, max_work=1e7),
        "quick": Size(100, (3, 5, 10, 20), (0.125, 0.25, 0.5, 1, 2, 8), 2000, max_work=1e9),
        "paper": Size(10**4, (3, 5, 10, 20, 50), tuple(2.0**k for k in range(-4, 6)), 10**4, 1e10),
    },
    measure,
    summarise,
    draw,
    uses_roads=False,
)
