"""The ways out: a graph becomes an `Export`, which the writer of a format spells."""

import os
from collections.abc import Hashable, Iterable, Sequence
from typing import IO

from negweights._base.exact_numbers import as_weights
from negweights._base.extras import require
from negweights._graph import Graph, annotated
from negweights._io.export import Export
from negweights._io.files import PathLike, name_of, split_name
from negweights._io.formats import FORMATS, OF_SUFFIX, WRITTEN, Format, format_named
from negweights._io.npz import write_npz
from negweights._io.output import Outputs, is_stream
from negweights._io.reading import GraphLike, read_object


def write(
    graph: GraphLike,
    path: PathLike,
    *,
    format: str | None = None,
    comments: Iterable[str] = (),
    weight: Hashable | None = None,
    force: bool = False,
) -> None:
    """Write a graph with every digit of its weights. The file appears whole or not at all.

    Args:
        graph: a `Graph`, or anything else that `sample` takes.
        path: a file, or "-" for standard output. A final .gz, .bz2 or .xz compresses it.
        format: a name such as "dimacs", "csv" or "graphml"; docs/formats.md lists all. By default
            the file's name tells, and one without a suffix gets DIMACS.
        comments: lines for the top of the file, if the format has comments.
        weight: the attribute or column that holds the weights, if it is not `weight`.
        force: write even if the format drops nodes without arcs, or cuts text short, or if the file
            of a graph without weights would be read with an attribute as those.

    Raises:
        ValueError: the format is unknown, or cannot hold the graph.
        OSError: the file cannot be written. An earlier file of that name is left as it was.

    Warns:
        UserWarning: the format has no place for an attribute.

    >>> write([(1, 2, -0.5), (2, 1, 3)], "-")
    p sp 2 2
    a 1 2 -0.5
    a 2 1 3
    """
    graph = read_object(graph, weight).settled(needs_weights=False)
    if graph.weights is not None:
        as_weights(graph.weights, graph.num_arcs)  # refuses +inf, which few programs read
    lines = [comments] if isinstance(comments, str) else list(comments)
    if made_by := graph._attributes.made_by:
        lines.append(f"the graph is negweights.{made_by}")
    export = export_for(graph, path, format, force, lines)
    if graph.weights is None and not force:
        export.refuse_false_weights()
    export.warn_of_omissions()
    with Outputs() as outputs, outputs.open(path) as stream:
        write_export(export, stream)


def write_export(export: Export, stream: IO[bytes]) -> None:
    if writer := FORMATS[export.format].write:
        stream.writelines(writer(export))
    else:
        write_npz(stream, export, [row[None] for row in export.weights], len(export.weights))


def choose_format(path: PathLike, format: str | None) -> Format:
    name, suffix = name_of(path), split_name(path)[1].lower()
    advice = f"use a suffix such as .gr or .csv, or one of the formats {', '.join(sorted(WRITTEN))}"
    is_plain = suffix in ("", *OF_SUFFIX) or is_stream(path) or os.path.isdir(path)
    if format is None and not is_plain:
        raise ValueError(f"{name}: the suffix {suffix} names no format; {advice}")
    chosen = OF_SUFFIX.get(suffix, FORMATS["dimacs"]) if format is None else format_named(format)
    if chosen.name not in WRITTEN:
        raise ValueError(f"{chosen.name} can be read but not written; {advice}")
    return chosen


def export_for(
    graph: Graph, path: PathLike, wanted: str | None, force: bool, comments: Sequence[str] = ()
) -> Export:
    """Raises if the format cannot hold the graph."""
    format = choose_format(path, wanted)
    for module in {"xlsx": ["openpyxl"], "parquet": ["pyarrow", "pandas"]}.get(format.name, ()):
        require(module, extra="pandas", purpose=format.name)
    if (wanted or split_name(path)[1]).lower().lstrip(".") == "gr":  # for shortest paths, not flows
        graph = annotated(graph, is_flow=False)
    if format.form and "s" in format.form and not graph.num_nodes:
        raise ValueError(f"{format.name} names a source, and the graph has no node")
    export = Export(graph, format.name, format.keeps.split(), force)
    # No line break or undecodable file name may turn a comment into something else.
    text = "\n".join(comments).replace("\0", " ")
    export.comments = text.encode(errors="backslashreplace").decode().splitlines()
    return export
