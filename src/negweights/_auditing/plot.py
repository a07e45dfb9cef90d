"""A report's picture: one quantity in the audited samples, beside what right samples give."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from negweights._auditing.findings import Exhibit, Test
from negweights._io import show_label

_OURS, _THEIRS = "#c8501e", "0.7"
_BINS = 30
_LEAST_SHOWN_P_VALUE = 1e-6


def draw(figure: Any, headline: str, tests: Sequence[Test], alpha: float) -> Any:
    """Shows the first test that failed, or else the mean weight."""
    failed = [test for test in tests if test.p_value <= alpha]
    shown = failed or [test for test in tests if test.name in ("statistics", "rank")]
    figure.set_size_inches(8, 4)
    figure.set_layout_engine("constrained")
    figure.suptitle(_wrapped(headline))
    axes = figure.subplots()
    axes.spines[["top", "right"]].set_visible(False)
    if exhibit := next((test._exhibit for test in shown if test._exhibit), None):
        _draw_exhibit(axes, exhibit)
    elif failed and failed[0].p_value == 0:
        axes.set_axis_off()
        axes.text(0.5, 0.5, _wrapped(failed[0].findings[0]), color=_OURS, ha="center")
    else:
        _draw_tests(axes, tests, alpha)
    return figure


def _draw_exhibit(axes: Any, exhibit: Exhibit) -> None:
    usual, observed = exhibit.usual_values(), exhibit.observed
    label = f"what chance gives to {exhibit.usual_of}"
    if np.ptp(usual) <= 2 * _BINS and not (usual % 1).any():
        axes.bar(*np.unique(usual, return_counts=True), color=_THEIRS, label=label)
    else:
        axes.hist(usual, _BINS, color=_THEIRS, label=label)
    axes.axvline(observed, color=_OURS, linewidth=3, label=f"audited: {observed:,.4g}")
    axes.set(xlabel=_wrapped(exhibit.quantity), ylabel="how often", yticks=[])
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)


def _draw_tests(axes: Any, tests: Sequence[Test], alpha: float) -> None:
    least = min(_LEAST_SHOWN_P_VALUE, alpha / 10)
    p_values = [max(test.p_value, least) for test in tests]
    axes.plot(p_values, [test.name for test in tests], "o", color=_OURS, clip_on=False)
    axes.axvspan(least, alpha, color="0.92")
    axes.set(xscale="log", xlim=(least, 1.5), xlabel="p-value; a test in the grey part fails")
    axes.invert_yaxis()


def _wrapped(text: str) -> str:
    return textwrap.fill(show_label(text, in_plot=True), 85)
