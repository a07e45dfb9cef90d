"""The paper's W: a finite set of integers. A real domain is a fine grid, scaled to integers."""

from collections.abc import Iterable, Iterator
from numbers import Integral

from negweights_reference.paper.streams import Stream


class Domain:
    """A union of disjoint inclusive intervals, so that a wide domain is never listed."""

    def __init__(self, *intervals: tuple[int, int]) -> None:
        self.intervals = sorted(intervals)
        self.size = sum(high - low + 1 for low, high in intervals)

    @classmethod
    def of(cls, values: Iterable[int]) -> "Domain":
        return cls(*((value, value) for value in set(values)))

    @property
    def min(self) -> int:
        return self.intervals[0][0]

    @property
    def max(self) -> int:
        return self.intervals[-1][1]

    def __contains__(self, value: int) -> bool:
        return any(low <= value <= high for low, high in self.intervals)

    def __iter__(self) -> Iterator[int]:
        for low, high in self.intervals:
            yield from range(low, high + 1)

    def __repr__(self) -> str:
        return f"Domain({', '.join(map(str, self.intervals))})"

    def at_least(self, bound: int) -> "Domain":
        return Domain(*((max(low, bound), high) for low, high in self.intervals if high >= bound))

    def above(self, bound: int) -> "Domain":
        return self.at_least(bound + 1)

    def below(self, bound: int) -> "Domain":
        kept = ((low, min(high, bound - 1)) for low, high in self.intervals if low < bound)
        return Domain(*kept)

    def value(self, rank: int) -> int:
        """The one with that many smaller ones."""
        for low, high in self.intervals:
            if low + rank <= high:
                break
            rank -= high - low + 1
        return low + rank

    def draw(self, stream: Stream) -> int:
        return self.value(stream.below(self.size))


DomainLike = Domain | Iterable[int]


def as_domain(domain: DomainLike) -> Domain:
    """A tuple of two is `(low, high)`, inclusive. Any other collection lists the values."""
    if isinstance(domain, Domain):
        return domain
    values = list(domain)
    if not all(isinstance(value, Integral) for value in values):
        raise TypeError("the domains of the reference hold integers; scale the values")
    if not (isinstance(domain, tuple) and len(values) == 2):
        return Domain.of(map(int, values))
    low, high = map(int, values)
    if low > high:
        raise ValueError(f"the domain's minimum {low} is above its maximum {high}")
    return Domain((low, high))
