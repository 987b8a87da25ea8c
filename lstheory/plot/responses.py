"""Signals in time, and bands around them."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.patches import Polygon

from ..arrays import Array, MatrixLike
from ..checks import as_numbers
from ..errors import LinearSystemError
from ..response.time import TimeResponse
from .style import COMPARED, curve, dots, label_axes, legend_above, legend_of, new_figure, subscript

BAND = "#cdeee4"
SIGNALS = {"x": "state", "y": "output", "u": "input"}
MOST_STEMS = 80
"""More samples than this are drawn as small dots, since their stems would merge."""


def time_response(response: TimeResponse, signals: str = "yu", axes: list[Axes] | None = None) -> FigureBase:
    """Draw the `signals` of a response, any of the letters x, y and u, each on its own axes.

    In discrete time they are drawn as samples, with nothing in between.
    """
    discrete = response.dt is not None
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
            _draw(ax, role, letter + subscript(index), response.t, values, discrete)
        label_axes(ax, _time_label(response.t, discrete), f"{SIGNALS[letter]} {letter}")
        if len(columns) > 1:
            legend_above(ax, 4)
    return axes[0].figure


def signals(
    t: MatrixLike,
    curves: Mapping[str, MatrixLike],
    ylabel: str = "value",
    *,
    xlabel: str | None = None,
    discrete: bool = False,
) -> FigureBase:
    """Draw each of the labelled `curves` against t on one axes, as samples if time is `discrete`.

    A curve has a value for each instant, or a row of them, or is one constant.

    >>> len(signals([0, 1, 2], {"ramp": [0, 1, 2], "level": 1}, ylabel="y").axes[0].lines)
    2
    """
    times = as_numbers(t, "t").squeeze()
    if times.ndim != 1 or not times.size:
        raise LinearSystemError("t must be a list of instants, such as np.linspace(0, 10, 501).")
    if not isinstance(curves, Mapping) or not curves:
        raise LinearSystemError('Give the curves with their labels, as in {"output": run.y, "input": run.u}.')
    figure, axes = new_figure([["signals"]], height=280)
    ax, roles = axes["signals"], cycle(COMPARED)
    for label, given in curves.items():
        values = as_numbers(given, f"The curve {label!r}")
        values = np.full(len(times), values) if values.ndim == 0 else values
        if len(values) != len(times) or values.ndim > 2:
            raise LinearSystemError(
                f"The curve {label!r} must have a value or a row for each of the {len(times)} instants, "
                f"but its shape is {values.shape}."
            )
        columns = values.reshape(len(times), -1).T
        for index, column in enumerate(columns, 1):
            _draw(ax, next(roles), f"{label}{subscript(index) if len(columns) > 1 else ''}", times, column, discrete)
    label_axes(ax, xlabel or _time_label(times, discrete), ylabel)
    for text in (ax.xaxis.label, ax.yaxis.label):
        text.set_parse_math(False)
    legend_of(ax)
    return figure


def stems(t: Array, values: Array) -> tuple[Array, Array]:
    """Return the points of one line that rises from 0 to each sample. NaN lifts the pen in between."""
    return np.repeat(t, 3), np.outer(values, [0, 1, np.nan]).ravel()


def _draw(ax: Axes, role: str, label: str, t: Array, values: Array, discrete: bool) -> None:
    if not discrete:
        curve(ax, role, label, t, values)
    elif len(t) > MOST_STEMS:
        curve(ax, role, label, t, values, **(dots(role) | {"markersize": 2}))
    else:
        ax.vlines(t, 0, values, color=curve(ax, role, label, t, values, **dots(role)).get_color(), linewidth=0.7)
        if _counts_samples(t):
            ax.locator_params("x", integer=True)


def _counts_samples(t: Array) -> bool:
    return bool((np.diff(t) == 1).all())


def _time_label(t: Array, discrete: bool) -> str:
    return "time (s)" if not discrete else "sample k" if _counts_samples(t) else "time of the sample (s)"


def band(ax: Axes, label: str | None = None) -> Polygon:
    """Add an empty band of uncertainty, for `move_band` to shape."""
    return ax.fill([0], [0], facecolor=BAND, edgecolor="none", label=label)[0]


def move_band(shape: Polygon, t: Array, centre: Array, half_width: float) -> None:
    """Lay a band along a signal."""
    edge = np.concatenate([centre + half_width, centre[::-1] - half_width])
    shape.set_xy(np.column_stack([np.concatenate([t, t[::-1]]), edge]))
