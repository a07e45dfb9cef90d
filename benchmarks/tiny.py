"""The cost of a sample where the graph is tiny."""

from functools import partial
from statistics import median

import negweights as nw
from benchmarks.common import Setup, header, row, seconds
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.edge_chain import EdgeChain
from negweights_reference.paper.graph import complete_graph
from negweights_reference.paper.rejection import first_consistent
from negweights_reference.paper.streams import numbered_stream

GRAPH, DOMAIN, STEPS = complete_graph(3), Domain((-1, 1)), 100


def _reference_chain(seed: int) -> object:
    return EdgeChain(GRAPH, DOMAIN, "resample", "uniform", seed).run(STEPS)


def _reference_rejection(seed: int) -> object:
    return first_consistent(GRAPH, partial(DOMAIN.draw, numbered_stream(seed, 0)))


def run(setup: Setup) -> None:
    """Many samples of a tiny graph, on one thread, against the plain-Python reference."""
    draw = partial(nw.sample_many, GRAPH.arcs, (-1, 1), size=10**5, rng=1, workers=1)
    header("K3 on -1..1", "Reference, µs a sample", "`sample_many`", "Ratio")
    for name, ours, theirs in [
        (
            f"`resample`, {STEPS} steps",
            partial(draw, method="resample", steps=STEPS),
            _reference_chain,
        ),
        ("the default, against exact rejection", draw, _reference_rejection),
    ]:
        slow = median(seconds(list, map(theirs, range(500))) for _ in range(setup.repeats)) / 500
        fast = median(seconds(ours) for _ in range(setup.repeats)) / 10**5
        row(name, f"{1e6 * slow:.0f}", f"{1e6 * fast:.2f}", f"{slow / fast:.0f}")
