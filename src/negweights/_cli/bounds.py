"""Options that give each arc its own range, from the input's columns or around its weights."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Any

from negweights._base.exact_numbers import as_weights
from negweights._bounds import Bounds
from negweights._cli.flags import panel
from negweights._cli.options import SharedDomain, number
from negweights._domain import Domain
from negweights._io import Reading, quote
from negweights._law import as_ranges

_option = panel("Domain")


@dataclass(frozen=True)
class Ranges(SharedDomain):
    bound_columns: Annotated[
        str | None, _option("--bounds LOW,HIGH", "The input's two columns with each arc's range.")
    ] = None
    margin: Annotated[
        str | None, _option("--margin D", "Keep each arc this near to its weight, as in 5 or 10%.")
    ] = None

    def checked(self) -> Callable[[Reading], Domain | Bounds]:
        """A shared domain is checked before a graph is read."""
        is_shared = (self.low, self.high, self.values) != (None, None, None)
        if is_shared + (self.bound_columns is not None) + (self.margin is not None) > 1:
            raise ValueError("give just one of: --min and --max, --values, --bounds, --margin")
        if self.bound_columns is not None or self.margin is not None:
            return self._by_arc
        domain = self.domain()
        return lambda _: domain

    def _by_arc(self, reading: Reading) -> Domain | Bounds:
        is_fine = self.real or bool(self.decimals)
        if self.margin is None:
            lows, highs = _from_columns(reading, self.bound_columns or "")
        else:
            lows, highs = _around_weights(reading, self.margin, is_fine)
        lows = [Decimal(low) if is_fine and type(low) is int else low for low in lows]
        return as_ranges(Bounds(lows, highs), self.decimals)


def _from_columns(reading: Reading, columns: str) -> tuple[list[Any], list[Any]]:
    graph, names = reading.graph, [name.strip() for name in columns.split(",")]
    if len(names) != 2 or not all(names):
        raise ValueError(f"--bounds takes two names, as in low,high, not {quote(columns)}")
    lows, highs = map(reading.numbers, names)
    for arc, (low, high) in enumerate(zip(lows, highs, strict=True)):
        if low > high:
            tail, head = graph.labels[graph.tails[arc]], graph.labels[graph.heads[arc]]
            raise ValueError(
                f"arc {arc} ({tail!r} -> {head!r}) has {names[0]} = {low}, "
                f"which is above {names[1]} = {high}"
            )
    return lows, highs


def _around_weights(reading: Reading, margin: str, is_fine: bool) -> tuple[list[Any], list[Any]]:
    """A share of an integer is rounded down, unless the weights are to be finer."""
    word, is_share = margin.removesuffix("%").strip(), margin.endswith("%")
    if (size := Fraction(number(word, "--margin"))) < 0:
        raise ValueError(f"--margin cannot be negative, as {margin} is")
    graph, given = reading.graph, reading.graph.weights
    if given is None and graph.num_arcs:
        raise ValueError("--margin needs weights, and the input has none; --columns can name them")
    weights = [] if given is None else as_weights(given, graph.num_arcs).tolist()
    is_fine |= not is_share and bool(re.search("[.eE]", word))  # as for --min
    if is_fine or any(type(weight) is not int for weight in weights):
        weights = list(map(Fraction, weights))
        margins = [abs(weight) * size / 100 if is_share else size for weight in weights]
    else:
        above, below = size.numerator, size.denominator * 100
        margins = [abs(weight) * above // below if is_share else above for weight in weights]
    pairs = list(zip(weights, margins, strict=True))
    return [weight - own for weight, own in pairs], [weight + own for weight, own in pairs]
