"""From the `start` argument to what the core starts from."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.arguments import one_of
from negweights._check import check
from negweights._graph import Graph
from negweights._law import Law
from negweights._sampling.engine import Moves
from negweights._sampling.options import STARTS, StartLike

Points: TypeAlias = NDArray[np.int64]
# One grid point for all arcs, the name of a kind, or grid points with a feasible potential.
CoreStart: TypeAlias = int | str | tuple[Points, Points]


def resolve_start(law: Law, start: StartLike) -> CoreStart:
    if not isinstance(start, str):
        return certified(law.graph, law.to_points(start))
    if one_of(STARTS, start, "start") == "uniform":
        return start
    if start == "max":
        return largest(law)
    value = ["zero", "one"].index(start)
    if law.domain is None:
        return resolve_start(law, np.full(law.graph.num_arcs, value))
    if value not in law.domain:
        raise ValueError(f"the start {start!r} needs the weight {value}, which {law.given} lacks")
    loop = Law(Graph([0], [0]), law.given, law.odds, law.grid)
    return int(loop.to_points([value])[0])


def valley_for(moves: Moves) -> str:
    """A long steep slope of two-way arcs makes searches dear and jams a lattice's districts."""
    is_gentle = moves.sweep or moves.steps or moves.plain_rounds or moves.gentle
    return "gentle valley" if is_gentle else "valley"


def largest(law: Law) -> CoreStart:
    return law.grid.intervals[-1][1] if law.highs is None else "max"


def certified(graph: Graph, points: Points) -> tuple[Points, Points]:
    verdict = check(graph, points)
    if verdict.potential is None:
        raise ValueError(f"the start has a negative cycle, on the arcs {verdict.cycle}")
    potential = verdict.potential
    if potential.dtype != np.int64:
        # The core reads only differences within a component, and those survive wrapping.
        potential = (potential % 2**64).astype(np.uint64).view(np.int64)
    return np.ascontiguousarray(points), potential
