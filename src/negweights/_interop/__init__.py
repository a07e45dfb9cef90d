"""Graphs from the objects of Python and of other libraries."""

from negweights._interop.calls import explaining_calls
from negweights._interop.inbound import GraphLike, as_graph
from negweights._interop.matrices import from_matrix
from negweights._interop.weighting import as_weighted, own_weights

__all__ = ["GraphLike", "as_graph", "as_weighted", "explaining_calls", "from_matrix", "own_weights"]
