"""A figure that redraws fast: the background is drawn once, and only what moves is drawn over it."""

from io import BytesIO
from typing import Any, Literal, TypeVar, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.lines import Line2D
from PIL import Image

from lstheory import plot

from .limits import ElasticAxis

AnyArtist = TypeVar("AnyArtist", bound=Artist)

JPEG = {"quality": 88, "subsampling": 0}
"""JPEG encodes several times faster than PNG. Without chroma subsampling, thin coloured lines stay sharp."""


class Canvas:
    """The picture of one panel. `canvas["name"]` is the axes of that name in the `mosaic`."""

    def __init__(self, mosaic: list[list[str]], widths: list[float] | None = None) -> None:
        self.figure, self._axes = plot.new_figure(mosaic, widths)
        self._agg = cast(FigureCanvasAgg, self.figure.canvas)
        self._moving: list[Artist] = []
        self._elastic: list[ElasticAxis] = []
        self._background: Any = None

    def __getitem__(self, name: str) -> Axes:
        return self._axes[name]

    def axes(
        self,
        name: str,
        x: tuple[str | None, float, float],
        y: tuple[str, float, float],
        log: str = "",
        elastic: str = "y",
    ) -> Axes:
        """Give an axes a label and starting limits for x and y. `log` and `elastic` hold axis letters."""
        ax = self[name]
        for letter in log:
            plot.log_axis(ax, cast(Literal["x", "y"], letter))
        ax.set(xlim=x[1:], ylim=y[1:])
        plot.label_axes(ax, x[0], y[0])
        self.keep_in_view(ax, elastic)
        return ax

    def keep_in_view(self, ax: Axes, letters: str, only: list[Line2D] | None = None) -> None:
        """Let these axes' limits give way when a curve leaves them or shrinks to a sliver, or just for `only`."""
        self._elastic += [ElasticAxis(ax, cast(Literal["x", "y"], letter), only) for letter in letters]

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Mark an artist as one that changes. They are drawn in the order in which they are marked."""
        self._moving.append(artist)
        return artist

    def curve(self, ax: Axes, role: str, label: str | None = None, **changes: Any) -> Line2D:
        """Add a curve that changes."""
        return self.moving(plot.curve(ax, role, label, **changes))

    def render(self, *, diverging: bool = False, afresh: bool = False) -> bytes:
        """Draw the artists as they are now, and return the picture as a JPEG."""
        rescaled = [axis.follow(diverging=diverging, afresh=afresh) for axis in self._elastic]
        if self._background is None or any(rescaled):
            self._draw_background()
        else:
            self._agg.restore_region(self._background)
        renderer = self._agg.get_renderer()
        for artist in self._moving:
            artist.draw(renderer)
        pixels = self._agg.buffer_rgba()
        self._picture = Image.frombuffer("RGBX", self._agg.get_width_height(), pixels, "raw", "RGBX", 0, 1)
        encoded = BytesIO()
        self._picture.save(encoded, "JPEG", **JPEG)
        return encoded.getvalue()

    def png(self) -> bytes:
        """Return the last picture without loss, for a reader who has no kernel."""
        encoded = BytesIO()
        self._picture.convert("RGB").save(encoded, "PNG")
        return encoded.getvalue()

    def _draw_background(self) -> None:
        # They are held back only for this draw, so that `figure.savefig` still shows everything.
        for artist in self._moving:
            artist.set_animated(True)
        self._agg.draw()
        for artist in self._moving:
            artist.set_animated(False)
        self._background = self._agg.copy_from_bbox(self.figure.bbox)
