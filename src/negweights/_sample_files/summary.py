"""What is said about samples: in the comments of their files, and in all at the end."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.extras import name_and_version
from negweights._base.plurals import counted
from negweights._graph import Graph
from negweights._labels import show_label
from negweights._paths import hops_from
from negweights._sample_files.recipe import Batch, Recipe
from negweights._sampling.diagnostics import Diagnostics
from negweights._sampling.options import RULES
from negweights._sampling.result import evidence, with_odds


def comments_on(batch: Batch, recipe: Recipe, is_one_of_many: bool) -> list[str]:
    """`audit` reads the law back from the second line, which is the same in every release."""
    graph, seed, diagnostics, _ = batch
    if diagnostics is None:
        return [f"{name_and_version()}: the graph's own weights, seed {seed}"]
    odds, start = with_odds(diagnostics.negative_odds), recipe.options.start
    # A later sample may still raise a doubt, and then only a strict run takes this file back.
    may_stray = is_one_of_many and not recipe.options.strict and not diagnostics.exact
    if recipe.negative_cycle is not None:
        least = counted(recipe.negative_cycle, "arc")
        kind = f"random weights with a planted negative cycle of at least {least}"
    elif diagnostics.converged and not may_stray and not odds:
        kind = "uniform weights without a negative cycle"
    else:
        kind = "random weights without a negative cycle"
    law = f"seed {seed}, domain {recipe.domain}{odds}, method {recipe.options.method}"
    start = start if isinstance(start, str) else "given"
    lines = [
        f"{name_and_version()}: {kind}",
        law if start == "uniform" else f"{law}, start {start}",
        *schedule_lines(diagnostics),
        evidence(diagnostics),
    ]
    if may_stray:
        lines.append("not vouched for, since it was made with strict=False (--no-strict)")
    if graph.source is not None:
        lines.append(f"source {show_label(graph.labels[graph.source])}")
    return lines


def schedule_lines(diagnostics: Diagnostics) -> list[str]:
    """One line for each method in use."""
    arcs: Counter[str] = Counter()
    for part in diagnostics.parts:
        arcs[part.method] += part.num_arcs
    lines = []
    for method, count in arcs.most_common():
        lengths = [part.length for part in diagnostics.parts if part.method == method]
        length = counted(max(lengths), "step" if method in RULES else "round")
        if min(lengths) < max(lengths):
            length = f"{min(lengths):,} to {length}"
        how = "drawn exactly" if method == "exact" else f"by {method}, {length}"
        lines.append(f"{counted(count, 'arc')} {how}")
    return lines


class Summary:
    """What `sample_to_file` drew. `print` shows it as the command does."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._by_seed: dict[int, Diagnostics | None] = {}  # one for each graph
        self._samples = self._weights = self._negative = 0
        self._total = 0.0

    def _add(self, batch: Batch) -> Batch:
        if not self._samples:
            self._first = batch
        self._by_seed[batch.seed] = batch.diagnostics
        self._samples += len(batch.rows)
        self._weights += batch.rows.size
        self._total += float(batch.rows.sum(dtype=np.float64))
        self._negative += int(np.count_nonzero(batch.rows < 0))
        return batch

    @property
    def graph(self) -> Graph:
        """The first sample."""
        return next(self._first.graphs())

    @property
    def weights(self) -> NDArray[Any]:
        """Those of the first sample."""
        return np.asarray(self._first.rows[0])

    @property
    def diagnostics(self) -> Diagnostics:
        """The parts of all graphs together, with the odds of the first."""
        parts = (part for each in self._by_seed.values() if each for part in each.parts)
        return Diagnostics(tuple(parts), self._odds[0])

    @property
    def _odds(self) -> list[float]:
        return [each.negative_odds if each else 1 for each in self._by_seed.values()]

    def to_dict(self) -> dict[str, Any]:
        """What `negweights sample --json` prints.

        With several graphs, it lists `negative_odds_by_graph`, and `negative_odds` is None if
        they differ. `negative_fraction` is the share of negative weights that were drawn.
        """
        graph, recipe, count = self._first.graph, self._recipe, max(self._weights, 1)
        facts: dict[str, Any] = {
            "num_nodes": graph.num_nodes,
            "num_arcs": graph.num_arcs,
            "seed": self._first.seed,
            "samples": self._samples,
            "graphs": len(self._by_seed),
            "mean_weight": self._total / count,
            "negative_fraction": self._negative / count,
        }
        if recipe.domain is not None:
            odds = self._odds[0] if len(set(self._odds)) == 1 else None
            facts |= {
                "domain": str(recipe.domain),
                "negative_odds": odds,
                "method": recipe.options.method,
                "strict": recipe.options.strict,
                "negative_cycle": recipe.negative_cycle,
                "diagnostics": self.diagnostics.to_dict() | {"negative_odds": odds},
            }
            if len(self._odds) > 1:
                facts["negative_odds_by_graph"] = self._odds
        if graph.source is not None:
            reached = int(np.count_nonzero(hops_from(graph, graph.source) >= 0))
            facts |= {"source": graph.labels[graph.source], "reached": reached}
        return facts

    def __repr__(self) -> str:
        facts, recipe, odds = self.to_dict(), self._recipe, self._odds
        if recipe.domain is None:
            return f"with its own weights, seed {facts['seed']}"
        law = f"{recipe.domain}{with_odds(odds[0])}"
        if min(odds) < max(odds):
            law = f"{recipe.domain} with negative odds from {min(odds):g} to {max(odds):g}"
        nodes = counted(facts["num_nodes"], "node")
        sizes, whose = f"{nodes} and {counted(facts['num_arcs'], 'arc')}", "the"
        if facts["graphs"] > 1:
            sizes = f"as many graphs, with {counted(self._weights, 'arc')} in all,"
            whose = "the first graph's"
        lines = [
            f"{counted(self._samples, 'sample')} of {sizes} on {law}, seed {facts['seed']}",
            "mean weight {mean_weight:.4g}, negative arcs {negative_fraction:.2%}".format(**facts),
            "; ".join([*schedule_lines(self.diagnostics), evidence(self.diagnostics)]),
        ]
        if recipe.negative_cycle is not None:
            sign = "positive" if recipe.maximise else "negative"
            least = counted(recipe.negative_cycle, "arc")
            lines.append(f"then a {sign} cycle of at least {least} was planted")
        if "source" in facts:
            source = show_label(facts["source"])
            lines.append(f"{whose} source {source} reaches {facts['reached']:,} of {nodes}")
        return "\n".join(lines)
