"""What every experiment consists of, and how its results are written."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

from matplotlib.figure import Figure

import negweights as nw
from benchmarks.results import page_text

DOMAIN = (-100, 100)
STARTS = ("max", "uniform", "one", "zero")
START_COLOURS = dict(zip(STARTS, ["#d55e00", "#009e73", "#cc79a7", "#0072b2"], strict=True))
SIZES = ("tiny", "quick", "hour", "paper")

Size = TypeVar("Size")
Row = TypeVar("Row", bound=NamedTuple)


@dataclass(frozen=True)
class Experiment(Generic[Size, Row]):
    """`measure` takes a size and the road network, if there is one, and yields rows of data."""

    name: str
    method: str
    sizes: Mapping[str, Size]
    measure: Callable[[Size, nw.Graph | None], Iterable[Row]]
    summarise: Callable[[Sequence[Row]], str]
    draw: Callable[[Sequence[Row]], Figure]
    uses_roads: bool = True

    def run(self, size: str, roads: nw.Graph | None, folder: Path, command: str) -> str:
        """Write NAME.csv, NAME.md and NAME.png, and return the summary."""
        folder.mkdir(parents=True, exist_ok=True)
        rows: list[Row] = []
        # Rows are written as they come, so that an interrupted run of days leaves its data.
        with (folder / f"{self.name}.csv").open("w", newline="", buffering=1) as file:
            writer = csv.writer(file)
            for row in self.measure(self.sizes[size], roads):
                writer.writerows([row] if rows else [row._fields, row])
                rows.append(row)
        method = f"{self.method}\nThe size is `{size}`: `{self.sizes[size]}`."
        results = f"![The data behind the table below]({self.name}.png)\n\n{self.summarise(rows)}"
        summary = page_text(self.name, method, command, results)
        (folder / f"{self.name}.md").write_text(summary, encoding="utf-8")
        self.draw(rows).savefig(folder / f"{self.name}.png", dpi=90)
        return summary


def grouped(rows: Iterable[Row], field: str) -> dict[str, list[Row]]:
    """The rows for each value of a field, in order of appearance."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(str(getattr(row, field)), []).append(row)
    return groups


def markdown_table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    cells = [header, ["---"] * len(header), *lines]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in cells)
