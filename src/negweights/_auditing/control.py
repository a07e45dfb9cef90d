"""Can a pass be trusted? A chain that hardly moves gives valid tests that notice nothing.

Control chains are the sampler's pilots. They never see the samples, so the length that they choose
for the twins leaves every test valid.
"""

import numpy as np

from negweights._auditing.comparison import Comparison
from negweights._auditing.statistics import StatisticSet
from negweights._auditing.support import Points
from negweights._auditing.twins import Twins
from negweights._base.plurals import counted
from negweights._base.progress import Progress
from negweights._sampling.kernel import Kernel
from negweights._sampling.length import choose_length
from negweights._sampling.pilots import Pilots

_LEAST_ROUNDS, _MOST_CHEAP_ROUNDS = 8, 32
_STEPS_A_TWIN = 4096
_WATCHED = [StatisticSet.MEAN, StatisticSet.NEGATIVE, StatisticSet.DEPTH]
_NEAR = 4
_MOST_LEGS = 8


class Controls:
    """Chains from far-apart starts, run until they agree in every region or reach their limit."""

    def __init__(self, kernel: Kernel, seed: int, workers: int, progress: Progress | None) -> None:
        self._kernel, engine = kernel, kernel.engine
        self._length, self._agreed, self._ends = 0, True, list[Points]()
        if engine.num_moving_arcs:
            pilots = Pilots(engine, kernel.moves, seed, workers, progress)
            self._agreed = bool(choose_length(pilots).converged)
            self._length = pilots.rounds
            self._ends = [runner.chain.weights() for runner in pilots.runners]
        # They agreed from half their length on, and a twin is twice its rounds from its sample.
        self._needed_rounds = -(-self._length // 4)

    def default_rounds(self) -> int:
        cheap = min(_STEPS_A_TWIN // self._kernel.engine.num_arcs, _MOST_CHEAP_ROUNDS)
        return max(cheap, _LEAST_ROUNDS, self._needed_rounds if self._agreed else 0)

    def doubt(
        self, twins: Twins, comparison: Comparison, generator: np.random.Generator
    ) -> str | None:
        """Why the twins may share a bias of their samples, if they may."""
        if not self._agreed:
            length = counted(self._length, "round")
            cause = f"control chains from different starts still differ after {length}"
        elif twins.rounds < self._needed_rounds:
            needed = counted(self._needed_rounds, "round")
            cause = f"a pass takes at least {needed}, not {twins.rounds:,}"
        elif not all(self._reaches(end, twins, comparison, generator) for end in self._ends):
            cause = (
                "control chains did not come to look like the twins, which may be stuck near "
                f"their samples; try more rounds than {twins.rounds:,}"
            )
        else:
            return None
        return f"Chains mix too slowly here to vouch for a sample: {cause}."

    def _reaches(
        self, points: Points, twins: Twins, comparison: Comparison, generator: np.random.Generator
    ) -> bool:
        """A sample may lie in a trap that no control started from."""
        centre, deviation = comparison.centre, comparison.deviation
        reach = _NEAR * deviation * np.sqrt(len(comparison.groups))
        for seed in generator.integers(2**63, size=_MOST_LEGS).tolist():
            if (np.abs(twins.statistics.of(points[None])[0] - centre) <= reach)[_WATCHED].all():
                return True
            (points,) = self._kernel.advance([(points, seed)], 2 * twins.rounds)
        return False
