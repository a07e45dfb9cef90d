"""`negweights solve`."""

import json
import math
from typing import Annotated, Any

import typer

from negweights._cli import options, problem
from negweights._cli import source as inputs
from negweights._cli.console import say
from negweights._cli.flags import option
from negweights._io import Outputs
from negweights._paths import Paths, answer_text, shortest_paths
from negweights._paths.answer_files import choose_source, verify_file
from negweights._paths.nodes import numbered_from, show_node
from negweights._paths.problems import Problem
from negweights._paths.text import json_number

_SOURCE_HELP = "Default: the one that the file or the answer names, or else the first node."
_VERIFY_HELP = "Judge the distances, parents, path or cycle in this file. Exit 1 if wrong."


def solve(
    file: inputs.Source,
    source: Annotated[str | None, option("--source NODE", _SOURCE_HELP)] = None,
    verify: Annotated[str | None, option("--verify ANSWER", _VERIFY_HELP)] = None,
    output: Annotated[str, option("--output -o FILE", "Where the result goes.")] = "-",
    force: options.Force = False,
    as_json: Annotated[bool, option("--json", "Print the result as JSON.")] = False,
    *,
    reading_options: inputs.Input,
    first_node: problem.FirstNode = None,
    tolerance: problem.Tolerance = 0,
    unreached: problem.Unreached = None,
    cycle_text: problem.CycleText = None,
    ignore_lines: problem.IgnoreLines = None,
) -> None:
    """Find exact shortest paths from a source. Exit 1 if it reaches a negative cycle."""
    asked = Problem(
        tolerance=tolerance, unreached=unreached, cycle_text=cycle_text, ignore_lines=ignore_lines
    )
    if verify is None and asked != Problem():
        raise ValueError("--tolerance, --unreached, --cycle-text and --ignore-lines need --verify")
    if file == verify == "-":
        raise ValueError("the graph and the answer cannot both come from standard input")
    with Outputs([file, verify], force) as outputs:
        outputs.claim(output)
        reading = reading_options.load(file)
        graph = inputs.weighted_graph(reading, file)
        say(inputs.reading_line(file, reading))
        if verify is None:
            graph = graph if first_node is None else numbered_from(graph, first_node)
            paths = shortest_paths(graph, choose_source(graph, source))
            pieces = [_json(_record(paths))] if as_json else answer_text(paths)
            root, is_good = paths.source, paths.cycle is None
        else:
            graph, root, is_good, said = verify_file(graph, source, verify, asked, first_node)
            fault = None if is_good else said
            record = {"right": is_good, "source": graph.labels[root], "fault": fault}
            line = f"{'right' if is_good else 'wrong'}: {said}\n"
            pieces = [_json(record) if as_json else line.encode(errors="backslashreplace")]
        if source is None and graph.source is None and not root:
            say(f"the source is the first node, {show_node(graph, 0)}; --source chooses another")
        with outputs.open(output) as stream:
            stream.writelines(pieces)
    if not is_good:
        raise typer.Exit(1)


def _record(paths: Paths) -> dict[str, Any]:
    """Numbers that are not whole are exact text, which a JSON reader cannot round."""
    graph, labels = paths.graph, paths.graph.labels
    record: dict[str, Any] = {"source": labels[paths.source]}
    if paths.distances is None or paths.parents is None:
        cycle = [labels[graph.tails[arc]] for arc in paths.cycle or ()]
        return record | {"cycle": cycle, "cycle_weight": json_number(paths.cycle_weight)}
    return record | {
        "nodes": list(labels),
        "distances": [None if d == math.inf else json_number(d) for d in paths.distances.tolist()],
        "parents": [None if arc < 0 else labels[graph.tails[arc]] for arc in paths.parents],
    }


def _json(record: dict[str, Any]) -> bytes:
    return json.dumps(record, default=str).encode() + b"\n"
