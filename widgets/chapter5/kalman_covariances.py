"""Tell a Kalman filter the wrong noise levels, and compare what it claims with what it does."""

import numpy as np
from matplotlib.patches import Polygon

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider
from ..panel import Panel, Update

SEED = 12
BARS = {"claimed": "second", "true": "error", "best": "reference"}


def kalman_covariances() -> Panel:
    """Show a filter of the servo's angle under the true noises. `.result` is from `kalman_filter`."""
    servo, t = ls.plants.servo(), np.linspace(0, 30, 241)
    controls = {
        "W": log_slider("W, disturbance the filter assumes", 0.1, 0.01, 100),
        "true_W": log_slider("true disturbance W", 1, 0.1, 10),
        "V": log_slider("V, sensor noise the filter assumes", 1, 0.01, 100),
        "true_V": log_slider("true sensor noise V", 1, 0.1, 10),
    }

    canvas = Canvas([["angle", "error", "bars"]], widths=[1.6, 1.3, 0.9])
    angle = canvas.axes("angle", ("time (s)", 0, 30), ("angle θ (rad)", -20, 20))
    error = canvas.axes("error", ("time (s)", 0, 30), ("angle error (rad)", -6, 6))
    bars = canvas.axes("bars", ("", -0.6, 2.6), ("mean square error, trace P", 0.01, 1000), log="y")
    bars.set_xticks(range(3), list(BARS))
    bars.grid(False, axis="x")

    shade = {"facecolor": "#cdeee4", "edgecolor": "none", "label": "claimed ±2σ"}
    bands = [canvas.moving(ax.add_artist(Polygon([(0, 0)], **shade))) for ax in (angle, error)]
    measured = canvas.curve(angle, "measurement", "measured")
    truth, estimate = canvas.curve(angle, "state", "true angle"), canvas.curve(angle, "estimate", "estimate")
    miss, spread = canvas.curve(error, "error", "θ − estimate"), canvas.curve(error, "bound", "true ±2σ")
    columns = [canvas.curve(bars, role, linewidth=22, linestyle="-", solid_capstyle="butt") for role in BARS.values()]
    plot.legend_above(angle)
    plot.legend_above(error)

    def update(W: float, V: float, true_W: float, true_V: float) -> Update:
        design, best = ls.kalman_filter(servo, W, V), ls.kalman_filter(servo, true_W, true_V)
        actual = design.error_covariance(true_W, true_V)
        run = design.simulate(t, W=true_W, V=true_V, seed=SEED)
        measured.set_data(t, run.y)
        truth.set_data(t, run.x[:, 0])
        estimate.set_data(t, run.estimate[:, 0])
        miss.set_data(t, run.error[:, 0])
        claimed_width, true_width = 2 * np.sqrt([design.P[0, 0], actual[0, 0]])
        for band, centre in zip(bands, (run.estimate[:, 0], 0 * t), strict=True):
            edge = np.concatenate([centre + claimed_width, centre[::-1] - claimed_width])
            band.set_xy(np.column_stack([np.concatenate([t, t[::-1]]), edge]))
        spread.set_data([0, 30, np.nan, 0, 30], true_width * np.array([1, 1, np.nan, -1, -1]))
        claimed, true, least = errors = [float(np.trace(P)) for P in (design.P, actual, best.P)]
        for place, (column, height) in enumerate(zip(columns, errors, strict=True)):
            column.set_data([place, place], [0.01, height])
        numbers = {"L =": design.L, "mean square error: claimed": claimed, "true": true, "best possible": least}
        remark = (
            f"The true error is {true / claimed:.3g} times what the filter claims, "
            f"and {true / least:.3g} times the best possible."
        )
        return Update(design, numbers, remark)

    return Panel("Kalman filter: it is only as right as the noise it was told of", controls, canvas, update)
