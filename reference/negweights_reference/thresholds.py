"""Where an arc's weight ranks among the values that the other weights allow it.

Given all other weights, an arc may take the values from -dist(head, tail) up, with chances in
proportion to their masses. So in a sample with the right law each rank is uniform, on any graph.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values


class Rank(NamedTuple):
    """A value covers the ranks from `low` to `high`, as many as its share of the allowed mass."""

    low: Fraction
    high: Fraction
    is_held_by_cycle: bool  # or else by the least value that the arc may ever take


class Ends(NamedTuple):
    """The chances that a rank, drawn from those that its value covers, lies at each end."""

    cycle: Fraction
    minimum: Fraction
    maximum: Fraction


def lightest_cycle(graph: Graph, weights: Sequence[int], arc: int) -> float:
    """The weight of the lightest cycle through `arc`, or infinity. No cycle may be negative."""
    tail, head = graph.arcs[arc]
    distance: dict[int, float] = {head: 0}
    improved = True
    while improved:
        improved = False
        for (u, v), weight in zip(graph.arcs, weights, strict=True):
            if u in distance and distance[u] + weight < distance.get(v, math.inf):
                distance[v], improved = distance[u] + weight, True
    return weights[arc] + distance.get(tail, math.inf)


def rank_of(graph: Graph, weights: Sequence[int], arc: int, values: Values) -> Rank:
    weight = weights[arc]
    threshold = weight - lightest_cycle(graph, weights, arc)
    allowed = values.at_least(int(max(threshold, values.domain.min))).mass
    low, high = 1 - values.at_least(weight).mass / allowed, 1 - values.above(weight).mass / allowed
    return Rank(low, high, threshold >= values.domain.min)


def ends_of(rank: Rank, scale: Fraction) -> Ends:
    """An end is the lowest or the highest `scale` of all ranks."""

    def share(overlap: Fraction) -> Fraction:
        return min(max(overlap / (rank.high - rank.low), Fraction(0)), Fraction(1))

    bottom, top = share(scale - rank.low), share(rank.high - (1 - scale))
    if rank.is_held_by_cycle:
        return Ends(bottom, Fraction(0), top)
    return Ends(Fraction(0), bottom, top)
