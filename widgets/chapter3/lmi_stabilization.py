"""Demand a decay rate, and see the gain and the invariant ellipse that the LMI answers with."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.stability.certificate import level_curves
from lstheory.stability.lmi import StabilizingLMI

from .. import mechanisms
from ..canvas import Canvas
from ..controls import choice, slider
from ..domains import SIZE
from ..dragging import move_point
from ..drawing import DOT, move_lines
from ..listing import literal
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values

PLANTS = {"pendulum": [[0, 1], [1, 0]], "−2 uncontrollable": [[-2, 0], [3, 1]]}
"""The A of each plant. Both have B = [0; 1]."""

REMARKS = {
    "pendulum": "The state never leaves the ellipse, and both poles lie left of −α: a larger α takes a larger gain.",
    "−2 uncontrollable": "No gain moves the pole at −2, so trace X grows without bound as α nears 2.",
}


def _ellipse(P: np.ndarray, x0: np.ndarray) -> np.ndarray:
    """Return the level set of xᵀPx through x0."""
    return np.vstack(level_curves(P, x0 @ P @ x0, np.inf) if x0.any() else [x0]).T


@with_starting_values
def lmi_stabilization() -> Panel:
    """Show the return of an unstable plant from x(0). `.result` is from `lmi_stabilize`."""
    controls = {
        "alpha": slider(
            "α, demanded decay rate", 1, 0, 2.25, 0.05, Domain(0, why="A negative rate would allow growth.")
        ),
        "x1": slider("x₁(0), initial state", 1, -1.5, 1.5, 0.05, SIZE),
        "plant": choice("plant", list(PLANTS)),
        "x2": slider("x₂(0), initial state", 0, -3, 3, 0.1, SIZE),
    }

    canvas = Canvas([["ellipse", "poles", "input"]])
    phase = canvas.axes("ellipse", ("x₁", -1.6, 1.6), ("x₂", -3.8, 3.8))
    canvas.keep_in_view(phase, "x")
    plane = canvas["poles"]
    plot.complex_plane(plane, (-2.4, 1.3), 2.4)
    effort = canvas.axes("input", ("time (s)", 0, 5), ("input u", -7.5, 2))
    first_ellipse, first_input = canvas.curve(phase, "reference", "α = 0"), canvas.curve(effort, "reference", "α = 0")
    ellipse = canvas.curve(phase, "error", "V = V(x(0))")
    trajectory = canvas.curve(phase, "state", "x(t), from the dot")
    start = canvas.curve(phase, "state", **DOT)
    demand = canvas.curve(plane, "bound", "Re s = −α")
    open_loop = canvas.moving(plot.mark_poles(plane, "reference", "open loop", markersize=7))
    closed_loop = canvas.moving(plot.mark_poles(plane, "state", "closed loop"))
    control = canvas.curve(effort, "input", "u = Fx")
    canvas.draggable(start, move_point("x1", "x2"))
    canvas.keep_in_view(plane, "xy", markers=[open_loop, closed_loop])
    never_pin(first_ellipse, first_input, open_loop)
    pendulum = mechanisms.pendulum(linear=True, symbol="u", unit="")
    animation = canvas.animate(pendulum, [trajectory, effort], lambda x: {"x1": x[0], "x2": 0})
    for ax in (phase, plane, effort):
        plot.legend_above(ax)

    problems = {name: StabilizingLMI(ls.StateSpace(A, [0, 1])) for name, A in PLANTS.items()}
    slowest = {name: problem.design(0) for name, problem in problems.items()}

    @lru_cache(maxsize=1)
    def solved(plant: str, alpha: float) -> ls.LMIFeedback:
        return problems[plant].design(alpha)

    @lru_cache(maxsize=1)
    def show_slowest(plant: str, x1: float, x2: float, end: float) -> None:
        t = np.linspace(0, end, 201)
        effort.set_xlim(0, end)
        first_ellipse.set_data(*_ellipse(slowest[plant].P, np.array([x1, x2])))
        first_input.set_data(t, slowest[plant].simulate(t, [x1, x2]).u)
        plot.move_poles(open_loop, ls.poles(slowest[plant].plant))

    def update(alpha: float, x1: float, plant: str, x2: float) -> Update:
        design, x0 = solved(plant, alpha), np.array([x1, x2])
        t = np.linspace(0, _duration(alpha), 201)
        run = design.simulate(t, x0)
        show_slowest(plant, x1, x2, t[-1])
        start.set_data([x1], [x2])
        ellipse.set_data(*_ellipse(design.P, x0))
        trajectory.set_data(*run.x.T)
        move_lines(demand, (-alpha, 0), (0, 1))
        plot.move_poles(closed_loop, design.poles)
        control.set_data(t, run.u)
        animation.mechanism = pendulum if plant == "pendulum" else None
        animation.play(run)
        numbers = {
            "F =": design.F.round(3),
            "poles": design.poles.round(3),
            "trace X =": np.trace(design.X),
            "peak input": np.abs(run.u).max(),
        }
        return Update(design, numbers, REMARKS[plant])

    return Panel("LMI stabilization: what a faster decay costs", controls, canvas, update, _code)


def _duration(alpha: float) -> float:
    return 5 / max(1, alpha / 2.5)


def _code(plant: str, alpha: float, **_: float) -> str:
    return f"""
        result = ls.lmi_stabilize(ls.StateSpace({PLANTS[plant]}, [0, 1]), decay_rate=alpha)
        run = result.simulate(np.linspace(0, {literal(_duration(alpha))}, 201), [x1, x2])
        peak_input = np.abs(run.u).max()
    """
