"""A range of weights for each arc."""

from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights._base.exact_numbers import as_number, as_weights, is_above, show
from negweights._base.plurals import counted, there_are
from negweights._graph import freeze

Number: TypeAlias = int | float | Fraction | Decimal


class Bounds:
    """The least and the greatest weight of each arc, both included. Equal bounds pin an arc.

    Args:
        low, high: each one number for all arcs, or one for each arc in the graph's order. One bound
            that is not an integer (a float, `Fraction` or `Decimal`) makes all ranges real.

    Raises:
        TypeError: a bound is not a number.
        ValueError: a bound is not finite, the lengths differ, or `low` is above `high`.

    >>> Bounds(-5, [0, 3, -5])
    Bounds(-5, [0, 3, -5])
    """

    __slots__ = ("_high", "_is_real", "_low")

    def __init__(self, low: Number | Iterable[Any], high: Number | Iterable[Any]) -> None:
        self._low, self._high = _numbers(low, "lower"), _numbers(high, "upper")
        if self._low.ndim and self._high.ndim and len(self._low) != len(self._high):
            raise ValueError(
                f"{there_are(len(self._low), 'lower bound')} but "
                f"{counted(len(self._high), 'upper bound')}"
            )
        lows, highs = np.broadcast_arrays(self._low, self._high)
        if (crossed := is_above(lows, highs)).any():
            arc = crossed.argmax()
            whose = f"of arc {arc} " if lows.ndim else ""
            raise ValueError(
                f"the lower bound {lows.flat[arc]} {whose}"
                f"is above the upper bound {highs.flat[arc]}"
            )
        self._is_real = not (_are_integers(self._low) and _are_integers(self._high))

    @property
    def low(self) -> Any:
        """A number, or a read-only array of the kind that `Graph.weights` is."""
        return self._low if self._low.ndim else self._low.item()

    @property
    def high(self) -> Any:
        """A number, or a read-only array of the kind that `Graph.weights` is."""
        return self._high if self._high.ndim else self._high.item()

    @property
    def is_real(self) -> bool:
        return self._is_real

    def _key(self) -> tuple[Any, ...]:
        sides = (self._low, self._high)
        return self._is_real, *(tuple(x.tolist()) if x.ndim else x.item() for x in sides)

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Bounds) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return Bounds, (self.low, self.high)

    def __str__(self) -> str:
        lows, highs = np.broadcast_arrays(self._low, self._high)
        if not lows.size:
            return "bounds for no arcs"
        hull = f"{show(np.min(lows))}..{show(np.max(highs))}"
        return f"bounds for each arc within {hull}" if lows.ndim else hull

    def __repr__(self) -> str:
        def listed(side: NDArray[Any]) -> str:
            if side.size <= 6:
                return repr(side.tolist())
            return f"{repr(side[:3].tolist())[:-1]}, ... {side.size - 3} more]"

        return f"Bounds({listed(self._low)}, {listed(self._high)})"


def _are_integers(numbers: NDArray[Any]) -> bool:
    return numbers.dtype.kind != "f" and (
        numbers.dtype.kind == "i" or all(type(x) is int for x in numbers.flat)
    )


def _numbers(given: Any, side: str) -> NDArray[Any]:
    if isinstance(given, str | bytes | Set | Mapping):
        raise TypeError(
            f"the {side} bound must be a number, or a sequence with one for each arc, "
            f"not a {type(given).__name__}"
        )
    if hasattr(given, "__array__"):
        given = np.array(given.tolist() if np.ma.is_masked(given) else given)
        if given.ndim > 1:
            raise ValueError(f"the {side} bounds must be flat, not of shape {given.shape}")
        given = given if given.ndim else given.item()
    if isinstance(given, Iterable):
        flat = given if isinstance(given, np.ndarray) else np.fromiter(given, dtype=object)
        numbers = as_weights(flat, len(flat), noun=f"{side} bound")
    else:
        numbers = as_weights([as_number(given, f"the {side} bound", "bound")], 1).reshape(())
    freeze(numbers)
    return numbers
