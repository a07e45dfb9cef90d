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


def new_figure(path: Path) -> Any:
    """Fails now, before any sampling, if the picture could not be saved later."""
    figure = require("matplotlib.figure", extra="plot", purpose="--plot").Figure(
        figsize=(12, 7), layout="constrained"
    )
    if path.suffix.lower() not in (".png", ".pdf", ".svg"):
        raise ValueError(f"the plot's name must end in .png, .pdf or .svg, not {path.name!r}")
    check_place(path)
    return figure


def draw(figure: Any, weights: NDArray[Any], diagnostics: Diagnostics) -> None:
    piloted = [part for part in diagnostics.parts if part.traces]
    if piloted:
        part = max(piloted, key=lambda part: (not part.converged, part.num_arcs))
        panels = figure.subplot_mosaic([[*Statistics._fields], ["memory", "heights", "weights"]])
        *trace_axes, memory_axes, profile_axes, histogram_axes = panels.values()
        _draw_fading(memory_axes, part)
        _draw_profiles(profile_axes, part)
        for column, axes in enumerate(trace_axes):
            _draw_traces(axes, part, column)
        trace_axes[0].legend(title="start")
        verdict = "agree" if part.converged else "do not agree"
        figure.suptitle(
            f"Pilot chains ({part.method}) on {counted(part.num_arcs, 'arc')} {verdict}"
        )
    else:
        histogram_axes = figure.subplots()
        reason = "the sample is exact" if diagnostics.exact else "the length was given"
        figure.suptitle(f"No pilot chains: {reason}")
    _draw_histogram(histogram_axes, weights)


def _draw_traces(axes: Any, part: Part, column: int) -> None:
    name = Statistics._fields[column]
    for start, trace in part.traces.items():
        axes.plot(np.arange(1, len(trace) + 1), trace[:, column], label=start, linewidth=1.2)
    axes.set_title(f"{name.replace('_', ' ')}: R-hat {part.r_hat[name]:.2f}")
    _label_rounds(axes, part)


def _draw_fading(axes: Any, part: Part) -> None:
    assert part._fading is not None
    rounds, overall, worst = part._fading
    axes.axhline(0, color="0.6", linewidth=0.8)
    axes.plot(rounds, worst, ".-", color="#c0392b", label="the slowest region")
    axes.plot(rounds, overall, ".-", color="0.2", label="all arcs")
    axes.set(title="memory of the starts", ylabel="mean vote (0 is forgotten)")
    axes.legend()
    _label_rounds(axes, part)


def _label_rounds(axes: Any, part: Part) -> None:
    rounds = len(part.traces["uniform"])
    axes.axvspan(rounds / 2, rounds, color="0.92", zorder=0)
    axes.locator_params(axis="x", integer=True)
    axes.set(xlabel="steps an arc" if part.method in RULES else "round", xlim=(0, rounds))


def _draw_profiles(axes: Any, part: Part) -> None:
    for profile in part._profiles.values():
        places = np.linspace(0, 100, len(profile) + 1)
        axes.stairs(profile, places, baseline=None, linewidth=1)
    title = "final heights"
    if part._unsettled_regions is not None and part._unsettled_regions.any():
        shade = {"color": "#f0a99c", "zorder": 0, "transform": axes.get_xaxis_transform()}
        axes.fill_between(places, np.append(part._unsettled_regions, 0), step="post", **shade)
        title += ", unsettled nodes in red"
    axes.set(title=title, xlabel="nodes, with neighbours side by side (%)", xlim=(0, 100))


def _draw_histogram(axes: Any, weights: NDArray[Any]) -> None:
    bins: Any = _MAX_BINS
    if weights.size and weights.dtype.kind == "i" and np.abs(weights).max() < 2**50:
        # Bins that hold equally many integers, or the picture shows a false comb.
        low, high = int(weights.min()), int(weights.max())
        width = (high - low) // _MAX_BINS + 1
        bins = high + 0.5 - width * np.arange((high - low) // width + 1, -1, -1)
    axes.hist(weights, bins=bins, color="0.45")
    axes.set(title="weights of the sample", xlabel="weight", ylabel="arcs")
