"""Counts and volumes past the exact limit, with a standard error. See docs/counting.md."""

from negweights._estimating.api import CountEstimate, estimate_count

__all__ = ["CountEstimate", "estimate_count"]
