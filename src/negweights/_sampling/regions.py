"""Regions of all sizes: runs of 1, 2, 4, ... neighbours along a tour, which overlap by half."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def regions_of(num_cells: int) -> NDArray[np.int32]:
    """The first cells of the regions and their ends, the smallest regions first."""
    regions = []
    for level in range((num_cells - 1).bit_length() + 1):
        length = 1 << level
        step = max(length // 2, 1)
        firsts = np.arange(0, max(num_cells - length, 0) + step, step, dtype=np.int32)
        regions.append([firsts, np.minimum(firsts + length, num_cells)])
    return np.concatenate(regions, axis=1)


def by_region(by_cell: NDArray[Any], regions: NDArray[np.int32]) -> NDArray[np.float64]:
    """Adds up the last axis over each region."""
    before = np.zeros((*by_cell.shape[:-1], by_cell.shape[-1] + 1))
    np.cumsum(by_cell, axis=-1, dtype=np.float64, out=before[..., 1:])
    firsts, ends = regions
    return before[..., ends] - before[..., firsts]
