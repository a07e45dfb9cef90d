"""MkDocs hooks: the README is the front page and gives the menu, and the code the reference."""

import re
from pathlib import Path
from typing import Any

from from_code import commands_page, functions_page
from mkdocs.structure.files import File

README = Path(__file__).parents[2] / "README.md"


def on_config(config: Any) -> None:
    parts = {
        part: [{title: page} for title, page in re.findall(r"\[(.+?)\]\(docs/(.+?)\)", links)]
        for part, links in re.findall(r"^\| (\w+) \| (\[.*) \|$", README.read_text("utf-8"), re.M)
    }
    parts["Reference"][1:1] = [{"Functions": "functions.md"}, {"Commands": "commands.md"}]
    results = sorted((README.parent / "docs" / "results").glob("*.md"))
    parts["Results"] = [{page.stem: f"results/{page.name}"} for page in results]
    config.nav = [{"Home": "index.md"}, *parts.pop("Start"), *({k: v} for k, v in parts.items())]


def on_page_markdown(markdown: str, **_: Any) -> str:
    return markdown.replace("](../README.md", "](index.md")


def on_files(files: Any, config: Any) -> None:
    pages = {
        "index.md": README.read_text("utf-8").replace("](docs/", "]("),
        "functions.md": functions_page(),
        "commands.md": commands_page(),
    }
    for name, text in pages.items():
        files.append(File.generated(config, name, content=text))
