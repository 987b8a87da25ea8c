"""Planes in which lengths and angles are true, and arrows in them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..arrays import MatrixLike

HEAD_PIXELS = 13
BARBS = np.exp([0.4j, -0.4j])


def equal_scales(ax: Axes, radius: float, centre: tuple[float, float] = (0, 0)) -> None:
    """Set limits at which a circle is round, and one of this `radius` just fits."""
    across, up = radius * np.array(ax.bbox.size) / min(ax.bbox.size)
    ax.set(xlim=(centre[0] - across, centre[0] + across), ylim=(centre[1] - up, centre[1] + up))
    ax.set_aspect("equal")


def move_arrow(line: Line2D, tip: MatrixLike, tail: MatrixLike = (0, 0)) -> None:
    """Bend a line into an arrow. Its head has one size on the screen, unless the arrow is shorter."""
    to_screen = line.get_transform()
    start, end = to_screen.transform([tail, tip]) @ [1, 1j]
    back = (start - end) * HEAD_PIXELS / max(abs(start - end), 2 * HEAD_PIXELS)
    points = np.array([start, end, end + back * BARBS[0], end, end + back * BARBS[1]])
    line.set_data(*to_screen.inverted().transform(np.column_stack([points.real, points.imag])).T)
