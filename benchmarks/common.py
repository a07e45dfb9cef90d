"""What the sampling benchmarks share."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import negweights as nw
from benchmarks.peer import Peer


@dataclass(frozen=True)
class Setup:
    peer: Peer | None
    roads: Path | None
    repeats: int
    release: Path | None = None

    def graphs(self, *descriptions: str) -> Iterator[tuple[str, nw.Graph]]:
        """The generated graphs, and then the road graph if there is one."""
        for description in descriptions:
            yield description, nw.generate(description, rng=1)
        if self.roads:
            yield self.roads.stem, nw.read(self.roads, undirected=True)


def seconds(function: Callable[..., object], *args: Any, **kwargs: Any) -> float:
    start = time.perf_counter()
    function(*args, **kwargs)
    return time.perf_counter() - start


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def header(*titles: str) -> None:
    row(*titles)
    print("|---" * len(titles) + "|")
