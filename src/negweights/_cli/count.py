"""`negweights count`."""

import decimal
import json
import math
from decimal import Decimal
from typing import Annotated, Any

import typer

import negweights as nw
from negweights._base.plurals import counted
from negweights._cli import bounds, options, source
from negweights._cli.console import progress_bar, say
from negweights._cli.flags import flags_in, option, panel
from negweights._cli.long_numbers import part_and_whole
from negweights._counting import size_of_all
from negweights._estimating.exact_parts import log_of_all
from negweights._law import StatedLaw

_exact, _estimate = panel("Exact counts"), panel("Estimate")


def count(
    context: typer.Context,
    name: source.Source,
    *,
    max_work: Annotated[
        float | None, option("--max-work UNITS", "The most work to take on. Default: 1e11.")
    ] = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
    ranges: bounds.Ranges,
    estimate: Annotated[
        bool, _estimate("--estimate", "Estimate the logarithm, on a graph of any size.")
    ] = False,
    precision: Annotated[
        float | None,
        _estimate("--precision ERROR", "Its standard error: 0.03 is 3%. Default: 0.001 per arc."),
    ] = None,
    workers: Annotated[int | None, _estimate("--workers N", "Default: all cores.", min=1)] = None,
    strict: Annotated[bool, _estimate("--strict/--no-strict", options.STRICT_HELP)] = True,
    reading_options: source.InputOrPart,
) -> None:
    """Count the consistent weightings, or measure their volume if real (default: -100..100)."""
    if not estimate and flags_in(context, "Estimate"):
        raise ValueError("--precision, --workers and --no-strict need --estimate")
    ranges_on, seed = ranges.checked(), options.seed_or_fresh(seed)
    needs_weights = ranges.margin is not None
    reading = source.load(name, **vars(reading_options), seed=seed, needs_weights=needs_weights)
    graph, domain = reading.graph, ranges_on(reading)
    with progress_bar() as progress:
        limits: dict[str, Any] = {"max_work": max_work, "progress": progress}
        if estimate:
            found = nw.estimate_count(
                graph,
                domain,
                precision=precision,
                rng=seed,
                workers=workers,
                strict=strict,
                **limits,
            )
            text = _estimate_text(found, graph, domain, seed, as_json)
        else:
            measure = nw.volume if domain.is_real else nw.count
            text = _count_text(measure(graph, domain, **limits), graph, domain, as_json)
    if not as_json:
        say(source.reading_line(name, reading))
        if estimate:
            say(f"seed {seed}, {counted(found.rounds, 'round')}")
    print(text)


def _count_text(found: Any, graph: nw.Graph, domain: nw.Domain | nw.Bounds, as_json: bool) -> str:
    total = size_of_all(StatedLaw.of(graph, domain))
    name = "volume" if domain.is_real else "count"
    fields = dict(zip((name, "total", "ratio"), part_and_whole(found, total), strict=True))
    if not as_json:
        return "\n".join(f"{key:<7}{text}" for key, text in fields.items())
    if domain.is_real:
        fields |= {key: f'"{fields[key]}"' for key in (name, "total")}
    # Written by hand, since the json module refuses long integers and rounds tiny ratios to 0.
    numbers = ", ".join(f'"{key}": {text}' for key, text in fields.items())
    return f"{json.dumps(_subject(graph, domain)).removesuffix('}')}, {numbers}}}"


def _estimate_text(
    found: nw.CountEstimate,
    graph: nw.Graph,
    domain: nw.Domain | nw.Bounds,
    seed: int,
    as_json: bool,
) -> str:
    name, error = "volume" if domain.is_real else "count", found.standard_error
    total = log_of_all(graph, domain)
    if as_json:
        facts = {f"log_{name}": None if found.log == -math.inf else found.log, "log_total": total}
        facts |= {"standard_error": error, "converged": found.converged, "rounds": found.rounds}
        return json.dumps(_subject(graph, domain) | facts | {"seed": seed})
    places = min(max(1 - math.floor(math.log10(error)), 0), 9) if error else 9  # two of the error's
    doubt = "" if found.converged else ", or far more: the chains DO NOT agree"
    lines = {
        f"ln {name}": f"{found.log:.{places}f} +- {error:.{places}f}{doubt}",
        "ln total": f"{total:.{places}f}",
        "ln ratio": f"{found.log - total:.{places}f}",
    }
    if error < 0.3:  # beyond that, not even the first digit is known
        digits = decimal.Context(places + 1, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
        lines[name] = f"about {digits.exp(Decimal(found.log)):g}"
    return "\n".join(f"{key:<10}{text}" for key, text in lines.items())


def _subject(graph: nw.Graph, domain: nw.Domain | nw.Bounds) -> dict[str, Any]:
    return {"nodes": graph.num_nodes, "arcs": graph.num_arcs, "domain": str(domain)}
