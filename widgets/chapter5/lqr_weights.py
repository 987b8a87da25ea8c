"""Weigh the servo's error against its torque, and see where the optimal poles go."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

PRICES = np.logspace(-4.5, 5, 140)
"""The values of R/q₁ along the drawn locus."""


@with_starting_values
def lqr_weights() -> Panel:
    """Show the servo's return from θ = 1, θ' = 1 for Q = diag(q₁, q₂) and R. `.result` is from `lqr`."""
    servo, t, x0 = ls.plants.servo(), np.linspace(0, 10, 251), [1, 1]
    controls = {
        "q1": log_slider("q₁, weight on the angle", 10, 0.1, 100),
        "q2": log_slider("q₂, weight on the rate", 0.01, 0.01, 10),
        "R": log_slider("R, weight on the torque", 1, 0.1, 100),
    }

    canvas = Canvas([["poles", "state", "torque"]])
    plane = canvas["poles"]
    plot.complex_plane(plane, (-5, 0.6), 4.4)
    state = canvas.axes("state", ("time (s)", 0, 10), ("θ (rad), θ′ (rad/s)", -1.8, 2.8))
    torque = canvas.axes("torque", ("time (s)", 0, 10), ("torque u (rad/s²)", -12, 3))

    unit = ls.lqr(servo, np.diag([1, 0]), 1)
    unit_run = unit.simulate(t, x0)
    locus = canvas.moving(plane.plot([], [], label="as R varies", **plot.ROLES["bound"])[0])
    marks = canvas.moving(plot.mark_poles(plane, "state", "optimal poles"))
    plot.mark_poles(plane, "reference", "q₁ = R, q₂ = 0", unit.poles, markersize=7)
    angle, rate = canvas.curve(state, "state", "angle θ"), canvas.curve(state, "second", "rate θ′")
    plot.curve(state, "reference", "θ for q₁ = R", t, unit_run.y)
    effort = canvas.curve(torque, "input", "torque")
    plot.curve(torque, "reference", "q₁ = R", t, unit_run.u)
    for ax in (plane, state, torque):
        plot.legend_above(ax)
    canvas.keep_in_view(plane, "x", markers=[marks])

    @lru_cache(maxsize=1)
    def branches(rate_weight: float) -> np.ndarray:
        points = ls.lqr(servo, np.diag([1, rate_weight]), 1).locus(PRICES)
        return np.vstack([points, np.full(2, np.nan)]).T.ravel()  # NaN lifts the pen between branches

    def update(q1: float, q2: float, R: float) -> Update:
        design = ls.lqr(servo, np.diag([q1, q2]), R)
        run = design.simulate(t, x0)
        plot.move_poles(locus, branches(q2 / q1))
        plot.move_poles(marks, design.poles)
        angle.set_data(t, run.x[:, 0])
        rate.set_data(t, run.x[:, 1])
        effort.set_data(t, run.u)
        numbers = {
            "F =": design.F,
            "poles": design.poles,
            "cost from θ = θ′ = 1:": design.cost(x0),
            "peak torque": np.abs(run.u).max(),
        }
        return Update(design, numbers, f"The gain depends only on q₁/R = {q1 / R:.3g} and q₂/R = {q2 / R:.3g}.")

    return Panel("LQR weights: the price of torque chooses the poles", controls, canvas, update)
