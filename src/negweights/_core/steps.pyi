from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from . import Domain
from .sampling import NarrowChain, Rule, WideChain

def trace(chain: NarrowChain | WideChain, rule: Rule, count: int, /) -> NDArray[np.int64]: ...
def replay(
    num_nodes: int,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    hull: Domain,
    start: NDArray[np.int64],
    potential: NDArray[np.int64],
    lows: NDArray[np.int64],
    arcs: NDArray[np.int64],
    weights: NDArray[np.int64],
    progress: Callable[[int], object] | None,
    /,
) -> NDArray[np.int64]: ...
