"""The two searches and the three chains against each other (the paper's Tables 1 and 2).

Above 1, the first variant is faster. The seed fixes the nodes scanned, and for the times the
variants take turns. The paper has 10^5 nodes, where bidirectional search gains more. Here
`min-cycle` is the paper's form, our method `lazy-min-cycle`.
"""

import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from statistics import fmean
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import negweights as nw
from proofs_checks import paper_figures
from proofs_checks.experiments.experiment import (
    DOMAIN,
    STARTS,
    Experiment,
    grouped,
    markdown_table,
)
from proofs_checks.experiments.graphs import paper_graphs

VARIANTS = {
    "dijkstra": ("reject", "dijkstra"),
    "reject": ("reject", "bidirectional"),
    "resample": ("resample", "bidirectional"),
    "min-cycle": ("lazy-min-cycle", "bidirectional"),
}
TURNS = 10


class Size(NamedTuple):
    nodes: int
    road_nodes: int
    steps_per_node: int
    starts: tuple[str, ...] = ("uniform",)


class Row(NamedTuple):
    graph: str
    start: str
    variant: str
    steps: int
    accepted: int
    scanned: int
    cpu_seconds: float


class Speedup(NamedTuple):
    title: str
    of: str
    over: str
    printed: Mapping[str, float]
    per_accepted_step: bool = False

    def by(self, cost: str, rows: Sequence[Row]) -> float:
        """The mean over one graph's runs of the ratio of two costs."""
        runs = grouped(rows, "variant")
        return fmean(
            getattr(old, cost)
            / getattr(new, cost)
            * (new.accepted / old.accepted if self.per_accepted_step else 1)
            for new, old in zip(runs[self.of], runs[self.over], strict=True)
        )


SPEEDUPS = [
    Speedup(
        "bidirectional over Dijkstra", "reject", "dijkstra", paper_figures.BIDIRECTIONAL_SPEEDUP
    ),
    *(
        Speedup(f"{method} over reject, a step", method, "reject", printed)
        for method, printed in paper_figures.SPEEDUP.items()
    ),
    *(
        Speedup(f"{method} over reject, an accepted step", method, "reject", printed, True)
        for method, printed in paper_figures.SPEEDUP_PER_ACCEPTED.items()
    ),
]


def measure(size: Size, roads: nw.Graph | None) -> Iterator[Row]:
    for seed, start in enumerate(size.starts):
        for name, graph in paper_graphs(size.nodes, roads, size.road_nodes, seed=seed):
            chains = {
                variant: nw.Chain(
                    graph, DOMAIN, method=method, search=search, start=start, rng=seed
                )
                for variant, (method, search) in VARIANTS.items()
            }
            seconds = dict.fromkeys(chains, 0.0)
            # Taking turns spreads the machine's changing load over all variants.
            for _, variant in product(range(TURNS), chains):
                before = time.process_time()
                chains[variant].run(size.steps_per_node * graph.num_nodes // TURNS)
                seconds[variant] += time.process_time() - before
            for variant, chain in chains.items():
                steps, accepted, _, scanned = chain.counters
                yield Row(name, start, variant, steps, accepted, scanned, seconds[variant])


def summarise(rows: Sequence[Row]) -> str:
    graphs = grouped(rows, "graph")
    lines = []
    for speedup in SPEEDUPS:
        for title, measure_name, figures in [
            (speedup.title, "paper", [speedup.printed[name] for name in graphs]),
            ("", "CPU time", [speedup.by("cpu_seconds", runs) for runs in graphs.values()]),
            ("", "nodes scanned", [speedup.by("scanned", runs) for runs in graphs.values()]),
        ]:
            lines.append([title, measure_name, *(f"{figure:.2f}" for figure in figures)])
    return markdown_table(["Speed-up", "By", *graphs], lines)


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(12, 3.6), layout="constrained")
    graphs = grouped(rows, "graph")
    places = np.arange(len(graphs))
    shown = [SPEEDUPS[0], *(speedup for speedup in SPEEDUPS if speedup.per_accepted_step)]
    for axes, speedup in zip(figure.subplots(1, len(shown)), shown, strict=True):
        bars = {
            "paper, time": [speedup.printed[name] for name in graphs],
            "ours, CPU time": [speedup.by("cpu_seconds", runs) for runs in graphs.values()],
            "ours, nodes scanned": [speedup.by("scanned", runs) for runs in graphs.values()],
        }
        for shift, (label, heights) in zip([-0.27, 0, 0.27], bars.items(), strict=True):
            axes.bar(places + shift, heights, 0.27, label=label)
        axes.axhline(1, color="black", linewidth=0.8)
        axes.set_xticks(places, list(graphs), fontsize=8)
        axes.set(title=speedup.title, ylabel="speed-up")
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


EXPERIMENT = Experiment(
    "speed",
    __doc__,
    {
        "tiny": Size(nodes=100, road_nodes=50, steps_per_node=20),
        "quick": Size(nodes=2000, road_nodes=10**4, steps_per_node=250),
        "paper": Size(10**5, 10**5, steps_per_node=1000, starts=STARTS),
    },
    measure,
    summarise,
    draw,
)
