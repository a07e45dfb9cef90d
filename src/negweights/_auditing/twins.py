"""Twins: weightings that are exchangeable with a sample, if that sample is uniform.

Where exact sampling is cheap they are exact samples. Elsewhere they come from Besag and Clifford's
parallel method: a chain runs backwards from the sample to a hub, and forwards from the hub to each
twin. Given the hub, the sample and its twins are then independent with one law, however slowly the
chain mixes. Nothing here may adapt to the samples.
"""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from negweights import _core
from negweights._auditing.comparison import Comparison
from negweights._auditing.marginals import ArcSums
from negweights._auditing.p_values import Floats
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points, batches
from negweights._base.parallel import Poll, map_in_order
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._base.seeds import SEED_MODULUS
from negweights._counting.exact_sampling import ExactPlan
from negweights._sampling.kernel import Kernel

TWINS_AN_ORDER = 8
# Statistics by sample, twin and kind; and the sums for each arc, if they were ordered.
Measured = tuple[Floats, ArcSums | None]


@dataclass(frozen=True)
class Order:
    """Asks for these twins of the samples `points`, the first of which has the number `first`."""

    points: Points
    first: int
    twins: range
    first_sample: Points | None = None  # if given, the sums for each arc are wanted too


@dataclass(frozen=True)
class Twins:
    """Twin j of sample k depends on that sample, the seed, j and k alone."""

    statistics: StatisticSet
    source: ExactPlan | Kernel
    rounds: int
    seed: int

    @property
    def are_exact(self) -> bool:
        return not isinstance(self.source, Kernel)

    def note(self, comparison: Comparison) -> str:
        chains = f"chains run from it for {counted(2 * self.rounds, 'round')}"
        kind = "exact samples" if self.are_exact else chains
        twins = counted(comparison.groups.shape[1] - 1, "twin")
        return f"Each sample was compared with at least {twins}: {kind}."

    def __call__(self, order: Order, poll: Poll | None) -> Measured:
        made, measured, kept = self._make(order, poll), [], [order.points]
        # On small graphs, measuring one weighting costs about as much as measuring many.
        graph, size = self.statistics.graph, len(order.points)
        for batch in batches(graph, len(order.twins), copies=size):
            twins = list(islice(made, batch.stop - batch.start))
            measured += np.split(self.statistics.of(np.concatenate(twins)), len(twins))
            if order.first_sample is not None:
                kept += twins
        sums = None
        if order.first_sample is not None:
            sums = ArcSums.of(kept, self.statistics.ranges, order.first_sample, order.first == 0)
        return np.stack(measured, axis=1), sums

    def _make(self, order: Order, poll: Poll | None) -> Iterator[Points]:
        def seed(stream: int, row: int = 0) -> int:
            return (_core.splitmix64(self.seed, stream) + order.first + row) % SEED_MODULUS

        if isinstance(self.source, ExactPlan):
            for twin in order.twins:
                points = np.empty_like(order.points)
                points[:, self.source.arcs] = self.source.draw(seed(1 + twin), len(points), poll)
                yield points
            return
        samples = ((own, seed(0, row)) for row, own in enumerate(order.points))
        hubs = list(self.source.advance(samples, self.rounds, reverse=True, poll=poll))
        starts = ((hub, seed(1 + j, row)) for j in order.twins for row, hub in enumerate(hubs))
        ends = self.source.advance(starts, self.rounds, poll=poll)
        yield from (np.array(list(islice(ends, len(hubs)))) for _ in order.twins)


class Workers(NamedTuple):
    number: int
    executor: Executor | None
    progress: Progress | None

    def fill(self, twins: Twins, orders: list[Order], stage: str) -> Iterator[Measured]:
        results = map_in_order(twins, orders, workers=self.number, executor=self.executor)
        with closing(results):
            for done, result in enumerate(results, 1):
                if self.progress:
                    self.progress(stage, done, len(orders))
                yield result
