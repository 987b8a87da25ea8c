"""Tell a Kalman filter the wrong noise levels, and compare what it claims with what it does."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..animation import Ghost
from ..canvas import Canvas
from ..controls import log_slider
from ..plant.drawing import animate, axis_name, held, initial_state, matrices, time_axis
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import Weight, as_matrix, matrix_box, weight_code
from ..readout import times
from ..scales import decade, limits_around
from ..scene import Scene, Update
from ..sliders import NOT_NEGATIVE
from ..starting import with_starting_values

SEED = 28
"""A typical sample for the servo: the error leaves each band about as often as the theory says."""

BARS = {"claimed": "second", "true": "error", "best": "reference"}


@with_starting_values
def kalman_covariances(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show a filter's first output under the true noises W and V. `.result` is from `kalman_filter`."""
    return PlantPanel("Kalman filter: it is only as right as the noise it was told of", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, F = subject.sys, subject.outputs[0], subject.holding_gain
    unit = decade(subject.output_sizes.min() ** 2 / (10 if subject.own and F is None else 1))
    pushes, sensors, c = np.eye(G.n_inputs), np.eye(G.n_outputs), G.C[0]
    sizes = {"W": G.n_inputs, "true_W": G.n_inputs, "V": G.n_outputs, "true_V": G.n_outputs}

    @lru_cache(maxsize=4)  # one drag changes either the assumed noises or the true ones
    def filter_for(W: Weight, V: Weight) -> ls.KalmanFilter:
        return ls.kalman_filter(G, as_matrix(W, G.n_inputs), as_matrix(V, G.n_outputs))

    def least_error(W: Weight, V: Weight) -> float | None:
        try:
            return float(np.trace(filter_for(W, V).P))
        except ls.LinearSystemError:  # with a noise of 0 there may be no best filter, but this one can still be judged
            return None

    first, end, assumed = filter_for(1, unit), 30 / subject.rate, 1 if subject.own else 0.1
    if subject.own:
        end = min(end, 30 / subject.decay(first.poles))
    t = subject.times(subject.watchable(end), 240)
    if not c @ first.P @ c > 0:
        raise ls.LinearSystemError("The disturbance enters with the input, which never reaches the first output.")
    sample = filter_for(assumed, unit).simulate(t, W=pushes, V=unit * sensors, seed=SEED, F=F)

    canvas = Canvas([["output", "error", "bars"]], widths=[1.6, 1.3, 0.9])
    swing = limits_around(sample.y[:, 0], room=1.15, symmetric=True)
    output = canvas.axes("output", time_axis(t), (axis_name([y], ""), *swing))
    misses = limits_around(sample.error @ c, 2 * np.sqrt(c @ first.P @ c) * subject.own, room=1.4, symmetric=True)
    error = canvas.axes("error", time_axis(t), (y.measured(f"error in {y.symbol}"), *misses))
    set_bars = canvas.bars("bars", "trace P (log scale)", "mean square error", BARS, 22, np.trace(first.P), (0.03, 10))

    controls = {
        "W": log_slider("assumed disturbance W", assumed, 0.01, 100, NOT_NEGATIVE),
        "true_W": log_slider("true disturbance W", 1, 0.1, 10, NOT_NEGATIVE),
        "V": log_slider("assumed sensor noise V", unit, unit / 100, unit * 100),
        "true_V": log_slider("true sensor noise V", unit, unit / 10, unit * 10, NOT_NEGATIVE),
    }
    boxes = {key: box for name, size in sizes.items() for key, box in matrix_box(name, size).items()}
    bands = [canvas.moving(plot.band(ax, "claimed ±2σ")) for ax in (output, error)]
    measured = canvas.curve(output, "measurement", "measured")
    truth = canvas.curve(output, "state", f"true {y.name}", **held(subject))
    estimate = canvas.curve(output, "estimate", "estimate", **held(subject))
    miss = canvas.curve(error, "error", f"{y.symbol} − estimate", **held(subject))
    spread = canvas.curve(error, "bound", "true ±2σ")
    animation = animate(canvas, subject, output, error, label="true", grab=False)
    plot.legend_above(output)
    plot.legend_above(error)

    def update(x0: tuple[float, ...], **values: Any) -> Update:
        W, true_W, V, true_V = (values.get(f"{name}_matrix") or values[name] for name in sizes)
        design, noises = filter_for(W, V), (as_matrix(true_W, G.n_inputs), as_matrix(true_V, G.n_outputs))
        actual, least = design.error_covariance(*noises), least_error(true_W, true_V)
        run = design.simulate(t, x0=x0, W=noises[0], V=noises[1], seed=SEED, F=F)
        guess = run.estimate @ c + run.u @ G.D[0]
        measured.set_data(t, run.y[:, 0])
        truth.set_data(t, guess + run.error @ c)
        estimate.set_data(t, guess)
        miss.set_data(t, run.error @ c)
        claimed_width, true_width = 2 * np.sqrt(np.maximum([c @ design.P @ c, c @ actual @ c], 0))
        plot.move_band(bands[0], t, guess, claimed_width)
        plot.move_band(bands[1], t[[0, -1]], np.zeros(2), claimed_width)
        animation.play(run, Ghost("estimate", run.estimate))
        spread.set_data([0, t[-1], np.nan, 0, t[-1]], true_width * np.array([1, 1, np.nan, -1, -1]))
        claimed, true = float(np.trace(design.P)), float(np.trace(actual))
        set_bars([claimed, true, least or 0])
        numbers = matrices({"L =": design.L}) | {"mean square error: claimed": claimed, "true": true}
        numbers |= {} if least is None else {"best possible": least}
        return Update(design, numbers, _verdict(claimed, true, least) + subject.holding_remark)

    def code(**values: Any) -> str:
        W, true_W, V, true_V = (weight_code(name, size, values) for name, size in sizes.items())
        design = f"result = ls.kalman_filter(sys, {W}, {V})"
        return f"{subject.source}\n{design}\ntrue_P = result.error_covariance({true_W}, {true_V})"

    return Scene(controls, canvas, update, code, boxes | initial_state([0] * G.n_states))


def _verdict(claimed: float, true: float, least: float | None) -> str:
    """Compare the three errors, of which any may be 0."""
    claims = claimed > 1e-12 * true
    claim = f"The true error is {times(true / claimed)} what the filter claims" if claims else ""
    claim = claim or f"The filter claims to make no error, which is {'false' if true > 0 else 'true'}"
    if least is None:
        return f"{claim}. No Kalman filter exists for the true noises, so none is shown as the best."
    if least <= 1e-12 * true:
        return f"{claim}. The best filter makes no error."
    return f"{claim}{', and' if claims else '. The true error is'} {times(true / least)} the best possible."
