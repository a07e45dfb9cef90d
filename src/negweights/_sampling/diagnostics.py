"""What a sample says about how it was made, and how far it can be trusted."""

import math
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from negweights._base.plurals import counted
from negweights._io import warn
from negweights._sampling.options import RULES


class ConvergenceWarning(UserWarning):
    """Pilot chains from different starts still disagreed, so the sample may be biased."""


class ConvergenceError(ConvergenceWarning):
    """Chains from different starts disagreed, so no result is given. `strict=False` goes on."""


def refuse_or_warn(doubt: str, strict: bool) -> None:
    if strict:
        raise ConvergenceError(f"{doubt} To go on regardless, give strict=False (--no-strict).")
    warn(doubt, ConvergenceWarning)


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


class Fading(NamedTuple):
    """The memory test's mean vote up to each of `rounds`: of all arcs, and of the worst region."""

    rounds: list[int]
    overall: NDArray[np.float64]
    worst: NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Part:
    """How one independent set of arcs was sampled.

    Attributes:
        method: `exact`, `heights`, `heights+sweeps`, or an edge chain.
        num_arcs: the size of the set.
        length: steps for an edge chain, else rounds.
        converged: whether the pilot chains agreed; None if the caller chose the length.
        r_hat: the split R-hat of each statistic in the pilot.
        traces: for each pilot start, a row of Statistics for each round.
        pilot_work: the counted work of all pilot chains, in the unit of `max_work`.
        unsettled_nodes: if they disagreed, the indices of the nodes around which they did.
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
    # For the warning and the picture.
    _some_labels: tuple[Hashable, ...] = field(default=(), repr=False)
    _profiles: Mapping[str, NDArray[np.float64]] = field(default_factory=dict, repr=False)
    _unsettled_regions: NDArray[np.bool_] | None = field(default=None, repr=False)
    _fading: Fading | None = field(default=None, repr=False)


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


def disagreement(diagnostics: Diagnostics, option: str) -> str:
    """What went wrong in the largest part whose pilot failed, and what the user can do."""
    unsettled = [part for part in diagnostics.parts if part.converged is False]
    part = max(unsettled, key=lambda part: part.num_arcs)
    aim = "be uniform" if diagnostics.negative_odds == 1 else "have its law"
    if part.method in RULES:
        length, advice = counted(part.length, "step"), "use the method auto, which mixes far sooner"
    else:
        length = counted(part.length, "round")
        advice = "allow more values there, above all larger ones, which mixes sooner"
    arcs, others = counted(part.num_arcs, "arc"), ""
    if len(unsettled) > 1:
        others = f" The same holds for {counted(len(unsettled) - 1, 'more part')} of the graph."
    return (
        f"the sample may not {aim}, though it is consistent: on {arcs}, "
        f"pilot chains had not settled after {length} of {part.method}. "
        f"They differ {' and '.join(_differences(part))}. "
        f"Raise {option} above the {part.pilot_work:.1e} spent, or {advice}.{others}"
    )


def _differences(part: Part) -> Iterator[str]:
    count, worst = len(part.unsettled_nodes), max(part.r_hat, key=part.r_hat.__getitem__)
    if count:
        names = ", ".join(map(repr, part._some_labels))
        if count > len(part._some_labels):
            names += " and more"
        nodes = "this node" if count == 1 else f"these {counted(count, 'node')}"
        yield f"around {nodes}: {names}"
    if not count or part.r_hat[worst] > 1.1:
        ends = ", ".join(
            f"{trace[-len(trace) // 4 :, Statistics._fields.index(worst)].mean():.4g} from {start}"
            for start, trace in part.traces.items()
        )
        yield f"in the {worst.replace('_', ' ')} ({ends}; R-hat {part.r_hat[worst]:.2f})"
