"""Faint copies of a picture's moving curves, which stay put for comparison."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon

from lstheory.plot.style import INK

PINNED, RUNAWAY = "_pinned", "_pinned while diverging"
"""The copies' labels, which no legend shows. The limits keep the first kind in view."""

FAINT, BAR_WIDTH = 0.38, 10


def never_pin(*artists: Artist) -> None:
    """Leave these out of a pin: they are the backdrop of the comparison, or would only clutter it."""
    for artist in artists:
        vars(artist)["pinnable"] = False


def faint_copies(artists: Iterable[Artist], diverging: bool) -> list[Line2D]:
    """Copy each visible line, and each region's outline, into its own axes."""
    copies = []
    for artist in artists:
        if artist.axes is not None and artist.get_visible() and getattr(artist, "pinnable", True):
            copy = _copy(artist)
            copy.set(label=RUNAWAY if diverging else PINNED, zorder=3)
            vars(copy)["copy_of"] = artist
            artist.axes.add_artist(copy)
            copies.append(copy)
    return copies


def moved_copy(old: Line2D, axes: dict[Any, Axes], counterparts: dict[Artist, Artist]) -> Line2D:
    """Put a faint copy into another figure, given what corresponds there to each axes and each moving artist."""
    line, original = Line2D(*np.array(old.get_xydata()).T, markevery=old.get_markevery()), vars(old)["copy_of"]
    line.update_from(old)
    ax = axes[old.axes]
    line.set(transform=ax.transData, clip_box=ax.bbox, zorder=old.get_zorder())
    vars(line)["copy_of"] = counterparts.get(original, original)
    ax.add_artist(line)
    return line


def _copy(artist: Artist) -> Line2D:
    if isinstance(artist, Polygon):
        return Line2D(*artist.get_xy().T, color=INK, linewidth=0.8, alpha=FAINT)
    if not isinstance(artist, Line2D):
        raise TypeError(f"Only lines and polygons can be pinned, not {artist!r}.")
    x, y = np.array(artist.get_xydata()).T
    # A bar is a foot, a top and a gap. It would hide its copy, so a wider rule marks the top.
    if artist.get_linewidth() > BAR_WIDTH:
        width = artist.get_linewidth() + 14
        return Line2D(x[1::3], y[1::3], color=INK, linestyle="none", marker="_", markersize=width, alpha=2 * FAINT)
    copy = Line2D(x, y, markevery=artist.get_markevery())
    copy.update_from(artist)
    copy.set_alpha(FAINT * (artist.get_alpha() or 1))
    return copy
