"""What a caller means by a node, and how messages name nodes and numbers."""

import operator
from collections.abc import Hashable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from numbers import Integral
from typing import Any

from negweights._base.plurals import counted
from negweights._graph import Graph, assemble
from negweights._io import GraphLike, as_weighted, exact_text
from negweights._labels import are_integers, show_label


def weighted(
    given: GraphLike, weights: Iterable[Any] | None = None, weight: Hashable | None = None
) -> Graph:
    graph, values = as_weighted(given, weights, weight)
    return graph.with_weights(values)


class Nodes:
    """An integer is an index, unless it came with another library's graph of integer labels.

    With `takes_both`, one that is no index may be a label.
    """

    def __init__(self, graph: Graph, given: GraphLike, *, takes_both: bool = False) -> None:
        self.graph, self._takes_both = graph, takes_both
        self._may_be_label = not isinstance(given, Graph) and graph.labels != range(graph.num_nodes)

    @cached_property
    def _of_label(self) -> dict[Hashable, int]:
        return {label: node for node, label in enumerate(self.graph.labels)}

    def index(self, node: Any) -> int:
        graph = self.graph
        is_index = isinstance(node, Integral) and not (
            self._may_be_label and (are_integers(graph.labels) or node in self._of_label)
        )
        if is_index and 0 <= node < graph.num_nodes:
            return operator.index(node)
        if is_index and not (self._takes_both and node in self._of_label):
            among = f"{counted(graph.num_nodes, 'node')} numbered from 0"
            advice = "; graph.labels.index(label) gives a label's number"
            fault = f"there is no node {node} among {among}"
            raise ValueError(fault + advice if node in self._of_label else fault)
        if not isinstance(node, Hashable) or node not in self._of_label:
            raise ValueError(f"there is no node {node!r}")
        return self._of_label[node]


def node_named(labels: Sequence[Hashable], name: str) -> int:
    for node, label in enumerate(labels):
        if str(label) == name:
            return node
    examples = ", ".join(map(show_label, labels[:3]))
    raise ValueError(f"the graph has no node {name!r}; its first nodes are {examples}")


def numbered_from(graph: Graph, first: int) -> Graph:
    labels = range(first, first + graph.num_nodes)
    return assemble(graph.tails, graph.heads, labels, graph.weights, graph._attributes)


def show_node(graph: Graph, node: int) -> str:
    return show_label(graph.labels[node])


def show_number(number: Any) -> str:
    """Exact, unless that takes a screenful."""
    try:
        text = exact_text(Fraction(number))
    except ValueError:
        return str(Fraction(number))
    return text if len(text) < 80 else f"about {Decimal(text):.17g}"
