"""Fit the motor's measured frequency response by hand, and compare with the fit of least logarithmic error."""

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.plot.style import INK

from ..canvas import Canvas
from ..controls import log_slider
from ..domains import SIZE, require_nonzero
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values
from .own_frequency_fit import own_frequency_fit, written_errors

BAND = (0.02, 1500)
MEASURED = {"linestyle": "-", "linewidth": 1.4, "marker": "_", "markersize": 7, "markeredgewidth": 1.4, "color": INK}
GUESSED = {"linestyle": "-", "linewidth": 1.4, "marker": "d", "markersize": 3.5}

CODE = """
    num = gain * p1 * p2 * p3 * np.convolve([1 / z1, 1], [-1 / z2, 1])
    G = ls.TransferFunction(num, np.poly([-p1, -p2, -p3]))
    result = ls.fit_error(G, ls.measurements.motor().centres)
"""


@with_starting_values
def frequency_fit(
    data: ls.FrequencyResponse | None = None, order: int = 3, n_zeros: int | None = None, dt: float | None = None
) -> Panel:
    """Shape K(1 + s/z₁)(1 − s/z₂)/((1 + s/p₁)(1 + s/p₂)(1 + s/p₃)), from the notes' model on.

    Given your own `data`, shape instead the model that `fit_frequency_response` finds with these arguments.
    `.result` is from `fit_error`.
    """
    if data is not None:
        return own_frequency_fit(data, order, n_zeros, dt)
    if (order, n_zeros, dt) != (3, None, None):
        raise ls.LinearSystemError("The motor's model has a fixed form. order, n_zeros and dt go with your own data.")
    motor, omega = ls.measurements.motor(), np.geomspace(*BAND, 120)
    data = motor.centres
    best = ls.fit_frequency_response(data, 3)
    target = {"automatic": written_errors(best), "its poles": ls.poles(best.system), "its zeros": ls.zeros(best.system)}
    controls = {
        "gain": log_slider("K, steady gain", 20 / 3, 2 / 3, 200 / 3, SIZE),
        "p1": log_slider("p₁, pole at −p₁ (rad/s)", 0.5, 0.05, 5, SIZE),
        "z1": log_slider("z₁, zero at −z₁ (rad/s)", 5, 0.5, 50, SIZE),
        "p2": log_slider("p₂, pole at −p₂ (rad/s)", 30, 3, 300, SIZE),
        "z2": log_slider("z₂, zero at +z₂ (rad/s)", 100, 10, 10_000, SIZE),
        "p3": log_slider("p₃, pole at −p₃ (rad/s)", 100, 10, 10_000, SIZE),
    }

    canvas = Canvas([["magnitude", "phase"]])
    magnitude = canvas.axes("magnitude", ("frequency (rad/s)", *BAND), ("magnitude (dB)", -65, 30), log="x")
    phase = canvas.axes("phase", ("frequency (rad/s)", *BAND), ("phase (°)", -345, 30), log="x")

    decibels, guessed = 20 * np.log10(motor.magnitude_range), motor.reconstructed
    automatic = ls.frequency_response(best.system, omega)
    for ax, curve in ((magnitude, automatic.decibels), (phase, automatic.phase)):
        plot.curve(ax, "estimate", "automatic fit", omega, curve.ravel())
    yours = [canvas.curve(ax, "state", "your model") for ax in (magnitude, phase)]
    # The ranges are redrawn with your model, which would otherwise hide the narrow ones.
    ranges = [
        plot.curve(magnitude, "measurement", "measured range", *_bars(motor.omega, decibels, ~guessed), **MEASURED),
        plot.curve(magnitude, "third", "reconstructed range", *_bars(motor.omega, decibels, guessed), **GUESSED),
        plot.curve(phase, "measurement", "measured range", *_bars(motor.omega, motor.phase_range), **MEASURED),
    ]
    never_pin(*map(canvas.moving, ranges))
    for ax in (magnitude, phase):
        plot.legend_above(ax)

    def update(gain: float, p1: float, z1: float, p2: float, z2: float, p3: float) -> Update:
        require_nonzero({"K": gain}, "A gain of 0 has no value in dB.")
        require_nonzero({"p₁": p1, "z₁": z1, "p₂": p2, "z₂": z2, "p₃": p3}, "The model divides s by it.")
        den = np.poly([-p1, -p2, -p3])
        model = ls.TransferFunction(gain * den[-1] * np.convolve([1 / z1, 1], [-1 / z2, 1]), den)
        fit, response = ls.fit_error(model, data), ls.frequency_response(model, omega)
        angles = response.phase.ravel()
        yours[0].set_data(omega, response.decibels.ravel())
        yours[1].set_data(omega, angles)
        numbers = {"rms errors: yours": written_errors(fit), **target}
        remark = "Errors are from the ranges' centres; the last five magnitude ranges are reconstructed"
        if np.abs(np.interp(motor.omega, omega, angles) - motor.phase_range.mean(axis=1)).max() > 180:
            return Update(fit, numbers, f"{remark}, and a phase more than 180° off is counted the short way round.")
        return Update(fit, numbers, f"{remark} from a damaged table.")

    return Panel("Fitting the motor: magnitude and phase must be matched together", controls, canvas, update, CODE)


def _bars(omega: np.ndarray, ranges: np.ndarray, rows: np.ndarray | slice = slice(None)) -> tuple[np.ndarray, ...]:
    """Return one line that draws the ranges in these rows. NaN lifts the pen between them."""
    return np.repeat(omega[rows], 3), np.column_stack([ranges, np.full(len(omega), np.nan)])[rows].ravel()
