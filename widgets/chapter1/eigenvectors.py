"""Watch the two invariant lines of a phase portrait merge into one, and vanish into a spiral."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.jordan import Eigenstructure

from ..animation import Motion
from ..canvas import Canvas
from ..controls import slider
from ..domains import RATE, SIZE
from ..dragging import move_point
from ..drawing import DOT, move_in_view, move_lines
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values
from ..zooming import mark_extent, move_arrow, unseen_corners

STARTS = [(x, y) for x in (-5, -2, 2, 5) for y in (-3, 3)] + [(-7, 0), (7, 0)]
"""Where the faint trajectories begin, on the edge of the picture."""

CODE = "result = ls.eigenstructure([[-1, a12], [a21, -1]])"


@with_starting_values
def eigenvectors() -> Panel:
    """Show x' = Ax for A = [-1 a₁₂; a₂₁ -1]. `.result` is from `eigenstructure`."""
    controls = {
        "a21": slider("a₂₁, effect of x₁ on x₂′", 0.25, -2, 2, 0.05, RATE),
        "x1": slider("x₁(0), initial state", -0.5, -2, 2, 0.1, SIZE),
        "a12": slider("a₁₂, effect of x₂ on x₁′", 1, 0, 2, 0.05, RATE),
        "x2": slider("x₂(0), initial state", 2, -2, 2, 0.1, SIZE),
    }

    canvas = Canvas([["portrait", "eigenvalues"]], widths=[2, 1])
    portrait = canvas.plane("portrait", "x₁", "x₂", 3.05)
    plot.complex_plane(canvas["eigenvalues"], (-1.65, 0.15), 1.2)
    others = canvas.curve(portrait, "reference", "other starts", linewidth=1)
    lines = canvas.curve(portrait, "third", "lines of eigenvectors")
    trajectory = canvas.curve(portrait, "state", "x(t)")
    velocity = canvas.curve(portrait, "input", "velocity Ax(0), halved")
    start = canvas.curve(portrait, "state", "x(0)", **DOT)
    marks = canvas.moving(plot.mark_poles(canvas["eigenvalues"], "third", "eigenvalues"))
    canvas.draggable(start, move_point("x1", "x2"))
    canvas.keep_in_view(canvas["eigenvalues"], "xy", markers=[marks])
    extent = unseen_corners(canvas, portrait)
    canvas.keep_in_view(portrait, "xy", markers=[start, extent])
    never_pin(others)
    animation = canvas.animate(cursor=[trajectory])
    plot.legend_above(portrait, columns=3)
    plot.legend_above(canvas["eigenvalues"])

    @lru_cache(maxsize=1)
    def motion(a12: float, a21: float) -> tuple[np.ndarray, Eigenstructure, np.ndarray, np.ndarray]:
        A = np.array([[-1, a12], [a21, -1]])
        t = np.linspace(0, 32 / max(4, abs(a12 * a21) ** 0.5), 161)  # a fast motion gets a shorter run
        return A, ls.eigenstructure(A), t, ls.impulse_response((A, np.eye(2)), t).y  # e^(At)

    def update(a21: float, x1: float, a12: float, x2: float) -> Update:
        (A, found, t, transition), x0 = motion(a12, a21), np.array([x1, x2])
        move_in_view(others, *(transition @ other for other in STARTS))
        move_lines(lines, (0, 0), [] if found.eigenvalues.imag.any() else np.hstack(found.eigenvectors).T)
        path, tip, room = transition @ x0, x0 + A @ x0 / 2, 1.4 * np.abs(x0).max()
        move_in_view(trajectory, path)
        decays = found.eigenvalues.real.max() <= 0
        mark_extent(extent, np.vstack([path if decays else path.clip(-room, room), tip]), -np.inf, np.inf)
        animation.play(Motion(t))
        move_arrow(velocity, tip, x0)
        start.set_data([x1], [x2])
        plot.move_poles(marks, found.eigenvalues)
        numbers = {"A =": A, "eigenvalues": found.eigenvalues, "J =": found.J, "T =": found.T.round(12)}
        return Update(found, numbers, _remark(found))

    return Panel("Eigenvectors: the lines that a trajectory never leaves", controls, canvas, update, CODE)


def _remark(found: Eigenstructure) -> str:
    if found.eigenvalues.imag.any():
        return "The eigenvalues are complex, so no real line is invariant, and the trajectories spiral."
    if not found.diagonalizable:
        return "The two lines have merged: a double eigenvalue with one eigenvector, so J is a Jordan block."
    if len(found.eigenvalues) == 1:
        return "A double eigenvalue with two eigenvectors: A = −I, and every line through the origin is invariant."
    largest = found.eigenvalues.real.max()
    if largest > 0:
        return "Two invariant lines, and a saddle: the state decays along one and grows along the other."
    if largest == 0:
        return "Two invariant lines, and one has the eigenvalue 0: every point on it is at rest."
    return "Two invariant lines: a start on one stays on it, and any other comes in along the slower one."
