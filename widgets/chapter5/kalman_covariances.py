"""Tell a Kalman filter the wrong noise levels, and compare what it claims with what it does."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

SEED = 28
"""A typical sample: the error leaves each band about as often as the theory says."""

BARS = {"claimed": "second", "true": "error", "best": "reference"}


@with_starting_values
def kalman_covariances() -> Panel:
    """Show a filter of the servo's angle under the true noises. `.result` is from `kalman_filter`."""
    servo, t = ls.plants.servo(), np.linspace(0, 30, 241)
    controls = {
        "W": log_slider("assumed disturbance W", 0.1, 0.01, 100),
        "true_W": log_slider("true disturbance W", 1, 0.1, 10),
        "V": log_slider("assumed sensor noise V", 1, 0.01, 100),
        "true_V": log_slider("true sensor noise V", 1, 0.1, 10),
    }

    canvas = Canvas([["angle", "error", "bars"]], widths=[1.6, 1.3, 0.9])
    angle = canvas.axes("angle", ("time (s)", 0, 30), ("angle θ (rad)", -20, 20))
    error = canvas.axes("error", ("time (s)", 0, 30), ("angle error (rad)", -6, 6))
    set_bars = canvas.bars("bars", "trace P (log scale)", "mean square error", BARS, width=22)

    bands = [canvas.moving(plot.band(ax, "claimed ±2σ")) for ax in (angle, error)]
    measured = canvas.curve(angle, "measurement", "measured")
    truth, estimate = canvas.curve(angle, "state", "true angle"), canvas.curve(angle, "estimate", "estimate")
    miss, spread = canvas.curve(error, "error", "θ − estimate"), canvas.curve(error, "bound", "true ±2σ")
    plot.legend_above(angle)
    plot.legend_above(error)

    @lru_cache(maxsize=4)  # one drag changes either the assumed noises or the true ones
    def filter_for(W: float, V: float) -> ls.KalmanFilter:
        return ls.kalman_filter(servo, W, V)

    def update(W: float, V: float, true_W: float, true_V: float) -> Update:
        design, best = filter_for(W, V), filter_for(true_W, true_V)
        actual = design.error_covariance(true_W, true_V)
        run = design.simulate(t, W=true_W, V=true_V, seed=SEED)
        measured.set_data(t, run.y)
        truth.set_data(t, run.x[:, 0])
        estimate.set_data(t, run.estimate[:, 0])
        miss.set_data(t, run.error[:, 0])
        claimed_width, true_width = 2 * np.sqrt([design.P[0, 0], actual[0, 0]])
        for band, centre in zip(bands, (run.estimate[:, 0], 0 * t), strict=True):
            plot.move_band(band, t, centre, claimed_width)
        spread.set_data([0, 30, np.nan, 0, 30], true_width * np.array([1, 1, np.nan, -1, -1]))
        claimed, true, least = errors = [float(np.trace(P)) for P in (design.P, actual, best.P)]
        set_bars(errors)
        numbers = {
            "L =": design.L,
            "mean square error: claimed": claimed,
            "true": true,
            "best possible": least,
        }
        remark = (
            f"The true error is {true / claimed:.3g} times what the filter claims, "
            f"and {true / least:.3g} times the best possible."
        )
        return Update(design, numbers, remark)

    return Panel("Kalman filter: it is only as right as the noise it was told of", controls, canvas, update)
