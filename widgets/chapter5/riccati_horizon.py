"""Stretch the horizon, and see the Riccati solution forget its terminal weight."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from .. import mechanisms
from ..canvas import Canvas
from ..controls import log_slider, slider
from ..domains import AMOUNT, drawable
from ..panel import Panel
from ..plant.drawing import comparison, initial_state
from ..readout import written
from ..scene import Update
from ..starting import with_starting_values

SHORTEST, LONGEST = 0.2, 10
ENTRIES = {"X₁₁": (0, 0), "X₁₂": (0, 1), "X₂₂": (1, 1)}
CODE = """
    Q, M = np.diag([1, 0]), terminal * np.eye(2)
    result = ls.lqr(ls.plants.servo(), Q, R=1, horizon=horizon, terminal_weight=M)
"""


@with_starting_values
def riccati_horizon() -> Panel:
    """Show X(t) and F(t) of the servo for Q = diag(1, 0), R = 1, M = mI. `.result` is from `lqr`."""
    servo, Q = ls.plants.servo(), np.diag([1.0, 0.0])
    controls = {
        "horizon": slider("T, horizon (s)", 6, SHORTEST, LONGEST, 0.1, drawable(0, 1000, strict=True)),
        "terminal": log_slider("m, terminal weight M = mI", 10**0.5, 0.01, 10, AMOUNT),
    }

    canvas = Canvas([["X", "F", "angle"]])
    time = ("time (s)", 0, LONGEST + 0.2)
    X = canvas.axes("X", time, ("Riccati solution X(t)", -0.3, 5))
    F = canvas.axes("F", time, ("gain F(t)", -4, 0.3))
    angle = canvas.axes("angle", time, ("angle θ (rad)", -0.15, 1.1))

    steady = ls.lqr(servo, Q, 1)
    roles = ("state", "second", "third")
    entries = [canvas.curve(X, role, name) for role, name in zip(roles, ENTRIES, strict=True)]
    gains = [canvas.curve(F, "input", "f₁ on angle"), canvas.curve(F, "input", "f₂ on rate", dashes=(4, 1.5))]
    motion = canvas.curve(angle, "state", "horizon T")
    steady_lines = [
        plot.curve(ax, "reference", None if k else "steady", [0, LONGEST], [level, level])
        for ax, levels in ((X, [steady.X[i] for i in ENTRIES.values()]), (F, steady.F[0]))
        for k, level in enumerate(levels)
    ]
    steady_motion = comparison(canvas, plot.curve(angle, "reference", "steady gain"))
    animation = canvas.animate(mechanisms.servo(), [X, F, angle], lambda state: {"x0": state})
    ends = [canvas.moving(ax.axvline(0, **plot.ROLES["bound"])) for ax in (X, F, angle)]
    for ax in (X, F, angle):
        canvas.keep_in_view(ax, "x")
        plot.legend_above(ax)

    @lru_cache(maxsize=1)
    def instants_until(end: float) -> np.ndarray:
        for line in steady_lines:
            line.set_xdata([0, end])
        canvas.forget_background()
        return np.linspace(0, end, max(201, round(5 * end)))

    @lru_cache(maxsize=1)
    def show_steady(end: float, x0: tuple[float, ...]) -> None:
        t = instants_until(end)
        steady_motion.set_data(t, steady.simulate(t, x0).y)

    def update(horizon: float, terminal: float, x0: tuple[float, ...]) -> Update:
        design = ls.lqr(servo, Q, 1, horizon=horizon, terminal_weight=terminal * np.eye(2))
        for line, (i, j) in zip(entries, ENTRIES.values(), strict=True):
            line.set_data(design.t, design.X[:, i, j])
        for line, values in zip(gains, design.F[:, 0].T, strict=True):
            line.set_data(design.t, values)
        run = design.simulate(x0)
        motion.set_data(design.t, run.y)
        show_steady(LONGEST if SHORTEST <= horizon <= LONGEST else horizon, x0)
        animation.play(run)
        for end in ends:
            end.set_xdata([horizon, horizon])
        numbers = {
            "F(0) =": design.F[0],
            "steady F =": steady.F,
            "cost from this start": design.cost(x0),
            "steady cost": steady.cost(x0),
        }
        gap = np.linalg.norm(design.X[0] - steady.X) / np.linalg.norm(steady.X)
        percent = written(float(f"{100 * gap:.2g}"))
        remark = f"X runs backwards from M at the dotted line. At t = 0 it is {percent}% from the steady X."
        return Update(design, numbers, remark)

    title = "Finite horizon: far from the end, the gain is the steady one"
    return Panel(title, controls, canvas, update, CODE, initial_state([1, 0]))
