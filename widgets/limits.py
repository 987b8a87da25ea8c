"""Axis limits that hold still during a drag, and give way only when they must."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

Range = tuple[float, float]

SLIVER = 0.15
"""Data that fills less than this share of an axis is too small to read."""

MARGIN = 0.06
SLACK = 0.6
"""Room that is added, as a share of the data's span, on a side that the data has pushed through."""


@dataclass
class ElasticAxis:
    """One axis that keeps its curves in view, and prefers the limits that it started with."""

    ax: Axes
    which: Literal["x", "y"]
    only: list[Line2D] | None = None

    def __post_init__(self) -> None:
        self._axis = self.ax.xaxis if self.which == "x" else self.ax.yaxis
        self._scale = self._axis.get_transform()
        # Nothing gets too small to read on a log axis, and markers have no size to lose.
        self._always_readable = self._axis.get_scale() == "log" or self.only is not None
        self.home = self.current = self._scaled(np.array(self._axis.get_view_interval()))

    def follow(self, *, diverging: bool, afresh: bool) -> bool:
        """Choose limits for the curves as they are now, and tell whether that changed them.

        A diverging curve is left to run off the starting limits. `afresh` forgets where the drag has been.
        """
        chosen = self.home if diverging else self._for_data(self.home if afresh else self.current)
        changed = chosen != self.current
        if changed:
            self.current = chosen
            limits = self._scale.inverted().transform(np.array(chosen))
            (self.ax.set_xlim if self.which == "x" else self.ax.set_ylim)(*limits)
        return changed

    def _for_data(self, present: Range) -> Range:
        lines = self.only or [line for line in self.ax.lines if line.get_transform() is self.ax.transData]
        points = [line.get_xydata() for line in lines]
        points += [patch.get_xy() for patch in self.ax.patches if isinstance(patch, Polygon)]
        values = np.concatenate(points)[:, "xy".index(self.which)]
        low, high = self._scaled(np.array([np.fmin.reduce(values), np.fmax.reduce(values)]))
        span = high - low
        for bottom, top in (present, self.home):
            readable = span >= SLIVER * (top - bottom) or span == 0 or self._always_readable
            if bottom <= low and high <= top and readable:
                return bottom, top
        shrinking = present[0] <= low and high <= present[1]
        below, above = (SLACK if pushed else MARGIN for pushed in (low < present[0], high > present[1]))
        if shrinking:
            below = above = 2 * MARGIN
        bottom, top = low - below * span, high + above * span
        if not shrinking:
            bottom, top = min(bottom, present[0]), max(top, present[1])
        if self.home[0] == -self.home[1]:
            return -max(-bottom, top), max(-bottom, top)
        return bottom, top

    def _scaled(self, ends: np.ndarray) -> Range:
        low, high = np.asarray(self._scale.transform_non_affine(ends))
        return float(low), float(high)
