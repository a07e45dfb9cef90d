"""An edge chain as someone else might write it, and faults to plant in it."""

import heapq
import math
import random
from collections.abc import Iterator
from typing import Any

import negweights as nw

FAULTS = {
    "high": "the least weight is one too high",
    "low": "the least weight is one too low",
    "high on long paths": "one too high, on paths of eight arcs or more",
    "low on long paths": "one too low, on paths of eight arcs or more",
    "stale": "the potential is not repaired",
    "clamped": "a draw below the least weight is raised to it",
    "unpicked": "the last arc on a cycle is never picked",
}
_LONG = 8


class ForeignChain:
    """Dijkstra's algorithm over a potential, in Python's own numbers. It starts at `high`."""

    def __init__(self, graph: nw.Graph, low: Any, high: Any, seed: int, fault: str = "") -> None:
        self.arcs = list(zip(graph.tails.tolist(), graph.heads.tolist(), strict=True))
        self.low, self.high, self.fault, self.random = low, high, fault, random.Random(seed)
        self.weights, self.potential = [high] * len(self.arcs), [0] * graph.num_nodes
        self.leaving: list[list[int]] = [[] for _ in self.potential]
        for arc, (tail, _) in enumerate(self.arcs):
            self.leaving[tail].append(arc)
        self.picked = list(range(len(self.arcs)))
        if fault == "unpicked":
            self.picked.remove(max(arc for arc in self.picked if self._is_on_cycle(arc)))

    def steps(self, count: int, rejects: bool = False) -> Iterator[tuple[Any, ...]]:
        draw = self.random.uniform if isinstance(self.low, float) else self.random.randint
        for _ in range(count):
            arc = self.random.choice(self.picked)
            tail, head = self.arcs[arc]
            rise = self.potential[head] - self.potential[tail]
            settled = self._search(head, tail, rise - self.low + 1)
            distance, path_arcs = settled.get(tail, (math.inf, 0))
            least = min(max(rise - distance + self._error(path_arcs), self.low), self.high)
            weight = proposal = draw(self.low if rejects else least, self.high)
            if self.fault == "clamped":
                weight = max(proposal if rejects else draw(self.low, self.high), least)
            if weight >= least:
                self.weights[arc] = weight
                for node, (reach, _) in settled.items() if self.fault != "stale" else ():
                    self.potential[node] -= max(rise - weight - reach, 0)
            yield (arc, proposal, self.weights[arc]) if rejects else (arc, weight)

    def _error(self, path_arcs: int) -> int:
        if self.fault.endswith("long paths") and path_arcs < _LONG:
            return 0
        return self.fault.startswith("high") - self.fault.startswith("low")

    def _is_on_cycle(self, arc: int) -> bool:
        tail, head = self.arcs[arc]
        return tail in self._search(head, tail, math.inf)

    def _search(self, source: int, target: int, radius: Any) -> dict[int, tuple[Any, int]]:
        """The reduced distance and the number of arcs to each node, until the target."""
        settled: dict[int, tuple[Any, int]] = {}
        queue = [(0, 0, source)]
        while queue and target not in settled:
            reach, path_arcs, node = heapq.heappop(queue)
            if node in settled:
                continue
            settled[node] = reach, path_arcs
            for arc in self.leaving[node]:
                head = self.arcs[arc][1]
                length = reach + self.weights[arc] + self.potential[node] - self.potential[head]
                if length < radius and head not in settled:
                    heapq.heappush(queue, (length, path_arcs + 1, head))
        return settled
