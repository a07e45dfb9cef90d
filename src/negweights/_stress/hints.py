"""The option that a user may have overlooked, if the solver is right after all."""

from negweights._check import check
from negweights._paths.answers import QUESTIONS, Crash, Fault, NotUnderstood, TimeOut
from negweights._stress.series import Case, Scope
from negweights._stress.trials import Solver


def hint_for(fault: Fault, case: Case, solver: Solver, scope: Scope, got_none_right: bool) -> str:
    graph, problem, spell = case.graph, solver.problem, solver.spell
    has_targets = problem.targets in ("last", "one", "many") and problem.returns == "distances"
    if isinstance(fault, NotUnderstood) and "--" in str(fault):
        return ""  # it names its options itself
    option = fault.doubt if got_none_right or case.instance is None else None
    if option and option != "returns":
        return f"{QUESTIONS[option]}, say so with {spell(option)}"
    if got_none_right:
        return solver.advice
    if isinstance(fault, TimeOut) and graph.num_nodes > 100:
        return f"if the solver is only slow, see {spell('timeout')} and {spell('max_nodes')}"
    if graph.num_arcs > max(1000, 2 * graph.num_nodes) and scope.max_arcs is None:
        return f"if it has room for fewer arcs, say so with {spell('max_arcs')}"
    if isinstance(fault, Crash) and not check(graph):
        return f"{QUESTIONS['cycle_text']}, say so with {spell('cycle_text')}"
    if fault.variety == "unreached cycle":
        return f"if it is meant to search the whole graph, pass {spell('cycles', 'anywhere')}"
    if fault.variety == "missed cycle" and has_targets:
        return f"if only cycles on the way to a target count, say so with {spell('unbounded')}"
    if isinstance(fault, Crash | NotUnderstood) and not (graph.num_arcs and graph.num_nodes > 1):
        return f"if it needs more, pass {spell('min_arcs', 1)} or {spell('min_nodes', 2)}"
    return ""
