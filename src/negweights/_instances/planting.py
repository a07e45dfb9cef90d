"""Makes a consistent weighting inconsistent by the least change."""

import heapq
import math
from collections.abc import Hashable, Iterable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.arguments import whole_number
from negweights._base.exact_numbers import Scaled
from negweights._base.plurals import counted
from negweights._base.seeds import RngLike, draw_seed
from negweights._check import check
from negweights._domain import Domain, DomainLike, as_domain
from negweights._graph import Graph
from negweights._instances.long_cycles import long_cycle
from negweights._io import GraphLike
from negweights._paths import hops_from
from negweights._paths.nodes import Nodes, weighted

# With a least length, the search for a single arc ends after it has settled so many nodes.
_PATIENCE = 100_000
_LONG_CYCLES_TRIED = 8


def plant_negative_cycle(
    graph: GraphLike,
    weights: Iterable[Any] | None = None,
    *,
    domain: "DomainLike | None" = None,
    min_length: int = 1,
    source: Hashable | None = None,
    rng: RngLike = None,
    weight: Hashable | None = None,
) -> Graph:
    """Lower one arc just enough to make a negative cycle, and return the weighted graph.

    Every negative cycle then runs through that arc. It weighs -1 if the weights are integers, and
    one unit of their finest common step otherwise, rounded down to a float for floats. Of the arcs
    into a random node, the one with the longest cycle is taken. `check` finds that cycle.

    Args:
        graph: anything that `check` takes.
        weights: a consistent weighting; by default the graph's own.
        domain: if given, each changed weight must lie in it.
        min_length: the fewest arcs that a negative cycle may have. If no single arc is found for
            that, the arcs of a long cycle are lowered first, and its shortcuts raised a little.
        source: if given, a node that must reach the cycle, as for `shortest_paths`.
        rng: a seed or a NumPy generator.
        weight: the attribute or column that holds the graph's own weights.

    Raises:
        ValueError: if the weights are not consistent, no arc can be lowered far enough, or no
            cycle of that length is found. The search may miss the very longest cycles.

    >>> planted = plant_negative_cycle([(0, 1, 4), (1, 2, -3), (2, 0, 2)], rng=1)
    >>> check(planted).cycle_weight
    -1
    """
    given, graph = graph, weighted(graph, weights, weight)
    min_length = whole_number(min_length, "min_length")
    allowed = None if domain is None else as_domain(domain)
    generator = np.random.default_rng(draw_seed(rng))
    component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
    on_cycles = component[graph.tails] == component[graph.heads]
    if source is not None:
        on_cycles &= hops_from(graph, Nodes(graph, given).index(source))[graph.tails] >= 0
    planter = _Planter(graph, np.flatnonzero(on_cycles), allowed)
    if not on_cycles.any():
        raise ValueError(
            "the graph has no cycle" if source is None else "the source reaches no cycle"
        )
    if min_length > (largest := np.bincount(component)[component[graph.tails[on_cycles]]].max()):
        arcs = counted(min_length, "arc")
        raise ValueError(f"no cycle has {arcs}: none can have over {largest:,}")

    for root in generator.permutation(planter.nodes_on_cycles):
        if planted := planter.lower_an_arc_into(int(root), min_length):
            return planted
        if min_length > 1 and planter.nodes_settled > _PATIENCE:
            break
    if min_length <= 1:
        raise ValueError(
            f"no single arc can make a cycle just negative within the domain {allowed}"
        )
    return planter.along_a_long_cycle(min_length, generator)


class _Planter:
    """Works on reduced weights, in Python's integers so that nothing is rounded."""

    def __init__(
        self, graph: Graph, arcs: NDArray[Any], allowed: Domain | None, step: Fraction | None = None
    ) -> None:
        assert graph.weights is not None
        self._graph, self._values, self._allowed = graph, graph.weights, allowed
        scaled = Scaled.of(graph.weights)
        self._unit = min(scaled.unit, Fraction(1)) if step is None else step
        self._lengths = scaled.numerators.astype(object) * int(scaled.unit / self._unit)
        potential = check(graph, self._lengths).potential
        if potential is None:
            raise ValueError("the weights have a negative cycle already")
        self._reduced = self._lengths + potential[graph.tails] - potential[graph.heads]
        self._arcs = arcs[np.argsort(graph.tails[arcs], kind="stable")]
        self._first = np.searchsorted(graph.tails[self._arcs], np.arange(graph.num_nodes + 1))
        self._in_degree = np.bincount(graph.heads[arcs], minlength=graph.num_nodes)
        self.nodes_on_cycles = np.flatnonzero(self._in_degree)
        self.nodes_settled = 0

    def lower_an_arc_into(self, root: int, min_length: int) -> Graph | None:
        for length, arc, cycle_weight in sorted(self._closing_arcs(root), reverse=True):
            lowered = self._value(self._lengths[arc] - cycle_weight - 1, -1)
            if length >= min_length and self._allows(lowered):
                return self._changed({arc: lowered})
        return None

    def along_a_long_cycle(self, min_length: int, generator: np.random.Generator) -> Graph:
        graph, longest = self._graph, 0
        tight = (self._lengths - self._reduced)[self._arcs].tolist()
        fits = {length: self._allows(self._value(length, 1)) for length in set(tight)}
        usable = self._arcs[[fits[length] for length in tight]]
        for turn in range(_LONG_CYCLES_TRIED):
            # A longer cycle leaves room for the shortcuts that cannot be raised.
            cycle = long_cycle(graph, usable, min_length + min_length * turn // 2, generator)
            if len(cycle) < min_length:
                longest = max(longest, len(cycle))
                continue
            planter = _Planter(self._favouring(cycle), self._arcs, self._allowed, self._unit)
            # The heaviest arcs have the most room below them.
            for arc in sorted(cycle, key=lambda arc: -planter._lengths[arc])[:3]:
                if planted := planter.lower_an_arc_into(int(graph.heads[arc]), min_length):
                    return planted
        within = "" if self._allowed is None else f" within the domain {self._allowed}"
        found = f"; the longest candidate has {longest:,}" if longest else ""
        raise ValueError(
            f"found no cycle of {counted(min_length, 'arc')} or more that can be made the only "
            f"negative one{within}{found}"
        )

    def _favouring(self, cycle: list[int]) -> Graph:
        """The graph with this cycle at weight 0, and the ways that leave it made heavier."""
        graph, tight = self._graph, self._lengths - self._reduced
        # Floats are rounded up, and the margin must outweigh that along the whole cycle.
        is_float = self._values.dtype == np.float64
        margin = max(1, max(abs(self._lengths)) >> 28) if is_float else 1
        rivals = np.flatnonzero(self._reduced < margin)
        room = math.inf if self._allowed is None else self._allowed.high // self._unit - margin
        # An arc at the top of the domain cannot be raised, so those that follow it are.
        passed = np.concatenate([cycle, rivals[tight[rivals] > room]])
        beside = hops_from(graph, int(graph.tails[cycle[0]]), passed) >= 0
        changes = {
            arc: self._least_from(self._value(tight[arc] + margin, 1))
            for arc in rivals[beside[graph.tails[rivals]]].tolist()
        }
        changes |= {arc: self._value(tight[arc], 1) for arc in cycle}
        return self._changed({arc: value for arc, value in changes.items() if value is not None})

    def _closing_arcs(self, root: int) -> Iterator[tuple[int, int, int]]:
        """Each arc into `root`, between the fewest arcs and the weight of its lightest cycles."""
        queue, best, settled = [(0, 1, root)], {root: (0, 1)}, set()
        remaining = self._in_degree[root]
        while remaining:
            distance, hops, node = heapq.heappop(queue)
            if node in settled:
                continue
            settled.add(node)
            self.nodes_settled += 1
            arcs = self._arcs[self._first[node] : self._first[node + 1]]
            heads, lengths = self._graph.heads[arcs].tolist(), self._reduced[arcs].tolist()
            for arc, head, length in zip(arcs.tolist(), heads, lengths, strict=True):
                onward = distance + length, hops + 1
                if head == root:
                    remaining -= 1
                    yield hops, arc, distance + length
                elif head not in best or onward < best[head]:
                    best[head] = onward
                    heapq.heappush(queue, (*onward, head))

    def _value(self, length: int, side: int) -> int | float | Fraction:
        """In the kind of the other weights. A float is rounded to that side."""
        exact = length * self._unit
        if self._values.dtype == np.float64:
            nearest = float(exact)
            is_on_side = nearest >= exact if side > 0 else nearest <= exact
            return nearest if is_on_side else math.nextafter(nearest, side * math.inf)
        return int(exact) if exact.denominator == 1 else exact

    def _allows(self, value: int | float | Fraction) -> bool:
        return self._allowed is None or value in self._allowed

    def _least_from(self, value: int | float | Fraction) -> int | float | Fraction | None:
        if self._allowed is None or value in self._allowed:
            return value
        lows = (low for low, _ in self._allowed.intervals if low > value)
        return next((self._value(math.ceil(low / self._unit), 1) for low in lows), None)

    def _changed(self, changes: dict[int, Any]) -> Graph:
        values = self._values.tolist()
        for arc, value in changes.items():
            values[arc] = value
        return self._graph.with_weights(values)
