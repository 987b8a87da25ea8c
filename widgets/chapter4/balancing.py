"""Change the coordinates until the two Gramians' ellipses are one."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import slider
from ..domains import SIZE, require_nonzero
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

TURN = np.linspace(0, 2 * np.pi, 97)
CIRCLE = np.array([np.cos(TURN), np.sin(TURN)])
BALANCED = ([[-1, -0.8], [-0.8, -1]], [2, 1], [2, 1])
"""Both Gramians are diag(2, 0.5). The plant is made from this, so that the sliders can undo the change exactly."""

SOLUTION = (1.5, 0.6, 0.7, 30)
MOST_CONDITION = 1e5

CODE = """
    def Q(a, b, d, degrees):
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        return np.array([[a, b], [0, d]]) @ [[cos, -sin], [sin, cos]]

    plant = ls.change_coordinates(([[-1, -0.8], [-0.8, -1]], [2, 1], [2, 1]), Q(1.5, 0.6, 0.7, 30))
    G = ls.change_coordinates(plant, np.linalg.inv(Q(a, b, d, angle)))
    Wr, Wo = ls.gramian(G, "reachability").W, ls.gramian(G, "observability").W
    result = ls.balanced_realization(G)
"""


@with_starting_values
def balancing() -> Panel:
    """Show a plant in x̂, where x = Qx̂ and Q = [a b; 0 d] times a rotation by θ.

    `.result` is from `balanced_realization` of the plant in x̂, so its transform is the change still to be made.
    """
    plant = ls.change_coordinates(BALANCED, _transform(*SOLUTION))
    roots = [np.linalg.cholesky(ls.gramian(plant, kind).W) for kind in ("reachability", "observability")]
    controls = {
        "a": slider("a, unit of the first state", 1, 1, 2, 0.05, SIZE),
        "d": slider("d, unit of the second", 1, 0.5, 1.1, 0.05, SIZE),
        "b": slider("b, shear", 0, 0, 1, 0.05, SIZE),
        "angle": slider("θ, rotation (°)", 0, -45, 90, 1, SIZE),
    }

    canvas = Canvas([["plane", "sizes"]])
    plane = canvas.plane("plane", "new state 1", "new state 2", (3.1, 1.85))
    canvas.keep_in_view(plane, "xy")
    sizes = canvas.axes("sizes", ("", -0.5, 2.5), ("value", 0.07, 12), log="y")
    sizes.set_xticks(range(3), ["Wr\neigenvalues", "Wo\neigenvalues", "σ, Hankel\nsingular values"])
    sizes.grid(False, axis="x")
    goal = ls.hankel_singular_values(plant)
    plot.curve(plane, "reference", "balanced", *(np.sqrt(goal)[:, None] * CIRCLE))
    plot.curve(sizes, "reference", "σ of the plant as given", [-0.5, 2.5, np.nan] * 2, np.repeat(goal, 3))
    ellipses = (
        canvas.curve(plane, "input", "Wr: long if easy to reach", linewidth=3),
        canvas.curve(plane, "second", "Wo: long if easy to see"),
    )
    marks = [
        canvas.curve(sizes, role, None, **plot.dots(role) | {"markersize": 9}) for role in ("input", "second", "bound")
    ]
    plot.legend_above(plane)
    plot.legend_above(sizes)

    def update(a: float, d: float, b: float, angle: float) -> Update:
        require_nonzero({"a": a, "d": d}, "Otherwise Q is singular, and is no change of coordinates.")
        Q = _transform(a, b, d, angle)
        if np.linalg.cond(Q) > MOST_CONDITION:
            raise ls.LinearSystemError("Q is too nearly singular to draw. Bring a and d closer in size, or reduce b.")
        inverse = np.linalg.inv(Q)
        found = ls.balanced_realization(ls.change_coordinates(plant, inverse))
        factors = np.array([inverse @ roots[0], Q.T @ roots[1]])  # a thin ellipse keeps its digits in W's factor
        Wr, Wo = factors @ factors.transpose(0, 2, 1)
        directions, lengths, _ = np.linalg.svd(factors)
        for line, U, halves in zip(ellipses, directions, lengths, strict=True):
            line.set_data(*U * halves @ U.T @ CIRCLE)
        for place, values in enumerate([*lengths[:, ::-1] ** 2, found.hankel_values]):
            marks[place].set_data([place, place], values)
        if not np.allclose(Wr, Wo):
            remark = "The Gramians differ, and σ has not moved. They meet at a = {}, b = {}, d = {}.".format(*SOLUTION)
        elif not np.allclose(Wr, np.diag(found.hankel_values)):
            remark = (
                "The ellipses are one, and a rotation keeps them so: turn θ until the long axis lies along state 1."
            )
        else:
            remark = "Balanced: Wr = Wo = diag(σ), so each state is exactly as easy to reach as it is to see."
        return Update(found, {"Wr =": Wr, "Wo =": Wo, "σ =": found.hankel_values}, remark)

    return Panel("Balancing: x = [a b; 0 d] R(θ) x̂ makes the two Gramians one", controls, canvas, update, CODE)


def _transform(a: float, b: float, d: float, angle: float) -> np.ndarray:
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    return np.array([[a, b], [0, d]]) @ np.array([[cos, -sin], [sin, cos]])
