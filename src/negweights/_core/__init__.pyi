from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from . import counting as counting
from . import dissection as dissection
from . import sampling as sampling
from . import steps as steps
from . import text as text
from . import thresholds as thresholds

class Stream:
    def __init__(self, state: Sequence[int]) -> None: ...
    def next(self) -> int: ...
    def below(self, bound: int) -> int: ...

class Domain:
    def __init__(self, intervals: Sequence[tuple[int, int]], /) -> None: ...

def splitmix64(seed: int, index: int) -> int: ...
def strong_components(
    num_nodes: int, tails: NDArray[np.int32], heads: NDArray[np.int32]
) -> NDArray[np.uint32]: ...
def lowest_bit(doubles: NDArray[np.float64], /) -> int: ...
def limbs_of(doubles: NDArray[np.float64], lowest: int, width: int, /) -> NDArray[np.uint64]: ...
def shortest_paths(
    num_nodes: int,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    limbs: NDArray[np.uint64],
    source: int | None,
) -> tuple[NDArray[np.uint64], NDArray[np.uint32], NDArray[np.uint32], int]: ...
