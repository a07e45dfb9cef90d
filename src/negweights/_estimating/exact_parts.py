"""The factors of a count that need no chain: lone arcs and cheap blocks."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np

from negweights._base.progress import Progress
from negweights._bounds import Bounds
from negweights._counting import TooCostly
from negweights._counting.blocks import Block
from negweights._counting.parts import Parts
from negweights._counting.totals import measure
from negweights._counting.values import Values
from negweights._domain import Domain
from negweights._graph import Graph
from negweights._law import LawLike, StatedLaw

# About what the shortest estimate would cost.
FREE_WORK_AN_ARC = 1e6


def split_off_exact(law: StatedLaw, progress: Progress | None) -> tuple[float, StatedLaw | None]:
    """The logarithm of the exact factors, and the blocks that are left. Their count is not 0."""
    parts = Parts.of(law, as_volume=law.is_real)
    logs, left = [_log_of_lone_arcs(parts)], []
    for done, (block, values) in enumerate(parts.blocks):
        if progress:
            progress("counting small blocks", done, len(parts.blocks))
        one = Parts(Counter(), [(block._replace(copies=block.copies[:1]), values)], parts.unit)
        try:
            logs.append(len(block.copies) * _log(measure(one, FREE_WORK_AN_ARC * block.num_arcs)))
        except TooCostly:
            left.append((block, values))
    return math.fsum(logs), _law_of(left, law, parts.unit or 1) if left else None


def log_of_all(graph: Graph, given: LawLike) -> float:
    """Of all weightings, consistent or not."""
    return _log_of_lone_arcs(Parts.unconstrained(StatedLaw.of(graph, given)))


def _law_of(
    blocks: list[tuple[Block, Values]], whole: StatedLaw, unit: Fraction | int
) -> StatedLaw:
    """On their tightened values, so that a lower bound that means "none" spoils no grid."""
    graph, arcs = whole.graph, np.concatenate([block.copies.ravel() for block, _ in blocks])
    nodes, ends = np.unique([graph.tails[arcs], graph.heads[arcs]], return_inverse=True)
    graph = Graph(*ends.reshape(2, -1), labels=[graph.labels[node] for node in nodes.tolist()])
    if whole.domain:
        widest = min((values for _, values in blocks), key=lambda values: values.low)
        kept = [(low, high) for low, high in widest.intervals if low < high or not whole.is_real]
        return StatedLaw.of(graph, Domain(*((low * unit, high * unit) for low, high in kept)))
    ranges = []
    for block, values in blocks:
        ranges += [*(values.ranges or values.intervals * block.num_arcs)] * len(block.copies)
    return StatedLaw.of(graph, Bounds(*np.array(ranges, object).T * unit))


def _log_of_lone_arcs(parts: Parts) -> float:
    return math.fsum(times * _log(parts.size(values)) for values, times in parts.alone.items())


def _log(number: int | Fraction) -> float:
    return math.log(number.numerator) - math.log(number.denominator) if number else -math.inf
