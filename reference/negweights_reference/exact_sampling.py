"""Perfectly uniform samples where plain rejection would take too long.

All chances are ratios of integers, and are drawn as such.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import accumulate
from random import Random

from negweights_reference.counting import count_with_heights, possible_heights
from negweights_reference.paper.bellman_ford import bellman_ford, is_consistent
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph


def nested_rejection(graph: Graph, domain: Domain, random: Random) -> list[int]:
    """Sample each half of the nodes, draw the arcs between them, and keep a consistent result.

    A consistent weighting is consistent on both halves, so each is proposed equally often. The
    halves may be any; the core picks them so that short cycles close early.
    """
    weights = [0] * len(graph.arcs)

    def fill(nodes: range) -> None:
        halves = [nodes[: len(nodes) // 2], nodes[len(nodes) // 2 :]] if len(nodes) > 1 else []
        inside = [arc for arc, (u, v) in enumerate(graph.arcs) if u in nodes and v in nodes]
        part = Graph(graph.num_nodes, [graph.arcs[arc] for arc in inside])
        while True:
            for arc in inside:
                weights[arc] = random.choice(list(domain))
            for half in halves:
                fill(half)
            if is_consistent(part, [weights[arc] for arc in inside]):
                return

    fill(range(graph.num_nodes))
    return weights


def height_table(graph: Graph, domain: Domain) -> Callable[[Random], list[int]]:
    """A sampler that draws heights in proportion to their term of the count, then weights."""
    vectors = list(possible_heights(graph, domain))
    totals = list(accumulate(count_with_heights(graph, domain, h) for h in vectors))

    def sample(random: Random) -> list[int]:
        ticket = random.randrange(totals[-1])
        h = next(h for h, total in zip(vectors, totals, strict=True) if ticket < total)
        while True:
            weights = [random.choice(list(domain.at_least(h[v] - h[u]))) for u, v in graph.arcs]
            if bellman_ford(graph, weights).potential == list(h):
                return weights

    return sample


def tilted_cycle(n: int, domain: Domain, ratio: Fraction, random: Random) -> list[int]:
    """The n-cycle on a mostly negative domain. Any ratio in (0, 1] is exact.

    Each step down makes a weight `ratio` times as likely, which favours large sums. Keeping a sum
    s with the chance ratio**s undoes just that.
    """

    def happens(chance: Fraction) -> bool:
        return random.randrange(chance.denominator) < chance.numerator

    while True:
        weights: list[int] = []
        while len(weights) < n:
            weight = random.choice(list(domain))
            if happens(ratio ** (domain.max - weight)):
                weights.append(weight)
        if sum(weights) >= 0 and happens(ratio ** sum(weights)):
            return weights


def rounded_sampler(
    graph: Graph, domain: Domain, unit: int, random: Random, sample: Callable[[], Sequence[int]]
) -> list[int]:
    """A wide domain from `sample`, which is uniform on its values over `unit`, rounded up.

    Rounding up keeps a weighting consistent, so every consistent one is proposed, equally often.
    """
    while True:
        weights = [unit * coarse - random.randrange(unit) for coarse in sample()]
        if all(weight in domain for weight in weights) and is_consistent(graph, weights):
            return weights
