import tomllib
from pathlib import Path

import negweights as nw
from commands import negweights


def test_the_command_and_its_files_name_the_version():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    expected = f"negweights {project['version']}"
    assert nw.__version__ == project["version"]
    assert negweights("--version").stdout == f"{expected}\n"
    assert expected in negweights("sample", "cycle:n=3", "--seed", 1).stdout


def test_every_public_name_is_there_and_listed():
    assert all(getattr(nw, name).__name__ == name for name in nw.__all__)
    assert set(nw.__all__) <= set(dir(nw))
