"""Two equations in two unknowns, seen by rows as lines that meet, and by columns as vectors that add up to b."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import slider
from ..domains import SIZE
from ..dragging import move_point, unseen_point
from ..drawing import DOT, move_in_view, move_lines
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values
from ..zooming import move_arrow

RADIUS = 5

REMARKS = {
    "one": "One solution: the lines cross, and the columns span the whole plane, so every b is reached",
    "none": "No solution: the lines are parallel, and b is off the range, so at best Ax is b's projection onto it",
    "many": "Many solutions: the lines coincide, and b is on the range; the x shown is the nearest to the origin",
}

CODE = "result = ls.solve_linear([[2, a12], [1, a22]], [b1, b2])"


@with_starting_values
def linear_equations() -> Panel:
    """Show Ax = b for A = [2 a₁₂; 1 a₂₂]. `.result` is from `solve_linear`."""
    controls = {
        "a12": slider("a₁₂, in 2x₁ + a₁₂x₂ = b₁", -2, -4, 4, 0.25, SIZE),
        "b1": slider("b₁, first right side", 3, -4, 4, 0.25, SIZE),
        "a22": slider("a₂₂, in x₁ + a₂₂x₂ = b₂", -1, -4, 4, 0.25, SIZE),
        "b2": slider("b₂, second right side", 4, -4, 4, 0.25, SIZE),
    }

    canvas = Canvas([["rows", "columns"]])
    rows = canvas.plane("rows", "x₁ (row picture)", "x₂", RADIUS)
    columns = canvas.plane("columns", "first entry (column picture)", "second entry", RADIUS)
    home = rows.viewLim.get_points().T.copy()
    equations = canvas.curve(rows, "state", "equation 1"), canvas.curve(rows, "third", "equation 2")
    best = canvas.curve(rows, "bound", "x + kernel")
    answer = canvas.curve(rows, "error", "x", **DOT)
    plot.curve(rows, "bound", None, 0, 0, marker="+")
    span = canvas.curve(columns, "reference", "range, if a line", linewidth=7, alpha=0.5, solid_capstyle="butt")
    path = canvas.curve(columns, "bound", "x₁a₁ + x₂a₂")
    arrows = canvas.curve(columns, "state", "column a₁"), canvas.curve(columns, "second", "column a₂", linestyle="-")
    target = canvas.curve(columns, "input", "b", **DOT | {"marker": "s", "markersize": 10})
    residual = canvas.curve(columns, "input", "b − Ax", linestyle=(0, (3, 1)))
    reached = canvas.curve(columns, "error", "Ax", **DOT)
    tip = unseen_point(columns)
    canvas.draggable(target, move_point("b1", "b2"))
    canvas.draggable(tip, move_point("a12", "a22"))
    canvas.keep_in_view(columns, "xy", markers=[target, tip, reached])
    plot.legend_above(rows)
    plot.legend_above(columns, columns=4)

    def update(a12: float, b1: float, a22: float, b2: float) -> Update:
        A, b = np.array([[2, a12], [1, a22]]), np.array([b1, b2])
        found = ls.solve_linear(A, b)
        x, zoom = found.x, max(1, np.abs(b).max() / 4)  # both lines cross the x₁ axis within |b|
        rows.set(xlim=zoom * home[0], ylim=zoom * home[1])
        for line, (p, q), side in zip(equations, A, b, strict=True):
            move_lines(line, (side / p, 0), (q, -p))
        move_lines(best, x, found.kernel.T)
        move_in_view(answer, [x])
        move_lines(span, (0, 0), A[:, 0] if found.rank == 1 else [])
        move_in_view(path, np.linspace(0, x[0] * A[:, 0], 400), np.linspace(x[0] * A[:, 0], found.projection, 400))
        for arrow, column in zip(arrows, A.T, strict=True):
            move_arrow(arrow, column)
        tip.set_data([a12], [a22])
        target.set_data(*b[:, None])
        residual.set_data(*np.transpose([found.projection, b]))
        reached.set_data(*found.projection[:, None])
        numbers = {"A =": A, "rank": found.rank, "x =": x[:, None], "|b − Ax| =": ls.vector_norm(found.residual)}
        far = ", here by an x outside the picture." if np.isnan(answer.get_xydata()).all() else "."
        return Update(found, numbers, REMARKS[found.solutions] + far)

    return Panel("Linear equations: one solution, none or many", controls, canvas, update, CODE)
