"""Many weightings of one graph in a NumPy archive."""

import json
import math
import zipfile
import zlib
from collections.abc import Iterable, Sequence
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from negweights._graph import Graph
from negweights._io.messages import Place
from negweights._io.notes import Notes, labels_from_json
from negweights._io.table import Choices, Ends, Table
from negweights._labels import are_integers, integers_at

_NEEDED = ("tails", "heads", "num_nodes", "weights")


def write_npz(
    stream: IO[bytes],
    graph: Graph,
    batches: Iterable[NDArray[Any]],
    size: int,
    comments: Sequence[str],
) -> None:
    """The batches go to the file as they come, so the matrix is never in memory."""
    arrays: dict[str, NDArray[Any]] = {
        "tails": graph.tails,
        "heads": graph.heads,
        "num_nodes": np.array(graph.num_nodes),
        "comments": np.array(comments, dtype=str),
    }
    if not are_integers(graph.labels):
        arrays["labels_json"] = np.array(json.dumps(list(graph.labels)).encode())
    elif graph.labels != range(graph.num_nodes):
        arrays["labels"] = integers_at(graph.labels, np.arange(graph.num_nodes))
    archive = zipfile.ZipFile(stream, "w")
    try:
        for name, array in arrays.items():
            with _member(archive, name) as member:
                npy.write_array(member, array, allow_pickle=False)
        with _member(archive, "weights") as member:
            _write_matrix(member, batches, (size, graph.num_arcs))
        archive.close()
    finally:
        # Closing an archive that Ctrl-C left half made would raise an error in its place.
        archive.fp = None


def read_npz(name: str, stream: IO[bytes], _: Choices) -> Table:
    try:
        with zipfile.ZipFile(stream) as archive:
            members = {item.filename.removesuffix(".npy"): item for item in archive.infolist()}
            if not all(needed in members for needed in _NEEDED):
                raise ValueError(
                    f"this archive lacks one of the arrays {', '.join(_NEEDED)}; "
                    "if it holds a graph file, unpack it, and load other arrays in Python"
                )
            wanted = (*_NEEDED, "labels", "labels_json", "comments")
            arrays = {key: _read_array(archive, members[key]) for key in wanted if key in members}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise ValueError(f"the archive is cut short or damaged ({error})") from None
    return _to_table(Place(name), arrays)


def _member(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    # A ZipInfo has a fixed date, so that one seed gives one file.
    return archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True)


def _write_matrix(
    member: IO[bytes], batches: Iterable[NDArray[Any]], shape: tuple[int, int]
) -> None:
    def start(dtype: np.dtype[Any]) -> np.dtype[Any]:
        header = {"descr": dtype.str, "fortran_order": False, "shape": tuple(map(int, shape))}
        npy.write_array_header_1_0(member, header)
        return dtype

    dtype = None
    for batch in batches:
        dtype = start(batch.dtype) if dtype is None else dtype
        if batch.dtype != dtype or dtype.kind not in "iuf":
            raise ValueError(f"an .npz holds weights of one machine type, not {batch.dtype}")
        member.write(np.ascontiguousarray(batch).reshape(-1).view(np.uint8).data)
    if dtype is None:
        start(np.dtype(np.int64))


def _read_array(archive: zipfile.ZipFile, item: zipfile.ZipInfo) -> NDArray[Any]:
    """Like numpy.load, but a shape that the data does not bear out allocates nothing."""
    with archive.open(item) as member:
        is_first_version = npy.read_magic(member) == (1, 0)
        read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
        shape, _, dtype = read_header(member)
        if not dtype.hasobject and math.prod(shape) * dtype.itemsize > item.file_size:
            raise ValueError(f"{item.filename} claims the shape {shape}, but holds less")
        member.seek(0)
        array: NDArray[Any] = npy.read_array(member, allow_pickle=False)
        return array


def _to_table(place: Place, arrays: dict[str, NDArray[Any]]) -> Table:
    labels: Any = arrays.get("labels")
    if "labels_json" in arrays:
        labels = labels_from_json(arrays["labels_json"].item())
    size = arrays["num_nodes"].item()
    graph = Graph(arrays["tails"], arrays["heads"], num_nodes=size, labels=labels)
    samples = np.atleast_2d(arrays["weights"])
    if samples.ndim != 2 or samples.shape[1] != graph.num_arcs or samples.dtype.kind not in "iuf":
        raise ValueError(
            f"the weights must be numbers in the shape (samples, {graph.num_arcs}), "
            f"not {samples.dtype} in the shape {samples.shape}"
        )
    if samples.dtype.kind == "f" and not np.isfinite(samples).all():
        row, arc = np.argwhere(~np.isfinite(samples))[0]
        raise ValueError(f"the weight of arc {arc} in sample {row} is not finite")
    ends, weights = Ends(graph.tails, graph.heads), samples[0] if len(samples) == 1 else None
    notes = Notes(place)
    notes.comments = list(map(str, arrays.get("comments", ())))
    return Table(
        place, ends=ends, nodes=graph.labels, weights=weights, samples=samples, notes=notes
    )
