"""Sample, check, count and audit arc weights without negative cycles."""

import importlib as _importlib
import typing as _typing

__all__ = [
    "Bounds",
    "Chain",
    "ConvergenceError",
    "ConvergenceWarning",
    "CountEstimate",
    "Domain",
    "Graph",
    "Paths",
    "Report",
    "Sample",
    "StressReport",
    "TooCostly",
    "Verdict",
    "audit",
    "audit_battery",
    "audit_steps",
    "check",
    "count",
    "count_by_negatives",
    "count_polynomial",
    "enumerate_weights",
    "estimate_count",
    "from_matrix",
    "generate",
    "marginal",
    "read",
    "sample",
    "sample_many",
    "sample_to_file",
    "shortest_paths",
    "stress",
    "volume",
    "write",
]
__version__: str

# The modules that hold those names, lowest layer first. A name's first use loads them up to its
# own, so that the command starts quickly and can listen for Ctrl-C before NumPy is imported.
_HOMES = (
    *("_graph", "_domain", "_bounds", "_io", "_check", "_paths", "_counting"),
    *("_instances.generators", "_sampling", "_sample_files", "_estimating"),
    *("_auditing", "_stress"),
)

if _typing.TYPE_CHECKING:
    from negweights._auditing import Report, audit, audit_battery, audit_steps
    from negweights._bounds import Bounds
    from negweights._check import Verdict, check
    from negweights._counting import (
        TooCostly,
        count,
        count_by_negatives,
        count_polynomial,
        enumerate_weights,
        marginal,
        volume,
    )
    from negweights._domain import Domain
    from negweights._estimating import CountEstimate, estimate_count
    from negweights._graph import Graph
    from negweights._instances.generators import generate
    from negweights._io import from_matrix, read, write
    from negweights._paths import Paths, shortest_paths
    from negweights._sample_files import sample_to_file
    from negweights._sampling import (
        Chain,
        ConvergenceError,
        ConvergenceWarning,
        Sample,
        sample,
        sample_many,
    )
    from negweights._stress import StressReport, stress
else:

    def __getattr__(name):
        if name == "__version__":
            return _importlib.import_module(f"{__name__}._base.extras").installed_version()
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        homes = (vars(_importlib.import_module(f"{__name__}.{home}")) for home in _HOMES)
        globals()[name] = next(home[name] for home in homes if name in home)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__, "__version__"})
