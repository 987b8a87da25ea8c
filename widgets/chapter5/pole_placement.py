"""Move the servo's closed-loop poles, and see what speed costs."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

COMPLEX, REAL = "σ ± jd", "σ ± d"
BAND = 0.02


@with_starting_values
def pole_placement() -> Panel:
    """Show the step response and the torque of the servo under u = Fx + kr. `.result` is from `place`."""
    servo, t = ls.plants.servo(), np.linspace(0, 6, 301)
    controls = {
        "centre": slider("σ, centre of the poles (1/s)", -2, -5, 1, 0.05),
        "spread": slider("d, distance from it (1/s)", 1.5, 0, 5, 0.05),
        "kind": choice("the pair is", [COMPLEX, REAL]),
    }

    canvas = Canvas([["poles", "angle", "torque"]])
    plane = canvas["poles"]
    plot.complex_plane(plane, (-7.5, 2.5), 5.6)
    angle = canvas.axes("angle", ("time (s)", 0, 6), ("angle θ (rad)", -0.1, 2.1))
    torque = canvas.axes("torque", ("time (s)", 0, 6), ("torque u (rad/s²)", -6, 18))

    gentle = ls.place(servo, [-1 + 0.75j, -1 - 0.75j])
    gentle_run = gentle.simulate(t, reference=1)
    marks = canvas.moving(plot.mark_poles(plane, "state", "closed loop"))
    plot.mark_poles(plane, "reference", "slow design", gentle.poles, markersize=7)
    plot.mark_poles(plane, "bound", "plant", ls.poles(servo), markersize=5, markeredgewidth=1)
    response = canvas.curve(angle, "state", "step response")
    plot.curve(angle, "reference", "slow design", t, gentle_run.y)
    plot.curve(angle, "bound", "reference r", [0, 6], [1, 1])
    effort = canvas.curve(torque, "input", "control effort")
    plot.curve(torque, "reference", "slow design", t, gentle_run.u)
    for ax in (plane, angle, torque):
        plot.legend_above(ax)
    canvas.keep_in_view(plane, "x", markers=[marks])

    def update(centre: float, spread: float, kind: str) -> Update:
        offset = spread * (1j if kind == COMPLEX else 1)
        design = ls.place(servo, [centre + offset, centre - offset])
        run = design.simulate(t, reference=1)
        plot.move_poles(marks, design.poles)
        response.set_data(t, run.y)
        effort.set_data(t, run.u)
        peak = np.abs(run.u).max()
        numbers = {"F =": design.F, "k =": design.reference_gain.item(), "poles": design.poles}
        if not design.stable:
            remark = "Not asymptotically stable: a pole has left the open left half-plane, so θ never settles."
            return Update(design, numbers, remark, diverging=design.poles.real.max() > 0)
        remark = f"The peak torque is {peak / np.abs(gentle_run.u).max():.3g} times that of the slow design."
        numbers |= {"highest θ shown": run.y.max(), "peak torque": peak}
        # The loop is a damped spring, whose energy only falls. So a small energy at the end keeps θ in the band.
        if (run.x[-1, 0] - 1) ** 2 + run.x[-1, 1] ** 2 / design.reference_gain.item() < BAND**2:
            numbers["within 2 % from (s)"] = t[np.flatnonzero(np.abs(run.y - 1).ravel() > BAND)[-1] + 1]
        return Update(design, numbers, remark)

    return Panel("Pole placement: speed costs effort", controls, canvas, update)
