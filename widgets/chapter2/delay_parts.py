"""What `delay_embedding` shows alike for the course's record and for the user's."""

from collections.abc import Callable

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.arrays import Array

from ..canvas import Canvas
from ..drawing import DOT
from ..sliders import Domain

BOTH, OUTPUTS_ONLY = "outputs and inputs", "outputs only"
MOST_DELAYS = 20
DELAYS = Domain(1, 200, why="More would take too long for a slider.")
STATES = Domain(1)
FLOOR = 1.5e-4
"""A singular value of 0, which has no place on a log axis, is marked here by an arrowhead."""


def singular_value_plot(canvas: Canvas, name: str, start: ls.DelayModel) -> Callable[[ls.DelayModel], None]:
    """Fit an axes to the singular values at the `start`. Return what shows a model's, kept and dropped."""
    span = max(len(start.singular_values) - 1, 1)
    across = ("index i", 1 - 0.12 * span, 1 + 1.4 * span)
    ax = canvas.axes(name, across, ("singular value σᵢ", *_log_limits(_heights(start.singular_values))), log="y")
    ax.locator_params("x", integer=True)
    dots = DOT | {"markersize": 5}
    kept = canvas.curve(ax, "state", "kept", **dots)
    dropped = canvas.curve(ax, "measurement", "dropped", markerfacecolor="none", **dots)
    vanished = canvas.curve(ax, "measurement", "zero", **dots | {"marker": "v"})
    canvas.keep_in_view(ax, "x", markers=[kept, dropped, vanished])
    plot.legend_above(ax, 3)

    def show(model: ls.DelayModel) -> None:
        values, rank = model.singular_values, model.rank
        index = np.arange(1, len(values) + 1)
        kept.set_data(index[:rank], values[:rank])
        dropped.set_data(index[rank:], np.where(values > 0, values, np.nan)[rank:])
        vanished.set_data(index, np.where(values > 0, np.nan, _heights(values)))

    return show


def _heights(values: Array) -> Array:
    """Return where each singular value is marked."""
    return np.where(values > 0, values, min(FLOOR, values[values > 0].min() / 10))


def _log_limits(heights: Array) -> tuple[float, float]:
    """Leave room on both sides, and hold two powers of ten, since only those are labelled."""
    low, high = np.log10([heights.min(), heights.max()])
    room, power = max(0.26 * (high - low), 0.1), np.round(high)
    return 10 ** min(low - room, power - 1), 10 ** max(high + room, power)
