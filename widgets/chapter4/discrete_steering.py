"""Allow a discrete system more steps, and compare leaving the origin with returning to it."""

from functools import cache
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator

import lstheory as ls
from lstheory import plot
from lstheory.structure.steering import Steering
from lstheory.structure.zonotope import Zonotope

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..domains import SIZE
from ..dragging import move_point
from ..drawing import DOT, move_in_view, move_lines
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values

SYSTEMS = {
    "reachable": [[0.6, -0.6], [0.6, 0.6]],
    "only controllable": [[1, 1], [0, 0]],
    "neither": [[1, 1], [0, 0.5]],
}
MOST_STEPS, ALL_STEPS = 6, 100

REMARKS = {
    (True, True): "Some input goes from the origin to p, and some input from p to the origin.",
    (False, True): "p can be brought to the origin but not reached from it: A itself moves p onto the reachable line.",
    (
        True,
        False,
    ): "p can be reached but not brought to the origin in one step: A moves it off the line that u moves along.",
    (False, False): "In this many steps p can be neither reached nor brought to the origin.",
}


class Trips(NamedTuple):
    """The set reached with |u| ≤ 1, and the cheapest way out to p and home from it, where there is one."""

    reached: Zonotope
    out: Steering | None
    home: Steering | None


def _trip(G: ls.StateSpace, x0: list[float], target: list[float], steps: int) -> Steering | None:
    try:
        return ls.steer(G, target, steps, x0)
    except ls.LinearSystemError:
        return None


def _outline(reached: Zonotope) -> np.ndarray:
    corners = reached.vertices
    return np.vstack([corners, corners[:1]])


@with_starting_values
def discrete_steering() -> Panel:
    """Steer x(k+1) = Ax + [1; 0]u out to a point p, and home from it. `.result` has `reached`, `out` and `home`."""
    controls = {
        "steps": whole_slider(
            "K, number of steps",
            3,
            1,
            MOST_STEPS,
            Domain(1, ALL_STEPS, why="More would take too long for a slider."),
        ),
        "p1": slider("p₁, first entry of p", -1.5, -3, 3, 0.25, SIZE),
        "system": choice("the system is", list(SYSTEMS)),
        "p2": slider("p₂, second entry of p", 1, -2, 2, 0.25, SIZE),
    }
    models = {name: ls.StateSpace(A, [1, 0], dt=1) for name, A in SYSTEMS.items()}

    @cache
    def reached_in(system: str, steps: int) -> tuple[Zonotope, np.ndarray]:
        reached = ls.reachable_zonotope(models[system], steps)
        return reached, _outline(reached)

    canvas = Canvas([["plane", "input"]], [1.2, 1])
    plane = canvas.plane("plane", "state x₁", "state x₂", (3, 1.75))
    effort = canvas.axes("input", ("step k", -0.4, 3.4), ("input u", -2.3, 2.3))
    effort.xaxis.set_major_locator(MaxNLocator(8, integer=True))
    plot.move_band(plot.band(effort, "|u| ≤ 1"), np.array([-1, 2 * ALL_STEPS]), np.zeros(2), 1)
    line = canvas.curve(plane, "bound", "reached with any u, if a line")
    earlier = canvas.curve(plane, "reference", "in fewer steps", linewidth=1)
    now = canvas.curve(plane, "error", "reached with |u| ≤ 1", linewidth=3)
    trips = {"state": "0 to p", "third": "p to 0"}
    paths = [canvas.curve(plane, role, label, **plot.dots(role) | {"linestyle": style, "linewidth": 1.4})
             for (role, label), style in zip(trips.items(), ("-", "--"), strict=True)]  # fmt: skip
    point = canvas.curve(plane, "input", "p", **DOT | {"marker": "s"})
    stems = [canvas.curve(effort, role, label, **plot.dots(role) | {"linestyle": "-", "markevery": (1, 3)})
             for role, label in trips.items()]  # fmt: skip
    canvas.draggable(point, move_point("p1", "p2"))
    canvas.keep_in_view(plane, "xy", markers=[now, point, *paths])
    canvas.keep_in_view(effort, "x", markers=stems)
    never_pin(earlier)
    plot.legend_above(plane, columns=3)
    plot.legend_above(effort, columns=3)

    def update(steps: int, p1: float, system: str, p2: float) -> Update:
        G, (reached, outline) = models[system], reached_in(system, steps)
        plans = _trip(G, [0, 0], [p1, p2], steps), _trip(G, [p1, p2], [0, 0], steps)
        if system == "neither" and p2 and any(plan is not None for plan in plans):
            raise ls.LinearSystemError(
                "No input moves x₂, so no trip arrives, but the miss is now too small to tell from rounding error. "
                "Take fewer steps, or a larger p₂."
            )
        move_lines(line, (0, 0), reached.basis.T if reached.dimension == 1 else [])
        move_in_view(earlier, *(reached_in(system, k)[1] for k in range(1, steps)))
        now.set_data(*outline.T)
        point.set_data([p1], [p2])
        numbers = {"A =": G.A, "B =": G.B, "dimension reached": reached.dimension}
        for plan, path, stem, label, shift in zip(plans, paths, stems, trips.values(), (-0.1, 0.1), strict=True):
            path.set_data(*(np.empty((2, 0)) if plan is None else plan.x.T))
            u = np.zeros(0) if plan is None else plan.u[:-1]
            stem.set_data(*plot.stems(np.arange(len(u)) + shift, u))
            numbers[f"least energy, {label}:"] = "none arrives" if plan is None else plan.energy
        return Update(Trips(reached, *plans), numbers, REMARKS[plans[0] is not None, plans[1] is not None])

    return Panel(
        "Discrete steering: reaching a state is not the same as returning from it", controls, canvas, update, _code
    )


def _code(system: str, **_: float) -> str:
    return f"""
        G = ls.StateSpace({SYSTEMS[system]}, [1, 0], dt=1)
        reached = ls.reachable_zonotope(G, steps)
        try:
            out = ls.steer(G, [p1, p2], steps)
        except ls.LinearSystemError:
            out = None  # no input arrives
        try:
            home = ls.steer(G, [0, 0], steps, x0=[p1, p2])
        except ls.LinearSystemError:
            home = None
    """
