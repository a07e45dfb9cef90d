"""Can a pass be trusted? A chain that hardly moves gives valid tests that notice nothing."""

import numpy as np

from negweights._auditing.comparing import Comparison
from negweights._auditing.statistics import Statistics
from negweights._auditing.twins import Twins
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._law import as_law
from negweights._progress import Progress
from negweights._sampling.engine import Engine
from negweights._sampling.kernel import Kernel

_WATCHED = [Statistics.MEAN, Statistics.NEGATIVE, Statistics.DEPTH]
_NEAR = 4
_MOST_LEGS = 32


def reaches_twins(
    graph: Graph,
    domain: Domain,
    twins: Twins,
    comparison: Comparison,
    generator: np.random.Generator,
    progress: Progress | None,
) -> bool:
    """Whether control chains that know nothing of the samples come to look like their twins.

    One chain may merely pass by a biased sample on its way, so two approach from opposite sides.
    """
    kernel = twins.source
    if not isinstance(kernel, Kernel):
        return True
    centre, deviation = comparison.band()
    reach = _NEAR * deviation * np.sqrt(len(comparison.groups))
    starter = Engine(as_law(graph, domain)).new_chain()

    def arrives(start: str) -> bool:
        first_seed, *seeds = generator.integers(2**63, size=1 + _MOST_LEGS).tolist()
        starter.restart(start, first_seed)
        points = starter.weights()
        for leg, seed in enumerate(seeds):
            points, _ = kernel.advance(points, seed, 2 * twins.rounds)
            if (np.abs(twins.statistics.of(points[None])[0] - centre) <= reach)[_WATCHED].all():
                return True
            if progress:
                progress(f"control chain from the {start} start", leg + 1, _MOST_LEGS)
        return False

    return arrives("uniform") and arrives("cone")
