"""Ways through the sampler. Lowered thresholds send small graphs along the paths of large ones."""

import pickle
from concurrent.futures import Executor, Future
from contextlib import contextmanager

import pytest

from negweights._sampling import pilots
from negweights._sampling.plan import Plan

_LARGE = {
    "_counting.exact_sampling._CHAIN_WORK_PER_ARC": 16,  # only the easiest rings stay exact
    "_sampling.moves._DEEP_WITH_SHORT_ROWS": 3,
    "_sampling.moves._ARCS_WORTH_LANES": 9,
    "_sampling.moves._PLAIN_ROUNDS": 5,
    "_sampling.pilots._ARCS_WORTH_A_THREAD": 9,
    "_sampling.pilots._ARCS_WORTH_TIDYING": 9,
    "_sampling.pilots._MOST_REGIONS": 4,
    "_sampling.stream._MAX_WEIGHTS_A_BATCH": 1000,
}
_SHORT_TRIALS = {
    "_counting.exact_sampling._TRIAL_WORK": 1e7,
    "_counting.exact_sampling._TRIAL_SHARE": 0,
}

# The options of a call, and the thresholds.
ROUTES = {
    "large": ({}, _LARGE),
    "pooled": ({}, _LARGE | {"_sampling.split._MOST_POOLS": 2}),
    "given rounds": ({"rounds": 30, "start": "max"}, _LARGE),
    "default": ({}, {}),
    "exact": ({"method": "exact"}, _SHORT_TRIALS),
    "heights": ({"method": "heights"}, _LARGE),
    "reject": ({"method": "reject", "search": "bellman-ford"}, {}),
    "resample": ({"method": "resample", "start": "max"}, _LARGE),
    "min-cycle": ({"method": "min-cycle", "search": "dijkstra"}, {}),
}
MOST_ARCS = 12  # of a block, so a larger piece is a pool
EXACT_SAMPLERS = ["CycleSampler", "NestedRejection", "HeightTable", "ArcByArc"]


class Elsewhere(Executor):
    """Pickles each task as a cluster does, but runs it here, where the thresholds are lowered."""

    def submit(self, *task):
        function, *arguments = pickle.loads(pickle.dumps(task))
        future = Future()
        future.set_result(function(*arguments))
        return future


def paths_of(plan):
    exact = plan.split.exact
    if exact is not None and hasattr(exact._sampler, "kinds"):
        yield from (name for name in EXACT_SAMPLERS if name in "".join(exact._sampler.kinds()))
    for moves, rounds, _ in plan.schedules:
        if moves.lanes:
            yield "plain lanes" if 0 < moves.plain_rounds < rounds else "lanes"
        else:
            yield moves.name
    if exact is not None and any(piece.engine.num_arcs > MOST_ARCS for piece in plan.split.pieces):
        yield "pools"


@contextmanager
def taking(route):
    """Yields the route's options, and a set that gathers the names of the paths that are taken."""
    options, thresholds = ROUTES[route]
    taken, draw, take_turns = set(), Plan.__call__, pilots.take_turns

    def watched_draw(plan, *arguments):
        taken.update(paths_of(plan))
        return draw(plan, *arguments)

    def watched_turns(jobs, workers, *arguments):
        if workers > 1:
            taken.add("pilots on threads")
        return take_turns(jobs, workers, *arguments)

    with pytest.MonkeyPatch.context() as patch:
        for name, value in thresholds.items():
            patch.setattr(f"negweights.{name}", value)
        patch.setattr(Plan, "__call__", watched_draw)
        patch.setattr(pilots, "take_turns", watched_turns)
        yield options, taken
