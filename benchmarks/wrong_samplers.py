"""Samplers with the faults that people make. All give consistent weights of an integer interval."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

import negweights as nw
from negweights._domain import Domain
from negweights._graph import Graph

Rows: TypeAlias = NDArray[np.int64]
BatchSampler: TypeAlias = Callable[[Graph, Domain, int, int], Rows]

_FAR = 2**40


def uniform(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    rows: Rows = nw.sample_many(graph, domain, size=size, rng=seed, workers=1)
    return rows


def potential_shift(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """Non-negative reduced weights under a random potential."""
    generator, (low, high) = np.random.default_rng(seed), _ends(domain)
    potential = generator.integers(min(-low, high) + 1, size=(size, graph.num_nodes))
    return generator.integers(potential[:, graph.heads] - potential[:, graph.tails], high + 1)


def raising(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """Independent weights; then the lightest arc of a negative cycle goes up, while one is left."""
    generator, (low, high) = np.random.default_rng(seed), _ends(domain)
    rows = generator.integers(low, high + 1, size=(size, graph.num_arcs))
    for weights in rows:
        while (cycle := nw.check(graph, weights).cycle) is not None:
            arc = cycle[weights[cycle].argmin()]
            weights[arc] = generator.integers(weights[arc], high) + 1
    return rows


def clamping(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """A candidate that is too light becomes the least weight allowed."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)
    rows = uniform(graph, domain, seed, size)
    return _sweep(
        graph, rows, lambda bound: np.maximum(generator.integers(low, high + 1, size), bound)
    )


def no_zero_cycles(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """`>` in place of `>=`."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)
    rows = uniform(graph, domain, seed, size)
    return _sweep(
        graph, rows, lambda bound: generator.integers((bound + 1).clip(low, high), high + 1)
    )


def too_high_on_long_paths(
    graph: Graph, domain: Domain, seed: int, size: int, arcs: int = 8
) -> Rows:
    """The least weight is one too high where every path that sets it has so many arcs."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)
    # In these units, the remainder of a distance is the number of arcs on the path.
    unit = graph.num_nodes + 1

    def draw(bound: Rows) -> Rows:
        distance, hops = np.divmod(-bound, unit)
        least: Rows = ((hops >= arcs) - distance).clip(low, high)
        return np.asarray(unit * generator.integers(least, high + 1) + 1)

    return _sweep(graph, unit * uniform(graph, domain, seed, size) + 1, draw) // unit


def modulo_bias(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """As few random bits as cover the domain, modulo the number of weights allowed."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)

    def draw(bound: Rows) -> Rows:
        least = np.maximum(bound, low)
        bits = generator.integers(2 ** (high - low).bit_length(), size=size)
        return np.asarray(least + bits % (high + 1 - least))

    return _sweep(graph, uniform(graph, domain, seed, size), draw)


def too_few_steps(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """The paper's chain, three steps per arc from the maximum."""
    steps = 3 * graph.num_arcs
    return nw.sample_many(
        graph, domain, size=size, method="reject", start="max", steps=steps, rng=seed, workers=1
    )


def level_regions(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """The end of a chain that mixes each half of the nodes, but cannot shift one against the other.

    On two cliques with a few bridges this is the bias of release 0.1.0: no bridge is very light.
    """
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)
    in_first = np.arange(graph.num_nodes) < graph.num_nodes // 2
    inner = in_first[graph.tails] == in_first[graph.heads]
    halves = Graph(graph.tails[inner], graph.heads[inner], num_nodes=graph.num_nodes)
    rows = np.empty((size, graph.num_arcs), np.int64)
    rows[:, inner] = uniform(halves, domain, seed, size)
    heights = np.array([nw.check(halves, row[inner]).potential for row in rows])
    rises = heights[:, graph.heads[~inner]] - heights[:, graph.tails[~inner]]
    rows[:, ~inner] = generator.integers(rises.clip(low, high), high + 1)
    # Where a rise is above the domain, no weight of that arc fits these heights.
    for index in np.flatnonzero((rises > high).any(axis=1)):
        while (cycle := nw.check(graph, rows[index]).cycle) is not None:
            rows[index, cycle[rows[index, cycle].argmin()]] = high
    return rows


def repeated(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """Every tenth sample is the one before it again."""
    rows = uniform(graph, domain, seed, size)
    rows[9::10] = rows[8:-1:10]
    return rows


def truncating(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """A real draw that is cut towards zero, as a cast does."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)

    def draw(bound: Rows) -> Rows:
        return generator.uniform(np.maximum(bound, low), high + 1).astype(np.int64)

    return _sweep(graph, uniform(graph, domain, seed, size), draw)


def without_the_maximum(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """A draw from a half-open range."""
    return uniform(graph, Domain((domain.low, domain.high - 1)), seed, size)


def one_sweep(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """From the maximum, each arc is drawn once among the weights that are allowed."""
    generator, (low, high) = np.random.default_rng(seed), _ends(domain)
    rows = np.full((size, graph.num_arcs), high)
    return _sweep(graph, rows, lambda bound: generator.integers(np.maximum(bound, low), high + 1))


def sharing_random_numbers(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """Every second step uses the random number of the step before it."""
    generator, (low, high) = np.random.default_rng([seed, 1]), _ends(domain)
    numbers = iter(generator.random((graph.num_arcs, size)).repeat(2, axis=0))

    def draw(bound: Rows) -> Rows:
        least = np.maximum(bound, low)
        return np.asarray(least + next(numbers) * (high + 1 - least) // 1, np.int64)

    return _sweep(graph, uniform(graph, domain, seed, size), draw)


def giving_up(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """One call in ten gives up, and returns weights that are not negative."""
    generator, rows = np.random.default_rng([seed, 1]), uniform(graph, domain, seed, size)
    easy = generator.integers(_ends(domain)[1] + 1, size=rows.shape)
    return np.where(generator.random((size, 1)) < 0.1, easy, rows)


def short_seeds(graph: Graph, domain: Domain, seed: int, size: int) -> Rows:
    """Only 12 bits of the seed are used."""
    picks = np.random.default_rng([seed, 1]).integers(2**12, size=size)
    used, rows = np.unique(picks, return_inverse=True)
    return np.asarray(uniform(graph, domain, seed, len(used))[rows])


# No test or constant of the audit was chosen with these in view.
HELD_OUT: dict[str, BatchSampler] = {
    "a real draw cut towards zero": truncating,
    "the maximum left out": without_the_maximum,
    "one sweep from the maximum": one_sweep,
    "two steps share a random number": sharing_random_numbers,
    "one call in ten gives up": giving_up,
    "seeds of 12 bits": short_seeds,
}
WRONG: dict[str, BatchSampler] = {
    "random potential shift": potential_shift,
    "raising until no cycle is left": raising,
    "clamping to the bound": clamping,
    "refusing zero cycles": no_zero_cycles,
    "modulo bias": modulo_bias,
    "too few steps": too_few_steps,
    "regions kept level": level_regions,
    "repeated samples": repeated,
}


def _ends(domain: Domain) -> tuple[int, int]:
    return int(domain.low), int(domain.high)


def _sweep(graph: Graph, rows: Rows, draw: Callable[[Rows], Rows]) -> Rows:
    """Redraws each arc once, given the least weight that closes no negative cycle."""
    order = np.argsort(graph.heads, kind="stable")
    reached, starts = np.unique(graph.heads[order], return_index=True)
    tails, lengths = graph.tails[order], np.ascontiguousarray(rows.T[order])
    for place, arc in enumerate(order):
        distances = np.full((graph.num_nodes, len(rows)), _FAR)
        distances[graph.heads[arc]] = 0
        while True:
            offers = np.minimum.reduceat(distances[tails] + lengths, starts)
            if (offers >= distances[reached]).all():
                break
            distances[reached] = np.minimum(distances[reached], offers)
        rows[:, arc] = lengths[place] = draw(-distances[graph.tails[arc]])
    return rows
