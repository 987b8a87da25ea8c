"""Slide a zero onto an unstable pole, and see the mode leave the transfer function but not the state."""

from math import isclose

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider
from ..domains import RATE, SIZE
from ..dragging import move_across
from ..drawing import move_in_view
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values
from ..zooming import mark_extent, unseen_corners

POLES = [1.0, -2.0]
TIMES = np.linspace(0, 6, 241)
LOW, HIGH = -4, 6
"""What diverges is kept in view this far, and then runs off the picture."""


@with_starting_values
def hidden_modes() -> Panel:
    """Apply a unit step to 3(s - z)/((s - 1)(s + 2)), in modal form. `.result` is from `kalman_decomposition`.

    The residue 1 - z of the unstable mode x₁ is put in C, or in B, so that z = 1 hides it from that side.
    """
    controls = {
        "zero": slider("z, the zero", 1, 0, 2, 0.01, RATE),
        "start": slider("x₁(0), unstable state", 0, -0.5, 0.5, 0.01, SIZE),
        "loses": choice("at z = 1, it loses", ["observability", "controllability"]),
    }

    canvas = Canvas([["poles", "output", "state"]])
    plane = canvas["poles"]
    plot.complex_plane(plane, (-2.6, 2.4), 2.2)
    plot.mark_poles(plane, "state", "modes", POLES)
    ring = canvas.moving(plot.mark_zeros(plane, "input", "zero z", markersize=15))
    for name, label, limits in (("output", "output, for a unit step", (-0.4, 2)), ("state", "state", (LOW, HIGH))):
        canvas[name].set(xlim=(0, TIMES[-1]), ylim=limits)
        plot.label_axes(canvas[name], "time (s)", label)
    output = canvas.curve(canvas["output"], "state", "output y")
    plot.curve(canvas["output"], "reference", "3/(s + 2)", TIMES, ls.step_response((-2, 1, 3), TIMES).y, linewidth=5)
    states = (
        canvas.curve(canvas["state"], "third", "x₁, mode 1"),
        canvas.curve(canvas["state"], "second", "x₂, mode −2"),
    )
    canvas.draggable(ring, move_across("zero"))
    extent = unseen_corners(canvas, canvas["output"])
    canvas.keep_in_view(canvas["output"], "y", markers=[extent])
    canvas.keep_in_view(plane, "x", markers=[ring])
    early = unseen_corners(canvas, canvas["state"])
    canvas.keep_in_view(canvas["state"], "y", markers=[early])
    for name in ("poles", "output", "state"):
        plot.legend_above(canvas[name])

    def update(zero: float, start: float, loses: str) -> Update:
        b, c = (1, 1 - zero) if loses == "observability" else (1 - zero, 1)
        plant = ls.StateSpace(np.diag(POLES), [b, 2], [c, 1 + zero / 2])
        parts, run = ls.kalman_decomposition(plant), ls.simulate(plant, TIMES, np.ones(len(TIMES)), [start, 0])
        plot.move_poles(ring, [zero])
        for line, values in zip((output, *states), (run.y, *run.x.T), strict=True):
            move_in_view(line, np.column_stack([TIMES, values]))
        first_second = TIMES <= 1  # it stays in view, however large the start or the residue
        zoom = max(1, np.abs(run.y[first_second]).max() / -LOW)
        mark_extent(extent, np.column_stack([TIMES, run.y]), (0, zoom * LOW), (TIMES[-1], zoom * HIGH))
        mark_extent(early, np.column_stack([TIMES, run.x[:, 0]])[first_second], -np.inf, np.inf)
        numbers = {
            "B =": plant.B,
            "C =": plant.C,
            "poles of G:": parts.modes[0],
            "y(6) =": run.y[-1].item(),
            "x₁(6) =": run.x[-1, 0],
        }
        return Update(parts, numbers, _remark(parts.sizes, zero, at_rest=isclose(start, -b)))

    return Panel("Hidden modes: a cancelled pole is still there", controls, canvas, update, _code)


def _code(loses: str, **_: float) -> str:
    b, c = ("1", "1 - zero") if loses == "observability" else ("1 - zero", "1")
    return f"""
        plant = ls.StateSpace(np.diag([1, -2]), [{b}, 2], [{c}, 1 + zero / 2])
        result = ls.kalman_decomposition(plant)
        run = ls.simulate(plant, np.linspace(0, 6, 241), u=np.ones(241), x0=[start, 0])
    """


def _remark(sizes: tuple[int, ...], zero: float, at_rest: bool) -> str:
    _, unobservable, uncontrollable, _ = sizes
    if unobservable and zero < 0:
        rest = "x₁ starts at its unstable equilibrium" if at_rest else "the output diverges with the mode at 1"
        return f"The zero cancels the pole at −2, so that mode is unobservable, and {rest}."
    if unobservable and at_rest:
        return "The mode at 1 is unobservable: x₁ starts exactly at its unstable equilibrium, and so stays there."
    if unobservable:
        return "The mode at 1 is unobservable: the output settles, while x₁ grows like eᵗ unseen."
    if uncontrollable and at_rest:
        return "The mode at 1 is uncontrollable: all looks well, but only because x₁(0) is exactly 0."
    if uncontrollable:
        return "The mode at 1 is uncontrollable: x₁(0) grows like eᵗ, the output shows it, and no input can stop it."
    if at_rest:
        return "Nothing cancels, but x₁ starts exactly at its unstable equilibrium for this step, and so stays there."
    return "The zero misses the pole, so the mode at 1 is both reached and seen, and the output diverges with it."
