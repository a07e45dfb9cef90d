"""A law as its caller states it, in exact numbers."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_weights, is_above, show
from negweights._base.plurals import counted
from negweights._bounds import Bounds
from negweights._domain import Domain, DomainLike, as_domain
from negweights._graph import Graph
from negweights._law.decimals import as_decimals, is_multiple, places_of, with_decimals
from negweights._law.doubles import rounded_down, rounded_up
from negweights._law.odds import as_odds

LawLike: TypeAlias = "DomainLike | Bounds"


def as_ranges(given: LawLike, decimals: int | None = None) -> Domain | Bounds:
    """A domain, unless the bounds are by arc or pin all arcs to one real number."""
    given = with_decimals(given, decimals)
    if not isinstance(given, Bounds):
        return as_domain(given)
    if np.ndim(given.low) or np.ndim(given.high) or (given.is_real and given.low == given.high):
        return given
    return Domain((given.low, given.high))


@dataclass(frozen=True, eq=False)
class StatedLaw:
    """A consistent weighting has a chance in proportion to odds ** negative arcs.

    There may be none, and the numbers may be too large for the core. `Law` rules out both.
    """

    graph: Graph
    given: Domain | Bounds
    odds: Fraction

    @staticmethod
    def of(
        graph: Graph, given: LawLike, odds: object = 1, decimals: int | None = None
    ) -> "StatedLaw":
        return StatedLaw(graph, as_ranges(given, decimals), as_odds(odds))

    @property
    def is_real(self) -> bool:
        return self.given.is_real

    @property
    def places(self) -> int:
        return places_of(self.given)

    @property
    def domain(self) -> Domain | None:
        """None if each arc has a range of its own."""
        return self.given if isinstance(self.given, Domain) else None

    def ends(self) -> tuple[NDArray[Any], NDArray[Any]]:
        """The least and the greatest weight of each arc."""
        given = self.given
        hull = given if isinstance(given, Bounds) else Bounds(given.low, given.high)
        low, high, num_arcs = hull._low, hull._high, self.graph.num_arcs
        for side in (low, high):
            if side.ndim and len(side) != num_arcs:
                arcs = counted(num_arcs, "arc")
                raise ValueError(f"the graph has {arcs}, but there are bounds for {len(side):,}")
        return np.broadcast_to(low, num_arcs), np.broadcast_to(high, num_arcs)

    def intervals_of(self, arc: int) -> tuple[tuple[Any, Any], ...]:
        if self.domain:
            return self.domain.intervals
        lows, highs = self.ends()
        return ((lows.item(arc), highs.item(arc)),)

    def allowed(self, arc: int) -> str:
        if self.domain:
            return f"the domain {self.domain}"
        span = "..".join(map(show, self.intervals_of(arc)[0]))
        if self.places:
            return f"its range {span} with {counted(self.places, 'decimal')}"
        return f"its range {span}" if self.is_real else f"its integer range {span}"

    def meant(self, weights: NDArray[Any]) -> NDArray[Any]:
        """With decimals in place of the floats that stand for them."""
        return as_decimals(weights, self.places) if self.places else weights

    def outside(self, rows: NDArray[Any], arcs: Any = slice(None)) -> NDArray[np.bool_]:
        """Which weights their arcs may not take, in one row or many, by column of `arcs`."""
        is_finite = np.asarray((rows == rows) & (abs(rows) != math.inf), bool)
        weights = as_weights(np.where(is_finite, rows, 0).ravel(), rows.size).reshape(rows.shape)
        lows, highs = self._nearest_intervals(weights, arcs)
        wrong = ~is_finite | is_above(lows, weights) | is_above(weights, highs)
        if not self.is_real and weights.dtype == np.float64:
            wrong |= weights % 2.0**-self.places != 0
        elif not self.is_real and weights.dtype == object:
            wrong |= ~np.vectorize(is_multiple, [bool])(weights, self.places)
        return np.asarray(wrong)

    def _nearest_intervals(self, weights: NDArray[Any], arcs: Any) -> list[NDArray[Any]]:
        """For each weight, the ends of the only interval that might hold it."""
        if not self.domain:
            return [side[arcs] for side in self.ends()]
        sides = zip(*self.domain.intervals, strict=True)
        lows, highs = (as_weights(side, len(side)) for side in sides)
        if weights.dtype == np.float64:  # doubles compare with these alike, and far sooner
            lows, highs = rounded_up(lows), rounded_down(highs)
        nearest = np.searchsorted(highs[:-1], weights)
        return [lows[nearest], highs[nearest]]
