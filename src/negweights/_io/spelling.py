"""Columns of numbers as lines of text, with every digit."""

from collections.abc import Iterator, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from itertools import takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._graph import Graph
from negweights._io.numerals import MAX_DIGITS, is_within_limit
from negweights._io.source import Column

_ROWS_AT_ONCE = 1 << 14


def exact_text(weight: int | float | Decimal | Fraction) -> str:
    """Every digit of a weight, with no exponent."""
    if isinstance(weight, Fraction):
        above, below = weight.as_integer_ratio()
        value = Context(prec=above.bit_length() + below.bit_length()).divide(above, below)
        if value != weight:
            raise ValueError(f"the weight {weight} has no exact decimal form; scale the weights")
    else:
        value = Decimal(weight)
    # The exact test is slow, and text without an exponent shows how many digits there are.
    if "E" not in (text := str(value)).upper() and len(text) < MAX_DIGITS:
        return text
    if not is_within_limit(value):
        raise ValueError(f"a weight in a file has at most {MAX_DIGITS} digits on each side")
    return f"{value:f}"


def parts_of(size: int) -> Iterator[slice]:
    return (slice(at, at + _ROWS_AT_ONCE) for at in range(0, size, _ROWS_AT_ONCE))


def spelled_rows(cells: Sequence[str | Column], delimiter: str = " ") -> bytes:
    """A line for each entry of the columns among the `cells`. Text is the same in every line."""
    lead = list(takewhile(lambda cell: isinstance(cell, str), cells))
    numbers = [cell for cell in cells if isinstance(cell, np.ndarray) and cell.dtype != object]
    if numbers and len(lead) + len(numbers) == len(cells):
        return _core.text.print_rows("".join(f"{x}{delimiter}" for x in lead), delimiter, numbers)
    size = max((len(cell) for cell in cells if not isinstance(cell, str)), default=1)
    texts = (weight_texts(cell) if isinstance(cell, np.ndarray) else cell for cell in cells)
    columns = [[text] * size if isinstance(text, str) else text for text in texts]
    return "".join(f"{delimiter.join(row)}\n" for row in zip(*columns, strict=True)).encode()


def weight_texts(weights: NDArray[Any]) -> list[str]:
    """With every digit."""
    if weights.dtype == object:
        return list(map(exact_text, weights))
    return _core.text.print_rows("", " ", [weights]).decode().split()


def weights_or_ones(graph: Graph) -> NDArray[Any]:
    """Solvers expect a weight on each arc."""
    return np.ones(graph.num_arcs, np.int64) if graph.weights is None else graph.weights
