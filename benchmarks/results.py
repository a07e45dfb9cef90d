"""Pages of results, each with the method, the command and the machine that made it."""

import io
import os
import platform
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "docs" / "results"


def machine() -> str:
    cpus = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", cpus.read_text()) if cpus.exists() else []
    processor = names[0] if names else platform.machine()
    system = f"{platform.system()} and Python {platform.python_version()}"
    return f"{os.cpu_count()} cores ({processor}), under {system}"


def page_text(name: str, method: str, command: str, results: str) -> str:
    origin = f"`{command}` wrote this page, on {machine()}."
    return f"# Results: {name}\n\n{method}\n\n{origin}\n\n{results.strip()}\n"


class _Echo(io.StringIO):
    def write(self, text: str) -> int:
        print(text, end="", file=sys.__stdout__, flush=True)
        return super().write(text)


@contextmanager
def page(name: str, method: str, command: str) -> Iterator[None]:
    """What is printed meanwhile is shown, and becomes the page if all goes well."""
    with redirect_stdout(_Echo()) as printed:
        yield
    text = page_text(name, method, command, printed.getvalue())
    (FOLDER / f"{name}.md").write_text(text, encoding="utf-8")
