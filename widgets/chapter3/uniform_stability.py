"""Start a time-varying system later, and see whether it peaks higher or decays more slowly."""

from functools import cache, lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider
from ..dragging import move_across
from ..drawing import DOT
from ..listing import literal
from ..panel import Panel
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values
from ..zooming import unseen_corners

LATEST, DURATION = 10, 12
FADING = "−1/(1 + t)"

SYSTEMS = {
    "[−1 t; 0 −1]": (
        ls.plants.growing_shear,
        "Every run dies away, but the peak grows with t₀ > 0: by the formula for Φ, no one bound serves every t₀.",
    ),
    FADING: (
        ls.plants.fading_decay,
        "No run grows, so it is uniformly stable, but halving takes 1 + t₀: the decay is not uniform.",
    ),
    "[−1 t; −t −1]": (
        ls.plants.damped_rotation,
        "A varies with time, yet every start gives the one curve exp(−τ): it is uniformly exponentially stable.",
    ),
}


@with_starting_values
def uniform_stability() -> Panel:
    """Follow ‖Φ(t₀ + τ; t₀)‖ from a chosen t₀. `.result` is a `TransitionGrowth`.

    It holds the starts 0, 1, …, 10 if t₀ is one of them, and otherwise t₀ alone.
    """
    controls = {
        "start": slider(
            "t₀, starting time (s)",
            6,
            0,
            LATEST,
            1,
            Domain(-1000, 1000, why="Further out A(t) takes too long to integrate."),
        ),
        "system": choice("A(t)", list(SYSTEMS)),
    }

    canvas = Canvas([["norm", "peak", "time"]], widths=[2, 1, 1])
    norm, peak, time = canvas["norm"], canvas["peak"], canvas["time"]
    # The limits never shrink, or they would zoom in on the rounding errors between times that are equal.
    norm.set(xlim=(0, DURATION), ylim=(0, 4.5))
    peak.set(xlim=(-0.6, LATEST + 0.6), ylim=(0, 4.5))
    time.set(xlim=(-0.6, LATEST + 0.6), ylim=(0, 6))
    plot.label_axes(norm, "τ, time since the start (s)", "‖Φ‖, the largest |x| / |x(t₀)|")
    plot.label_axes(peak, "starting time t₀ (s)", "peak of ‖Φ‖")
    plot.label_axes(time, "starting time t₀ (s)", "τ to stay below ½ (s)")

    first = plot.curve(norm, "reference", "from t₀ = 0", linewidth=4)
    norm.axhline(0.5, label="½", **plot.ROLES["bound"])
    peaks, times = (plot.curve(ax, "reference", "each start", marker="o", markersize=4) for ax in (peak, time))
    chosen = canvas.curve(norm, "state", "from this t₀")
    this_peak, this_time = (canvas.curve(ax, "state", "this t₀", **DOT) for ax in (peak, time))
    for mark in (this_peak, this_time):
        canvas.draggable(mark, move_across("start"))
    canvas.keep_in_view(time, "y", markers=[times, this_time])
    canvas.keep_in_view(time, "x", markers=[this_time])
    canvas.keep_in_view(peak, "xy", markers=[this_peak])
    top = unseen_corners(canvas, norm)
    canvas.keep_in_view(norm, "y", markers=[top])
    plot.legend_above(norm, 3)
    plot.legend_above(peak, 1)
    plot.legend_above(time, 1)

    @cache
    def growth_of(system: str) -> ls.TransitionGrowth:
        return ls.transition_growth(SYSTEMS[system][0](), np.arange(LATEST + 1), DURATION, fraction=0.5, samples=97)

    @lru_cache(maxsize=1)
    def show_every_start(system: str) -> ls.TransitionGrowth:
        growth = growth_of(system)
        first.set_data(growth.elapsed, growth.norms[0])
        peaks.set_data(growth.starts, growth.peaks)
        times.set_data(growth.starts, growth.settling_times)
        canvas.forget_background()
        return growth

    def update(start: float, system: str) -> Update:
        if system == FADING and start <= -1:
            raise ls.LinearSystemError("t₀ must be above −1 for this system, since −1/(1 + t) has no value at t = −1.")
        growth, row = show_every_start(system), int(start)
        if start not in growth.starts:
            G, duration = SYSTEMS[system][0](), _duration(start, system)
            growth, row = ls.transition_growth(G, [start], duration, fraction=0.5, samples=97), 0
        norm.set_xlim(0, growth.elapsed[-1])
        top.set_data([0], [growth.peaks[row]])
        chosen.set_data(growth.elapsed, growth.norms[row])
        this_peak.set_data([start], [growth.peaks[row]])
        this_time.set_data([start], [growth.settling_times[row]])
        numbers = {
            "peak": growth.peaks[row],
            "at τ (s)": growth.peak_times[row],
            "stays below ½ from τ (s)": growth.settling_times[row],
        }
        return Update(growth, numbers, SYSTEMS[system][1])

    return Panel("Uniform stability: does it matter when the motion starts?", controls, canvas, update, _code)


def _duration(start: float, system: str) -> float:
    """Run until the norm has halved for good."""
    return max(DURATION, 1.2 * (1 + start) * (system == FADING))


def _code(start: float, system: str) -> str:
    starts, duration, row = f"range({LATEST + 1})", str(DURATION), "start"
    if start not in range(LATEST + 1):
        starts, duration, row = "[start]", literal(_duration(start, system)), "0"
    return f"""
        G = ls.plants.{SYSTEMS[system][0].__name__}()
        result = ls.transition_growth(G, {starts}, {duration}, fraction=0.5, samples=97)
        peak, halving_time = result.peaks[{row}], result.settling_times[{row}]
    """
