"""Every example in the manual and the docstrings runs, and the manual misses nothing public."""

import doctest
import importlib
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

import negweights as nw
from docs.site.from_code import commands_page, functions_page
from negweights import testing
from negweights._cli import app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [
    module.name
    for module in pkgutil.walk_packages(nw.__path__, "negweights.")
    if not module.name.endswith("__main__")
]
BLOCK = re.compile(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```$', re.M | re.S)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
BASH = ["bash", "-e", "-o", "pipefail", "-c"]
MATCHING = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks_of(page):
    return BLOCK.findall(page.read_text())


def run_session(text, name):
    """Each `$ command` must print what follows it, and end with the status that it states."""
    assert text.startswith("$ "), f"{name}: a console block begins with '$ '"
    for command, shown in COMMAND.findall(text):
        done = subprocess.run(
            [*BASH, command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        stated = re.search(r"# exit status (\d+)$", command)
        assert done.returncode == (int(stated[1]) if stated else 0), f"{command}\n{done.stdout}"
        matches = doctest.OutputChecker().check_output(shown, done.stdout, MATCHING)
        assert matches, f"{name}: {command} printed\n{done.stdout}"


def run_doctest(text, name, namespace):
    test = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    assert test.examples, f"{name}: a pycon block needs '>>> '"
    test.globs = namespace
    report = []
    doctest.DocTestRunner(verbose=False, optionflags=MATCHING).run(
        test, out=report.append, clear_globs=False
    )
    assert not report, "".join(report)


def run_page(page):
    """In the current folder. The blocks of a page share their files and Python names."""
    namespace = {"__name__": page.stem}
    for number, (language, title, code) in enumerate(blocks_of(page), start=1):
        name = f"{page.name}, block {number}"
        if title:
            Path(title).write_text(code)
            importlib.invalidate_caches()
        elif language == "sh":
            subprocess.run([*BASH, code], check=True)
        elif language == "console":
            run_session(code, name)
        elif language == "pycon":
            run_doctest(code, name, namespace)
        elif language == "python":
            # From a file, since Hypothesis reads the source of the tests that it runs.
            script = Path(f"example_{number}.py").absolute()
            script.write_text(code)
            exec(compile(code, script, "exec"), namespace)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    command = tmp_path / "bin" / "negweights"
    command.parent.mkdir()
    command.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m negweights "$@"\n')
    command.chmod(0o755)
    folders = [command.parent, Path(sys.executable).parent, os.environ["PATH"]]
    monkeypatch.setenv("PATH", os.pathsep.join(map(str, folders)))
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    return tmp_path


@pytest.mark.usefixtures("empty_folder")
@pytest.mark.parametrize("page", list(filter(blocks_of, PAGES)), ids=lambda page: page.name)
def test_the_examples_of_a_page_print_what_it_shows(page):
    run_page(page)


@pytest.mark.usefixtures("empty_folder")
def test_the_examples_of_hypothesis_print_the_same_on_a_ci_service(monkeypatch):
    # There, Hypothesis takes other settings and pytest prints longer summaries.
    monkeypatch.setenv("CI", "true")
    run_page(ROOT / "docs" / "testing.md")


@pytest.mark.parametrize(
    ("language", "right", "wrong"),
    [
        ("pycon", ">>> x + 1\n3", ">>> x + 1\n4"),
        ("pycon", ">>> y = x", "y = x"),
        ("console", "$ cat a.txt\none ...", "$ cat a.txt\ntwo ..."),
        ("console", "$ true\n$ echo a \\\n  b >&2\na b", "$ true\n$ echo a >&2"),
        ("console", "$ false  # exit status 1", "$ false"),
        ("console", "$ true", "true"),
    ],
)
def test_a_page_that_shows_something_else_fails(language, right, wrong, empty_folder):
    page = empty_folder / "page.md"
    before = '```python\nx = 2\n```\n```text title="a.txt"\none two\n```\n'
    page.write_text(f"{before}```{language}\n{right}\n```\n")
    run_page(page)
    page.write_text(f"{before}```{language}\n{wrong}\n```\n")
    with pytest.raises(AssertionError):
        run_page(page)


def test_docstring_examples():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 20


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors_of(target)


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\((docs/.+?)\)", PAGES[0].read_text().partition("## Documentation")[2])
    assert sorted(ROOT / name for name in listed) == PAGES[1:]


def test_the_files_that_the_readme_promises_exist():
    rows = PAGES[0].read_text().partition("| Promise |")[2].partition("\n\n")[0]
    folders = [ROOT, ROOT / "tests", ROOT / "reference" / "negweights_reference" / "paper"]
    names = re.findall(r"`(.+?)`", rows)
    assert len(names) >= 10
    assert [name for name in names if not any((at / name).exists() for at in folders)] == []


def test_the_generated_reference_describes_every_function_and_flag():
    functions, commands = functions_page(), commands_page()
    assert {*nw.__all__, *testing.__all__} <= set(re.findall(r"^### (\w+)", functions, re.M))
    assert "\ncheck(graph, weights=None, *, weight=" in functions
    assert "\n- `low, high`: " in functions
    for name, command in typer.main.get_command(app).commands.items():
        section = commands.split(f"## negweights {name}\n")[1].split("\n## ")[0]
        for parameter in command.params:
            if parameter.opts[0].startswith("--") and not parameter.hidden:
                assert re.search(rf"^\| `{parameter.opts[0]}\b.*` \| \w", section, re.M)
