"""What a sample says about how it was made, and how far it can be trusted."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Cause: TypeAlias = Literal["gaps", "odds", "stiff nodes"]


class Statistics(NamedTuple):
    mean_weight: float
    negative_fraction: float
    height_spread: float


class Counters(NamedTuple):
    """Of edge steps. `resamples` counts paths that overturned a candidate, `scanned` nodes."""

    steps: int
    accepted: int
    resamples: int
    scanned: int


@dataclass(frozen=True, eq=False)
class Part:
    """How one independent set of arcs was sampled.

    Attributes:
        method: `exact`, `heights`, `heights+sweeps`, or an edge chain.
        num_arcs: the size of the set.
        length: steps for an edge chain, else rounds.
        converged: whether the pilot chains agreed; None if the caller chose the length.
        r_hat: the split R-hat of each statistic in the pilot.
        traces: a row of Statistics for each round, from the flat start (`uniform`), the valley
            (`steep`) and a given start.
        pilot_work: the counted work of all pilot chains, in the unit of `max_work`.
        unsettled_nodes: if they disagreed, the indices of the nodes around which they did.
        cause_of_peaks: why its law may have several peaks: `gaps`, `odds` or `stiff nodes`.
    """

    method: str
    num_arcs: int
    length: int = 0
    converged: bool | None = None
    r_hat: Mapping[str, float] = field(default_factory=dict)
    traces: Mapping[str, NDArray[np.float64]] = field(default_factory=dict, repr=False)
    pilot_work: float = 0
    unsettled_nodes: NDArray[np.int64] = field(
        default_factory=lambda: np.empty(0, np.int64), repr=False
    )
    cause_of_peaks: Cause | None = None
    _first_means: Mapping[str, float] = field(default_factory=dict, repr=False)  # by start
    # By the rounds at which the pilots were judged: their worst difference over its limit.
    _excesses: Mapping[int, float] = field(default_factory=dict, repr=False)
    _has_stray_sample: bool = field(default=False, repr=False)

    def with_stray_sample(self, nodes: NDArray[Any]) -> Self:
        """After pilots that agreed, a sample's chain stayed apart from them at these nodes."""
        return replace(self, converged=False, unsettled_nodes=nodes, _has_stray_sample=True)


@dataclass(frozen=True, eq=False)
class Diagnostics:
    """The schedule of a sample, part by part, with the evidence for it.

    `negative_odds` are those of its law, also where `negative_fraction` found them.
    """

    parts: tuple[Part, ...]
    negative_odds: float = 1

    @property
    def exact(self) -> bool:
        """Whether the sample is perfectly uniform, with no Markov chain involved."""
        return all(part.method == "exact" for part in self.parts)

    @property
    def converged(self) -> bool | None:
        """Whether all pilots agreed; None if the caller chose the length, so none was run."""
        verdicts = {part.converged for part in self.parts}
        return False if False in verdicts else None if None in verdicts else True

    @property
    def r_hat(self) -> float | None:
        """The worst split R-hat of any statistic in any pilot."""
        return max((r for part in self.parts for r in part.r_hat.values()), default=None)

    def to_dict(self) -> dict[str, Any]:
        """All but the traces, fit for JSON. An infinite R-hat becomes None."""
        parts = [
            {
                "method": part.method,
                "num_arcs": part.num_arcs,
                "length": part.length,
                "converged": part.converged,
                "r_hat": {name: r if math.isfinite(r) else None for name, r in part.r_hat.items()},
                "unsettled_nodes": len(part.unsettled_nodes),
            }
            for part in self.parts
        ]
        return {
            "exact": self.exact,
            "converged": self.converged,
            "negative_odds": self.negative_odds,
            "parts": parts,
        }
