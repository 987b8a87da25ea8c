"""Drive a resonant system with a cosine, and see it settle to one point of its Bode plot."""

from functools import lru_cache
from math import ceil, floor, log10

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider, slider
from ..domains import RATE, drawable
from ..dragging import move_across
from ..listing import literal
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values

END, SAMPLES = 30, 376
SETTLED = 0.05
"""The transient is over once it stays below this share of the steady amplitude."""


@with_starting_values
def sinusoidal_response() -> Panel:
    """Show 1/(s² + 2ζs + 1) from rest under u = cos ωt. `.result` is from `steady_sinusoid`, or else is the run."""
    controls = {
        "omega": log_slider("ω, input frequency (rad/s)", 10**0.15, 10**-0.6, 10**0.5, drawable(0.001, 1000)),
        "damping": slider("ζ, damping ratio", 0.2, -0.1, 1, 0.05, RATE),
    }

    canvas = Canvas([["magnitude", "time"], ["phase", "time"]], widths=[1, 2])
    magnitude = canvas.axes("magnitude", (None, 0.1, 10), ("gain (dB)", -44, 26), log="x")
    phase = canvas.axes("phase", ("frequency (rad/s)", 0.1, 10), ("phase (°)", -195, 15), log="x")
    phase.set_yticks([-180, -90, 0])
    time = canvas.axes("time", ("time (s)", 0, END), ("input and output", -1.7, 1.7))
    plots = [canvas.curve(ax, "state", "G(jω)") for ax in (magnitude, phase)]
    point = plot.dots("state") | {"markersize": 8}
    points = [canvas.curve(ax, "estimate", "at this ω", **point) for ax in (magnitude, phase)]
    drive = canvas.curve(time, "input", "input cos ωt", linewidth=1)
    output = canvas.curve(time, "state", "output from rest")
    settled = canvas.curve(time, "estimate", "steady response, from the point")
    for mark in points:
        canvas.draggable(mark, move_across("omega"))
    never_pin(drive, settled)
    start = _bode(controls["damping"].value)
    for ax, values in ((magnitude, start.decibels), (phase, start.phase)):
        plot.curve(ax, "reference", f"ζ = {controls['damping'].value}", start.omega, values.ravel())
    for ax in (magnitude, phase, time):
        canvas.keep_in_view(ax, "x")
    plot.legend_above(magnitude)
    plot.legend_above(time, 3)
    bode = lru_cache(maxsize=1)(_bode)

    def update(omega: float, damping: float) -> Update:
        G, t = _plant(damping), np.linspace(0, *_instants(omega, damping))
        # A cosine is the impulse response of s/(s² + ω²), so no error comes from sampling the input.
        run = ls.impulse_response(G * ls.TransferFunction([1, 0], [1, 0, omega**2]), t)
        drive.set_data(t, np.cos(omega * t))
        output.set_data(t, run.y)
        if damping <= 0:
            for line in (*plots, *points, settled):
                line.set_data([], [])
            remark = "The transient never dies, so there is no steady response for a Bode plot to describe."
            return Update(run, {"poles": ls.poles(G)}, remark)
        steady = ls.steady_sinusoid(G, omega)
        gain, shift, lasting = steady.amplitude.item(), steady.phase.item(), steady(t)
        decibels, response = (
            20 * np.log10(gain),
            bode(damping, min(floor(log10(omega)), -1), max(ceil(log10(omega)), 1)),
        )
        for line, values in zip(plots, (response.decibels, response.phase), strict=True):
            line.set_data(response.omega, values.ravel())
        for mark, value in zip(points, (decibels, shift), strict=True):
            mark.set_data([omega], [value])
        settled.set_data(t, lasting)
        numbers = {"|G(jω)| =": gain, "in dB": decibels, "phase (°)": shift, "lag (s)": -np.radians(shift) / omega}
        last = t[np.abs(run.y - lasting).ravel() > SETTLED * gain].max(initial=0.0)
        formula = f"{gain:.3g} cos(ωt − {-shift:.3g}°)"
        if last > t[-1] - np.pi:  # a gap that closes this late may only be passing through 0
            return Update(steady, numbers, f"The output tends to {formula}, but its transient outlasts the plot.")
        return Update(steady, numbers, f"After {last:.1f} s the output is {formula}, to {SETTLED:.0%} of that size.")

    return Panel("A point on the Bode plot is the steady response to one sinusoid", controls, canvas, update, _code)


def _instants(omega: float, damping: float) -> tuple[float, int]:
    """Return the end and the samples of a run that holds a whole period, but not too many, nor too much growth."""
    end = 1 / max(min(1 / END, omega / 7), omega / 600, -damping / 6)
    return end, max(SAMPLES, round(3.5 * end * max(omega, 1)))


def _code(omega: float, damping: float) -> str:
    if damping > 0:
        return "result = ls.steady_sinusoid(ls.TransferFunction(1, [1, 2 * damping, 1]), omega)"
    end, samples = _instants(omega, damping)
    return f"""
        G = ls.TransferFunction(1, [1, 2 * damping, 1])
        cosine = ls.TransferFunction([1, 0], [1, 0, omega**2])  # the transform of the input
        result = ls.impulse_response(G * cosine, np.linspace(0, {literal(end)}, {samples}))
    """


def _plant(damping: float) -> ls.TransferFunction:
    return ls.TransferFunction(1, [1, 2 * damping, 1])


def _bode(damping: float, low: int = -1, high: int = 1) -> ls.FrequencyResponse:
    return ls.frequency_response(_plant(damping), np.logspace(low, high, 80 * (high - low) + 1))
