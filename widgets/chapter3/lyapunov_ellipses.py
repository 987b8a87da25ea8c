"""Choose Q, solve for P, and watch the trajectories cross the level sets of V = xᵀPx."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.stability.certificate import LyapunovCertificate, level_curves

from .. import mechanisms
from ..animation import Motion
from ..canvas import Canvas
from ..controls import log_slider, slider
from ..domains import RATE, SIZE
from ..dragging import move_point
from ..drawing import DOT, move_in_view
from ..listing import literal
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values
from ..zooming import mark_extent, unseen_corners

LEVELS = 1.625 * np.array([0.25, 0.5, 0.75, 1, 1.25]) ** 2
"""The levels that are drawn, with both signs, in units of ‖P‖."""

STATE, HEIGHTS, RATIO = 3.5, ((0, -1), (10, 1)), 10
"""How far the limits follow x, V and |x| / |x(0)|. Beyond that a growing curve may run off."""

DEFINITE = "Q must be positive definite, or V would not fall at every state."


def _duration(c: float, k: float) -> float:
    """A fast swing or a fast growth gets a shorter run."""
    pole = (-c + complex(c**2 - 4 * k) ** 0.5) / 2
    return 10 / max(1, pole.real / 3, pole.imag / 6)


def _code(c: float, k: float, **_: float) -> str:
    return f"""
    A, Q = [[0, 1], [-k, -c]], [[1, r * q**0.5], [r * q**0.5, q]]
    result = ls.lyapunov_certificate(A, Q) if c and k else None  # None if two eigenvalues add to 0
    run = ls.simulate((A, [0, 0]), np.linspace(0, {literal(_duration(c, k))}, 251), x0=[x1, x2])
    final_state = run.x[-1]
"""


@with_starting_values
def lyapunov_ellipses() -> Panel:
    """Show x₁″ + cx₁′ + kx₁ = 0 with Q = [1 r√q; r√q q]. `.result` is from `lyapunov_certificate`, or None."""
    controls = {
        "c": slider("c, damping", 0.6, -1, 3, 0.05, RATE),
        "q": log_slider("q, weight on x₂ in Q", 1, 0.1, 10, Domain(0, 1e12, True, DEFINITE)),
        "k": slider("k, stiffness", 2, -1, 3, 0.05, RATE),
        "r": slider("r, correlation in Q", 0, -0.9, 0.9, 0.05, Domain(-1, 1, True, DEFINITE)),
        "x1": slider("x₁(0), initial state", 1.5, -2.5, 2.5, 0.1, SIZE),
        "x2": slider("x₂(0), initial state", 1, -2.5, 2.5, 0.1, SIZE),
    }

    canvas = Canvas([["plane", "V", "length"]], widths=[1.35, 1, 1])
    plane, energy, length = canvas.plane("plane", "x₁", "x₂", (2.7, 2.7)), canvas["V"], canvas["length"]
    plot.log_axis(length, "y")
    for ax, label, limits in ((energy, "V / (‖P‖ |x(0)|²)", (-0.15, 1.1)), (length, "|x(t)| / |x(0)|", (0.01, 2.5))):
        ax.set(xlim=(0, 10), ylim=limits)
        plot.label_axes(ax, "time (s)", label)
    positive = canvas.curve(plane, "error", "levels V > 0", linewidth=1)
    negative = canvas.curve(plane, "third", "levels V < 0", linewidth=1)
    opposite = canvas.curve(plane, "reference", "from −x(0)", linewidth=1)
    trajectory = canvas.curve(plane, "state", "x(t), from the dot")
    start = canvas.curve(plane, "state", **DOT)
    falling = canvas.curve(energy, "state", "V along x(t)")
    distance, bound = canvas.curve(length, "state", "|x(t)|"), canvas.curve(length, "bound", "bound from P")
    canvas.draggable(start, move_point("x1", "x2"))
    swing, lowest, highest = (unseen_corners(canvas, ax) for ax in (plane, energy, length))
    canvas.keep_in_view(plane, "xy", markers=[start, swing])
    canvas.keep_in_view(energy, "y", markers=[lowest])
    canvas.keep_in_view(length, "y", markers=[highest])
    never_pin(opposite)
    cursor: list[Any] = [trajectory, energy, length]
    animation = canvas.animate(mechanisms.mass_on_spring(), cursor, lambda x: {"x1": x[0], "x2": 0})
    for ax in (plane, energy, length):
        plot.legend_above(ax)

    @lru_cache(maxsize=1)
    def motion(c: float, k: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        A, t = np.array([[0, 1], [-k, -c]]), np.linspace(0, _duration(c, k), 251)
        for ax in (energy, length):
            ax.set_xlim(0, t[-1])
        return A, t, ls.impulse_response((A, np.eye(2)), t).y  # e^(At)

    def update(c: float, q: float, k: float, r: float, x1: float, x2: float) -> Update:
        A, t, transition = motion(c, k)
        x, poles = transition @ [x1, x2], ls.poles((A, np.eye(2)))
        size = np.hypot(x1, x2) or np.nan  # from the origin there is no ratio to draw
        start.set_data([x1], [x2])
        animation.play(Motion(t, x, x @ A[1:].T))
        move_in_view(opposite, -x)
        move_in_view(trajectory, x)
        bounded = c >= 0 and k > 0
        zoom = max(1, np.abs(x).max() / STATE if bounded else np.abs(x[0]).max() / 2.5)
        mark_extent(swing, x, -STATE * zoom, STATE * zoom)
        lengths = np.column_stack([t, np.linalg.norm(x, axis=1) / size])
        move_in_view(distance, lengths)
        ratios = (0, 1), (t[-1], max(RATIO, lengths[:, 1].max() * bounded))
        mark_extent(highest, lengths, *ratios)
        if not (c and k):  # two eigenvalues add to 0
            for line in (positive, negative, falling, bound):
                move_in_view(line)
            lowest.set_data([], [])
            return Update(None, {"poles": poles}, _why_unsolved(k), diverging=True)
        found = ls.lyapunov_certificate(A, [[1, r * q**0.5], [r * q**0.5, q]])
        unit = np.linalg.norm(found.P, 2)
        for line, sign in ((positive, 1), (negative, -1)):
            move_in_view(line, *(zoom * arc for v in LEVELS for arc in level_curves(found.P, sign * v * unit, 7)))
        heights = np.column_stack([t, found.V(x) / (unit * size**2)])
        move_in_view(falling, heights)
        mark_extent(lowest, heights, *HEIGHTS)
        numbers: dict[str, object] = {"P =": found.P, "poles": poles}
        if found.decay_rate is None or found.overshoot is None:
            move_in_view(bound)
        else:
            envelope = np.column_stack([t, found.overshoot * np.exp(-found.decay_rate * t)])
            move_in_view(bound, envelope)
            mark_extent(highest, envelope, *ratios)
            numbers |= {"guaranteed decay rate": found.decay_rate, "overshoot": found.overshoot}
        remark = _remark(found) if x1 or x2 else "The origin is an equilibrium: the state stays there, and V stays 0."
        return Update(found, numbers, remark, diverging=not found)

    return Panel("Lyapunov's ellipses: every motion runs downhill in V", controls, canvas, update, _code)


def _why_unsolved(k: float) -> str:
    if k > 0:
        return "No P solves the equation: without damping every orbit is closed, and V cannot fall all the way round."
    if k == 0:
        return "No P solves the equation: without a spring the mass can rest at any x₁, and at rest V cannot fall."
    return "The two poles add to 0, so the equation has no unique solution. One of them is unstable."


def _remark(found: LyapunovCertificate) -> str:
    if found:
        return "P is positive definite: the level sets are ellipses, and every trajectory crosses them inwards."
    if found.growing == 1:
        return "P is indefinite: the level sets are hyperbolas, and the state escapes downhill, to where V < 0."
    return "P is negative definite: the level sets are ellipses again, but V < 0, so downhill is now outwards."
