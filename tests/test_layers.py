"""The layers that docs/architecture.md states. The lists are read from that page."""

import ast
import graphlib
import re
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGE = (ROOT / "docs" / "architecture.md").read_text()


def stated_levels(heading):
    section = PAGE.split(f"### {heading}\n")[1].split("\n#")[0]
    rows = re.findall(r"^\| (\d+) \|([^|]*)\|", section, re.M)
    return {name: int(level) for level, names in rows for name in re.findall(r"`(\w+)", names)}


def imports_in(path):
    """Also those inside functions, which would hide a circle."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def package_imports():
    files = {
        ".".join(path.relative_to(ROOT / "src").with_suffix("").parts[1:]): path
        for path in (ROOT / "src" / "negweights").rglob("*.py*")
        if path.suffix in (".py", ".pyi")
    }
    modules = {name.removesuffix(".__init__"): path for name, path in files.items()}

    def module_of(name):
        while name and name not in modules:
            name = name.rpartition(".")[0]
        return name or "__init__"

    return {
        name: {
            module_of(imported.removeprefix("negweights."))
            for imported in imports_in(path)
            if imported.split(".")[0] == "negweights"
        }
        - {name}
        for name, path in modules.items()
    }


def core_includes():
    return {
        ".".join(path.with_suffix("").parts[-2:]): {
            ".".join(pair) for pair in re.findall(r'#include "(\w+)/(\w+)', path.read_text())
        }
        for path in (ROOT / "fast").rglob("*.?pp")
    }


def upward(uses, levels):
    def level(name):
        return levels[name.split(".")[0]]

    return [(name, used) for name in uses for used in uses[name] if level(used) > level(name)]


@pytest.mark.parametrize(
    ("heading", "find"), [("The package", package_imports), ("The core", core_includes)]
)
def test_imports_run_one_way(heading, find):
    uses = find()
    assert sum(map(len, uses.values())) > 100
    assert upward(uses, stated_levels(heading)) == []
    graphlib.TopologicalSorter(uses).prepare()


def test_an_upward_import_is_noticed():
    assert upward({"_graph": {"_cli.check"}}, stated_levels("The package"))


def test_the_reference_imports_only_the_standard_library():
    paths = (ROOT / "reference").rglob("*.py")
    used = {name.split(".")[0] for path in paths for name in imports_in(path)}
    assert used - sys.stdlib_module_names == {"negweights_reference"}


def test_each_file_of_the_reference_has_its_twin():
    ours = {path.stem for path in (ROOT / "reference").rglob("*.py")} - {"__init__", "seeds"}
    assert ours - {path.stem for path in (ROOT / "fast").rglob("*.hpp")} == set()
