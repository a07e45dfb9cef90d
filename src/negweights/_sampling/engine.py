"""A law, laid out in the core, and the moves that chains on it can make."""

import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from negweights._base.arguments import one_of
from negweights._core import dissection
from negweights._core import sampling as core
from negweights._law import Law
from negweights._sampling.diagnostics import Statistics
from negweights._sampling.options import RULES, SEARCHES

CoreChain: TypeAlias = core.NarrowChain | core.WideChain

MAX_ODDS = 10**9  # beyond it, a height move's products could leave the range of doubles
TRIAL_ROUNDS = 36  # if sweeps have not settled a graph by then, height rounds do all they can

# Work is counted, never timed, so that a seed fixes the schedule. A unit is a few nanoseconds.
_WORK_OF_HEIGHTS_AN_ARC = 36
_COST_OF_UNEVEN_VALUES = 3  # bounds, gaps and odds make a height round so many times as dear
_WORK_OF_A_STEP = 8
# The vector operations per arc at which lanes cost as much as the height rounds that they save.
# Those grow with a graph's depth.
_LEAST_OPERATIONS, _OPERATIONS_PER_HOP, _MOST_OPERATIONS = 600, 50, 16_000
_OPERATIONS_A_UNIT_OF_WORK = 16  # for one of the lanes
_LANE_BYTES, _LANE_BYTES_AN_ARC = 2**30, 1152
# Gaps are slight if none is wider than this share of the range, and they sum to at most a third.
_SLIGHT_GAP = 1 / 32


@dataclass(frozen=True)
class Moves:
    """A round: of the height sampler, every other one with a sweep or not; or of random steps.

    With `lanes`, chains run as a Team. Each round then ends in a dissection sweep, and the first
    `plain_rounds` have nothing else. Several `passes` then begin only with round TRIAL_ROUNDS.
    """

    heights: bool = False
    sweep: bool = False
    rule: str = "resample"
    steps: int = 0
    lanes: bool = False
    plain_rounds: int = 0
    links: bool = False  # each round ends in a step for each arc, with searches over whole links
    passes: int = 1  # over the districts, in a rooted round
    gentle: bool = False  # the valley is to be gentle, since a steep one would jam these moves

    @property
    def name(self) -> str:
        kinds = {"heights": self.heights, "sweeps": self.sweep or self.lanes or self.links}
        return "+".join(kind for kind, is_made in kinds.items() if is_made) or self.rule

    def to_core(self) -> core.Round:
        rule = RULES[self.rule]
        return core.Round(self.heights, self.sweep, rule, self.steps, self.links, self.passes)


class Engine:
    """Immutable, so threads may share it. Each chain that it makes belongs to one thread.

    `connected` promises that the graph is one strong component.
    """

    def __init__(self, law: Law, search: str = "bidirectional", connected: bool = False) -> None:
        graph = law.graph
        self.law, self.num_arcs = law, graph.num_arcs
        self.search = one_of(SEARCHES, search, "search")
        bounds = None
        if law.lows is not None and law.highs is not None and law.potential is not None:
            bounds = law.lows, law.highs, law.potential
        self.layout = core.Layout(
            graph.num_nodes,
            graph.tails,
            graph.heads,
            law.grid.to_core(),
            _as_double(law.odds),
            bounds,
            connected,
        )
        self.num_moving_arcs = self.layout.num_moving_arcs
        self.degree = self.num_moving_arcs / max(self.layout.num_nodes, 1)

    @cached_property
    def regions(self) -> core.Regions:
        return core.Regions(self.layout)

    @cached_property
    def gaps(self) -> tuple[Fraction, Fraction]:
        """The widest gap of the domain, and all of them, as shares of its range."""
        intervals = self.law.grid.intervals
        gaps = [low - high - 1 for (_, high), (low, _) in pairwise(intervals)]
        size = intervals[-1][1] - intervals[0][0] + 1
        return Fraction(max(gaps, default=0), size), Fraction(sum(gaps), size)

    @cached_property
    def is_irregular(self) -> bool:
        """Whether bounds or gaps may keep tree arcs from following a height move."""
        widest_gap, all_gaps = self.gaps
        return self.law.highs is not None or widest_gap > _SLIGHT_GAP or 3 * all_gaps > 1

    @cached_property
    def tree(self) -> dissection.Dissection | None:
        """None if dissection sweeps would take too much time or memory. No lane is made here."""
        word = 4 if self.layout.is_narrow else 8
        limit = min(
            max(_OPERATIONS_PER_HOP * self.layout.depth, _LEAST_OPERATIONS), _MOST_OPERATIONS
        )
        tree = dissection.Dissection.of(self.layout, limit * 4 / word)
        room = _LANE_BYTES + _LANE_BYTES_AN_ARC * self.num_moving_arcs
        if tree is None or max(tree.lane_bytes(word, False), tree.lane_bytes(word, True)) > room:
            return None
        return tree

    def with_odds(self, odds: float) -> "Engine":
        other = copy.copy(self)
        vars(other).pop("tree", None)  # it belongs to the layout
        other.law = self.law.with_odds(odds)
        other.layout = self.layout.with_odds(_as_double(other.law.odds))
        return other

    def new_chain(self) -> CoreChain:
        kind = core.NarrowChain if self.layout.is_narrow else core.WideChain
        return kind(self.layout, SEARCHES[self.search])

    def statistics(self, chain: CoreChain) -> Statistics:
        mean, negative, spread = chain.statistics()
        return Statistics(mean * self.law.grid.unit, negative, spread * self.law.grid.unit)

    def work(self, moves: Moves, rounds: int, scanned: int) -> float:
        sweeps = rounds if moves.links else (rounds + 1) // 2 if moves.sweep else 0
        steps = rounds * moves.steps + sweeps * self.num_moving_arcs
        if moves.steps:
            # The paper's chains must choose the same length whatever the search.
            scanned = 8 * steps
        height_rounds = max(rounds - moves.plain_rounds, 0) if moves.heights else 0
        heights = height_rounds * self.num_moving_arcs * _WORK_OF_HEIGHTS_AN_ARC * moves.passes**2
        if self.law.highs is not None or len(self.law.grid.intervals) > 1 or self.law.odds != 1:
            heights *= _COST_OF_UNEVEN_VALUES
        if moves.lanes and self.tree:
            operations = rounds * self.num_moving_arcs * self.tree.work
            return heights + operations / _OPERATIONS_A_UNIT_OF_WORK
        return heights + steps * _WORK_OF_A_STEP + scanned * (self.degree + 4)


def _as_double(odds: Fraction) -> float:
    if not Fraction(1, MAX_ODDS) <= odds <= MAX_ODDS:
        raise ValueError(f"a chain takes negative_odds from 1e-9 to 1e9, not {float(odds):g}")
    return float(odds)
