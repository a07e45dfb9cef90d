"""Counting consistent weightings without listing them, at a cost that the arcs hardly affect.

The height of a node is the weight of the lightest path that ends there, the empty path included.
A consistent weighting has exactly one vector h of heights, and h is that vector exactly if

- every arc (u, v) weighs at least h[v] - h[u]; it is *tight* if it weighs just that, and
- no height is above 0, and tight arcs lead from the nodes of height 0 to all others.

So the count is a sum over h, and each term is a question of reachability.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations
from math import prod

from negweights_reference.blocks import blocks, subgraph
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph


def count(graph: Graph, domain: Domain) -> int:
    """The number of consistent weightings: a product over blocks, loops and free arcs."""
    parts = blocks(graph)
    loops = sum(tail == head for tail, head in graph.arcs)
    free = len(graph.arcs) - loops - sum(map(len, parts))
    factors = [domain.size] * free + [domain.at_least(0).size] * loops
    return prod(factors) * prod(count_by_heights(subgraph(graph, arcs), domain) for arcs in parts)


def count_without_zero_cycles(graph: Graph, domain: Domain) -> int:
    """A cycle of at most n arcs is positive exactly if n * w - 1 is not negative on it."""
    return count(graph, Domain.of({graph.num_nodes * value - 1 for value in domain}))


def count_by_negatives(graph: Graph, domain: Domain) -> list[int]:
    """Entry k counts the consistent weightings with k negative arcs.

    Give each negative value a mass above any entry. The entries are then the total's digits.
    """
    base = domain.size ** len(graph.arcs) + 1
    masses = {value: base if value < 0 else 1 for value in domain}
    total = total_mass(graph, [masses] * len(graph.arcs))
    return [total // base**k % base for k in range(len(graph.arcs) + 1)]


def count_by_heights(graph: Graph, domain: Domain) -> int:
    """The same number for any graph, without taking it apart."""
    return sum(count_with_heights(graph, domain, h) for h in possible_heights(graph, domain))


def total_mass(graph: Graph, masses: Sequence[Mapping[int, int]]) -> int:
    """The sum over consistent weightings w of the product of masses[arc][w[arc]]."""

    def at_least(arc: int, bound: int) -> int:
        return sum(mass for value, mass in masses[arc].items() if value >= bound)

    values = Domain.of({0}.union(*masses))
    return sum(mass_with_heights(graph, at_least, h) for h in possible_heights(graph, values))


def possible_heights(graph: Graph, domain: Domain) -> Iterator[tuple[int, ...]]:
    """All h with greatest entry 0 that no arc rules out. A path has fewer arcs than nodes."""
    lowest = min(domain.min, 0) * (graph.num_nodes - 1)

    def extend(h: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        if any(h[v] - h[u] > domain.max for u, v in graph.arcs if max(u, v) < len(h)):
            return
        if len(h) < graph.num_nodes:
            for height in range(lowest, 1):
                yield from extend((*h, height))
        elif max(h, default=0) == 0:
            yield h

    return extend(())


def count_with_heights(graph: Graph, domain: Domain, h: Sequence[int]) -> int:
    """The number of consistent weightings whose heights are h."""
    return mass_with_heights(graph, lambda _, bound: domain.at_least(bound).size, h)


def mass_with_heights(graph: Graph, mass_from: Callable[[int, int], int], h: Sequence[int]) -> int:
    """Their mass, if an arc's values from a bound upwards have the mass `mass_from(arc, bound)`."""
    top = frozenset(node for node, height in enumerate(h) if height == 0)
    arcs = [
        (u, v, mass_from(arc, h[v] - h[u]), mass_from(arc, h[v] - h[u] + 1))
        for arc, (u, v) in enumerate(graph.arcs)
    ]

    @cache
    def reaching(nodes: frozenset[int]) -> int:
        """The weightings of the arcs inside `nodes` whose tight arcs reach all of `nodes`."""
        inside = [arc for arc in arcs if arc[0] in nodes and arc[1] in nodes]
        total = prod(at_least for _, _, at_least, _ in inside)
        # Take away those that reach only a part: no arc that leaves the part is tight.
        for size in range(len(nodes - top)):
            for others in combinations(nodes - top, size):
                part = top.union(others)
                leaving = prod(above for u, v, _, above in inside if u in part and v not in part)
                outside = prod(at_least for u, _, at_least, _ in inside if u not in part)
                total -= reaching(part) * leaving * outside
        return total

    return reaching(frozenset(range(graph.num_nodes)))
