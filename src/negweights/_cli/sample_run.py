"""Drawing the samples of a job, each with the comments for its file."""

from collections.abc import Generator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import typer
from numpy.typing import NDArray

from negweights._base.extras import name_and_version
from negweights._base.parallel import map_in_order
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._cli.instances import command_line
from negweights._cli.sample_job import SampleJob
from negweights._cli.sample_summary import Summary, schedule_lines
from negweights._graph import Graph
from negweights._io.writing import write_samples
from negweights._sampling.batches import draw_batches
from negweights._sampling.diagnostics import Diagnostics
from negweights._sampling.plan import Plan
from negweights._sampling.result import with_odds

Drawn: TypeAlias = Generator[tuple[Graph, list[str]], None, None]


@dataclass(frozen=True)
class Run:
    """All that is drawn passes through the summary."""

    job: SampleJob
    summary: Summary
    context: typer.Context
    size: int
    seed: int
    workers: int | None
    executor: Executor | None
    progress: Progress | None
    is_strict: bool

    def on_one_graph(self, graph: Graph) -> Drawn:
        plan, comments = self._plan(graph)
        with closing(self._batches(graph, plan)) as batches:
            for batch in batches:
                yield from ((graph.with_weights(row), comments) for row in batch)

    def write_archive(self, graph: Graph, path: str, format: str | None) -> None:
        plan, comments = self._plan(graph)
        with closing(self._batches(graph, plan)) as batches:
            write_samples(graph, batches, self.size, path, format=format, comments=comments)

    def on_new_graphs(self) -> Drawn:
        seeds = range(self.seed, self.seed + self.size)
        results = map_in_order(self.job, seeds, workers=self.workers, executor=self.executor)
        with closing(results):
            for done, (graph, diagnostics) in enumerate(results, 1):
                assert graph.weights is not None
                self._accept(diagnostics)
                self.summary.add(graph.weights[None])
                if self.progress:
                    self.progress("sampling", done, self.size)
                yield graph, self._comments(graph, seeds[done - 1], diagnostics, alone=True)

    def _plan(self, graph: Graph) -> tuple[Plan, list[str]]:
        plan, diagnostics = self.job.plan(graph, self.seed, self.size, self.progress)
        self._accept(diagnostics)
        return plan, self._comments(graph, self.seed, diagnostics, alone=False)

    def _accept(self, diagnostics: Diagnostics) -> None:
        self.summary.add_plan(diagnostics)

    def _batches(self, graph: Graph, plan: Plan) -> Generator[NDArray[Any], None, None]:
        done = 0
        drawn = draw_batches(plan, self.size, self.workers, self.executor, self.progress)
        with closing(drawn):
            for batch in drawn:
                if self.job.cycle_length is not None or self.job.maximise:
                    rows = enumerate(batch, done)
                    planted = [self.job.finished(graph, row, self.seed, at) for at, row in rows]
                    batch = np.array([each.weights for each in planted], batch.dtype)
                done += len(batch)
                yield self.summary.add(batch)

    def _comments(
        self, graph: Graph, seed: int, diagnostics: Diagnostics, *, alone: bool
    ) -> list[str]:
        job = self.job
        kind = "without a negative cycle"
        if job.cycle_length is not None:
            kind = f"with a planted negative cycle of at least {counted(job.cycle_length, 'arc')}"
        odds = with_odds(diagnostics.negative_odds)
        lines = [
            f"{name_and_version()}: {'random' if odds else 'uniform'} weights {kind}",
            f"seed {seed}, domain {job.domain}{odds}, method {job.options.method}, "
            f"start {job.options.start}",
            *schedule_lines(diagnostics),
        ]
        if graph.source is not None and job.graph.format != "dimacs":
            lines.append(f"source {graph.labels[graph.source]}")
        if graph._attributes.anonymous:
            lines.append(
                f"made by: {command_line(self.context, seed, job.graph.format, alone=alone)}"
            )
        return lines
