"""Is each step of someone else's chain right?"""

from negweights._auditing.steps.api import audit_steps
from negweights._sampling.trace import read_trace

__all__ = ["audit_steps", "read_trace"]
