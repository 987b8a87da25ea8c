"""What `delay_embedding` shows alike for the course's record and for the user's."""

from collections.abc import Callable

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..drawing import DOT

BOTH, OUTPUTS_ONLY = "outputs and inputs", "outputs only"
MOST_DELAYS = 20
FLOOR = 1.5e-4
"""A singular value of 0, which has no place on a log axis, is marked here by an arrowhead."""


def singular_value_plot(canvas: Canvas, name: str, most: int) -> Callable[[ls.DelayModel], None]:
    """Give an axes room for this many singular values. Return what shows a model's, kept and dropped."""
    ax = canvas.axes(name, ("index i", 0, most + 1), ("singular value σᵢ", 1e-4, 2), log="y")
    ax.locator_params("x", integer=True)
    dots = DOT | {"markersize": 5}
    kept = canvas.curve(ax, "state", "kept", **dots)
    dropped = canvas.curve(ax, "measurement", "dropped", markerfacecolor="none", **dots)
    vanished = canvas.curve(ax, "measurement", "zero", **dots | {"marker": "v"})
    plot.legend_above(ax, 3)

    def show(model: ls.DelayModel) -> None:
        values, rank = model.singular_values, model.rank
        index = np.arange(1, len(values) + 1)
        kept.set_data(index[:rank], values[:rank])
        dropped.set_data(index[rank:], np.where(values > 0, values, np.nan)[rank:])
        vanished.set_data(index, np.where(values > 0, np.nan, min(FLOOR, values[values > 0].min() / 10)))

    return show
