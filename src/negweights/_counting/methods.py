"""For each thing that is counted on a block, the method with the least predicted work."""

import math
from dataclasses import replace
from fractions import Fraction

from negweights._counting.blocks import Block
from negweights._counting.cycles import cycle_job, cycle_volume_job
from negweights._counting.dilation import dilation_job, family_job
from negweights._counting.direct import direct_job
from negweights._counting.interpolation import differences, evaluate
from negweights._counting.values import Values
from negweights._counting.work import Job, cheapest, product_work

_NOT_WORTH_IMPROVING = 1e6


def count_job(block: Block, values: Values) -> Job[int]:
    values = values.coarsest()
    if block.is_cycle:
        return cycle_job(values.kinds(range(block.num_arcs)), [-values.strict]).then(sum)
    best: Job[int] = direct_job(block, values).then(sum)
    if best.work < _NOT_WORTH_IMPROVING:
        return best
    best = cheapest(best, dilation_job(block, values, just_once=True).then(lambda at: at(1)))
    if values.strict and values.is_interval and values.odds == 1:
        # These weightings are the points inside the polytope of a domain that is wider by 1.
        wider = dilation_job(block, Values(((values.low - 1, values.high + 1),)))
        best = cheapest(best, wider.then(lambda at: abs(at(-1))))
    return best


def large_odds_job(block: Block, values: Values, odds: int) -> Job[int]:
    """The count is a polynomial in the odds, so it follows from those at small odds."""
    kinds = values.kinds(range(block.num_arcs))
    degree = sum(times for own, times in kinds.items() if own.low < 0)
    family = family_job(range(1, degree + 2), lambda x: count_job(block, replace(values, odds=x)))
    work = 2 * degree * product_work(degree * odds.bit_length(), odds.bit_length())
    return family.then(lambda counts: evaluate(differences(list(counts.values())), odds - 1), work)


def differences_job(block: Block, values: Values) -> Job[list[int]]:
    """The forward differences of the counts on the dilations by 1, 2, ..., dimension + 1."""
    factors = range(1, values.dimension(block.num_arcs) + 2)
    if block.is_cycle or values.length == 0:
        family = family_job(factors, lambda k: count_job(block, values.dilated(k)))
        return family.then(lambda counts: differences(list(counts.values())))
    return dilation_job(block, values).then(lambda at: differences([at(k) for k in factors]))


def volume_job(block: Block, values: Values) -> Job[Fraction]:
    if block.is_cycle:
        return cycle_volume_job(values.kinds(range(block.num_arcs)))
    leading = differences_job(block, values)
    return leading.then(lambda found: Fraction(found[-1], math.factorial(len(found) - 1)))
