"""Move the regulator's poles and the filter's, each without disturbing the other."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..animation import Ghost
from ..canvas import Canvas
from ..controls import MatrixBox, log_slider
from ..plant.drawing import animate, axis_name, held, initial_state, mark_plant, matrices, pole_plane, time_axis
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import Typed, Weight, as_matrix, matrix_box, times_identity, weight_label
from ..scales import decade, limits_around
from ..scene import Scene, Update
from ..sliders import NOT_NEGATIVE
from ..starting import with_starting_values

SEED = 3
BARS = {"control": "state", "estimation": "error"}
RING = {"marker": "o", "markersize": 14, "markerfacecolor": "none", "markeredgewidth": 0.8}


@with_starting_values
def lqg_separation(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the first output under LQG control. `.result` is from `lqg`.

    Until they are typed, Q = qCᵀC, R = I, W = I, and V is I times the mean of W's diagonal over `ratio`.
    """
    return PlantPanel("Separation: two designs, and neither moves the other's poles", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, inputs = subject.sys, subject.outputs[0], np.eye(subject.sys.n_inputs)
    unit = 1 if subject.textbook else decade(subject.output_sizes.max() ** -2)
    clean, rest = decade(subject.output_sizes.min() ** -2), [0.0] * G.n_states

    @lru_cache(maxsize=1)
    def regulator_for(Q: Weight, R: Weight) -> ls.Regulator:
        return ls.lqr(G, Q if isinstance(Q, tuple) else Q * G.C.T @ G.C, as_matrix(R, G.n_inputs))

    @lru_cache(maxsize=1)
    def filter_for(W: Weight, V: Typed, ratio: float) -> ls.KalmanFilter:
        pushes = as_matrix(W, G.n_inputs)
        if not (V or pushes.any()):
            raise ls.LinearSystemError("With W = 0 the ratio W/V cannot set V. Type V in its box.")
        return ls.kalman_filter(G, pushes, V or np.eye(G.n_outputs) * pushes.diagonal().mean() / ratio)

    def output_of(run: ls.TimeResponse) -> np.ndarray:
        return run.x @ G.C[0] + run.u @ G.D[0]

    first = ls.LQGController(regulator_for(unit, 1), filter_for(1, None, 10 * clean))
    if not first.cost > 0:
        raise ls.LinearSystemError("The input never reaches the outputs, so there is nothing to control.")
    t = subject.times(min(40 / subject.rate, 30 / subject.decay(first.poles) if subject.own else np.inf), 320)
    canvas = Canvas([["poles", "output", "cost"]], widths=[1.2, 1.6, 0.9])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=1.9)
    mark_plant(plane, subject)
    swing = limits_around(output_of(first.simulate(t, seed=SEED)), room=1.2 if subject.own else 1.4, symmetric=True)
    output = canvas.axes("output", time_axis(t), (axis_name([y], ""), *swing))
    per = "step" if G.discrete else "second"
    set_bars = canvas.bars("cost", "part (log scale)", f"mean cost per {per}", BARS, 30, first.cost, (0.01, 5))

    label = weight_label("q", y) if G.n_outputs == 1 else "q, weight on the outputs"
    controls = {
        "q": log_slider(label, unit, unit / 100, unit * 100, NOT_NEGATIVE),
        "ratio": log_slider("W/V, the noise ratio", 10 * clean, clean / 10, clean * 1000),
    }
    boxes = matrix_box("Q", G.n_states, ["q"]) | matrix_box("V", G.n_outputs, ["ratio"])
    boxes["R_matrix"] = MatrixBox("R, weight on the input", inputs.shape, inputs)
    boxes["W_matrix"] = MatrixBox("W, the disturbance", inputs.shape, inputs)
    regulator = canvas.moving(plot.mark_poles(plane, "state", "A + BF"))
    estimator = canvas.moving(plot.mark_poles(plane, "estimate", "A − LC", marker="+", markersize=11))
    whole = canvas.moving(plot.mark_poles(plane, "bound", "whole loop", **RING))
    informed = canvas.curve(output, "reference", "u = Fx, state known", **held(subject))
    estimated = canvas.curve(output, "state", "u = Fx̂, LQG", linewidth=1.6, **held(subject))
    canvas.keep_in_view(plane, "xy", markers=[whole])
    animation = animate(canvas, subject, output, label="LQG", grab=False)
    plot.legend_above(plane)
    plot.legend_above(output)

    @lru_cache(maxsize=1)
    def show_regulator(design: ls.Regulator, W: Weight, x0: tuple[float, ...]) -> Ghost:
        run = ls.simulate_noise(design.closed_loop(), t, x0=x0, W=W, seed=SEED)
        informed.set_data(t, run.y[:, 0])
        plot.move_poles(regulator, design.poles)
        return Ghost("state known", run.x, "reference")

    def update(q: float, ratio: float, x0: tuple[float, ...], **typed: Any) -> Update:
        Q, R, W, V = (typed[f"{name}_matrix"] for name in "QRWV")
        design = ls.LQGController(regulator_for(Q or q, R), filter_for(W, V, ratio))
        run = design.simulate(t, x0, seed=SEED)
        animation.play(run, show_regulator(design.regulator, W, x0))
        plot.move_poles(estimator, design.filter.poles)
        plot.move_poles(whole, ls.poles(design.closed_loop))
        estimated.set_data(t, output_of(run))
        parts = (design.regulation_cost, design.estimation_cost)
        set_bars(parts)
        numbers = matrices({"F =": design.F, "L =": design.L})
        numbers |= {"cost": design.cost, "= control": parts[0], "+ estimation": parts[1]}
        numbers[y.measured(f"rms {y.symbol}")] = np.sqrt(max(design.output_covariance[0, 0], 0))
        if design.cost <= 0:
            return Update(design, numbers, "The cost is 0, whether the state is known or not.")
        return Update(design, numbers, f"Not knowing the state makes up {parts[1] / design.cost:.1%} of the cost.")

    def code(**values: Any) -> str:
        one = times_identity("1", G.n_inputs)
        R, W = (one if np.array_equal(values[name], inputs) else name for name in ("R_matrix", "W_matrix"))
        level = times_identity("1" if one == W else "np.mean(np.diag(W_matrix))", G.n_outputs)
        Q = "Q_matrix" if values["Q_matrix"] else "q * sys.C.T @ sys.C"
        V = "V_matrix" if values["V_matrix"] else f"{level} / ratio"
        return f"{subject.source}\nresult = ls.lqg(sys, Q={Q}, R={R}, W={W}, V={V})"

    return Scene(controls, canvas, update, code, boxes | initial_state(rest))
