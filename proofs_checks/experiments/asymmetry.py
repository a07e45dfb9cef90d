"""Real weights from [a, b] with any ratio -a / b, which the paper leaves open.

The graphs are the largest strong components of GNP. The entropy is the estimated logarithm of the
volume, per arc. The rounds and steps for an independent sample are the longest integrated
autocorrelation time of the mean weight, the share of negative arcs and the spread of the heights,
in a chain that starts from a sample.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, PercentFormatter
from numpy.typing import NDArray
from scipy.sparse import coo_array, csgraph

import negweights as nw
from proofs_checks.experiments.experiment import Experiment, grouped, markdown_table

METRICS = {
    "negative_fraction": ("Share of negative arcs", "{:.1%}"),
    "entropy": ("Entropy per arc (nats, b = 1)", "{:.3f}"),
    "relaxation": ("Height rounds for an independent sample", "{:.0f}"),
    "acceptance": ("Acceptance rate of RejSampler", "{:.1%}"),
    "reject": ("RejSampler's steps per arc for one", "{:.0f}"),
    "resample": ("NoRejSampler's steps per arc for one", "{:.0f}"),
}
COLOURS = ("#e69f00", "#009e73", "#0072b2", "#000000", "#cc79a7")


class Size(NamedTuple):
    nodes: int
    degrees: tuple[int, ...]
    ratios: tuple[float, ...]
    rounds: int
    steps_per_arc: int


class Row(NamedTuple):
    degree: int
    arcs: int
    ratio: float
    negative_fraction: float
    entropy: float
    entropy_error: float
    relaxation: float
    acceptance: float
    reject: float
    resample: float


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
        start = nw.sample(graph, domain, rng=seed).weights
        volume = nw.estimate_count(graph, domain, precision=arcs, rng=seed)
        heights, reject, resample = (
            nw.Chain(graph, domain, method=method, start=start, rng=seed + 1000)
            for method in ("heights", "reject", "resample")
        )
        trace = np.array([heights.run().statistics for _ in range(size.rounds)])
        edge_traces = [
            np.array([chain.run(arcs).statistics for _ in range(size.steps_per_arc)])
            for chain in (reject, resample)
        ]
        rounds, *steps = (max(map(autocorrelation_time, own.T)) for own in [trace, *edge_traces])
        acceptance = reject.counters.accepted / reject.counters.steps
        entropy = volume.log / arcs, volume.standard_error / arcs
        yield Row(
            degree, arcs, ratio, float(trace[:, 1].mean()), *entropy, rounds, acceptance, *steps
        )


def summarise(rows: Sequence[Row]) -> str:
    lines = [
        [title if index == 0 else "", degree] + [form.format(getattr(row, metric)) for row in own]
        for metric, (title, form) in METRICS.items()
        for index, (degree, own) in enumerate(grouped(rows, "degree").items())
    ]
    table = markdown_table(["-a / b", "Degree", *grouped(rows, "ratio")], lines)
    error = max(row.entropy_error for row in rows)
    return f"{table}\n\nThe entropies' standard errors are at most {error:.4f}."


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    panels = figure.subplots(2, len(METRICS) // 2, sharex=True).ravel()
    for axes, (metric, (title, _)) in zip(panels, METRICS.items(), strict=True):
        for colour, (degree, own) in zip(COLOURS, grouped(rows, "degree").items(), strict=False):
            points = np.array([(row.ratio, getattr(row, metric)) for row in own])
            axes.plot(*points.T, "o-", color=colour, markersize=4, label=f"degree {degree}")
        axes.set_xscale("log", base=2)
        axes.set_xlabel("-a / b")
        axes.set_title(title, fontsize=11)
        axes.xaxis.set_major_formatter(FuncFormatter(lambda x, _: f"{x:g}"))
        axes.set_ylim(bottom=0)
    for axes in panels[0], panels[3]:
        axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


EXPERIMENT = Experiment(
    "asymmetry",
    __doc__,
    {
        "tiny": Size(nodes=12, degrees=(4,), ratios=(0.5, 2), rounds=50, steps_per_arc=50),
        "quick": Size(100, (3, 5, 10, 20), (0.125, 0.25, 0.5, 1, 2, 8), 2000, steps_per_arc=1500),
        "paper": Size(10**4, (3, 5, 10, 20, 50), tuple(2.0**k for k in range(-4, 6)), 10**4, 10**4),
    },
    measure,
    summarise,
    draw,
    uses_roads=False,
)
