"""How many weightings are consistent: as a number, a volume or a polynomial."""

import math
from fractions import Fraction
from typing import Any

from negweights._base.extras import require
from negweights._base.progress import Progress
from negweights._bounds import Bounds
from negweights._counting.bounded import bounded_total
from negweights._counting.cycles import cycle_job, cycle_volume_job
from negweights._counting.dilation import dilation_job, family_job
from negweights._counting.direct import direct_job, refuse_if_huge
from negweights._counting.interpolation import coefficients, differences
from negweights._counting.parts import Block, Parts
from negweights._counting.values import Values
from negweights._counting.work import Job, cheapest, product_work, run_all, work_limit
from negweights._domain import Domain, DomainLike
from negweights._io import GraphLike, as_graph
from negweights._law import LawLike, as_ranges, in_units, with_decimals

_NOT_WORTH_IMPROVING = 1e6


def count(
    graph: GraphLike,
    domain: LawLike = (-100, 100),
    *,
    decimals: int | None = None,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> int:
    """The exact number of consistent weightings.

    Args:
        graph: any kind of graph that `sample` takes.
        domain: a finite domain: `(low, high)` of ints, a set, a range, a `Domain` or `Bounds`.
        decimals: count the weightings whose weights have this many decimals, as in `sample`.
        max_work: the most work to take on, in units of about one machine multiplication. Default:
            1e11.
        progress: called now and then with a stage's name, the work done and the estimated total.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is real.

    >>> count([(0, 1), (1, 2), (2, 0)], (-1, 1))
    17
    """
    graph, limit = as_graph(graph), work_limit(max_work)
    units = in_units(as_ranges(with_decimals(domain, decimals)))
    given = finite(units, "a real domain has a volume, not a count: use volume(), or decimals")
    if isinstance(given, Bounds):
        return int(bounded_total(graph, given, _count_job, limit, progress, is_real=False))
    values, parts = Values.of(given), Parts.of(graph)
    refuse_if_huge(parts.blocks, values, "counting", limit)
    jobs = (_count_job(block, values) for block in parts.blocks)
    counts = run_all("counting", jobs, limit, progress, _power_work(graph.num_arcs, values.size))
    factors = [x ** len(block.copies) for x, block in zip(counts, parts.blocks, strict=True)]
    factors += [values.size**parts.num_free, values.at_least(0).size ** parts.num_loops]
    return int(math.prod(sorted(factors)))


def volume(
    graph: GraphLike,
    domain: LawLike,
    *,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> Fraction:
    """The exact volume of the consistent weightings with real weights.

    Args:
        graph, max_work, progress: as for `count`.
        domain: an interval `(low, high)`, a `Domain` of several, or `Bounds`. Integer bounds
            also mean real intervals here, and a float stands for its exact binary value. A pinned
            arc is no dimension: the volume is that of the other arcs' weights.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is a set or a range, or holds a lone value.

    >>> volume([(0, 1), (1, 0)], (-1, 1))
    Fraction(2, 1)
    """
    graph, limit = as_graph(graph), work_limit(max_work)
    real = as_ranges(domain)
    if isinstance(domain, Bounds) and (isinstance(real, Bounds) or real.low == real.high):
        return Fraction(bounded_total(graph, domain, _volume_job, limit, progress, is_real=True))
    assert isinstance(real, Domain)
    if not isinstance(domain, tuple | Domain | Bounds) or any(
        low == high for low, high in real.intervals
    ):
        raise ValueError("separate values have no volume: give real intervals, or use count()")
    scale = math.lcm(*(end.denominator for interval in real.intervals for end in interval))
    values, parts = Values.of(real, scale), Parts.of(graph)
    refuse_if_huge(parts.blocks, values, "this volume", limit)
    jobs = (_volume_job(block, values) for block in parts.blocks)
    final_work = 4 * _power_work(graph.num_arcs, values.size * scale)
    volumes = run_all("this volume", jobs, limit, progress, final_work)
    result = Fraction(values.length, scale) ** parts.num_free
    result *= Fraction(values.at_least(0).length, scale) ** parts.num_loops
    for scaled, block in zip(volumes, parts.blocks, strict=True):
        result *= (scaled / scale**block.num_arcs) ** len(block.copies)
    return result


def count_polynomial(
    graph: GraphLike,
    domain: DomainLike = (-1, 1),
    *,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> Any:
    """The Ehrhart polynomial: a `sympy.Poly` whose value at k >= 1 counts on `(k*low, k*high)`.

    Args:
        graph, max_work, progress: as for `count`.
        domain: a finite domain. If it has gaps, each of its intervals is dilated by k.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is real.
        ImportError: if SymPy is missing. It comes with the extra `all`.

    >>> count_polynomial([(0, 1), (1, 0)]).as_expr()
    2*k**2 + 3*k + 1
    """
    sympy = require("sympy", extra="all", purpose="count_polynomial")
    graph, limit = as_graph(graph), work_limit(max_work)
    given = finite(domain, "count_polynomial needs a domain of integers")
    if isinstance(given, Bounds):
        raise ValueError("count_polynomial needs one domain for all arcs, not bounds for each")
    values, parts = Values.of(given), Parts.of(graph)
    refuse_if_huge(parts.blocks, values, "this polynomial", limit)
    jobs = (_differences_job(block, values) for block in parts.blocks)
    degree = graph.num_arcs
    final_work = degree**2 * (1000 + _power_work(degree, values.size) / 4)
    results = run_all("this polynomial", jobs, limit, progress, final_work)

    def polynomial(highest_first: list[Fraction] | list[int]) -> Any:
        return sympy.Poly(highest_first, sympy.Symbol("k"), domain="QQ")

    def size(part: Values) -> Any:
        return polynomial([part.length, len(part.intervals)])

    result = size(values) ** parts.num_free * size(values.at_least(0)) ** parts.num_loops
    for leading, block in zip(results, parts.blocks, strict=True):
        result *= polynomial(coefficients(leading, 1)) ** len(block.copies)
    return result


def finite(domain: LawLike, complaint: str) -> Domain | Bounds:
    given = as_ranges(domain)
    if given.is_real or in_units(given) is not given:
        raise ValueError(complaint)
    return given


def _power_work(exponent: int, base: int) -> float:
    bits = exponent * math.log2(base)
    return product_work(bits / 2, bits / 2)


def _count_job(block: Block, values: Values) -> Job[int]:
    if values.high <= 0:
        return Job.known(int(values.high == 0))
    values = values.on_cycle(block.num_nodes)
    if values.low >= 0:
        return Job.known(values.size).then(lambda size: size**block.num_arcs)
    values = values.coarsest()
    if block.is_cycle:
        return cycle_job(values.kinds(block.num_arcs)).then(sum)
    direct: Job[int] = direct_job(block, values).then(sum)
    if direct.work < _NOT_WORTH_IMPROVING:
        return direct
    dilations = dilation_job(block, values, just_once=True)
    return cheapest(direct, dilations.then(lambda count_at: count_at(1)))


def _differences_job(block: Block, values: Values) -> Job[list[int]]:
    """The forward differences of the counts on the dilations by 1, 2, ..., dimension + 1."""
    factors = range(1, values.dimension(block.num_arcs) + 2)
    if values.high > 0:
        values = values.on_cycle(block.num_nodes)
    if block.is_cycle or values.length == 0 or not values.low < 0 < values.high:
        family = family_job(factors, lambda k: _count_job(block, values.dilated(k)))
        return family.then(lambda counts: differences(list(counts.values())))
    return dilation_job(block, values).then(lambda at: differences([at(k) for k in factors]))


def _volume_job(block: Block, values: Values) -> Job[Fraction]:
    if values.high <= 0:
        return Job.known(Fraction(0))
    values = values.on_cycle(block.num_nodes)
    if values.low >= 0:
        return Job.known(Fraction(values.length)).then(lambda length: length**block.num_arcs)
    if block.is_cycle:
        return cycle_volume_job(values.kinds(block.num_arcs))
    leading = _differences_job(block, values)
    return leading.then(lambda found: Fraction(found[-1], math.factorial(len(found) - 1)))
