"""What is installed: this release, and optional dependencies."""

from importlib import import_module
from types import ModuleType


def require(module: str, *, purpose: str, extra: str = "") -> ModuleType:
    """Import `module`, or raise an ImportError that says how to install it."""
    try:
        return import_module(module)
    except ImportError as error:
        name = module.partition(".")[0]
        how = f'in the negweights checkout, run: pip install ".[{extra}]"'
        advice = how if extra else f"run: pip install {name}"
        raise ImportError(f"{purpose} needs {name}; {advice}") from error


def installed_version() -> str:
    metadata = import_module("importlib.metadata")
    try:
        return str(metadata.version("negweights"))
    except metadata.PackageNotFoundError:
        return "(not installed)"


def name_and_version() -> str:
    return f"negweights {installed_version()}"
