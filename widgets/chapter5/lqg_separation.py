"""Move the regulator's poles and the filter's, each without disturbing the other."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

SEED = 3
BARS = {"control": "state", "estimation": "error"}


@with_starting_values
def lqg_separation() -> Panel:
    """Show the servo under LQG control, for Q = diag(q, 0), R = 1 and W = 1. `.result` is an `LQGController`."""
    servo, t = ls.plants.servo(), np.linspace(0, 40, 321)
    controls = {
        "q": log_slider("q, weight on the angle", 1, 0.01, 100),
        "ratio": log_slider("W/V, the filter's noise ratio", 10, 0.1, 1000),
    }

    canvas = Canvas([["poles", "angle", "cost"]], widths=[1.2, 1.6, 0.9])
    plane = canvas["poles"]
    plot.complex_plane(plane, (-4.4, 0.5), 4.4)
    angle = canvas.axes("angle", ("time (s)", 0, 40), ("angle θ (rad)", -5, 5))
    set_bars = canvas.bars("cost", "part (log scale)", "mean cost per second", BARS, width=30)

    regulator = canvas.moving(plot.mark_poles(plane, "state", "A + BF"))
    estimator = canvas.moving(plot.mark_poles(plane, "estimate", "A − LC", marker="+", markersize=11))
    ring = {"marker": "o", "markersize": 14, "markerfacecolor": "none", "markeredgewidth": 0.8}
    whole = canvas.moving(plot.mark_poles(plane, "bound", "whole loop", **ring))
    informed = canvas.curve(angle, "reference", "u = Fx, state known")
    estimated = canvas.curve(angle, "state", "u = Fx̂, LQG", linewidth=1.6)
    plot.legend_above(plane)
    plot.legend_above(angle)

    @lru_cache(maxsize=1)
    def regulator_for(q: float) -> tuple[ls.Regulator, ls.TimeResponse]:
        design = ls.lqr(servo, np.diag([q, 0]), R=1)
        return design, ls.simulate_noise(design.closed_loop(), t, W=1, seed=SEED)

    @lru_cache(maxsize=1)
    def filter_for(ratio: float) -> ls.KalmanFilter:
        return ls.kalman_filter(servo, W=1, V=1 / ratio)

    def update(q: float, ratio: float) -> Update:
        full_state, full_state_run = regulator_for(q)
        design = ls.LQGController(full_state, filter_for(ratio))
        informed.set_data(t, full_state_run.y)
        plot.move_poles(regulator, design.regulator.poles)
        plot.move_poles(estimator, design.filter.poles)
        plot.move_poles(whole, ls.poles(design.closed_loop))
        estimated.set_data(t, design.simulate(t, seed=SEED).x[:, 0])
        parts = (design.regulation_cost, design.estimation_cost)
        set_bars(parts)
        numbers = {
            "F =": design.regulator.F,
            "L =": design.filter.L,
            "cost": design.cost,
            "= control": parts[0],
            "+ estimation": parts[1],
        }
        return Update(design, numbers, f"Not knowing the state makes up {parts[1] / design.cost:.0%} of the cost.")

    return Panel("Separation: two designs, and neither moves the other's poles", controls, canvas, update)
