"""Options that several commands share."""

import secrets
from dataclasses import dataclass
from typing import Annotated

from negweights._cli.console import say
from negweights._cli.flags import option, panel
from negweights._domain import Domain, parse_intervals
from negweights._law.decimals import decimal_domain
from negweights._law.odds import MAX_ODDS

_option = panel("Domain")

NegativeOdds = Annotated[
    float | None,
    _option("--negative-odds X", "A negative value has X times the mass of any other."),
]
NegativeFraction = Annotated[
    float | None,
    _option(
        "--negative-fraction P",
        "Find and report the odds that make this share of the arcs negative, such as 0.4.",
    ),
]
Seed = Annotated[int | None, option("--seed N", "Fixes the result. Default: a fresh one.", min=0)]
Json = Annotated[bool, option("--json", "Print the summary as JSON.")]
Force = Annotated[
    bool, option("--force", "Write even if that replaces an input or a file that was not named.")
]


def seed_or_fresh(seed: int | None) -> int:
    return secrets.randbits(63) if seed is None else seed


def check_odds(odds: float | None, fraction: float | None = None) -> None:
    if odds is not None and fraction is not None:
        raise ValueError("give either --negative-odds or --negative-fraction")
    if odds is not None and not 1 / MAX_ODDS <= odds <= MAX_ODDS:
        raise ValueError(f"--negative-odds must be positive, from 1e-18 to 1e18, not {odds:g}")
    if fraction is not None and not 0 < fraction < 1:
        raise ValueError(
            f"--negative-fraction must lie between 0 and 1, such as 0.4, not {fraction:g}"
        )


@dataclass(frozen=True)
class SharedDomain:
    low: Annotated[str | None, _option("--min A", "Least weight.")] = None
    high: Annotated[str | None, _option("--max B", "Greatest weight.")] = None
    values: Annotated[
        str | None,
        _option(
            "--values LIST", "Values and ranges in place of --min and --max, such as -3..-1,2,5."
        ),
    ] = None
    real: Annotated[bool, _option("--real", "Real weights, not integers.")] = False
    decimals: Annotated[
        int | None,
        _option(
            "--decimals K",
            "Weights with K decimals, which are exact: 2 gives the multiples of 0.01.",
        ),
    ] = None

    @property
    def is_given(self) -> bool:
        return (self.low, self.high, self.values) != (None, None, None)

    def check_decimals(self) -> None:
        if self.real and self.decimals is not None:
            raise ValueError("give either --real or --decimals")

    def domain(self) -> Domain:
        text = self._text()
        self.check_decimals()
        return _parse(text, self.real, self.decimals)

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


def _parse(text: str, real: bool, decimals: int | None) -> Domain:
    if decimals is not None:
        return decimal_domain(parse_intervals(text, real=False), decimals)
    domain = Domain.parse(text, real=real)
    ends = [end for interval in domain.intervals for end in interval]
    if domain.is_real and not real and all(end == int(end) for end in ends):
        spans = ",".join(f"{low}..{high}" for low, high in domain.intervals)
        integers = f"--min {ends[0]} --max {ends[1]}" if len(ends) == 2 else f"--values {spans}"
        say(
            f"the weights are real numbers, since {text} has a point or an exponent; "
            f"for integers write {integers}"
        )
    return domain
