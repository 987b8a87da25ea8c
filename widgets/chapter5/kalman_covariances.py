"""Tell a Kalman filter the wrong noise levels, and compare what it claims with what it does."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..animation import Ghost
from ..canvas import Canvas
from ..controls import log_slider
from ..plant.drawing import HELD, animate, axis_name, held, matrices, time_axis
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import times_identity
from ..readout import times
from ..scales import decade, limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values

SEED = 28
"""A typical sample for the servo: the error leaves each band about as often as the theory says."""

BARS = {"claimed": "second", "true": "error", "best": "reference"}


@with_starting_values
def kalman_covariances(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show a filter's first output under the true noises WI and VI. `.result` is from `kalman_filter`."""
    return PlantPanel("Kalman filter: it is only as right as the noise it was told of", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, unit = subject.sys, subject.outputs[0], decade(subject.output_sizes.min() ** 2)
    pushes, sensors, c = np.eye(G.n_inputs), np.eye(G.n_outputs), G.C[0]

    @lru_cache(maxsize=4)  # one drag changes either the assumed noises or the true ones
    def filter_for(W: float, V: float) -> ls.KalmanFilter:
        return ls.kalman_filter(G, W * pushes, V * sensors)

    first, t, F = filter_for(1, unit), subject.times(subject.watchable(30 / subject.rate), 240), subject.holding_gain
    if not c @ first.P @ c > 0:
        raise ls.LinearSystemError("The disturbance enters with the input, which never reaches the first output.")
    sample = filter_for(0.1, unit).simulate(t, W=pushes, V=unit * sensors, seed=SEED, F=F)

    canvas = Canvas([["output", "error", "bars"]], widths=[1.6, 1.3, 0.9])
    swing = limits_around(sample.y[:, 0], room=1.15, symmetric=True)
    output = canvas.axes("output", time_axis(t), (axis_name([y], ""), *swing))
    misses = limits_around(sample.error @ c, room=1.4, symmetric=True)
    error = canvas.axes("error", time_axis(t), (y.measured(f"error in {y.symbol}"), *misses))
    set_bars = canvas.bars("bars", "trace P (log scale)", "mean square error", BARS, 22, np.trace(first.P), (0.03, 10))

    controls = {
        "W": log_slider("assumed disturbance W", 0.1, 0.01, 100),
        "true_W": log_slider("true disturbance W", 1, 0.1, 10),
        "V": log_slider("assumed sensor noise V", unit, unit / 100, unit * 100),
        "true_V": log_slider("true sensor noise V", unit, unit / 10, unit * 10),
    }
    bands = [canvas.moving(plot.band(ax, "claimed ±2σ")) for ax in (output, error)]
    measured = canvas.curve(output, "measurement", "measured")
    truth = canvas.curve(output, "state", f"true {y.name}", **held(subject))
    estimate = canvas.curve(output, "estimate", "estimate", **held(subject))
    miss = canvas.curve(error, "error", f"{y.symbol} − estimate", **held(subject))
    spread = canvas.curve(error, "bound", "true ±2σ")
    animation = animate(canvas, subject, output, error, label="true", grab=False)
    plot.legend_above(output)
    plot.legend_above(error)

    def update(W: float, V: float, true_W: float, true_V: float) -> Update:
        design, best = filter_for(W, V), filter_for(true_W, true_V)
        actual = design.error_covariance(best.W, best.V)
        run = design.simulate(t, W=best.W, V=best.V, seed=SEED, F=F)
        guess = run.estimate @ c + run.u @ G.D[0]
        measured.set_data(t, run.y[:, 0])
        truth.set_data(t, guess + run.error @ c)
        estimate.set_data(t, guess)
        miss.set_data(t, run.error @ c)
        claimed_width, true_width = 2 * np.sqrt([c @ design.P @ c, c @ actual @ c])
        plot.move_band(bands[0], t, guess, claimed_width)
        plot.move_band(bands[1], t[[0, -1]], np.zeros(2), claimed_width)
        animation.play(run, Ghost("estimate", run.estimate))
        spread.set_data([0, t[-1], np.nan, 0, t[-1]], true_width * np.array([1, 1, np.nan, -1, -1]))
        claimed, true, least = errors = [float(np.trace(P)) for P in (design.P, actual, best.P)]
        set_bars(errors)
        numbers = matrices({"L =": design.L})
        numbers |= {"mean square error: claimed": claimed, "true": true, "best possible": least}
        remark = (
            f"The true error is {times(true / claimed)} what the filter claims, "
            f"and {times(true / least)} the best possible."
        )
        return Update(design, numbers, remark + HELD * (F is not None))

    noises = f"{times_identity('W', G.n_inputs)}, {times_identity('V', G.n_outputs)}"
    true_noises = f"{times_identity('true_W', G.n_inputs)}, {times_identity('true_V', G.n_outputs)}"
    code = (
        f"{subject.source}\nresult = ls.kalman_filter(sys, {noises})\ntrue_P = result.error_covariance({true_noises})"
    )
    return Scene(controls, canvas, update, code)
