"""Step-by-step access to one Markov chain."""

import threading
from typing import Any, Self

from numpy.typing import NDArray

from negweights._base.arguments import one_of, whole_number
from negweights._base.seeds import RngLike, draw_seed
from negweights._io import GraphLike, as_graph
from negweights._law import Law, LawLike, as_law
from negweights._sampling.diagnostics import Counters, Statistics
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.options import CHAIN_METHODS, StartLike
from negweights._sampling.result import potential_of
from negweights._sampling.starts import CoreStart, certified, resolve_start


class Chain:
    """A chain that its caller advances. The arguments are those of `sample`.

    `method` is `resample`, `reject`, `min-cycle` or `heights`. Arcs that need no chain (loops,
    arcs between strong components, all arcs of a non-negative domain) are drawn once, at the
    start, and no step is spent on them. A pickled chain goes on just as the original would.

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
        self._begin(law, search, resolve_start(law, start))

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
            moves = Moves(heights=True)
        else:
            moves, count = Moves(rule=self._method, steps=count), 1
        with self._lock:
            self._core.run(moves.to_core(), count, False, None)
        return self

    @property
    def seed(self) -> int:
        """The 64-bit word taken from `rng`. The reference's edge chains take it as their seed."""
        return self._seed

    @property
    def weights(self) -> NDArray[Any]:
        """A copy of the present weights."""
        with self._lock:
            return self._engine.law.to_values(self._core.weights())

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
                "version": 2,
                "graph": self._graph,
                "domain": self._engine.law.given,
                "odds": self._engine.law.odds,  # from version 2
                "method": self._method,
                "search": self._engine.search,
                "seed": self._seed,
                "points": self._core.weights() * self._engine.law.grid.step,
                "clock": self._core.clock,
                "counters": self._core.counters,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._method, self._seed = state["method"], state["seed"]
        law = as_law(state["graph"], state["domain"], state.get("odds", 1), may_be_coarse=True)
        self._begin(law, state["search"], certified(law.graph, state["points"] // law.grid.step))
        self._core.clock, self._core.counters = state["clock"], state["counters"]
