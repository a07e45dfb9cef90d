"""Where the integral starts: at odds 0 no arc is negative, so the count is a plain product."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.progress import Progress
from negweights._bounds import Bounds
from negweights._counting.exact_sampling import core_masses
from negweights._law import Law, StatedLaw, as_law, max_magnitude
from negweights._sampling.engine import Engine
from negweights._sampling.moves import choose_moves

_CENTRING_ROUNDS = 32


@dataclass(frozen=True)
class StartingLaw:
    """A law with the count that is wanted, in which each arc has a value that is not negative.

    Attributes:
        log: of the count or volume of the weightings without a negative arc.
        steepness: the greatest ratio on any arc of negative values to others.
        grid_error: about how far the logarithms of a volume and of its grid points may differ.
    """

    law: Law
    log: float
    steepness: float
    grid_error: float

    @classmethod
    def of(cls, stated: StatedLaw, seed: int, progress: Progress | None) -> "StartingLaw":
        """Each arc must lie on a cycle, and the count must not be 0."""
        graph, law = stated.graph, as_law(stated.graph, stated.given)
        unit = law.grid.unit if law.is_real else 1
        if law.domain:
            others = np.full(graph.num_arcs, law.grid.count_from(0))
            negative = law.grid.size - others
        else:
            varies = law.lows != law.highs
            lows, highs = _centred(law, seed, progress)
            # The shift may have made bounds too large for the core. A real grid can give way.
            excess = int(max(-lows.min(), highs.max())) // max_magnitude(graph)
            bits = excess.bit_length() + 1 if excess and law.is_real else 0
            lows, highs, unit = lows >> bits, highs >> bits, unit * 2**bits
            law = as_law(graph, Bounds(lows, highs))
            others, negative = (highs - lows.clip(0) + 1)[varies], (-lows).clip(0)[varies]
        log = math.fsum(np.log(others)) + len(others) * math.log(unit)
        grid_error = math.fsum(1 / others) if stated.is_real else 0.0
        return cls(law, log, float((negative / others).max(initial=0)), grid_error)


def _centred(
    law: Law, seed: int, progress: Progress | None
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The bounds, shifted by the mean potential of some consistent weightings.

    No shift changes a cycle's weight, and so none changes the count. After this one, an arc's upper
    bound is at least the mean distance that those weightings keep from it.
    """
    graph, highs = law.graph, law.highs
    assert highs is not None
    masses = core_masses(law)
    lows = np.array(
        _core.counting.tightened_lows(graph.num_nodes, graph.tails, graph.heads, masses), np.int64
    )
    engine = Engine(as_law(graph, Bounds(lows, highs)))
    chain, moves = engine.new_chain(), choose_moves(engine).to_core()
    chain.restart("uniform", _core.splitmix64(seed, 2**33))
    total = np.zeros(engine.layout.num_nodes, object)
    for done in range(_CENTRING_ROUNDS):
        if progress:
            progress("centring the bounds", done, _CENTRING_ROUNDS)
        chain.run(moves, 1, False, None)
        total += np.array(chain.potential(), object)
    # Rounded down, a mean of feasible potentials is feasible for whole upper bounds.
    potential = np.zeros(graph.num_nodes, np.int64)
    potential[engine.layout.input_node] = total // _CENTRING_ROUNDS
    rises = potential[graph.heads] - potential[graph.tails]
    return lows - rises, highs - rises
