"""The members of each family that a stress test builds, and at which sizes."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from negweights._stress import families
from negweights._stress.drafts import Draft, Instance


class Recipe(NamedTuple):
    """One way to build a member of a family.

    Attributes:
        negative: whether it may have a negative cycle.
        largest: the arrangements in which it comes at the largest size. That size takes a plain
            solver most of its time, so recipes that others cover there have none.
        max_nodes: for graphs that are dense, or take right solvers long.
        share: its part of the many tiny graphs. Recipes with much variety earn more, and those
            that call the sampler cost too much.
    """

    family: str
    build: Callable[[Draft, int], None]
    negative: bool = False
    largest: tuple[str, ...] = ()
    max_nodes: float = math.inf
    share: int = 1

    def instance(self, draft: Draft, n: int) -> Instance:
        self.build(draft, int(min(n, self.max_nodes)))
        return Instance(len(draft.nodes), draft.arcs)


_AHEAD, _BACK, _MIXED = ("forward",), ("backward",), ("shuffled",)
_QUEUE, _HIDDEN, _BARELY = "queue revisits", "unreached parts", "one barely negative cycle"
_SEVERAL, _PARALLEL = "overlapping negative cycles", "parallel arcs and loops"

RECIPES = (
    Recipe("random", families.independent, negative=True, share=25),
    Recipe("random", families.around_a_tree, share=10),
    Recipe("random", families.hardly_negative),
    Recipe("uniform samples", families.sampled, largest=_MIXED, share=0),
    Recipe("uniform samples", partial(families.sampled, shape="grid"), share=0),
    Recipe("uniform samples", partial(families.sampled, shape="complete"), max_nodes=110, share=0),
    Recipe("deep paths", families.deep_path, largest=("zigzag",)),
    Recipe("deep paths", partial(families.deep_path, shortcuts=True), largest=_BACK),
    Recipe("extreme distances", partial(families.extreme_path, sign=1), largest=_AHEAD),
    Recipe("extreme distances", partial(families.extreme_path, sign=-1), largest=_BACK),
    Recipe("extreme distances", families.there_and_back),
    Recipe("hubs", families.hub, largest=_AHEAD),
    Recipe(_QUEUE, families.ladder, largest=_AHEAD),
    Recipe(_QUEUE, partial(families.ladder, watchers=1), max_nodes=150),
    Recipe(_QUEUE, families.broom),
    Recipe(_QUEUE, families.doubling, max_nodes=40),
    Recipe("acyclic", families.acyclic),
    Recipe("acyclic", partial(families.acyclic, complete=True), max_nodes=60),
    Recipe("zero cycles", families.level),
    Recipe("zero cycles", partial(families.level, weight=0)),
    Recipe("zero cycles", partial(families.ring, total=0), largest=_BACK),
    Recipe("zero cycles", partial(families.lollipop, total=0, before=0.3, after=0.3)),
    Recipe("zero cycles", partial(families.beads, total=0)),
    Recipe(_PARALLEL, families.parallel, largest=_MIXED),
    Recipe(_PARALLEL, partial(families.parallel, negative=True), negative=True),
    Recipe(_PARALLEL, families.negative_loop, negative=True, largest=_MIXED),
    Recipe(_HIDDEN, families.unreached, largest=_AHEAD),
    Recipe("unreached negative cycles", partial(families.unreached, total=-1), True, _MIXED),
    Recipe("unreached negative cycles", partial(families.unreached, total=-(2**62)), True),
    Recipe(_BARELY, partial(families.ring, total=-1, shape="hill"), True, _BACK),
    Recipe(_BARELY, partial(families.ring, total=-1, shape="flat"), True),
    Recipe(_BARELY, partial(families.ring, total=-1, shape="chords"), True),
    Recipe(_BARELY, partial(families.lollipop, total=-1, before=1, after=0), True, _BACK),
    Recipe(_BARELY, partial(families.lollipop, total=-1, before=0, after=1), True, _AHEAD),
    Recipe(_BARELY, partial(families.lollipop, total=-1, before=0.1, after=0.1), True, _MIXED),
    Recipe(_BARELY, partial(families.beads, total=-1), True),
    Recipe(_BARELY, partial(families.sampled, planted=True), True, share=0),
    Recipe(_SEVERAL, families.overlapping, True),
    Recipe(_SEVERAL, families.tangled, True, share=8),
    Recipe(_SEVERAL, families.plunging, True, _AHEAD),
    Recipe("residual networks", partial(families.residual, optimal=True), share=4),
    Recipe("residual networks", families.residual, True, share=12),
)
