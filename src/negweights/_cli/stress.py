"""`negweights stress`."""

import json
from dataclasses import dataclass
from typing import Annotated

import typer

from negweights import _stress
from negweights._cli import options, problem
from negweights._cli.console import progress_bar, say
from negweights._cli.flags import option, panel
from negweights._cli.source import Input, weighted_graph
from negweights._io import Outputs, is_stream, split_name
from negweights._paths.answer_files import choose_source

_option = panel("Instances")
_COMMAND_HELP = (
    "The solver, run without a shell. It reads {graph} or else standard input, may take "
    "{source}, and writes {out} or else standard output."
)
_CYCLES_HELP = "The negative cycles that it reports: reached, anywhere, or none (it gets none)."


@dataclass(frozen=True)
class Instances:
    """The fields are arguments of `stress`."""

    simple: Annotated[bool, _option("--simple", "No loops or parallel arcs.")] = False
    rooted: Annotated[bool, _option("--rooted", "The source reaches all, or --target.")] = False
    min_nodes: Annotated[int, _option("--min-nodes N", "The fewest nodes that it takes.")] = 1
    max_nodes: Annotated[
        int | None, _option("--max-nodes N", "The largest size. Default: 1024; 64 for all pairs.")
    ] = None
    min_arcs: Annotated[int, _option("--min-arcs M", "The fewest arcs that it takes.")] = 0
    max_arcs: Annotated[int | None, _option("--max-arcs M", "The most arcs that it takes.")] = None
    tiny_graphs: Annotated[int, _option("--tiny-graphs N", "How many follow the series.")] = 200


def stress(
    command: Annotated[str, option("--command CMD", _COMMAND_HELP)],
    keep_going: Annotated[bool, option("--keep-going", "Report each kind of fault.")] = False,
    timeout: Annotated[float, option("--timeout SECONDS", "The limit for one run.")] = 10,
    output: Annotated[str | None, option("--output -o FILE", "Save the failing input.")] = None,
    force: options.Force = False,
    seed: options.Seed = None,
    as_json: options.Json = False,
    *,
    shared: options.SharedDomain,
    sizes: Instances,
    instance: Annotated[str | None, _option("--instance FILE", "Run on this graph alone.")] = None,
    source: Annotated[str | None, _option("--source NODE", "Of --instance.")] = None,
    input: Annotated[str, problem.option("--input LINES", problem.INPUT_HELP)] = "dimacs",
    conventions: problem.Conventions,
    cycles: Annotated[str, problem.option("--cycles WHICH", _CYCLES_HELP)] = "reached",
    tolerance: problem.Tolerance = 0,
    ignore_lines: problem.IgnoreLines = None,
) -> None:
    """Test a shortest-path solver, by default on weights in -100..100. Exit 1 if it fails."""
    if source is not None and instance is None:
        raise ValueError("--source goes with --instance; a program gets its source as {source}")
    with Outputs([instance, *command.split()], force) as outputs:
        if output is not None:
            outputs.claim(output)
        graph = None if instance is None else weighted_graph(Input().load(instance, seed), instance)
        with progress_bar() as progress:
            report = _stress.stress(
                command,
                shared.domain(),
                instances=None if graph is None else [(graph, choose_source(graph, source))],
                cycles=cycles,
                tolerance=tolerance,
                timeout=timeout,
                keep_going=keep_going,
                rng=seed,
                progress=progress,
                input=input,
                ignore_lines=ignore_lines,
                **vars(conventions) | vars(sizes),
            )
        saved = [] if output is None else _save(report, output, outputs)
    print(json.dumps(report.to_dict()) if as_json else report)
    if saved:
        say(f"saved as {', '.join(saved)}")
    elif not (report or as_json):
        say("-o FILE saves each failing input, and --json has each test")
    if not report:
        raise typer.Exit(1)


def _save(report: _stress.StressReport, path: str, outputs: Outputs) -> list[str]:
    """At out.txt, the second finding goes to out-2.txt."""
    (stem, suffix, packing), names = split_name(path), []
    for number, finding in enumerate(report.findings, 1):
        is_later = number > 1 and not is_stream(path)
        names.append(f"{stem}-{number}{suffix}{packing}" if is_later else path)
        if is_later:
            outputs.claim(names[-1], named=False)
        with outputs.open(names[-1]) as stream:
            stream.write(finding.file.encode())
    return names
