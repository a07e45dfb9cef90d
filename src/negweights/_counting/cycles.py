"""A plain cycle, in closed form: its weights fall short of the maximum by a limited total.

The shortfalls from one interval have the generating function (x^first - x^beyond) / (1 - x). So
those of n arcs have a product of sparse polynomials above, and binomial coefficients below.
"""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

from negweights._core.counting import with_memory
from negweights._counting.values import Values
from negweights._counting.work import Job, Meter, as_work, product_work

# Polynomials, as coefficients by exponent, each with the power that it is raised to.
Powers: TypeAlias = Sequence[tuple[dict[int, int], int]]


def cycle_job(arcs: Counter[Values], extras: Sequence[int] = (0,)) -> Job[list[int]]:
    """For each of the ascending extras, the weightings whose sum plus the extra is at least 0."""
    order, bases, small, large = 0, [], 0.0, 0.0
    for values, times in arcs.items():
        if values.size <= 2 * len(values.intervals):
            base = {values.high - value: values.mass(value) for value in values}
        else:
            base = _ends(values, 1)
            order += times
            large += times * math.log2(values.size + 1)
        bases.append((base, times))
        small += times * math.log2(sum(map(abs, base.values())))
    greatest = sum(values.high * times for values, times in arcs.items())
    budgets = [greatest + extra for extra in extras]
    terms, steps = _cost_of_product(bases, budgets[-1])
    gap = min(max(budgets[-1], 0) // max(int(min(terms, 1e18)), 1) + 1, order)
    binomial = 4 * (large / 30) * (gap * math.log2(abs(budgets[-1]) + order + 2) / 30)
    each_budget = 1000 + product_work(small, large) + large / 2
    work_per_term = steps * (500 + small / 5) + binomial + len(budgets) * each_budget

    def run(meter: Meter) -> list[int]:
        totals, binomials = [0] * len(budgets), _Binomials(order)
        for exponent, coefficient in _product(bases, budgets[-1]):
            for index in reversed(range(len(budgets))):
                if budgets[index] >= exponent:
                    totals[index] += coefficient * binomials.at(budgets[index] - exponent)
            meter.add(work_per_term)
        return totals

    return Job(terms * work_per_term, run)


def cycle_volume_job(arcs: Counter[Values]) -> Job[Fraction]:
    """The same with real intervals, where a power takes the place of the binomial coefficient."""
    bases = [(_ends(values, 0), times) for values, times in arcs.items() if values.length]
    budget = sum(values.high * times for values, times in arcs.items())
    order = sum(times for _, times in bases)
    bits = order * math.log2(budget + 1)
    terms, steps = _cost_of_product(bases, budget)
    work_per_term = steps * (500 + order / 5) + product_work(bits, bits)

    def run(meter: Meter) -> Fraction:
        total = 0
        for exponent, coefficient in _product(bases, budget):
            total += coefficient * (budget - exponent) ** order
            meter.add(work_per_term)
        return Fraction(total, math.factorial(order))

    return Job(terms * work_per_term, run)


def _ends(values: Values, width_of_a_value: int) -> dict[int, int]:
    signs: Counter[int] = Counter()
    for low, high in values.intervals:
        signs[values.high - high] += values.mass(high)
        signs[values.high - low + width_of_a_value] -= values.mass(low)
        if low < 0 <= high:
            signs[values.high + width_of_a_value] += values.mass(-1) - values.mass(0)
    return {exponent: sign for exponent, sign in signs.items() if sign}


def _cost_of_product(bases: Powers, limit: int) -> tuple[float, float]:
    """Bounds on its terms, and on the multiplications for each."""
    if len(bases) == 1:
        return _num_terms(*bases[0], limit), len(bases[0][0])
    common = math.gcd(*(exponent for base, _ in bases for exponent in base)) or 1
    multiples, terms, steps = as_work(max(limit, 0) // common + 1), 1.0, 0.0
    for base, power in bases:
        own = _num_terms(base, power, limit)
        steps += own * (terms + len(base))
        terms = min(terms * own, multiples)
    # They are all held at once, so their memory counts.
    words = terms * (30 + sum(power for _, power in bases) / 16)
    return (terms, with_memory(500 * steps, words) / 500 / terms) if terms < 1e18 else (math.inf, 1)


def _product(bases: Powers, limit: int) -> Iterable[tuple[int, int]]:
    """The terms up to an exponent, ascending."""
    if len(bases) == 1:
        return _power(*bases[0], limit)
    terms = {0: 1}
    for base, power in bases:
        earlier, terms = terms, defaultdict(int)
        for step, factor in _power(base, power, limit):
            for exponent, coefficient in earlier.items():
                if exponent + step <= limit:
                    terms[exponent + step] += coefficient * factor
    return sorted(terms.items())


def _num_terms(base: dict[int, int], power: int, limit: int) -> float:
    """At most so many terms of the power have an exponent up to the limit."""
    multiples = max(limit, 0) // (math.gcd(*base) or 1) + 1
    return as_work(min(multiples, math.comb(power + len(base) - 1, min(power, len(base) - 1, 999))))


def _power(base: dict[int, int], power: int, limit: int) -> Iterator[tuple[int, int]]:
    """The terms of base**power up to an exponent, ascending. The base has a constant term.

    Q = P**n satisfies Q' P = n P' Q, which gives each coefficient from the earlier ones.
    """
    steps = [(step, factor) for step, factor in base.items() if step > 0]
    waiting, sums = [0], {0: base[0] ** (power + 1)}
    while waiting:
        exponent = heapq.heappop(waiting)
        coefficient = sums.pop(exponent) // (max(exponent, 1) * base[0])
        if coefficient == 0:
            continue
        yield exponent, coefficient
        for step, factor in steps:
            later = exponent + step
            if later <= limit:
                if later not in sums:
                    heapq.heappush(waiting, later)
                sums[later] = sums.get(later, 0) + factor * (power * step - exponent) * coefficient


class _Binomials:
    """The number of ways for `order` numbers from 0 up to sum to at most a total."""

    def __init__(self, order: int) -> None:
        self._order, self._total, self._value = order, 0, 1

    def at(self, total: int) -> int:
        order, gap = self._order, self._total - total
        if 0 <= gap <= order // 4:  # a short step down from the last one is cheaper
            self._value *= math.perm(self._total, gap)
            self._value //= math.perm(self._total + order, gap)
        else:
            self._value = math.comb(total + order, order)
        self._total = total
        return self._value
