"""The members of each family that a stress test builds, and at which sizes."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from negweights._instances import families
from negweights._instances.building import GraphBuilder, Instance


class Recipe(NamedTuple):
    """One way to build a member of a family.

    Attributes:
        negative: whether it may have a negative cycle.
        largest: the arrangements in which it comes at the largest size. That size takes a plain
            solver most of its time, so recipes that others cover there have none.
        max_nodes: for graphs that are dense, or take right solvers long.
        share: its part of the many tiny graphs. Recipes with much variety earn more, and those
            that call the sampler or have many arcs cost too much.
    """

    family: str
    build: Callable[[GraphBuilder, int], None]
    negative: bool = False
    largest: tuple[str, ...] = ()
    max_nodes: float = math.inf
    share: int = 1
    is_dense: bool = False

    def instance(self, builder: GraphBuilder, n: int) -> Instance:
        self.build(builder, int(min(n, self.max_nodes)))
        return Instance(len(builder.nodes), builder.arcs)


_AHEAD, _BACK, _MIXED = ("forward",), ("backward",), ("shuffled",)
_QUEUE, _HIDDEN, BARELY = "queue revisits", "unreached parts", "one barely negative cycle"
_SEVERAL, _PARALLEL = "overlapping negative cycles", "parallel arcs and loops"

RECIPES = (
    Recipe("random", families.independent, negative=True, share=25),
    Recipe("random", families.around_a_tree, share=10),
    Recipe("random", families.hardly_negative),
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
    Recipe(_QUEUE, families.detours, largest=_AHEAD, max_nodes=64),
    Recipe("acyclic", families.acyclic),
    Recipe("acyclic", partial(families.acyclic, complete=True), max_nodes=60, is_dense=True),
    Recipe("equal paths", families.equal_paths),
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
    Recipe(BARELY, partial(families.ring, total=-1, shape="hill"), True, _BACK),
    Recipe(BARELY, partial(families.ring, total=-1, shape="flat"), True),
    Recipe(BARELY, partial(families.ring, total=-1, shape="chords"), True),
    Recipe(BARELY, partial(families.lollipop, total=-1, before=1, after=0), True, _BACK),
    Recipe(BARELY, partial(families.lollipop, total=-1, before=0, after=1), True, _AHEAD),
    Recipe(BARELY, partial(families.lollipop, total=-1, before=0.1, after=0.1), True, _MIXED),
    Recipe(BARELY, partial(families.beads, total=-1), True),
    Recipe(_SEVERAL, families.overlapping, True),
    Recipe(_SEVERAL, families.tangled, True, share=8),
    Recipe(_SEVERAL, families.plunging, True, _AHEAD),
    Recipe(_SEVERAL, families.whirl, True, _AHEAD, share=0),
    Recipe("residual networks", partial(families.residual, optimal=True), share=4),
    Recipe("residual networks", families.residual, True, share=12),
    Recipe("extreme distances", families.extreme_ring, True, _AHEAD + _BACK, share=0),
)
