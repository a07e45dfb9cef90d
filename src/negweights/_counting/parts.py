"""Taking a law apart into independent pieces, and multiplying what is counted on each."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from negweights._base.exact_numbers import is_above
from negweights._base.progress import Progress
from negweights._check import check
from negweights._counting.blocks import Block, always_consistent, blocks_of, tightened
from negweights._counting.direct import refuse_if_huge
from negweights._counting.values import Values
from negweights._counting.work import Job, product_work, run_all
from negweights._law import StatedLaw
from negweights._law.feasibility import held_arcs


@dataclass(frozen=True)
class Parts:
    """Every cycle is a loop or lies in one block, so a count is a product over these.

    Attributes:
        alone: the arcs whose weights do not depend on any other, by what they may weigh.
        blocks: the largest first, each with the values that all its copies have.
        unit: for a volume, the length that a value of 1 stands for.
    """

    alone: Counter[Values]
    blocks: list[tuple[Block, Values]]
    unit: Fraction | None = None

    @classmethod
    def of(cls, law: StatedLaw, *, as_volume: bool = False, strict: bool = False) -> "Parts":
        """`strict` rules out cycles of weight 0 as well."""
        graph, (values, unit) = law.graph, Values.of(law, as_volume=as_volume, strict=strict)
        if _is_empty(law, as_volume, strict):
            return cls(Counter([Values(())]), [], unit)
        parts, is_loop = cls(Counter(), [], unit), graph.tails == graph.heads
        for own, times in values.kinds(np.flatnonzero(is_loop)).items():
            parts.alone[own.at_least(int(strict))] += times
        is_free = ~is_loop
        for shape in blocks_of(graph):
            is_free[shape.copies] = False
            for block, given in _alike(shape, values):
                own = tightened(block, given)
                if not always_consistent(block, own):
                    parts.blocks.append((block, own))
                    continue
                for kind, times in own.kinds(range(block.num_arcs)).items():
                    parts.alone[kind] += times * len(block.copies)
        parts.alone.update(values.kinds(np.flatnonzero(is_free)))
        return parts

    @classmethod
    def unconstrained(cls, law: StatedLaw) -> "Parts":
        """Of all weightings, consistent or not."""
        values, unit = Values.of(law, as_volume=law.is_real)
        return cls(values.kinds(range(law.graph.num_arcs)), [], unit)

    @property
    def bits(self) -> float:
        """The binary logarithm of a bound on the count."""
        bits = sum(values.bits(times) for values, times in self.alone.items() if values.size)
        return bits + sum(
            own.bits(block.num_arcs) * len(block.copies) for block, own in self.blocks
        )

    def size(self, values: Values) -> int | Fraction:
        """What an arc that is alone contributes. A pinned arc is no dimension of a volume."""
        return values.length * self.unit if self.unit and values.length else values.size

    def product(
        self,
        task: str,
        size_of: Callable[[Values], Any],
        job_of: Callable[[Block, Values], Job[Any]],
        limit: float,
        progress: Progress | None,
        bits: float,
    ) -> Any:
        """Of numbers or polynomials, which take about so many `bits` in all."""
        for block, values in self.blocks:
            refuse_if_huge(block, values, task, limit)
        jobs = (job_of(block, values) for block, values in self.blocks)
        results = run_all(task, jobs, limit, progress, 2 * product_work(bits / 2, bits / 2))
        factors = [
            x ** len(block.copies) for x, (block, _) in zip(results, self.blocks, strict=True)
        ]
        factors += [size_of(values) ** times for values, times in self.alone.items()]
        while len(factors) > 1:  # in pairs, since one by one takes quadratic time
            factors = [math.prod(factors[i : i + 2]) for i in range(0, len(factors), 2)]
        return math.prod(factors)


def _is_empty(law: StatedLaw, as_volume: bool, strict: bool) -> bool:
    """A cycle of upper bounds is negative; or it is zero, and its arcs need room."""
    if law.domain and law.domain.high > 0:
        return False
    lows, highs = law.ends()
    if not check(law.graph, highs):
        return True
    needs_room = is_above(highs, lows) & as_volume | strict
    return bool(needs_room.any() and held_arcs(law)[needs_room].any())


def _alike(shape: Block, values: Values) -> Iterator[tuple[Block, Values]]:
    """The copies of a block, in groups that have equal ranges."""
    if not values.ranges:
        yield shape, values
        return
    groups = defaultdict(list)
    for arcs in shape.copies.tolist():
        groups[values.of_arcs(arcs)].append(arcs)
    for own, copies in groups.items():
        yield shape._replace(copies=np.array(copies)), own
