"""Identify a known system from a noisy record, and see what the delays and the rank do to the model."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

SAMPLES, MOST_DELAYS, SEED = 400, 20, 3
FLOOR = 1.5e-4
"""A singular value of 0, which has no place on a log axis, is marked here by an arrowhead."""


def experiment() -> tuple[ls.TransferFunction, np.ndarray, np.ndarray, np.ndarray]:
    """Return the plant, a random input, the output, and sensor noise whose rms is that of the output."""
    plant = ls.TransferFunction(0.4 * np.poly([0.6, -0.5]), np.poly([0.9, 0.5 + 0.7j, 0.5 - 0.7j]).real, dt=1)
    u, noise = np.random.default_rng(SEED).standard_normal((2, SAMPLES))
    y = ls.simulate(plant, np.arange(SAMPLES), u).y.ravel()
    return plant, u, y, noise * np.sqrt(np.mean(y**2) / np.mean(noise**2))


@with_starting_values
def delay_embedding() -> Panel:
    """Identify a third-order plant with two zeros from 400 samples. `.result` is from `delay_dmd`."""
    plant, u, y, unit_noise = experiment()
    k, true_poles = np.arange(41), ls.poles(plant)
    true_step = ls.step_response(plant, k).y.ravel()
    controls = {
        "delays": whole_slider("d, number of delays", 10, 1, MOST_DELAYS),
        "rank": whole_slider("r, rank: states kept", 3, 1, 10),
        "noise": slider("noise, as a share of y", 0.1, 0, 0.5, 0.01),
        "embedded": choice("embed past", ["outputs and inputs", "outputs only"]),
    }

    canvas = Canvas([["poles", "sizes", "step"]])
    plane = canvas["poles"]
    plot.z_plane(plane)
    sizes = canvas.axes("sizes", ("i", 0, MOST_DELAYS + 1), ("singular value σᵢ", 1e-4, 2), log="y")
    step = canvas.axes("step", ("sample k", 0, k[-1]), ("step response", -0.4, 4.4))

    plot.mark_poles(plane, "reference", "true poles", true_poles, markersize=12, markeredgewidth=3.5)
    marks = canvas.moving(plot.mark_poles(plane, "state", "identified", markersize=7))
    dots = {"linestyle": "none", "marker": "o", "markersize": 5}
    kept = canvas.curve(sizes, "state", "kept", **dots)
    dropped = canvas.curve(sizes, "measurement", "dropped", markerfacecolor="none", **dots)
    vanished = canvas.curve(sizes, "measurement", "zero", **dots | {"marker": "v"})
    plot.curve(step, "reference", "true", k, true_step, linewidth=3.5)
    response = canvas.curve(step, "state", "identified", linewidth=1.0, marker=".", markersize=5)
    for ax, columns in ((plane, 2), (sizes, 3), (step, 2)):
        plot.legend_above(ax, columns)

    def update(delays: int, rank: int, noise: float, embedded: str) -> Update:
        past_inputs = embedded != "outputs only"
        model = ls.delay_dmd(u, y + noise * unit_noise, delays, rank, past_inputs=past_inputs)
        run = ls.step_response(model.system, k).y.ravel()
        values, index = model.singular_values, np.arange(1, delays + 1)
        plot.move_poles(marks, model.poles)
        kept.set_data(index[:rank], values[:rank])
        dropped.set_data(index[rank:], np.where(values > 0, values, np.nan)[rank:])
        vanished.set_data(index, np.where(values > 0, np.nan, FLOOR))
        response.set_data(k, run)
        numbers = {
            "largest miss of a true pole": round(np.abs(true_poles[:, None] - model.poles).min(1).max(), 3),
            "one-step error": f"{model.prediction_error:.1%}",
            "step response error": f"{np.linalg.norm(run - true_step) / np.linalg.norm(true_step):.1%}",
        }
        remark = _remark(model.stable, past_inputs, delays, rank, noise)
        return Update(model, numbers, remark, diverging=not model.stable)

    return Panel("Delay embedding: the singular values show the order", controls, canvas, update)


def _remark(stable: bool, past_inputs: bool, delays: int, rank: int, noise: float) -> str:
    if not stable:
        return "The model is unstable although the plant is not: least squares promises no stability."
    if not past_inputs and rank < delays:
        return "Past outputs alone show no gap at the plant's order, so real dynamics are dropped: try r = d."
    if not past_inputs:
        return "Past outputs alone cannot hold the plant's zeros, so poles move to imitate them, even without noise."
    if rank < 3:
        return "The plant has 3 states, so a model with fewer must leave out or blend its modes."
    if rank > 3:
        return "The plant has only 3 states: the other poles are fitted to the noise."
    if noise == 0:
        return "Clean data have exactly 3 nonzero singular values, and the poles are exact."
    if delays < 6:
        return "With so few delays the noise in the past samples biases the poles: more delays average it out."
    return "Three singular values stand above the noise, and keeping just those gives poles near the true ones."
