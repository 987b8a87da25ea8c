"""Raise the pendulum with two laws that promise the same motion, and see which one keeps the promise."""

from functools import lru_cache
from math import ceil, floor
from typing import Any, NamedTuple

import numpy as np

import lstheory as ls
from lstheory import plot

from .. import mechanisms
from ..animation import Ghost, Motion
from ..canvas import Canvas
from ..controls import slider
from ..domains import RATE, drawable
from ..dragging import move_across
from ..listing import literal
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values

CLOSE = 0.02
"""A gap below this share of the starting angle is hard to see."""


def _duration(speed: float) -> float:
    """A fast motion gets a shorter run, and a growing one is cut sooner still."""
    return 3 / max(1, speed / 5, -1.5 * speed)


def _code(speed: float, **_: float) -> str:
    return f"""
    pendulum, t, x0 = ls.plants.pendulum(), np.linspace(0, {literal(_duration(speed))}, 76), [np.radians(angle), 0]
    exact = ls.feedback_linearize(pendulum)
    local = ls.place(ls.linearize(pendulum, [0, 0]), [-speed, -speed])
    outer = ls.place(exact.linear, [-speed, -speed])
    predicted = ls.simulate(local.closed_loop(), t, x0=x0)
    cancelled = ls.simulate(exact.system.closed_loop(outer), t, x0=x0)
    taylor = ls.simulate(pendulum.closed_loop(local), t, x0=x0)
"""


class Runs(NamedTuple):
    """What both linear models predict, and what the pendulum does under the law designed on each."""

    predicted: ls.TimeResponse
    cancelled: ls.TimeResponse
    taylor: ls.TimeResponse


@with_starting_values
def pendulum_linearization() -> Panel:
    """Release the pendulum at θ₀, with both poles of each linear model placed at -p. `.result` is a `Runs`."""
    pendulum = ls.plants.pendulum()
    taylor, exact = ls.linearize(pendulum, [0, 0]), ls.feedback_linearize(pendulum)
    controls = {
        "angle": slider("θ₀, starting angle (°)", 120, 1, 180, 1, drawable(-3600, 3600)),
        "speed": slider("p, both poles at −p (1/s)", 2, 1, 5, 0.25, RATE),
    }

    canvas = Canvas([["gravity", "angle"]], widths=[1, 1.7])
    gravity = canvas.axes("gravity", ("θ, from upright (°)", -4, 184), ("gravity’s torque (N m)", -2, 33))
    motion = canvas.axes("angle", ("time (s)", 0, 3), ("θ / θ₀", -0.5, 1.1))

    mgl = taylor.A[1, 0] / taylor.B[1, 0]
    torques = plot.curve(gravity, "state", "true: mgℓ sin θ"), plot.curve(gravity, "third", "Taylor: mgℓθ")
    gap = canvas.curve(gravity, "bound", "gap at θ₀", marker="o", markersize=4)
    lines = [
        canvas.curve(motion, "reference", "both linear models", linewidth=6),
        canvas.curve(motion, "state", "pendulum, feedback linearized"),
        canvas.curve(motion, "third", "pendulum, Taylor design"),
    ]
    canvas.draggable(gap, move_across("angle", "angle"))
    never_pin(lines[0])
    animation = canvas.animate(mechanisms.pendulum(), [motion], _released, "Taylor design", "third")
    plot.legend_above(gravity)
    plot.legend_above(motion)

    @lru_cache(maxsize=1)
    def show_gravity(first: int, last: int) -> None:
        """Draw both torques between these half turns."""
        degrees, room = np.linspace(180 * first, 180 * last, 181), 4 * (last - first)
        for line, values in zip(torques, pulls(degrees), strict=True):
            line.set_data(degrees, values)
        gravity.set(xticks=degrees[::45], xlim=(degrees[0] - room, degrees[-1] + room))
        canvas.forget_background()

    def pulls(degrees: Any) -> tuple[Any, Any]:
        return mgl * np.sin(np.radians(degrees)), mgl * np.radians(degrees)

    @lru_cache(maxsize=1)
    def loops(speed: float) -> tuple[np.ndarray, tuple[ls.StateSpace, ls.NonlinearSystem, ls.NonlinearSystem]]:
        motion.set_xlim(0, _duration(speed))
        local, outer = (ls.place(model, [-speed, -speed]) for model in (taylor, exact.linear))
        return local.F, (local.closed_loop(), exact.system.closed_loop(outer), pendulum.closed_loop(local))

    def update(angle: float, speed: float) -> Update:
        (F, closed), t = loops(speed), np.linspace(0, _duration(speed), 76)
        show_gravity(min(floor(angle / 180), 0), max(ceil(angle / 180), int(angle >= 0)))
        true_pull, tangent = pulls(angle)
        runs = Runs(*(ls.simulate(loop, t, x0=[np.radians(angle), 0]) for loop in closed))
        cancelled = Ghost("feedback linearized", runs.cancelled.x, "state")
        animation.play(Motion(t, runs.taylor.x, runs.taylor.x @ F.T), cancelled)
        gap.set_data([angle, angle], [true_pull, tangent])
        for line, run in zip(lines, runs, strict=True):
            line.set_data(t, run.y / (np.radians(angle) or np.nan))
        exact_miss, taylor_miss = [round(np.degrees(np.abs(run.y - runs.predicted.y).max()), 5) for run in runs[1:]]
        numbers = {
            "largest miss of the model’s θ (°): Taylor design": taylor_miss,
            "feedback linearized": exact_miss,
            "gap in gravity at θ₀ (N m)": tangent - true_pull,
        }
        if not angle:
            remark = "Upright is an equilibrium, so the pendulum stays there under either law, and θ / θ₀ has no value."
        elif taylor_miss < CLOSE * abs(angle):
            remark = "The gap between sin θ and θ matters little here, so both laws do what their models predict."
        else:
            remark = "The Taylor model overrates gravity, so its law pulls too hard; the other cancels the true torque."
        return Update(runs, numbers, remark)

    return Panel("Linearization: Taylor’s is local, and feedback’s is exact", controls, canvas, update, _code)


def _released(state: np.ndarray) -> dict[str, float]:
    """The slider covers the right half of the circle, so a pull to the left goes to its nearer end."""
    return {"angle": (np.degrees(state[0]) + 90) % 360 - 90}
