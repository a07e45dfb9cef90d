"""The command `count`."""

import decimal
import json
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Annotated

import typer

from negweights import _counting
from negweights._cli import bounds, options, source
from negweights._cli.console import progress_bar, say
from negweights._counting.bounded import box_size
from negweights._domain import Domain

_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
_ROUNDED = decimal.Context(prec=12, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)

MaxWork = Annotated[
    float | None,
    typer.Option("--max-work", metavar="UNITS", help="Refuse more work than this. Default: 1e11."),
]
GraphSeed = Annotated[
    int | None, typer.Option("--seed", min=0, metavar="N", help="Fixes a random generator's graph.")
]


def count(
    graph: source.Source,
    low: options.Min = None,
    high: options.Max = None,
    real: options.Real = False,
    values: options.Values = None,
    bound_columns: bounds.Columns = None,
    margin: bounds.Margin = None,
    max_work: MaxWork = None,
    format: source.Format = None,
    columns: source.Columns = None,
    encoding: source.Encoding = None,
    undirected: source.Undirected = False,
    largest_scc: source.LargestScc = False,
    seed: GraphSeed = None,
    as_json: options.Json = False,
) -> None:
    """Count the consistent weightings exactly; for real weights, measure their volume."""
    ranges = bounds.ranges_from(low, high, values, real, bound_columns, margin)
    loaded = source.load_graph(
        graph,
        format=format,
        columns=columns,
        encoding=encoding,
        undirected=undirected,
        largest_scc=largest_scc,
        seed=seed,
        needs_weights=ranges.needs_weights,
    )
    domain = ranges.on(loaded)
    measure = _counting.volume if domain.is_real else _counting.count
    with progress_bar() as progress:
        consistent = _Ratio(measure(loaded, domain, max_work=max_work, progress=progress))
    if isinstance(domain, Domain):
        total = _Ratio(domain.size, power=loaded.num_arcs)
    else:
        total = _Ratio(box_size(loaded, domain))
    numbers = {"volume" if domain.is_real else "count": str(consistent), "total": str(total)}
    ratio = f"{_ROUNDED.divide(consistent.over(total), total.over(consistent)):g}"
    if not as_json:
        say(source.reading_line(graph, loaded))
        for name, text in (numbers | {"ratio": ratio}).items():
            print(f"{name:<7}{text}")
        return
    # Written by hand, since the json module refuses long integers and rounds tiny ratios to 0.
    fields = {
        "nodes": str(loaded.num_nodes),
        "arcs": str(loaded.num_arcs),
        "domain": json.dumps(str(domain)),
        **{name: f'"{text}"' if domain.is_real else text for name, text in numbers.items()},
        "ratio": ratio,
    }
    print("{" + ", ".join(f'"{name}": {text}' for name, text in fields.items()) + "}")


class _Ratio:
    """An exact number in decimal digits, of which there may be millions."""

    def __init__(self, number: int | Fraction, power: int = 1) -> None:
        self._numerator = _EXACT.power(_to_decimal(number.numerator), power)
        self._denominator = _EXACT.power(_to_decimal(number.denominator), power)

    def over(self, other: "_Ratio") -> Decimal:
        """The numerator of self / other."""
        return _EXACT.multiply(self._numerator, other._denominator)

    def __str__(self) -> str:
        return f"{self._numerator}" + ("" if self._denominator == 1 else f"/{self._denominator}")


def _to_decimal(number: int) -> Decimal:
    """By halves, because a direct conversion takes quadratic time."""
    if number.bit_length() <= 4096:
        return Decimal(number)
    shift = 1 << (number.bit_length() - 1).bit_length() - 1
    upper, lower = number >> shift, number & (1 << shift) - 1
    return _EXACT.fma(_to_decimal(upper), _power_of_two(shift), _to_decimal(lower))


@cache
def _power_of_two(exponent: int) -> Decimal:
    return _EXACT.power(2, exponent)
