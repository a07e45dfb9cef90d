"""`sample` and `sample_many`."""

from collections.abc import Hashable
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.arguments import whole_number
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike
from negweights._io import GraphLike, as_graph
from negweights._law import LawLike, with_decimals
from negweights._sampling.options import Options, StartLike
from negweights._sampling.result import Sample
from negweights._sampling.stream import Stream


def sample(
    graph: GraphLike,
    domain: LawLike = (-100, 100),
    *,
    decimals: int | None = None,
    method: str = "auto",
    search: str = "bidirectional",
    start: StartLike = "uniform",
    steps: float | None = None,
    rounds: float | None = None,
    max_work: float | None = None,
    strict: bool = True,
    negative_odds: float | None = None,
    negative_fraction: float | None = None,
    rng: RngLike = None,
    progress: Progress | None = None,
    workers: int | None = None,
    weight: Hashable | None = None,
) -> Sample:
    """Draw weights uniformly from those that make no negative cycle.

    Args:
        graph: a `Graph`, pairs `(tail, head)`, a DataFrame, a dict of dicts, or a graph of
            networkx, SciPy, igraph or rustworkx.
        domain: `(low, high)`, inclusive and real if either is a float; a set, range or `Domain`;
            or `Bounds`, for a range of its own on each arc.
        decimals: take only the numbers of the domain that have this many decimals, such as the
            multiples of 0.01 for 2. The weights are then exact `Decimal`s.
        method: `auto`, `exact`, `heights`, or one of the edge chains `reject`, `resample`,
            `lazy-min-cycle` and `min-cycle`.
        search: how an edge step looks for a cycle: `bidirectional`, `dijkstra` or `bellman-ford`.
        start: a chain's first weights: `uniform` (non-negative), `max`, `zero`, `one`, or a
            consistent weighting.
        steps: the length of an edge chain. Without it, pilot chains choose one.
        rounds: the same for `auto` and `heights`.
        max_work: the limit on counted work for pilot chains, or for `exact`.
        strict: if False, chains that disagree give a `ConvergenceWarning` and a doubtful sample.
        negative_odds: gives a negative value that many times the mass of any other.
        negative_fraction: the wanted share of negative arcs. Pilot runs find the odds for it, and
            `diagnostics.negative_odds` reports them.
        rng: a seed or a NumPy generator.
        progress: called now and then with a stage's name, its work done and its total.
        workers: the number of threads, by default one a core. It never changes the result.
        weight: the attribute that takes the new weights in `to_networkx()` and its like.

    Raises:
        ValueError: if no weighting is consistent, an option is wrong, `exact` costs too much, or
            no odds give the wanted share.
        ConvergenceError: if chains from different starts still disagree at the work limit.

    >>> drawn = sample([("a", "b"), ("b", "a")], (-5, 5), rng=1)
    >>> bool(drawn.weights.sum() >= 0), drawn.diagnostics.exact
    (True, True)
    """
    graph = as_graph(graph, weight)
    options = Options(
        method=method,
        search=search,
        start=start,
        steps=steps,
        rounds=rounds,
        max_work=max_work,
        strict=strict,
        negative_odds=negative_odds,
        negative_fraction=negative_fraction,
        rng=rng,
        progress=progress,
        workers=workers,
    )
    stream = Stream(graph, with_decimals(domain, decimals), options, 1)
    weights = next(stream.batches())[0]
    weights.flags.writeable = False
    return Sample(graph.with_weights(weights), stream.diagnostics)


def sample_many(
    graph: GraphLike,
    domain: LawLike = (-100, 100),
    *,
    size: int,
    decimals: int | None = None,
    method: str = "auto",
    search: str = "bidirectional",
    start: StartLike = "uniform",
    steps: float | None = None,
    rounds: float | None = None,
    max_work: float | None = None,
    strict: bool = True,
    negative_odds: float | None = None,
    negative_fraction: float | None = None,
    rng: RngLike = None,
    progress: Progress | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    weight: Hashable | None = None,
) -> NDArray[Any]:
    """Draw `size` independent samples, as the rows of an array. The pilot runs once.

    The options are those of `sample`, whose result is the first row. With an `executor`,
    `workers` is the number of its workers to keep busy. Neither changes the result.

    >>> sample_many([(0, 1), (1, 2), (2, 0)], (-1, 1), size=1000, rng=1).shape
    (1000, 3)
    """
    graph, size = as_graph(graph, weight), whole_number(size, "size")
    options = Options(
        method=method,
        search=search,
        start=start,
        steps=steps,
        rounds=rounds,
        max_work=max_work,
        strict=strict,
        negative_odds=negative_odds,
        negative_fraction=negative_fraction,
        rng=rng,
        progress=progress,
        workers=workers,
    )
    stream = Stream(graph, with_decimals(domain, decimals), options, size)
    samples, done = np.empty((size, graph.num_arcs), stream.dtype), 0
    with closing(stream.batches(executor)) as batches:
        for batch in batches:
            samples[done : done + len(batch)] = batch
            done += len(batch)
    return samples
