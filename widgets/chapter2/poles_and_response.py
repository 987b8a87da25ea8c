"""Move two poles and a zero about the s-plane or the z-plane, and see the responses that they make."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.spectrum import margins

from ..canvas import Canvas
from ..controls import choice, slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

S_PLANE, Z_PLANE = "s (continuous)", "z (discrete)"
COMPLEX, REAL = "σ ± jd", "σ ± d"
END, RADIUS = 15, 1.6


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
        "centre": slider("σ, centre of the poles", -0.4, -1.2, 1.2, 0.05),
        "spread": slider("d, distance from it", 0.8, 0, 1, 0.05),
        "zero": slider("c, the zero", -0.6, -2, 2, 0.05),
        "kind": choice("the poles are", [COMPLEX, REAL]),
        "plane": choice("the plane is", [S_PLANE, Z_PLANE]),
    }

    canvas = Canvas([["plane", "impulse", "step"]], widths=[1.6, 1, 1])
    ax = canvas["plane"]
    scenery = {S_PLANE: plot.complex_plane(ax, (-RADIUS, RADIUS), RADIUS), Z_PLANE: plot.z_plane(ax, RADIUS)}
    crosses = canvas.moving(plot.mark_poles(ax, "state", "poles"))
    ring = canvas.moving(plot.mark_zeros(ax, "input", "zero"))
    canvas.axes("impulse", ("", -0.5, END + 0.5), ("impulse response", -2, 2.5))
    canvas.axes("step", ("", -0.5, END + 0.5), ("step response", -1, 2.5))
    plot.curve(canvas["step"], "bound", None, [0, END], [1, 1])
    plain = canvas.curve(canvas["step"], "reference", "without the zero")
    stems = [canvas.curve(canvas[name], "state", linewidth=0.7) for name in ("impulse", "step")]
    curves = [canvas.curve(canvas[name], "state", "with the zero") for name in ("impulse", "step")]

    @lru_cache(maxsize=1)
    def switch_to(plane: str) -> np.ndarray:
        """Redraw what does not move, and return the instants."""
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
        canvas.forget_background()
        return np.linspace(0, END, END + 1 if discrete else 151)

    def update(centre: float, spread: float, zero: float, kind: str, plane: str) -> Update:
        t, discrete = switch_to(plane), plane == Z_PLANE
        poles = np.round(centre + spread * np.array([1j, -1j] if kind == COMPLEX else [1 + 0j, -1]), 12)
        cancelled = np.flatnonzero(poles == zero)[:1]
        left = np.delete(poles, cancelled)
        G = _model([] if cancelled.size else [zero], left, discrete)
        inside = margins(poles, discrete).round(12)
        result = Responses(G, ls.impulse_response(G, t), ls.step_response(G, t), bool(inside.min() > 0))
        plot.move_poles(crosses, poles)
        plot.move_poles(ring, [zero])
        plain.set_data(t, ls.step_response(_model([], poles, discrete), t).y)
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
        return Update(result, numbers, _remark(left, zero, result.stable, discrete), diverging=bool(growing))

    return Panel("Poles choose the modes, and the zero weighs them", controls, canvas, update)


def _model(zeros: list[float], poles: np.ndarray, discrete: bool) -> ls.TransferFunction:
    num, den = np.atleast_1d(np.poly(zeros)), np.poly(poles).real.round(12)
    above, below = (np.round(np.polyval(part, int(discrete)), 12) for part in (num, den))
    return ls.TransferFunction(num * (below / above if above and below else 1), den, 1 if discrete else None)


def _remark(left: np.ndarray, zero: float, stable: bool, discrete: bool) -> str:
    """Say what matters most about the zero and the poles that it has `left` uncancelled."""
    margin, rest = margins(left, discrete).round(12).min(), int(discrete)
    if margin < 0:
        return f"A pole is {'outside the unit circle' if discrete else 'in the right half-plane'}, so its mode grows."
    if margin == 0:
        return f"A pole is on the {'unit circle' if discrete else 'imaginary axis'}, so its mode never dies out."
    if len(left) == 1:
        hidden = "" if stable else " That mode does not decay, and the least mismatch brings it back."
        return f"The zero cancels a pole, and one mode is left in the response.{hidden}"
    if zero == rest:
        return f"A zero at {rest} blocks a constant input, so the step response returns to 0."
    if zero > rest:
        where = "beyond z = 1" if discrete else "in the right half-plane"
        return f"The zero is {where}, so the step response sets off the wrong way."
    if left.imag.any():
        turn = f"{np.angle(left[0], deg=True):.3g}° each sample" if discrete else f"{left[0].imag:.3g} rad/s"
        return f"The complex pair makes a decaying oscillation, which turns at {turn}."
    if discrete and left.real.min() < 0:
        return "A negative real pole makes a mode that changes sign at every sample."
    return "Both poles are real, so their modes decay without oscillating."
