"""The GRAPH argument: a file, standard input or a generator."""

import os
import re
from dataclasses import dataclass
from typing import Annotated, Any

import typer

from negweights._base.plurals import counted
from negweights._cli.console import progress_bar
from negweights._cli.flags import panel
from negweights._graph import Graph
from negweights._graph.reshaping import lacks_reverse, with_reverses
from negweights._instances.for_solvers import generated
from negweights._instances.generators import names_generator
from negweights._io import FORMATS, SETTINGS, Reading, name_of, quote, read_file, show_label

_option = panel("Input")
_SOURCE_HELP = "A file, - for standard input, or a generator such as gnp:n=1000,d=10."
_FORMAT_HELP = f"{', '.join(sorted(FORMATS))}. Default: by content and name. Settings: {SETTINGS}."

Source = Annotated[str, typer.Argument(metavar="GRAPH", help=_SOURCE_HELP)]


@dataclass(frozen=True)
class Input:
    undirected: Annotated[bool, _option("--undirected", "Read each edge as two arcs.")] = False
    format: Annotated[str | None, _option("--format NAME", _FORMAT_HELP)] = None
    columns: Annotated[
        str | None, _option("--columns LIST", "TAIL,HEAD[,WEIGHT] or WEIGHT, by name or from 1.")
    ] = None
    encoding: Annotated[
        str | None, _option("--encoding NAME", "For a file in a code page, such as cp1251.")
    ] = None
    largest_scc = False  # an option only in InputOrPart

    def load(self, source: str, seed: int | None = None, *, needs_weights: bool = True) -> Reading:
        """Without `needs_weights`, a file's weights may be missing or in doubt."""
        if not is_generator(source):
            with progress_bar() as progress:
                options = self.format, self.undirected, self.columns, self.encoding
                reading = read_file(source, *options, progress)
            if needs_weights:
                reading.settled()
        elif self.format or self.columns or self.encoding:
            raise ValueError("--format, --columns and --encoding describe a file, not a generator")
        else:
            graph = generated(source, seed)
            reading = Reading(with_reverses(graph, self.undirected and lacks_reverse(graph))[0])
        return reading.largest_component() if self.largest_scc else reading


@dataclass(frozen=True)
class InputOrPart(Input):
    largest_scc: Annotated[bool, _option("--largest-scc", "The largest strong component.")] = False


def weighted_graph(reading: Reading, source: str) -> Graph:
    graph = reading.graph
    if graph.weights is None and graph.num_arcs:
        raise ValueError(f"{source} has no weights; negweights sample can give it some")
    return graph.with_weights([]) if graph.weights is None else graph


def is_generator(source: str) -> bool:
    return names_generator(source) and not os.path.isfile(source)


def what_was_read(reading: Reading) -> dict[str, Any]:
    return {
        "format": reading.format or None,
        "num_nodes": reading.graph.num_nodes,
        "num_arcs": reading.graph.num_arcs,
        "weight": reading.graph._attributes.weight_name or None,
    }


def reading_line(source: str, reading: Reading) -> str:
    """For a command's summary, so that a misreading can be noticed."""
    graph = reading.graph
    shown = show_label(name_of(source))
    how = f"read {shown} as {reading.format}" if reading.format else f"made {shown}"
    line = f"{how}: {counted(graph.num_nodes, 'node')}, {counted(graph.num_arcs, 'arc')}"
    if not (name := graph._attributes.weight_name):
        return line
    return f"{line}, weights in {name if re.fullmatch(r'column [0-9]+', name) else quote(name)}"
