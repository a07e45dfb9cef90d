"""Builds a changed copy of the package in a folder of its own."""

import hashlib
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from mutants.planting import ROOT

_PARTS = ["pyproject.toml", "CMakeLists.txt", "README.md", "LICENSE", "fast", "src", "reference"]


def build_copy(folder, changed_files, flags):
    """Returns the folder to import from. The core is compiled only if its sources have changed."""
    project, site = _changed_project(folder, changed_files), folder / "site"
    sources = [project / "CMakeLists.txt", *sorted(project.glob("fast/*/*"))]
    digest = hashlib.sha256(flags.encode() + b"".join(path.read_bytes() for path in sources))
    stamp = site / f"built-{digest.hexdigest()}"
    if not stamp.exists():
        for stale in (site, folder / "objects"):
            shutil.rmtree(stale, ignore_errors=True)
        install = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-compile"]
        settings = [
            f"-Cbuild-dir={folder / 'objects'}",
            f"-Ccmake.define.CMAKE_CXX_FLAGS_RELEASE=-DNDEBUG -w {flags}",
        ]
        environment = os.environ | {"MAKEFLAGS": ""}
        subprocess.run(
            [*install, "--target", site, project, *settings], check=True, env=environment
        )
        stamp.touch()
    _copy_packages(project, site)
    return site


def copy_with_installed_core(folder, changed_files):
    """Returns the folder to import from. Only Python may be changed, and nothing is compiled."""
    project, site = _changed_project(folder, changed_files), folder / "python-site"
    (core,) = Path(find_spec("negweights").origin).parent.glob("_core.*.so")
    shutil.rmtree(site, ignore_errors=True)
    _copy_packages(project, site)
    shutil.copy(core, site / "negweights")
    return site


def _changed_project(folder, changed_files):
    project = folder / "project"
    shutil.rmtree(project, ignore_errors=True)
    project.mkdir(parents=True)
    for part in _PARTS:
        if (ROOT / part).is_dir():
            shutil.copytree(ROOT / part, project / part, ignore=shutil.ignore_patterns("*.so"))
        else:
            shutil.copy(ROOT / part, project)
    for path, text in changed_files.items():
        (project / path).write_text(text)
    return project


def _copy_packages(project, site):
    for package in ("src/negweights", "reference/negweights_reference"):
        shutil.copytree(project / package, site / package.split("/")[1], dirs_exist_ok=True)
