"""Independent runs until 99% of the n-cycle's states are seen (the paper's Figure 5).

The runs start from `zero` on -1..1, and their number is divided by that of the states. The
predictions come from each chain's exact law. For a perfect sampler the limit is ln 100 = 4.605.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from statistics import fmean
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import negweights as nw
from proofs_checks.cycle_coverage import COVERAGE, PATIENCE, classes, predicted_runs
from proofs_checks.experiments.experiment import Experiment, grouped, markdown_table

METHODS = {"reject": "RejSampler", "resample": "NoRejSampler"}
MAX_BATCH = 2**18

Sampler = Callable[..., NDArray[np.int64]]


class Cycle(NamedTuple):
    n: int
    steps: Sequence[int]
    repeats: int


class Row(NamedTuple):
    """`runs` is for each state, and infinite if coverage was not reached."""

    n: int
    method: str
    steps: int
    runs: float


def runs_until_coverage(
    n: int, sampler: Sampler, share: float = COVERAGE, patience: int = PATIENCE
) -> float:
    count = sum(classes(n).values())
    seen = np.zeros(3**n, bool)
    missing, runs = math.ceil(share * count), 0
    while runs < patience * count:
        batch = sampler(size=min(count, MAX_BATCH, patience * count - runs))
        if batch.sum(axis=1).min() < 0:
            raise ValueError("the sampler returned a negative cycle")
        codes, first_runs = np.unique((batch + 1) @ 3 ** np.arange(n), return_index=True)
        discoveries = np.sort(first_runs[~seen[codes]])
        if len(discoveries) >= missing:
            return (runs + int(discoveries[missing - 1]) + 1) / count
        seen[codes] = True
        missing, runs = missing - len(discoveries), runs + len(batch)
    return math.inf


def exact_sampler(n: int, rng: np.random.Generator, size: int) -> NDArray[np.int64]:
    """The baseline, which shares nothing with the core: redraw while the sum is negative."""
    weights = np.full((size, n), -1)
    while (negative := weights.sum(axis=1) < 0).any():
        weights[negative] = rng.integers(-1, 2, (negative.sum(), n))
    return weights


def chain_sampler(n: int, method: str, steps: int, rng: np.random.Generator) -> Sampler:
    cycle = nw.generate(f"cycle:n={n}")
    return partial(
        nw.sample_many, cycle, (-1, 1), method=method, start="zero", steps=steps, rng=rng, workers=1
    )


def measure(cycles: Sequence[Cycle], roads: nw.Graph | None) -> Iterator[Row]:
    rng = np.random.default_rng(0)
    for n, all_steps, repeats in cycles:
        for _ in range(repeats):
            yield Row(n, "exact", 0, runs_until_coverage(n, partial(exact_sampler, n, rng)))
        for method, steps, _ in product(METHODS, all_steps, range(repeats)):
            sampler = chain_sampler(n, method, steps, rng)
            yield Row(n, method, steps, runs_until_coverage(n, sampler))


def summarise(rows: Sequence[Row]) -> str:
    """The measured mean, with the prediction from the exact law in brackets."""

    def cell(runs: Sequence[Row], steps: int) -> str:
        measured = [row.runs for row in runs if row.steps == steps]
        if not measured:
            return ""
        predicted = predicted_runs(runs[0].n, runs[0].method, steps)
        reached = [value for value in measured if value < math.inf]
        text = f"{fmean(reached):.2f}" if reached else "none"
        if 0 < len(reached) < len(measured):
            text += f" in {len(reached)} of {len(measured)}"
        return f"{text} ({predicted:.2f})".replace("inf", "none")

    multiples = [2, 2.5, 3, 4]
    lines = []
    for cycle_rows in grouped(rows, "n").values():
        n, by_method = cycle_rows[0].n, grouped(cycle_rows, "method")
        exact = f"{fmean(row.runs for row in by_method['exact']):.2f}"
        for method, title in METHODS.items():
            cells = [cell(by_method[method], int(multiple * n)) for multiple in multiples]
            lines.append([n, title, *cells, exact])
    header = ["n", "Chain", *(f"{multiple}n steps" for multiple in multiples), "Exact sampler"]
    return markdown_table(header, lines)


def draw(rows: Sequence[Row]) -> Figure:
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, len(METHODS), sharey=True)
    for axes, (method, title) in zip(panels, METHODS.items(), strict=True):
        for index, n in enumerate(sorted({8, 12, 16} | {row.n for row in rows})):
            steps = range(n, 6 * n + 1)
            predicted = [predicted_runs(n, method, t) for t in steps]
            axes.plot([t / n for t in steps], predicted, f"C{index}", label=f"n = {n}")
            runs = [row for row in rows if (row.n, row.method) == (n, method)]
            for row in runs:
                style = ("x" if math.isinf(row.runs) else ".") + f"C{index}"
                axes.plot(row.steps / n, min(row.runs, PATIENCE), style)
        axes.axvspan(2, 3, color="0.93", zorder=0)
        axes.axhline(math.log(100), color="black", linewidth=0.8, label="exact sampler, ln 100")
        axes.set(title=title, xlabel="steps / n")
    panels[0].set_ylabel("runs until 99% coverage / states")
    panels[1].legend(title="lines predicted, dots measured\ncrosses: no coverage")
    return figure


EXPERIMENT = Experiment(
    "coverage",
    __doc__,
    {
        "tiny": [Cycle(4, (4, 8, 16), repeats=2)],
        "quick": [Cycle(8, range(12, 49, 2), repeats=5), Cycle(12, (24, 30, 36, 48), repeats=1)],
        "paper": [Cycle(n, range(n, 6 * n + 1, 2), repeats=10) for n in (8, 12, 16)],
    },
    measure,
    summarise,
    draw,
    uses_roads=False,
)
