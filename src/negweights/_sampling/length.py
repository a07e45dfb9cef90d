"""Choosing a chain's length: pilots from all sides of the truth must forget where they started.

The sample's own chain runs that long on a stream of its own. Its state never stops it, since
stopping when it looks settled would favour the states that look settled.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._sampling.agreement import Disagreement, split_r_hat
from negweights._sampling.diagnostics import Part, Statistics
from negweights._sampling.pilots import Pilots
from negweights._sampling.window import BATCHES

# Whatever their work limit, pilots get this many rounds.
PATIENCE = 64
# In arcs times rounds. A small graph gives little evidence a round, and its rounds are cheap.
_LEAST_EFFORT, _MOST_EFFORT = 2**19, 2**26
_FEWEST_ROUNDS, _SWEEPS_TO_FORGET = 2 * BATCHES, 3
# Without max_work, this much takes up to a minute. Larger graphs are given more than a share.
_WORK_OF_A_REFUSAL, _ARCS_OF_A_QUICK_REFUSAL = 1.5e10, 10**5


def choose_length(pilots: Pilots, max_work: float | None = None, share: float = 1) -> Part:
    """Runs the pilots until they agree or reach the limit. `share` is that of the usual effort."""
    # The first look, early on, shows which regions to watch closely.
    first_look = _least_rounds(pilots, share) // 2
    # Peaks that differ by a few deviations would go unseen in fewer rounds.
    needed = first_look + max(first_look, 2 * BATCHES if pilots.balances else 0)
    if needed == _FEWEST_ROUNDS and pilots.moves.plain_rounds:
        # Such sweeps redraw every arc exactly. The verdict keeps all its batches, but comes sooner.
        first_look, needed = _SWEEPS_TO_FORGET, _SWEEPS_TO_FORGET + BATCHES
    pilots.extend(first_look, needed)
    excesses = {}
    while True:
        found, memory, balances = pilots.disagreement(), pilots.memory, pilots.balances
        excess = max(found.excess, memory.excess, balances.excess if balances else 0)
        excesses[pilots.rounds] = excess
        is_stuck = memory.is_strong or bool(balances and balances.is_lasting)
        if is_stuck:
            # A small region gives a weak signal, and a pilot may leave its peak by chance. So one
            # pass could be luck.
            needed = 3 * pilots.rounds
        if pilots.rounds >= needed if excess <= 1 else _is_spent(pilots, max_work):
            return _account(pilots, excesses, found)
        is_far_off = found.lasting or is_stuck
        more = pilots.rounds if is_far_off else BATCHES * -(-pilots.rounds // (2 * BATCHES))
        pilots.extend(pilots.rounds + more)


def _least_rounds(pilots: Pilots, share: float) -> int:
    arcs = pilots.engine.num_moving_arcs
    multiple = _clamp(int(share * _LEAST_EFFORT) // arcs // _FEWEST_ROUNDS, 1, 6)
    if pilots.moves.steps:
        # Random steps must reach every arc, and no test would notice a few that are left out.
        multiple = max(multiple, -(-(2 * arcs.bit_length() + 8) // _FEWEST_ROUNDS))
    return multiple * _FEWEST_ROUNDS


def _is_spent(pilots: Pilots, max_work: float | None) -> bool:
    if pilots.rounds < PATIENCE:
        return False
    if max_work is not None:
        return pilots.work() >= max_work
    arcs = pilots.engine.num_moving_arcs
    size = max(arcs / _ARCS_OF_A_QUICK_REFUSAL, 1)
    is_long = pilots.rounds >= _clamp(_MOST_EFFORT // arcs, 256, 1536)
    return is_long or pilots.work() >= _WORK_OF_A_REFUSAL * size * size


def _clamp(value: int, least: int, most: int) -> int:
    return min(max(value, least), most)


def _account(pilots: Pilots, excesses: dict[int, float], found: Disagreement) -> Part:
    engine, unit, traces = pilots.engine, pilots.engine.law.grid.unit, pilots.traces()
    r_hat = {
        statistic: split_r_hat([trace[:, column].tolist() for trace in traces.values()])
        for column, statistic in enumerate(Statistics._fields)
    }
    agreed = excesses[pilots.rounds] <= 1
    nodes = () if agreed else _unsettled_nodes(pilots, found)
    return Part(
        pilots.moves.name,
        engine.num_arcs,
        length=pilots.rounds * (pilots.moves.steps or 1),
        converged=agreed,
        r_hat=r_hat,
        traces={name: trace * [unit, 1, unit] for name, trace in traces.items()},
        pilot_work=pilots.work(),
        unsettled_nodes=np.array(nodes, np.int64),
        cause_of_peaks=pilots.cause_of_peaks,
        _first_means={name: own.first_mean * unit for name, own in pilots.traced.items()},
        _excesses=excesses,
    )


def _unsettled_nodes(pilots: Pilots, found: Disagreement) -> NDArray[Any]:
    engine = pilots.engine
    if pilots.balances and pilots.balances.excess > 1:
        return pilots.balances.differing_nodes()
    if pilots.memory.excess > 1:
        return np.array(engine.layout.input_node)[pilots.memory.remembering_nodes()]
    return engine.regions.tour(engine.layout)[found.regions.repeat(pilots.sizes)]
