"""The public call: exact factors, and an integral over the odds for the rest."""

import math
from dataclasses import dataclass

from negweights._base.arguments import number
from negweights._base.parallel import worker_count
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._counting.work import work_limit
from negweights._estimating.exact_parts import split_off_exact
from negweights._estimating.integration import Integrator
from negweights._estimating.starting_law import StartingLaw
from negweights._io import GraphLike, as_graph
from negweights._law import LawLike, StatedLaw

_DEFAULT_PRECISION_AN_ARC = 1e-3


@dataclass(frozen=True)
class CountEstimate:
    """The logarithm of a count or volume.

    Attributes:
        log: the natural logarithm; -inf if the count or volume is 0.
        standard_error: of `log`. While it is small, it is the relative error of the count.
            It is 0 if all parts were counted exactly.
        converged: False if the chains did not mix. Then `standard_error` may be far too small.
        rounds: of all chains together, pilots included.
    """

    log: float
    standard_error: float = 0.0
    converged: bool = True
    rounds: int = 0


def estimate_count(
    graph: GraphLike,
    domain: LawLike,
    *,
    decimals: int | None = None,
    precision: float | None = None,
    rng: RngLike = None,
    workers: int | None = None,
    max_work: float | None = None,
    strict: bool = True,
    progress: Progress | None = None,
) -> CountEstimate:
    """Estimate the logarithm of the number of consistent weightings, or of their volume if real.

    Args:
        graph: any kind of graph that `sample` takes.
        domain: `(low, high)`, a set, a range, a `Domain` or `Bounds`. As for `sample`, one bound
            that is not an integer makes it real. A pinned arc is no dimension of a volume.
        decimals: count the weightings whose weights have this many decimals, as in `sample`.
        precision: the standard error to aim for; 0.03 gives the count to 3%. Half of it takes four
            times the work. Default: 0.001 for each arc that is not counted exactly.
        rng: a seed or a NumPy generator. It fixes the result, whatever `workers` is.
        workers: the number of threads. Default: all cores.
        max_work: the work after which to stop waiting for chains to mix or for `precision`, in
            the units of `sample`. The shortest run is made in any case. Default: 1e11.
        strict: if False, chains that disagree give a warning and a doubtful estimate.
        progress: called now and then with a stage's name, the work done and the total.

    Raises:
        ConvergenceError: the chains did not mix.

    Warns:
        ConvergenceWarning: `max_work` did not allow `precision`. The standard error says so too.

    >>> round(math.exp(estimate_count([(0, 1), (1, 2), (2, 0)], (-1, 1)).log))
    17
    """
    law = StatedLaw.of(as_graph(graph), domain, 1, decimals)
    seed, threads = draw_seed(rng), worker_count(workers)
    work_limit(max_work)
    if precision is not None and not 0 < number(precision, "precision") < math.inf:
        raise ValueError(f"precision is a standard error and must be positive, not {precision}")

    exact, rest = split_off_exact(law, progress)
    if rest is None:
        return CountEstimate(exact)
    start = StartingLaw.of(rest, seed, progress)
    if start.steepness == 0:
        return CountEstimate(exact + start.log, start.grid_error)
    aim = float(precision or _DEFAULT_PRECISION_AN_ARC * start.law.graph.num_arcs)
    integrator = Integrator(
        start, aim, seed, threads, max_work, progress, rest.graph.labels, strict
    )
    integral = integrator.integrate()
    error = math.hypot(integral.error, start.grid_error)
    log = exact + start.log + integral.value
    return CountEstimate(log, error, integral.converged, integrator.rounds)
