"""The paper's chains: RejSampler (`reject`) and NoRejSampler (`resample`, `lazy-min-cycle`).

`min-cycle` is NoRejSampler as it is defined: one draw from the weights that are allowed.

A step picks an arc and gives it a new weight. It has a random stream of its own, and uses it in
a way that does not depend on how paths are searched. So a seed alone fixes the trajectory.
"""

from collections.abc import Callable, Iterable, Sequence

from negweights_reference.paper.bellman_ford import distances_from
from negweights_reference.paper.domain import Domain, DomainLike, as_domain
from negweights_reference.paper.graph import Graph, GraphLike, as_graph
from negweights_reference.paper.law import Values
from negweights_reference.paper.starts import chain_arcs, starting_weights
from negweights_reference.paper.streams import Stream, numbered_stream
from negweights_reference.seeds import seed_of

# From the arc's values, its least weight and a stream to its new weight, or None to keep the old.
Rule = Callable[[Domain | Values, int, Stream], int | None]


def least_weight(graph: GraphLike, weights: Sequence[int], arc: int) -> int:
    """The arc (u, v) is on no negative cycle exactly if it weighs at least -dist(v, u)."""
    graph = as_graph(graph)
    tail, head = graph.arcs[arc]
    distances = distances_from(graph, weights, head)
    if tail not in distances:
        raise ValueError(f"arc {arc} is on no cycle, so no weight is too low for it")
    return -distances[tail]


def reject(values: Domain | Values, least: int, stream: Stream) -> int | None:
    candidate = values.draw(stream)
    return candidate if candidate >= least else None


def min_cycle(values: Domain | Values, least: int, stream: Stream) -> int:
    return values.at_least(least).draw(stream)


def lazy_min_cycle(values: Domain | Values, least: int, stream: Stream) -> int:
    """The paper's MinCycle: a search has to find the least weight only after a candidate fails."""
    candidate = values.draw(stream)
    return candidate if candidate >= least else min_cycle(values, least, stream)


def resample(values: Domain | Values, least: int, stream: Stream) -> int:
    """Each candidate has its law on a superset of the acceptable values, and so has the result."""
    candidate = values.draw(stream)
    while candidate < least:
        candidate = values.above(candidate).draw(stream)
    return candidate


RULES: dict[str, Rule] = {
    "reject": reject,
    "min-cycle": min_cycle,
    "resample": resample,
    "lazy-min-cycle": lazy_min_cycle,
}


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
    """With the same arguments and `rng`, it makes the steps of the library's `Chain`.

    `method` names one of RULES, or is a rule itself. In place of `rng`, `seed` gives the 64-bit
    word itself. With `values`, each arc has its own, and `domain` holds them all.
    """

    def __init__(
        self,
        graph: GraphLike,
        domain: DomainLike = (-100, 100),
        method: str | Rule = "resample",
        start: str | Sequence[int] = "uniform",
        seed: int | None = None,
        values: Sequence[Values] | None = None,
        *,
        rng: int | None = None,
    ) -> None:
        if seed is not None and rng is not None:
            raise ValueError("give rng or seed, not both")
        graph, domain, seed = (
            as_graph(graph),
            as_domain(domain),
            seed_of(rng) if seed is None else seed,
        )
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
