"""Points of a plot that the pointer can drag."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

Move = Callable[[int, float, float], dict[str, Any]]
"""From which of a line's points is held, and the x and y that it is taken to, to new values of controls."""

INSET = 0.005
"""The share of an axis between its end and the furthest that a point can be taken, if the axis cannot stretch."""


class Handle(NamedTuple):
    """The `marks` that can be dragged, and what that does to the controls."""

    marks: Line2D
    move: Move

    def dragger(self, point: int, stretching: list[int]) -> Callable[[float, float], dict[str, Any]]:
        """Return what turns places, as shares of the axes with their present limits, into values of controls.

        Only the `stretching` axes, 0 for x and 1 for y, let the point past their ends.
        """
        ax: Any = self.marks.axes
        to_data = (ax.transLimits.inverted().frozen() + ax.transScale.inverted().frozen()).transform
        room = np.array([2 if column in stretching else -INSET for column in (0, 1)])
        return lambda across, up: self.move(point, *map(float, to_data(np.clip([across, up], -room, 1 + room))))


def move_point(x: str, y: str) -> Move:
    """Return the move that sets one control to the point's x, and another to its y."""
    return lambda _, across, up: {x: across, y: up}


def move_across(*names: str) -> Move:
    """Return the move that sets a control to the point's x. Each point of the line has its own, in this order."""
    return lambda point, across, _: {names[point]: across}


def unseen_point(ax: Axes) -> Line2D:
    """Return a point that is not drawn, to give a grip to a part of a curve, such as the tip of an arrow."""
    return ax.plot([], [], visible=False)[0]
