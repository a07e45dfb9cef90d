"""Counting one block on one set of values, by the cheapest of the core's methods.

Each job gives a list. With no marked arc, it holds just the count. With one, it holds the count
for each value on that arc, as if that value had mass 1.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from negweights import _core
from negweights._base.grid import MAX_MAGNITUDE
from negweights._counting.blocks import Block
from negweights._counting.values import Values
from negweights._counting.work import HOPELESS, Job, Meter, cheapest, refusal

_HUGE_ARCS = 20_000
_NEGLIGIBLE_WORK = 1e5
_ENUMERATION_BATCH = 2**14

Method = _core.counting.HeightSum | _core.counting.Elimination


def direct_job(block: Block, values: Values, marked: int | None = None) -> Job[list[int]]:
    """The block is no plain cycle."""
    if values.strict and values.high <= 0:
        return Job.known([0])
    if values.magnitude > MAX_MAGNITUDE:
        return HOPELESS
    best = enumeration_job(block, values, marked)
    skeleton = _core.counting.skeleton(
        block.num_nodes, block.tails, block.heads, values.to_core(), values.strict, marked
    )
    if skeleton is None:
        return best
    best = cheapest(best, modular_job(_core.counting.Elimination(skeleton), block, values, marked))
    if best.work > _NEGLIGIBLE_WORK and skeleton.num_nodes <= _core.counting.MAX_HEIGHT_NODES:
        heights = modular_job(_core.counting.HeightSum(skeleton), block, values, marked)
        best = cheapest(best, heights)
    return best


def modular_job(method: Method, block: Block, values: Values, marked: int | None) -> Job[list[int]]:
    work_per_prime, words = method.estimate()
    num_primes = _num_primes(block, values)
    own = values.of_arc(marked or 0)
    entries = 1 if marked is None else min(own.size, -values.low * (block.num_nodes + 1))
    work = num_primes * (work_per_prime + 2e4 + entries * (300 + 20 * num_primes))

    def run(meter: Meter) -> list[int]:
        primes = _core.counting.primes(num_primes)
        residues = method.count(primes, lambda done: meter.show(min(done, work)))
        meter.add(work)
        # Summed while they are residues: an entry by itself may stand for a negative number.
        totals = _from_residues([list(accumulate(row)) for row in residues], primes)
        if marked is None:
            return totals
        low, last = own.low, len(totals) - 1
        return [totals[min(value - low, last)] for value in own]

    return Job(_core.counting.with_memory(work, words), run)


def enumeration_job(block: Block, values: Values, marked: int | None) -> Job[list[int]]:
    """For a few values that lie far apart. The last arc's values are counted, not listed."""
    last = values.of_arc(marked or 0)
    bits = values.bits(block.num_arcs) - math.log2(last.size)
    work = 2.0**bits * (100 + 20 * block.num_arcs) if bits < 900 else math.inf

    def run(meter: Meter) -> list[int]:
        order = np.roll(np.arange(block.num_arcs), -1 - (marked or 0))
        masses = values.of_arcs(order).to_core()
        odometer = _core.counting.Enumeration(
            block.num_nodes, block.tails[order], block.heads[order], masses, values.strict
        )
        least: Counter[int] = Counter()  # the other arcs' mass, by the least that the last needs
        done, others = 0, block.num_arcs - 1
        negative, other = values.odds.as_integer_ratio()
        while (batch := odometer.take(_ENUMERATION_BATCH, True))[0]:
            rows = batch[1].reshape(-1, block.num_arcs)
            if values.odds == 1:
                least.update(rows[:, -1].tolist())
            else:
                negatives = (rows[:, :-1] < values.first_other).sum(axis=1).tolist()
                for value, k in zip(rows[:, -1].tolist(), negatives, strict=True):
                    least[value] += negative**k * other ** (others - k)
            done += len(rows)
            meter.show(done * (100 + 20 * block.num_arcs))
        meter.add(work)
        if marked is None:
            return [sum(mass * last.at_least(value).total_mass() for value, mass in least.items())]
        return list(accumulate(least[value] for value in last))

    return Job(work, run)


def refuse_if_huge(block: Block, values: Values, task: str, limit: float) -> None:
    """For a block so large that even a proper estimate would take long."""
    if block.is_cycle:
        return
    if block.num_arcs > _HUGE_ARCS and block.num_nodes > _core.counting.MAX_HEIGHT_NODES:
        # Elimination, the only hope, makes a table for each bundle that leaves a branching node.
        pairs = block.tails.astype(np.int64) * block.num_nodes + block.heads
        pairs = np.sort(pairs[np.bincount(block.tails)[block.tails] > 1])
        least = 500.0 * np.count_nonzero(np.diff(pairs)) * _num_primes(block, values)
        if least > limit:
            raise refusal(task, least, limit, "more than")


def _num_primes(block: Block, values: Values) -> int:
    """The product of so many is above any count. Each has nearly a bit more than is counted on."""
    heaviest = max(values.odds.as_integer_ratio())
    bits = values.bits(block.num_arcs) + block.num_arcs * math.log2(heaviest)
    return int(bits) // _core.counting.BITS_PER_PRIME + 1


def _from_residues(residues: Sequence[Sequence[int]], primes: Sequence[int]) -> list[int]:
    """The Chinese remainder theorem, for a row of residues from each prime."""
    numbers, modulus = [0] * len(residues[0]), 1
    for row, prime in zip(residues, primes, strict=True):
        inverse = pow(modulus, -1, prime)
        numbers = [
            number + (residue - number) * inverse % prime * modulus
            for number, residue in zip(numbers, row, strict=True)
        ]
        modulus *= prime
    return numbers
