"""Samples that go straight to files, with their law, a source and the answer for a solver."""

from negweights._sample_files.api import sample_to_file

__all__ = ["sample_to_file"]
