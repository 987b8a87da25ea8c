"""Axis limits that hold still during a drag, and give way only when they must."""

from collections.abc import Sequence
from math import ceil, floor, log10

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from .pinning import PINNED, RUNAWAY

Range = tuple[float, float]

SLIVER = 0.15
"""Data that fills less than this share of a linear axis is too small to read."""

MARGIN = 0.12
"""Room on each side of the data, as a share of its span."""

SLACK = 0.6
"""Further room on a side that the data has pushed through, as a share of its distance from zero."""

MARKER = 0.03
"""Half the width of a marker, as a share of its axis."""

LOG_DEPTH = 1e-9
"""On a log axis, a value this far below the largest is a zero, which no limits could show."""


class ElasticAxis:
    """The x or y axis of an axes. It keeps its curves in view, and prefers the limits that it started with.

    Given `markers`, it follows just those, which are never too small to read and never diverge.
    """

    def __init__(self, ax: Axes, letter: str, markers: Sequence[Line2D] = ()) -> None:
        self.ax, self._column, self._markers = ax, "xy".index(letter), markers
        scale = (ax.get_xscale(), ax.get_yscale())[self._column]
        self._log, self._is_linear = scale == "log", scale == "linear"
        self._home = self._limits = (ax.get_xlim(), ax.get_ylim())[self._column]
        self._diverging = False

    def follow(self, *, diverging: bool, afresh: bool) -> bool:
        """Choose limits for the curves as they are now, and tell whether that changed them.

        A diverging curve is left to run off three times the starting range. `afresh` forgets where the drag has been.
        """
        was_diverging, self._diverging = self._diverging, diverging and not (self._markers or self._log)
        if self._diverging:
            bottom, top = self._home
            chosen = (2 * bottom - top, 2 * top - bottom)
        else:
            chosen = self._for_data(self._home if afresh or was_diverging else self._limits)
        if chosen == self._limits:
            return False
        self._limits = chosen
        (self.ax.set_xlim, self.ax.set_ylim)[self._column](*chosen)
        return True

    def _values(self) -> np.ndarray:
        ax = self.ax
        lines = [line for line in ax.lines if line.get_transform() is ax.transData and line.get_label() != RUNAWAY]
        if self._markers:
            pinned = [line for line in lines if line.get_label() == PINNED and line.get_linestyle() == "None"]
            lines = [*self._markers, *pinned]
        points = [line.get_xydata() for line in lines] + [p.get_xy() for p in ax.patches if isinstance(p, Polygon)]
        values = np.concatenate([np.empty((0, 2)), *points])[:, self._column]
        values = values[np.isfinite(values)]
        return values[values > LOG_DEPTH * values.max(initial=0.0)] if self._log else values

    def _for_data(self, present: Range) -> Range:
        values = self._values()
        if not values.size:
            return present
        low, high = float(values.min()), float(values.max())
        if self._markers and self._is_linear:
            room = MARKER * (self._home[1] - self._home[0])
            low, high = low - room, high + room
        if self._log or self._markers:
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
