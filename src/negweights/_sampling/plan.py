"""Everything that is decided before the first sample: the independent parts and their schedules."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._base.parallel import Poll
from negweights._base.progress import Progress
from negweights._base.seeds import SEED_MODULUS, draw_seed
from negweights._counting.exact_sampling import plan_exact
from negweights._graph import Graph
from negweights._law import Law, LawLike, as_law
from negweights._sampling.diagnostics import Diagnostics, Part
from negweights._sampling.odds import OddsSearch
from negweights._sampling.options import Options
from negweights._sampling.schedule import Schedule, schedule_pieces
from negweights._sampling.split import Split
from negweights._sampling.starts import Points, resolve_start


class Drawn(NamedTuple):
    """Samples, and by piece the nodes at which the chain of one stayed apart from the pilots."""

    rows: NDArray[Any]
    strays: dict[int, NDArray[Any]]


@dataclass(frozen=True)
class Plan:
    """Sample k depends on the plan and k alone, so samples may be drawn anywhere, in any order."""

    split: Split
    schedules: tuple[Schedule, ...]
    seed: int
    # By piece, its points in sample 0, where that chain has run beside the pilot. Used once.
    ready: dict[int, Points] = field(default_factory=dict)

    def __call__(
        self, samples: range, poll: Poll | None, progress: Progress | None = None
    ) -> Drawn:
        seed, size = (self.seed + samples.start) % SEED_MODULUS, len(samples)
        points, strays = self._exact_part(seed, size, poll), {}
        for index, piece in enumerate(self.split.pieces):
            arcs = piece.arcs.numbers() if piece.arcs else None
            moves, rounds, witness = schedule = self.schedules[index]
            if progress:
                poll = _reporting(progress, size * rounds * (moves.steps or 1))
            ends: Iterable[Points]
            if samples == range(1) and index in self.ready:
                ends = [self.ready.pop(index)]
            elif moves.lanes or witness:
                ends = schedule.ends(piece, [piece.own(seed + row) for row in range(size)], poll)
            else:
                piece.engine.new_chain().sample_into(
                    points, arcs, piece.start, moves.to_core(), rounds, piece.own(seed), poll
                )
                continue
            for row, end in enumerate(ends):
                points[row, slice(None) if arcs is None else arcs] = end
                nodes = schedule.stray_nodes(piece, end, piece.own(seed + row), poll)
                if nodes is not None:
                    strays[index] = piece.in_graph(nodes)
        return Drawn(self.split.law.to_values(points), strays)

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.split, self.schedules, self.seed)

    def _exact_part(self, seed: int, size: int, poll: Poll | None) -> Points:
        """Whole rows, in which the columns of the chains are still to be filled."""
        exact = self.split.exact
        if exact is not None and not self.split.pieces:
            return exact.draw(seed, size, poll)
        points = np.empty((size, self.split.graph.num_arcs), np.int64)
        if exact is not None:
            points[:, exact.arcs] = exact.draw(seed, size, poll)
        return points


def _reporting(progress: Progress, total: int) -> Poll:
    return lambda done: progress("sampling", done, total)


def make_plan(
    graph: Graph, domain: LawLike, options: Options, size: int = 1
) -> tuple[Plan, Diagnostics]:
    """For `size` samples. That changes none of them, but a single one is drawn on the way.

    The last parts of the diagnostics are those of the pieces.
    """
    seed = draw_seed(options.rng)
    law = as_law(graph, domain, 1 if options.negative_odds is None else options.negative_odds)
    if options.negative_fraction is None:
        return _plan(law, options, seed, size)
    search = OddsSearch(law, options.negative_fraction, seed, options.progress)
    while True:
        plan, diagnostics = _plan(law.with_odds(search.odds), options, seed, size)
        if search.is_confirmed_by(plan.split, diagnostics):
            return plan, diagnostics


def _plan(law: Law, options: Options, seed: int, size: int) -> tuple[Plan, Diagnostics]:
    start, exact, parts = resolve_start(law, options.start), None, []
    if options.method in ("auto", "exact"):
        everything = options.method == "exact"
        limit = options.max_work if everything else None
        exact = plan_exact(law, everything=everything, max_work=limit, progress=options.progress)
        if len(exact.arcs):
            parts.append(Part("exact", len(exact.arcs), converged=True))
    split = Split(law, options.search, start, exact)

    scheduled = schedule_pieces(split.pieces, options, seed, with_sample=size == 1)
    for piece, own in zip(split.pieces, scheduled, strict=True):
        parts.append(replace(own.part, unsettled_nodes=piece.in_graph(own.part.unsettled_nodes)))
    schedules = tuple(own.schedule for own in scheduled)
    ready = {index: own.points for index, own in enumerate(scheduled) if own.points is not None}
    return Plan(split, schedules, seed, ready), Diagnostics(tuple(parts), float(law.odds))
