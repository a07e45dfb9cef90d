"""A graph of many blocks with a law on it, and what is known of that law."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

import numpy as np

import negweights as nw
from independence.marginals import Chances, arc_marginals, lightest_cycle

UNITS = {"integers": 1, "decimals": Decimal("0.01"), "reals": 0.1}
# Reals count as so many cells to a unit. That moves a share by 0.2% or less, far within the noise.
CELLS = 256


@dataclass(frozen=True)
class Block:
    """The lengths of its paths between two poles, there and back."""

    there: tuple[int, ...]
    back: tuple[int, ...]
    copies: int = 1
    ranges: tuple[tuple[int, int], ...] = ()  # by arc; where the case needs some, it makes them up

    @cached_property
    def arcs(self):
        """Path by path. The poles are the nodes 0 and 1, or 0 alone in a loop."""
        far = 0 if 0 in self.back else 1
        arcs, free = [], far + 1
        for index, length in enumerate(self.there + self.back):
            nodes = [0, *range(free, free + length - 1), far][: length + 1]
            arcs += pairwise(nodes if index < len(self.there) else nodes[::-1])
            free += max(length - 1, 0)
        return np.array(arcs)

    def paths(self, by_arc):
        """Cuts a sequence with an entry for each arc into the paths there, and those back."""
        ends = np.cumsum([0, *self.there, *self.back])
        paths = [by_arc[first:end] for first, end in pairwise(ends)]
        return paths[: len(self.there)], paths[len(self.there) :]


@dataclass(frozen=True)
class Case:
    """All values count in the unit of `numbers`."""

    blocks: tuple[Block, ...]
    intervals: tuple[tuple[int, int], ...] | None  # None for bounds by arc
    numbers: str = "integers"
    odds: float = 1
    by_fraction: bool = False  # the sampler is told the share of negative arcs, and not the odds
    seed: int = 0

    @cached_property
    def columns(self):
        """For each block, the graph's arcs in a row for each copy. All are shuffled together.

        Copies keep one order among their own arcs, so a shared seed gives them equal weights.
        """
        random = np.random.default_rng([self.seed, 0])
        sizes = [block.copies * len(block.arcs) for block in self.blocks]
        shares = np.split(random.permutation(sum(sizes)), np.cumsum(sizes)[:-1])
        return [
            random.permutation(np.sort(share.reshape(block.copies, -1)), axis=1)
            for block, share in zip(self.blocks, shares, strict=True)
        ]

    @cached_property
    def graph(self):
        """Each copy hangs at an earlier node or a new one. Several blocks get a lone node too."""
        random = np.random.default_rng([self.seed, 1])
        ends, num_nodes = np.empty((sum(own.size for own in self.columns), 2), int), 0
        for block, copies in zip(self.blocks, self.columns, strict=True):
            for arcs in copies:
                joint = random.integers(num_nodes + 1)
                num_nodes = max(num_nodes, joint + 1)
                ends[arcs] = np.where(block.arcs == 0, joint, num_nodes - 1 + block.arcs)
                num_nodes += block.arcs.max()
        return nw.Graph(*ends.T, num_nodes=num_nodes + (len(self.blocks) > 1))

    @cached_property
    def values(self):
        """For each block, the intervals of each arc."""
        if self.intervals:
            return [[self.intervals] * len(block.arcs) for block in self.blocks]
        random = np.random.default_rng([self.seed, 2])
        return [
            [(own,) for own in block.ranges or self._made_up_ranges(block, random)]
            for block in self.blocks
        ]

    def _made_up_ranges(self, block, random):
        """Around the rises of random heights, so that some weighting fits. Some arcs are pinned."""
        tails, heads = random.integers(0, 4, block.arcs.max() + 1)[block.arcs.T]
        least_slack = 1 if self.numbers == "reals" else 0
        highs = heads - tails + random.integers(least_slack, 5, len(tails))
        lows = highs - random.choice([0, 1, 4, 6, 7, 9], len(tails))
        return list(zip(lows.tolist(), highs.tolist(), strict=True))

    @cached_property
    def ranges(self):
        """The least and the greatest weight of each of the graph's arcs."""
        ranges = np.empty((self.graph.num_arcs, 2), int)
        for copies, values in zip(self.columns, self.values, strict=True):
            ranges[copies] = [(own[0][0], own[-1][1]) for own in values]
        return ranges * UNITS[self.numbers]

    def arguments(self):
        """The graph and the law, for `nw.sample`."""
        unit = UNITS[self.numbers]
        if self.intervals and self.numbers == "decimals":
            domain = {k * unit for low, high in self.intervals for k in range(low, high + 1)}
        elif self.intervals:
            domain = nw.Domain(*((low * unit, high * unit) for low, high in self.intervals))
        else:
            domain = nw.Bounds(*self.ranges.T)
        decimals = 2 if self.numbers == "decimals" else None
        return {"graph": self.graph, "domain": domain, "decimals": decimals}

    def _free_chances(self, values, odds):
        """Of arcs that lie on no cycle."""
        if self.numbers == "reals":
            values = [
                [(low * CELLS, high * CELLS - (low < high)) for low, high in own] for own in values
            ]
        return [Chances.of_values(own, odds) for own in values]

    def laws(self, odds):
        """For each block, the exact law of each of its `figures`."""
        for block, values in zip(self.blocks, self.values, strict=True):
            there, back = block.paths(self._free_chances(values, odds))
            cycle = [lightest_cycle(there, back)] if back else []
            yield arc_marginals(there, back) + arc_marginals(back, there) + cycle

    def figures(self, samples):
        """For each block, by sample and copy: each arc's weight, and the lightest cycle's."""
        weights = (samples / UNITS[self.numbers]).astype(float)
        for block, copies in zip(self.blocks, self.columns, strict=True):
            own = weights[:, copies].T
            if block.back:
                ways = [np.min([path.sum(0) for path in way], 0) for way in block.paths(own)]
                own = np.concatenate([own, [sum(ways)]])
            if self.numbers == "reals":
                own = np.floor(own * CELLS + 1e-9)  # a pinned weight lies on a cell's edge
            assert (own % 1 == 0).all(), "a weight is no multiple of the unit"
            yield own.T.astype(int)

    def negative_fraction(self, odds):
        negative = sum(
            block.copies * (1 - law.at_least(0))
            for block, laws in zip(self.blocks, self.laws(odds), strict=True)
            for law in laws[: len(block.arcs)]
        )
        return float(negative) / self.graph.num_arcs
