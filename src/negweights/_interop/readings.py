"""A `Graph` that release 0.2.0 read without weights holds this error, which tells why."""

from negweights._io.source import NoWeights

__all__ = ["NoWeights"]
