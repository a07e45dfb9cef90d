"""The option that a user may have overlooked, if the solver is right after all."""

from negweights._check import check
from negweights._paths.answers import Crash, Fault, NotUnderstood, TimeOut
from negweights._stress.series import Case, Scope
from negweights._stress.trials import Solver


def hint_for(fault: Fault, case: Case, solver: Solver, scope: Scope, got_none_right: bool) -> str:
    graph, problem, spell = case.graph, solver.problem, solver.spell
    has_targets = problem.targets in ("last", "one", "many") and problem.returns == "distances"
    if isinstance(fault, NotUnderstood) and "--" in str(fault):
        return ""  # it names its options itself
    if fault.variety == "unreached" and (got_none_right or case.instance is None):
        return f"if that is its value for no path, say so with {spell('unreached')}"
    if got_none_right:
        return solver.advice
    if not graph.num_arcs:
        return f"if it needs an arc, pass {spell('min_arcs', 1)}"
    if isinstance(fault, TimeOut) and graph.num_nodes > 100:
        return f"if the solver is only slow, see {spell('timeout')} and {spell('max_nodes')}"
    if graph.num_arcs > max(1000, 2 * graph.num_nodes) and scope.max_arcs is None:
        return f"if it has room for fewer arcs, say so with {spell('max_arcs')}"
    if isinstance(fault, Crash) and not check(graph):
        return (
            f"if that is how it reports a negative cycle, say so with {spell(solver.cycle_option)}"
        )
    if fault.variety == "unreached cycle":
        return f"if it is meant to search the whole graph, pass {spell('cycles', 'anywhere')}"
    if fault.variety == "missed cycle" and has_targets:
        return f"if only cycles on the way to a target count, say so with {spell('unbounded')}"
    if graph.num_nodes == 1:
        return f"if it needs two nodes, pass {spell('min_nodes', 2)}"
    return ""
