"""Move the coefficients of z² + a₁z + a₀ across the triangle in which Jury's three conditions hold."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.plot.complex_plane import UNSTABLE
from lstheory.plot.style import PAPER
from lstheory.stability.jury_table import JuryTable, jury_table
from lstheory.stability.linear_region import linear_region

from ..canvas import Canvas
from ..controls import slider
from ..domains import RATE
from ..dragging import move_point
from ..drawing import DOT
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values

A1, A0, START = (-2.4, 2.4), (-1.4, 1.4), (-1.2, 0.7)
EXAMPLE = "for ({}, {})".format(*START).replace("-", "−")
SAMPLES = np.arange(31.0)
CONDITIONS = ("d(1) > 0", "d(−1) > 0", "|a₀| < 1")

CODE = """
    table = ls.exact.jury([1, a1, a0])
    holds, stable = [check.holds for check in table.checks], table.stable
    G = ls.TransferFunction([1, 0, 0], [1, a1, a0], dt=1)
    roots, response = ls.poles(G), ls.impulse_response(G, np.arange(31))
"""


@dataclass(frozen=True)
class Coefficients:
    """Whether each of the three conditions `holds`, the `roots`, and the pulse `response` of z²/d(z)."""

    holds: list[bool]
    roots: np.ndarray
    response: ls.TimeResponse
    stable: bool


@with_starting_values
def jury_test() -> Panel:
    """Show d(z) = z² + a₁z + a₀, and y(k) + a₁y(k - 1) + a₀y(k - 2) = δ(k). The conditions are tested exactly."""
    controls = {
        "a1": slider("a₁, coefficient of z", START[0], -2.2, 2.2, 0.05, RATE),
        "a0": slider("a₀, constant term", START[1], -1.2, 1.2, 0.05, RATE),
    }

    canvas = Canvas([["triangle", "roots", "response"]], widths=[1.15, 1.15, 1])
    triangle, plane = canvas["triangle"], canvas["roots"]
    triangle.set(xlim=A1, ylim=A0, facecolor=UNSTABLE)
    plot.label_axes(triangle, "a₁", "a₀")
    region = linear_region(lambda a1, a0: _table(a1, a0).margins(), A1, A0)
    triangle.fill(*region.corners.T, facecolor=PAPER, edgecolor="none", zorder=0)
    sides = {"second": "d(1) = 0", "third": "d(−1) = 0", "estimate": "a₀ = 1"}
    for (role, label), ends in zip(sides.items(), region.boundaries, strict=False):
        plot.curve(triangle, role, label, *ends.T, **{"linestyle": "-"} if role == "estimate" else {})
    point = canvas.curve(triangle, "state", "(a₁, a₀)", **DOT)
    plot.z_plane(plane, 1.45)
    plot.mark_poles(plane, "reference", EXAMPLE, ls.poles(_model(*START)), markersize=7)
    crosses = canvas.moving(plot.mark_poles(plane, "state", "roots"))
    response = canvas.axes("response", ("sample k", -1, 31), ("pulse response y", -1.2, 1.7))
    plot.curve(
        response,
        "reference",
        EXAMPLE,
        SAMPLES,
        ls.impulse_response(_model(*START), SAMPLES).y,
        **plot.dots("state"),
    )
    stems, dots = (
        canvas.curve(response, "state", linewidth=0.7),
        canvas.curve(response, "state", "y", **plot.dots("state")),
    )
    canvas.draggable(point, move_point("a1", "a0"))
    canvas.keep_in_view(triangle, "xy", markers=[point])
    canvas.keep_in_view(plane, "xy", markers=[crosses])
    never_pin(stems)
    for ax in (triangle, plane, response):
        plot.legend_above(ax)

    def update(a1: float, a0: float) -> Update:
        table, G = _table(a1, a0), _model(a1, a0)
        holds, roots, run = table.holds(), ls.poles(G).astype(complex), ls.impulse_response(G, SAMPLES)
        point.set_data([a1], [a0])
        plot.move_poles(crosses, roots)
        dots.set_data(SAMPLES, run.y)
        stems.set_data(*plot.stems(SAMPLES, run.y))
        values = {"d(1) =": float(table.at_one), "d(−1) =": float(table.at_minus_one), "|a₀| =": abs(a0)}
        largest = abs(roots).max()
        outside = min(table.at_one, table.at_minus_one) < 0 or abs(a0) > 1
        growing = outside or (abs(a1), a0) == (2, 1)
        result = Coefficients(holds, roots, run, all(holds))
        numbers = values | {"roots": roots, "largest |root|": largest}
        return Update(result, numbers, _remark(holds, outside, growing), diverging=bool(growing))

    return Panel("Jury's three conditions are the sides of a triangle", controls, canvas, update, CODE)


def _table(a1: float | Fraction, a0: float | Fraction) -> JuryTable:
    """Read the coefficients as exact fractions, so that a point on a side is on it."""
    return jury_table([Fraction(str(c)) for c in (1, a1, a0)])


def _model(a1: float, a0: float) -> ls.TransferFunction:
    return ls.TransferFunction([1, 0, 0], [1, a1, a0], dt=1)


def _remark(holds: list[bool], outside: bool, growing: bool) -> str:
    failed = [name for name, held in zip(CONDITIONS, holds, strict=True) if not held]
    if not failed:
        return "All three conditions hold, so both roots are inside the unit circle and the response dies out."
    if outside:
        effect = "a root is outside the unit circle, and the response grows"
    elif growing:
        effect = "a double root is on the unit circle, and the response grows in proportion to k + 1"
    else:
        effect = "a root is on the unit circle, and the response neither dies out nor grows without bound"
    listed = " and ".join(filter(None, [", ".join(failed[:-1]), failed[-1]]))
    return f"{listed} {'fail' if failed[1:] else 'fails'}: {effect}."
