"""The height representation: a consistent weighting as heights, times, a tree and the rest.

Each arc has its weight and a tie-breaker. Shortest paths from a source, by weight first and
tie-breaker second, form a tree. A node's height is its path's weight, and its time the sum of its
path's tie-breakers. An arc's rise and lag are its head's height and time minus its tail's.
"""

from collections.abc import Collection, Sequence
from fractions import Fraction
from math import prod
from typing import NamedTuple

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.tie_breakers import chance_beyond, density_at


class Lifted(NamedTuple):
    """The source has height 0 and time 0."""

    heights: tuple[int, ...]
    times: tuple[Fraction, ...]
    tree: frozenset[int]  # one arc into each node but the source


class Sourced(NamedTuple):
    """A graph with a source that reaches all nodes. Virtual arcs come after the real ones."""

    graph: Graph
    values: Sequence[Values]
    source: int
    num_real_arcs: int

    @classmethod
    def rooted(cls, graph: Graph, values: Sequence[Values], root: int) -> "Sourced":
        return cls(graph, values, root, len(graph.arcs))

    @classmethod
    def pinned(cls, graph: Graph, values: Sequence[Values], ceiling: int) -> "Sourced":
        """A new node with an arc to each other. No arc enters it, so it is on no cycle."""
        n = graph.num_nodes
        extended = Graph(n + 1, [*graph.arcs, *((n, node) for node in range(n))])
        return cls(extended, [*values, *[Values(Domain((0, ceiling)))] * n], n, len(graph.arcs))

    @property
    def movable_nodes(self) -> list[int]:
        return [node for node in range(self.graph.num_nodes) if node != self.source]

    @property
    def has_gaps(self) -> bool:
        return any(own.domain.size <= own.domain.max - own.domain.min for own in self.values)

    def cut_of(self, nodes: Collection[int]) -> dict[int, int]:
        """The arcs across their border, each with 1 if it enters them and -1 if it leaves."""
        signs = [(head in nodes) - (tail in nodes) for tail, head in self.graph.arcs]
        return {arc: sign for arc, sign in enumerate(signs) if sign}

    def arcs_into(self, node: int) -> list[int]:
        return [arc for arc, (_, head) in enumerate(self.graph.arcs) if head == node]

    def rise(self, state: Lifted, arc: int) -> int:
        tail, head = self.graph.arcs[arc]
        return state.heights[head] - state.heights[tail]

    def lag(self, state: Lifted, arc: int) -> Fraction:
        tail, head = self.graph.arcs[arc]
        return state.times[head] - state.times[tail]

    def tie_mass(self, state: Lifted, arc: int) -> Fraction:
        """Off the tree, an arc may weigh just its rise if its tie-breaker exceeds its lag."""
        return self.values[arc].mass_at(self.rise(state, arc)) * chance_beyond(self.lag(state, arc))

    def factor(self, state: Lifted, arc: int) -> Fraction:
        rise, values = self.rise(state, arc), self.values[arc]
        if arc in state.tree:
            return values.mass_at(rise) * density_at(self.lag(state, arc))
        return values.above(rise).mass + self.tie_mass(state, arc)

    def weight_of(self, state: Lifted) -> Fraction:
        """The mass of the weightings that lift to `state`, as a density in the times.

        A tree arc needs a positive lag, so arcs that form a cycle get none.
        """
        return Fraction(prod(self.factor(state, arc) for arc in range(len(self.graph.arcs))))
