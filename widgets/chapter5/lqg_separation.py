"""Move the regulator's poles and the filter's, each without disturbing the other."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..animation import Ghost
from ..canvas import Canvas
from ..controls import log_slider
from ..plant.drawing import animate, axis_name, held, mark_plant, matrices, pole_plane, time_axis
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import times_identity
from ..scales import decade, limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values

SEED = 3
BARS = {"control": "state", "estimation": "error"}
RING = {"marker": "o", "markersize": 14, "markerfacecolor": "none", "markeredgewidth": 0.8}


@with_starting_values
def lqg_separation(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the first output under LQG control, for Q = qCᵀC, R = I and W = I. `.result` is from `lqg`."""
    return PlantPanel("Separation: two designs, and neither moves the other's poles", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, unit = subject.sys, subject.outputs[0], decade(subject.output_sizes.max() ** -2)
    clean = decade(subject.output_sizes.min() ** -2)
    inputs, t = np.eye(G.n_inputs), subject.times(40 / subject.rate, 320)

    @lru_cache(maxsize=1)
    def regulator_for(q: float) -> tuple[ls.Regulator, ls.TimeResponse]:
        design = ls.lqr(G, q * G.C.T @ G.C, inputs)
        return design, ls.simulate_noise(design.closed_loop(), t, W=inputs, seed=SEED)

    @lru_cache(maxsize=1)
    def filter_for(ratio: float) -> ls.KalmanFilter:
        return ls.kalman_filter(G, inputs, np.eye(G.n_outputs) / ratio)

    def output_of(run: ls.TimeResponse) -> np.ndarray:
        return run.x @ G.C[0] + run.u @ G.D[0]

    first = ls.LQGController(regulator_for(unit)[0], filter_for(10 * clean))
    if not first.cost > 0:
        raise ls.LinearSystemError("The input never reaches the outputs, so there is nothing to control.")
    canvas = Canvas([["poles", "output", "cost"]], widths=[1.2, 1.6, 0.9])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=1.9)
    mark_plant(plane, subject)
    swing = limits_around(output_of(first.simulate(t, seed=SEED)), room=1.4, symmetric=True)
    output = canvas.axes("output", time_axis(t), (axis_name([y], ""), *swing))
    per = "step" if G.discrete else "second"
    set_bars = canvas.bars("cost", "part (log scale)", f"mean cost per {per}", BARS, 30, first.cost, (0.01, 5))

    weighed = y.noun if G.n_outputs == 1 else "the outputs"
    controls = {
        "q": log_slider(f"q, weight on {weighed}", unit, unit / 100, unit * 100),
        "ratio": log_slider("W/V, the filter's noise ratio", 10 * clean, clean / 10, clean * 1000),
    }
    regulator = canvas.moving(plot.mark_poles(plane, "state", "A + BF"))
    estimator = canvas.moving(plot.mark_poles(plane, "estimate", "A − LC", marker="+", markersize=11))
    whole = canvas.moving(plot.mark_poles(plane, "bound", "whole loop", **RING))
    informed = canvas.curve(output, "reference", "u = Fx, state known", **held(subject))
    estimated = canvas.curve(output, "state", "u = Fx̂, LQG", linewidth=1.6, **held(subject))
    canvas.keep_in_view(plane, "xy", markers=[whole])
    animation = animate(canvas, subject, output, label="LQG", grab=False)
    plot.legend_above(plane)
    plot.legend_above(output)

    def update(q: float, ratio: float) -> Update:
        full_state, informed_run = regulator_for(q)
        design = ls.LQGController(full_state, filter_for(ratio))
        run = design.simulate(t, seed=SEED)
        animation.play(run, Ghost("state known", informed_run.x, "reference"))
        informed.set_data(t, informed_run.y[:, 0])
        plot.move_poles(regulator, design.regulator.poles)
        plot.move_poles(estimator, design.filter.poles)
        plot.move_poles(whole, ls.poles(design.closed_loop))
        estimated.set_data(t, output_of(run))
        parts = (design.regulation_cost, design.estimation_cost)
        set_bars(parts)
        numbers = matrices({"F =": design.F, "L =": design.L})
        numbers |= {"cost": design.cost, "= control": parts[0], "+ estimation": parts[1]}
        numbers[y.measured(f"rms {y.symbol}")] = np.sqrt(design.output_covariance[0, 0])
        return Update(design, numbers, f"Not knowing the state makes up {parts[1] / design.cost:.1%} of the cost.")

    one, noise = times_identity("1", G.n_inputs), f"{times_identity('1', G.n_outputs)} / ratio"
    code = f"{subject.source}\nresult = ls.lqg(sys, Q=q * sys.C.T @ sys.C, R={one}, W={one}, V={noise})"
    return Scene(controls, canvas, update, code)
