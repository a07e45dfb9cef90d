"""The one source of samples: a plan, drawn in batches that are worth a task and small to hold."""

from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from typing import Any, TypeAlias

from numpy.typing import NDArray

from negweights._base.parallel import map_in_order, worker_count
from negweights._graph import Graph
from negweights._law import LawLike
from negweights._sampling.options import Options
from negweights._sampling.plan import Drawn, make_plan
from negweights._sampling.refusal import doubt_about, refuse_or_warn
from negweights._sampling.team import LANES

Batches: TypeAlias = Generator[NDArray[Any], None, None]

_MAX_WEIGHTS_A_BATCH = 2**21
_BATCHES_A_WORKER = 16


class Stream:
    """Making it runs the pilot chains. That, or any batch, may end in a `ConvergenceError`."""

    def __init__(self, graph: Graph, domain: LawLike, options: Options, size: int) -> None:
        self._plan, self.diagnostics = make_plan(graph, domain, options, size)
        self._options, self._size, self._graph = options, size, graph
        self.dtype = self._plan.split.law.dtype
        self._vouch()

    def batches(self, executor: Executor | None = None) -> Batches:
        """The samples in order, as rows. Closing the generator stops the work."""
        size, workers, progress = self._size, self._options.workers, self._options.progress
        if size == 1 and executor is None:
            yield self._examined(self._plan(range(1), None, progress))
            return
        step = self._batch_size()
        spans = (range(first, min(first + step, size)) for first in range(0, size, step))
        with closing(map_in_order(self._plan, spans, workers=workers, executor=executor)) as drawn:
            for index, batch in enumerate(drawn):
                if progress:
                    progress("sampling", index * step + len(batch.rows), size)
                yield self._examined(batch)

    def _examined(self, drawn: Drawn) -> NDArray[Any]:
        if drawn.strays and self.diagnostics.converged:
            parts, pieces = list(self.diagnostics.parts), len(self._plan.schedules)
            for index, nodes in drawn.strays.items():
                parts[index - pieces] = parts[index - pieces].with_stray_sample(nodes)
            self.diagnostics = replace(self.diagnostics, parts=tuple(parts))
            self._vouch()
        return drawn.rows

    def _vouch(self) -> None:
        if self.diagnostics.converged is False:
            doubt = doubt_about(self.diagnostics.parts, self._graph.labels)
            refuse_or_warn(doubt, self._options.strict)

    def _batch_size(self) -> int:
        share = self._size // (_BATCHES_A_WORKER * worker_count(self._options.workers))
        rows = max(1, min(share, _MAX_WEIGHTS_A_BATCH // max(self._graph.num_arcs, 1)))
        if any(schedule.moves.lanes for schedule in self._plan.schedules):
            return max(rows // LANES, 1) * LANES
        return rows
