"""Ways through the sampler. Lowered thresholds send small graphs along the paths of large ones."""

import pickle
from concurrent.futures import Executor, Future
from contextlib import contextmanager

import networkx as nx
import pytest

from negweights._sampling import pilots
from negweights._sampling.plan import Plan

_LARGE = {
    "_counting.exact_sampling._CHAIN_WORK_PER_ARC": 16,  # only easy rings stay exact
    "_sampling.moves._DEEP_WITH_SHORT_ROWS": 3,
    "_sampling.moves._MOSTLY_PATHS": 1,
    "_sampling.moves._ARCS_WORTH_LANES": 9,
    "_sampling.moves.TRIAL_ROUNDS": 5,
    "_sampling.team.TRIAL_ROUNDS": 5,
    "_sampling.pilots._ARCS_WORTH_A_THREAD": 9,
    "_sampling.pilots._ARCS_WORTH_TIDYING": 9,
    "_sampling.pilots._MOST_REGIONS": 4,
    "_sampling.stream._MAX_WEIGHTS_A_BATCH": 1000,
}
_RINGS_AS_CHAINS = {"_counting.exact_sampling._CHAIN_WORK_PER_ARC": 0}
_SHORT_TRIALS = {
    "_counting.exact_sampling._TRIAL_WORK": 1e7,
    "_counting.exact_sampling._TRIAL_SHARE": 0,
}

# The options of a call, and the thresholds.
PILOTED_ROUTES = {
    "large": ({}, _LARGE),
    "pooled": ({}, _LARGE | {"_sampling.split._MOST_POOLS": 2}),
    "no exact block": ({}, _RINGS_AS_CHAINS),
    "default": ({}, {}),
    "exact": ({"method": "exact"}, _SHORT_TRIALS),
    "heights": ({"method": "heights"}, _LARGE),
    "reject": ({"method": "reject", "search": "bellman-ford"}, {}),
    "resample": ({"method": "resample", "start": "max"}, _LARGE),
    "min-cycle": ({"method": "min-cycle", "search": "dijkstra"}, {}),
}
# These lengths are enough for the cases that name them, but not for every law.
ROUTES = PILOTED_ROUTES | {
    "given rounds": ({"rounds": 30, "start": "max"}, _LARGE | _RINGS_AS_CHAINS),
    "given steps": ({"method": "resample", "steps": 3000, "start": "max"}, {}),
}
_EXACT_SAMPLERS = ["CycleSampler", "NestedRejection", "HeightTable", "ArcByArc"]


class Elsewhere(Executor):
    """Pickles each task as a cluster does, but runs it here, where the thresholds are lowered."""

    def submit(self, *task):
        function, *arguments = pickle.loads(pickle.dumps(task))
        future = Future()
        future.set_result(function(*arguments))
        return future


@contextmanager
def taking(route):
    """Yields the route's options, and a set that ends up with the names of the paths taken."""
    options, thresholds = ROUTES[route]
    taken, plans, draw, take_turns = set(), [], Plan.__call__, pilots.take_turns

    def watched_draw(plan, *arguments):
        plans.append(plan)
        return draw(plan, *arguments)

    def watched_turns(jobs, workers, *arguments):
        if workers > 1:
            taken.add("threads")
        return take_turns(jobs, workers, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        for name, value in thresholds.items():
            patch.setattr(f"negweights.{name}", value)
        patch.setattr(Plan, "__call__", watched_draw)
        patch.setattr(pilots, "take_turns", watched_turns)
        yield options, taken
    taken.update(_paths_of(plans[0]))


def _paths_of(plan):
    exact = plan.split.exact
    if exact is not None:
        yield from (name for name in _EXACT_SAMPLERS if name in "".join(exact._sampler.kinds()))
    for piece, (moves, rounds, witness) in zip(plan.split.pieces, plan.schedules, strict=True):
        graph = piece.engine.law.graph
        is_one_block = nx.is_biconnected(nx.Graph(zip(graph.tails, graph.heads, strict=True)))
        paths = {
            moves.name: not (moves.sweep or moves.lanes or moves.links),
            "sweeps": moves.sweep,
            "links": moves.links,
            "lanes": moves.lanes,
            "plain rounds": 0 < moves.plain_rounds < rounds,
            "witness": witness is not None,
            "pool": exact is not None and not is_one_block,
            "whole graph": exact is not None and piece.arcs is None,
        }
        yield from (name for name, is_taken in paths.items() if is_taken)
