"""Change the time allowed and the direction in which the input pushes, and see what one unit of energy reaches."""

from typing import NamedTuple

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.structure.gramians import Gramian
from lstheory.structure.steering import Steering

from ..canvas import Canvas
from ..controls import slider
from ..domains import SIZE, drawable
from ..dragging import move_point, unseen_point
from ..drawing import DOT, move_in_view, move_lines
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values
from ..zooming import mark_extent, move_arrow, unseen_corners

A = np.array([[0, 1], [0, -1]])
"""A cart with friction. Its eigenvectors lie at 0° and 135°."""

FURTHEST = np.array([3.5, 2.2])
"""The picture follows the path this far, and no further, or the ellipse would be too small to read."""

TURN = np.linspace(0, 2 * np.pi, 121)
CIRCLE = np.array([np.cos(TURN), np.sin(TURN)])

CODE = """
    cart = ls.StateSpace([[0, 1], [0, -1]], [np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    gramian = ls.gramian(cart, "reachability", T)
    try:
        plan = ls.steer(cart, [x1, x2], T)
    except ls.LinearSystemError:
        plan = None  # no input arrives
"""


class Transfer(NamedTuple):
    """The reachability Gramian, and the cheapest way to the target if there is one."""

    gramian: Gramian
    plan: Steering | None


def _ellipse(W: Gramian) -> np.ndarray:
    return W.directions * np.sqrt(W.eigenvalues) @ CIRCLE


@with_starting_values
def reachable_set() -> Panel:
    """Steer dx/dt = [0 1; 0 -1]x + [cos β; sin β]u from the origin. `.result` has a `gramian` and a `plan`."""
    controls = {
        "T": slider("T, horizon (s)", 3, 0.5, 5, 0.1, drawable(0, 100, strict=True)),
        "x1": slider("x₁ of the target", 1.5, -2, 2, 0.1, SIZE),
        "angle": slider("β, direction of B (°)", 90, 0, 175, 5, SIZE),
        "x2": slider("x₂ of the target", -0.5, -1.5, 1.5, 0.1, SIZE),
    }

    canvas = Canvas([["plane", "input"]])
    plane = canvas.plane("plane", "state x₁", "state x₂", (2.25, 1.4))
    effort = canvas.axes("input", ("time (s)", 0, 5), ("input u", -3.2, 3.2))
    for direction, label in (((1, 0), "eigenvectors"), ((-1, 1), None)):
        move_lines(plot.curve(plane, "bound", label, linewidth=0.8), (0, 0), direction)
    first = ls.StateSpace(A, [0, 1])
    plot.curve(plane, "reference", "T = 3, β = 90°", *_ellipse(ls.gramian(first, "reachability", 3)))
    ellipse = canvas.curve(plane, "error", "energy 1 reaches")
    path = canvas.curve(plane, "state", "cheapest path")
    arrow = canvas.curve(plane, "input", "B")
    target = canvas.curve(plane, "third", "target", **DOT)
    push = canvas.curve(effort, "input", "input of least energy")
    first_plan = ls.steer(first, [1.5, -0.5], 3)
    plot.curve(effort, "reference", "T = 3, β = 90°, to (1.5, −0.5)", first_plan.t, first_plan.u)
    tip, swing = unseen_point(plane), unseen_corners(canvas, plane)
    canvas.keep_in_view(plane, "xy", markers=[ellipse, tip, target, swing])
    canvas.keep_in_view(effort, "x")
    canvas.draggable(tip, lambda _, x, y: {"angle": np.degrees(np.arctan2(max(y, 0), x))})
    canvas.draggable(target, move_point("x1", "x2"))
    animation = canvas.animate(cursor=[path, effort])
    plot.legend_above(plane, columns=3)
    plot.legend_above(effort)

    def update(T: float, x1: float, angle: float, x2: float) -> Update:
        B = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        cart = ls.StateSpace(A, B)
        W = ls.gramian(cart, "reachability", T)
        try:
            plan = ls.steer(cart, [x1, x2], T)
        except ls.LinearSystemError:
            if W:
                raise
            plan = None
        ellipse.set(data=_ellipse(W), linewidth=2 if W else 6)  # a flat one must show from under B
        move_arrow(arrow, B)
        tip.set_data(*B[:, None])
        target.set_data([x1], [x2])
        move_in_view(path, *([] if plan is None else [plan.x]))
        furthest = FURTHEST * max(1, abs(x1) / 2, abs(x2) / 1.5)
        mark_extent(swing, np.empty((0, 2)) if plan is None else plan.x, -furthest, furthest)
        animation.play(plan)
        push.set_data([] if plan is None else plan.t, [] if plan is None else plan.u)
        numbers = {"W =": W.W, "eigenvalues": W.eigenvalues, "rank": W.rank}
        numbers["least energy"] = "none arrives" if plan is None else plan.energy
        if plan is None:
            remark = "B is an eigenvector, so the ellipse is flat, and no input reaches a target off its line."
        elif not W:
            remark = (
                "B is an eigenvector, so the system is not controllable, but this target is on the line it reaches."
            )
        else:
            side = (
                "outside the ellipse, so it costs more than"
                if plan.energy > 1
                else "within the ellipse, so it costs at most"
            )
            far = np.linalg.norm(plan.x, axis=1).max()
            away = f", and the path swings out to |x| = {far:.3g}" if (abs(plan.x) > furthest).any() else ""
            remark = f"The target is {side} 1{away}."
        return Update(Transfer(W, plan), numbers, remark)

    return Panel("The Gramian's ellipse: what one unit of energy reaches", controls, canvas, update, CODE)
