from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import Domain

_Ids: TypeAlias = NDArray[np.int32]
_Poll: TypeAlias = Callable[[int], object] | None

BITS_PER_PRIME: int
MAX_HEIGHT_NODES: int

def shapes(
    num_nodes: int, tails: _Ids, heads: _Ids
) -> list[tuple[int, NDArray[np.uint32], NDArray[np.uint32]]]: ...
def with_memory(work: float, words: float) -> float: ...
def primes(count: int) -> list[int]: ...

class ArcMasses:
    @staticmethod
    def shared(domain: Domain, negative: int, other: int, first_other: int = 0) -> ArcMasses: ...
    @staticmethod
    def by_arc(
        lows: NDArray[np.int64], highs: NDArray[np.int64], negative: int, other: int, /
    ) -> ArcMasses: ...

def tightened_lows(num_nodes: int, tails: _Ids, heads: _Ids, masses: ArcMasses, /) -> list[int]: ...

class Enumeration:
    def __init__(
        self, num_nodes: int, tails: _Ids, heads: _Ids, masses: ArcMasses, strict: bool, /
    ) -> None: ...
    def take(self, limit: int, skip_last_arc: bool) -> tuple[int, NDArray[np.int64]]: ...

class Skeleton:
    @property
    def num_nodes(self) -> int: ...

def skeleton(
    num_nodes: int, tails: _Ids, heads: _Ids, masses: ArcMasses, strict: bool, marked: int | None, /
) -> Skeleton | None: ...

class HeightSum:
    def __init__(self, skeleton: Skeleton, /) -> None: ...
    def estimate(self) -> tuple[float, float]: ...
    def count(self, primes: Sequence[int], progress: _Poll) -> list[list[int]]: ...

class Elimination:
    def __init__(self, skeleton: Skeleton, /) -> None: ...
    def estimate(self) -> tuple[float, float]: ...
    def count(self, primes: Sequence[int], progress: _Poll) -> list[list[int]]: ...

class Obstacle:
    num_nodes: int
    num_arcs: int
    work: float

class ExactSampler:
    setup_work: float
    sample_work: float
    max_waste: float
    def __init__(
        self,
        num_nodes: int,
        tails: _Ids,
        heads: _Ids,
        masses: ArcMasses,
        everything: bool,
        work_per_arc: float,
        trial_work: float,
        max_work: float,
        progress: _Poll,
    ) -> None: ...
    @property
    def obstacle(self) -> Obstacle | None: ...
    def arcs(self) -> NDArray[np.uint32]: ...
    def kinds(self) -> list[str]: ...
    def take_left_blocks(self) -> NDArray[np.uint32]: ...
    def draw(
        self, seed: int, size: int, progress: _Poll
    ) -> tuple[NDArray[np.int64], float | None]: ...

def draw_block(
    method: str,
    unit: int,
    num_nodes: int,
    tails: _Ids,
    heads: _Ids,
    masses: ArcMasses,
    seed: int,
    size: int,
    max_waste: float,
    /,
) -> NDArray[np.int64]: ...
