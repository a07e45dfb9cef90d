"""`negweights sample`."""

import json
import shlex
from dataclasses import dataclass
from functools import partial
from typing import Annotated, Any

import typer

import negweights as nw
from negweights._cli import bounds, cluster, options, problem, source
from negweights._cli.console import progress_bar, say
from negweights._cli.flags import flags_given, flags_in, option, panel
from negweights._instances.generators import is_random
from negweights._io import WRITTEN, Reading, choose_format
from negweights._paths import JudgeFormat
from negweights._sampling.options import METHODS, SEARCHES, STARTS

_WHY_SO_LONG = (
    "real weights are written with every digit, since rounding could make a cycle negative; "
    "for short exact numbers, use --decimals"
)
# These say where the result goes and who computes it, not what it is.
_NOT_FOR_REMAKING = "--output --to --plot --trace --json --force --workers --scheduler --answer"
_method, _instance = panel("Method"), panel("Instances for solvers")


@dataclass(frozen=True)
class Files:
    output: Annotated[str, option("--output -o FILE", "The file; - is standard output.")] = "-"
    to: Annotated[
        str | None,
        option("--to FORMAT", f"Its format, if not by its name: {', '.join(sorted(WRITTEN))}."),
    ] = None
    samples: Annotated[
        int, option("--samples K", "How many: into one .npz, or numbered files.", min=1)
    ] = 1
    plot: Annotated[str | None, option("--plot FILE", "Draw the pilots and the weights.")] = None
    trace: Annotated[str | None, option("--trace FILE", "Write each of the --steps.")] = None
    force: options.Force = False


@dataclass(frozen=True)
class Sampling:
    """The fields are arguments of `sample_to_file`."""

    negative_odds: options.NegativeOdds = None
    negative_fraction: options.NegativeFraction = None
    method: Annotated[str, _method("--method M", ", ".join(METHODS))] = "auto"
    search: Annotated[str, _method("--search S", ", ".join(SEARCHES))] = "bidirectional"
    start: Annotated[
        str, _method("--start S", f"{', '.join(STARTS)}, or input for GRAPH's weights")
    ] = "uniform"
    steps: Annotated[
        str | None, _method("--steps N", "An edge chain's length: 1e6, or 30m for 30 per arc.")
    ] = None
    rounds: Annotated[int | None, _method("--rounds N", "The length for auto and heights.")] = None
    max_work: Annotated[
        float | None, _method("--max-work N", "The work limit for the pilots, or for exact.")
    ] = None
    strict: Annotated[bool, _method("--strict/--no-strict", options.STRICT_HELP)] = True


@dataclass(frozen=True)
class Instances:
    source: Annotated[
        str | None, _instance("--source NODE", "A node, auto for one that reaches much, or random.")
    ] = None
    answer: Annotated[
        bool, _instance("--answer", "Write the shortest paths beside each file, as NAME.ans.")
    ] = False
    negative_cycle: Annotated[
        int | None,
        _instance("--negative-cycle L", "Plant a barely negative cycle of at least L arcs.", min=1),
    ] = None
    new_graphs: Annotated[
        bool, _instance("--new-graphs", "Give sample k a graph of its own, from the seed plus k.")
    ] = False


def sample(
    context: typer.Context,
    name: source.Source,
    *,
    files: Files,
    seed: options.Seed = None,
    as_json: options.Json = False,
    ranges: bounds.Ranges,
    sampling: Sampling,
    reading_options: source.InputOrPart,
    workers: cluster.Workers = None,
    scheduler: cluster.Scheduler = None,
    instances: Instances,
    input: Annotated[str | None, problem.option("--input LINES", problem.INPUT_HELP)] = None,
    conventions: problem.Conventions,
) -> None:
    """Give a graph uniformly random weights without a negative cycle (default: -100..100)."""
    _check_flags(context)
    ranges_on, seed = ranges.checked(), options.seed_or_fresh(seed)
    judge = None if input is None else JudgeFormat(input, **vars(conventions))
    format = "" if judge else choose_format(files.output, files.to).name
    needs_weights = sampling.start == "input" or ranges.margin is not None
    load = partial(reading_options.load, name, needs_weights=needs_weights)
    reading = load(seed=seed)
    domain = None if _keeps_weights(context, name, reading) else ranges_on(reading)
    each_anew = instances.new_graphs or (domain is None and files.samples > 1)
    weights_in_json = as_json and files.output == "-"

    with (
        cluster.workers_at(scheduler, workers) as (workers, executor),
        progress_bar() as progress,
    ):
        summary = nw.sample_to_file(
            partial(_graph_for, load) if each_anew else reading.graph,
            None if weights_in_json else files.output,
            domain,
            size=files.samples,
            format=judge or files.to,
            source=instances.source,
            answer=instances.answer,
            negative_cycle=instances.negative_cycle,
            plot=files.plot,
            trace=files.trace,
            made_by=partial(_command_line, context, format, each_anew),
            inputs=[name],
            force=files.force,
            rng=seed,
            executor=executor,
            workers=workers,
            progress=progress,
            **vars(sampling),
        )
    if as_json:
        weights = {"weights": summary.weights.tolist()} if weights_in_json else {}
        facts = summary.to_dict() | {"input": source.what_was_read(reading)} | weights
        print(json.dumps(facts, default=str))
    elif domain is None:
        say(f"{source.reading_line(name, reading)}, {summary}")
    else:
        say(f"{source.reading_line(name, reading)}\n{summary}")
        if domain.is_real and format not in ("npz", "parquet"):
            say(_WHY_SO_LONG)


def _check_flags(context: typer.Context) -> None:
    given, name = context.params, context.params["name"]
    origin: Any = context.get_parameter_source("strict")
    insists = given["strict"] and origin.name == "COMMANDLINE"
    if insists and (given["steps"], given["rounds"]) != (None, None):
        raise ValueError("--strict needs pilot chains, and --steps and --rounds turn them off")
    if given["input"] is None and (flags := flags_in(context, problem.PANEL)):
        raise ValueError(f"{flags[0]} goes with --input")
    if given["input"] is not None and given["to"] is not None:
        raise ValueError("give either --to or --input")
    if given["new_graphs"] and (given["bound_columns"], given["margin"]) != (None, None):
        raise ValueError("--bounds and --margin hold for one graph, so not for --new-graphs")
    if given["new_graphs"] and not (source.is_generator(name) and is_random(name)):
        raise ValueError("--new-graphs needs a random generator, such as gnp:n=1000,d=10")


def _keeps_weights(context: typer.Context, name: str, reading: Reading) -> bool:
    """A hard instance does, unless a flag asks for a sample."""
    if not source.is_generator(name) or reading.graph.weights is None:
        return False
    if context.params["negative_cycle"] or flags_in(context, "Domain", "Method"):
        say("the hard weights are replaced by a sample; min= and max= choose their own range")
        return False
    return True


def _graph_for(load: Any, seed: int) -> nw.Graph:
    reading: Reading = load(seed=seed)
    return reading.graph


def _command_line(context: typer.Context, format: str, is_alone: bool, seed: int) -> str:
    """The command that makes the same samples again, or just the one that has this seed."""
    omitted = [*_NOT_FOR_REMAKING.split(), "--seed"]
    if is_alone:
        omitted += ["--samples", "--new-graphs"]
    words = ["negweights", "sample", *flags_given(context, omitted)]
    if context.params["answer"] and context.params["source"] is None:
        words += ["--source", "auto"]
    if format != "dimacs":  # it decides how --source counts the nodes
        words += ["--to", format]
    return shlex.join([*words, "--seed", str(seed)])
