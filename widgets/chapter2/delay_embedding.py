"""Identify a known system from a noisy record, and see what the delays and the rank do to the model."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..domains import AMOUNT
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values
from .delay_parts import BOTH, DELAYS, MOST_DELAYS, OUTPUTS_ONLY, STATES, singular_value_plot
from .own_delay_embedding import own_delay_embedding

SAMPLES, SEED = 400, 3
NEAR = 0.1
"""A pole within this distance of a true one has found it."""


def experiment() -> tuple[ls.TransferFunction, np.ndarray, np.ndarray, np.ndarray]:
    """Return the plant, a random input, the output, and sensor noise whose rms is that of the output."""
    plant = ls.TransferFunction(0.4 * np.poly([0.6, -0.5]), np.poly([0.9, 0.5 + 0.7j, 0.5 - 0.7j]).real, dt=1)
    u, noise = np.random.default_rng(SEED).standard_normal((2, SAMPLES))
    y = ls.simulate(plant, np.arange(SAMPLES), u).y.ravel()
    return plant, u, y, noise * np.sqrt(np.mean(y**2) / np.mean(noise**2))


@with_starting_values
def delay_embedding(data: ls.TimeSeries | None = None) -> Panel:
    """Identify a third-order plant with two zeros from 400 samples, or a model from your own `data`.

    `.result` is from `delay_dmd`.
    """
    if data is not None:
        return own_delay_embedding(data)
    plant, u, y, unit_noise = experiment()
    k, true_poles = np.arange(41), ls.poles(plant)
    true_step = ls.step_response(plant, k).y.ravel()
    controls = {
        "delays": whole_slider("d, number of delays", 10, 1, MOST_DELAYS, DELAYS),
        "rank": whole_slider("r, rank: states kept", 3, 1, 10, STATES),
        "noise": slider("noise, as a share of y", 0.1, 0, 0.5, 0.01, AMOUNT),
        "embedded": choice("embed past", [BOTH, OUTPUTS_ONLY]),
    }

    canvas = Canvas([["poles", "sizes", "step"]])
    plane = canvas["poles"]
    plot.z_plane(plane)
    start = ls.delay_dmd(u, y + controls["noise"].value * unit_noise, controls["delays"].value, controls["rank"].value)
    show_sizes = singular_value_plot(canvas, "sizes", start)
    step = canvas.axes("step", ("sample k", 0, k[-1]), ("step response", -0.4, 4.4))

    plot.mark_poles(plane, "reference", "true poles", true_poles, markersize=12, markeredgewidth=3.5)
    marks = canvas.moving(plot.mark_poles(plane, "state", "identified", markersize=7))
    plot.curve(step, "reference", "true", k, true_step, linewidth=3.5)
    response = canvas.curve(step, "state", "identified", linewidth=1.0, marker=".", markersize=5)
    canvas.keep_in_view(plane, "xy", markers=[marks])
    for ax in (plane, step):
        plot.legend_above(ax)

    def update(delays: int, rank: int, noise: float, embedded: str) -> Update:
        past_inputs = embedded == BOTH
        model = ls.delay_dmd(u, y + noise * unit_noise, delays, rank, past_inputs=past_inputs)
        run = ls.step_response(model.system, k).y.ravel()
        plot.move_poles(marks, model.poles)
        show_sizes(model)
        response.set_data(k, run)
        miss = np.abs(true_poles[:, None] - model.poles).min(1).max()
        numbers = {
            "largest miss of a true pole": round(miss, 3),
            "one-step error": f"{model.prediction_error:.1%}",
            "step response error": f"{np.linalg.norm(run - true_step) / np.linalg.norm(true_step):.1%}",
        }
        remark = _remark(model.stable, past_inputs, delays, rank, noise, miss)
        return Update(model, numbers, remark, diverging=not model.stable)

    return Panel("Delay embedding: the singular values show the order", controls, canvas, update, _code)


def _code(embedded: str, **_: float) -> str:
    return f"""
        plant = ls.TransferFunction(0.4 * np.poly([0.6, -0.5]), np.poly([0.9, 0.5 + 0.7j, 0.5 - 0.7j]).real, dt=1)
        u, v = np.random.default_rng({SEED}).standard_normal((2, {SAMPLES}))
        y = ls.simulate(plant, np.arange({SAMPLES}), u).y.ravel()
        measured = y + noise * v * np.sqrt(np.mean(y**2) / np.mean(v**2))
        result = ls.delay_dmd(u, measured, delays, rank, past_inputs={embedded == BOTH})
    """


def _remark(stable: bool, past_inputs: bool, delays: int, rank: int, noise: float, miss: float) -> str:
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
    if miss > NEAR:
        return "The noise hides part of the dynamics, so three states no longer give poles near the true ones."
    return "Three singular values stand above the noise, and keeping just those gives poles near the true ones."
