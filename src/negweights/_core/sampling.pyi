from collections.abc import Callable, Sequence
from typing import ClassVar, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import Domain

_Points: TypeAlias = NDArray[np.int64]
_Start: TypeAlias = int | str | tuple[_Points, _Points]
_Poll: TypeAlias = Callable[[int], object] | None

class Rule:
    REJECT: ClassVar[Rule]
    RESAMPLE: ClassVar[Rule]
    MIN_CYCLE: ClassVar[Rule]
    LAZY_MIN_CYCLE: ClassVar[Rule]

class Search:
    BELLMAN_FORD: ClassVar[Search]
    DIJKSTRA: ClassVar[Search]
    BIDIRECTIONAL: ClassVar[Search]

class Round:
    def __init__(
        self,
        heights: bool,
        sweep: bool,
        rule: Rule,
        steps: int,
        links: bool = False,
        passes: int = 1,
    ) -> None: ...

class Layout:
    num_nodes: int
    num_moving_arcs: int
    depth: int
    flows: bool
    input_node: list[int]
    is_narrow: bool
    def __init__(
        self,
        num_nodes: int,
        tails: NDArray[np.int32],
        heads: NDArray[np.int32],
        domain: Domain,
        odds: float,
        bounds: tuple[_Points, _Points, _Points] | None,
        connected: bool,
        /,
    ) -> None: ...
    def with_odds(self, odds: float, /) -> Layout: ...

class Regions:
    def __init__(self, layout: Layout, /) -> None: ...
    def tour(self, layout: Layout, /) -> NDArray[np.uint32]: ...

class _Chain:
    clock: int
    counters: Sequence[int]
    def __init__(self, layout: Layout, search: Search, /) -> None: ...
    def restart(self, start: _Start, seed: int, /) -> None: ...
    def draw_direct_arcs(self, seed: int, /) -> None: ...
    def run(self, round: Round, count: int, reverse: bool, poll: _Poll, /) -> None: ...
    def observe(
        self, regions: Regions, shift: int, poll: _Poll, /
    ) -> tuple[list[float], NDArray[np.float64]]: ...
    def take_over(self, other: _Chain, seed: int, /) -> None: ...
    def share_buffers_with(self, other: _Chain, /) -> None: ...
    def rest(self) -> None: ...
    def count_negative(self, round: Round, count: int, poll: _Poll, /) -> _Points: ...
    def statistics(self) -> list[float]: ...
    def weights(self) -> _Points: ...
    def potential(self) -> list[int]: ...
    def sample_into(
        self,
        rows: _Points,
        columns: NDArray[np.int32] | None,
        start: _Start,
        round: Round,
        count: int,
        seed: int,
        poll: _Poll,
        /,
    ) -> None: ...

class NarrowChain(_Chain): ...
class WideChain(_Chain): ...

class Votes:
    def __init__(self, flat: _Chain, valley: _Chain, /) -> None: ...
    def add(self, flat: _Chain, valley: _Chain, /) -> None: ...
    def take_sums(self) -> _Points: ...
    def take_squares(self) -> _Points: ...
    def voters(self) -> _Points: ...
    def cells(self, tour: int, /) -> NDArray[np.uint32]: ...

def valley(layout: Layout, root: int, gentle: bool, /) -> list[int]: ...
def set_avx2(wanted: bool, /) -> bool: ...
