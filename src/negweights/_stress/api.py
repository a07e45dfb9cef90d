"""`stress`."""

import secrets
from collections.abc import Callable, Hashable, Iterable
from numbers import Integral
from typing import Any

from negweights._base.arguments import one_of
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._bounds import Bounds
from negweights._domain import DomainLike, as_domain
from negweights._graph import Graph
from negweights._io import GraphLike
from negweights._law import with_decimals
from negweights._paths.nodes import Nodes, weighted
from negweights._paths.problems import RETURNS, Problem
from negweights._stress.function import Function
from negweights._stress.report import StressReport
from negweights._stress.running import Settings, StressRun

_PAIRS = "instances are pairs of a weighted graph and a source, as in [(graph, 0)]"


def stress(
    solver: Callable[..., Any],
    domain: DomainLike = (-100, 100),
    *,
    decimals: int | None = None,
    returns: str = "distances",
    cycles: str = "reached",
    maximise: bool = False,
    simple: bool = False,
    rooted: bool = False,
    raises: type[BaseException] | tuple[type[BaseException], ...] = (),
    unreached: Any = None,
    unbounded: Any = None,
    by_arcs: bool = False,
    tolerance: float = 0,
    max_nodes: int | None = None,
    max_arcs: int | None = None,
    tiny_graphs: int = 3000,
    timeout: float = 10,
    keep_going: bool = False,
    instances: Iterable[tuple[GraphLike, Hashable]] | None = None,
    rng: RngLike = None,
    progress: Progress | None = None,
) -> StressReport:
    """Run a shortest-path solver on hard instances, and shrink the first that it gets wrong.

    Args:
        solver: called with a weighted `Graph` and the index of the source.
        domain: the set of weights. Real weights are floats whose sums are exact.
        decimals: weights have this many decimals. The solver gets the nearest doubles, whose sums
            round, and is judged by the decimals. Its distances may be off by that rounding.
        returns: `distances`: a list, array or dict by node with `inf`, None or no key where no
            path leads, or a tuple of that and the parents; None for a negative cycle.
            `verdict`: True for a negative cycle. `cycle`: its nodes in order, or else None.
            `matrix`: rows of distances for all pairs. `potential`: `p` with `w + p[tail] - p[head]
            >= 0` on each arc. For these two it gets no source, and gives None for any cycle.
        cycles: the negative cycles that it reports: those `reached` from the source, those
            `anywhere`, or `none`, and then it is given no graph that has one.
        maximise: it finds longest paths, and reports positive cycles.
        simple: give it no self-loops and no parallel arcs.
        rooted: give it only graphs in which the source reaches every node.
        raises: the exceptions by which it reports a negative cycle. Any other is a crash.
        unreached: a number that it gives in place of `inf`.
        unbounded: what it must give for each node that a negative cycle reaches, such as `-inf`.
        by_arcs: its parents and cycles are arcs, not nodes.
        tolerance: by how much a distance may differ from the exact one.
        max_nodes: the size at which the growing series ends: 1,024, or 64 for a matrix.
        max_arcs: the most arcs that it has room for.
        tiny_graphs: how many graphs of up to 15 nodes follow the series.
        timeout: the seconds that one call may take.
        keep_going: run all instances, and shrink one for each kind of fault.
        instances: pairs of a graph and a source to run in place of ours. They are not shrunk.
        rng: a seed or a NumPy generator.
        progress: called now and then with a stage's name, its work done and its total.

    >>> def one_pass(graph, source):
    ...     distance = {source: 0}
    ...     for tail, head, weight in zip(graph.tails, graph.heads, graph.weights):
    ...         if tail in distance:
    ...             distance[head] = min(distance[tail] + weight, distance.get(head, float("inf")))
    ...     return distance
    >>> report = stress(one_pass, cycles="none", rng=1)
    >>> report.passed, report.graph.num_arcs
    (False, 2)
    """
    if not callable(solver):
        raise TypeError(
            f"a solver is a function of a graph and a source, not {solver!r}; "
            "for a program, use negweights stress --command"
        )
    raises = raises if isinstance(raises, tuple) else (raises,)
    if not all(isinstance(kind, type) and issubclass(kind, BaseException) for kind in raises):
        raise TypeError(f"raises takes a class of exceptions or a tuple of them, not {raises!r}")
    problem = Problem(
        returns=one_of(RETURNS, returns, "kind of answer"),
        cycles=cycles,
        maximise=maximise,
        tolerance=tolerance,
        unreached=unreached,
        unbounded=unbounded,
    )
    values = with_decimals(domain, decimals)
    if isinstance(values, Bounds):
        raise TypeError("a stress test makes its own graphs, so it takes a domain, not Bounds")
    settings = Settings(
        domain=as_domain(values),
        simple=simple,
        rooted=rooted,
        max_nodes=max_nodes,
        max_arcs=max_arcs,
        tiny_graphs=tiny_graphs,
        timeout=timeout,
        keep_going=keep_going,
        seed=seed_from(rng),
    )
    run = StressRun(Function(solver, problem, raises, by_arcs, decimals), settings, progress)
    if instances is None:
        return run.on_series()
    if not isinstance(instances, Iterable):
        raise TypeError(_PAIRS)
    return run.on_given(_numbered(pair, problem) for pair in instances)


def seed_from(rng: RngLike) -> int:
    """A number that can be printed and passed again."""
    if rng is None:
        return secrets.randbits(32)
    return int(rng) if isinstance(rng, Integral) and int(rng) >= 0 else draw_seed(rng)


def _numbered(pair: Any, problem: Problem) -> tuple[Graph, int]:
    if not isinstance(pair, Iterable) or len(pair := tuple(pair)) != 2:
        raise TypeError(_PAIRS)
    given, source = pair
    graph = weighted(given)
    is_needless = source is None and not problem.has_one_source
    return graph, 0 if is_needless else Nodes(graph, given).index(source)
