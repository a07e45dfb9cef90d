"""`audit`."""

from collections.abc import Hashable
from concurrent.futures import Executor
from numbers import Real
from typing import Any

import numpy as np

from negweights._auditing.collecting import collect, draw
from negweights._auditing.examination import Examination
from negweights._auditing.report import Report
from negweights._base.arguments import whole_number
from negweights._base.parallel import worker_count
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._bounds import Bounds
from negweights._domain import Domain, grid_of
from negweights._graph import Graph
from negweights._io import GraphLike, as_graph
from negweights._law import as_law, as_odds, as_ranges, with_decimals

_DEFAULT_SIZE = 2000
_DEFAULT_WEIGHTS = 50_000
_DRAWS_A_SAMPLE = 25
_DEFAULT_DOMAIN = (-100, 100)
_NOT_GIVEN: Any = ...


def audit(
    graph: GraphLike,
    domain: Any = _DEFAULT_DOMAIN,
    samples: Any = _NOT_GIVEN,
    *,
    decimals: int | None = None,
    chains: bool = False,
    alpha: float = 0.01,
    size: int | None = None,
    rounds: int | None = None,
    negative_odds: float = 1,
    rng: RngLike = None,
    progress: Progress | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    weight: Hashable | None = None,
) -> Report:
    """Test whether samples are independent and uniform among the consistent weightings.

    The tests are chosen from the graph, the domain and the number of samples. One sample of a
    large graph is enough.

    Args:
        graph: anything that `sample` takes. Its own weights are ignored.
        domain: `(low, high)`, inclusive and real if either is a float; a set, range or `Domain`;
            or `Bounds`, for a range of its own on each arc. Without it, as in
            `audit(graph, samples)`, the domain is -100..100.
        samples: a sample, an array or other iterable of samples, or a function
            `sampler(graph, domain, seed)` that is given a `Graph`, a `Domain` (or the `Bounds`, if
            they are by arc) and an int, and returns either. A sample is one weight for each arc, a
            `Sample`, or a weighted graph, whose arcs are matched by their ends.
        decimals: the weights have this many decimals, as in `sample`. A float stands for the
            decimal to which it is the nearest double.
        chains: the samples are the draws of Markov chains: `(draws, arcs)` for one, and
            `(chains, draws, arcs)` or a list for several. The audit finds a burn-in and a thinning,
            and judges the law alone. Its false-alarm rate is then measured, not proved.
        alpha: the chance that independent uniform samples fail is at most this.
        size: how many samples to ask of a function; by default 2,000, or fewer on a large graph,
            and 25 times as many with `chains`.
        rounds: compare with chains of this length, not with exact samples or chains of the length
            that pilots choose. Any length is valid, but one that is too short cannot give a pass.
        negative_odds: test for the law in which a negative value has that many times the mass of
            any other, as in `sample`.
        rng: a seed or a NumPy generator.
        progress: called now and then with a stage's name, its work done and its total.
        workers: the number of threads for the audit's own sampling, by default one a core. With an
            `executor` it is the number of its workers to keep busy. Neither changes the result.
        executor: a `concurrent.futures.Executor` to use in place of threads.
        weight: the attribute or column that holds the weights of samples that are graphs.

    Raises:
        ValueError: if a sample does not fit the graph, no weighting fits the bounds, or an option
            is wrong.
        TypeError: if a sample is not made of numbers.

    >>> import random
    >>> def lazy(graph, domain, seed):
    ...     return random.Random(seed).choices([0, 1], k=graph.num_arcs)
    >>> audit([(0, 1), (1, 2), (2, 0)], (-1, 1), lazy, rng=1).verdict
    'fail'
    """
    if samples is _NOT_GIVEN:
        if isinstance(domain, tuple | set | frozenset | range | Domain | Bounds):
            raise TypeError("audit needs samples or a sampler, as in audit(graph, domain, samples)")
        domain, samples = _DEFAULT_DOMAIN, domain
    if chains not in (True, False):
        raise TypeError(f"chains is True or False, not {chains!r}; the samples tell their number")
    graph = as_graph(graph, weight)
    domain, alpha = as_ranges(with_decimals(domain, decimals)), checked_alpha(alpha)
    odds = as_odds(negative_odds)
    rounds = None if rounds is None else positive(rounds, "rounds")
    workers = worker_count(workers)
    # What is wrong with these must show before the sampler runs.
    (grid_of(domain) if isinstance(domain, Domain) else as_law(graph, domain).grid).to_core()
    # Spawning keeps these streams apart from those of samples that were given the same seed.
    for_sampler, for_tests = np.random.default_rng(draw_seed(rng)).spawn(2)
    if callable(samples):
        size = default_size(graph, chains) if size is None else positive(size, "size")
        collected = draw(graph, domain, samples, size, for_sampler, progress, weight)
    elif size is not None:
        raise ValueError("size is for a sampler function; samples that are given are all audited")
    else:
        collected = collect(graph, samples, weight)
    examination = Examination(
        graph, domain, odds, alpha, chains, rounds, for_tests, workers, executor, progress
    )
    return examination.report_on(collected)


def default_size(graph: Graph | None, chains: bool) -> int:
    """At least four, which is enough for a small alpha, and shows a seed that is ignored."""
    num_arcs = max(graph.num_arcs, 1) if graph else 1
    size = min(max(_DEFAULT_WEIGHTS // num_arcs, 4), _DEFAULT_SIZE)
    return size * _DRAWS_A_SAMPLE if chains else size


def checked_alpha(alpha: float) -> float:
    if not isinstance(alpha, Real) or not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
    return float(alpha)


def positive(number: int, name: str) -> int:
    if (whole := whole_number(number, name)) < 1:
        raise ValueError(f"{name} must be at least 1")
    return whole
