"""Is someone else's sampler uniform?"""

from negweights._auditing.api import audit
from negweights._auditing.battery import audit_battery
from negweights._auditing.report import Report
from negweights._auditing.steps.api import audit_steps

__all__ = ["Report", "audit", "audit_battery", "audit_steps"]
