"""`negweights check`."""

import json
from typing import Annotated, Any

import typer

import negweights as nw
from negweights._base.plurals import counted
from negweights._cli import options, source
from negweights._cli.console import say
from negweights._cli.faults import BAD_INPUT, error_line
from negweights._cli.flags import option
from negweights._labels import show_label
from negweights._paths.text import json_number

_MAX_ARCS_SHOWN = 20
_NONE_NEGATIVE = (
    "no weight is negative, so no cycle can be; if these are factors such as exchange rates, "
    "see the recipe in docs/formats.md"
)


def check(
    files: Annotated[
        list[str], typer.Argument(metavar="FILE", help="Weighted graphs, or - for standard input.")
    ],
    reading_options: source.Input,
    tolerance: Annotated[
        str, option("--tolerance X", "Count only cycles that stay negative with X more per arc.")
    ] = "0",
    as_json: Annotated[bool, option("--json", "Print the whole certificate as JSON.")] = False,
) -> None:
    """Look for a negative cycle, exactly. Exit 1 if there is one."""
    slack, code = options.number(tolerance, "--tolerance"), 0
    for file in files:
        try:
            reading = reading_options.load(file)
            graph = source.weighted_graph(reading, file)
        except (OSError, ValueError, ImportError) as error:
            say(error_line(error))
            code = BAD_INPUT
            continue
        verdict = nw.check(graph, tolerance=slack)
        code = max(code, int(not verdict.consistent))
        if as_json:
            facts = _certificate(graph, verdict) | {"negative_arcs": verdict.negative_arcs}
            asked = {"file": file, "input": source.what_was_read(reading)}
            record = facts | asked | {"tolerance": json_number(slack)}
            print(json.dumps(record, default=str), flush=True)
        else:
            prefix = f"{show_label(file)}: " if len(files) > 1 else ""
            print(prefix + _text(graph, verdict, slack), flush=True)
            say(source.reading_line(file, reading))
            if graph.num_arcs and not verdict.negative_arcs:
                say(_NONE_NEGATIVE)
    raise typer.Exit(code)


def _text(graph: nw.Graph, verdict: nw.Verdict, tolerance: Any) -> str:
    if verdict.cycle is None:
        within = f", with {json_number(tolerance)} added to each" if tolerance else ""
        return f"consistent: no negative cycle among {counted(graph.num_arcs, 'arc')}{within}"
    lines = [f"negative cycle of weight {json_number(verdict.cycle_weight)}:"]
    for arc in _arcs(graph, verdict.cycle[:_MAX_ARCS_SHOWN]):
        ends = f"{show_label(arc['tail'])} -> {show_label(arc['head'])}"
        lines.append(f"  {ends}  {arc['weight']}  (arc {arc['arc']})")
    if (hidden := len(verdict.cycle) - _MAX_ARCS_SHOWN) > 0:
        lines.append(f"  and {counted(hidden, 'more arc')}; --json lists all")
    return "\n".join(lines)


def _certificate(graph: nw.Graph, verdict: nw.Verdict) -> dict[str, Any]:
    if verdict.potential is not None:
        potential = [json_number(p) for p in verdict.potential.tolist()]
        return {"consistent": True, "nodes": list(graph.labels), "potential": potential}
    cycle = _arcs(graph, verdict.cycle or [])
    return {"consistent": False, "cycle": cycle, "cycle_weight": json_number(verdict.cycle_weight)}


def _arcs(graph: nw.Graph, arcs: list[int]) -> list[dict[str, Any]]:
    assert graph.weights is not None
    tails, heads = ([graph.labels[x] for x in ends[arcs]] for ends in (graph.tails, graph.heads))
    rows = zip(arcs, tails, heads, map(json_number, graph.weights[arcs].tolist()), strict=True)
    return [dict(zip(("arc", "tail", "head", "weight"), row, strict=True)) for row in rows]
