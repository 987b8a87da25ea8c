"""Signals in time, and bands around them."""

from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.patches import Polygon

from ..arrays import Array
from ..errors import LinearSystemError
from ..response.time import TimeResponse
from .style import curve, label_axes, legend_above, new_figure

BAND = "#cdeee4"
SIGNALS = {"x": "state", "y": "output", "u": "input"}
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def time_response(response: TimeResponse, signals: str = "yu", axes: list[Axes] | None = None) -> FigureBase:
    """Draw the `signals` of a response, any of the letters x, y and u, each on its own axes."""
    if not signals or not set(signals) <= SIGNALS.keys() or len(set(signals)) < len(signals):
        raise LinearSystemError(f'signals must be different letters out of "xyu", but it is {signals!r}.')
    if response.y.ndim > 2:
        raise LinearSystemError("This response is to several inputs in turn. Ask for one, as with `input=0`.")
    if axes is None:
        axes = list(new_figure([list(signals)], height=260)[1].values())
    if len(axes) != len(signals):
        raise LinearSystemError(f"There are {len(signals)} signals to draw, but {len(axes)} axes.")
    for ax, letter in zip(axes, signals, strict=True):
        columns = getattr(response, letter).T
        roles = cycle(["input" if letter == "u" else "state", "second", "third"])
        for index, (values, role) in enumerate(zip(columns, roles, strict=False), 1):
            curve(ax, role, letter + str(index).translate(SUBSCRIPTS), response.t, values)
        label_axes(ax, "time (s)", f"{SIGNALS[letter]} {letter}")
        if len(columns) > 1:
            legend_above(ax, 4)
    return axes[0].figure


def band(ax: Axes, label: str | None = None) -> Polygon:
    """Add an empty band of uncertainty, for `move_band` to shape."""
    return ax.fill([0], [0], facecolor=BAND, edgecolor="none", label=label)[0]


def move_band(shape: Polygon, t: Array, centre: Array, half_width: float) -> None:
    """Lay a band along a signal."""
    edge = np.concatenate([centre + half_width, centre[::-1] - half_width])
    shape.set_xy(np.column_stack([np.concatenate([t, t[::-1]]), edge]))
