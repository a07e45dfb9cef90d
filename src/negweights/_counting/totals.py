"""How many weightings are consistent: as a number, a volume or a polynomial."""

from collections.abc import Set
from dataclasses import replace
from fractions import Fraction
from typing import Any

from negweights._base.extras import require
from negweights._base.progress import Progress
from negweights._bounds import Bounds
from negweights._counting.blocks import Block
from negweights._counting.interpolation import coefficients
from negweights._counting.methods import count_job, differences_job, large_odds_job, volume_job
from negweights._counting.parts import Parts
from negweights._counting.values import Values
from negweights._counting.work import Job, work_limit
from negweights._domain import DomainLike
from negweights._io import GraphLike, as_graph
from negweights._law import LawLike, StatedLaw


def count(
    graph: GraphLike,
    domain: LawLike = (-100, 100),
    *,
    decimals: int | None = None,
    zero_cycles: bool = True,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> int:
    """The exact number of consistent weightings.

    Args:
        graph: any kind of graph that `sample` takes.
        domain: a finite domain: `(low, high)` of ints, a set, a range, a `Domain` or `Bounds`.
        decimals: count the weightings whose weights have this many decimals, as in `sample`.
        zero_cycles: if false, count only the weightings whose cycles all weigh more than 0.
        max_work: the most work to take on, in units of about one machine multiplication. Default:
            1e11.
        progress: called now and then with a stage's name, the work done and the estimated total.

    Raises:
        TooCostly: a ValueError, raised before the work starts, if the estimate is above `max_work`.
        ValueError: if the domain is real.

    >>> count([(0, 1), (1, 2), (2, 0)], (-1, 1))
    17
    >>> count([(0, 1), (1, 2), (2, 0)], (-1, 1), zero_cycles=False)
    10
    """
    parts = _parts_to_count(StatedLaw.of(as_graph(graph), domain, 1, decimals), zero_cycles)
    return int(measure(parts, work_limit(max_work), progress))


def count_by_negatives(
    graph: GraphLike,
    domain: LawLike = (-100, 100),
    *,
    decimals: int | None = None,
    zero_cycles: bool = True,
    max_work: float | None = None,
    progress: Progress | None = None,
) -> list[int]:
    """Entry k counts the consistent weightings with k negative arcs, from 0 to all arcs.

    The arguments and errors are those of `count`, which is the sum of the entries.

    >>> count_by_negatives([(0, 1), (1, 2), (2, 0)], (-1, 1))
    [8, 9, 0, 0]
    """
    law = StatedLaw.of(as_graph(graph), domain, 1, decimals)
    parts, entries = _parts_to_count(law, zero_cycles), law.graph.num_arcs + 1
    # At odds above every entry, the entries are the digits of the count.
    width = int(parts.bits) // 8 + 2
    odds = 1 << 8 * width
    total = parts.product(
        "counting by negative arcs",
        lambda values: replace(values, odds=odds).total_mass(),
        lambda block, values: large_odds_job(block, values, odds),
        work_limit(max_work),
        progress,
        8.0 * width * entries,
    )
    digits = total.to_bytes(width * entries, "little")
    return [int.from_bytes(digits[k * width : (k + 1) * width], "little") for k in range(entries)]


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
    law = StatedLaw.of(as_graph(graph), domain)
    if not isinstance(domain, Bounds) and (
        isinstance(domain, Set | range) or any(low == high for low, high in law.intervals_of(0))
    ):
        raise ValueError("separate values have no volume: give real intervals, or use count()")
    return Fraction(measure(Parts.of(law, as_volume=True), work_limit(max_work), progress))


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
    law = integer_law(graph, domain, "count_polynomial needs a domain of integers")
    if not law.domain:
        raise ValueError("count_polynomial needs one domain for all arcs, not bounds for each")

    def polynomial(highest_first: list[Fraction] | list[int]) -> Any:
        return sympy.Poly(highest_first, sympy.Symbol("k"), domain="QQ")

    def size_of(values: Values) -> Any:
        return polynomial([values.length, len(values.intervals)])

    def job_of(block: Block, values: Values) -> Job[Any]:
        return differences_job(block, values).then(lambda found: polynomial(coefficients(found, 1)))

    parts, limit = Parts.of(law), work_limit(max_work)
    bits = law.graph.num_arcs * (4 * parts.bits + 1000)  # SymPy multiplies term by term
    return polynomial([1]) * parts.product(
        "this polynomial", size_of, job_of, limit, progress, bits
    )


def measure(parts: Parts, limit: float, progress: Progress | None = None) -> Any:
    """The count, or the volume if the parts have a unit."""
    if (unit := parts.unit) is None:
        return parts.product("counting", parts.size, count_job, limit, progress, parts.bits)

    def job_of(block: Block, values: Values) -> Job[Fraction]:
        return volume_job(block, values).then(
            lambda x: x * unit ** values.dimension(block.num_arcs)
        )

    return parts.product("this volume", parts.size, job_of, limit, progress, 4 * parts.bits)


def size_of_all(law: StatedLaw) -> Any:
    """The number of all weightings, consistent or not, or their volume."""
    return measure(Parts.unconstrained(law), float("inf"))


def integer_law(graph: GraphLike, domain: LawLike, complaint: str, odds: object = 1) -> StatedLaw:
    law = StatedLaw.of(as_graph(graph), domain, odds)
    if law.is_real or law.places:
        raise ValueError(complaint)
    return law


def _parts_to_count(law: StatedLaw, zero_cycles: bool) -> Parts:
    if law.is_real:
        raise ValueError("a real domain has a volume, not a count: use volume(), or decimals")
    if zero_cycles not in (True, False):
        raise TypeError(f"zero_cycles is True or False, not {zero_cycles!r}")
    return Parts.of(law, strict=not zero_cycles)
