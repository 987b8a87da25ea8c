"""Turn the input of a two-input system, and see its gain move between the singular values."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider, slider
from ..domains import LENGTH, SIZE
from ..dragging import move_across
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values

ANGLES = np.linspace(0, 180, 61)
PERIOD = np.exp(1j * np.linspace(0, 2 * np.pi, 73))
NEAR = 1e-3

CODE = """
    plant = ls.TransferMatrix([[[2], [-1, 1]], [[1], [-2, 2]]], [[[1, 1], [1, 2, 1]]] * 2)
    result = ls.directional_gain(plant, omega)
    gain = result.gain([np.cos(np.radians(angle)), np.sin(np.radians(angle)) * np.exp(1j * np.radians(lead))])
"""


@with_starting_values
def singular_values() -> Panel:
    """Drive a plant with u = (cos θ cos ωt, sin θ cos(ωt + ψ)). `.result` is from `directional_gain`.

    The plant is [2 1; 1 2]/(s + 1), with its second input held back by the all-pass (1 - s)/(1 + s).
    """
    plant = ls.TransferMatrix([[[2], [-1, 1]], [[1], [-2, 2]]], [[[1, 1], [1, 2, 1]]] * 2)
    controls = {
        "angle": slider("θ, input direction (°)", 20, 0, 180, 1, SIZE),
        "lead": slider("ψ, phase lead of u₂ (°)", 0, 0, 180, 1, SIZE),
        "omega": log_slider("ω, frequency (rad/s)", 0.1, 0.01, 10**0.5, LENGTH),
    }

    canvas = Canvas([["paths", "turn", "sigma"]])
    paths = canvas.plane("paths", "u₁, y₁", "u₂, y₂", 2.7)
    turn = canvas.axes("turn", ("input direction θ (°)", -5, 185), ("gain at this ω", 0, 3.2))
    turn.set_xticks(range(0, 181, 45))
    sigma = canvas.axes("sigma", ("frequency (rad/s)", 0.008, 10), ("gain", 0, 3.2), log="x")
    sigmas = plot.curve(sigma, "third", "σ₁"), plot.curve(sigma, "second", "σ₂")
    canvas.keep_in_view(sigma, "x")
    output, drive = canvas.curve(paths, "state", "output y(t)"), canvas.curve(paths, "input", "input u(t)")
    bounds = [canvas.curve(turn, role, label, linewidth=1.4) for role, label in (("third", "σ₁"), ("second", "σ₂"))]
    in_phase, sweep = canvas.curve(turn, "reference", "ψ = 0"), canvas.curve(turn, "state", "this ψ")
    point: dict[str, Any] = plot.dots("state") | {"markersize": 8}
    marks = canvas.curve(turn, "state", **point), canvas.curve(sigma, "state", "this input", **point)
    for mark, name in zip(marks, ("angle", "omega"), strict=True):
        canvas.draggable(mark, move_across(name))
    never_pin(in_phase)
    for ax, columns in ((paths, 2), (turn, 2), (sigma, 3)):
        plot.legend_above(ax, columns)

    @lru_cache(maxsize=1)
    def show_band(low: float, high: float) -> None:
        band = ls.frequency_response(plant, np.geomspace(low, high, 80))
        for line, values in zip(sigmas, band.singular_values.T, strict=True):
            line.set_data(band.omega, values)
        canvas.forget_background()

    @lru_cache(maxsize=1)
    def gains_at(omega: float) -> ls.DirectionalGain:
        show_band(min(omega, 0.008), max(omega, 10))
        return ls.directional_gain(plant, omega)

    def update(angle: float, lead: float, omega: float) -> Update:
        found, v = gains_at(omega), _direction(angle, lead)
        gain, real_gains = found.gain(v), found.gain(_direction(ANGLES, 0))
        drive.set_data(*np.outer(v, PERIOD).real)
        output.set_data(*np.outer(found.matrix @ v, PERIOD).real)
        for line, value in zip(bounds, found.singular_values, strict=True):
            line.set_data([0, 180], [value, value])
        in_phase.set_data(ANGLES, real_gains)
        sweep.set_data(ANGLES, found.gain(_direction(ANGLES, lead)))
        turned = angle if 0 <= angle <= 180 else angle % 180
        for mark, place in zip(marks, (turned, omega), strict=True):
            mark.set_data([place], [gain])
        (largest, smallest), best = found.singular_values, found.input_directions[:, 0]
        numbers = {"σ₂ =": smallest, "≤ gain, rms |y| over rms |u| =": gain, "≤ σ₁ =": largest}
        needed = f"θ = {np.degrees(np.arccos(abs(best[0]))):.0f}° and ψ = {np.angle(best[1], deg=True):.0f}°"
        if gain > (1 - NEAR) * largest:
            remark = "The gain has reached σ₁: no input of this frequency is amplified more."
        elif gain < (1 + NEAR) * smallest:
            remark = "The gain is down to σ₂: no input of this frequency is amplified less."
        else:
            remark = (
                f"Directions are complex: σ₁ takes {needed}, and inputs in phase (ψ = 0) reach "
                f"{real_gains.max() / largest:.1%} of it at most."
            )
        if turned != angle:
            remark += f" Half a turn only changes the input’s sign, so the mark is at θ = {turned:g}°."
        return Update(found, numbers, remark)

    return Panel("Singular values: the gain depends on the input's direction", controls, canvas, update, CODE)


def _direction(angle: float | np.ndarray, lead: float) -> np.ndarray:
    return np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)) * np.exp(1j * np.radians(lead))])
