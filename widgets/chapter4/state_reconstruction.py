"""Move two modes together until one sensor cannot tell them apart, and see what noise does to the estimate of x(0)."""

from typing import NamedTuple

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.structure.reconstruction import InitialState

from ..canvas import Canvas
from ..controls import log_slider, slider
from ..domains import AMOUNT, LENGTH, RATE, SIZE
from ..dragging import move_point
from ..drawing import DOT, move_in_view, move_lines
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values
from ..zooming import mark_extent, unseen_corners

SAMPLES, SEED = 41, 1
FOLLOWED = (-2.7, 4.7)
"""The picture follows the ellipse this far in each state. A longer one runs off."""

TURN = np.linspace(0, 2 * np.pi, 361)
CIRCLE = np.array([np.cos(TURN), np.sin(TURN)])

CODE = f"""
    G, t = ls.StateSpace(np.diag([-1, -1 - gap]), [0, 0], [1, 1]), np.linspace(0, T, {SAMPLES})
    y = ls.simulate(G, t, x0=[x1, x2]).y + noise * np.random.default_rng({SEED}).standard_normal(({SAMPLES}, 1))
    estimate = ls.initial_state(G, t, y) if ls.observability(G) else None
"""


class Experiment(NamedTuple):
    """The measured output, and the estimate from it if there is one."""

    y: np.ndarray
    estimate: InitialState | None


@with_starting_values
def state_reconstruction() -> Panel:
    """Find x(0) for A = diag(-1, -1 - δ) from noisy samples of x₁ + x₂. `.result` has `y` and `estimate`."""
    controls = {
        "gap": slider("δ, gap between the modes", 0.1, 0, 3, 0.05, RATE),
        "x1": slider("x₁(0), true initial state", 1, -1, 3, 0.1, SIZE),
        "noise": log_slider("σ, noise in each sample", 0.1, 0.01, 10**-0.5, AMOUNT),
        "x2": slider("x₂(0), true initial state", 1, -1, 3, 0.1, SIZE),
        "T": slider("T, length of record (s)", 3, 0.5, 4, 0.1, LENGTH),
    }
    draws = np.random.default_rng(SEED).standard_normal((SAMPLES, 1))

    canvas = Canvas([["output", "plane"]], widths=[1.4, 1])
    output = canvas.axes("output", ("time (s)", 0, 4), ("output y = x₁ + x₂", -0.5, 2.6))
    plane = canvas.plane("plane", "x₁(0)", "x₂(0)", (2.5, 2.5), (1, 1))
    samples = canvas.curve(output, "measurement", f"{SAMPLES} samples", markersize=6)
    true, fitted = (
        canvas.curve(output, "state", "true output", linewidth=5, alpha=0.35),
        canvas.curve(output, "estimate", "from the estimate"),
    )
    alike = canvas.curve(plane, "bound", "same y(0)")
    ellipse = canvas.curve(plane, "error", "2σ ellipse of the error")
    start = canvas.curve(plane, "state", "true x(0)", **DOT)
    guess = canvas.curve(plane, "estimate", "estimate", **DOT | {"marker": "^", "markersize": 9})
    canvas.draggable(start, move_point("x1", "x2"))
    extent = unseen_corners(canvas, plane)
    canvas.keep_in_view(plane, "xy", markers=[start, guess, extent])
    canvas.keep_in_view(output, "x")
    never_pin(samples, true)
    plot.legend_above(output, columns=3)
    plot.legend_above(plane)

    def update(gap: float, x1: float, noise: float, x2: float, T: float) -> Update:
        G, t = ls.StateSpace(np.diag([-1, -1 - gap]), [0, 0], [1, 1]), np.linspace(0, T, SAMPLES)
        x0 = np.array([x1, x2])
        clean = ls.simulate(G, t, x0=x0).y
        y = clean + noise * draws
        start.set_data([x1], [x2])
        move_lines(alike, x0, (1, -1))
        samples.set_data(t, y)
        true.set_data(t, clean)
        if not ls.observability(G):
            move_in_view(ellipse)
            for line in (fitted, guess, extent):
                line.set_data([], [])
            remark = "Not observable: every x(0) on the dotted line gives the very same output, so none can be chosen."
            return Update(Experiment(y, None), {"direction that cannot be seen": np.array([1, -1])}, remark)
        found = ls.initial_state(G, t, y)
        fitted.set_data(t, found.y)
        outline = x0 + (2 * noise * found.directions * found.noise_gains @ CIRCLE).T
        move_in_view(ellipse, outline)
        mark_extent(extent, outline, np.minimum(FOLLOWED[0], x0 - 1.7), np.maximum(FOLLOWED[1], x0 + 1.7))
        guess.set_data(*found.x0[:, None])
        numbers = {
            "estimate": found.x0,
            "error": ls.vector_norm(found.x0 - x0),
            "noise gains": found.noise_gains,
            "worst direction": found.directions[:, 0],
        }
        ratio = found.noise_gains[0] / found.noise_gains[1]
        remark = f"The output fits, but noise moves x(0) {ratio:.3g} times as far along the ellipse as across it."
        if not noise:
            remark = "Without noise the samples give x(0) itself, up to rounding, and the ellipse is a point."
        return Update(Experiment(y, found), numbers, remark)

    return Panel("Reconstructing the state: weak observability magnifies noise", controls, canvas, update, CODE)
