"""Many weightings of one graph in a NumPy archive."""

import json
import zipfile
import zlib
from collections.abc import Iterable
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from negweights._graph import Graph
from negweights._io.arcs import Arcs
from negweights._io.export import Export
from negweights._io.files import File, check_expansion
from negweights._io.nodes import labels_from_json
from negweights._labels import are_integers, integers_at

_NEEDED = ("tails", "heads", "num_nodes", "weights")
_OPTIONAL = ("labels", "labels_json", "comments")


def read_npz(file: File) -> Arcs:
    try:
        with np.load(file.stream) as archive:
            check_expansion(sum(item.file_size for item in archive.zip.infolist()), file.size)
            if not set(archive) >= set(_NEEDED):
                cause = f"this archive lacks one of the arrays {', '.join(_NEEDED)}"
                raise ValueError(f"{cause}; if it holds a graph file, unpack it")
            arrays = {key: archive[key] for key in archive if key in (*_NEEDED, *_OPTIONAL)}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, MemoryError) as error:
        raise ValueError(f"the archive is cut short or damaged ({error})") from None
    file.comments += map(str, arrays.get("comments", ()))
    labels, size = arrays.get("labels"), arrays["num_nodes"].item()
    if "labels_json" in arrays:
        labels = labels_from_json(arrays["labels_json"].item())
    graph = Graph(arrays["tails"], arrays["heads"], num_nodes=size, labels=labels)
    samples = np.atleast_2d(arrays["weights"])
    are_finite = samples.dtype.kind in "iuf" and np.isfinite(samples).all()
    if samples.shape[1:] != (graph.num_arcs,) or not are_finite:
        raise ValueError(f"the weights must be rows of {graph.num_arcs} finite numbers")
    weights = samples[0] if len(samples) == 1 else None
    return Arcs(graph.tails, graph.heads, graph.labels, weights, samples=samples)


def write_npz(
    stream: IO[bytes], export: Export, batches: Iterable[NDArray[Any]], size: int
) -> None:
    """The batches, of `size` rows in all, are written as they come and never held together."""
    graph, batches = export.graph, iter(batches)
    arrays = {"tails": graph.tails, "heads": graph.heads, "num_nodes": np.array(graph.num_nodes)}
    arrays["comments"] = np.array(export.comments, dtype=str)
    if not are_integers(graph.labels):
        arrays["labels_json"] = np.array(json.dumps(list(graph.labels)).encode())
    elif graph.labels != range(graph.num_nodes):
        arrays["labels"] = integers_at(graph.labels, np.arange(graph.num_nodes))
    first, archive = next(batches, np.empty(0, np.int64)), zipfile.ZipFile(stream, "w")
    try:
        for name in (*arrays, "weights"):
            # A ZipInfo has a fixed date, so that one seed gives one file.
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w", force_zip64=True) as member:
                if name in arrays:
                    npy.write_array(member, arrays[name], allow_pickle=False)
                    continue
                shape = int(size), graph.num_arcs
                header = {"descr": first.dtype.str, "fortran_order": False, "shape": shape}
                npy.write_array_header_1_0(member, header)
                for batch in chain([first], batches):
                    if batch.dtype != first.dtype or batch.dtype.hasobject:
                        raise ValueError("an .npz would round weights that are no int64 or doubles")
                    member.write(batch.tobytes())
        archive.close()
    finally:
        archive.fp = None  # closing what Ctrl-C left half made would raise an error in its place
