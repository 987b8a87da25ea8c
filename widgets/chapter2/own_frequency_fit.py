"""Adjust by hand the model that was fitted to the user's frequency response."""

from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.arrays import Array

from ..canvas import Canvas
from ..listing import assignment, literal
from ..panel import Panel
from ..scene import Update
from .root_sliders import Root, roots_of, slider_around

MOST_POINTS, MOST_POLES = 1000, 8
WORSE = 1.02
"""An error within this many times the automatic fit's is as good, given the sliders' rounding."""


def own_frequency_fit(data: ls.FrequencyResponse, order: int, n_zeros: int | None, dt: float | None) -> Panel:
    """Build `frequency_fit` for these data."""
    low, high = _band(data, order)
    dt = data.system.dt if dt is None and data.system is not None else dt
    used, thinned = ls.FrequencyResponse(data.omega, data.values), len(data.omega) > MOST_POINTS
    if thinned:
        rows = np.unique(np.digitize(data.omega, np.geomspace(low, high, MOST_POINTS)), return_index=True)[1]
        used = ls.FrequencyResponse(data.omega[rows], data.values[rows])
    best = ls.fit_frequency_response(used, order, n_zeros=n_zeros, dt=dt)
    G: Any = best.system
    zeros, poles = roots_of("zero", np.roots(G.num), dt), roots_of("pole", np.roots(G.den), dt)
    sign, anchor = np.sign(G.num[0]), 1j * low if dt is None else np.exp(1j * low * dt)
    controls = {"gain": slider_around(f"K, gain at {low:.3g} rad/s", abs(G(anchor)))}
    for root in (*poles, *zeros):
        controls |= root.controls()

    canvas, grid = Canvas([["magnitude", "phase"]]), np.geomspace(low, high, 300)
    omega, drawn = np.union1d(grid, used.omega[used.omega > 0]), used.omega > 0
    measured = used.decibels.ravel()[drawn], used.phase.ravel()[drawn]

    def bode(model: ls.TransferFunction) -> tuple[Array, Array]:
        """Return decibels and degrees, moved by whole turns to lie along the data."""
        response = ls.frequency_response(model, omega)
        degrees = response.phase.ravel()
        turns = np.median(measured[1] - np.interp(used.omega[drawn], omega, degrees)) / 360
        return response.decibels.ravel(), degrees + 360 * np.round(turns)

    yours = []
    for name, unit, points, curve in zip(("magnitude", "phase"), ("dB", "°"), measured, bode(G), strict=True):
        room = max(0.2 * np.ptp(points), 0.5)
        limits = (f"{name} ({unit})", points.min() - room, points.max() + room)
        ax = canvas.axes(name, ("frequency (rad/s)", *_widened(low, high)), limits, log="x" * (high > 20 * low))
        plot.curve(ax, "measurement", "measured", used.omega[drawn], points, markersize=10)
        plot.curve(ax, "estimate", "automatic fit", omega, curve)
        yours.append(canvas.curve(ax, "state", "your model", linewidth=1.5))
        plot.legend_above(ax, 3)

    def update(gain: float, **values: float) -> Update:
        with np.errstate(all="ignore"):
            num, den = (np.poly([p for root in roots for p in root.places(values)]).real for roots in (zeros, poles))
        if not np.isfinite(np.append(num, den)).all():
            raise ls.LinearSystemError("A pole or a zero is too far out for floating point. Take a smaller value.")
        size = abs(ls.TransferFunction(num, den, dt)(anchor))
        if not 0 < size < np.inf:
            raise ls.LinearSystemError(f"A pole or a zero lies at {low:.3g} rad/s, where K sets the gain. Move it.")
        model = ls.TransferFunction(sign * gain / size * num, den, dt)
        fit = ls.fit_error(model, used)
        for line, curve in zip(yours, bode(model), strict=True):
            line.set_data(omega, curve)
        numbers = {"rms errors: yours": written_errors(fit), "automatic": written_errors(best)}
        share = f" It uses {len(used.omega)} of the {len(data.omega)} frequencies." * thinned
        return Update(fit, numbers | ({"dt (s)": dt} if dt else {}), _remark(fit, best) + share)

    lines = [f"# {len(used.omega)} of your {len(data.omega)} frequencies"] * thinned
    lines += [assignment("omega", used.omega), assignment("values", used.values.ravel())]
    lines += [f"dt = {literal(dt)}"] if dt else []
    point, time = (f"np.exp({literal(low)}j * dt)", ", dt") if dt else (f"{literal(low)}j", "")
    lines += [
        _listed("zeros", zeros),
        _listed("poles", poles),
        f"shape = ls.TransferFunction(np.poly(zeros).real, np.poly(poles).real{time})",
        f"G = {'-' * int(sign < 0)}gain / abs(shape({point})) * shape",
        "result = ls.fit_error(G, (omega, values))",
    ]
    title = "Fitting your data: magnitude and phase must be matched together"
    return Panel(title, controls, canvas, update, "\n".join(lines))


def written_errors(fit: ls.FrequencyFit) -> str:
    """Write a fit's two errors."""
    return f"{fit.magnitude_error:.2f} dB, {fit.phase_error:.1f}°"


def _band(data: Any, order: Any) -> tuple[float, float]:
    """Return the lowest frequency above 0 and the highest, or say why the panel cannot take the data."""
    if not isinstance(data, ls.FrequencyResponse):
        raise ls.LinearSystemError(
            "data must be a frequency response, from `ls.load_frequency_data(path)` or "
            f"`ls.FrequencyResponse(omega, values)`, but it is of type {type(data).__name__}."
        )
    if (channels := data.values[0].size) > 1:
        raise ls.LinearSystemError(
            f"A fit has one input and one output, but these data have {channels} channels. Pick output i and "
            "input j, counted from 0, with `ls.FrequencyResponse(data.omega, data.values[:, i, j])`."
        )
    if len(omega := np.unique(data.omega[data.omega > 0])) < 2:
        raise ls.LinearSystemError("A Bode plot needs data at two or more frequencies above 0.")
    if isinstance(order, int | np.integer) and order > MOST_POLES:
        raise ls.LinearSystemError(
            f"The panel has room for the sliders of {MOST_POLES} poles, not {order}. "
            "`ls.fit_frequency_response` takes any order."
        )
    return float(omega[0]), float(omega[-1])


def _widened(low: float, high: float) -> tuple[float, float]:
    room = (high / low) ** 0.03
    return low / room, high * room


def _listed(name: str, roots: list[Root]) -> str:
    entries = [root.code() for root in roots]
    line = f"{name} = [{', '.join(entries)}]"
    return line if len(line) <= 100 else "\n".join([f"{name} = [", *(f"    {entry}," for entry in entries), "]"])


def _remark(fit: ls.FrequencyFit, best: ls.FrequencyFit) -> str:
    parts = {
        "magnitude": (fit.magnitude_error, best.magnitude_error, 0.01),
        "phase": (fit.phase_error, best.phase_error, 0.1),
    }
    worse = [name for name, (yours, least, slack) in parts.items() if yours > WORSE * least + slack]
    if worse:
        return f"Over the whole band, your model misses the {' and the '.join(worse)} by more than the automatic fit."
    return "This is at least as close as the automatic fit. A root that changes little may be spare."
