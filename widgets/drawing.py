"""Lines that run off a plot, and are drawn as far as its edge."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lstheory.arrays import Array, MatrixLike

DOT: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 7}
GAP = np.full((1, 2), np.nan)


def _corners(line: Line2D) -> Array:
    axes: Any = line.axes
    return axes.viewLim.get_points()


def move_in_view(line: Line2D, *paths: MatrixLike) -> None:
    """Draw each path, a row for each point, and lift the pen between them and outside the picture."""
    low, high = _corners(line)
    points = np.vstack([part for path in paths for part in (path, GAP)] or [GAP])
    points[((points < low) | (points > high)).any(axis=1)] = np.nan
    line.set_data(*points.T)
    vars(line)["clip_again"] = partial(move_in_view, line, *paths)


def move_lines(line: Line2D, point: MatrixLike, directions: MatrixLike) -> None:
    """Draw from edge to edge through a point in view, along each direction. With no directions, draw nothing."""
    ends = [GAP]
    for direction in np.reshape(directions, (-1, 2)):
        moving = direction != 0
        steps = np.sort((_corners(line) - point)[:, moving] / direction[moving], axis=0)
        ends += [point + np.outer([steps[0].max(), steps[1].min()], direction), GAP]
    line.set_data(*np.vstack(ends).T)
    vars(line)["clip_again"] = partial(move_lines, line, point, directions)


def clip_again(ax: Axes) -> None:
    """Draw such lines to the edges again, after the limits have changed. Only these functions may move them."""
    for line in ax.lines:
        if again := getattr(line, "clip_again", None):
            again()
