"""The one way out: a graph becomes an `Export`, which the writer of a format spells."""

import os
import shutil
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import nullcontext
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights
from negweights._base.extras import require
from negweights._base.plurals import counted
from negweights._graph import Graph, annotated
from negweights._io.npz import write_npz
from negweights._io.opening import PathLike, name_of, split_name
from negweights._io.output import Outputs, check_place, is_stream, sample_paths
from negweights._io.reading import GraphLike, read_object
from negweights._io.registry import FORMATS, OF_SUFFIX, WRITTEN, Format, format_named
from negweights._io.writers.export import Export
from negweights._io.writers.tables import check_table

# Makes a second file for a graph, from the path and format of the first: its name and content.
Beside: TypeAlias = Callable[[Graph, PathLike, Format], tuple[str, Iterable[bytes]]]

_CHOICES = f"use a suffix such as .gr or .csv, or one of the formats {', '.join(sorted(WRITTEN))}"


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

    Raises:
        ValueError: the format is unknown, or cannot hold the weights or the labels.
        OSError: the file cannot be written. An earlier file of that name is left as it was.

    Warns:
        UserWarning: the file will not read back as the same graph, or lacks an attribute.

    >>> write([(1, 2, -0.5), (2, 1, 3)], "-")
    p sp 2 2
    a 1 2 -0.5
    a 2 1 3
    """
    graph = read_object(graph, weight).settled(needs_weights=False)
    if graph.weights is not None:
        as_weights(graph.weights, graph.num_arcs)  # refuses +inf, which few programs read
    choose_format(path, format)
    check_place(path)
    lines = _lines(comments)
    if made_by := graph._attributes.made_by:
        lines.append(f"the graph is negweights.{made_by}")
    write_each([(graph, lines)], 1, path, format=format)


def text_of(graph: Graph, format: str, comments: Sequence[str] = ()) -> str:
    """The content of a file in a format of text."""
    writer = choose_format("-", format).write
    assert writer is not None
    return b"".join(writer(_export(graph, "-", format, comments))).decode()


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
        raise ValueError(
            "an .npz holds only int64 and doubles, but not decimals, nor a bound that is neither; "
            "use a text format, such as .csv"
        )
    _export(graph.with_weights(None), path, format)
    _check_places(path, chosen, samples, graph.num_arcs)


def write_samples(
    graph: Graph,
    batches: Iterable[NDArray[Any]],
    size: int,
    path: PathLike,
    *,
    format: str | None = None,
    comments: Iterable[str] = (),
    outputs: Outputs | None = None,
) -> None:
    """Write `size` weightings, which come as the rows of `batches`, without keeping them.

    They go to one `.npz`, or else to the files of `sample_paths`. None appears until all are whole.
    """
    chosen, lines = choose_format(path, format), _lines(comments)
    _check_places(path, chosen, size, graph.num_arcs)
    batches = _checked(batches, size, graph.num_arcs)
    if chosen.write:
        graphs = ((graph.with_weights(row), lines) for batch in batches for row in batch)
        write_each(graphs, size, path, format=format, outputs=outputs)
        return
    export = _export(graph.with_weights(None), path, format, lines)
    export.warn_of_losses()
    with (
        nullcontext(outputs) if outputs else Outputs(force=True) as outputs,
        outputs.open(path) as stream,
    ):
        write_npz(stream, export.graph, batches, size, lines)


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
    chosen, warned_of = choose_format(path, format), None
    with nullcontext(outputs) if outputs else Outputs(force=True) as outputs:
        pairs = zip(graphs, outputs.claim_samples(path, size, bool(beside)), strict=True)
        for index, ((graph, comments), name) in enumerate(pairs):
            lines = [*comments, f"sample {index} of 0..{size - 1}"] if size > 1 else comments
            export = _export(graph, path, format, _lines(lines))
            if graph.tails is not warned_of:
                export.warn_of_losses()
                warned_of = graph.tails
            with outputs.open(name) as stream:
                if chosen.write:
                    stream.writelines(chosen.write(export))
                else:
                    batches = [] if graph.weights is None else [graph.weights[None]]
                    write_npz(stream, export.graph, batches, len(batches), export.comments)
            if beside is not None:
                other_name, pieces = beside(graph, name, chosen)
                with outputs.open(other_name) as stream:
                    stream.writelines(pieces)


def choose_format(path: PathLike, format: str | None) -> Format:
    name, suffix = name_of(path), split_name(path)[1].lower()
    if format is not None:
        chosen = format_named(format)
    elif suffix in OF_SUFFIX or not suffix or is_stream(path) or os.path.isdir(path):
        chosen = OF_SUFFIX.get(suffix, FORMATS["dimacs"])
    else:
        raise ValueError(f"{name}: the suffix {suffix} names no format; {_CHOICES}")
    if chosen.name == "metis":
        raise ValueError(f"METIS holds only positive weights, the same both ways; {_CHOICES}")
    if chosen.name not in WRITTEN:
        raise ValueError(f"{chosen.name} can be read but not written; {_CHOICES}")
    return chosen


def _export(
    graph: Graph, path: PathLike, wanted: str | None, comments: Sequence[str] = ()
) -> Export:
    """Raises if the format cannot hold the graph."""
    format = choose_format(path, wanted)
    for module in format.needs:
        require(module, extra="pandas", purpose=format.name)
    if (wanted or split_name(path)[1]).lower().lstrip(".") == "gr":  # for shortest paths, not flows
        graph = annotated(graph, is_flow=False)
    if format.form and "s" in format.form and not graph.num_nodes:
        raise ValueError(f"{format.name} names a source, and the graph has no node")
    if format.name == "npz" and graph.weights is not None and graph.weights.dtype == object:
        raise ValueError("an .npz holds only int64 and doubles, and would round these weights")
    export = Export(graph, format.name, format.keeps, comments)
    check_table(export)
    return export


def _check_places(path: PathLike, format: Format, size: int, num_arcs: int) -> None:
    is_one_file = not format.write or size == 1
    if is_stream(path) and not is_one_file:
        raise ValueError("several samples need an output file, such as -o samples.npz")
    names = iter([path]) if is_one_file or os.path.isdir(path) else sample_paths(path, size)
    check_place(next(names))
    if size > 1 and not is_stream(path):
        # A weight takes 8 bytes in an archive and a line takes 6, unless they are compressed.
        each = num_arcs / 100 if split_name(path)[2] else num_arcs * (6 if format.write else 8)
        needed = size * max(each, 0 if is_one_file else 512)
        if needed > (free := shutil.disk_usage(os.path.dirname(os.path.realpath(path))).free):
            raise ValueError(
                f"{counted(size, 'sample')} of {counted(num_arcs, 'arc')} take at least "
                f"{needed / 1e9:,.1f} GB, and the disk has {free / 1e9:,.1f} GB free"
            )
    for name in names:
        check_place(name)


def _lines(comments: Iterable[str]) -> list[str]:
    """No line break or undecodable file name may turn a comment into something else."""
    text = "\n".join([comments] if isinstance(comments, str) else comments)
    return text.replace("\0", " ").encode(errors="backslashreplace").decode().splitlines()


def _checked(batches: Iterable[NDArray[Any]], size: int, num_arcs: int) -> Iterator[NDArray[Any]]:
    rows = 0
    for batch in map(np.asarray, batches):
        if batch.ndim != 2 or batch.shape[1] != num_arcs:
            raise ValueError(f"a batch has the shape {batch.shape}, not (k, {num_arcs})")
        rows += len(batch)
        if rows > size:
            break
        yield batch
    if rows != size:
        raise ValueError(f"expected {counted(size, 'sample')}, but got {rows:,}")
