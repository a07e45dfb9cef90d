"""From whatever the user has, to a matrix with one sample a row."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from itertools import chain, islice, pairwise
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._auditing.files import SampleFile
from negweights._base.exact_numbers import as_weights
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._graph import Graph
from negweights._graph.reshaping import weights_by_ends
from negweights._io import is_a, named_ends, read_object
from negweights._sampling.result import Sample

# Seeds fit a signed 32-bit integer, which every language has. Some generators refuse zero.
_LARGEST_SEED = 2**31 - 1
_GRAPH_LIBRARIES = {"networkx", "igraph", "rustworkx", "scipy"}


class Collection:
    """Samples of one graph. `mixes_parallel_arcs` says that their order may have been lost."""

    def __init__(self, graph: Graph, weight: Hashable | None = None) -> None:
        self.size, self.has_graphs, self.mixes_parallel_arcs = 0, False, False
        self.file_of: dict[range, str] = {}
        self._graph, self._weight = graph, weight
        self._breaks = {0}
        self._blocks: list[NDArray[Any]] = []

    def rows(self) -> NDArray[Any]:
        if len({block.dtype for block in self._blocks}) > 1:
            self._blocks = [block.astype(object) for block in self._blocks]
        if len(self._blocks) > 1:
            self._blocks = [np.concatenate(self._blocks)]
        return self._blocks[0]

    def chains(self) -> list[range]:
        """The rows of each: samples that came together, or one by one in a row."""
        return [range(*ends) for ends in pairwise(sorted(self._breaks | {self.size}))]

    def draw(
        self,
        sampler: Callable[[int], Any],
        size: int,
        generator: np.random.Generator,
        progress: Progress | None,
    ) -> None:
        """Calls are made one by one on this thread, since the sampler need not be thread-safe."""
        for seed in (generator.choice(_LARGEST_SEED, size, replace=False) + 1).tolist():
            before = self.size
            self.add(sampler(seed))
            if self.size == before:
                raise ValueError(f"the sampler returned no sample for the seed {seed}")
            if progress:
                progress("running the sampler", min(self.size, size), size)
            if self.size >= size:
                break

    def add(self, samples: Any) -> None:
        first = self.size
        if isinstance(samples, SampleFile):
            self._add_graph(samples.graph, samples.rows, samples.name)
            self.file_of[range(first, self.size)] = samples.name
        elif isinstance(samples, Sample):
            self._add_graph(samples.graph, samples.weights[None])
        elif _is_graph(samples):
            self._add_graph(read_object(samples, self._weight).settled())
        elif is_a(samples, "pandas", "DataFrame"):
            self._add_array(samples.to_numpy(None if samples.dtypes.nunique() == 1 else object))
        elif hasattr(samples, "__array__") and np.ndim(samples):
            self._add_array(np.asarray(samples))
        elif isinstance(samples, str | bytes | Mapping) or not isinstance(samples, Iterable):
            raise TypeError(
                "a sample is a sequence with one weight for each arc, or a weighted graph, "
                f"not {type(samples).__name__}"
            )
        else:
            self._add_items(iter(samples))
        if self.size > first + 1:
            self._breaks |= {first, self.size}

    def _add_items(self, items: Iterator[Any]) -> None:
        """The items are the weights of one sample, or else samples."""
        first = list(islice(items, 1))
        if isinstance(first[0], Number) if first else not self._graph.num_arcs:
            self._add_array(np.array([*first, *items], dtype=object))
        else:
            for item in chain(first, items):
                self.add(item)

    def _add_graph(self, own: Graph | None, rows: Any = None, name: str = "") -> None:
        """`rows` are in the order of the arcs of `own`. Without them, its weights are a sample."""
        if own is not None:
            name = name or f"sample {self.size}"
            try:
                order = arc_order(self._graph, own)
            except ValueError as error:
                raise ValueError(f"{name} does not fit: {error}") from None
            # Our own samples keep their arcs in order. Other writers may sort them by weight.
            self.has_graphs = True
            self.mixes_parallel_arcs |= rows is None or bool((np.diff(order) < 0).any())
            if rows is None and own.weights is None and own.num_arcs:
                raise ValueError(f"{name} has no weights")
            weights = () if own.weights is None else own.weights
            rows = np.asarray([weights] if rows is None else rows)[:, order]
        self._add_array(rows)

    def _add_array(self, array: NDArray[Any]) -> None:
        num_arcs = self._graph.num_arcs
        if array.ndim > 3 or array.shape[-1:] != (num_arcs,):
            raise ValueError(
                f"a sample needs {counted(num_arcs, 'weight')}, one for each arc, but at sample "
                f"{self.size} comes the shape {array.shape}; give one sample a row, and chains "
                f"as (chains, draws, {num_arcs})"
            )
        if array.ndim == 3:
            return self._add_items(iter(array))
        block = np.atleast_2d(array)
        with suppress(ValueError):  # a weight is not finite, which the support test reports
            block = as_weights(block.ravel(), block.size).reshape(block.shape)
        # A sampler may write its next sample into the same array.
        self._blocks.append(block.copy())
        self.size += len(block)


def _is_graph(value: Any) -> bool:
    if is_a(value, "pandas", "DataFrame"):
        return bool(named_ends(list(map(str, value.columns))))
    libraries = {kind.__module__.partition(".")[0] for kind in type(value).__mro__}
    return isinstance(value, Graph) or bool(libraries & _GRAPH_LIBRARIES)


def arc_order(graph: Graph, other: Graph) -> NDArray[np.int64]:
    """The arc of `other` for each of `graph`, since other tools reorder arcs and renumber nodes."""
    if other.num_arcs != graph.num_arcs:
        arcs = counted(other.num_arcs, "arc")
        raise ValueError(f"it has {arcs}, but the graph has {graph.num_arcs:,}")
    numbered = other.with_weights(np.arange(other.num_arcs))
    for nodes in _numberings(graph, other):
        if (order := weights_by_ends(graph, numbered, nodes)) is not None:
            return order
    raise ValueError(
        "its arcs are not those of the graph, whether its nodes are taken by name, "
        "as numbered from 0, or as numbered from 1"
    )


def _numberings(graph: Graph, other: Graph) -> Iterator[NDArray[np.int64]]:
    """Our node for each of theirs, or -1. Two that both fit differ by a symmetry."""
    node_of = {str(label): node for node, label in enumerate(graph.labels)}
    names = [str(label) for label in other.labels]
    yield np.array([node_of.get(name, -1) for name in names], np.int64)
    numbers = [int(name) if name.isdecimal() and len(name) < 10 else -1 for name in names]
    yield from (np.array(numbers, np.int64) - first for first in (0, 1))
    yield np.arange(other.num_nodes)
