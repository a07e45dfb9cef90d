"""The paper's chains: RejSampler (`reject`) and NoRejSampler (`resample`, `min-cycle`).

A step picks an arc and gives it a new weight. It has a random stream of its own, and uses it in
a way that does not depend on how paths are searched. So a seed alone fixes the trajectory.
"""

from collections.abc import Callable, Iterable, Sequence

from negweights_reference.paper.bellman_ford import distances_from
from negweights_reference.paper.domain import Domain
from negweights_reference.paper.graph import Graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.starts import chain_arcs, starting_weights
from negweights_reference.paper.streams import Stream, numbered_stream

# From the arc's values, its least weight and a stream to its new weight, or None to keep the old.
Rule = Callable[[Domain | Values, int, Stream], int | None]


def least_weight(graph: Graph, weights: Sequence[int], arc: int) -> int:
    """The arc (u, v) is on no negative cycle exactly if it weighs at least -dist(v, u)."""
    tail, head = graph.arcs[arc]
    return -distances_from(graph, weights, head)[tail]


def reject(values: Domain | Values, least: int, stream: Stream) -> int | None:
    candidate = values.draw(stream)
    return candidate if candidate >= least else None


def min_cycle(values: Domain | Values, least: int, stream: Stream) -> int:
    return values.at_least(least).draw(stream)


def resample(values: Domain | Values, least: int, stream: Stream) -> int:
    """Each candidate has its law on a superset of the acceptable values, and so has the result."""
    candidate = values.draw(stream)
    while candidate < least:
        candidate = values.above(candidate).draw(stream)
    return candidate


RULES: dict[str, Rule] = {"reject": reject, "min-cycle": min_cycle, "resample": resample}


def sweep(
    graph: Graph,
    domain: Domain,
    weights: Sequence[int],
    arcs: Iterable[int],
    stream: Stream,
) -> list[int]:
    """Not in the paper: resample the given arcs in turn. Each step keeps the uniform law."""
    weights = list(weights)
    for arc in arcs:
        weights[arc] = resample(domain, least_weight(graph, weights, arc), stream)
    return weights


class EdgeChain:
    """`method` names one of RULES, or is a rule itself. `seed` is a 64-bit word.

    With `values`, each arc has its own, and `domain` holds them all.
    """

    def __init__(
        self,
        graph: Graph,
        domain: Domain,
        method: str | Rule,
        start: str | Sequence[int],
        seed: int,
        values: Sequence[Values] | None = None,
    ) -> None:
        self.graph, self.domain, self.seed = graph, domain, seed
        self.values: Sequence[Domain | Values] = values or [domain] * len(graph.arcs)
        self.rule = RULES[method] if isinstance(method, str) else method
        self.arcs = chain_arcs(graph, domain)
        self.weights = starting_weights(graph, domain, start, seed, values)
        self.steps = 0
        self.accepted = 0

    def step(self) -> None:
        stream = numbered_stream(self.seed, self.steps)
        arc = self.arcs[stream.below(len(self.arcs))]
        weight = self.rule(self.values[arc], least_weight(self.graph, self.weights, arc), stream)
        if weight is not None:
            self.weights[arc] = weight
            self.accepted += 1
        self.steps += 1

    def run(self, steps: int) -> "EdgeChain":
        for _ in range(steps if self.arcs else 0):
            self.step()
        return self
