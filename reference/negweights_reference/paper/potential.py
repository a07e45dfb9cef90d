"""Potentials, and the paper's lemmas on repairing one after an arc's weight has dropped.

Distances here are in the reduced weights from before the drop. The repairs hold if the drop
makes no negative cycle, which is to say that dist(head, tail) is at least the deficit.
"""

from collections.abc import Mapping, Sequence

from negweights_reference.paper.graph import Graph


def reduced_weights(graph: Graph, weights: Sequence[int], potential: Sequence[int]) -> list[int]:
    """Johnson's lemma: along a path the potentials telescope, so shortest paths stay shortest."""
    return [
        weight + potential[tail] - potential[head]
        for (tail, head), weight in zip(graph.arcs, weights, strict=True)
    ]


def is_feasible(graph: Graph, weights: Sequence[int], potential: Sequence[int]) -> bool:
    """A cycle's reduced weight is its weight, so a feasible potential proves consistency."""
    return all(weight >= 0 for weight in reduced_weights(graph, weights, potential))


def deficit_of(graph: Graph, potential: Sequence[int], arc: int, weight: int) -> int:
    """How far below zero the arc's reduced weight would be. If positive, the arc is broken."""
    tail, head = graph.arcs[arc]
    return potential[head] - potential[tail] - weight


def repair_forward(
    potential: Sequence[int], from_head: Mapping[int, int], deficit: int
) -> list[int]:
    """Lower the head by the deficit, and the nodes after it by what their distance leaves.

    `from_head` needs to hold only the distances below the deficit.
    """
    return [p - max(0, deficit - from_head.get(x, deficit)) for x, p in enumerate(potential)]


def repair_backward(
    potential: Sequence[int], to_tail: Mapping[int, int], deficit: int
) -> list[int]:
    """The mirror image: raise the tail and the nodes before it."""
    return [p + max(0, deficit - to_tail.get(x, deficit)) for x, p in enumerate(potential)]


def repair_split(
    potential: Sequence[int],
    from_head: Mapping[int, int],
    to_tail: Mapping[int, int],
    head_share: int,
    tail_share: int,
) -> list[int]:
    """Any two non-negative shares that add up to the deficit repair the arc together."""
    return repair_backward(repair_forward(potential, from_head, head_share), to_tail, tail_share)
