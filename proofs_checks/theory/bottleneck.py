"""Ours: why no edge chain mixes on complete graphs with the weights -1..1."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from math import comb

from negweights_reference.paper.bellman_ford import bellman_ford
from negweights_reference.paper.graph import complete_graph
from proofs_checks.claim import Findings, claim, false_variant
from proofs_checks.small_graphs import SIGNS, Weighting, show, updated
from proofs_checks.two_levels import count_with_low, leak_bound, share_with_low


@cache
def _low_nodes(n: int) -> dict[Weighting, frozenset[int]]:
    """Each consistent weighting of the complete graph, and where its negative paths end."""
    graph, found = complete_graph(n), {}
    links = list(combinations(range(n), 2))
    legal_pairs = [pair for pair in product(SIGNS, repeat=2) if sum(pair) >= 0]
    for pairs in product(legal_pairs, repeat=len(links)):
        weight = {}
        for (u, v), pair in zip(links, pairs, strict=True):
            weight[u, v], weight[v, u] = pair
        weights = tuple(weight[arc] for arc in graph.arcs)
        if (distances := bellman_ford(graph, weights).potential) is not None:
            found[weights] = frozenset(x for x, d in enumerate(distances) if d < 0)
    return found


@claim(
    "ours: a recurrence counts the weightings of K_n with -1..1 by their number of low nodes",
    "exhaustive: n up to {}",
    false_variant("it counts them by their high nodes", by_low=False),
    sizes=(4, 4),
)
def two_level_counts(size: int, by_low: bool = True) -> Findings:
    for n in range(2, size + 1):
        seen = Counter(len(low) if by_low else n - len(low) for low in _low_nodes(n).values())
        yield seen == {low: count_with_low(n, low) for low in range(n)} or f"n = {n}"


@claim(
    "ours: of the uniform law, k low nodes hold at most C(n, k) (3/4)^(k (n - k))",
    "exact: n up to {}",
    false_variant("(2/3)^(k (n - k))", base=Fraction(2, 3)),
    sizes=(40, 80),
)
def two_level_weight(size: int, base: Fraction = Fraction(3, 4)) -> Findings:
    for n in range(2, size + 1):
        for low in range(1, n):
            limit = comb(n, low) * base ** (low * (n - low))
            yield share_with_low(n, low) <= limit or f"n = {n}, k = {low}"


@claim(
    "ours: a step changes the low nodes only if one has under two arcs of -1, "
    "or some high nodes have only arcs of 1 to the other high nodes",
    "exhaustive: every step on K_n, n up to {}",
    false_variant("only if one has no arc of -1, or the same", enough=1),
    false_variant("only if one has under two arcs of -1", high_can_fall=False),
    sizes=(4, 4),
)
def two_level_exits(size: int, enough: int = 2, high_can_fall: bool = True) -> Findings:
    for n in range(2, size + 1):
        graph, low_nodes = complete_graph(n), _low_nodes(n)
        for w, low in low_nodes.items():
            weight, high = dict(zip(graph.arcs, w, strict=True)), set(range(n)) - low
            weak = any(sum(weight[u, v] == -1 for u in high) < enough for v in low)
            cut_off = high_can_fall and any(
                all(weight[u, v] == 1 for u in falling for v in high.difference(falling))
                for d in range(1, len(high))
                for falling in combinations(high, d)
            )
            if not weak and not cut_off:
                around = (updated(w, arc, c) for arc, c in product(range(len(w)), SIGNS))
                yield all(low_nodes.get(after, low) == low for after in around) or show(graph, w)


@claim(
    "ours: with n/2 low nodes at most n^2 (2/3)^(n/2) of the states can leave, "
    "so the edge chains need exponentially many steps",
    "exact: even n from 20 to {}",
    false_variant("at most n^2 (1/2)^(n/2)", base=Fraction(1, 2)),
    sizes=(120, 300),
)
def two_level_trap(size: int, base: Fraction = Fraction(2, 3)) -> Findings:
    for n in range(20, size + 1, 2):
        yield leak_bound(n, n // 2) <= n**2 * base ** (n // 2) or f"n = {n}"


CLAIMS = [two_level_counts, two_level_weight, two_level_exits, two_level_trap]
