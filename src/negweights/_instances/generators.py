"""Graphs made from a short description, such as `gnp:n=1000,d=10`."""

import inspect
import json
import math
import re
import secrets
import subprocess
import sys
import tempfile
from array import array
from collections.abc import Callable, Iterable, Iterator
from importlib.util import find_spec
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from negweights import _core
from negweights._base.extras import require
from negweights._base.plurals import counted
from negweights._base.seeds import RngLike, draw_seed
from negweights._graph import Graph, annotated, assemble
from negweights._instances.hard import hard_instance
from negweights._paths import hops_from

Ends: TypeAlias = tuple[NDArray[Any], NDArray[Any]]

MAX_GENERATED = 10**9
_ARCS_AT_ONCE = 1 << 18
# NetworKit's random state is global and cannot be saved, so it runs in a process of its own.
_RHG = """
import array, json, sys
sys.path, file, seed, n, degree, exponent = json.loads(sys.argv[1])
sys.modules.update(dict.fromkeys(["matplotlib", "pandas", "networkx"]))  # slow, and optional
import networkit
networkit.setNumberOfThreads(1)  # the seed fixes the graph only then
networkit.setSeed(seed, False)
edges = networkit.generators.HyperbolicGenerator(n, degree, exponent, 0).generate().iterEdges()
with open(file, "wb") as stream:  # an import may print to standard output
    stream.write(array.array("i", (end for edge in sorted(edges) for end in edge)))
"""


def generate(description: str, *, rng: RngLike = None) -> Graph:
    """Make a graph without weights, loops or parallel arcs, except that `cycle:n=1` is a loop.

    `gnp:n=1000,d=10` has each arc with probability `d / (n - 1)`, or with `p=0.01` that one.
    `gnm:n=1000,m=5000` has that many arcs. `dag` is like `gnp`, with arcs only to higher nodes.
    `rhg:n=1000,d=10` is a random hyperbolic graph at temperature 0, with `alpha=1` unless given.
    `scalefree:n=1000,k=3` links each node both ways to `k` earlier ones, drawn by their degrees.
    `layered:layers=9,width=9` has rings that each lead to the next, and node 0 before the first.
    `cycle:n=8` is directed. `path:n=5`, `complete:n=4` and `grid:rows=9,cols=9` link both ways.

    With `rooted=1` after any of these, the fewest arcs are added that let node 0 reach all nodes.

    `hard:family=queue-revisits,n=1000` is an instance of `stress`, with weights and the source 0,
    and perhaps loops and parallel arcs. It also takes `variant`, `order`, `min` and `max`.

    >>> generate("complete:n=4")
    <Graph with 4 nodes and 12 arcs>
    """
    name, _, settings = description.partition(":")
    if name not in _GENERATORS:
        raise ValueError(f"unknown generator {name!r}; choose from {', '.join(_GENERATORS)}")
    make = _GENERATORS[name]
    arguments = _arguments(description, make, settings)
    is_rooted = arguments.pop("rooted", 0)
    if is_rooted and make is hard_instance:
        raise ValueError("a hard instance has its weights, so rooted cannot add arcs to it")
    if not is_random(description):
        return annotated(make(**arguments), made_by=f"generate({description!r})")
    rng = secrets.randbits(63) if rng is None else rng
    seed = draw_seed(rng)
    graph = make(seed, **arguments)
    if is_rooted:
        graph = _rooted(graph, np.random.default_rng([seed, 1]))
    stated = rng if isinstance(rng, Integral | list) else "..."
    return annotated(graph, made_by=f"generate({description!r}, rng={stated})")


def names_generator(text: str) -> bool:
    """Whether `text` is meant as a description, rightly spelled or not."""
    return text.partition(":")[0] in _GENERATORS or bool(re.match(r"\w{2,}:\w+=", text))


def is_random(description: str) -> bool:
    """In the other graphs, node 0 reaches all nodes."""
    make = _GENERATORS.get(description.partition(":")[0])
    return make is not None and "seed" in inspect.signature(make).parameters


def _arguments(description: str, make: Callable[..., Graph], settings: str) -> dict[str, Any]:
    parameters = {key: p for key, p in inspect.signature(make).parameters.items() if key != "seed"}
    arguments: dict[str, Any] = {}
    for setting in filter(None, settings.split(",")):
        key, _, text = (part.strip() for part in setting.partition("="))
        if key not in (*parameters, "rooted") or key in arguments:
            name, keys = description.partition(":")[0], ", ".join(parameters)
            raise ValueError(f"{name} takes {keys} and rooted, once each; got {setting!r}")
        kind = int if key == "rooted" else parameters[key].annotation
        arguments[key] = text if kind is str else _number(key, text, whole=kind is int)
    for key, parameter in parameters.items():
        if key not in arguments and parameter.default is parameter.empty:
            raise ValueError(f"{description!r} lacks a value for {key}")
    if "p" in parameters and ("p" in arguments) == ("d" in arguments):
        fault = "has both d and p" if "p" in arguments else "lacks a value for d or p"
        raise ValueError(f"{description!r} {fault}")
    if arguments.get("rooted", 0) > 1:
        raise ValueError("rooted is 0 or 1")
    return arguments


def _number(key: str, text: str, *, whole: bool) -> float:
    if key in ("min", "max"):
        if not re.fullmatch(r"[+-]?\d{1,40}", text):
            raise ValueError(f"{key} must be an integer, not {text!r}")
        return int(text)
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf or (whole and not value.is_integer()):
        kind = "whole number" if whole else "number"
        raise ValueError(f"{key} must be a non-negative {kind}, not {text!r}")
    if whole:
        _refuse_if_huge(int(value), 0)
    return int(value) if whole else value


def _refuse_if_huge(nodes: int, arcs: float) -> None:
    if max(nodes, arcs) > MAX_GENERATED:
        raise ValueError(f"generators make at most {MAX_GENERATED:,} nodes and as many arcs")


def _joined(n: int, parts: Iterable[Ends]) -> Graph:
    """Arrays that grow in place, so that memory stays near the graph's own 8 bytes an arc."""
    columns = array("i"), array("i")
    for part in parts:
        for column, ends in zip(columns, part, strict=True):
            column.frombytes(ends.astype(np.int32).tobytes())
    return assemble(np.asarray(columns[0]), np.asarray(columns[1]), range(n))


def _counting_to(total: int) -> Iterator[NDArray[np.int64]]:
    for start in range(0, total, _ARCS_AT_ONCE):
        yield np.arange(start, min(start + _ARCS_AT_ONCE, total))


def _both_ways(these: NDArray[Any], those: NDArray[Any]) -> Ends:
    return np.column_stack([these, those]).ravel(), np.column_stack([those, these]).ravel()


def _ends_of_pairs(n: int, pairs: NDArray[np.int64]) -> Ends:
    """The n (n - 1) ordered pairs are numbered by tail, then by head."""
    tails = pairs // max(n - 1, 1)
    others = pairs - tails * (n - 1)
    return tails, others + (others >= tails)


def _random_pairs(seed: int, n: int, p: float) -> Iterator[Ends]:
    """Jumping over the absent pairs costs O(m), not O(n^2)."""
    generator, total, last = np.random.default_rng(seed), n * (n - 1), -1
    size = min(int(total * p / 8) + 4, _ARCS_AT_ONCE)
    while p and last < total:
        pairs = last + np.cumsum(np.minimum(generator.geometric(p, size), total + 1))
        last = int(pairs[-1])
        yield _ends_of_pairs(n, pairs[: np.searchsorted(pairs, total)])


def _probability(n: int, d: float, p: float | None, most: float) -> float:
    """`most` is the mean degree at which every arc is there."""
    if p is None and d > max(most, 0):
        raise ValueError(f"a graph of {counted(n, 'node')} cannot have degree {d:g}")
    if p is not None and p > 1:
        raise ValueError(f"p is a probability, so at most 1, not {p:g}")
    p = (d and d / most) if p is None else p
    _refuse_if_huge(n, n * most * p)
    return p


def _gnp(seed: int, n: int, d: float = 0, p: float | None = None) -> Graph:
    return _joined(n, _random_pairs(seed, n, _probability(n, d, p, n - 1)))


def _dag(seed: int, n: int, d: float = 0, p: float | None = None) -> Graph:
    pairs = _random_pairs(seed, n, _probability(n, d, p, (n - 1) / 2))
    return _joined(n, ((tails[tails < heads], heads[tails < heads]) for tails, heads in pairs))


def _gnm(seed: int, n: int, m: int) -> Graph:
    if m > n * (n - 1):
        most = counted(n * (n - 1), "arc")
        raise ValueError(f"a graph of {counted(n, 'node')} has at most {most}, not {m:,}")
    _refuse_if_huge(n, m)
    pairs = np.random.default_rng(seed).choice(n * (n - 1), m, replace=False, shuffle=False)
    pairs.sort()
    return _joined(n, (_ends_of_pairs(n, pairs[part]) for part in _counting_to(m)))


def _scalefree(seed: int, n: int, k: int) -> Graph:
    """A link copies a random end of an earlier node's link (Batagelj and Brandes, 2005)."""
    if k < 1:
        raise ValueError("scalefree needs k of at least 1")
    _refuse_if_huge(n, 2 * n * k)
    owners = np.arange(1, max(n, 1)).repeat(k)
    # End 2 i of link i is its owner, and end 2 i + 1 its target. Node 1 can only link to node 0.
    copied = np.random.default_rng(seed).integers(np.maximum(2 * k * (owners - 1), 1))
    copied[:k] = -2 * k
    while len(waiting := np.flatnonzero(copied & 1)):
        copied[waiting] = copied[copied[waiting] >> 1]
    links = np.unique(owners * n + copied // (2 * k) + 1)
    return _joined(n, [_both_ways(*np.divmod(links, max(n, 1)))])


def _rhg(seed: int, n: int, d: float, alpha: float = 1.0) -> Graph:
    if not 0 < d < n - 1 or alpha <= 0.5:
        raise ValueError("rhg needs 0 < d < n - 1 and alpha > 0.5")
    _refuse_if_huge(n, n * d)
    if find_spec("networkit") is None:
        require("networkit", extra="hyperbolic", purpose="the rhg generator")
    with tempfile.TemporaryDirectory() as folder:
        file = f"{folder}/ends"
        arguments = json.dumps([list(map(str, sys.path)), file, seed >> 1, n, d, 2 * alpha + 1])
        made = subprocess.run([sys.executable, "-P", "-c", _RHG, arguments], capture_output=True)
        if made.returncode:
            cause = made.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            raise ValueError(f"no hyperbolic graph was made with n={n} and d={d:g}: {cause}")
        return _joined(n, [_both_ways(*np.fromfile(file, np.int32).reshape(-1, 2).T)])


def _cycle(n: int) -> Graph:
    _refuse_if_huge(n, n)
    return _joined(n, ((nodes, (nodes + 1) % n) for nodes in _counting_to(n)))


def _path(n: int) -> Graph:
    return _grid(1, n)


def _complete(n: int) -> Graph:
    _refuse_if_huge(n, n * (n - 1))
    return _joined(n, (_ends_of_pairs(n, pairs) for pairs in _counting_to(n * (n - 1))))


def _grid(rows: int, cols: int) -> Graph:
    def parts() -> Iterator[Ends]:
        for links in _counting_to(rows * (cols - 1)):
            left = links + links // (cols - 1)
            yield _both_ways(left, left + 1)
        for upper in _counting_to((rows - 1) * cols):
            yield _both_ways(upper, upper + cols)

    _refuse_if_huge(rows * cols, 4 * rows * cols)
    return _joined(rows * cols, parts())


def _layered(layers: int, width: int) -> Graph:
    def parts() -> Iterator[Ends]:
        for places in _counting_to(layers * width):
            nodes, is_last = places + 1, places % width == width - 1
            yield np.maximum(nodes - width, 0), nodes
            linked = ~is_last | (width > 2)  # a shorter ring would double an arc
            yield _both_ways(nodes[linked], (nodes + 1 - width * is_last)[linked])

    _refuse_if_huge(layers * width + 1, 3 * layers * width)
    return _joined(layers * width + 1, parts())


def _rooted(graph: Graph, generator: np.random.Generator) -> Graph:
    """Each strong component that no arc enters gets one, from a lower node that 0 reaches."""
    if not graph.num_nodes:
        return graph
    roots = first_nodes_of_sources(graph)
    roots = roots[roots != 0]
    reached = np.union1d(np.flatnonzero(hops_from(graph, 0) >= 0), roots)
    tails = reached[generator.integers(np.searchsorted(reached, roots))]
    return _joined(graph.num_nodes, [(graph.tails, graph.heads), (tails, roots)])


def first_nodes_of_sources(graph: Graph) -> NDArray[np.intp]:
    """The lowest node of each strong component that no arc enters, in ascending order."""
    component = _core.strong_components(graph.num_nodes, graph.tails, graph.heads)
    into = component[graph.heads]
    entered = np.zeros(graph.num_nodes, dtype=bool)
    entered[into[component[graph.tails] != into]] = True
    numbers, firsts = np.unique(component, return_index=True)
    return np.sort(firsts[~entered[numbers]])


_GENERATORS: dict[str, Callable[..., Graph]] = {
    "gnp": _gnp,
    "gnm": _gnm,
    "dag": _dag,
    "rhg": _rhg,
    "scalefree": _scalefree,
    "layered": _layered,
    "cycle": _cycle,
    "path": _path,
    "complete": _complete,
    "grid": _grid,
    "hard": hard_instance,
}
