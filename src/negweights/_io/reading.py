"""The one way in: a file or an object becomes a source, which `interpret` reads."""

import io
import os
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import IO, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.progress import Progress
from negweights._graph import Graph, annotated
from negweights._io import registry
from negweights._io.interpreting import Reading, interpret
from negweights._io.messages import Place
from negweights._io.opening import PathLike, name_of, open_chunks, split_name
from negweights._io.sources.libraries import is_a, is_sparse, matrix_of_frame
from negweights._io.sources.objects import source_of
from negweights._io.sources.text import Text
from negweights._io.table import NO_WEIGHT, Choices, Matrix

GraphLike: TypeAlias = Any


def read(
    source: PathLike,
    *,
    format: str | None = None,
    undirected: bool = False,
    columns: str | Sequence[str | int] | None = None,
    encoding: str | None = None,
    largest_scc: bool = False,
    progress: Progress | None = None,
) -> Graph:
    r"""Read a graph file, which may be compressed with gzip, bzip2 or xz.

    Arcs keep the file's order, an undirected edge becomes an arc and its reverse, and a decimal
    weight keeps its exact value.

    Args:
        source: a path, or "-" for standard input.
        format: a name such as "dimacs", "csv" or "matrix"; docs/formats.md lists all. By default
            the content tells, and else the file's name. Settings follow a colon:
            "csv:header=yes" or "no", "matrix:zero=arc" or "none", "xlsx:sheet=NAME".
        undirected: take each arc of the file for an undirected edge.
        columns: the tail, head and optionally weight of a table, as names or as numbers from 1,
            in a sequence or joined by commas. A single item is the weight, which may also be an
            attribute in GraphML, GML or JSON; "none" leaves the weights out.
        encoding: for a file that is not UTF-8 and does not mark what it is.
        largest_scc: keep only the strong component with the most nodes.
        progress: called now and then with "reading", the bytes read, and the size if it is known.

    Raises:
        ValueError: the file is broken or ambiguous. The message has its name, line and cause.
        OSError: the file cannot be opened.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trips.csv")
    ...     _ = path.write_text("From;To;Cost\nOslo;Rome;2,5\n")
    ...     graph = read(path)
    >>> graph.labels, graph.weights
    (('Oslo', 'Rome'), array([2.5]))
    """
    reading = read_file(source, format, undirected, columns, encoding, progress)
    return (reading.largest_component() if largest_scc else reading).settled(needs_weights=False)


def read_file(
    source: PathLike,
    format: str | None = None,
    undirected: bool = False,
    columns: str | Sequence[str | int] | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Reading:
    name, choices = name_of(source), _with_columns(Choices(undirected), columns)
    choices = choices if format is None else registry.with_format(choices, format)
    named = registry.FORMATS.get(choices.format or "")
    try:
        with open_chunks(source, progress) as (first, chunks):
            if not (found := registry.binary_format(first, named)):
                text = Text(name, first, chunks, encoding)
                if not text.start.strip() and not any(line.strip() for line in text.peek()):
                    raise ValueError("it is empty")
                found = named or registry.text_format(text, split_name(source)[1])
            if not found.has_columns and (choices.ends or choices.weight):
                raise ValueError(f"this is {found.name}, which has no columns to choose")
            if found.read_bytes:
                with _seekable(source, first, chunks) as stream:
                    reading = interpret(found.read_bytes(name, stream, choices), choices)
                return replace(reading, format=found.name)
            choices = replace(choices, format=found.name) if found.form else choices
            reading = interpret(found.read(text, choices), choices)
            return replace(reading, format=reading.format or found.name)
    except RecursionError:
        raise ValueError(f"{name}: it is nested too deeply") from None
    except (TypeError, ValueError, OverflowError) as error:
        is_located = str(error).startswith((f"{name}: ", f"{name}, "))
        raise ValueError(str(error) if is_located else f"{name}: {error}") from None


def read_samples(path: PathLike) -> tuple[Graph, NDArray[Any]]:
    """A file's graph, and its weightings as rows: any number from an `.npz`, else one or none."""
    reading = read_file(path)
    graph, samples = reading.settled(needs_weights=False), reading.samples
    if samples is None:
        weights = graph.weights
        samples = np.empty((0, graph.num_arcs), np.int64) if weights is None else weights[None]
    return graph, samples


def _with_columns(choices: Choices, columns: str | Sequence[str | int] | None) -> Choices:
    if columns is None:
        return choices
    items = columns.split(",") if isinstance(columns, str) else columns
    names = [str(item).strip() for item in items]
    if not 1 <= len(names) <= 3 or not all(names) or len(set(names)) < len(names):
        raise ValueError(
            f"the columns are TAIL,HEAD or TAIL,HEAD,WEIGHT or WEIGHT, not {columns!r}"
        )
    if len(names) == 1:
        return replace(choices, weight=names[0])
    return replace(choices, ends=(names[0], names[1]), weight=names[2] if names[2:] else NO_WEIGHT)


def _seekable(source: PathLike, first: bytes, chunks: Iterator[bytes]) -> IO[bytes]:
    """An archive is read from its end, so a pipe's or a compressed one goes through memory."""
    if source != "-" and os.path.isfile(source):
        with open(source, "rb") as stream:
            if stream.read(len(first)) == first:
                return open(source, "rb")
    return io.BytesIO(b"".join(chunks))


def read_object(given: GraphLike, weight: Hashable | None = None) -> Reading:
    """`weight` names the attribute or column of the weights."""
    reading = _any_reading(given, weight)
    attributes = reading.graph._attributes
    names = (attributes.weight_key, attributes.weight_name)
    if weight is not None and str(weight).casefold() not in (str(x).casefold() for x in names):
        raise TypeError(
            f"weight={weight!r} chooses among attributes or columns, and a {type(given).__name__} "
            f"offers none; for a file, choose with read(path, columns={weight!r})"
        )
    return reading


def as_graph(given: GraphLike, weight: Hashable | None = None) -> Graph:
    """For a caller that needs no old weights. New ones go back to a library under `weight`."""
    graph = _any_reading(given, weight).graph
    return graph if weight is None else annotated(graph, weight_key=weight)


def _any_reading(given: GraphLike, weight: Hashable | None) -> Reading:
    if isinstance(getattr(given, "graph", None), Graph) and hasattr(given, "weights"):
        given = given.graph  # of a Sample
    if not isinstance(given, Graph):
        choices = Choices(weight=weight)
        return interpret(source_of(given, choices), choices)
    # A pickle of release 0.2.0 may tell why it has no weights.
    fault = vars(given._attributes).get("weight_fault") if given.weights is None else None
    return Reading(given, weight_fault=fault)


def from_matrix(
    matrix: Any, *, zero_is_arc: bool | None = None, labels: Sequence[Hashable] | None = None
) -> Graph:
    """The graph of a dense adjacency matrix, with its arcs row by row.

    Args:
        matrix: a square array, list of lists or DataFrame. Infinity, NaN, None or a masked cell
            is no arc, and nor is a zero on the diagonal.
        zero_is_arc: whether any other zero is an arc. It must be given if there is such a zero.
        labels: the names of the nodes; by default a DataFrame's own, or the numbers from 0.

    >>> from_matrix([[0, -5], [float("inf"), 0]]).weights
    array([-5])
    """
    if is_sparse(matrix):
        raise TypeError("a sparse matrix is a graph as it is; pass it without from_matrix")
    if is_a(matrix, "pandas", "DataFrame"):
        source = matrix_of_frame(Place(), matrix)
    else:
        is_plain = isinstance(matrix, np.ndarray) and not np.ma.is_masked(matrix)
        rows = matrix.tolist() if isinstance(matrix, np.ndarray) and not is_plain else matrix
        source = Matrix(Place(), np.asarray(rows, dtype=None if is_plain else object))
    if labels is not None:
        source.nodes = Graph([], [], num_nodes=len(source.cells), labels=labels).labels
    return interpret(source, Choices(zero_is_arc=zero_is_arc)).settled()
