"""Move two poles and a zero about the s-plane or the z-plane, and see the responses that they make."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.spectrum import margins

from ..canvas import Canvas
from ..controls import choice, slider
from ..domains import RATE, drawable
from ..dragging import move_across
from ..panel import Panel
from ..pinning import never_pin
from ..pole_pair import COMPLEX, REAL, move_pair, pair
from ..scene import Update
from ..starting import with_starting_values
from .pole_zero_model import END, S_PLANE, Z_PLANE, after_cancelling, code, instants, model, remark

RADIUS = 1.2


@dataclass(frozen=True)
class Responses:
    """The model after any cancellation, its responses, and whether both poles decay, a cancelled one included."""

    system: ls.TransferFunction
    impulse: ls.TimeResponse
    step: ls.TimeResponse
    stable: bool


@with_starting_values
def poles_and_response() -> Panel:
    """Show k(s - c)/((s - p₁)(s - p₂)), or the same in z, with k set for a gain of 1 at rest if there is one."""
    controls = {
        "centre": slider("σ, centre of the poles", -0.4, -1.2, 1.2, 0.05, RATE),
        "spread": slider("d, distance from it", 0.8, 0, 1, 0.05, drawable(0, 1000)),
        "zero": slider("c, the zero", -0.6, -2, 2, 0.05, RATE),
        "kind": choice("the poles are", [COMPLEX, REAL]),
        "plane": choice("the plane is", [S_PLANE, Z_PLANE]),
    }

    canvas = Canvas([["plane", "impulse", "step"]], widths=[1.4, 1, 1])
    ax = canvas["plane"]
    scenery = {S_PLANE: plot.complex_plane(ax, (-RADIUS, RADIUS), RADIUS), Z_PLANE: plot.z_plane(ax, RADIUS)}
    crosses = canvas.moving(plot.mark_poles(ax, "state", "poles"))
    ring = canvas.moving(plot.mark_zeros(ax, "input", "zero"))
    canvas.axes("impulse", ("", -0.5, END + 0.5), ("impulse response", -0.7, 1.7))
    canvas.axes("step", ("", -0.5, END + 0.5), ("step response", -0.35, 1.95))
    unit = plot.curve(canvas["step"], "bound", None, [0, END], [1, 1])
    plain = canvas.curve(canvas["step"], "reference", "without the zero")
    stems = [canvas.curve(canvas[name], "state", linewidth=0.7) for name in ("impulse", "step")]
    curves = [canvas.curve(canvas[name], "state", "with the zero") for name in ("impulse", "step")]
    canvas.draggable(crosses, move_pair(controls))
    canvas.draggable(ring, move_across("zero"))
    canvas.keep_in_view(ax, "xy", markers=[crosses, ring])
    never_pin(plain, *stems)

    @lru_cache(maxsize=1)
    def switch_to(plane: str) -> None:
        """Redraw what does not move."""
        discrete = plane == Z_PLANE
        for name, artists in scenery.items():
            for artist in artists:
                artist.set_visible(name == plane)
        plot.label_axes(ax, *(("Re z", "Im z") if discrete else ("Re s (1/s)", "Im s (rad/s)")))
        for line in (plain, *curves):
            line.set(**plot.dots("state") if discrete else {"linestyle": "-", "marker": "none"})
        for name in ("impulse", "step"):
            canvas[name].set_xlabel("sample k" if discrete else "time (s)")
            plot.legend_above(canvas[name], 1)
        plot.legend_above(ax)
        canvas.unpin()  # the axes now mean something else

    @lru_cache(maxsize=1)
    def run_until(end: float, samples: int) -> np.ndarray:
        for name in ("impulse", "step"):
            canvas[name].set_xlim(-end / 30, end + end / 30)
        unit.set_xdata([0, end])
        canvas.forget_background()
        return np.linspace(0, end, samples)

    def update(centre: float, spread: float, zero: float, kind: str, plane: str) -> Update:
        switch_to(plane)
        poles, discrete = pair(centre, spread, kind).round(12), plane == Z_PLANE
        t = run_until(*instants(poles, discrete))
        zeros, left = after_cancelling(zero, poles)
        G = model(zeros, left, discrete)
        inside = margins(poles, discrete).round(12)
        result = Responses(G, ls.impulse_response(G, t), ls.step_response(G, t), bool(inside.min() > 0))
        plot.move_poles(crosses, poles)
        plot.move_poles(ring, [zero])
        plain.set_data(t, ls.step_response(model([], poles, discrete), t).y)
        for line, stem, run in zip(curves, stems, (result.impulse, result.step), strict=True):
            line.set_data(t, run.y)
            if discrete:
                stem.set_data(*plot.stems(t, run.y))
            else:
                stem.set_data([], [])
        numbers = {f"G({plane[0]}) =": G.as_text().replace("^2", "²").replace("-", "−"), "poles": poles}
        if discrete:
            numbers["largest |pole|"] = np.abs(poles).max()
        if result.stable:
            numbers |= {"lowest step value shown": result.step.y.min(), "highest": result.step.y.max()}
        growing = inside.min() < 0 or (inside.max() == 0 and poles[0] == poles[1])
        return Update(result, numbers, remark(left, zero, result.stable, discrete), diverging=bool(growing))

    return Panel("Poles choose the modes, and the zero weighs them", controls, canvas, update, code)
