"""`negweights sample`."""

import json
import math
import secrets
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer
from numpy.typing import NDArray

from negweights._cli import cluster, options, source
from negweights._cli.console import progress_bar, say
from negweights._cli.sample_summary import Summary
from negweights._cli.version import name_and_version
from negweights._formats import check_writable, write, write_samples
from negweights._sampling import plot as plotting
from negweights._sampling.batches import draw_batches
from negweights._sampling.diagnostics import disagreement
from negweights._sampling.options import METHODS, SEARCHES, STARTS, Options
from negweights._sampling.plan import make_plan


def _chain_option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help, rich_help_panel="Method")


def sample(
    graph_source: source.Source,
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Where to write; - is standard output."
        ),
    ] = "-",
    output_format: Annotated[
        str | None,
        typer.Option("--to", metavar="FORMAT", help="The output's format, if not by its name."),
    ] = None,
    samples: Annotated[
        int, typer.Option(min=1, metavar="K", help="How many: into one .npz, or numbered files.")
    ] = 1,
    seed: options.Seed = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the pilot chains and the weights.")
    ] = None,
    as_json: options.Json = False,
    low: options.Min = None,
    high: options.Max = None,
    values: options.Values = None,
    real: options.Real = False,
    method: Annotated[str, _chain_option("--method", "M", ", ".join(METHODS))] = "auto",
    search: Annotated[str, _chain_option("--search", "S", ", ".join(SEARCHES))] = "bidirectional",
    start: Annotated[
        str, _chain_option("--start", "S", f"{', '.join(STARTS)}, or input for GRAPH's weights")
    ] = "uniform",
    steps: Annotated[
        str | None,
        _chain_option("--steps", "N", "An edge chain's length: 1e6, or 30m for 30 an arc."),
    ] = None,
    rounds: Annotated[
        int | None, _chain_option("--rounds", "N", "The length for auto and heights.")
    ] = None,
    max_work: Annotated[
        float | None,
        _chain_option("--max-work", "N", "The work limit for the pilot, or for exact."),
    ] = None,
    undirected: source.Undirected = False,
    largest_scc: source.LargestScc = False,
    format: source.Format = None,
    columns: source.Columns = None,
    encoding: source.Encoding = None,
    workers: cluster.Workers = None,
    scheduler: cluster.Scheduler = None,
) -> None:
    """Give a graph uniformly random weights without a negative cycle (default: -100..100)."""
    domain = options.domain_from(low, high, values, real, default="-100..100")
    seed = secrets.randbits(63) if seed is None else seed
    figure = None if plot is None else plotting.new_figure(plot)
    graph = source.load_graph(
        graph_source,
        format=format,
        columns=columns,
        encoding=encoding,
        undirected=undirected,
        largest_scc=largest_scc,
        seed=seed,
        needs_weights=start == "input",
    )
    check_writable(graph, domain, output, output_format, samples)
    if start == "input" and graph.weights is None:
        raise ValueError("--start input needs a graph with weights")
    summary = Summary(graph, domain, seed, method)

    with cluster.workers_at(scheduler, workers) as (workers, executor), progress_bar() as progress:
        chosen = Options.among(
            locals(),
            start=graph.weights if start == "input" else start,
            steps=None if steps is None else _parse_steps(steps, graph.num_arcs),
            rng=seed,
        )
        plan, diagnostics = make_plan(graph, domain, chosen)
        comments = [
            f"{name_and_version()}: uniform weights without a negative cycle",
            f"seed {seed}, domain {domain}, method {method}, start {start}",
            *summary.schedule_lines(diagnostics),
        ]
        with closing(draw_batches(plan, samples, workers, executor, progress)) as drawn:
            batches: Iterator[NDArray[Any]] = map(summary.add, drawn)
            if samples > 1:
                write_samples(
                    graph, batches, samples, output, format=output_format, comments=comments
                )
            else:
                first = next(batches)[0]

    weights_in_json = as_json and output == "-"
    if samples == 1 and not weights_in_json:
        write(graph.with_weights(first), output, format=output_format, comments=comments)
    if plot is not None:
        plotting.save(figure, summary.first, diagnostics, plot)
    if as_json:
        print(json.dumps(summary.to_dict(diagnostics, with_weights=weights_in_json)))
    else:
        say("\n".join([source.reading_line(graph_source, graph), *summary.lines(diagnostics)]))
    if diagnostics.converged is False:
        say(f"warning: {disagreement(diagnostics, '--max-work')}")


def _parse_steps(text: str, num_arcs: int) -> int:
    try:
        count = float(text.removesuffix("m"))
    except ValueError:
        count = math.nan
    per_arc = text.endswith("m")
    if not 0 <= count < 2**62 or not (per_arc or count.is_integer()):
        raise ValueError(f"--steps takes a count such as 1e6, or 30m for 30 an arc, not {text!r}")
    return round(count * num_arcs) if per_arc else int(count)
