"""Points of a picture that the pointer can take hold of."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

Move = Callable[[int, float, float], dict[str, Any]]
"""From which of a line's points is held, and the x and y that it is taken to, to new values of controls."""

INSET = 2
"""Pixels between the edge of the axes and the furthest that a point can be taken."""


class Handle(NamedTuple):
    """The `marks` that can be dragged, and what that does to the controls."""

    marks: Line2D
    move: Move

    def places(self) -> Iterator[tuple[int, float, float]]:
        """Yield the number of each point in view, with its left and top as shares of the picture's size."""
        ax: Any = self.marks.axes
        width, height = ax.figure.bbox.size
        for point, (x, y) in enumerate(ax.transData.transform(self.marks.get_xydata())):
            if ax.bbox.padded(1).contains(x, y):
                yield point, float(x / width), float(1 - y / height)

    def taken_to(self, point: int, left: float, top: float) -> dict[str, Any]:
        """Return the controls' values for a point at this place, or at the nearest one within its axes."""
        ax: Any = self.marks.axes
        pixel = np.clip(ax.figure.bbox.size * [left, 1 - top], *ax.bbox.padded(-INSET).get_points())
        x, y = ax.transData.inverted().transform(pixel)
        return self.move(point, float(x), float(y))


def move_point(x: str, y: str) -> Move:
    """Return the move that sets one control to the point's x, and another to its y."""
    return lambda _, across, up: {x: across, y: up}


def move_across(*names: str) -> Move:
    """Return the move that sets a control to the point's x. Each point of the line has its own, in this order."""
    return lambda point, across, _: {names[point]: across}


def unseen_point(ax: Axes) -> Line2D:
    """Return a point that is not drawn, to give a grip to a part of a curve, such as the tip of an arrow."""
    return ax.plot([], [], visible=False)[0]
