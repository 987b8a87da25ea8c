"""The s-plane, and poles on it."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..arrays import MatrixLike
from .style import INK, curve, label_axes

UNSTABLE = "#fbeae3"
FAR = 1e4


def complex_plane(ax: Axes, real: tuple[float, float], imaginary: float) -> None:
    """Set up the s-plane over a range of real parts and ± `imaginary`, with the unstable half shaded."""
    ax.axvspan(0, FAR, color=UNSTABLE, linewidth=0, zorder=0)
    ax.axvline(0, color=INK, linewidth=0.8)
    ax.set(xlim=real, ylim=(-imaginary, imaginary))
    label_axes(ax, "Re s (1/s)", "Im s (rad/s)")


def mark_poles(ax: Axes, role: str, label: str | None = None, poles: MatrixLike = (), **changes: Any) -> Line2D:
    """Mark poles with crosses in the colour of a role."""
    style = {"linestyle": "none", "marker": "x", "markersize": 9, "markeredgewidth": 2.2} | changes
    marks = curve(ax, role, label, **style)
    move_poles(marks, poles)
    return marks


def move_poles(marks: Line2D, poles: MatrixLike) -> None:
    """Put a line's points at these complex numbers."""
    marks.set_data(np.real(poles), np.imag(poles))
