"""Drop states from the flexible structure, and see the error between its bounds."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, whole_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

BAND = (0.1, 100)
LEFT_EDGE = 0.115
"""A peak at a lower frequency, such as 0, is marked here by an arrowhead."""


@with_starting_values
def truncation_order() -> Panel:
    """Show a balanced or a modal truncation of the flexible structure. `.result` is the `ReducedModel`."""
    plant = ls.plants.flexible_structure()
    n, balanced = plant.n_states, ls.balanced_realization(plant)
    hankel, index = balanced.hankel_values, np.arange(1, n + 1)
    omega = ls.frequency_response(plant).omega
    full = ls.frequency_response(plant, omega[(omega >= BAND[0]) & (omega <= BAND[1])])
    controls = {
        "order": whole_slider("r, the reduced order", 4, 1, n - 1),
        "method": choice("truncation", ["balanced", "modal"]),
    }

    canvas = Canvas([["hankel", "bode", "error"]], widths=[0.8, 1.3, 1.3])
    frequency = ("frequency (rad/s)", *BAND)
    values = canvas.axes("hankel", ("i", 0.4, n + 0.6), ("Hankel singular value σᵢ", 2e-3, 10), log="y")
    bode = canvas.axes("bode", frequency, ("magnitude", 1e-7, 100), log="xy")
    error = canvas.axes("error", frequency, ("magnitude of the error", 1e-7, 100), log="xy")
    values.set_xticks(index)

    dots = {"linestyle": "none", "marker": "o", "markersize": 7}
    first = canvas.curve(values, "state", "the first r", **dots)
    plot.curve(values, "reference", "the rest", index, hankel, markerfacecolor="none", **dots)
    plot.curve(bode, "reference", "full", full.omega, full.gain, linewidth=2.6)
    reduced = canvas.curve(bode, "state", "reduced", linewidth=1.3)
    miss = canvas.curve(error, "error", "error")
    peak = canvas.curve(error, "error", "its peak", **dots)
    upper = canvas.curve(error, "bound", "upper bound")
    lower = canvas.curve(error, "third", "lower bound σᵣ₊₁", linewidth=1.3)
    for ax, columns in ((values, 1), (bode, 2), (error, 2)):
        plot.legend_above(ax, columns)

    def update(order: int, method: str) -> Update:
        model = balanced.truncate(order) if method == "balanced" else ls.modal_truncation(plant, order)
        response = ls.frequency_response(model.system, full.omega)
        worst, least = ls.hinf_norm(plant - model.system), balanced.least_error(order)
        first.set_data(index[:order], hankel[:order])
        reduced.set_data(full.omega, response.gain)
        miss.set_data(full.omega, np.abs(full.values - response.values).ravel())
        peak.set_data([max(worst.frequency, LEFT_EDGE)], [worst.value])
        peak.set_marker("o" if worst.frequency > LEFT_EDGE else "<")
        upper.set_data(BAND, [model.error_bound] * 2)
        lower.set_data(BAND, [least] * 2)
        numbers = {
            "lower bound": least,
            "≤ H∞ error": worst.value,
            "≤ upper bound": model.error_bound,
            "worst frequency (rad/s)": worst.frequency,
        }
        remark = f"The error is {worst.value / least:.3g} times the floor that no model of order {order} can beat."
        return Update(model, numbers, remark)

    return Panel("Truncation: the Hankel singular values tell what an order will cost", controls, canvas, update)
