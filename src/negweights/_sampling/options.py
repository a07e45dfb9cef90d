"""The names and numbers that callers may pass, checked in one place."""

from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

from negweights._base.arguments import one_of, whole_number
from negweights._base.parallel import worker_count
from negweights._base.progress import Progress
from negweights._base.seeds import RngLike
from negweights._core.sampling import Rule, Search

StartLike: TypeAlias = str | Iterable[Any]

RULES = {
    "reject": Rule.REJECT,
    "resample": Rule.RESAMPLE,
    "min-cycle": Rule.MIN_CYCLE,
    "lazy-min-cycle": Rule.LAZY_MIN_CYCLE,
}
SEARCHES = {
    "bellman-ford": Search.BELLMAN_FORD,
    "dijkstra": Search.DIJKSTRA,
    "bidirectional": Search.BIDIRECTIONAL,
}
STARTS = ("uniform", "max", "zero", "one")
CHAIN_METHODS = ("heights", *RULES)
METHODS = ("auto", "exact", *CHAIN_METHODS)


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to sample. `sample` documents each field."""

    method: str = "auto"
    search: str = "bidirectional"
    start: StartLike = "uniform"
    steps: float | None = None
    rounds: float | None = None
    max_work: float | None = None
    rng: RngLike = None
    progress: Progress | None = None
    workers: int | None = None
    negative_odds: float | None = None
    negative_fraction: float | None = None
    strict: bool = True

    def __post_init__(self) -> None:
        method = one_of(METHODS, self.method, "method")
        one_of(SEARCHES, self.search, "search")
        if self.steps is not None and method not in RULES:
            raise ValueError(f"steps are for the methods {', '.join(RULES)}, not for {method}")
        if self.rounds is not None and method not in ("auto", "heights"):
            raise ValueError(f"rounds are for the methods auto and heights, not for {method}")
        if self.max_work is not None and not self.max_work > 0:
            raise ValueError(f"max_work must be positive, not {self.max_work!r}")
        worker_count(self.workers)
        if (share := self.negative_fraction) is not None:
            if self.negative_odds is not None:
                raise ValueError("give negative_odds or negative_fraction, not both")
            if not isinstance(share, Real) or not 0 < share < 1:
                raise ValueError(
                    f"negative_fraction must lie between 0 and 1, such as 0.4, not {share!r}"
                )

    @property
    def length(self) -> int | None:
        """The steps or rounds that the caller chose."""
        if self.steps is not None:
            return whole_number(self.steps, "steps")
        return None if self.rounds is None else whole_number(self.rounds, "rounds")
