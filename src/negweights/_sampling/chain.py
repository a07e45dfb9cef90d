"""Step-by-step access to one Markov chain."""

import threading
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.arguments import one_of, whole_number
from negweights._base.seeds import RngLike, draw_seed
from negweights._io import GraphLike, as_graph
from negweights._law import Law, LawLike, as_law
from negweights._sampling.diagnostics import Counters, Statistics
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.moves import heights_alone
from negweights._sampling.options import CHAIN_METHODS, RULES, StartLike
from negweights._sampling.result import potential_of
from negweights._sampling.starts import CoreStart, certified, resolve_start

TRACE_COLUMNS = "arc", "proposal", "least", "weight"


class Chain:
    """A chain that its caller advances. The arguments are those of `sample`.

    `method` is `resample`, `reject`, `min-cycle`, `lazy-min-cycle` or `heights`. Arcs that need no
    chain (loops, arcs between strong components, all arcs of a non-negative domain) are drawn once,
    when the chain first runs, and no step is spent on them. Until then, `weights` is the start.
    A pickled chain goes on just as the original would.

    >>> chain = Chain([(0, 1), (1, 2), (2, 0)], (-5, 5), method="reject", rng=1)
    >>> chain.run(60).run(40).counters.steps
    100
    """

    def __init__(
        self,
        graph: GraphLike,
        domain: LawLike = (-100, 100),
        *,
        method: str = "resample",
        search: str = "bidirectional",
        start: StartLike = "uniform",
        negative_odds: float = 1,
        rng: RngLike = None,
    ) -> None:
        self._method = one_of(CHAIN_METHODS, method, "method for a chain")
        law = as_law(as_graph(graph), domain, negative_odds)
        self._seed = draw_seed(rng)
        core_start = resolve_start(law, start)
        self._begin(law, search, core_start)
        # The core draws the arcs that need no chain at once, so a fixed start is kept beside it.
        self._start = _fixed_points(law, core_start)

    def _begin(self, law: Law, search: str, start: CoreStart) -> None:
        self._graph, self._engine = law.graph, Engine(law, search)
        self._lock = threading.Lock()
        self._core = self._engine.new_chain()
        self._core.restart(start, self._seed)
        self._core.draw_direct_arcs(self._seed)

    def run(self, count: float = 1) -> Self:
        """Make `count` steps, or rounds for `heights`. After Ctrl-C the chain can go on."""
        count = whole_number(count, "count")
        if self._method == "heights":
            moves = heights_alone(self._engine)
        else:
            moves, count = Moves(rule=self._method, steps=count), 1
        with self._lock:
            self._start = None
            self._core.run(moves.to_core(), count, False, None)
        return self

    def trace(self, count: float) -> NDArray[Any]:
        """Make `count` steps as `run` does, and return a structured array with a row for each.

        Its fields are `arc`, `proposal`, `least` and `weight`. `least` is the greater of the arc's
        minimum and `-dist(head, tail)`, and `weight` is the arc's weight after the step. Only
        `reject` refuses proposals; the other methods give their new weight as the proposal.
        If no arc needs a chain, there are no steps.

        >>> Chain([(0, 1), (1, 0)], (-5, 5), method="reject", start="one", rng=1).trace(3).tolist()
        [(1, -3, -1, 1), (0, 4, -1, 4), (1, 3, -4, 3)]
        """
        count, law = whole_number(count, "count"), self._engine.law
        if self._method not in RULES:
            raise ValueError(f"a trace is for the methods {', '.join(RULES)}, not {self._method}")
        with self._lock:
            self._start = None
            rows = _core.steps.trace(self._core, RULES[self._method], count).reshape(-1, 4)
        arcs, points = rows[:, 0], rows[:, 1:].T
        values = law.of_arcs(arcs, np.arange(law.graph.num_nodes)).to_values(points)
        trace = np.empty(
            len(arcs), [("arc", np.int64), *((x, law.dtype) for x in TRACE_COLUMNS[1:])]
        )
        for name, column in zip(TRACE_COLUMNS, [arcs, *values], strict=True):
            trace[name] = column
        return trace

    @property
    def seed(self) -> int:
        """The 64-bit word taken from `rng`. The reference's edge chains take it as their seed."""
        return self._seed

    @property
    def weights(self) -> NDArray[Any]:
        """A copy of the present weights."""
        with self._lock:
            points = self._core.weights() if self._start is None else self._start.copy()
        return self._engine.law.to_values(points)

    @property
    def potential(self) -> NDArray[Any]:
        """A certificate for the present weights, as `check` gives it."""
        return potential_of(self._graph, self.weights)

    @property
    def counters(self) -> Counters:
        with self._lock:
            return Counters(*self._core.counters)

    @property
    def statistics(self) -> Statistics:
        with self._lock:
            return self._engine.statistics(self._core)

    def __getstate__(self) -> dict[str, Any]:
        with self._lock:
            return {
                "version": 3,
                "graph": self._graph,
                "domain": self._engine.law.given,
                "odds": self._engine.law.odds,  # from version 2
                "may_be_coarse": self._engine.law.may_be_coarse,  # from version 3
                "start": self._start,  # from version 3
                "method": self._method,
                "search": self._engine.search,
                "seed": self._seed,
                "points": self._core.weights() * self._engine.law.grid.step,
                "clock": self._core.clock,
                "counters": self._core.counters,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._method, self._seed = state["method"], state["seed"]
        self._start, odds = state.get("start"), state.get("odds", 1)
        coarse = state.get("may_be_coarse", True)
        law = as_law(state["graph"], state["domain"], odds, may_be_coarse=coarse)
        self._begin(law, state["search"], certified(law.graph, state["points"] // law.grid.step))
        self._core.clock, self._core.counters = state["clock"], state["counters"]


def _fixed_points(law: Law, start: CoreStart) -> NDArray[np.int64] | None:
    """None for a random start."""
    if isinstance(start, tuple):
        return start[0].copy()
    if isinstance(start, str):
        return law.highs if start == "max" else None
    return np.full(law.graph.num_arcs, start, np.int64)
