"""A picture of a sample and of the pilot chains behind it."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from negweights._base.extras import require
from negweights._base.plurals import counted
from negweights._io import check_place
from negweights._sampling.diagnostics import Diagnostics, Part, Statistics
from negweights._sampling.options import RULES

_MAX_BINS = 80
_START_NAMES = {"uniform": "starts with no negative weight", "steep": "starts with many"}


def new_figure(path: Path) -> Any:
    """Fails now, before any sampling, if the picture could not be saved later."""
    figure = require("matplotlib.figure", extra="plot", purpose="--plot").Figure(
        layout="constrained"
    )
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"the plot's name must end in .png, .pdf or .svg, not {path.name!r}")
    check_place(path)
    return figure


def draw(figure: Any, weights: NDArray[Any], diagnostics: Diagnostics) -> None:
    piloted = [part for part in diagnostics.parts if part.traces]
    part = max(piloted, key=lambda part: (not part.converged, part.num_arcs), default=None)
    figure.set_size_inches(10, 4)
    if part is None:
        reason = "the sample is exact" if diagnostics.exact else "the length was given"
        figure.suptitle(f"No pilot chains: {reason}")
        _draw_histogram(figure.subplots(), weights)
        return
    pilot_axes, histogram_axes = figure.subplots(1, 2)
    (_draw_traces if part.converged else _draw_verdicts)(pilot_axes, part)
    _draw_histogram(histogram_axes, weights)


def _draw_traces(axes: Any, part: Part) -> None:
    column = Statistics._fields.index("mean_weight")
    for start, trace in part.traces.items():
        label = _START_NAMES.get(start, "your start")
        axes.plot([part._first_means[start], *trace[:, column]], label=label, linewidth=1.2)
    rounds = len(trace)
    axes.axvspan(rounds / 2, rounds, color="0.92", zorder=0, label="rounds that were compared")
    axes.set(title="Pilot chains start apart, and meet", ylabel="mean weight")
    axes.set(xlabel=_time_unit(part), xlim=(-rounds / 50, rounds))
    axes.locator_params(axis="x", integer=True)
    axes.legend()


def _draw_verdicts(axes: Any, part: Part) -> None:
    axes.plot(list(part._excesses), list(part._excesses.values()), "o-", color="#c0392b")
    axes.axhline(1, color="0.3", linestyle="--", label="the limit for agreement")
    chains = "The sample strays from the pilots" if part._has_stray_sample else "Pilots stay apart"
    axes.set(title=f"{chains} on {counted(part.num_arcs, 'arc')}", xlabel=_time_unit(part))
    axes.set(ylabel="the pilots' greatest difference, over its limit", xlim=0, ylim=0)
    axes.legend()


def _time_unit(part: Part) -> str:
    return "steps per arc" if part.method in RULES else "round"


def _draw_histogram(axes: Any, weights: NDArray[Any]) -> None:
    bins: Any = _MAX_BINS
    if weights.size and weights.dtype.kind == "i" and np.abs(weights).max() < 2**50:
        # Bins that hold equally many integers, or the picture shows a false comb.
        low, high = int(weights.min()), int(weights.max())
        width = (high - low) // _MAX_BINS + 1
        bins = high + 0.5 - width * np.arange((high - low) // width + 1, -1, -1)
    axes.hist(weights, bins=bins, color="0.45")
    axes.set(title="The weights of the sample", xlabel="weight", ylabel="arcs")
