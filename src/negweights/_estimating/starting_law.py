"""Where the integral starts: at odds 0 no arc is negative, so the count is a plain product."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.progress import Progress
from negweights._bounds import Bounds
from negweights._counting.values import Values
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._law import Law, as_law, max_magnitude
from negweights._sampling.engine import Engine
from negweights._sampling.moves import choose_moves

_CENTRING_ROUNDS = 32
_LEAST_REAL_POINTS = 2**10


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
    def of(
        cls, graph: Graph, given: Domain | Bounds, seed: int, progress: Progress | None
    ) -> "StartingLaw":
        """Each arc must lie on a cycle, and the count must not be 0."""
        if isinstance(given, Domain):
            law = as_law(graph, _usable_domain(given, graph.num_nodes))
            values, unit = Values(law.grid.intervals), law.grid.unit if law.is_real else 1
            others = np.full(graph.num_arcs, values.at_least(0).size)
            negative = values.size - others
        else:
            law = as_law(graph, _usable_bounds(given), may_be_coarse=True)
            assert law.lows is not None
            varies = law.lows != law.highs
            lows, highs = _centred(law, seed, progress)
            # The shift may have made bounds too large for the core. A real grid can give way.
            excess = int(max(-lows.min(), highs.max())) // max_magnitude(graph)
            bits = excess.bit_length() + 1 if excess and given.is_real else 0
            lows, highs, unit = lows >> bits, highs >> bits, law.grid.unit * 2**bits
            law = as_law(graph, Bounds(lows, highs))
            others, negative = (highs - lows.clip(0) + 1)[varies], (-lows).clip(0)[varies]
        if given.is_real and (others < _LEAST_REAL_POINTS).any():
            raise ValueError(
                "this volume is too thin to estimate: the upper bounds leave some arc less than "
                f"{_LEAST_REAL_POINTS * unit:.1e}, and all arcs share a grid with steps of "
                f"{unit:.1e}; raise the upper bounds on cycles that sum to nearly 0, or pin them"
            )
        log = math.fsum(np.log(others)) + len(others) * math.log(unit)
        grid_error = math.fsum(1 / others) if given.is_real else 0.0
        return cls(law, log, float((negative / others).max(initial=0)), grid_error)


def _usable_domain(domain: Domain, num_nodes: int) -> Domain:
    """Without the values that no cycle can make up for."""
    least = -(num_nodes - 1) * domain.high
    kept = ((max(low, least), high) for low, high in domain.intervals)
    return Domain(*((low, high) for low, high in kept if low < high + (not domain.is_real)))


def _usable_bounds(bounds: Bounds) -> Bounds:
    """Brings lower bounds that mean "none" near enough for the grid. Twice, against rounding."""
    total = sum(map(Fraction, bounds.high.clip(0).tolist()))
    least = -2 * (float(total) if bounds.is_real else int(total))
    return Bounds([max(low, least) for low in bounds.low.tolist()], bounds.high)


def _centred(
    law: Law, seed: int, progress: Progress | None
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The bounds, shifted by the mean potential of some consistent weightings.

    No shift changes a cycle's weight, and so none changes the count. After this one, an arc's upper
    bound is at least the mean distance that those weightings keep from it.
    """
    graph, highs = law.graph, law.highs
    assert law.lows is not None
    assert highs is not None
    masses = _core.counting.ArcMasses.by_arc(law.lows, highs, 1, 1)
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
