"""`stress`."""

import secrets
import tempfile
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any

from negweights._base.arguments import one_of, time_limit, whole_number
from negweights._base.grid import Grid
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike, draw_seed
from negweights._domain import Domain, DomainLike, grid_of
from negweights._graph import Graph
from negweights._io import GraphLike
from negweights._law import as_ranges
from negweights._law.decimals import as_decimals, is_multiple
from negweights._paths import JudgeFormat
from negweights._paths.nodes import Nodes, weighted
from negweights._paths.problems import RETURNS, Problem
from negweights._stress.function import Function
from negweights._stress.program import Program
from negweights._stress.report import StressReport
from negweights._stress.running import StressRun
from negweights._stress.series import Case, Scope, series
from negweights._stress.trials import Solver

# On -100..100 that is just enough for distances above 100,000, a popular infinity.
_MAX_NODES, _MAX_NODES_FOR_ALL_PAIRS = 1024, 64
_TINY_GRAPHS, _TINY_GRAPHS_FOR_A_PROGRAM = 3000, 200


def stress(
    solver: Callable[..., Any] | str,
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
    labels: bool = True,
    min_nodes: int = 1,
    min_arcs: int = 0,
    max_nodes: int | None = None,
    max_arcs: int | None = None,
    tiny_graphs: int | None = None,
    timeout: float = 10,
    keep_going: bool = False,
    instances: Iterable[tuple[GraphLike, Hashable]] | None = None,
    rng: RngLike = None,
    progress: Progress | None = None,
    **program: Any,
) -> StressReport:
    """Run a shortest-path solver on hard instances, and shrink the first that it gets wrong.

    Args:
        solver: a function of a weighted `Graph` and the index of the source, or a command line.
        domain: the set of weights. Real weights are floats whose sums are exact.
        decimals: weights have this many decimals. The solver gets the nearest doubles, whose sums
            round, and is judged by the decimals. Its distances may be off by that rounding.
        returns: `distances`: a list, array or dict by node with `inf`, None or no key where no
            path leads, or routes, or a tuple of both; None for a negative cycle. Routes are by
            node: its parent, a list of its parents, or its path.
            `verdict`: True for a negative cycle. `cycle`: its nodes in order, or else None.
            `matrix`: such rows for all sources. `potential`: `p` with `w + p[tail] - p[head] >= 0`
            on each arc. For these two it gets no source, and gives None for any cycle.
        cycles: the negative cycles that it reports: those `reached` from the source, those
            `anywhere`, or `none`, and then it is given no graph that has one.
        maximise: it finds longest paths, and reports positive cycles.
        simple: give it no self-loops and no parallel arcs.
        rooted: give it only graphs in which the source reaches every node.
        raises: the exceptions by which it reports a negative cycle. Any other is a crash.
        unreached: a number that it gives in place of `inf`.
        unbounded: what it must give for each node that a negative cycle reaches, such as `-inf`.
        by_arcs: its parents and cycles are arcs, not nodes.
        tolerance: by how much a distance may differ from the exact one. It may also miss a cycle
            that is not negative with this much added to each arc.
        labels: give a function some graphs whose labels are not 0 to n - 1.
        min_nodes, min_arcs, max_arcs: the sizes that it takes.
        max_nodes: the size at which the growing series ends: 1,024, or 64 for all pairs.
        tiny_graphs: how many of up to 15 nodes follow the series: 3,000, or 200 for a program.
        timeout: the seconds that one call may take.
        keep_going: run all instances, and shrink one for each kind of fault.
        instances: pairs of a graph and a source to run in place of ours. They are not shrunk.
        rng: a seed or a NumPy generator.
        progress: called now and then with a stage's name, its work done and its total.
        **program: `input`, `ignore_lines`, `last_line`, `first_node`, `target`, `skip_source` and
            `cycle_text`, as the flags of `negweights stress`.

    Raises:
        TypeError: if the solver's answers are not understood.
        ValueError: if the options leave a test that cannot fail.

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
    if not isinstance(values := as_ranges(domain, decimals), Domain):
        raise TypeError("a stress test makes its own graphs, so it takes a domain, not Bounds")
    grid, seed = grid_of(values), _printable_seed(rng)
    answers: dict[str, Any] = {"returns": returns, "cycles": cycles, "maximise": maximise}
    answers |= {"tolerance": tolerance, "unreached": unreached, "unbounded": unbounded}
    calls = {"decimals": grid.places or None, "raises": raises, "by_arcs": by_arcs}
    options = _changed(answers | program | calls | {"labels": labels})
    one_of(RETURNS, returns, "kind of answer")
    if returns in ("verdict", "cycle") and cycles == "none":
        raise ValueError(f"without negative cycles every {returns} is no, so the test cannot fail")

    with tempfile.TemporaryDirectory() as folder:
        tested: Solver
        if isinstance(solver, str):
            if raises or by_arcs:
                raise TypeError("raises and by_arcs describe a function, not a program")
            stated = JudgeFormat(program.pop("input", "dimacs"), **answers, **program)
            stated.check_domain(values)
            tested = Program(solver, stated.form, problem := stated.problem, Path(folder))
            simple = simple or "matrix" in stated.form
        elif program:
            raise TypeError(f"stress takes no {min(program)} for a function")
        else:
            problem = Problem(**answers)
            tested = Function(solver, problem, raises, by_arcs, bool(grid.places), labels)
        has_pairs = returns == "matrix" or problem.targets == "pairs"
        usual = _MAX_NODES_FOR_ALL_PAIRS if has_pairs else _MAX_NODES
        scope = Scope(
            _mirrored(grid) if maximise else grid,
            max_nodes=whole_number(usual if max_nodes is None else max_nodes, "the most nodes"),
            max_arcs=None if max_arcs is None else whole_number(max_arcs, "the most arcs"),
            min_nodes=whole_number(min_nodes, "the fewest nodes"),
            min_arcs=whole_number(min_arcs, "the fewest arcs"),
            simple=simple,
            rooted=rooted,
            asks_last=problem.targets == "last",
            consistent=cycles == "none",
            from_first_node=not (tested.takes_source and problem.has_one_source),
        )
        if not scope.max_nodes:
            raise ValueError("an instance needs at least one node")
        run = StressRun(tested, scope, seed, time_limit(timeout), keep_going, options, progress)
        if instances is None:
            usual = _TINY_GRAPHS_FOR_A_PROGRAM if isinstance(solver, str) else _TINY_GRAPHS
            tiny = whole_number(usual if tiny_graphs is None else tiny_graphs, "the tiny graphs")
            report = run.over(series(scope, tiny, seed, progress))
        else:
            pairs = instances if isinstance(instances, Iterable) else [instances]
            report = run.over(_given(pair, tested, grid.places) for pair in pairs)
    if report.passed and not report.covered:
        raise ValueError("there are no instances to run the solver on")
    if report.passed and instances is None and (lack := run.coverage.lack()):
        lack = problem.worded(lack)
        raise ValueError(f"the test cannot fail, since {lack}; widen the domain or the sizes")
    return report


def _changed(options: dict[str, Any]) -> dict[str, Any]:
    """Those that are not at their defaults."""
    defaults = {"input": "dimacs", "skip_source": False} | (stress.__kwdefaults__ or {})
    return {key: x for key, x in options.items() if x is not None and x != defaults.get(key)}


def _mirrored(grid: Grid) -> Grid:
    return replace(grid, intervals=tuple((-high, -low) for low, high in reversed(grid.intervals)))


def _printable_seed(rng: RngLike) -> int:
    if rng is None:
        return secrets.randbits(32)
    return int(rng) if isinstance(rng, Integral) and int(rng) >= 0 else draw_seed(rng)


def _given(pair: Any, solver: Solver, places: int) -> Case:
    """Without its labels, and with the decimals that its weights stand for."""
    if not isinstance(pair, Iterable) or len(pair := tuple(pair)) != 2:
        raise TypeError("instances are pairs of a weighted graph and a source, as in [(graph, 0)]")
    given, source = pair
    graph, problem = weighted(given), solver.problem
    source = Nodes(graph, given).index(source) if problem.has_one_source else 0
    if source and not solver.takes_source:
        raise ValueError("the program is given no source; put {source} in the command")
    assert graph.weights is not None
    weights = as_decimals(graph.weights, places) if places else graph.weights
    if places and (finer := [weight for weight in weights if not is_multiple(weight, places)]):
        raise ValueError(f"the weight {finer[0]} has over {counted(places, 'decimal')}")
    bare = Graph(graph.tails, graph.heads, num_nodes=graph.num_nodes, weights=weights)
    return Case(problem.signed_graph(bare), source)
