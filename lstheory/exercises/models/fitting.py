"""An exercise on modelling from a measured frequency response."""

from typing import cast

import numpy as np
import sympy as sp

from ... import measurements
from ...arrays import Array
from ...exact.steps import Worked, step
from ...identification.frequency_fit import fit_error, fit_frequency_response
from ...models.transfer import TransferFunction
from ..answer import Answer
from ..draw import Draw
from ..forms import Vector
from ..problem import Mistake, Problem, exercise, shown, solved

NAMES = ("K", "p_1", "z_1", "p_2", "z_2", "p_3")
START = np.array([20 / 3, 0.5, 5, 30, 100, 100])
"""The model of the notes, at which the `frequency_fit` panel starts."""

LARGEST = 10_000
"""Where the panel's longest sliders end."""


def _errors(sliders: Array) -> list[float]:
    gain, p1, z1, p2, z2, p3 = sliders
    den = np.poly([-p1, -p2, -p3])
    model = TransferFunction(gain * den[-1] * np.convolve([1 / z1, 1], [-1 / z2, 1]), den)
    fit = fit_error(model, measurements.motor().centres)
    return [fit.magnitude_error, fit.phase_error]


def _solution() -> Worked:
    best = cast(TransferFunction, fit_frequency_response(measurements.motor().centres, 3).system)
    (p1, p2, p3), (left, right) = np.sort(-np.roots(best.den).real), np.sort(np.roots(best.num).real)
    found = [float(f"{x:.3g}") for x in (best.num[-1] / best.den[-1], p1, -left, p2, right, p3)]
    lines = [(name, sp.Float(x)) for name, x in zip(NAMES, found, strict=True)]
    magnitude, phase = (sp.Float(round(error, 2)) for error in _errors(np.array(found)))
    return solved(
        found,
        step("These values minimize the logarithmic error. K is the level at low frequencies.", lines[0]),
        step("The magnitude bends down at p₁, levels off at z₁, and bends down again at p₂.", *lines[1:4]),
        step("The zero in the right half-plane and the last pole supply the lag at high frequencies.", *lines[4:]),
        step("Both errors are within the limits.", (r"\text{decibels}", magnitude), (r"\text{degrees}", phase)),
    )


@exercise("4.2", "A fit to a specification")
def motor_fit(draw: Draw) -> Problem:
    decibels, degrees = draw.integer(11, 16) / 10, draw.integer(17, 21)

    def fault(given: Answer) -> str | None:
        if not ((given.value >= 1 / LARGEST) & (given.value <= LARGEST)).all():
            return f"Each number must be positive, as on the sliders, and between 1/{LARGEST} and {LARGEST}."
        magnitude, phase = _errors(given.value)
        if magnitude <= decibels and phase <= degrees:
            return None
        missed = [name for name, over in (("magnitude", magnitude > decibels), ("phase", phase > degrees)) if over]
        return f"Your rms errors are {shown(magnitude)} dB and {shown(phase)}°: too much in {' and '.join(missed)}."

    return Problem(
        "On the `frequency_fit` panel, shape $G(s) = K(1 + s/z_1)(1 - s/z_2)/((1 + s/p_1)(1 + s/p_2)(1 + s/p_3))$ "
        "until its rms errors from the motor's data are at most these, in magnitude and in phase.",
        {"decibels": sp.Float(decibels), "degrees": degrees},
        Vector(6, "a list [K, p1, z1, p2, z2, p3], in the order of the sliders"),
        fault,
        [
            Mistake(
                "You have given poles. The form already puts each pole at -p, so the numbers p are positive.",
                START * [1, -1, -1, -1, 1, -1],
                test=lambda given: bool((given.value[1::2] < 0).all()),
            ),
            Mistake(
                "A negative z₂ moves that zero to the left half-plane, where it gives lead. The data need its lag.",
                START * [1, 1, 1, 1, -1, 1],
                test=lambda given: bool(given.value[4] < 0 < np.delete(given.value, 4).min()),
            ),
            Mistake(
                "Your K looks like the steady gain in decibels. Give it as a plain ratio.",
                [20 * np.log10(START[0]), *START[1:]],
                test=lambda given: bool(abs(given.value[0] - 20 * np.log10(START[0])) < 1),
            ),
        ],
        [
            "Work from low frequencies to high. A pole or a zero changes little a decade below itself.",
            "$K$ and $p_1$ start nearly right. Lower $z_1$ and $p_2$ together, to match the shelf from 3 to 10 rad/s.",
            "The start has too much lag above 30 rad/s. Raise both $z_2$ and $p_3$, and balance them by the magnitude.",
        ],
        _solution,
    )
