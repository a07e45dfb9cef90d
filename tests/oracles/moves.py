"""Every kind of move that claims to keep the law, for a fixed number of rounds.

To add a kind, give it an entry in MOVES. Each oracle then judges it under each of its laws.
"""

from dataclasses import dataclass

import numpy as np

from counting.cases import only_block
from lanes import tree_of
from negweights import _core
from negweights._counting.exact_sampling import core_masses
from negweights._sampling.engine import Engine, Moves
from negweights._sampling.starts import certified
from negweights._sampling.team import Team
from oracles.laws import intervals_by_arc


@dataclass(frozen=True)
class Rounds:
    """A chain on the whole graph, which is not split into blocks."""

    count: int
    heights: bool = False
    sweep: bool = False
    rule: str = "resample"  # of random steps, which a round makes if it has neither of the above
    steps: int | None = None  # in a round; by default one for each arc
    search: str = "bidirectional"
    first: int = 0  # the number of the first round or step
    reverse: bool = False
    passes: int = 1

    def __call__(self, law, weights, seed):
        chain = Engine(law, self.search).new_chain()
        chain.restart(certified(law.graph, weights), seed)
        chain.clock = self.first
        chain.run(self._round(law), self.count, self.reverse, None)
        return chain.weights()

    def batch(self, law, size, seed):
        """Samples of consecutive seeds, each from the greatest weights."""
        rows = np.empty((size, law.graph.num_arcs), np.int64)
        chain, start = Engine(law, self.search).new_chain(), certified(law.graph, greatest(law))
        chain.sample_into(rows, None, start, self._round(law), self.count, seed, None)
        return rows

    def _round(self, law):
        steps = 0 if self.heights or self.sweep else self.steps or law.graph.num_arcs
        return Moves(self.heights, self.sweep, self.rule, steps, passes=self.passes).to_core()


@dataclass(frozen=True)
class InLanes:
    """One chain of a team. The others start from the greatest weights, with seeds next to its."""

    count: int
    plain_rounds: int
    lane: int
    reverse: bool = False

    def __call__(self, law, weights, seed):
        engine = Engine(law)
        engine.tree = tree_of(engine)
        starts = [("max", seed + 1 + lane) for lane in range(self.lane)]
        starts.append((certified(law.graph, weights), seed))
        team = Team(engine, Moves(True, lanes=True, plain_rounds=self.plain_rounds))
        return list(team.run(starts, self.count, self.reverse, None))[-1]


def greatest(law):
    return intervals_by_arc(law)[:, -1, 1].copy()


def typical(law, seed):
    """A weighting with many tight arcs and light cycles. It need not have the law."""
    return Rounds(6, heights=True)(law, greatest(law), seed)


def exact_samples_by(sampler, law, size, unit=1):
    """Of a graph that is one block, whichever sampler a plan would have chosen."""
    block = only_block(list(zip(law.graph.tails.tolist(), law.graph.heads.tolist(), strict=True)))
    graph = block.num_nodes, block.tails, block.heads
    flat = _core.counting.draw_block(sampler, unit, *graph, core_masses(law), 1, size, np.inf)
    return flat.reshape(size, law.graph.num_arcs)


def core_order(law):
    """The nodes, and the arcs, in the order that the core keeps them in. All must lie on cycles."""
    nodes = np.array(Engine(law).layout.input_node)
    return nodes, np.argsort(np.argsort(nodes)[law.graph.tails], kind="stable")


# Each is a function from a law, consistent grid points and a seed to new points. One call should
# move most arcs a few times, and cost about a microsecond an arc.
MOVES = {
    "heights": Rounds(4, heights=True),
    "late heights and sweeps, backwards": Rounds(2, True, True, first=100, reverse=True),
    "heights with more passes": Rounds(3, heights=True, passes=2),
    "sweeps": Rounds(2, sweep=True),
    "dissection sweeps": InLanes(2, plain_rounds=2, lane=7),
    "heights and dissection sweeps, backwards": InLanes(3, plain_rounds=1, lane=0, reverse=True),
    "reject": Rounds(3, rule="reject"),
    "resample": Rounds(2),
    "min-cycle": Rounds(2, rule="min-cycle"),
}
