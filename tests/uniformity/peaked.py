"""Laws with several peaks, whose truth is known exactly. The default must find it, or refuse."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise, product

import numpy as np
from scipy.special import logsumexp

import negweights as nw
from traps import both_ways, clique
from uniformity.families import sparse


@dataclass(frozen=True)
class Peaked:
    """The probe is the mean weight of the first `probed` arcs, and `truth()` is its expectation."""

    arcs: list
    domain: object
    probed: int
    truth: Callable
    odds: float = 1
    method: str = "auto"


def two_hubs(full, partial):
    """Leaves are linked to both hubs, but some have no arc to hub 1. Its arcs out come first."""
    leaves = range(2, 2 + full + partial)
    into_one = [(leaf, 1) for leaf in leaves[:full]]
    return list(product([1], leaves)) + both_ways(product([0], leaves)) + into_one


def mean_out_of_hub(full, partial, values, odds):
    """The feasible drops D from hub 0 to hub 1 form an interval.

    So "D is feasible", less "D and D + 1 are", summed over D, counts a weighting once. Given
    either, the leaves are independent.
    """
    grid = np.meshgrid(*[np.array(sorted(values))] * 4, indexing="ij", sparse=True)
    from_1, from_0, to_0, to_1 = grid
    mass = float(odds) ** sum(weight < 0 for weight in grid)
    logs, signs, means = [], [], []
    for drop, more in product(range(-2 * max(values), 2 * max(values) + 1), (0, 1)):
        three = mass * ((from_0 + to_0 >= 0) & (from_1 + to_0 >= -drop))
        four = three * ((from_1 + to_1 >= 0) & (from_0 + to_1 >= drop + more))
        if four.any():
            kinds = (full, four), (partial, three)
            logs.append(sum(count * np.log(own.sum()) for count, own in kinds))
            means.append(sum(count * (own * from_1).sum() / own.sum() for count, own in kinds))
            signs.append((-1) ** more)
    return np.average(means, weights=signs * np.exp(logs - np.max(logs))) / (full + partial)


def hubs(full, partial, domain, values=None, odds=1, change=list):
    def truth():
        return mean_out_of_hub(full, partial, values or domain, odds)

    return Peaked(change(two_hubs(full, partial)), domain, full + partial, truth, odds)


def hubs_in_a_body(full, partial, bound):
    """Arcs too heavy for a negative cycle tie the hubs into a large graph, and keep their law."""
    first, inner = 2 + full + partial, len(two_hubs(full, partial))
    added = both_ways([(0, first), (1, first + 1)]) + sparse(first, 3000, 10)
    lows = np.r_[np.full(inner, -bound), np.full(4, 10**4), np.full(len(added) - 4, -100)]
    highs = np.r_[np.full(inner, bound), np.full(4, 10**6), np.full(len(added) - 4, 100)]
    values = range(-bound, bound + 1)
    return hubs(full, partial, nw.Bounds(lows, highs), values, change=lambda arcs: arcs + added)


def hubs_of_pinned_nodes(full, partial, bound, members):
    """Each hub is a row of nodes that weights of 0 pin together, and none has many arcs."""
    first, inner = 2 + full + partial, len(two_hubs(full, partial))
    rows = [[hub, *range(first + hub, first + 2 * (members - 1), 2)] for hub in (0, 1)]
    pins = both_ways([pair for row in rows for pair in pairwise(row)])

    def spread_out(arcs):
        def end(node, leaf):
            return rows[node][leaf % members] if node < 2 else node

        return [(end(tail, head), end(head, tail)) for tail, head in arcs] + pins

    highs = np.r_[np.full(inner, bound), np.zeros(len(pins), int)]
    values = range(-bound, bound + 1)
    case = hubs(full, partial, nw.Bounds(-highs, highs), values, change=spread_out)
    return replace(case, method="heights")  # or it would be sampled exactly


def ring_of_hubs(sizes, values):
    """From each hub, so many leaves lead on to the next. Only a bundle's lightest path counts."""
    arcs, leaves = [], iter(range(len(sizes), len(sizes) + sum(sizes)))
    for hub, size in enumerate(sizes):
        for _, leaf in zip(range(size), leaves, strict=False):
            arcs += [(hub, leaf), (leaf, (hub + 1) % len(sizes))]

    def truth():
        sums = np.add.outer(sorted(values), sorted(values)).ravel()
        levels = np.unique(sums)
        at_least = np.array([(sums >= level).sum() for level in levels], float)
        mean = np.array([sums[sums >= level].mean() for level in levels])
        # A bundle's lightest path is at a level if all paths reach it, and not all exceed it.
        exceeding = [(np.append(at_least[1:], 0) / at_least) ** size for size in sizes]
        logs = [n * np.log(at_least) + np.log1p(-x) for n, x in zip(sizes, exceeding, strict=True)]
        first = (mean - exceeding[0] * np.append(mean[1:], 0)) / (1 - exceeding[0]) / 2
        choices = np.array(list(product(range(len(levels)), repeat=len(sizes))))
        choices = choices[levels[choices].sum(axis=1) >= 0].T
        total = sum(own[chosen] for own, chosen in zip(logs, choices, strict=True))
        return np.exp(total - logsumexp(total)) @ first[choices[0]]

    return Peaked(arcs, set(values), 2 * sizes[0], truth)


def two_cliques(size, forth, back):
    """The numbers are the chances of an arc from the first clique to the second, and back."""
    first, second, random = range(size), range(size, 2 * size), np.random.default_rng(1)
    across = [arc for arc in product(first, second) if random.random() < forth]
    across += [arc for arc in product(second, first) if random.random() < back]
    return across + clique(0, size) + clique(size, size)


PEAKED = {
    "hubs on three values": hubs(90, 40, range(-1, 2)),
    "hubs on seven values": hubs(500, 350, range(-3, 4)),
    "hubs without a lower bound": hubs(150, 150, (-(10**6), 2), range(-8, 3)),
    "hubs with gaps": hubs(60, 60, {-4, -1, 0, 3}),
    "hubs with odds": hubs(100, 60, range(-6, 7), odds=6),
    "hubs in a large graph": hubs_in_a_body(120, 120, 2),
    "hubs of pinned nodes": hubs_of_pinned_nodes(200, 200, 2, 50),
    "a ring of hubs": ring_of_hubs([60, 64, 70, 66], range(-2, 2)),
    "a ring of hubs with a gap": ring_of_hubs([44, 40, 40, 41, 40], {-3, 1}),
}
