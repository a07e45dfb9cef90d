"""How solvers fare on uniform weights.

Each solver gets the same graph and random source with three kinds of weights. *Non-negative* ones
are drawn independently from 0..100. *Shifted* ones add `p[tail] - p[head]` to those, for a random
potential from 0..100. *Uniform* ones are a sample on -100..100. GNP and RHG have degree 10, and are
cut to their largest strong component. A *scan* is one pass through a node's arcs, and the *depth*
is the most arcs that any node needs on a shortest path.

- `bfp`, `gor`, `gor1`, `pape`, `two_q` and `thresh` are from SPLIB, by Cherkassky, Goldberg and
  Radzik (GitHub: skvadrik/cherkassky_goldberg_radzik, commit cf72bb0). Their clock is too coarse,
  so we take their count of scans, and check their sum of distances.
- BCF, GOR and LazyD are by Cassis et al. (GitHub: PaoloLRinaldi/negative_weight_SSSP, commit
  27baa30), and check themselves. They have the settings of their own experiments: `Main
  diam_apprx=1 k_factor=40 cutedges=5 'SSSP time BCF {graph} {source} {repeats}'`. We measure the
  CPU time that more repeats add, so that reading cancels out.
- The Bellman-Ford of igraph, rustworkx, SciPy and networkx gets its own graph type ready made. We
  time the call, and judge its answer.

Each program is built with GCC at `-O2`, and named by `--program NAME FORMAT COMMAND`. The solvers
take turns, but equal work can differ by half in time, so a ratio under 2 means nothing.
"""

import argparse
import math
import sys
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

import negweights as nw
from negweights._graph.reshaping import largest_component
from negweights._paths import hops_from
from proofs_checks.experiments.experiment import DOMAIN, Experiment, grouped, markdown_table
from proofs_checks.experiments.graphs import bfs_ball, read_roads
from proofs_checks.experiments.solver_costs import OURS, Program, costs_of

WEIGHTINGS = {"non-negative": "#999999", "shifted": "#0072b2", "uniform": "#d55e00"}


class Size(NamedTuple):
    nodes: tuple[int, ...]
    seeds: int


SIZES = {
    "tiny": Size((36,), 2),
    "quick": Size((2000, 20_000), 3),
    "large": Size((10**4, 10**5, 10**6), 10),
}


class Row(NamedTuple):
    graph: str
    size: int
    seed: int
    nodes: int
    arcs: int
    weighting: str
    negative_arcs: int
    depth: int
    solver: str
    scans: int | None
    cpu_seconds: float | None


def measure(size: Size, roads: nw.Graph | None, programs: Sequence[Program]) -> Iterator[Row]:
    for nodes, seed in product(size.nodes, range(size.seeds)):
        for number, (name, graph) in enumerate(_graphs(nodes, roads, seed)):
            generator = np.random.default_rng([seed, nodes, number])
            source = int(generator.integers(graph.num_nodes))
            plain = generator.integers(0, DOMAIN[1] + 1, graph.num_arcs)
            potential = generator.integers(0, DOMAIN[1] + 1, graph.num_nodes)
            shifted = plain + potential[graph.tails] - potential[graph.heads]
            drawn = nw.sample(graph, DOMAIN, rng=generator)
            for weighting, weights in zip(WEIGHTINGS, [plain, shifted, drawn.weights], strict=True):
                weighted = graph.with_weights(weights)
                facts = name, nodes, seed, graph.num_nodes, graph.num_arcs, weighting
                shape = int((weights < 0).sum()), _depth(weighted, source)
                for cost in costs_of(weighted, source, programs):
                    yield Row._make([*facts, *shape, *cost])


def _graphs(nodes: int, roads: nw.Graph | None, seed: int) -> Iterator[tuple[str, nw.Graph]]:
    """Each is strongly connected, and numbered from 0."""
    side = math.isqrt(nodes)
    for name, description in [
        ("GNP", f"gnp:n={nodes},d=10"),
        ("RHG", f"rhg:n={nodes},d=10"),
        ("grid", f"grid:rows={side},cols={side}"),
    ]:
        graph = largest_component(nw.generate(description, rng=seed))
        yield name, nw.Graph(graph.tails, graph.heads, num_nodes=graph.num_nodes)
    if roads is not None:
        yield "roads", bfs_ball(roads, nodes)


def _depth(graph: nw.Graph, source: int) -> int:
    """The most arcs that any node needs on a shortest path, however ties are broken."""
    distances = nw.shortest_paths(graph, source).distances
    assert distances is not None
    tight = distances[graph.tails] + graph.weights == distances[graph.heads]
    return int(hops_from(graph, source, tight).max())


def _values(rows: Sequence[Row], cost: str, weighting: str) -> list[float]:
    """One for each seed: scans per node, CPU milliseconds, or a field as it is."""
    return [
        getattr(row, cost) * {"scans": 1 / row.nodes, "cpu_seconds": 1000}.get(cost, 1)
        for row in rows
        if row.weighting == weighting and getattr(row, cost) is not None
    ]


def _medians(rows: Sequence[Row], cost: str) -> str:
    values = [_values(rows, cost, weighting) for weighting in WEIGHTINGS]
    if not all(values):
        return ""
    middles = map(median, values)
    return " / ".join(f"{x:.0f}" if x >= 10 or cost == "depth" else f"{x:.1f}" for x in middles)


def summarise(rows: Sequence[Row]) -> str:
    parts = [f"Medians, for {' / '.join(WEIGHTINGS)} weights."]
    for size, of_size in grouped(rows, "size").items():
        graphs = {name: grouped(own, "solver") for name, own in grouped(of_size, "graph").items()}
        lines = [["depth", "", *(_medians(own[OURS], "depth") for own in graphs.values())]]
        for cost, title in ("scans", "scans per node"), ("cpu_seconds", "CPU ms"):
            for solver in grouped(of_size, "solver"):
                cells = [_medians(own.get(solver, []), cost) for own in graphs.values()]
                lines += [[title, solver, *cells]] * any(cells)
        parts.append(markdown_table([f"n = {int(size):,}", "Solver", *graphs], lines))
    return "\n\n".join(parts)


def draw(rows: Sequence[Row]) -> Figure:
    size = max(row.size for row in rows)
    graphs = grouped([row for row in rows if row.size == size], "graph")
    figure = Figure(figsize=(11, 5.2), layout="constrained")
    panels = figure.subplots(2, len(graphs), sharex="row", sharey="row", squeeze=False)
    for line, cost, title in zip(
        panels, ["scans", "cpu_seconds"], ["scans per node", "CPU ms"], strict=True
    ):
        measured = [row for row in rows if row.size == size and getattr(row, cost) is not None]
        solvers = list(grouped(measured, "solver"))
        for axes, (name, own) in zip(line, graphs.items(), strict=True):
            for (place, solver), (shift, weighting) in product(
                enumerate(solvers), enumerate(WEIGHTINGS, -1)
            ):
                values = _values(grouped(own, "solver").get(solver, []), cost, weighting)
                heights = [place + 0.22 * shift] * len(values)
                label = None if place else weighting
                axes.plot(values, heights, "o", color=WEIGHTINGS[weighting], ms=4, label=label)
            axes.set(xscale="log", xlabel=title, ylim=(len(solvers) - 0.5, -0.5))
            axes.set_yticks(range(len(solvers)), solvers)
            axes.set_yticks(np.arange(len(solvers)) + 0.5, minor=True)
            axes.tick_params(axis="y", which="both", length=0)
            axes.tick_params(axis="x", which="minor", labelbottom=False)
            axes.xaxis.set_major_formatter("{x:g}")
            axes.grid(axis="y", which="minor", color="#dddddd")
            axes.set_title(f"{name}, {own[0].arcs:,} arcs" * (cost == "scans"))
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=3)
    return figure


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m proofs_checks.experiments.solvers",
        description="Compare solvers on three kinds of weights. Writes solvers.csv, .md and .png.",
    )
    parser.add_argument("--size", choices=SIZES, default="quick")
    parser.add_argument("--roads", type=Path, metavar="FILE", help="a road network, in any format")
    parser.add_argument(
        "--program",
        nargs=3,
        action="append",
        default=[],
        metavar=("NAME", "FORMAT", "CMD"),
        help="another solver, with FORMAT and CMD as for negweights stress; CMD may take {repeats}",
    )
    parser.add_argument("--out", type=Path, default="results", metavar="DIR")
    options = parser.parse_args(arguments)
    if not options.roads:
        print("without --roads FILE, the road network is left out", file=sys.stderr)
    try:
        programs = [Program.of(*words) for words in options.program]
        experiment = Experiment(
            "solvers", __doc__, SIZES, partial(measure, programs=programs), summarise, draw
        )
        roads = read_roads(options.roads) if options.roads else None
        print(experiment.run(options.size, roads, options.out, parser.prog), end="")
    except (ValueError, OSError, ImportError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
