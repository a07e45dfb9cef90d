"""Everything that is decided before the first sample: the independent parts and their schedules."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._counting.exact_sampling import plan_exact
from negweights._domain import Domain, grid_of
from negweights._graph import Graph
from negweights._parallel import Poll
from negweights._progress import Progress
from negweights._sampling.diagnostics import Diagnostics, Part
from negweights._sampling.engine import Moves, bare
from negweights._sampling.options import Options
from negweights._sampling.schedule import default_max_work, schedule
from negweights._sampling.split import Split
from negweights._sampling.starts import Points, resolve_start
from negweights._seeds import SEED_MODULUS, draw_seed


@dataclass(frozen=True)
class Plan:
    """Sample k depends on the plan and k alone, so samples may be drawn anywhere, in any order."""

    split: Split
    schedules: tuple[tuple[Moves, int], ...]  # each piece's round, and how many of them
    seed: int

    def __call__(
        self, samples: range, poll: Poll | None, progress: Progress | None = None
    ) -> NDArray[Any]:
        seed, size = (self.seed + samples.start) % SEED_MODULUS, len(samples)
        points = self._exact_part(seed, size, poll)
        for piece, (moves, rounds) in zip(self.split.pieces, self.schedules, strict=True):
            if progress:
                poll = _reporting(progress, size * rounds * (moves.steps or 1))
            own_seed = (seed + piece.seed_offset) % SEED_MODULUS
            piece.engine.new_chain().sample_into(
                points, piece.arcs, piece.start, moves.to_core(), rounds, own_seed, poll
            )
        return grid_of(self.split.domain).to_values(points)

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


def make_plan(graph: Graph, domain: Domain, options: Options) -> tuple[Plan, Diagnostics]:
    method, max_work, progress = options.method, options.max_work, options.progress
    length, seed = options.length, draw_seed(options.rng)
    graph = bare(graph)
    core_start = resolve_start(graph, domain, options.start)

    exact, parts = None, []
    if method in ("auto", "exact"):
        limit = max_work if method == "exact" else None
        exact = plan_exact(
            graph, domain, everything=method == "exact", max_work=limit, progress=progress
        )
        if len(exact.arcs):
            parts.append(Part("exact", len(exact.arcs), converged=True))
    split = Split(graph, domain, options.search, core_start, exact)

    chain_arcs = sum(piece.engine.num_arcs for piece in split.pieces)
    work_an_arc = (max_work or default_max_work(chain_arcs)) / max(chain_arcs, 1)
    schedules = []
    for index, piece in enumerate(split.pieces):
        work, pilot_seed = (
            work_an_arc * piece.engine.num_arcs,
            _core.splitmix64(seed, 2**32 + index),
        )
        moves, count, part = schedule(
            piece.engine, method, piece.start, length, work, pilot_seed, progress
        )
        schedules.append((moves, count))
        parts.append(part)
    return Plan(split, tuple(schedules), seed), Diagnostics(tuple(parts))
