"""The s-plane and the z-plane, and poles and zeros on them."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Circle

from ..arrays import MatrixLike
from .geometry import equal_scales
from .style import INK, PAPER, curve, label_axes

UNSTABLE = "#fbeae3"
FAR = 1e4


def complex_plane(ax: Axes, real: tuple[float, float], imaginary: float) -> list[Artist]:
    """Set up the s-plane over a range of real parts and ± `imaginary`, with the unstable half shaded.

    Return what was drawn.
    """
    drawn: list[Artist] = [ax.axvspan(0, FAR * (real[1] - real[0]), color=UNSTABLE, linewidth=0, zorder=0)]
    drawn.append(ax.axvline(0, color=INK, linewidth=0.8))
    ax.set(xlim=real, ylim=(-imaginary, imaginary))
    label_axes(ax, "Re s (1/s)", "Im s (rad/s)")
    return drawn


def z_plane(ax: Axes, radius: float = 1.3) -> list[Artist]:
    """Set up the z-plane out to `radius` with equal scales, shaded outside the unit circle. Return what was drawn."""
    drawn: list[Artist] = [
        ax.axvspan(-FAR, FAR, color=UNSTABLE, linewidth=0, zorder=0),
        ax.add_patch(Circle((0, 0), 1, facecolor=PAPER, linewidth=0, zorder=0)),
        ax.add_patch(Circle((0, 0), 1, fill=False, edgecolor=INK, linewidth=0.8)),
    ]
    equal_scales(ax, radius)
    label_axes(ax, "Re z", "Im z")
    return drawn


def mark_poles(ax: Axes, role: str, label: str | None = None, poles: MatrixLike = (), **changes: Any) -> Line2D:
    """Mark poles with crosses in the colour of a role."""
    style = {"linestyle": "none", "marker": "x", "markersize": 9, "markeredgewidth": 2.2} | changes
    marks = curve(ax, role, label, **style)
    move_poles(marks, poles)
    return marks


def mark_zeros(ax: Axes, role: str, label: str | None = None, zeros: MatrixLike = (), **changes: Any) -> Line2D:
    """Mark zeros with rings in the colour of a role. `move_poles` moves them too."""
    ring = {"marker": "o", "markersize": 10, "markeredgewidth": 1.8, "markerfacecolor": "none"}
    return mark_poles(ax, role, label, zeros, **(ring | changes))


def move_poles(marks: Line2D, poles: MatrixLike) -> None:
    """Put a line's points at these complex numbers."""
    marks.set_data(np.real(poles), np.imag(poles))
