"""How often RejSampler accepts, and how often Resamp has to draw again (the paper's Table 2).

The paper has 10^5 nodes and 10^8 steps. We make one run from each of four starts. In equilibrium
the rate is (2 (100 - mean weight) + 1) / 201, so it falls as the degree rises. Our roads differ
from the paper's, because they are contracted to 3 arcs per node. We count resamples for each step
whose first candidate fails, since that reproduces the paper's figures.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import fmean
from typing import NamedTuple

from matplotlib.figure import Figure

import negweights as nw
from proofs_checks import paper_figures
from proofs_checks.experiments.experiment import (
    DOMAIN,
    START_COLOURS,
    STARTS,
    Experiment,
    grouped,
    markdown_table,
)
from proofs_checks.experiments.graphs import paper_graphs


class Size(NamedTuple):
    nodes: int
    road_nodes: int
    steps_per_node: int
    # A step on a large GNP costs twenty times as much. If given, GNP gets one run of this length.
    gnp_steps_per_node: int | None = None


class Row(NamedTuple):
    graph: str
    nodes: int
    arcs: int
    start: str
    steps: int
    acceptance: float
    resamples: float
    late_acceptance: float  # in the last tenth of the steps


def measure(size: Size, roads: nw.Graph | None) -> Iterator[Row]:
    """Each run has a graph of its own, since RHGs differ much from one to the next."""
    for seed, start in enumerate(STARTS):
        for name, graph in paper_graphs(size.nodes, roads, size.road_nodes, seed=seed):
            steps_per_node = size.steps_per_node
            if name.startswith("GNP") and size.gnp_steps_per_node:
                if start != "uniform":
                    continue
                steps_per_node = size.gnp_steps_per_node
            steps = steps_per_node * graph.num_nodes
            rates = _rates(graph, start, steps, seed)
            yield Row(name, graph.num_nodes, graph.num_arcs, start, steps, *rates)


def _rates(graph: nw.Graph, start: str, steps: int, seed: int) -> tuple[float, float, float]:
    chain = partial(nw.Chain, graph, DOMAIN, start=start, rng=seed)
    resamples = chain(method="resample").run(steps).counters.resamples
    rejecting, late_steps = chain(method="reject"), steps // 10
    early = rejecting.run(steps - late_steps).counters.accepted
    accepted = rejecting.run(late_steps).counters.accepted
    # Resamp overturns its first candidate as often as RejSampler rejects.
    overturned = max(steps - accepted, 1)
    return accepted / steps, resamples / overturned, (accepted - early) / late_steps


def summarise(rows: Sequence[Row]) -> str:
    lines = []
    for name, runs in grouped(rows, "graph").items():
        ours, theirs = fmean(run.acceptance for run in runs), paper_figures.ACCEPTANCE[name]
        lines.append(
            [
                name,
                f"{fmean(run.steps / run.arcs for run in runs):.0f}",
                f"{ours:.4f}",
                f"{theirs:.4f}",
                f"{ours - theirs:+.4f}",
                f"{fmean(run.late_acceptance for run in runs):.4f}",
                f"{fmean(run.resamples for run in runs):.3f}",
                f"{paper_figures.RESAMPLES[name]:.3f}",
            ]
        )
    rates = ["Acceptance", "Paper", "Difference", "In the last tenth"]
    return markdown_table(["Graph", "Steps per arc", *rates, "Resamples", "Paper"], lines)


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    names = list(grouped(rows, "graph"))
    panels = [
        ("acceptance", paper_figures.ACCEPTANCE, "share of steps that RejSampler accepts"),
        ("resamples", paper_figures.RESAMPLES, "resamples in a step that needs any"),
    ]
    for axes, (field, printed, title) in zip(figure.subplots(1, 2), panels, strict=True):
        axes.plot(names, [printed[name] for name in names], "k_", markersize=24, label="paper")
        for start, runs in grouped(rows, "start").items():
            values = [getattr(run, field) for run in runs]
            places = [names.index(run.graph) + 0.1 * (STARTS.index(start) - 1.5) for run in runs]
            axes.plot(places, values, ".", color=START_COLOURS[start], label=f"from {start}")
        axes.set_title(title)
        axes.tick_params(axis="x", labelsize=8)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside right center")
    return figure


EXPERIMENT = Experiment(
    "acceptance",
    __doc__,
    {
        "tiny": Size(nodes=100, road_nodes=50, steps_per_node=20),
        "quick": Size(nodes=1000, road_nodes=10**4, steps_per_node=1000),
        "hour": Size(nodes=10**5, road_nodes=10**5, steps_per_node=1000, gnp_steps_per_node=250),
        "paper": Size(nodes=10**5, road_nodes=10**5, steps_per_node=1000),
    },
    measure,
    summarise,
    draw,
)
