"""Choosing a chain's length: run pilots from different starts until they agree.

The sample's own chain runs that long on a stream of its own. Its state never stops it, since
stopping when it looks settled would favour the states that look settled.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from negweights._sampling.agreement import Disagreement, split_r_hat
from negweights._sampling.diagnostics import Part, Statistics
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.starts import CoreStart, largest
from negweights._sampling.witnesses import Witnesses, whole_batches

MAX_R_HAT = 1.1
# Whatever its work limit, a pilot gets this many rounds.
PATIENCE = 64
# Up to here rounds are cheap, and the statistics too noisy to show much in a few.
_SMALL_GRAPH_ARCS = 2**15
_TINY_GRAPH_ARCS = 4096
_FEW_VALUES = 16


@dataclass(frozen=True)
class Pilot:
    """Where the chains start, and how they are run. `run` takes the work limit, if one is given."""

    starts: Callable[[Engine, CoreStart], dict[str, CoreStart]]
    run: Callable[[Witnesses, float | None], Part]


def _starts_for_heights(engine: Engine, own: CoreStart) -> dict[str, CoreStart]:
    # On few values the law can have several peaks, and two chains might find the same one.
    grid = engine.law.grid
    is_coarse = len(grid.intervals) > 1 or grid.size <= max(_FEW_VALUES, 2 * engine.degree)
    if engine.num_moving_arcs > _SMALL_GRAPH_ARCS and not is_coarse:
        return _with_own({"uniform": "uniform", "steep": "mild cone"}, engine, own)
    starts = {"uniform": "uniform", "steep": "cone", "funnel": "funnel", "max": largest(engine.law)}
    return _with_own(starts, engine, own)


def _run_heights(witnesses: Witnesses, max_work: float | None) -> Part:
    """Each length is at least twice the last round at which the chains were seen to disagree."""
    arcs = witnesses.engine.num_moving_arcs
    rounds = whole_batches(min(max(2**19 // arcs, 12), PATIENCE))
    if witnesses.engine.law.grid.size <= _FEW_VALUES:
        rounds = PATIENCE  # a chain leaves the flat state by chance, and some do so late
    if max_work is None:
        most_rounds = min(max(2**26 // arcs, 256), 2048) * len(witnesses.records)
        max_work, patience = witnesses.engine.work(Moves(heights=True), most_rounds, 0), 128
    else:
        patience = PATIENCE
    while True:
        witnesses.extend_to(rounds)
        found, r_hat = witnesses.disagreement(), _r_hat(witnesses)
        is_large = arcs > 2 * _TINY_GRAPH_ARCS
        agreed = found.excess <= 1 and (is_large or max(r_hat.values()) <= MAX_R_HAT)
        if agreed or (rounds >= patience and witnesses.work() >= max_work):
            return _account(witnesses, agreed, found, r_hat)
        rounds = whole_batches(2 * rounds if found.lasting else rounds * 3 // 2)


def _starts_for_steps(engine: Engine, own: CoreStart) -> dict[str, CoreStart]:
    starts: dict[str, CoreStart] = {"uniform": "uniform"}
    if engine.num_moving_arcs <= _TINY_GRAPH_ARCS:
        starts["steep"] = "two levels" if engine.law.highs is None else "cone"
    return _with_own(starts | {"max": largest(engine.law)}, engine, own)


def _run_steps(witnesses: Witnesses, max_work: float | None) -> Part:
    """The edge chains keep their seeded results, so nothing here may change the length."""
    engine, arcs = witnesses.engine, witnesses.engine.num_moving_arcs
    max_work = max_work or min(1e10, 2e5 * engine.num_arcs) / engine.num_arcs * engine.num_arcs
    # Random steps must reach every arc, and no statistic would notice a few left out.
    rounds = max(min(max(2**16 // arcs, 16), PATIENCE), 2 * arcs.bit_length() + 8)
    while True:
        witnesses.extend_to(rounds)
        r_hat = _r_hat(witnesses)
        agreed = max(r_hat.values()) <= MAX_R_HAT
        if agreed or (rounds >= PATIENCE and witnesses.work() >= max_work):
            found = witnesses.disagreement()
            # It cannot ask for more steps, so it speaks up only where it is sure.
            return _account(witnesses, agreed and found.excess <= 3, found, r_hat)
        rounds += rounds // 2


FOR_HEIGHTS = Pilot(_starts_for_heights, _run_heights)
FOR_STEPS = Pilot(_starts_for_steps, _run_steps)


def _with_own(starts: dict[str, CoreStart], engine: Engine, own: CoreStart) -> dict[str, CoreStart]:
    if own in starts.values():
        return starts
    return starts | {"max" if own == largest(engine.law) else "given": own}


def _r_hat(witnesses: Witnesses) -> dict[str, float]:
    traces = witnesses.traces().values()
    return {
        name: split_r_hat([trace[:, column].tolist() for trace in traces])
        for column, name in enumerate(Statistics._fields)
    }


def _account(
    witnesses: Witnesses, agreed: bool, found: Disagreement, r_hat: dict[str, float]
) -> Part:
    engine, moves, unit = witnesses.engine, witnesses.moves, witnesses.engine.law.grid.unit
    nodes = np.empty(0, np.int64)
    if not agreed and found.regions.any():
        nodes = np.sort(engine.regions.tour(engine.layout)[found.regions.repeat(witnesses.sizes)])
    return Part(
        moves.name,
        engine.num_arcs,
        length=witnesses.rounds * (moves.steps or 1),
        converged=agreed,
        r_hat=r_hat,
        traces={name: trace * [unit, 1, unit] for name, trace in witnesses.traces().items()},
        pilot_work=witnesses.work(),
        unsettled_nodes=nodes.astype(np.int64),
        _profiles=dict(zip(witnesses.records, found.profiles * unit, strict=True)),
        _unsettled_regions=found.regions & (not agreed),
    )
