"""The one graph type that the package works on."""

import copy
import operator
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from negweights._attributes import Attributes
from negweights._base.exact_numbers import as_weights
from negweights._base.plurals import counted, plural, there_are
from negweights._graph import outbound
from negweights._labels import as_labels

MAX_SIZE = 2**31 - 1


class Graph:
    """An immutable directed multigraph on the nodes `0 .. num_nodes - 1`.

    Args:
        tails, heads: arc `i` leads from node `tails[i]` to node `heads[i]`.
        num_nodes: by default the number of labels, or else just enough for the arcs.
        labels: a distinct hashable name for each node; by default its number.
        weights: an int, float, `Decimal` or `Fraction` for each arc. `check` takes `math.inf` as
            no constraint; other functions that use weights refuse it.

    Raises:
        TypeError: an end of an arc is not an integer, or a weight is not a number.
        ValueError: the sizes disagree, a label is repeated, or a weight is NaN or -inf.

    >>> Graph([0, 1], [1, 0], labels=["a", "b"])
    <Graph with 2 nodes and 2 arcs>
    """

    _attributes = Attributes()

    def __init__(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        *,
        num_nodes: int | None = None,
        labels: Sequence[Hashable] | None = None,
        weights: Iterable[Any] | None = None,
    ) -> None:
        self._tails, self._heads = _node_ids(tails, "tails"), _node_ids(heads, "heads")
        if len(self._tails) != len(self._heads):
            sizes = there_are(len(self._tails), "tail"), counted(len(self._heads), "head")
            raise ValueError(" but ".join(sizes))
        needed = int(max(self._tails.max(initial=-1), self._heads.max(initial=-1))) + 1
        if num_nodes is None:
            num_nodes = needed if labels is None else len(labels)
        if not needed <= operator.index(num_nodes) <= MAX_SIZE:
            raise ValueError(f"the number of nodes must be {needed} to {MAX_SIZE}, not {num_nodes}")
        if labels is not None and len(labels) != num_nodes:
            raise ValueError(f"{there_are(num_nodes, 'node')} but {counted(len(labels), 'label')}")
        self._labels = range(num_nodes) if labels is None else as_labels(labels)
        self._weights = self._own_weights(weights)

    @property
    def num_nodes(self) -> int:
        return len(self._labels)

    @property
    def num_arcs(self) -> int:
        return len(self._tails)

    @property
    def tails(self) -> NDArray[np.int32]:
        return self._tails

    @property
    def heads(self) -> NDArray[np.int32]:
        return self._heads

    @property
    def labels(self) -> Sequence[Hashable]:
        return self._labels

    @property
    def weights(self) -> NDArray[Any] | None:
        """int64 or float64 where that is exact; else Python ints, Decimals or Fractions."""
        return self._weights

    @property
    def source(self) -> int | None:
        """The node that shortest paths start from, if the graph's file or maker names one."""
        return self._attributes.source

    @property
    def edge_ids(self) -> Sequence[Hashable]:
        """For each arc, what the input calls its edge; by default the arc's own index.

        That is the edge index in igraph and rustworkx, `(u, v)` or `(u, v, key)` in networkx, and
        the row's label in a DataFrame. Both arcs of an undirected edge have the same one.
        """
        return tuple(self._attributes.edge_ids) or range(self.num_arcs)

    def with_weights(self, weights: Iterable[Any] | None) -> "Graph":
        """The same nodes, arcs, labels and attributes with other weights, or with none.

        >>> Graph([0, 1], [1, 0]).with_weights([2, -1]).weights
        array([ 2, -1])
        """
        graph = copy.copy(self)
        graph._weights = self._own_weights(weights)
        return graph

    def to_networkx(self) -> Any:
        """A networkx `DiGraph` with the input's labels and attributes, and `weight` on each arc.

        It is a `MultiDiGraph` if there are parallel arcs or the input was a multigraph.

        >>> Graph([0], [1], labels="ab", weights=[-2]).to_networkx()["a"]["b"]
        {'weight': -2}
        """
        return outbound.to_networkx(self)

    def to_scipy(self) -> Any:
        """A SciPy `csr_array` in which a weight of zero is stored, and so is still an arc.

        Of parallel arcs it holds the lightest. Without weights, each entry is 1. Decimals and
        fractions are rounded upwards to doubles, here and in `to_igraph`.

        >>> Graph([0, 0, 1], [1, 1, 0], weights=[5, 3, 0]).to_scipy().data
        array([3, 0])
        """
        return outbound.to_scipy(self)

    def to_igraph(self) -> Any:
        """A directed igraph `Graph` with the input's attributes, whose edge `i` is arc `i`.

        Labels other than `0 .. num_nodes - 1` are in the vertex attribute `name`.

        >>> Graph([0], [1], weights=[-2]).to_igraph().es["weight"]
        [-2]
        """
        return outbound.to_igraph(self)

    def to_rustworkx(self) -> Any:
        """A rustworkx `PyDiGraph` whose edge `i` is arc `i`.

        An edge's payload is its weight, or a dict with the key `weight` if arcs have attributes.

        >>> Graph([0], [1], weights=[-2]).to_rustworkx().edges()
        [-2]
        """
        return outbound.to_rustworkx(self)

    def to_pandas(self) -> Any:
        """A DataFrame whose row `i` is arc `i`: `source`, `target`, `weight` and its attributes.

        >>> Graph([0], [1], labels="ab", weights=[-2]).to_pandas()
          source target  weight
        0      a      b      -2
        """
        return outbound.to_pandas(self)

    def __repr__(self) -> str:
        nodes = f"{self.num_nodes} {plural(self.num_nodes, 'node')}"
        kind = "arc" if self._weights is None else "weighted arc"
        return f"<Graph with {nodes} and {self.num_arcs} {plural(self.num_arcs, kind)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        freeze(self._tails, self._heads, self._weights)

    def _own_weights(self, weights: Iterable[Any] | None) -> NDArray[Any] | None:
        if weights is None:
            return None
        return _private(as_weights(weights, self.num_arcs, may_be_infinite=True), weights)


def assemble(
    tails: NDArray[Any],
    heads: NDArray[Any],
    labels: Sequence[Hashable],
    weights: NDArray[Any] | None = None,
    attributes: Attributes | None = None,
) -> Graph:
    """A graph that takes over these arrays, which the caller gives up, without a copy."""
    freeze(tails, heads, weights)
    graph = Graph(tails, heads, labels=labels, weights=weights)
    if attributes is not None:
        graph._attributes = attributes
    return graph


def annotated(graph: Graph, **attributes: Any) -> Graph:
    """The same graph with some fields of its `Attributes` replaced."""
    graph = copy.copy(graph)
    graph._attributes = replace(graph._attributes, **attributes)
    return graph


def freeze(*arrays: NDArray[Any] | None) -> None:
    for array in arrays:
        while isinstance(array, np.ndarray):
            array.flags.writeable = False
            array = array.base


def _node_ids(values: ArrayLike, name: str) -> NDArray[np.int32]:
    ids = np.asarray(values)
    if ids.ndim != 1 or (ids.size and ids.dtype.kind not in "iu"):
        raise TypeError(f"{name} must be a flat sequence of integers")
    if ids.size > MAX_SIZE or (ids.size and not 0 <= ids.min() <= ids.max() < MAX_SIZE):
        raise ValueError(f"{name} must be at most {MAX_SIZE} ids, each from 0 to {MAX_SIZE - 1}")
    return _private(ids.astype(np.int32, copy=False), values)


def _private(array: NDArray[Any], source: object) -> NDArray[Any]:
    """`array`, frozen. It is copied only if its memory could still be changed through `source`."""
    owner = array.base if isinstance(array.base, np.ndarray) else array
    is_new = array is not source and array.flags.owndata and isinstance(source, np.ndarray | list)
    may_change = not is_new and (array.flags.writeable or owner.flags.writeable)
    if may_change or not array.flags.c_contiguous:
        array = array.copy()
    freeze(array)
    return array
