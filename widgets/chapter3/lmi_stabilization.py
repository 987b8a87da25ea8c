"""Demand a decay rate, and see the gain and the invariant ellipse that the LMI answers with."""

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.stability.certificate import level_curves
from lstheory.stability.lmi import StabilizingLMI

from ..canvas import Canvas
from ..controls import choice, slider
from ..drawing import DOT
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

PLANTS = {"pendulum": [[0, 1], [1, 0]], "−2 uncontrollable": [[-2, 0], [3, 1]]}
"""The A of each plant. Both have B = [0; 1]."""

REMARKS = {
    "pendulum": "The state never leaves the ellipse, and both poles lie left of −α: a larger α takes a larger gain.",
    "−2 uncontrollable": "No gain moves the pole at −2, so trace X grows without bound as α nears 2.",
}

X0 = np.array([1.0, 0.0])


@with_starting_values
def lmi_stabilization() -> Panel:
    """Show the return of an unstable plant from x = [1, 0]. `.result` is from `lmi_stabilize`."""
    t = np.linspace(0, 5, 201)
    controls = {"alpha": slider("α, demanded decay rate", 1, 0, 2.25, 0.05), "plant": choice("plant", list(PLANTS))}

    canvas = Canvas([["ellipse", "poles", "input"]])
    phase = canvas.axes("ellipse", ("x₁", -1.6, 1.6), ("x₂", -5.4, 5.4))
    plane = canvas["poles"]
    plot.complex_plane(plane, (-3.6, 1.4), 4.4)
    effort = canvas.axes("input", ("time (s)", 0, 5), ("input u", -15.5, 3.5))
    first_ellipse, first_input = canvas.curve(phase, "reference", "α = 0"), canvas.curve(effort, "reference", "α = 0")
    ellipse = canvas.curve(phase, "error", "V = V(x(0))")
    trajectory = canvas.curve(phase, "state", "x(t), from the dot")
    canvas.curve(phase, "state", **DOT).set_data(*X0[:, None])
    demand = canvas.curve(plane, "bound", "Re s = −α")
    open_loop = canvas.moving(plot.mark_poles(plane, "reference", "open loop", markersize=7))
    closed_loop = canvas.moving(plot.mark_poles(plane, "state", "closed loop"))
    control = canvas.curve(effort, "input", "u = Fx")
    for ax in (phase, plane, effort):
        plot.legend_above(ax)

    def outline(P: np.ndarray) -> np.ndarray:
        return np.vstack(level_curves(P, X0 @ P @ X0, np.inf)).T

    problems = {name: StabilizingLMI(ls.StateSpace(A, [0, 1])) for name, A in PLANTS.items()}
    slowest = {name: problem.design(0) for name, problem in problems.items()}
    references = {name: (outline(d.P), d.simulate(t, X0).u, ls.poles(d.plant)) for name, d in slowest.items()}

    def update(alpha: float, plant: str) -> Update:
        design = problems[plant].design(alpha)
        run, (points, u, poles) = design.simulate(t, X0), references[plant]
        first_ellipse.set_data(*points)
        first_input.set_data(t, u)
        plot.move_poles(open_loop, poles)
        ellipse.set_data(*outline(design.P))
        trajectory.set_data(*run.x.T)
        demand.set_data([-alpha, -alpha], [-4.4, 4.4])
        plot.move_poles(closed_loop, design.poles)
        control.set_data(t, run.u)
        numbers = {
            "F =": design.F.round(3),
            "poles": design.poles.round(3),
            "trace X =": np.trace(design.X),
            "peak input": np.abs(run.u).max(),
        }
        return Update(design, numbers, REMARKS[plant])

    return Panel("LMI stabilization: what a faster decay costs", controls, canvas, update)
