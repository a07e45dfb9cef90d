"""`negweights count`."""

import decimal
import json
import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, TypeAlias

import negweights as nw
from negweights._base.plurals import counted
from negweights._cli import bounds, options, source
from negweights._cli.console import progress_bar, say
from negweights._cli.flags import option, panel
from negweights._cli.long_numbers import part_and_whole, to_decimal
from negweights._counting import size_of_all
from negweights._estimating.exact_parts import log_of_all
from negweights._law import StatedLaw

Allowed: TypeAlias = nw.Domain | nw.Bounds

_exact, _estimate = panel("Exact counts"), panel("Estimate")


@dataclass(frozen=True)
class Exact:
    no_zero_cycles: Annotated[
        bool, _exact("--no-zero-cycles", "Count only weightings whose cycles are all positive.")
    ] = False
    by_negatives: Annotated[
        bool, _exact("--by-negatives", "Split the count by the number of negative arcs.")
    ] = False


@dataclass(frozen=True)
class Effort:
    """The fields are arguments of `estimate_count`."""

    precision: Annotated[
        float | None,
        _estimate("--precision ERROR", "Its standard error: 0.03 is 3%. Default: 0.001 per arc."),
    ] = None
    workers: Annotated[int | None, _estimate("--workers N", "Default: all cores.", min=1)] = None
    strict: Annotated[bool, _estimate("--strict/--no-strict", options.STRICT_HELP)] = True


def count(
    name: source.Source,
    *,
    max_work: Annotated[
        float | None, option("--max-work UNITS", "The most work to take on. Default: 1e11.")
    ] = None,
    seed: options.Seed = None,
    as_json: options.Json = False,
    ranges: bounds.Ranges,
    exact: Exact,
    estimate: Annotated[
        bool, _estimate("--estimate", "Estimate the logarithm, on a graph of any size.")
    ] = False,
    effort: Effort,
    reading_options: source.InputOrPart,
) -> None:
    """Count the consistent weightings, or measure their volume if real (default: -100..100)."""
    if not estimate and effort != Effort():
        raise ValueError("--precision, --workers and --no-strict need --estimate")
    ranges_on, seed = ranges.checked(), options.seed_or_fresh(seed)
    reading = reading_options.load(name, seed, needs_weights=ranges.margin is not None)
    graph, domain = reading.graph, ranges_on(reading)
    if (estimate or domain.is_real) and exact != Exact():
        raise ValueError(
            "--no-zero-cycles and --by-negatives need an exact count of a finite domain"
        )
    with progress_bar() as progress:
        limits: dict[str, Any] = {"max_work": max_work, "progress": progress}
        if estimate:
            found = nw.estimate_count(graph, domain, rng=seed, **vars(effort), **limits)
            text = _estimate_text(found, graph, domain, seed, as_json)
        elif domain.is_real:
            text = _count_text([nw.volume(graph, domain, **limits)], graph, domain, exact, as_json)
        else:
            limits["zero_cycles"] = not exact.no_zero_cycles
            if exact.by_negatives:
                terms = nw.count_by_negatives(graph, domain, **limits)
            else:
                terms = [nw.count(graph, domain, **limits)]
            text = _count_text(terms, graph, domain, exact, as_json)
    if not as_json:
        say(source.reading_line(name, reading))
        if estimate:
            say(f"seed {seed}, {counted(found.rounds, 'round')}")
    print(text)


def _count_text(
    terms: list[Any], graph: nw.Graph, domain: Allowed, exact: Exact, as_json: bool
) -> str:
    name, total = "volume" if domain.is_real else "count", size_of_all(StatedLaw.of(graph, domain))
    fields = dict(zip((name, "total", "ratio"), part_and_whole(sum(terms), total), strict=True))
    entries = [str(to_decimal(term)) for term in terms] if exact.by_negatives else []
    if not as_json:
        lines = [f"{key:<7}{text}" for key, text in fields.items()]
        lines += [f"with {counted(k, 'negative arc')}: {text}" for k, text in enumerate(entries)]
        return "\n".join(lines)
    if domain.is_real:
        fields |= {key: f'"{fields[key]}"' for key in (name, "total")}
    if exact.no_zero_cycles:
        fields["zero_cycles"] = "false"
    if exact.by_negatives:
        fields["by_negatives"] = f"[{', '.join(entries)}]"
    # Written by hand, since the json module refuses long integers and rounds tiny ratios to 0.
    numbers = ", ".join(f'"{key}": {text}' for key, text in fields.items())
    return f"{json.dumps(_subject(graph, domain)).removesuffix('}')}, {numbers}}}"


def _estimate_text(
    found: nw.CountEstimate, graph: nw.Graph, domain: Allowed, seed: int, as_json: bool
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


def _subject(graph: nw.Graph, domain: Allowed) -> dict[str, Any]:
    return {"nodes": graph.num_nodes, "arcs": graph.num_arcs, "domain": str(domain)}
