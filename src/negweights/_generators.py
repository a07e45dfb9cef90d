"""Graphs made from a short description, such as `gnp:n=1000,d=10`."""

import inspect
import math
import re
import threading
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from negweights._extras import require
from negweights._graph import Graph
from negweights._interop import explaining_calls
from negweights._seeds import RngLike, draw_seed

MAX_GENERATED = 10**9
_NETWORKIT_LOCK = threading.Lock()


@explaining_calls
def generate(description: str, *, rng: RngLike = None) -> Graph:
    """Make a graph without weights.

    `gnp:n=1000,d=10` has each arc with probability `d / (n - 1)`, and no loops.
    `rhg:n=1000,d=10` is a random hyperbolic graph at temperature 0, with `alpha=1` unless given.
    `cycle:n=8` is directed. `path:n=5`, `complete:n=4` and `grid:rows=9,cols=9` link both ways.

    >>> generate("complete:n=4")
    <Graph with 4 nodes and 12 arcs>
    """
    name, _, settings = description.partition(":")
    if name not in _GENERATORS:
        raise ValueError(f"unknown generator {name!r}; choose from {', '.join(_GENERATORS)}")
    make = _GENERATORS[name]
    parameters = dict(inspect.signature(make).parameters)
    seeded = parameters.pop("seed", None) is not None
    arguments: dict[str, float] = {}
    for setting in filter(None, settings.split(",")):
        key, _, text = (part.strip() for part in setting.partition("="))
        if key not in parameters or key in arguments:
            raise ValueError(f"{name} takes {', '.join(parameters)}, once each; got {setting!r}")
        arguments[key] = _number(key, text, whole=parameters[key].annotation is int)
    for key, parameter in parameters.items():
        if key not in arguments and parameter.default is parameter.empty:
            raise ValueError(f"{description!r} lacks a value for {key}")
    return make(draw_seed(rng), **arguments) if seeded else make(**arguments)


def names_generator(text: str) -> bool:
    """Whether `text` is meant as a description, rightly spelled or not."""
    return text.partition(":")[0] in _GENERATORS or bool(re.match(r"\w{2,}:\w+=", text))


def _number(key: str, text: str, *, whole: bool) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf or (whole and not value.is_integer()):
        raise ValueError(f"{key} must be a non-negative {'whole ' * whole}number, not {text!r}")
    return int(value) if whole else value


def _refuse_if_huge(nodes: int, arcs: float) -> None:
    if max(nodes, arcs) > MAX_GENERATED:
        raise ValueError(f"generators make at most {MAX_GENERATED:,} nodes and as many arcs")


def _both_ways(n: int, ends: NDArray[np.int64]) -> Graph:
    return Graph(ends.ravel(), ends[:, ::-1].ravel(), num_nodes=n)


def _from_pair_numbers(n: int, pairs: NDArray[np.int64]) -> Graph:
    tails, others = np.divmod(pairs, max(n - 1, 1))
    others += others >= tails
    return Graph(tails, others, num_nodes=n)


def _gnp(seed: int, n: int, d: float) -> Graph:
    if d > max(n - 1, 0):
        raise ValueError(f"a graph of {n} nodes cannot have degree {d:g}")
    _refuse_if_huge(n, n * d)
    generator = np.random.default_rng(seed)
    # Jumping over the absent pairs costs O(m), not O(n^2).
    total, last, chunks = n * (n - 1), -1, [np.empty(0, np.int64)]
    while d and last < total:
        gaps = np.minimum(generator.geometric(d / (n - 1), int(n * d / 8) + 4), total + 1)
        pairs = last + np.cumsum(gaps)
        last = int(pairs[-1])
        chunks.append(pairs[: np.searchsorted(pairs, total)])
    return _from_pair_numbers(n, np.concatenate(chunks))


def _rhg(seed: int, n: int, d: float, alpha: float = 1.0) -> Graph:
    if not 0 < d < n - 1 or alpha <= 0.5:
        raise ValueError("rhg needs 0 < d < n - 1 and alpha > 0.5")
    _refuse_if_huge(n, n * d)
    networkit = require("networkit", extra="hyperbolic", purpose="the rhg generator")
    # NetworKit's seed is global, and fixes the graph only on one thread.
    with _NETWORKIT_LOCK:
        threads = networkit.getMaxNumberOfThreads()
        networkit.setNumberOfThreads(1)
        try:
            networkit.setSeed(seed >> 1, False)
            made = networkit.generators.HyperbolicGenerator(n, d, 2 * alpha + 1, 0).generate()
        except RuntimeError as error:
            raise ValueError(f"no hyperbolic graph has n={n} and d={d:g}: {error}") from None
        finally:
            networkit.setNumberOfThreads(threads)
    return _both_ways(n, np.array(sorted(made.iterEdges()), np.int64).reshape(-1, 2))


def _cycle(n: int) -> Graph:
    _refuse_if_huge(n, n)
    return Graph(np.arange(n), np.roll(np.arange(n), -1), num_nodes=n)


def _path(n: int) -> Graph:
    return _grid(1, n)


def _complete(n: int) -> Graph:
    _refuse_if_huge(n, n * (n - 1))
    return _from_pair_numbers(n, np.arange(n * (n - 1)))


def _grid(rows: int, cols: int) -> Graph:
    _refuse_if_huge(rows * cols, 4 * rows * cols)
    nodes = np.arange(rows * cols).reshape(rows, cols)
    across = np.column_stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()])
    down = np.column_stack([nodes[:-1].ravel(), nodes[1:].ravel()])
    return _both_ways(rows * cols, np.concatenate([across, down]))


_GENERATORS: dict[str, Callable[..., Graph]] = {
    "gnp": _gnp,
    "rhg": _rhg,
    "cycle": _cycle,
    "path": _path,
    "complete": _complete,
    "grid": _grid,
}
