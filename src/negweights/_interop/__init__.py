"""Graphs from the objects of Python and of other libraries."""

from negweights._interop.inbound import GraphLike, as_graph

__all__ = ["GraphLike", "as_graph"]
