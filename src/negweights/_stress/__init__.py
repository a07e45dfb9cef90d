"""Stress tests of shortest-path solvers: instances, a runner, and a shrinker."""

from negweights._stress.api import stress
from negweights._stress.report import StressReport

__all__ = ["StressReport", "stress"]
