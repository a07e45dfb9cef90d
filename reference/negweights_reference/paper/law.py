"""One arc's values and their masses: a negative value has `odds`, and any other 1."""

from dataclasses import dataclass
from fractions import Fraction

from negweights_reference.paper.domain import Domain
from negweights_reference.paper.streams import Stream


@dataclass(frozen=True)
class Values:
    """With a domain of its own for each arc, these are bounds. It stands in for a `Domain`."""

    domain: Domain
    odds: Fraction = Fraction(1)

    @property
    def mass(self) -> Fraction:
        others = self.domain.at_least(0).size
        return others + self.odds * (self.domain.size - others)

    def mass_at(self, value: int) -> Fraction:
        return (self.odds if value < 0 else Fraction(1)) if value in self.domain else Fraction(0)

    def at_least(self, bound: int) -> "Values":
        return Values(self.domain.at_least(bound), self.odds)

    def above(self, bound: int) -> "Values":
        return self.at_least(bound + 1)

    def draw(self, stream: Stream) -> int:
        """Chooses the sign by mass, and then a value uniformly."""
        others = self.domain.at_least(0)
        if self.odds == 1 or others.size in (0, self.domain.size):
            return self.domain.draw(stream)
        if stream.happens(1 - others.size / self.mass):
            return self.domain.below(0).draw(stream)
        return others.draw(stream)
