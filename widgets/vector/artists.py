"""The styles and the points of lines and patches."""

from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.patches import Ellipse, Patch, Polygon, Rectangle
from matplotlib.path import Path

from lstheory.arrays import Array
from lstheory.plot.style import CSS_DPI

PIXELS_PER_POINT = CSS_DPI / 72
CAPS = {"projecting": "square", "butt": "butt", "round": "round"}
_TURN = np.linspace(0, 2 * np.pi, 121)
UNIT_CIRCLE = np.column_stack([np.cos(_TURN), np.sin(_TURN)])


class NotDrawable(Exception):
    """The figure holds something that only matplotlib can draw."""


def plain(text: Any) -> str:
    """Return the string of a label that holds no formula."""
    if text.get_parse_math() and text.get_text().count("$") > 1:
        raise NotDrawable(text)
    return text.get_text()


def colour(value: Any, alpha: float | None = None) -> str:
    """Write a colour as #rrggbbaa."""
    return _colour(value if isinstance(value, str) else tuple(value), alpha)


@lru_cache(maxsize=256)
def _colour(value: Any, alpha: float | None) -> str:
    return to_hex(to_rgba(value, alpha), keep_alpha=True)


def style_of(artist: Artist | None) -> dict[str, Any]:
    """Describe how a line or a patch is painted, with sizes in CSS pixels."""
    if isinstance(artist, Line2D):
        return _line_style(artist)
    if not isinstance(artist, Polygon | Rectangle | Ellipse) or artist.get_hatch():
        raise NotDrawable(artist)
    return {"fill": colour(artist.get_facecolor()), "stroke": _stroke(artist, colour(artist.get_edgecolor()), "butt")}


def points_of(artist: Artist) -> Array:
    """Return the points of a line, or the outline of a patch, one in each row."""
    if isinstance(artist, Line2D):
        return np.asarray(artist.get_xydata())
    assert isinstance(artist, Patch)
    outline = UNIT_CIRCLE if isinstance(artist, Ellipse) else artist.get_path().vertices
    return artist.get_patch_transform().transform(outline)


def relative_coordinates(artist: Artist) -> str:
    """Return the letters of the coordinates that are shares of the axes, as y is for `axvline`, and not data."""
    ax: Any = artist.axes
    transform = artist.get_data_transform() if isinstance(artist, Patch) else artist.get_transform()
    known = {"": ax.transData, "y": ax.get_xaxis_transform(), "x": ax.get_yaxis_transform(), "xy": ax.transAxes}
    for letters, candidate in known.items():
        if transform is candidate:
            return letters
    raise NotDrawable(artist)


def _stroke(artist: Any, paint: str, cap: str) -> dict[str, Any]:
    dashes = artist._dash_pattern[1] or ()  # matplotlib has no getter for it
    return {
        "colour": paint,
        "width": _pixels(artist.get_linewidth()),
        "dashes": [_pixels(length) for length in dashes],
        "cap": CAPS[cap],
    }


def _line_style(line: Line2D) -> dict[str, Any]:
    style: dict[str, Any] = {}
    alpha, marker = line.get_alpha(), line.get_marker()
    if line.get_linestyle() != "None":
        cap = line.get_dash_capstyle() if line.is_dashed() else line.get_solid_capstyle()
        style["stroke"] = _stroke(line, colour(line.get_color(), alpha), cap)
        if (steps := line.get_drawstyle()) != "default":
            style["steps"] = {"steps-post": 1, "steps-mid": 0.5}.get(steps, 0)
    if not isinstance(marker, str | int) or line.get_fillstyle() not in ("full", "none"):
        raise NotDrawable(line)
    if outline := _marker_outline(marker, line.get_markersize()):
        style["marker"] = {
            "outline": outline,
            "fill": colour(line.get_markerfacecolor(), alpha),
            "edge": colour(line.get_markeredgecolor(), alpha),
            "width": _pixels(line.get_markeredgewidth()),
        } | _marked_points(line.get_markevery())
    return style


def _marked_points(every: Any) -> dict[str, Any]:
    if every is None:
        return {}
    if isinstance(every, int):
        return {"every": [0, every]}
    if isinstance(every, tuple | list) and all(type(k) is int for k in every):
        return {"every" if isinstance(every, tuple) else "at": list(every)}
    raise NotDrawable(every)


@lru_cache(maxsize=256)
def _marker_outline(marker: Any, size: float) -> str:
    """Return an SVG path that starts at the marked point, and has relative commands only."""
    if marker in ("o", "."):
        r = _pixels(size / (2 if marker == "o" else 4))
        return f"m{-r},0a{r},{r} 0 1 0 {2 * r},0a{r},{r} 0 1 0 {-2 * r},0z"
    shape, commands, last = MarkerStyle(marker), [], np.zeros(2)
    path = shape.get_path().transformed(shape.get_transform())
    for point, code in path.iter_segments(simplify=False):
        if code == Path.CLOSEPOLY:
            commands.append("z")
        elif code in (Path.MOVETO, Path.LINETO):
            across, up = (point - last) * size
            commands.append(f"{'m' if code == Path.MOVETO else 'l'}{_pixels(across)},{_pixels(-up)}")
            last = point
        else:
            raise NotDrawable(marker)
    return "".join(commands)


def _pixels(points: float) -> float:
    return round(float(points) * PIXELS_PER_POINT, 2)
