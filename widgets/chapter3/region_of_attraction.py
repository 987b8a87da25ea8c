"""Release the pendulum inside Lyapunov's ellipse, outside it, and outside the true basin."""

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.arrays import Array

from .. import mechanisms
from ..canvas import Canvas
from ..controls import choice, log_slider, slider
from ..domains import drawable
from ..dragging import move_point, unseen_point
from ..drawing import DOT, clip_again, move_in_view
from ..panel import Panel
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values

VIEW = np.array([560, 14])
"""Half the width of the picture in degrees, and half its height in rad/s."""

GRAVITY = 9.81
IN_DEGREES = np.array([180 / np.pi, 1])


class Release(NamedTuple):
    """Lyapunov's estimate xᵀPx < level, the two edges of the true basin, and the motion."""

    P: Array
    level: float
    edges: list[Array]
    run: ls.TimeResponse


@with_starting_values
def region_of_attraction() -> Panel:
    """Release θ'' = -9.81 sin θ - bθ' from (θ₀, ω₀), and estimate with Q = diag(q, 1). `.result` is a `Release`."""
    t = np.linspace(0, 6, 181)
    controls = {
        "angle": slider("θ₀, starting angle (°)", 130, -180, 180, 1, drawable(-3600, 3600)),
        "rate": slider("ω₀, starting rate (rad/s)", 0, -8, 8, 0.25, drawable(-100, 100)),
        "weight": log_slider(
            "q, in Q = diag(q, 1)",
            1,
            0.1,
            1000,
            Domain(0, 1e12, True, "Q must be positive definite, or V would not fall at every state."),
        ),
        "damping": choice("b, damping (1/s)", ["1", "1.5", "2"]),
    }

    canvas = Canvas([["plane", "V"]], widths=[2.1, 1])
    plane = canvas["plane"]
    plot.label_axes(plane, "θ, from hanging down (°)", "ω (rad/s)")
    history = canvas.axes("V", ("time (s)", 0, 6), ("V / level of the ellipse", 1e-3, 20), log="y")

    (basin,) = plane.fill([0], [0], color=plot.ROLES["second"]["color"], alpha=0.2, linewidth=0, label="true basin")
    edge = plot.curve(plane, "second", linewidth=1.2, linestyle="-")
    saddles = plot.curve(plane, "bound", "saddles", linestyle="none", marker="x")
    first = plot.curve(plane, "reference", "estimate for Q = I")
    ellipse = canvas.curve(plane, "estimate", "estimate", linewidth=2)
    limit = canvas.curve(plane, "input", "where dV/dt = 0 limits it", **DOT | {"marker": "D", "markersize": 5})
    path = canvas.curve(plane, "state", "motion", linewidth=1.5, marker="o", markevery=[0])
    plot.curve(history, "estimate", "the ellipse", t[[0, -1]], [1, 1])
    value = canvas.curve(history, "state", "motion")
    start = unseen_point(plane)
    canvas.draggable(start, move_point("angle", "rate"))
    animation = canvas.animate(
        mechanisms.pendulum(hanging=True), [path, history], lambda x: {"angle": np.degrees(x[0]), "rate": 0}
    )
    plot.legend_above(plane, 3)
    plot.legend_above(history)

    @cache
    def model(damping: str) -> tuple[ls.NonlinearSystem, ls.RegionOfAttraction, list[Array]]:
        pendulum = ls.plants.hanging_pendulum(float(damping))
        edges = [ls.stable_manifold(pendulum, [saddle, 0], horizon=4.5) for saddle in (-np.pi, np.pi)]
        return pendulum, ls.region_of_attraction(pendulum, [0, 0]), edges

    @lru_cache(maxsize=1)
    def show_basin(damping: str, top: float) -> None:
        pendulum, region, (left, right) = model(damping)
        if top > VIEW[1]:  # backwards in time, ω grows like exp(bt)
            horizon = 4.5 + np.log(1.5 * top / VIEW[1]) / float(damping)
            left, right = (ls.stable_manifold(pendulum, [saddle, 0], horizon=horizon) for saddle in (-np.pi, np.pi))
        basin.set_xy(np.vstack([left, right[::-1]]) * IN_DEGREES)
        move_in_view(edge, left * IN_DEGREES, right * IN_DEGREES)
        first.set_data(*(region.boundary() * IN_DEGREES).T)
        canvas.forget_background()

    @lru_cache(maxsize=1)
    def estimate(damping: str, weight: float) -> ls.RegionOfAttraction:
        region = model(damping)[1].with_weight(np.diag([weight, 1]))
        ellipse.set_data(*(region.boundary(80) * IN_DEGREES).T)
        states = [] if region.limiting_state is None else [region.limiting_state]
        limit.set_data(*(np.reshape(states, (-1, 2)) * IN_DEGREES).T)
        return region

    @lru_cache(maxsize=1)
    def zoom_out(across: int, up: int) -> None:
        right, top = VIEW * (across, up)
        plane.set(xlim=(-right, right), ylim=(-top, top), xticks=across * np.arange(-540, 541, 180))
        tops = np.arange(180, right, 360)
        saddles.set_data(np.append(-tops[::-1], tops), np.zeros(2 * len(tops)))
        clip_again(plane)
        canvas.forget_background()

    @lru_cache(maxsize=1)
    def motion(damping: str, angle: float, rate: float) -> tuple[ls.TimeResponse, float]:
        pendulum = model(damping)[0]
        run = ls.simulate(pendulum, t, x0=[np.radians(angle), rate])
        zoom_out(*np.ceil(np.abs(run.x * IN_DEGREES / VIEW).max(axis=0)).clip(1).astype(int))
        move_in_view(path, run.x * IN_DEGREES)
        start.set_data([angle], [rate])
        animation.play(run)
        return run, angle if _is_balanced(angle, rate) else _resting_angle(pendulum, run.x[-1])

    def update(angle: float, rate: float, weight: float, damping: str) -> Update:
        region, (run, end) = estimate(damping, weight), motion(damping, angle, rate)
        show_basin(damping, plane.get_ylim()[1])
        heights = np.asarray(region.V(run.x)) / region.level
        value.set_data(t, np.where(heights > 1e-3, heights, np.nan))
        numbers = {"P =": region.P, "level": region.level, "V at the start": region.V(run.x[0]), "ends at θ (°)": end}
        if _is_balanced(angle, rate):
            remark = "Balanced upright: the saddle is on the edge of a basin, and the pendulum stays there."
        elif region.contains(run.x[0]):
            remark = "Inside the ellipse V can only fall, so the pendulum must come to rest at θ = 0."
        elif end == 0:
            remark = "Outside the ellipse nothing is promised, yet it returns to θ = 0: the estimate is cautious."
        elif abs(angle - end) < 180:
            remark = "Outside the true basin: the pendulum comes to rest at the equilibrium nearest to its start."
        else:
            remark = "Outside the true basin: the pendulum goes over the top, and comes to rest at another equilibrium."
        return Update(Release(region.P, region.level, model(damping)[2], run), numbers, remark)

    return Panel("Region of attraction: Lyapunov’s ellipse lies inside the true basin", controls, canvas, update, _code)


def _is_balanced(angle: float, rate: float) -> bool:
    return angle % 360 == 180 and rate == 0


def _resting_angle(pendulum: ls.NonlinearSystem, x: Array) -> int:
    """Run on until too little energy is left to pass the top. Return the bottom of that swing, in degrees."""
    for _ in range(20):
        if x[1] ** 2 / 2 < GRAVITY * (1 + np.cos(x[0])):
            return 360 * round(x[0] / (2 * np.pi))
        x = ls.simulate(pendulum, [0, 2], x0=x).x[-1]
    raise ls.LinearSystemError("This start is so near the edge of a basin that rounding decides the side. Move it.")


def _code(damping: str, **_: float) -> str:
    return f"""
        pendulum = ls.plants.hanging_pendulum({damping})
        region = ls.region_of_attraction(pendulum, [0, 0]).with_weight(np.diag([weight, 1]))
        P, level = region.P, region.level
        edges = [ls.stable_manifold(pendulum, [saddle, 0], horizon=4.5) for saddle in (-np.pi, np.pi)]
        run = ls.simulate(pendulum, np.linspace(0, 6, 181), x0=[np.radians(angle), rate])
    """
