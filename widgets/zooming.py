"""Arrows and runaway curves on axes whose limits follow the data."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lstheory import plot
from lstheory.arrays import Array, MatrixLike

from .canvas import Canvas


def move_arrow(line: Line2D, tip: MatrixLike, tail: MatrixLike = (0, 0)) -> None:
    """Draw an arrow whose head keeps its size on the screen when the limits change."""
    plot.move_arrow(line, tip, tail)
    vars(line)["clip_again"] = partial(plot.move_arrow, line, tip, tail)


def unseen_corners(canvas: Canvas, ax: Axes) -> Line2D:
    """Return marks for `mark_extent`. They leave no ink, but a pin copies them, so a pinned path keeps its room."""
    return canvas.curve(ax, "bound", linestyle="none")


def mark_extent(corners: Line2D, path: Array, low: MatrixLike, high: MatrixLike) -> None:
    """Put unseen `corners` round a path, but no further out than `low` and `high`.

    Limits that follow them make room for the path, and still let it run off if it goes very far.
    """
    path = path[np.isfinite(path).all(axis=1)]
    ends = [path.min(axis=0), path.max(axis=0)] if len(path) else path
    corners.set_data(*np.clip(ends, np.asarray(low), np.asarray(high)).T)
