"""A whole figure as named parts, of which a move changes only a few."""

from base64 import b64encode
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from lstheory.arrays import MatrixLike
from lstheory.plot.style import CourseFigure

from ..saving import snapshot
from .artists import NotDrawable, points_of, relative_coordinates, style_of
from .axes import appearance, contents, extent, scale_of

Parts = dict[str, Any]

GRID_ORDER = 0.5
"""The z-order of the grid lines."""


def packed(values: MatrixLike, precise: bool = False) -> bytes | list[bytes]:
    """Return single-precision bytes, or double-precision bytes in a list."""
    with np.errstate(over="ignore"):  # such a point is far outside the plot
        return [np.asarray(values, "<f8").tobytes()] if precise else np.asarray(values, "<f4").tobytes()


def _needs_precision(low: float, high: float) -> bool:
    """Tell whether single precision could misplace a point between these limits."""
    size = max(abs(low), abs(high))
    return not 1e-30 < size < 1e37 or abs(high - low) < 1e-3 * size


class VectorFigure:
    """Describes a figure. What does not move is read once, and again after `forget` or when an artist comes or goes."""

    def __init__(self, figure: CourseFigure) -> None:
        self._figure = figure
        self.forget()

    def forget(self) -> None:
        """Read everything again next time."""
        self._parts: Parts = {}
        self._children: list[list[Artist]] = []

    def key(self, artist: Artist) -> str:
        """Return the name by which the browser knows an artist. Its points are the parts x<name> and y<name>."""
        return self._keys[artist]

    def describe(self, moving: Sequence[Artist], tracked: Sequence[Artist]) -> Parts:
        """Return the parts. If the browser cannot draw them, return a picture, and the `tracked` lines' points."""
        children = [self._figure.get_children(), *(ax.get_children() for ax in self._figure.axes)]
        try:
            if children != self._children:
                self._read_structure()
                self._children = children
            for index, ax in enumerate(self._figure.axes):
                self._read_limits(index, ax)
            for artist in moving:
                if artist in self._keys:
                    self._read_artist(artist)
        except NotDrawable:
            self.forget()
            return self._as_picture(tracked)
        return self._parts

    def _read_structure(self) -> None:
        figure = self._figure
        places = {ax.get_position(original=True).bounds for ax in figure.axes}
        if len(figure.get_children()) > 1 + len(figure.axes) or len(places) < len(figure.axes):  # a title, or twin axes
            raise NotDrawable(figure)
        layers = [sorted(contents(ax), key=lambda artist: artist.get_zorder()) for ax in figure.axes]
        self._keys = {artist: f"{i}_{j}" for i, layer in enumerate(layers) for j, artist in enumerate(layer)}
        self._limits: dict[Axes, Any] = {}
        self._precise: dict[Any, list[bool]] = {}
        plots = [
            appearance(ax) | {"marks": [self._mark(artist) for artist in layer]}
            for ax, layer in zip(figure.axes, layers, strict=True)
        ]
        self._parts = {"plots": plots}

    def _mark(self, artist: Artist) -> dict[str, Any]:
        style_of(artist)  # refuses an unknown kind
        original = getattr(artist, "copy_of", artist)
        label = str(original.get_label() or "_")
        return {
            "key": self._keys[artist],
            "label": "" if label.startswith("_") else label,
            "pinned": original is not artist,
            "relative": relative_coordinates(artist),
            "background": artist.get_zorder() < GRID_ORDER,
        }

    def _read_limits(self, index: int, ax: Axes) -> None:
        limits = ax.viewLim.get_points().T.tolist()
        if limits == self._limits.get(ax):
            return
        self._limits[ax], self._parts[f"extent{index}"] = limits, extent(ax)
        precise = [_needs_precision(*ends) for ends in limits]
        known, self._precise[ax] = self._precise.get(ax), precise
        for artist in contents(ax):
            if precise != known or hasattr(artist, "clip_again"):
                self._read_artist(artist)

    def _read_artist(self, artist: Artist) -> None:
        key = self._keys[artist]
        self._parts[f"style{key}"] = style_of(artist) if artist.get_visible() else {}
        for letter, values, precise in zip("xy", points_of(artist).T, self._precise[artist.axes], strict=True):
            self._parts[letter + key] = packed(values, precise)

    def _as_picture(self, tracked: Sequence[Artist]) -> Parts:
        parts: Parts = {"picture": b64encode(snapshot(self._figure, "JPEG")).decode()}
        self._keys = {artist: f"t{j}" for j, artist in enumerate(tracked)}
        for artist, key in self._keys.items():
            parts[f"x{key}"], parts[f"y{key}"] = (packed(values, True) for values in points_of(artist).T)
        plots: list[dict[str, Any] | None] = []
        for index, ax in enumerate(self._figure.axes):
            try:
                scales = {"x": scale_of(ax.xaxis), "y": scale_of(ax.yaxis)}
            except NotDrawable:
                plots.append(None)
                continue
            x, y = ({"limits": ends, "ticks": []} for ends in ax.viewLim.get_points().T.tolist())
            parts[f"extent{index}"] = {"x": x, "y": y, "box": [float(side) for side in ax.get_position().bounds]}
            plots.append(scales)
        return parts | {"plots": plots, "description": self._figure.description()}
