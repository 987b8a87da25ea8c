"""A figure that redraws fast: the background is drawn once, and only what moves is drawn over it."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.lines import Line2D
from PIL import Image

from lstheory import plot

from .dragging import Handle, Move
from .limits import ElasticAxis, ElasticPlane
from .picture import Box, Picture, jpeg, tile_around
from .pinning import faint_copies

AnyArtist = TypeVar("AnyArtist", bound=Artist)

ON_TOP = 10
BAR_RANGE = (0.01, 1000)


class Canvas:
    """The picture of one panel. `canvas["name"]` is the axes of that name in the `mosaic`."""

    def __init__(self, mosaic: list[list[str]], widths: list[float] | None = None) -> None:
        self.figure, self._axes = plot.new_figure(mosaic, widths)
        self._agg = cast(FigureCanvasAgg, self.figure.canvas)
        self._moving: list[Artist] = []
        self._elastic: list[ElasticAxis | ElasticPlane] = []
        self._background: list[Any] = []
        self.handles: list[Handle] = []
        self.pinned: list[Line2D] = []

    def __getitem__(self, name: str) -> Axes:
        return self._axes[name]

    def axes(
        self,
        name: str,
        x: tuple[str | None, float, float],
        y: tuple[str, float, float],
        log: str = "",
    ) -> Axes:
        """Give an axes a label and starting limits for x and y. `log` holds the letters of log axes."""
        ax = self[name]
        for letter in log:
            plot.log_axis(ax, cast(Literal["x", "y"], letter))
        ax.set(xlim=x[1:], ylim=y[1:])
        plot.label_axes(ax, x[0], y[0])
        self.keep_in_view(ax, "y")
        return ax

    def plane(
        self, name: str, x: str, y: str, radius: float | tuple[float, float], centre: tuple[float, float] = (0, 0)
    ) -> Axes:
        """Give an axes equal scales, with room for a circle of this `radius`, or with this half width and height."""
        ax = self[name]
        if isinstance(radius, tuple):
            ax.set(xlim=(centre[0] - radius[0], centre[0] + radius[0]), aspect="equal")
            ax.set(ylim=(centre[1] - radius[1], centre[1] + radius[1]))
            ax.apply_aspect()
        else:
            plot.equal_scales(ax, radius, centre)
        plot.label_axes(ax, x, y)
        return ax

    def keep_in_view(self, ax: Axes, letter: str, markers: Sequence[Line2D] = ()) -> None:
        """Let the limits follow the curves, or just some `markers`. `letter` is "x", "y" or "xy".

        An axes with equal scales zooms as a whole.
        """
        if ax.get_aspect() == "auto":
            self._elastic += [ElasticAxis(ax, each, markers) for each in letter]
        elif not any(elastic.ax is ax for elastic in self._elastic):
            self._elastic.append(ElasticPlane(ax, markers))

    def moving(self, artist: AnyArtist) -> AnyArtist:
        """Mark an artist as one that changes. They are drawn in the order in which they are marked."""
        artist.set_zorder(ON_TOP + len(self._moving))  # so that a saved figure is layered as the frame is
        self._moving.append(artist)
        return artist

    def curve(self, ax: Axes, role: str, label: str | None = None, **changes: Any) -> Line2D:
        """Add a curve that changes."""
        return self.moving(plot.curve(ax, role, label, **changes))

    def bars(
        self, name: str, x: str, y: str, roles: dict[str, str], width: float, unit: float = 1
    ) -> Callable[[Sequence[float]], None]:
        """Fill an axes with a bar for each label in `roles`, on a log scale. Return what sets their heights."""
        floor, ceiling = (unit * end for end in BAR_RANGE)
        ax = self.axes(name, (x, -0.6, len(roles) - 0.4), (y, floor, ceiling), log="y")
        ax.set_xticks(range(len(roles)), list(roles))
        ax.grid(False, axis="x")
        lines = [self.curve(ax, role, linewidth=width, linestyle="-", solid_capstyle="butt") for role in roles.values()]

        def set_heights(heights: Sequence[float]) -> None:
            for place, (line, height) in enumerate(zip(lines, heights, strict=True)):
                line.set_data([place, place], [0, height])

        return set_heights

    def draggable(self, marks: Line2D, move: Move) -> None:
        """Let the pointer drag a line's points. The values from `move` are put on the controls' nearest steps."""
        self.handles.append(Handle(marks, move))

    def pin(self, diverging: bool) -> None:
        """Leave a faint copy of all that moves in the background."""
        self.unpin()
        self.pinned = faint_copies(self._moving, diverging)

    def unpin(self) -> None:
        """Remove the faint copy."""
        while self.pinned:
            self.pinned.pop().remove()
        self.forget_background()

    def forget_background(self) -> None:
        """Have the next render draw everything, after a change to something that does not move."""
        self._background = []

    def render(self, *, diverging: bool = False, afresh: bool = False, held: Axes | None = None) -> Picture:
        """Draw the artists as they are now. The axes in which a point is `held` keeps its limits."""
        before = [ax.viewLim.bounds for ax in self.figure.axes]
        for axis in self._elastic:
            axis.follow(diverging=diverging, afresh=afresh, held=axis.ax is held)
        if not self._background or before != [ax.viewLim.bounds for ax in self.figure.axes]:
            self._draw_background()
        else:
            for region in self._background:
                self._agg.restore_region(region)
        renderer = self._agg.get_renderer()
        for artist in self._moving:
            artist.draw(renderer)
        return Picture(self._backdrop, {box: jpeg(self._pixels(box)) for box in self._boxes}, self._pixels())

    def _pixels(self, box: Box | None = None) -> Image.Image:
        """Return the picture, or a part of it above the last row, without copying it."""
        memory: Any = self._agg.buffer_rgba()
        height, width, _ = memory.shape
        left, top, right, bottom = box or (0, 0, width, height)
        start = memory.cast("B")[4 * (top * width + left) :]
        return Image.frombuffer("RGBX", (right - left, bottom - top), start, "raw", "RGBX", 4 * width, 1)

    def _draw_background(self) -> None:
        # They are held back only for this draw, so that `figure.savefig` still shows everything.
        for artist in self._moving:
            artist.set_animated(True)
        self._agg.draw()
        for artist in self._moving:
            artist.set_animated(False)
        self._backdrop = jpeg(self._pixels())
        live = [ax for ax in self._axes.values() if any(artist.axes is ax for artist in self._moving)]
        self._background = [self._agg.copy_from_bbox(ax.bbox.padded(2)) for ax in live]
        self._boxes = [tile_around(ax.bbox, self._agg.get_width_height()) for ax in live]
