"""A simulated run, prepared for the browser to play: a time cursor on the plots, and a mechanism that moves with it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from lstheory import plot
from lstheory.arrays import Array

from .mechanisms import Mechanism
from .mechanisms.shapes import Shape
from .vector.figure import Parts, packed

Grab = Callable[[Array], dict[str, Any]]
"""From the state that a mechanism is pulled to, to new values of controls."""


class Run(Protocol):
    """Instants, with the state and the input at each in a row. Any `TimeResponse` is one."""

    @property
    def t(self) -> Array: ...
    @property
    def x(self) -> Array: ...
    @property
    def u(self) -> Array: ...


class Motion(NamedTuple):
    """A run made of its arrays. Without a mechanism, the instants are enough."""

    t: Array
    x: Array = np.zeros((0, 0))
    u: Array = np.zeros((0, 0))


class Ghost(NamedTuple):
    """A faint copy of the mechanism, which follows other states `x` at the same instants, in the colour of a role."""

    label: str
    x: Array
    role: str = "estimate"


class _Actor(NamedTuple):
    label: str
    role: str
    t: Array
    x: Array
    shapes: Sequence[Shape]


class Animation:
    """Made by `Canvas.animate`. A panel's update gives it each new run with `play`."""

    def __init__(
        self, mechanism: Mechanism | None, cursor: Sequence[Axes | Line2D], grab: Grab | None, label: str, role: str
    ) -> None:
        self.mechanism, self.grab, self._label, self._role = mechanism, grab, label, role
        self.time_axes = [place for place in cursor if isinstance(place, Axes)]
        self.paths = [place for place in cursor if isinstance(place, Line2D)]
        self._t: Array = np.zeros(0)
        self._actors: list[_Actor] = []
        self._pinned: list[_Actor] = []
        self._notes: list[tuple[float, float, str]] = []
        self._least_peaks: dict[int, float] = {}

    def play(self, run: Run | None, *ghosts: Ghost) -> None:
        """Show this run, or nothing. The k-th point of each path belongs to its k-th instant."""
        self._t, self._actors, self._notes = np.zeros(0) if run is None else run.t, [], []
        if run is not None and self.mechanism:
            main, self._notes = _posed(self.mechanism, self._label, self._role, run.t, run.x, run.u)
            self._actors = [main]
            self._actors += [_posed(self.mechanism, g.label, g.role, run.t, g.x, run.u)[0] for g in ghosts]

    def pin(self) -> None:
        """Keep the present run as a ghost."""
        self._pinned = [actor._replace(label="pinned", role="reference") for actor in self._actors[:1]]

    def unpin(self) -> None:
        """Remove that ghost."""
        self._pinned = []

    def displacer(self, shape: int, time: float) -> Callable[[float, float], dict[str, Any]]:
        """Return what turns the places that a grip is taken to into values of controls, if grabbed at this time."""
        main, grab = self._actors[0], self.grab
        state, displace = (
            np.array([np.interp(time, main.t, column) for column in main.x.T]),
            main.shapes[shape].displace,
        )
        assert grab is not None
        assert displace is not None
        return lambda x, y: grab(np.array(displace(state, x, y), dtype=float))

    def describe(self) -> Parts:
        """Return the parts for the browser. A pose that changes with time is a part of its own."""
        span = [float(self._t[0]), float(self._t[-1])] if self._t.size else None
        parts: Parts = {
            "times": packed(self._t),
            "timeline": {"span": span, "notes": self._notes, "peaks": self._peaks()},
        }
        if self.mechanism is None:
            return parts
        shown = self._actors + self._pinned if self._actors else []
        actors = [self._actor(k, actor, parts) for k, actor in enumerate(shown)]
        if self.mechanism.pan and self._actors:
            parts["pan"] = packed(self.mechanism.pan(self._actors[0].x))
        description, view = self.mechanism.description, [float(side) for side in self.mechanism.view]
        return parts | {"mechanism": {"description": description, "view": view, "actors": actors}}

    def _peaks(self) -> dict[str, float]:
        """Give each arrow's full scale. It is that of the first run, unless the present one goes beyond it."""
        peaks = {}
        for k, shape in enumerate(self._actors[0].shapes if self._actors else ()):
            if "size" in shape.pose:
                peak = float(np.abs(shape.pose["size"]).max())
                peaks[str(k)] = max(peak, self._least_peaks.setdefault(k, peak))
        return peaks

    def _actor(self, number: int, actor: _Actor, parts: Parts) -> dict[str, Any]:
        shapes = []
        for k, shape in enumerate(actor.shapes):
            moves = {name for name, value in shape.pose.items() if isinstance(value, np.ndarray) and value.ndim}
            if number and not (moves and shape.look["kind"] == "outline"):  # a ghost is the moving bodies alone
                continue
            if shape.displace and not self.grab:
                continue
            pose = {name: f"{name}{number}__{k}" if name in moves else float(v) for name, v in shape.pose.items()}
            parts |= {f"{name}{number}__{k}": packed(shape.pose[name]) for name in moves}
            shapes.append(shape.look | {"index": k, "pose": pose})
        parts[f"times{number}"] = packed(actor.t)
        colour = plot.ROLES[actor.role]["color"].lower() + "ff"
        return {"label": actor.label, "colour": colour, "times": f"times{number}", "shapes": shapes}


def _posed(
    mechanism: Mechanism, label: str, role: str, t: Array, x: Array, u: Array
) -> tuple[_Actor, list[tuple[float, float, str]]]:
    """Pose a mechanism until it meets a limit that stops it. Also say from when to when each limit is exceeded."""
    stop, notes = len(t), []
    for limit in mechanism.limits:
        exceeded = limit.exceeded(x)
        if not exceeded.any():
            continue
        if not limit.stops:
            edges = np.flatnonzero(np.diff(exceeded, prepend=False, append=False)).reshape(-1, 2)
            notes += [(float(t[first]), float(t[last - 1]), limit.sentence) for first, last in edges]
        elif (first := max(int(exceeded.argmax()), 1)) < stop:
            stop = first
            notes.insert(0, (float(t[stop - 1]), float(t[-1]), limit.sentence))  # the earliest note has priority
    if stop < len(t):
        x, u = x.copy(), u.copy()
        x[stop:], u[stop:] = x[stop - 1], 0
    return _Actor(label, role, t, x, mechanism.draw(x, u)), notes
