"""Drawing consistent weightings uniformly."""

from negweights._sampling.api import sample, sample_many
from negweights._sampling.chain import Chain
from negweights._sampling.refusal import ConvergenceError, ConvergenceWarning
from negweights._sampling.result import Sample

__all__ = ["Chain", "ConvergenceError", "ConvergenceWarning", "Sample", "sample", "sample_many"]
