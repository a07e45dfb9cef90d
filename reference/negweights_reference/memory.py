"""The memory test: do a flat and a valley pilot still differ in the direction of their starts?

Two chains that have forgotten their starts have one law, so each is as likely as the other to have
the heavier weight on an arc. The expected vote is then 0, whatever the law and the ranges are.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from negweights_reference.paper.graph import Graph
from negweights_reference.regions import tour

ARCS_A_CELL = 32
MARGIN = 0.5


def sign(value: int) -> int:
    return (value > 0) - (value < 0)


def sides(
    graph: Graph, lows: Sequence[int], flat_heights: Sequence[int], valley_heights: Sequence[int]
) -> list[int]:
    """By arc, +1 if the flat start's heights force it to be heavier than the valley's do."""

    def least_weights(heights: Sequence[int]) -> Iterator[int]:
        for (tail, head), low in zip(graph.arcs, lows, strict=True):
            yield max(low, heights[head] - heights[tail])

    pairs = zip(least_weights(flat_heights), least_weights(valley_heights), strict=True)
    return [sign(flat - valley) for flat, valley in pairs]


def votes(sides: Sequence[int], flat: Sequence[int], valley: Sequence[int]) -> list[int]:
    """By arc, from the two pilots' weights after one round."""
    return [side * sign(a - b) for side, a, b in zip(sides, flat, valley, strict=True)]


def regions(graph: Graph, scales: Sequence[int], backwards: bool) -> Iterator[list[int]]:
    """The arcs of each run of 1, 2, 4, ... cells along a tour. The runs overlap by half.

    A node brings the arcs that leave it. Nodes whose narrowest arcs have one scale stay together.
    """
    leaving: list[list[int]] = [[] for _ in range(graph.num_nodes)]
    for arc, (tail, _) in enumerate(graph.arcs):
        leaving[tail].append(arc)
    nodes = tour(graph.reverse() if backwards else graph)
    nodes.sort(key=lambda node: min(scales[arc] for arc in leaving[node]))
    cells: list[list[int]] = [[] for _ in range(0, len(graph.arcs), ARCS_A_CELL)]
    arcs_before = 0
    for node in nodes:
        cells[arcs_before // ARCS_A_CELL] += leaving[node]
        arcs_before += len(leaving[node])
    for level in range((len(cells) - 1).bit_length() + 1):
        length = 2**level
        for first in range(0, len(cells), max(length // 2, 1)):
            yield [arc for cell in cells[first : first + length] for arc in cell]
            if first + length >= len(cells):
                break


def score(region: Sequence[int], batches: Sequence[Sequence[int]]) -> float:
    """The sum of the region's votes over its noise. A batch has each arc's votes of a few rounds.

    If arcs are independent, the squares of their totals give the noise. Where they move together,
    it shows in the changes from batch to batch, which a slow drift hardly raises.
    """
    by_arc = [sum(batch[arc] for batch in batches) for arc in region]
    by_batch = [sum(batch[arc] for arc in region) for batch in batches]
    changes = [(later - earlier) ** 2 for earlier, later in pairwise(by_batch)]
    in_time = len(batches) * sum(changes) / len(changes) / 2
    return sum(by_arc) / math.sqrt(max(sum(total**2 for total in by_arc), in_time, 1))


def limit(count: int) -> float:
    """About the greatest of that many standard normal scores, and a margin."""
    return math.sqrt(2 * math.log(2) * count.bit_length()) + MARGIN


def failures(scores: Sequence[float], suspects: set[int]) -> set[int]:
    """The regions that fail. Suspects have failed before, and get the limit for their number."""
    return {
        region
        for region, own in enumerate(scores)
        if own > limit(len(suspects) if region in suspects else len(scores))
    }
