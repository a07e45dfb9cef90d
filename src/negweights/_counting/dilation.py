"""Wide domains from narrow ones.

The consistent real weightings of a block with m arcs form a polytope with integer vertices, since
the constraints on weights and heights are totally unimodular. So the count on a domain dilated by
k is a polynomial in k of degree m (Ehrhart), less one for each pinned arc. A count under odds, or
without zero cycles, is a signed sum over such polytopes, and so a polynomial too.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias, TypeVar

from negweights._counting.blocks import Block
from negweights._counting.direct import direct_job
from negweights._counting.interpolation import Surface, differences, evaluate
from negweights._counting.values import Values
from negweights._counting.work import HOPELESS, Job, Meter, cheapest

T = TypeVar("T")
Member = TypeVar("Member")

# The polynomial whose value at a factor from 1 up is the count on the domain dilated by it.
Dilations: TypeAlias = Callable[[int], int]

_PLANNING_WORK = 1e5
_MAX_DEGREE = 2000


def dilation_job(block: Block, values: Values, *, just_once: bool = False) -> Job[Dilations]:
    """`just_once` promises to ask for the factor 1 alone. Requires low <= 0 < high."""
    if block.num_arcs > _MAX_DEGREE:
        return HOPELESS
    factor, base = values.factored()
    needs_ray = not just_once or 2 * factor > base.dimension(block.num_arcs)
    best = _ray_job(block, base, factor) if needs_ray else HOPELESS
    if base.is_interval and not base.strict and base.length > block.num_nodes:
        best = cheapest(best, _cone_job(block, values, just_once))
    return best


def _ray_job(block: Block, base: Values, factor: int) -> Job[Dilations]:
    """On one interval, the value at -k counts the points inside the k-th dilation (reciprocity).

    That halves the factors needed. With gaps there is no such rule, and the intervals would merge
    at the factor 0. Ranges by arc may be pinned, and then have no inside. Inside the values from 0
    up, the first is 1.
    """
    degree = base.dimension(block.num_arcs)
    if base.strict:
        first = 1
    elif base.is_interval:
        first = -(degree // 2)
    else:
        first = 0 if base.ranges and base.odds == 1 else 1

    def at(k: int) -> Job[int]:
        if k == 0:
            return Job.known(1)
        if k > 0:
            return direct_job(block, base.dilated(k)).then(sum)
        inside = base.between(-k * base.low + 1, -k * base.high - 1)
        inside = replace(inside, strict=True, first_other=1)
        return direct_job(block, inside).then(lambda x: (-1) ** degree * x[0])

    def finish(counts: dict[int, int]) -> Dilations:
        leading = differences([counts[k] for k in sorted(counts)])
        return lambda k: evaluate(leading, k * factor - first)

    return family_job(sorted(range(first, first + degree + 1), key=abs), at).then(finish)


def _cone_job(block: Block, values: Values, just_once: bool) -> Job[Dilations]:
    """For an interval whose ends have no large common factor.

    The polytope changes its form only where i * low + j * high = 0 with i + j at most the number
    of nodes. Between two such rays it is the Minkowski sum of s times the one's polytope and t
    times the other's, and the count is a polynomial in s and t.
    """
    down, up = -values.low, values.high
    left, right = (1, 0), (0, 1)  # each as (-low, high)
    while sum(middle := (left[0] + right[0], left[1] + right[1])) <= block.num_nodes:
        if up * middle[0] >= down * middle[1]:
            left = middle
        else:
            right = middle
    s, t = down * right[1] - up * right[0], up * left[0] - down * left[1]

    def domain(point: tuple[int, int]) -> Values:
        i, j = point
        return values.between(-i * left[0] - j * right[0], i * left[1] + j * right[1])

    def at(point: tuple[int, int]) -> Job[int]:
        if domain(point).high == 0:
            return Job.known(1)
        return direct_job(block, domain(point)).then(sum)

    degree = block.num_arcs
    last_s, last_t = (min(s, degree), min(t, degree)) if just_once else (degree, degree)
    if degree > _MAX_DEGREE // 10 and min(last_s, last_t) > 10:
        return HOPELESS
    rows = [[(i, j) for j in range(min(last_t, degree - i) + 1)] for i in range(last_s + 1)]

    def finish(counts: dict[tuple[int, int], int]) -> Dilations:
        surface = Surface([[counts[point] for point in row] for row in rows])
        return lambda k: surface.at(k * s, k * t)

    points = sorted((point for row in rows for point in row), key=lambda p: domain(p).length)
    return family_job(points, at).then(finish)


def dilated_marginal_job(block: Block, values: Values, marked: int) -> Job[list[int]]:
    """The count for each value x on the marked arc, on an interval that is a dilation by k.

    For x from j * k to (j + 1) * k, it is a polynomial in the distances from x to these two.
    """
    factor, base = values.factored()
    degree = block.num_arcs - 1
    if not base.is_interval or base.odds != 1 or factor <= degree or degree > _MAX_DEGREE:
        return HOPELESS

    def finish(counts: dict[int, list[int]]) -> list[int]:
        result: list[int] = []
        for piece in range(base.length + 1):
            if counts[1][piece] == 0:  # the polytope is empty until the next piece begins
                result += [0] * factor
                continue
            last_t = degree if piece < base.length else 0
            surface = Surface(
                [
                    [
                        counts[s + t][piece * (s + t) + t] if s + t else 1
                        for t in range(min(last_t, degree - s) + 1)
                    ]
                    for s in range(degree + 1)
                ]
            )
            line = differences([surface.at(factor - t, t) for t in range(last_t + 1)])
            result += [evaluate(line, t) for t in range(factor if last_t else 1)]
        return result

    family = family_job(
        range(1, degree + 1), lambda k: direct_job(block, base.dilated(k), marked=marked)
    )
    return family.then(finish, 300.0 * degree * (values.size + base.length * degree**2))


def family_job(
    members: Sequence[Member], job_of: Callable[[Member], Job[T]]
) -> Job[dict[Member, T]]:
    """A job for each member. They ascend in cost, so a few give an estimate for all."""
    last = job_of(members[-1]).work
    if last > 1e14 or not math.isfinite(last):
        mean = last / 4
    elif last < _PLANNING_WORK:
        mean = last
    else:
        mean = sum(job_of(members[len(members) * i // 6]).work for i in (1, 3, 5)) / 3

    def run(meter: Meter) -> dict[Member, T]:
        return {member: job_of(member).run(meter) for member in members}

    return Job(max(last, len(members) * (mean + _PLANNING_WORK)), run)
