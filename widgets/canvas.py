"""A panel's figure: matplotlib artists, of which some move, described for the browser to draw."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar, cast

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lstheory import plot

from .animation import Animation, Grab
from .dragging import Handle, Move
from .limits import ElasticAxis, ElasticPlane
from .mechanisms import Mechanism
from .pinning import faint_copies, moved_copy
from .vector.figure import Parts, VectorFigure

AnyArtist = TypeVar("AnyArtist", bound=Artist)

ON_TOP = 10
BAR_RANGE = (0.01, 1000)


class Canvas:
    """The picture of one panel. `canvas["name"]` is the axes of that name in the `mosaic`."""

    def __init__(self, mosaic: list[list[str]], widths: list[float] | None = None) -> None:
        self.figure, self._axes = plot.new_figure(mosaic, widths)
        self._vector = VectorFigure(self.figure)
        self._moving: list[Artist] = []
        self._elastic: list[ElasticAxis | ElasticPlane] = []
        self.animation: Animation | None = None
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
        artist.set_zorder(ON_TOP + len(self._moving))
        self._moving.append(artist)
        return artist

    def curve(self, ax: Axes, role: str, label: str | None = None, **changes: Any) -> Line2D:
        """Add a curve that changes."""
        return self.moving(plot.curve(ax, role, label, **changes))

    def bars(
        self,
        name: str,
        x: str,
        y: str,
        roles: dict[str, str],
        width: float,
        unit: float = 1,
        span: tuple[float, float] = BAR_RANGE,
    ) -> Callable[[Sequence[float]], None]:
        """Fill an axes with a bar for each label in `roles`, on a log scale over `span` times the `unit`.

        Return what sets their heights.
        """
        floor, ceiling = (unit * end for end in span)
        ax = self.axes(name, (x, -0.48, len(roles) - 0.52), (y, floor, ceiling), log="y")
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

    def animate(
        self,
        mechanism: Mechanism | None = None,
        cursor: Sequence[Axes | Line2D] = (),
        grab: Grab | None = None,
        label: str = "",
        role: str = "state",
    ) -> Animation:
        """Add playback controls, and a `mechanism` with this `label` in the colour of a `role`.

        The `cursor` runs across each of these axes, whose x is time, and along each of these lines.
        `grab` lets the mechanism be displaced: it takes the new initial state, and returns values for controls.
        """
        self.animation = Animation(mechanism, cursor, grab, label, role)
        return self.animation

    def dragger(self, **grip: Any) -> Callable[[float, float], dict[str, Any]]:
        """Return what turns the places that a grip is taken to into values of controls.

        A grip is a `point` of a `handle`, or a `shape` of the mechanism at a `time`.
        """
        if self.animation and "shape" in grip:
            return self.animation.displacer(**grip)
        dragged = self.handles[grip["handle"]]
        stretching = [column for axis in self._elastic if dragged.marks in axis.markers for column in axis.columns]
        return dragged.dragger(grip["point"], stretching)

    def take_pin(self, other: "Canvas") -> None:
        """Take over the faint copy from a canvas with the same axes."""
        counterparts = dict(zip(other._moving, self._moving, strict=False))
        axes = dict(zip(other.figure.axes, self.figure.axes, strict=True))
        self.pinned = [moved_copy(line, axes, counterparts) for line in other.pinned]

    def pin(self, diverging: bool) -> None:
        """Leave a faint copy of all that moves."""
        self.unpin()
        self.pinned = faint_copies(self._moving, diverging)
        if self.animation:
            self.animation.pin()

    def unpin(self) -> None:
        """Remove the faint copy."""
        while self.pinned:
            self.pinned.pop().remove()
        if self.animation:
            self.animation.unpin()
        self.forget_background()

    def forget_background(self) -> None:
        """Have the next render read everything, after a change to something that is not marked as moving."""
        self._vector.forget()

    def render(self, *, diverging: bool = False, afresh: bool = False, held: Line2D | None = None) -> Parts:
        """Adjust the limits, and describe the artists as they are now. A point of the `held` line is being dragged."""
        for axis in self._elastic:
            axis.follow(diverging=diverging, afresh=afresh, held=held if held and held.axes is axis.ax else None)
        marks, animation = [handle.marks for handle in self.handles], self.animation
        tracked = marks + (animation.paths if animation else [])
        parts = self._vector.describe([*self._moving, *(line for line in tracked if line not in self._moving)], tracked)
        axes: list[Any] = self.figure.axes

        def located(lines: list[Line2D]) -> list[dict[str, Any]]:
            return [{"plot": axes.index(line.axes), "key": self._vector.key(line)} for line in lines]

        parts = parts | {"handles": located(marks)}
        if animation:
            cursor = {"plots": [axes.index(ax) for ax in animation.time_axes], "paths": located(animation.paths)}
            parts |= animation.describe() | {"cursor": cursor}
        return parts
