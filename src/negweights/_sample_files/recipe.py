"""The steps from a graph and a seed to weighted instances."""

import re
from collections.abc import Callable, Generator, Hashable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.parallel import Poll, map_in_order
from negweights._bounds import Bounds
from negweights._domain import Domain
from negweights._graph import Graph, annotated
from negweights._instances.for_solvers import with_cycle, with_source
from negweights._io import GraphLike, as_graph
from negweights._law.decimals import decimal_domain, places_of
from negweights._paths.nodes import numbered_from
from negweights._sampling.diagnostics import Diagnostics
from negweights._sampling.options import Options
from negweights._sampling.stream import Stream

GraphMaker: TypeAlias = "Callable[[int], GraphLike]"  # takes a seed


class Batch(NamedTuple):
    """Weightings of one graph, as rows. They have no diagnostics if the graph brought them."""

    graph: Graph
    seed: int
    diagnostics: Diagnostics | None
    rows: NDArray[Any]

    def graphs(self) -> Iterator[Graph]:
        return map(self.graph.with_weights, self.rows)


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """`sample_to_file` documents the fields. A cluster gets it, to make graphs of its own."""

    domain: Domain | Bounds | None
    options: Options
    source: Hashable | None
    default_source: str | None  # "auto" or "first", for a graph that needs one and has none
    first_node: int | None
    negative_cycle: int | None
    maximise: bool

    def __post_init__(self) -> None:
        is_shared, options = isinstance(self.domain, Domain), self.options
        if self.negative_cycle is not None and not is_shared:
            raise ValueError("a negative cycle is planted within one domain for all arcs")
        has_odds = (options.negative_odds, options.negative_fraction) != (None, None)
        has_start = not isinstance(options.start, str) or options.start != "uniform"
        if self.maximise and (isinstance(self.domain, Bounds) or has_odds or has_start):
            raise ValueError("--maximise takes one domain for all arcs, without odds or a start")

    def prepared(self, given: GraphLike, seed: int) -> Graph:
        """With its source. Labels that nobody chose become the numbers in the file."""
        graph = as_graph(given)
        if graph._attributes.anonymous and self.first_node is not None:
            graph = numbered_from(graph, self.first_node)
        if self.default_source == "first" and graph.source is None and graph.num_nodes:
            graph = annotated(graph, source=0)
        return with_source(graph, self.source, seed, needed=self.default_source is not None)

    @property
    def sampled_domain(self) -> Domain | Bounds | None:
        """For longest paths, the samples are those of the opposite domain, negated."""
        if not self.maximise or not isinstance(self.domain, Domain):
            return self.domain
        mirrored = [(-high, -low) for low, high in self.domain.intervals]
        places = places_of(self.domain)
        return decimal_domain(mirrored, places) if places else Domain(*mirrored)

    def options_for(self, graph: Graph, seed: int) -> Options:
        start: Any = self.options.start
        if isinstance(start, str) and start == "input" and (start := graph.weights) is None:
            raise ValueError("--start input needs a graph with weights")
        steps = self.options.steps
        if isinstance(steps, str):
            steps = _count_steps(steps, graph.num_arcs)
        return replace(self.options, start=start, steps=steps, rng=seed)

    def on_one_graph(
        self, graph: Graph, seed: int, size: int, executor: Executor | None = None
    ) -> Generator[Batch, None, None]:
        if (domain := self.sampled_domain) is None:
            assert graph.weights is not None
            yield Batch(graph, seed, None, self._signed(graph.weights[None]))
            return
        stream, done = Stream(graph, domain, self.options_for(graph, seed), size), 0
        with closing(stream.batches(executor)) as batches:
            for rows in batches:
                if self.negative_cycle is not None:
                    planted = [self._planted(graph, x, seed, k) for k, x in enumerate(rows, done)]
                    rows, done = np.array(planted, rows.dtype), done + len(rows)
                yield Batch(graph, seed, stream.diagnostics, self._signed(rows))

    def on_new_graphs(
        self, make: GraphMaker, seeds: range, executor: Executor | None
    ) -> Generator[Batch, None, None]:
        workers, progress = self.options.workers, self.options.progress
        # With a task for each graph, the threads are taken already.
        alone = replace(self, options=replace(self.options, workers=1, progress=None))
        job = partial(alone._on_new_graph, make)
        with closing(map_in_order(job, seeds, workers=workers, executor=executor)) as batches:
            for done, batch in enumerate(batches, 1):
                if progress:
                    progress("sampling", done, len(seeds))
                yield batch

    def _on_new_graph(self, make: GraphMaker, seed: int, poll: Poll | None) -> Batch:
        progress = None if poll is None else lambda *_: poll(0)
        polling = replace(self, options=replace(self.options, progress=progress))
        return next(polling.on_one_graph(self.prepared(make(seed), seed), seed, 1))

    def _planted(self, graph: Graph, weights: NDArray[Any], seed: int, index: int) -> Any:
        domain, length = self.sampled_domain, self.negative_cycle
        assert isinstance(domain, Domain)
        assert length is not None
        return with_cycle(graph.with_weights(weights), domain, length, seed, index).weights

    def _signed(self, rows: NDArray[Any]) -> NDArray[Any]:
        return 0 - rows if self.maximise else rows  # -rows would write the double -0.0


def _count_steps(text: str, num_arcs: int) -> float:
    if not (match := re.fullmatch(r"((?:\d[\d_]*\.?\d*|\.\d+)(?:[eE][+-]?\d\d?)?)(m?)", text)):
        raise ValueError(f"--steps takes a count such as 1e6, or 30m for 30 an arc, not {text!r}")
    return round(float(match[1]) * num_arcs) if match[2] else float(match[1])
