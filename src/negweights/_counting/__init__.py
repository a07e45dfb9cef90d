"""Exact answers: counts, volumes, distributions, enumeration and perfectly uniform samples."""

from negweights._counting.distribution import marginal
from negweights._counting.enumeration import enumerate_weights
from negweights._counting.totals import (
    count,
    count_by_negatives,
    count_polynomial,
    size_of_all,
    volume,
)
from negweights._counting.work import TooCostly

__all__ = [
    "TooCostly",
    "count",
    "count_by_negatives",
    "count_polynomial",
    "enumerate_weights",
    "marginal",
    "size_of_all",
    "volume",
]
