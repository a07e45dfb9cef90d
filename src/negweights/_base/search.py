"""Bellman-Ford on weights of any kind, in exact arithmetic."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from negweights import _core
from negweights._base.exact_numbers import Limbs, Scaled


@dataclass(frozen=True, eq=False)
class Found:
    """A simple negative cycle's arcs and weight, or else each node's last arc and distance."""

    cycle: list[int] | None
    cycle_weight: int | Fraction | None
    parents: NDArray[np.int32]  # -1 at a source, and where none reaches
    scans: int
    _distances: Limbs
    _heaviest: int  # of the weights, in the same unit

    def distances(self, dtype: DTypeLike, nodes: Any = slice(None)) -> NDArray[Any]:
        """Of reached nodes: in `dtype` if `w + d[tail] - d[head]` is exact in it, else objects.

        Making Fractions takes longer than the search, so ask only when they are needed.
        """
        scaled = Limbs(self._distances.rows[nodes], self._distances.unit).scaled()
        largest_sum, unit = self._heaviest + 2 * scaled.magnitude, scaled.unit
        if dtype == np.int64 and largest_sum < 2**63:
            return scaled.numerators.astype(np.int64)
        if dtype == np.float64 and largest_sum <= 2**53 and largest_sum * unit < 2**1024:
            return scaled.numerators.astype(np.float64) * float(unit)
        above, below = scaled.numerators.astype(object) * unit.numerator, unit.denominator
        return above if unit == 1 else np.fromiter((Fraction(x, below) for x in above), object)


def search(
    num_nodes: int,
    tails: NDArray[np.int32],
    heads: NDArray[np.int32],
    weights: NDArray[Any] | Scaled,
    source: int | None = None,
) -> Found:
    """From the source, or from all nodes at once. Takes what `as_weights` returns."""
    limbs, heaviest = Limbs.of(weights, num_nodes)
    rows, parents, cycle, scans = _core.shortest_paths(num_nodes, tails, heads, limbs.rows, source)
    total = sum(Limbs(limbs.rows[cycle], limbs.unit).scaled().numerators.tolist()) * limbs.unit
    weight = int(total) if total.denominator == 1 else total
    distances = Limbs(rows.reshape(-1, limbs.rows.shape[1]), limbs.unit)
    last_arcs = parents.view(np.int32)
    return Found(cycle.tolist() or None, weight or None, last_arcs, scans, distances, heaviest)
