"""Axis limits that hold still while a control moves, and change only when they must."""

from collections.abc import Sequence
from math import ceil, floor, log10

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from .drawing import clip_again
from .pinning import RUNAWAY

Range = tuple[float, float]

SLIVER = 0.15
"""Data that fills less than this share of a linear axis is too small to read."""

MARGIN = 0.12
"""Room on each side of the data, as a share of its span."""

SLACK = 0.4
"""Further room on a side that the data has pushed through, as a share of its distance from zero."""

MARKER = 0.03
"""Half the width of a marker, as a share of its axis."""

LOG_DEPTH = 1e-9
"""On a log axis, a value this far below the largest is a zero, which no limits could show."""


def followed_points(ax: Axes, markers: Sequence[Line2D]) -> np.ndarray:
    """Return the points to keep in view, one in each row: the `markers` and their pinned copies, or else everything."""
    lines = [line for line in ax.lines if line.get_transform() is ax.transData and line.get_label() != RUNAWAY]
    regions = [patch.get_xy() for patch in ax.patches if isinstance(patch, Polygon) and not markers]
    if markers:
        lines = [*markers, *(line for line in lines if getattr(line, "copy_of", None) in markers)]
    return np.concatenate([np.empty((0, 2)), *(line.get_xydata() for line in lines), *regions])


class ElasticAxis:
    """The x or y axis of an axes. It keeps its curves in view, and prefers the limits that it started with.

    Given `markers`, it follows just those, which are never too small to read and never diverge.
    """

    def __init__(self, ax: Axes, letter: str, markers: Sequence[Line2D] = ()) -> None:
        self.ax, self.columns, self.markers = ax, ["xy".index(letter)], markers
        (column,) = self.columns
        scale = (ax.get_xscale(), ax.get_yscale())[column]
        self._log, self._is_linear = scale == "log", scale == "linear"
        self._home = self._limits = self._released = (ax.get_xlim(), ax.get_ylim())[column]
        self._diverging = False

    def follow(self, *, diverging: bool, afresh: bool, held: Line2D | None = None) -> None:
        """Choose limits for the curves as they are now.

        A diverging curve is left to run off three times the starting range. `afresh` forgets earlier limits.
        While a point is `held`, the limits only stretch as far as it goes, and spring back with it.
        """
        if held is not None:
            low, high = (self._extent([held]) if held in self.markers else None) or self._released
            self._set((min(low, self._released[0]), max(high, self._released[1])))
            return
        was_diverging, self._diverging = self._diverging, diverging and not (self.markers or self._log)
        if self._diverging:
            bottom, top = self._home
            self._released = (2 * bottom - top, 2 * top - bottom)
        else:
            self._released = self._for_data(self._home if afresh or was_diverging else self._limits)
        self._set(self._released)

    def _set(self, limits: Range) -> None:
        if limits != self._limits:
            self._limits = limits
            (self.ax.set_xlim, self.ax.set_ylim)[self.columns[0]](*limits)
            clip_again(self.ax)

    def _extent(self, markers: Sequence[Line2D]) -> Range | None:
        values = followed_points(self.ax, markers)[:, self.columns[0]]
        values = values[np.isfinite(values)]
        if self._log:
            values = values[values > LOG_DEPTH * values.max(initial=0.0)]
        if not values.size:
            return None
        room = MARKER * (self._home[1] - self._home[0]) if self.markers and self._is_linear else 0
        return float(values.min()) - room, float(values.max()) + room

    def _for_data(self, present: Range) -> Range:
        if (extent := self._extent(self.markers)) is None:
            return present
        low, high = extent
        if self._log or self.markers:
            return self._around_points(low, high, present)
        span = high - low
        for bottom, top in (present, self._home):
            if bottom <= low and high <= top and not 0 < span < SLIVER * (top - bottom):
                return bottom, top
        span = span or abs(high)
        bottom = low - MARGIN * span - SLACK * abs(low) * (low < present[0])
        top = high + MARGIN * span + SLACK * abs(high) * (high > present[1])
        if self._home[0] == -self._home[1]:
            return -max(-bottom, top), max(-bottom, top)
        return bottom, top

    def _around_points(self, low: float, high: float, present: Range) -> Range:
        """Widen the starting limits as needed, and return to them as soon as possible."""
        for bottom, top in (self._home, present):
            if bottom <= low and high <= top:
                return bottom, top
        bottom, top = self._home
        if self._log:
            wider = 10.0 ** (floor(log10(low)) - 1), 10.0 ** (ceil(log10(high)) + 1)
        else:
            room = SLACK * (max(high, top) - min(low, bottom))
            wider = low - room, high + room
        return wider[0] if low < bottom else bottom, wider[1] if high > top else top


class ElasticPlane:
    """An axes with equal scales. It zooms out about its centre to keep its curves, or just some `markers`, in view."""

    def __init__(self, ax: Axes, markers: Sequence[Line2D] = ()) -> None:
        self.ax, self.columns, self.markers = ax, [0, 1], markers
        low, high = ax.viewLim.get_points()
        self._centre, self._half = (low + high) / 2, (high - low) / 2
        self._zoom = self._released = 1.0

    def follow(self, *, diverging: bool, afresh: bool, held: Line2D | None = None) -> None:
        """Choose limits for the curves as they are now, as `ElasticAxis` does."""
        distances = (
            np.abs(followed_points(self.ax, self.markers if held is None else [held]) - self._centre) / self._half
        )
        needed = float(distances[np.isfinite(distances)].max(initial=0.0)) * (1 + 2 * MARKER)
        if held is not None:
            zoom = max(self._released, needed if held in self.markers else 0)
        elif diverging and not self.markers:
            zoom = self._released = self._zoom
        else:
            fits = not afresh and self._zoom / 2 < needed <= self._zoom
            zoom = self._released = 1.0 if needed <= 1 else self._zoom if fits else needed * (1 + SLACK / 2)
        if zoom != self._zoom:
            self._zoom = zoom
            (left, bottom), (right, top) = self._centre - zoom * self._half, self._centre + zoom * self._half
            self.ax.set_xlim(left, right)
            self.ax.set_ylim(bottom, top)
            clip_again(self.ax)
