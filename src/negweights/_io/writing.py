"""The ways out: a graph becomes an `Export`, which the writer of a format spells."""

import os
import shutil
from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import nullcontext
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights
from negweights._base.extras import require
from negweights._base.plurals import counted
from negweights._graph import Graph, annotated
from negweights._io.export import Export
from negweights._io.files import PathLike, name_of, split_name
from negweights._io.formats import FORMATS, OF_SUFFIX, WRITTEN, Format, format_named
from negweights._io.npz import write_npz
from negweights._io.output import Outputs, check_place, is_stream, sample_paths
from negweights._io.reading import GraphLike, read_object

# Makes a second file for a graph, from the path and format of the first: its name and content.
Beside: TypeAlias = Callable[[Graph, PathLike, Format], tuple[str, Iterable[bytes]]]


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
        force: write even if the format drops nodes without arcs, or cuts text short.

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
    with Outputs(force=force) as outputs:
        _write_one(_export(graph, path, format, force, lines), path, outputs, warns=True)


def text_of(graph: Graph, format: str, comments: Sequence[str] = ()) -> str:
    """The content of a file in a format of text."""
    writer = format_named(format).write
    assert writer is not None
    return b"".join(writer(_export(graph, "-", format, True, comments))).decode()


def check_writable(
    graph: Graph,
    dtype: np.dtype[Any],
    path: PathLike,
    format: str | None = None,
    samples: int = 1,
    *,
    force: bool = False,
) -> None:
    """Raise now what writing that many samples of this type would raise after the sampling."""
    chosen = choose_format(path, format)
    if chosen.name == "cassis" and dtype != np.int64:
        raise ValueError("the Cassis solver takes integer weights; use an integer domain")
    if chosen.name == "npz" and dtype.hasobject:
        raise ValueError("an .npz holds only int64 and doubles, but not decimals; use .csv")
    _export(graph.with_weights(None), path, format, force)
    if chosen.write and samples > 1 and is_stream(path):
        raise ValueError("several samples need an output file, such as -o samples.npz")
    check_place(next(sample_paths(path, samples if chosen.write else 1)))
    if samples > 1 and not is_stream(path):
        # A weight takes 8 bytes in an archive and a line takes 6, unless they are compressed.
        each = graph.num_arcs * (0.01 if split_name(path)[2] else 6 if chosen.write else 8)
        needed = samples * max(each, 512 if chosen.write else 0)
        if needed > (free := shutil.disk_usage(os.path.dirname(os.path.realpath(path))).free):
            cause = f"{counted(samples, 'sample')} take at least {needed / 1e9:,.1f} GB"
            raise ValueError(f"{cause}, and the disk has {free / 1e9:,.1f} GB free")


def write_samples(
    graph: Graph,
    batches: Iterable[NDArray[Any]],
    size: int,
    path: PathLike,
    *,
    format: str | None = None,
    comments: Sequence[str] = (),
    outputs: Outputs | None = None,
) -> None:
    """Write `size` weightings, the rows of `batches`, to one `.npz` or to a file for each."""
    if choose_format(path, format).write:
        graphs = ((graph.with_weights(row), comments) for batch in batches for row in batch)
        return write_each(graphs, size, path, format=format, outputs=outputs)
    with nullcontext(outputs) if outputs else Outputs() as files, files.open(path) as stream:
        export = _export(graph.with_weights(None), path, format, files.force, comments)
        export.warn_of_omissions()
        write_npz(stream, export, batches, size)


def write_each(
    graphs: Iterable[tuple[Graph, Sequence[str]]],
    size: int,
    path: PathLike,
    *,
    format: str | None = None,
    beside: Beside | None = None,
    outputs: Outputs | None = None,
) -> None:
    """Write graphs with their comments to the files of `sample_paths`, all or none."""
    with nullcontext(outputs) if outputs else Outputs() as files:
        names = files.claim_samples(path, size, answers=beside is not None)
        for index, ((graph, comments), name) in enumerate(zip(graphs, names, strict=True)):
            lines = [*comments, f"sample {index} of 0..{size - 1}"] if size > 1 else comments
            export = _export(graph, path, format, files.force, lines)
            _write_one(export, name, files, warns=not index)
            if beside is not None:
                other_name, pieces = beside(graph, name, choose_format(path, format))
                with files.open(other_name) as stream:
                    stream.writelines(pieces)


def _write_one(export: Export, path: PathLike, outputs: Outputs, *, warns: bool) -> None:
    with outputs.open(path) as stream:
        if warns:
            export.warn_of_omissions()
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


def _export(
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
