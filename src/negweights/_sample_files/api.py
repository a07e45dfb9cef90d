"""`sample_to_file`."""

import secrets
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import Executor
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import IO, Any

import numpy as np

from negweights._base.arguments import whole_number
from negweights._graph import Graph
from negweights._io import GraphLike, Outputs, PathLike
from negweights._law import LawLike, as_law, as_ranges
from negweights._paths import JudgeFormat
from negweights._sample_files.destination import Destination
from negweights._sample_files.recipe import Batch, GraphMaker, Recipe
from negweights._sample_files.summary import Summary, comments_on
from negweights._sampling import Chain
from negweights._sampling import plot as plotting
from negweights._sampling.options import Options
from negweights._sampling.trace import write_trace


def sample_to_file(
    graph: "GraphLike | GraphMaker",
    path: PathLike | None,
    domain: "LawLike | None" = (-100, 100),
    *,
    size: int = 1,
    format: str | JudgeFormat | None = None,
    source: Hashable | None = None,
    answer: bool = False,
    negative_cycle: int | None = None,
    plot: PathLike | None = None,
    trace: PathLike | None = None,
    made_by: Callable[[int], str] | None = None,
    inputs: Iterable[PathLike] = (),
    force: bool = False,
    decimals: int | None = None,
    rng: int | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Summary:
    """Write samples as they are drawn, with comments that state their law. All appear, or none.

    Args:
        graph: anything that `sample` takes, or a function that makes a graph from a seed. Then
            sample k is a whole run with the seed `rng + k`, on a graph of its own.
        path: as for `write`; None writes no sample. Several samples share an .npz, or else go to
            numbered files: out-0.gr, out-1.gr and so on for out.gr.
        domain: as for `sample`. None keeps the weights that the graph has.
        size: the number of samples.
        format: as for `write`, or a `testing.JudgeFormat`.
        source: a label, "random", or "auto" for a node that reaches much.
        answer: write the shortest paths beside each file, as NAME.ans.
        negative_cycle: plant a barely negative cycle, and none of fewer arcs than this.
        plot: a .png, .pdf or .svg file for a picture of the pilot chains and the weights.
        trace: a file for every step of an edge chain of a given length, as `Chain.trace` has them.
        made_by: takes a file's seed, and gives the command that makes the file again.
        inputs: files that must not be replaced.
        force: write even if that replaces one of `inputs` or a file that was not named, or loses
            what the format cannot hold. Files that are left from an earlier run are removed.
        rng: a seed. By default it is a fresh one, which the files record.
        decimals, executor, options: as for `sample_many`. `start` may also be "input" for the
            graph's weights, and `steps` text such as "30m" for 30 per arc.

    >>> sample_to_file([(1, 2), (2, 1)], None, (-1, 1), rng=1).to_dict()["domain"]
    '-1..1'
    """
    seed = secrets.randbits(63) if rng is None else rng
    if whole_number(size, "size") < 1:
        raise ValueError("size must be at least 1")
    with Outputs(inputs, force) as outputs:
        files = Destination(outputs, "-" if path is None else path, int(size), answer, format)
        recipe = Recipe(
            domain=None if domain is None else as_ranges(domain, decimals),
            options=Options(**options),
            source=source,
            default_source=files.default_source,
            first_node=files.first_node,
            negative_cycle=negative_cycle,
            maximise=files.judge is not None and files.judge.maximise,
        )
        _check_together(recipe, files, callable(graph), plot, trace)
        first = recipe.prepared(graph(seed) if callable(graph) else graph, seed)
        if path is not None or size > 1:
            files.claim(first, _type_of_weights(first, recipe))
        if trace is not None:
            outputs.claim(trace)
        if plot is not None:
            figure = plotting.new_figure(Path(plot))
            outputs.claim(plot)

        def comments(batch: Batch) -> list[str]:
            command = [f"made by: {made_by(batch.seed)}"] if made_by else []
            return comments_on(batch, recipe, size > 1 and not callable(graph)) + command

        summary = Summary(recipe)
        if callable(graph) and size > 1:
            drawn = recipe.on_new_graphs(graph, range(seed, seed + files.size), executor)
        else:
            drawn = recipe.on_one_graph(first, seed, files.size, executor)
        with closing(drawn):
            batches = map(summary._add, drawn)
            begun = next(batches)
            if path == "-" and recipe.options.progress:  # a bar must not cross the text
                recipe.options.progress("printing", 0, None)
            if path is not None:
                files.write(chain([begun], batches), comments)
        if trace is not None:
            with outputs.open(trace) as stream:
                _trace(recipe, first, seed, comments(begun), stream)
        if plot is not None:
            weights = summary.weights
            plain = weights.astype(float) if weights.dtype == object else weights
            plotting.draw(figure, plain, summary.diagnostics)
            with outputs.open(plot) as stream:
                figure.savefig(stream, format=Path(plot).suffix[1:].lower(), dpi=100)
    return summary


def _check_together(
    recipe: Recipe, files: Destination, has_new_graphs: bool, plot: Any, trace: Any
) -> None:
    is_kept, options = recipe.domain is None, recipe.options
    if files.judge and recipe.domain is not None:
        files.judge.check_domain(recipe.domain)
    if has_new_graphs and files.is_archive:
        raise ValueError("an .npz holds one graph; new graphs need files, such as -o out.gr")
    if is_kept and (plot is not None or (files.size > 1 and not has_new_graphs)):
        raise ValueError("a graph that keeps its weights gives one file, and nothing to plot")
    if trace is None:
        return
    if is_kept or options.steps is None or files.size > 1:
        raise ValueError("--trace takes one sample of an edge chain: --method reject --steps N")
    if recipe.negative_cycle or recipe.maximise or options.negative_fraction:
        raise ValueError("--trace cannot go with --negative-cycle, --maximise, --negative-fraction")
    if trace == files.path == "-":
        raise ValueError("the sample and its trace cannot both go to standard output; give -o FILE")


def _trace(recipe: Recipe, graph: Graph, seed: int, comments: list[str], stream: IO[bytes]) -> None:
    """The same chain again, step by step."""
    own = recipe.options_for(graph, seed)
    assert recipe.domain is not None
    same: dict[str, Any] = {"method": own.method, "search": own.search, "start": own.start}
    again = Chain(graph, recipe.domain, negative_odds=own.negative_odds or 1, rng=seed, **same)
    write_trace(again, own.steps or 0, stream, "\n".join(comments).splitlines(), own.progress)


def _type_of_weights(graph: Graph, recipe: Recipe) -> np.dtype[Any]:
    if recipe.sampled_domain is not None:
        return np.dtype(as_law(graph, recipe.sampled_domain).dtype)
    if graph.weights is None:
        raise ValueError("the graph has no weights to keep; give a domain")
    return graph.weights.dtype
