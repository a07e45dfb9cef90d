"""What `negweights sample` says about the samples that pass through it."""

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._domain import Domain
from negweights._graph import Graph
from negweights._interop.wording import counted
from negweights._sampling.diagnostics import Diagnostics
from negweights._sampling.options import RULES


class Summary:
    def __init__(self, graph: Graph, domain: Domain, seed: int, method: str) -> None:
        self._graph, self._domain, self._seed, self._method = graph, domain, seed, method
        self._samples, self._total, self._negative = 0, 0.0, 0
        self.first: NDArray[Any] = np.empty(0)

    def add(self, batch: NDArray[Any]) -> NDArray[Any]:
        if self._samples == 0:
            self.first = batch[0]
        self._samples += len(batch)
        self._total += float(batch.sum(dtype=np.float64))
        self._negative += int(np.count_nonzero(batch < 0))
        return batch

    def schedule_lines(self, diagnostics: Diagnostics) -> list[str]:
        """One line for each method in use."""
        arcs: Counter[str] = Counter()
        longest: Counter[str] = Counter()
        for part in diagnostics.parts:
            arcs[part.method] += part.num_arcs
            longest[part.method] = max(longest[part.method], part.length)
        lines = []
        for method, count in arcs.most_common():
            unit = "step" if method in RULES else "round"
            how = f"by {method}, {counted(longest[method], unit)}"
            lines.append(f"{counted(count, 'arc')} {'drawn exactly' if method == 'exact' else how}")
        return lines

    def lines(self, diagnostics: Diagnostics) -> list[str]:
        facts = self.to_dict(diagnostics, with_weights=False)
        if diagnostics.exact:
            evidence = "perfectly uniform"
        elif diagnostics.converged is None:
            evidence = "the length was given, so convergence was not checked"
        else:
            verdict = "agree" if diagnostics.converged else "DO NOT agree"
            evidence = f"pilot chains {verdict} (R-hat {diagnostics.r_hat:.2f})"
        return [
            f"{counted(self._samples, 'sample')} of {counted(facts['num_nodes'], 'node')} "
            f"and {counted(facts['num_arcs'], 'arc')} on {self._domain}, seed {self._seed}",
            "mean weight {mean_weight:.4g}, negative arcs {negative_fraction:.2%}".format(**facts),
            "; ".join([*self.schedule_lines(diagnostics), evidence]),
        ]

    def to_dict(self, diagnostics: Diagnostics, *, with_weights: bool) -> dict[str, Any]:
        count = max(self._samples * self._graph.num_arcs, 1)
        facts = {
            "num_nodes": self._graph.num_nodes,
            "num_arcs": self._graph.num_arcs,
            "domain": str(self._domain),
            "method": self._method,
            "seed": self._seed,
            "samples": self._samples,
            "mean_weight": self._total / count,
            "negative_fraction": self._negative / count,
            "diagnostics": diagnostics.to_dict(),
        }
        return facts | {"weights": self.first.tolist()} if with_weights else facts
