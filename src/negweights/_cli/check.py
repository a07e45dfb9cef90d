"""`negweights check`."""

import json
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from negweights import _check
from negweights._base.plurals import counted
from negweights._cli import source
from negweights._cli.console import say
from negweights._cli.faults import BAD_INPUT, error_line
from negweights._cli.flags import option
from negweights._graph import Graph
from negweights._io import parse_number, quote
from negweights._labels import show_label
from negweights._paths.text import json_number

_MAX_ARCS_SHOWN = 20
_NONE_NEGATIVE = (
    "no weight is negative, so no cycle can be; if these are factors such as exchange rates, "
    "see the recipe in docs/formats.md"
)


def check(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE", help="Weighted graphs, or - for standard input."),
    ],
    reading_options: source.Input,
    tolerance: Annotated[
        str, option("--tolerance X", "Count only cycles that stay negative with X more an arc.")
    ] = "0",
    as_json: Annotated[
        bool, option("--json", "Print the verdict and its whole certificate as JSON.")
    ] = False,
) -> None:
    """Look for a negative cycle, exactly. Exit 1 if there is one."""
    try:
        slack = parse_number(tolerance)
    except ValueError as error:
        raise ValueError(f"--tolerance {quote(tolerance)} {error}") from None
    code = 0
    for file in files:
        try:
            reading = source.load(file, **vars(reading_options))
            if (graph := reading.graph).weights is None and graph.num_arcs:
                raise ValueError(f"{file} has no weights to check")
        except (OSError, ValueError, ImportError) as error:
            say(error_line(error))
            code = BAD_INPUT
            continue
        verdict = _check.check(graph, tolerance=slack)
        code = max(code, int(not verdict.consistent))
        if as_json:
            facts = {
                "file": file,
                "input": source.what_was_read(reading),
                "negative_arcs": verdict.negative_arcs,
                "tolerance": json_number(slack),
            }
            print(json.dumps(_certificate(graph, verdict) | facts, default=str), flush=True)
        else:
            prefix = f"{file}: " if len(files) > 1 else ""
            print(prefix + "\n".join(_lines(graph, verdict, slack)), flush=True)
            say(source.reading_line(file, reading))
            if graph.num_arcs and not verdict.negative_arcs:
                say(_NONE_NEGATIVE)
    raise typer.Exit(code)


def _lines(graph: Graph, verdict: _check.Verdict, tolerance: Any) -> Iterator[str]:
    if verdict.cycle is None:
        within = f", with {json_number(tolerance)} added to each" if tolerance else ""
        yield f"consistent: no negative cycle among {counted(graph.num_arcs, 'arc')}{within}"
        return
    yield f"negative cycle of weight {json_number(verdict.cycle_weight)}:"
    for arc in _cycle_arcs(graph, verdict.cycle[:_MAX_ARCS_SHOWN]):
        ends = " -> ".join(show_label(arc[end]) for end in ("tail", "head"))
        yield f"  {ends}  {arc['weight']}  (arc {arc['arc']})"
    if (hidden := len(verdict.cycle) - _MAX_ARCS_SHOWN) > 0:
        yield f"  and {counted(hidden, 'more arc')}; --json lists all"


def _certificate(graph: Graph, verdict: _check.Verdict) -> dict[str, Any]:
    if verdict.potential is not None:
        potential = [json_number(p) for p in verdict.potential.tolist()]
        return {"consistent": True, "nodes": list(graph.labels), "potential": potential}
    assert verdict.cycle is not None
    cycle = _cycle_arcs(graph, verdict.cycle)
    return {"consistent": False, "cycle": cycle, "cycle_weight": json_number(verdict.cycle_weight)}


def _cycle_arcs(graph: Graph, arcs: list[int]) -> list[dict[str, Any]]:
    assert graph.weights is not None
    return [
        {
            "arc": arc,
            "tail": graph.labels[graph.tails[arc]],
            "head": graph.labels[graph.heads[arc]],
            "weight": json_number(weight),
        }
        for arc, weight in zip(arcs, graph.weights[arcs].tolist(), strict=True)
    ]
