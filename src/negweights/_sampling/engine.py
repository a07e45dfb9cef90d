"""A graph and a domain, laid out in the core, and the moves that chains on it can make."""

from dataclasses import dataclass
from typing import TypeAlias

from negweights._core import sampling as core
from negweights._domain import Domain, grid_of
from negweights._graph import Graph
from negweights._sampling.diagnostics import Statistics
from negweights._sampling.options import RULES, SEARCHES, one_of

CoreChain: TypeAlias = core.NarrowChain | core.WideChain

# Work is counted, never timed, so that a seed fixes the schedule. A unit is a few nanoseconds.
_WORK_OF_HEIGHTS_AN_ARC = 12
_WORK_OF_A_STEP = 8


@dataclass(frozen=True)
class Moves:
    """One round: the height sampler's steps, a sweep over all arcs, random steps, or a mix."""

    heights: bool = False
    sweep: bool = False
    rule: str = "resample"
    steps: int = 0

    @property
    def name(self) -> str:
        return "+".join(["heights"] * self.heights + ["sweeps"] * self.sweep) or self.rule

    def to_core(self) -> core.Round:
        return core.Round(self.heights, self.sweep, RULES[self.rule], self.steps)


def bare(graph: Graph) -> Graph:
    """Without labels, weights and attributes, which may be large or impossible to pickle."""
    return Graph(graph.tails, graph.heads, num_nodes=graph.num_nodes)


class Engine:
    """Immutable, so threads may share it. Each chain that it makes belongs to one thread."""

    def __init__(self, graph: Graph, domain: Domain, search: str = "bidirectional") -> None:
        self.num_arcs, self.domain = graph.num_arcs, domain
        self.search = one_of(SEARCHES, search, "search")
        self.layout = core.Layout(
            graph.num_nodes, graph.tails, graph.heads, grid_of(domain).to_core()
        )
        self.num_moving_arcs = self.layout.num_moving_arcs
        self.degree = self.num_moving_arcs / max(self.layout.num_nodes, 1)

    def new_chain(self, settings: core.HeightSettings | None = None) -> CoreChain:
        kind = core.NarrowChain if self.layout.is_narrow else core.WideChain
        return kind(self.layout, SEARCHES[self.search], settings or self._height_settings())

    def height_moves(self) -> Moves:
        """Height moves alone may not cross the gaps of a domain, so a sweep joins them there."""
        return Moves(heights=True, sweep=len(grid_of(self.domain).intervals) > 1)

    def statistics(self, chain: CoreChain) -> Statistics:
        mean, negative, spread = chain.statistics()
        unit = grid_of(self.domain).unit
        return Statistics(mean * unit, negative, spread * unit)

    def work(self, moves: Moves, rounds: int, scanned: int) -> float:
        steps = rounds * (moves.steps + moves.sweep * self.num_moving_arcs)
        if moves.steps:
            # The paper's chains must choose the same length whatever the search.
            scanned = 8 * steps
        heights = rounds * moves.heights * self.num_moving_arcs * _WORK_OF_HEIGHTS_AN_ARC
        return heights + steps * _WORK_OF_A_STEP + scanned * (self.degree + 4)

    def _height_settings(self) -> core.HeightSettings:
        # Low virtual weights make popping cheap; high ones let sparse graphs move far in a round.
        largest = max(grid_of(self.domain).intervals[-1][1], 1)
        ceiling = max(1, largest * 10 // max(10, round(self.degree)))
        # Popping has a heavy tail. This cap cuts it, and is met in under half of all rounds.
        cap = 2 * self.num_moving_arcs + 60 * self.layout.num_nodes + 1000
        return core.HeightSettings(ceiling, cap)
