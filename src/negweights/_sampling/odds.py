"""Finding the odds at which a wanted share of the arcs is negative.

The share rises with the odds, and its logit is nearly linear in their logarithm. So one short chain
walks there by the secant method, and the pilot chains at those odds then confirm or correct them.
The sample's own chain has no say, so its law is that of the odds which are reported.
"""

import math

import numpy as np

from negweights import _core
from negweights._base.progress import Progress
from negweights._law import Law
from negweights._sampling.diagnostics import Diagnostics
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.split import Split

TOLERANCE = 0.005
_MOST_LOG_ODDS = math.log(1e6)
_LONGEST_STEP = 2.5
_USUAL_SLOPE, _LEAST_SLOPE = 0.75, 0.05
_MOST_STAGES, _MOST_CORRECTIONS = 16, 6
# A share is measured on about this many weights, which gives it to a fifth of the tolerance.
_WEIGHTS_A_MEASUREMENT = 200_000


class OddsSearch:
    def __init__(self, law: Law, wanted: float, seed: int, progress: Progress | None) -> None:
        self._wanted, self._num_arcs = wanted, law.graph.num_arcs
        self._seed, self._progress = _core.splitmix64(seed, 2**33), progress
        self._log_odds, self._slope, self._corrections = 0.0, _USUAL_SLOPE, 0
        self._last: tuple[float, float] | None = None
        if not self._num_arcs:
            raise ValueError("negative_fraction needs a graph with arcs")
        self._engine = Engine(law)
        self._chain = self._engine.new_chain()
        self._chain.restart("uniform", self._seed)
        for _ in range(_MOST_STAGES):
            share = self._measure()
            self._step_from(share)
            if abs(share - wanted) <= 2 * TOLERANCE:
                break

    @property
    def odds(self) -> float:
        """To four digits, so that they can be written down and given again."""
        return float(f"{math.exp(self._log_odds):.4g}")

    def is_confirmed_by(self, split: Split, diagnostics: Diagnostics) -> bool:
        """If not, the odds are corrected. Pilots that disagree end the search."""
        share = self._share_in(split, diagnostics)
        if share is None or abs(share - self._wanted) <= TOLERANCE:
            return True
        self._corrections += 1
        if self._corrections > _MOST_CORRECTIONS:
            raise self._refusal(share)
        self._step_from(share)
        return False

    def _measure(self, rounds: int = 2) -> float:
        """At the present odds, after as many rounds again to settle."""
        chain, moves = self._engine.with_odds(self.odds).new_chain(), Moves(heights=True).to_core()
        chain.take_over(self._chain, self._next_seed())
        self._chain = chain
        rounds = max(rounds, _WEIGHTS_A_MEASUREMENT // self._num_arcs)

        def poll(done: int) -> None:
            if self._progress:
                self._progress(f"trying the odds {self.odds:g}", done, 2 * rounds)

        counts = chain.count_negative(moves, 2 * rounds, poll)[rounds:]
        return int(counts.sum()) / (rounds * self._num_arcs)

    def _share_in(self, split: Split, diagnostics: Diagnostics) -> float | None:
        if diagnostics.converged is False:
            return None
        piloted = [part for part in diagnostics.parts if part.traces]
        weights = sum(len(part.traces) * len(part.traces["uniform"]) // 2 for part in piloted)
        # Small graphs' pilots have seen too few weights, and an edge chain's include fixed ones.
        if split.exact is None or weights * self._num_arcs < 2 * _WEIGHTS_A_MEASUREMENT:
            return self._measure(8)
        negative = sum(
            part.num_arcs * np.mean([own[len(own) // 2 :, 1] for own in part.traces.values()])
            for part in piloted
        )
        size = 1 + _WEIGHTS_A_MEASUREMENT // self._num_arcs
        negative += np.count_nonzero(split.exact.draw(self._next_seed(), size) < 0) / size
        return float(negative) / self._num_arcs

    def _step_from(self, share: float) -> None:
        if abs(self._log_odds) >= _MOST_LOG_ODDS and (
            (self._wanted - share) * math.copysign(1, self._log_odds) > TOLERANCE
        ):
            raise self._refusal(share)
        here = self._log_odds, _logit(share)
        # Over a short step the noise would drown the slope.
        if self._last and abs(here[0] - self._last[0]) > 0.2:
            slope = (here[1] - self._last[1]) / (here[0] - self._last[0])
            self._slope = min(max(slope, _LEAST_SLOPE), 1.5)
        self._last = here
        step = (_logit(self._wanted) - here[1]) / self._slope
        step = min(max(step, -_LONGEST_STEP), _LONGEST_STEP)
        self._log_odds = min(max(self._log_odds + step, -_MOST_LOG_ODDS), _MOST_LOG_ODDS)

    def _next_seed(self) -> int:
        self._seed = _core.splitmix64(self._seed, 0)
        return self._seed

    def _refusal(self, share: float) -> ValueError:
        return ValueError(
            f"no odds give {self._wanted:.1%} of negative arcs on this graph and domain: "
            f"negative_odds={self.odds:g} reached {share:.1%}"
        )


def _logit(share: float) -> float:
    share = min(max(share, 1e-7), 1 - 1e-7)
    return math.log(share / (1 - share))
