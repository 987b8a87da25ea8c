"""The scales, labels, ticks and legend of an axes."""

from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from lstheory.plot.ticks import short_label

from .artists import NotDrawable, colour, plain, style_of


def contents(ax: Axes) -> list[Artist]:
    """Return what has been drawn in an axes, without its frame and labels."""
    return [*ax.patches, *ax.lines, *ax.collections, *ax.images, *ax.texts, *ax.artists, *ax.tables, *ax.child_axes]


def scale_of(axis: Axis) -> dict[str, Any]:
    """Describe how an axis turns values into lengths."""
    kind = axis.get_scale()
    if kind == "symlog":
        transform: Any = axis.get_transform()
        base, width = float(transform.base), float(transform.linscale / (1 - 1 / transform.base))
        return {"scale": kind, "base": base, "threshold": float(transform.linthresh), "linear": width}
    if kind not in ("linear", "log"):
        raise NotDrawable(axis)
    return {"scale": kind}


def appearance(ax: Axes) -> dict[str, Any]:
    """Describe all of an axes that stays as its limits change."""
    if (
        ax.name != "rectilinear"
        or not (ax.axison and ax.get_visible())
        or ax.get_title("left")
        or ax.get_title("right")
    ):
        raise NotDrawable(ax)
    legend, place = ax.get_legend(), ax.get_subplotspec()
    entries = zip(legend.get_texts(), legend.legend_handles, strict=True) if legend else ()
    if place is None:
        raise NotDrawable(ax)
    return {
        "x": _axis(ax.xaxis),
        "y": _axis(ax.yaxis),
        "title": plain(ax.title),
        "face": colour(ax.get_facecolor()),
        "legend": [{"label": plain(text), "style": style_of(sample)} for text, sample in entries],
        "column": place.colspan.start,
        "width": round(float(ax.get_position(original=True).width), 3),
    }


def extent(ax: Axes) -> dict[str, Any]:
    """Give the limits and the ticks. With equal scales, `shape` is the height over the width."""
    aspect = ax.get_aspect()
    shape = None if aspect == "auto" else float(aspect * ax.get_data_ratio())
    return {"x": _range(ax.xaxis), "y": _range(ax.yaxis), "shape": shape}


def _axis(axis: Axis) -> dict[str, Any]:
    tick = axis.majorTicks[0]
    return scale_of(axis) | {
        "label": plain(axis.label),
        "grid": tick.gridline.get_visible(),
        "numbered": tick.label1.get_visible(),
    }


def _range(axis: Axis) -> dict[str, Any]:
    limits, formatter = [float(end) for end in axis.get_view_interval()], axis.get_major_formatter()
    low, high = sorted(limits)
    places = [float(place) for place in axis.get_majorticklocs()]
    labels = formatter.format_ticks(places)
    if formatter.get_offset() or any("$" in label for label in labels):  # matplotlib's own formats
        labels = [short_label(place) for place in places]
    slack = 1e-10 * (low if axis.get_scale() == "log" else high - low)
    ticks = [
        [place, label] for place, label in zip(places, labels, strict=True) if low - slack <= place <= high + slack
    ]
    return {"limits": limits, "ticks": ticks}
