"""`negweights audit`."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer

from negweights import _auditing
from negweights._auditing import audit_battery, audit_steps
from negweights._auditing.files import SampleFile, is_archive
from negweights._cli import bounds, cluster, options, source
from negweights._cli.console import progress_bar, say
from negweights._cli.flags import flags_in, option, panel
from negweights._io import Outputs, Reading, read_file
from negweights._sampling.plot import new_figure

_EXIT_CODES = {"pass": 0, "fail": 1, "inconclusive": 3}
_option = panel("Running a sampler")
_FILES = "Weighted graph files; or one GRAPH, with --samples, --trace or --command."
_COMMAND = (
    "Run without a shell, with {graph} {seed} {out} {min} {max} {count} filled in. "
    "With no GRAPH, it is run on a battery of small cases."
)


def audit(
    context: typer.Context,
    sources: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE... | GRAPH]", help=_FILES)
    ] = None,
    samples: Annotated[
        Path | None, option("--samples FILE", "Samples of GRAPH, one a row: .npy, .npz or CSV.")
    ] = None,
    trace: Annotated[
        Path | None, option("--trace FILE", "Judge a chain's steps from the weights of GRAPH.")
    ] = None,
    chains: Annotated[bool, option("--chains", "The samples are draws of Markov chains.")] = False,
    alpha: Annotated[float, option("--alpha P", "A right sampler's risk of failing.")] = 0.01,
    rounds: Annotated[int | None, option("--rounds N", "The length of the twins' chains.")] = None,
    seed: options.Seed = None,
    plot: Annotated[Path | None, option("--plot FILE", "Draw the evidence.")] = None,
    force: options.Force = False,
    as_json: options.Json = False,
    *,
    ranges: bounds.Ranges,
    negative_odds: options.NegativeOdds = None,
    command: Annotated[str | None, _option("--command CMD", _COMMAND)] = None,
    size: Annotated[int | None, _option("--size K", "How many samples to draw.")] = None,
    timeout: Annotated[float, _option("--timeout SECONDS", "The time limit of one run.")] = 600,
    graph_format: Annotated[str, _option("--graph-format NAME", "Of the file {graph}.")] = "dimacs",
    simple: Annotated[bool, _option("--simple", "No loops or parallel arcs in a battery.")] = False,
    reading_options: source.InputOrPart,
    workers: cluster.Workers = None,
    scheduler: cluster.Scheduler = None,
) -> None:
    """Test whether a sampler is uniform. Exit 0 is a pass, 1 a failure, 3 too little evidence."""
    sources, seed = sources or [], options.seed_or_fresh(seed)
    given: Any = samples or trace or command
    _check_form(context, sources)
    ranges_on = ranges.checked()

    def load(name: str) -> Reading:
        if given is None and is_archive(name):  # its samples fit its own arcs, whatever the options
            return read_file(name)
        needs_weights = given is None or ranges.margin is not None
        return reading_options.load(name, seed, needs_weights=needs_weights)

    with Outputs([*sources, samples, trace], force) as outputs:
        if plot is not None:
            new_figure(plot)
            outputs.claim(plot)
        readings = list(map(load, sources))
        files = list(map(SampleFile.of, sources, readings))
        law: dict[str, Any] = {"domain": None, "real": ranges.real, "decimals": ranges.decimals}
        if set(flags_in(context, "Domain")) - {"--real", "--decimals", "--negative-odds"}:
            law = {"domain": ranges_on(readings[0])}
        law["negative_odds"] = negative_odds
        with cluster.workers_at(scheduler, workers) as (workers, executor), progress_bar() as bar:
            test: dict[str, Any] = {"alpha": alpha, "rng": seed, "progress": bar}
            work: dict[str, Any] = {"size": size, "timeout": timeout, "graph_format": graph_format}
            work |= {"chains": chains, "rounds": rounds, "workers": workers, "executor": executor}
            if trace is not None:
                report = audit_steps(files[0], start=None, steps=trace, **law, **test)
            elif files:
                subject = files if given is None else files[0].graph
                report = _auditing.audit(subject, samples=given, **law, **test, **work)
            else:
                report = audit_battery(given, real=ranges.real, simple=simple, **test, **work)
        if plot is not None:
            report.plot(plot)

    if as_json:
        print(json.dumps(report.to_dict() | {"seed": seed}))
    else:
        if readings:
            say(source.reading_line(sources[0], readings[0]))
        print(f"{report}\nTo repeat this audit, use --seed {seed}.")
    raise typer.Exit(_EXIT_CODES[report.verdict])


def _check_form(context: typer.Context, sources: list[str]) -> None:
    flags = context.params
    ways = [f"--{name}" for name in ("samples", "trace", "command") if flags[name] is not None]
    if len(ways) > 1:
        raise ValueError(f"give either {ways[0]} or {ways[1]}")
    if ways and len(sources) > 1:
        raise ValueError(f"{ways[0]} takes one GRAPH, not {len(sources)}")
    if not sources and ways != ["--command"]:
        raise ValueError(
            "give weighted graph files, a GRAPH with --samples or --trace, or --command"
        )
    if not sources and set(flags_in(context, "Domain")) - {"--real"}:
        raise ValueError("the battery has its own domains and odds; another law needs a GRAPH")
    if ways == ["--trace"] and (flags["chains"] or flags["rounds"] or flags["size"]):
        raise ValueError("--chains, --rounds and --size are for samples, not for --trace")
    if sources and flags["simple"]:
        raise ValueError("--simple is for the battery, which is --command without a GRAPH")
    if not ways and flags["margin"] is not None:
        raise ValueError(
            "--margin is around the weights of a GRAPH, not of the samples themselves; "
            "give that GRAPH, and the samples by --samples or --command"
        )
