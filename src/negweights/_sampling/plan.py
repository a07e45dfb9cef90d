"""Everything that is decided before the first sample: the independent parts and their schedules."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.parallel import Poll
from negweights._base.progress import Progress
from negweights._base.seeds import SEED_MODULUS, draw_seed
from negweights._counting.exact_sampling import plan_exact
from negweights._graph import Graph
from negweights._law import Law, LawLike, as_law
from negweights._sampling.diagnostics import Diagnostics, Part, disagreement, refuse_or_warn
from negweights._sampling.engine import Moves
from negweights._sampling.odds import OddsSearch
from negweights._sampling.options import Options
from negweights._sampling.schedule import schedule_pieces
from negweights._sampling.split import Split
from negweights._sampling.starts import Points, resolve_start
from negweights._sampling.team import Team

_NODES_NAMED = 4


@dataclass(frozen=True)
class Plan:
    """Sample k depends on the plan and k alone, so samples may be drawn anywhere, in any order."""

    split: Split
    schedules: tuple[tuple[Moves, int], ...]  # each piece's round, and how many of them
    seed: int
    # By piece, its points in sample 0, where that chain has run beside the pilot. Used once.
    ready: dict[int, Points] = field(default_factory=dict)

    def __call__(
        self, samples: range, poll: Poll | None, progress: Progress | None = None
    ) -> NDArray[Any]:
        return self.split.law.to_values(self.points(samples, poll, progress))

    def __reduce__(self) -> tuple[Any, ...]:
        return Plan, (self.split, self.schedules, self.seed)

    def points(self, samples: range, poll: Poll | None, progress: Progress | None = None) -> Points:
        seed, size = (self.seed + samples.start) % SEED_MODULUS, len(samples)
        points = self._exact_part(seed, size, poll)
        for index, piece in enumerate(self.split.pieces):
            arcs = piece.arcs.numbers() if piece.arcs else None
            columns = slice(None) if arcs is None else arcs
            if samples == range(1) and index in self.ready:
                points[0, columns] = self.ready.pop(index)
                continue
            moves, rounds = self.schedules[index]
            if progress:
                poll = _reporting(progress, size * rounds * (moves.steps or 1))
            if moves.lanes:
                starts = [(piece.start, piece.own(seed + row)) for row in range(size)]
                ends = Team(piece.engine, moves).run(starts, rounds, False, poll)
                for row, weights in enumerate(ends):
                    points[row, columns] = weights
                continue
            piece.engine.new_chain().sample_into(
                points, arcs, piece.start, moves.to_core(), rounds, piece.own(seed), poll
            )
        return points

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
    """For `size` samples. That changes none of them, but a single one is drawn on the way."""
    seed = draw_seed(options.rng)
    law = as_law(graph, domain, 1 if options.negative_odds is None else options.negative_odds)
    share = options.negative_fraction
    search = None if share is None else OddsSearch(law, share, seed, options.progress)
    while True:
        law = law.with_odds(search.odds) if search else law
        plan, diagnostics = _plan(law, graph.labels, options, seed, size)
        if diagnostics.converged is False:
            refuse_or_warn(disagreement(diagnostics, "max_work (--max-work)"), options.strict)
        if search is None or search.is_confirmed_by(plan.split, diagnostics):
            return plan, diagnostics


def _plan(
    law: Law, labels: Sequence[Hashable], options: Options, seed: int, size: int
) -> tuple[Plan, Diagnostics]:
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
        nodes = own.part.unsettled_nodes
        nodes = nodes if piece.nodes is None else piece.nodes[nodes]
        named = tuple(labels[node] for node in nodes[:_NODES_NAMED].tolist())
        parts.append(replace(own.part, unsettled_nodes=nodes, _some_labels=named))
    schedules = tuple((own.moves, own.rounds) for own in scheduled)
    ready = {index: own.points for index, own in enumerate(scheduled) if own.points is not None}
    return Plan(split, schedules, seed, ready), Diagnostics(tuple(parts), float(law.odds))
