"""Move the eigenvalues of A, and see the remainder polynomial follow f through them."""

from collections.abc import Callable
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider
from ..domains import drawable
from ..dragging import move_across
from ..drawing import DOT
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

FUNCTIONS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "exp s": (np.exp, "np.exp"),
    "4 sin s": (lambda s: 4 * np.sin(s), "lambda s: 4 * np.sin(s)"),
    "s³": (lambda s: s**3, "lambda s: s**3"),
}
"""Each function, and how the code writes it."""

EIGENVALUE = drawable(-100, 100)

REMARKS = {
    3: "r crosses f at the three eigenvalues, which is enough for r(A) = f(A), however they differ elsewhere.",
    2: "At the double eigenvalue r touches f: it matches the slope as well as the value.",
    1: "At the triple eigenvalue r matches value, slope and curvature: it is f's Taylor polynomial there.",
}


@with_starting_values
def cayley_hamilton() -> Panel:
    """Show f and its remainder for A = [λ₁ 1 0; 0 λ₂ 1; 0 0 λ₃]. `.result` is from `matrix_remainder`."""
    controls = {
        "first": slider("λ₁, first eigenvalue", -1.5, -1.8, 1.8, 0.05, EIGENVALUE),
        "second": slider("λ₂, second eigenvalue", 0, -1.8, 1.8, 0.05, EIGENVALUE),
        "third": slider("λ₃, third eigenvalue", 1.5, -1.8, 1.8, 0.05, EIGENVALUE),
        "function": choice("f(s), the function", list(FUNCTIONS)),
    }

    canvas = Canvas([["values", "gap"]])
    values = canvas.axes("values", ("s", -2, 2), ("f(s), r(s)", -2, 9))
    gaps = canvas.axes("gap", ("s", -2, 2), ("f(s) − r(s)", -1.1, 1.5))
    gaps.axhline(0, **plot.ROLES["reference"])
    exact, remainder = canvas.curve(values, "state", "f(s)"), canvas.curve(values, "estimate", "remainder r(s)")
    gap = canvas.curve(gaps, "error", "f − r = q(s) det(sI − A)")
    meetings, roots = (canvas.curve(ax, "third", "eigenvalues", **DOT) for ax in (values, gaps))
    for marks in (meetings, roots):
        canvas.draggable(marks, move_across("first", "second", "third"))
    for ax in (values, gaps):
        canvas.keep_in_view(ax, "x")
    plot.legend_above(values, columns=3)
    plot.legend_above(gaps)

    def update(first: float, second: float, third: float, function: str) -> Update:
        f, A = FUNCTIONS[function][0], np.diag([first, second, third]) + np.eye(3, k=1)
        r = ls.matrix_remainder(A, f)
        spectrum = A.diagonal()
        low, high = min(spectrum.min() - 0.2, -2), max(spectrum.max() + 0.2, 2)
        s = np.linspace(low, high, max(161, round(5 * (high - low))))
        f_values, r_values = f(s), r(s)
        exact.set_data(s, f_values)
        remainder.set_data(s, r_values)
        gap.set_data(s, f_values - r_values)
        meetings.set_data(spectrum, f(spectrum))
        roots.set_data(spectrum, 0 * spectrum)
        numbers = {"A =": A, "r, from s² down:": r.coefficients, "r(A) = f(A) =": r.value}
        return Update(r, numbers, REMARKS[len(set(spectrum))])

    return Panel("Cayley-Hamilton: the remainder meets f at the eigenvalues", controls, canvas, update, _code)


def _code(function: str, **_: float) -> str:
    return f"""
        A = [[first, 1, 0], [0, second, 1], [0, 0, third]]
        result = ls.matrix_remainder(A, {FUNCTIONS[function][1]})
    """
