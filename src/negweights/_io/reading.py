"""The ways in: a file or an object becomes `Arcs`, and those a graph."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._attributes import names_in
from negweights._base.exact_numbers import as_weights
from negweights._base.progress import Progress
from negweights._graph import Graph, annotated
from negweights._graph.reshaping import weights_by_ends
from negweights._io import formats
from negweights._io.arcs import Reading, finish
from negweights._io.files import PathLike, opened, split_name
from negweights._io.frames import matrix_of_frame
from negweights._io.matrices import arcs_of_matrix
from negweights._io.objects import arcs_of_object
from negweights._io.source import Source, is_a, listed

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
        format: a name such as "dimacs", with any settings after a colon, as in "matrix:zero=arc";
            docs/formats.md lists all. By default the content tells, and else the file's name.
        undirected: take each arc of the file for an undirected edge.
        columns: the tail, head and optionally weight of a table, as names or as numbers from 1,
            in a sequence or joined by commas. A single item is the weight, which may also be an
            attribute in GraphML, GML or JSON; "none" leaves the weights out.
        encoding: for a file that is not UTF-8 and does not mark what it is.
        largest_scc: keep only the strong component with the most nodes.
        progress: called now and then with "reading", the bytes read, and the size.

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
    try:
        reading = read_file(source, format, undirected, columns, encoding, progress)
        reading = reading.largest_component() if largest_scc else reading
        return reading.settled(needs_weights=False)
    except ValueError as error:
        if " --" in str(error):
            error.add_note('each flag is a keyword of read; columns="none" reads no weights')
        raise


def read_file(
    source: PathLike,
    format: str | None = None,
    undirected: bool = False,
    columns: str | Sequence[str | int] | None = None,
    encoding: str | None = None,
    progress: Progress | None = None,
) -> Reading:
    items = columns.split(",") if isinstance(columns, str) else columns or ()
    names = [str(item).strip() for item in items]
    if columns is not None and not (1 <= len(set(names)) == len(names) <= 3 and all(names)):
        raise ValueError(f"the columns are TAIL,HEAD[,WEIGHT] or WEIGHT, not {columns!r}")
    said = ("", {}) if format is None else formats.parse_format(format)
    with opened(source, encoding) as file:
        (file.format, file.settings), file.undirected, file.progress = said, undirected, progress
        file.ends = names[:2] if names[1:] else ()
        file.weight = "none" if len(names) == 2 else names[-1] if names else None
        if decimal := file.settings.get("decimal"):
            file.is_decimal = {".": decimal == "point", ",": decimal == "comma"}
        if not (found := formats.binary_format(file)):
            if not any(map(str.strip, file)):
                raise ValueError("it is empty")
            found = file.format or formats.text_format(file, split_name(source)[1])
            file.go_to(0)
        if names and found in formats.WITHOUT_COLUMNS:
            raise ValueError(f"this is {found}, which has no columns to choose")
        file.format = found
        return finish(formats.FORMATS[found or "csv"].read(file), file)


def read_object(given: GraphLike, weight: Hashable | None = None) -> Reading:
    """`weight` names the attribute or column of the weights."""
    reading = _any_reading(given, weight)
    attributes = reading.graph._attributes
    names = [str(name).casefold() for name in (attributes.weight_key, attributes.weight_name)]
    if weight is not None and str(weight).casefold() not in names:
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
    if not isinstance(given := _graph_of(given), Graph):
        return finish(arcs_of_object(source := Source(weight=weight), given), source)
    # A pickle of release 0.2.0 may tell why it has no weights.
    fault = vars(given._attributes).get("weight_fault") if given.weights is None else None
    return Reading(given, fault=fault)


def _graph_of(given: Any) -> Any:
    """That of a Sample."""
    is_sample = isinstance(getattr(given, "graph", None), Graph) and hasattr(given, "weights")
    return given.graph if is_sample else given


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
    source = Source()
    source.settings = {} if zero_is_arc is None else {"zero": "arc" if zero_is_arc else "none"}
    if is_a(matrix, "scipy.sparse", "sparray", "spmatrix"):
        raise TypeError("a sparse matrix is a graph as it is; pass it without from_matrix")
    if is_a(matrix, "pandas", "DataFrame"):
        arcs = matrix_of_frame(source, matrix)
    else:
        rows = matrix.tolist() if np.ma.is_masked(matrix) else matrix
        kind = None if isinstance(rows, np.ndarray) else object
        arcs = arcs_of_matrix(source, np.asarray(rows, kind))
    if labels is not None:
        arcs.labels = Graph([], [], num_nodes=len(arcs.labels), labels=labels).labels
    return finish(arcs, source).settled()


def as_weighted(
    given: GraphLike,
    weights: Any = None,
    weight: Hashable | None = None,
    *,
    may_be_infinite: bool = False,
) -> tuple[Graph, NDArray[Any]]:
    """The graph, and one weight for each arc: `weights`, or else its own under `weight`."""
    if isinstance(weights, str):
        raise TypeError(f"to name the attribute or column of the weights, write weight={weights!r}")
    if weights is not None and weight is not None:
        raise TypeError("give either the weights, or their name in weight=")
    reading = read_object(given, weight)
    graph = reading.settled() if weights is None else reading.graph
    if weights is None and graph.weights is None and graph.num_arcs:
        names = listed(names_in(graph._attributes.arcs))
        choice = f", or choose among {names} with --columns" if names else ""
        raise ValueError(f"the graph has no weights; pass them as the second argument{choice}")
    if weights is None:
        weights = () if graph.weights is None else graph.weights
    elif isinstance(other := _graph_of(weights), Graph):
        if (weights := weights_by_ends(graph, other)) is None:
            raise ValueError("this sample does not have the graph's arcs; pass its .weights")
    elif is_a(weights, "pandas", "Series"):
        weights = _from_series(graph, weights, given)
    elif isinstance(weights, Mapping):
        weights = _by_ends(graph, weights) if tuple in map(type, weights) else weights
    elif is_a(given, "networkx", "Graph") or is_a(given, "scipy.sparse", "sparray", "spmatrix"):
        weights = as_weights(weights, graph.num_arcs, may_be_infinite=True)
        _refuse_other_order(graph.weights, weights)
    return graph, as_weights(weights, graph.num_arcs, may_be_infinite=may_be_infinite)


def _from_series(graph: Graph, series: Any, given: GraphLike) -> Any:
    index = series.index
    if is_a(given, "pandas", "DataFrame") and index.equals(given.index):
        return series
    if index.nlevels > 1 and index.is_unique:
        return _by_ends(graph, series.to_dict())
    if not index.is_monotonic_increasing and set(index) == set(range(len(index))):
        cause = "the weights may be in the order of the Series, or in that of its index"
        raise ValueError(f"{cause}; pass its .to_numpy() or its .sort_index()")
    return series


def _by_ends(graph: Graph, weights: Mapping[Any, Any]) -> list[Any]:
    """The key of an arc is `(tail, head)`, or what networkx calls its edge."""
    labels, edge_ids, keys = graph.labels, graph.edge_ids, list[Any]()
    for tail, head, edge in zip(graph.tails.tolist(), graph.heads.tolist(), edge_ids, strict=True):
        ends = (labels[tail], labels[head])
        keys.append(ends if ends in weights or not isinstance(edge, tuple) else edge)
        if keys[-1] not in weights:
            raise ValueError(f"there is no weight for the arc {ends}")
    if unused := weights.keys() - set(keys):
        raise ValueError(f"there is a weight for {unused.pop()!r}, which is no arc of the graph")
    if len(set(keys)) < len(set(zip(keys, edge_ids, strict=True))):
        raise ValueError("(tail, head) cannot tell parallel arcs apart; give the weights in a list")
    return [weights[key] for key in keys]


def _refuse_other_order(own: NDArray[Any] | None, given: NDArray[Any]) -> None:
    """networkx and SciPy keep arcs in an order of their own."""
    if own is not None and (own != given).any() and (np.sort(own) == np.sort(given)).all():
        raise ValueError(
            "these are the graph's own weights in another order, as those of a Sample are after "
            "to_networkx() or to_scipy(); leave them out, or give them in a dict by (tail, head)"
        )
