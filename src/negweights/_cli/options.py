"""Options that several commands share."""

import secrets
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from negweights._cli.console import say
from negweights._cli.flags import option, panel
from negweights._domain import Domain, parse_intervals
from negweights._io import parse_number, quote
from negweights._law.decimals import decimal_domain

_option = panel("Domain")

NegativeOdds = Annotated[
    float | None, _option("--negative-odds X", "A negative value has X times the mass of another.")
]
NegativeFraction = Annotated[
    float | None, _option("--negative-fraction P", "Find the odds for this share of negative arcs.")
]
Seed = Annotated[int | None, option("--seed N", "Fixes the result. Default: a fresh one.", min=0)]
Json = Annotated[bool, option("--json", "Print the summary as JSON.")]
Force = Annotated[
    bool, option("--force", "Write even if that loses data, an input, or a file that is not named.")
]
STRICT_HELP = "If chains disagree, write nothing and exit with 3 (the default), or warn and go on."


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbits(63) if seed is None else seed


def number(word: str, flag: str) -> int | Decimal:
    try:
        return parse_number(word)
    except ValueError as error:
        raise ValueError(f"{flag} {quote(word)} {error}") from None


@dataclass(frozen=True)
class SharedDomain:
    low: Annotated[str | None, _option("--min A", "Least weight.")] = None
    high: Annotated[str | None, _option("--max B", "Greatest weight.")] = None
    values: Annotated[
        str | None, _option("--values LIST", "In place of those, as in -3..-1,2,5.")
    ] = None
    real: Annotated[bool, _option("--real", "Real weights, not integers.")] = False
    decimals: Annotated[
        int | None, _option("--decimals K", "Exact decimals: 2 gives the multiples of 0.01.")
    ] = None

    def __post_init__(self) -> None:
        if self.real and self.decimals is not None:
            raise ValueError("give either --real or --decimals")

    def domain(self) -> Domain:
        text = self._text()
        if self.decimals is not None:
            return decimal_domain(parse_intervals(text, real=False), self.decimals)
        domain = Domain.parse(text, real=self.real)
        ends = [end for interval in domain.intervals for end in interval]
        if domain.is_real and not self.real and all(end == int(end) for end in ends):
            say(
                f"the weights are real, since {text} has a point or an exponent; "
                "for integers add --decimals 0"
            )
        return domain

    def _text(self) -> str:
        if self.low is None and self.high is None:
            return "-100..100" if self.values is None else self.values
        if self.values is not None:
            raise ValueError("give either --values, or --min and --max")
        if self.low is None or self.high is None:
            raise ValueError("give --min and --max together")
        for flag, bound in (("--min", self.low), ("--max", self.high)):
            if "," in bound or ".." in bound:
                raise ValueError(f"{flag} takes one number, not {bound!r}")
        return f"{self.low}..{self.high}"
