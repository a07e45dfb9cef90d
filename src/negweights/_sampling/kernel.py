"""A move that keeps a law, and its time reversal: what the audit's rank test needs."""

from collections.abc import Iterable, Iterator
from typing import Any

from numpy.typing import NDArray

from negweights._base.parallel import Poll
from negweights._law import Law
from negweights._sampling.engine import Engine
from negweights._sampling.moves import choose_moves
from negweights._sampling.running import run_chains
from negweights._sampling.starts import Points, certified


class Kernel:
    """Works on consistent grid points of the law. No sample has a say in its moves."""

    def __init__(self, law: Law) -> None:
        self._graph, self.engine = law.graph, Engine(law)
        self.moves = choose_moves(self.engine, for_teams=True)

    def advance(
        self,
        starts: Iterable[tuple[Points, int]],
        rounds: int,
        *,
        reverse: bool = False,
        poll: Poll | None = None,
    ) -> Iterator[Points]:
        """Where each start leads with its seed."""
        checked = ((certified(self._graph, points), seed) for points, seed in starts)
        return run_chains(self.engine, self.moves, checked, rounds, poll, reverse)

    def tour(self) -> NDArray[Any] | None:
        """The nodes that chains move, with neighbours side by side."""
        engine = self.engine
        return engine.regions.tour(engine.layout) if engine.num_moving_arcs else None

    def __reduce__(self) -> tuple[Any, ...]:
        return Kernel, (self.engine.law,)
