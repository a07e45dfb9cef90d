"""`audit`."""

import os
from collections.abc import Hashable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from negweights._auditing.collecting import Collection
from negweights._auditing.command import Command
from negweights._auditing.examination import Examination
from negweights._auditing.files import files_in, law_to_test, read_rows, stated_laws
from negweights._auditing.marginals import samples_needed
from negweights._auditing.ranges import Ranges
from negweights._auditing.report import Report
from negweights._auditing.twins import Workers
from negweights._base.arguments import whole_number
from negweights._base.parallel import worker_count
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._io import as_graph
from negweights._law import Law, as_law

_MOST_SAMPLES = 2000
_DEFAULT_WEIGHTS = 50_000
_DRAWS_A_SAMPLE = 25


def audit(
    graph: Any,
    domain: Any = None,
    samples: Any = None,
    *,
    real: bool = False,
    decimals: int | None = None,
    chains: bool = False,
    alpha: float = 0.01,
    size: int | None = None,
    rounds: int | None = None,
    negative_odds: float | None = None,
    timeout: float = 600,
    graph_format: str = "dimacs",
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
        graph: anything that `sample` takes; its weights are ignored. Or, without `samples`, the
            name of a weighted graph file or of an `.npz`, or a list of such names, to audit those.
        domain: as in `sample`. Without it, as in `audit(graph, samples)`, it is the domain that the
            files state, with their decimals and odds, or else -100..100.
        samples: a sample, or an array or other iterable of samples; the `Path` of a file with one
            sample a row; a function `sampler(graph, domain, seed)`, which is given a `Graph`, a
            `Domain` (or the `Bounds`, if they are by arc) and an int, and returns one or many; or
            a command, such as `"./sampler {graph} {seed}"`. A sample is one weight for each arc,
            or a `Sample` or weighted graph, whose arcs are matched by their ends.
        real: the default domain is one of real numbers.
        decimals: the weights have this many decimals, as in `sample`. A float stands for the
            decimal to which it is the nearest double.
        chains: the samples are the draws of Markov chains: `(draws, arcs)` for one, and
            `(chains, draws, arcs)` or a list for several. The audit finds a burn-in and a thinning,
            and judges the law alone. Its false-alarm rate is then measured, not proved.
        alpha: the chance that independent uniform samples fail is at most this.
        size: how many samples to ask of a sampler; by default 2,000, or fewer on a large graph,
            and 25 times as many with `chains`.
        rounds: compare with chains of this length, not with exact samples or chains of the length
            that pilots choose. Any length is valid, but one that is too short cannot give a pass.
        negative_odds: test for the law in which a negative value has that many times the mass of
            any other, as in `sample`.
        timeout: the seconds that one run of a command may take.
        graph_format: the format of the file that a command gets as `{graph}`.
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
        OSError: if a command cannot start, crashes or runs out of time.

    >>> import random
    >>> def lazy(graph, domain, seed):
    ...     return random.Random(seed).choices([0, 1], k=graph.num_arcs)
    >>> audit([(0, 1), (1, 2), (2, 0)], (-1, 1), lazy, rng=1).verdict
    'fail'
    """
    if chains not in (True, False):
        raise TypeError(f"chains is True or False, not {chains!r}; the samples tell their number")
    alpha, team = checked_alpha(alpha), Workers(worker_count(workers), executor, progress)
    rounds = None if rounds is None else _positive(rounds, "rounds")
    files = files_in(graph) if samples is None else []
    if files:
        graph, samples = files[0].graph, files
    elif samples is None:
        if domain is None or isinstance(domain, tuple | set | frozenset | range | Domain | Bounds):
            raise TypeError("audit needs samples or a sampler, as in audit(graph, domain, samples)")
        domain, samples = None, domain
    graph = as_graph(graph, None if files else weight)
    if isinstance(samples, os.PathLike):
        files = [read_rows(samples, graph.num_arcs)]
    stated = stated_laws((file.name, file.comments) for file in files)
    law = as_law(graph, *law_to_test(stated, domain, decimals, real, negative_odds))
    law.grid.to_core()  # a domain beyond 64 bits must be refused before the sampler runs

    # Spawning keeps these streams apart from those of samples that were given the same seed.
    for_sampler, for_tests = np.random.default_rng(draw_seed(rng)).spawn(2)
    collection = Collection(graph, weight)
    if callable(samples) or isinstance(samples, str):
        size = _default_size(law, alpha, chains) if size is None else _positive(size, "size")
        if isinstance(samples, str):
            sampler: Any = Command(samples, graph, law, size, graph_format, timeout)
        else:
            sampler = partial(samples, graph, law.given)
        collection.draw(sampler, size, for_sampler, progress)
    elif size is not None:
        raise ValueError("size (--size) is for a sampler; samples that are given are all audited")
    else:
        collection.add([file.without_column_numbers(law) for file in files] or samples)
    report = Examination(graph, law, collection, alpha, chains, rounds, for_tests, team).report()
    # Graphs may have been read from files too. A sampler, which has a size, was told the domain.
    is_assumed = domain is None and not stated and (files or collection.has_graphs) and not size
    if is_assumed and report.verdict == "fail" and report.cycle is None:
        _refuse_another_domain(collection.rows(), law)
    culprits = (name for rows, name in collection.file_of.items() if report.sample in rows)
    return replace(report, file=next(culprits, None))


def _refuse_another_domain(rows: Any, law: Law) -> None:
    """Samples that fail on a domain which nobody named may be right on the one that they span."""
    if law.domain is None or (rows != rows).any():  # NaN suits no domain
        return
    low, high = rows.min(), rows.max()
    if law.outside(rows).any() or (low < 0 and high <= law.domain.high - 1):
        raise ValueError(
            f"the samples state no domain, and their weights run from {low} to {high}, which does "
            f"not suit the default, {law.domain}; give the domain (--min and --max, and --real)"
        )


def _default_size(law: Law, alpha: float, chains: bool) -> int:
    size = min(_DEFAULT_WEIGHTS // max(law.graph.num_arcs, 1), _MOST_SAMPLES)
    return max(size, samples_needed(Ranges(law), alpha)) * (_DRAWS_A_SAMPLE if chains else 1)


def checked_alpha(alpha: float) -> float:
    if not isinstance(alpha, Real) or not 0 < alpha < 1:
        raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
    return float(alpha)


def _positive(number: int, name: str) -> int:
    if (whole := whole_number(number, name)) < 1:
        raise ValueError(f"{name} must be at least 1")
    return whole
