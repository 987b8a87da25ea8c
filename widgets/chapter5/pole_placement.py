"""Move a plant's closed-loop poles, and see what speed costs."""

from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.spectrum import margins
from lstheory.models.reading import SystemLike

from ..canvas import Canvas
from ..listing import literal
from ..plant.drawing import (
    animate,
    axis_name,
    comparison,
    held,
    initial_state,
    mark_plant,
    matrices,
    pole_plane,
    signal_curves,
    time_axis,
)
from ..plant.panel import PlantPanel
from ..plant.poles import PoleControls
from ..plant.subject import Subject
from ..readout import times
from ..scales import limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values

MOST_OVERSHOOT = 5
LONGEST_FAILURE = 40
"""The most seconds for which a mechanism follows a slowly growing mode."""


@with_starting_values
def pole_placement(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the output and the input under u = Fx + kr, as the first output follows a step. `.result` is from `place`.

    A plant whose first output cannot follow a step, or only wildly, is released from an initial state instead.
    """
    return PlantPanel("Pole placement: speed costs effort", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, u = subject.sys, subject.outputs[0], subject.inputs[0]
    sliders = PoleControls(subject, "controllability", pace=2 * subject.rate, slope=0.75)
    followed = ls.StateSpace(G.A, G.B, G.C[:1], G.D[:1], G.dt)
    first, gentle = (replace(ls.place(G, sliders.at_pace(share)), plant=followed) for share in (1, 0.5))
    can_track, gentle_poles = _can_track(first), sliders.at_pace(0.5)
    tracks = can_track and not (G.n_inputs > 1 and _overshoots(first, subject.times(6 / subject.rate, 240)))
    name = "slow design" if sliders.slower(gentle_poles, sliders.at_pace(1)) else "grey design"
    start, end = [0.0] * G.n_states if tracks else subject.x0, 6 / subject.rate
    if subject.own and tracks:
        end = max(subject.transient(one.poles, partial(_step_error, one)) for one in (first, gentle))
    elif subject.own:
        end = max(subject.transient(one.poles, partial(_free_motion, one, start)) for one in (first, gentle))
    t = subject.times(end, 240, first.poles)

    def respond(loop: ls.StateFeedback, x0: Any, t: np.ndarray = t) -> ls.TimeResponse:
        return loop.simulate(t, x0, reference=1 if tracks else None)

    first_run, gentle_run = respond(first, start), respond(gentle, start)
    canvas = Canvas([["poles", "output", "input"]])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=1.9)
    outputs, efforts = (
        limits_around(first_run.y, gentle_run.y, room=1.4),
        limits_around(first_run.u, gentle_run.u, room=1.1 if subject.own else 1.6),
    )
    output = canvas.axes("output", time_axis(t), (axis_name([y], ""), *outputs))
    effort = canvas.axes("input", time_axis(t), (axis_name(subject.inputs, "input"), *efforts))

    controls = sliders.make_controls()
    sliders.add_marks(canvas, plane, "state", "closed loop")
    plot.mark_poles(plane, "reference", name, gentle.poles, markersize=7)
    mark_plant(plane, subject)
    response = canvas.curve(output, "state", "step response" if tracks else "free response", **held(subject))
    if tracks:
        plot.curve(output, "bound", "reference r", t[[0, -1]], [1, 1])
    move_inputs = signal_curves(canvas, effort, subject, "input", subject.inputs, t)
    gentle_y, gentle_u = (
        comparison(canvas, plot.curve(ax, "reference", name, **held(subject))) for ax in (output, effort)
    )
    animation = animate(canvas, subject, output, effort)
    for ax in (plane, output, effort):
        plot.legend_above(ax)

    @lru_cache(maxsize=1)
    def show_gentle(x0: tuple[float, ...]) -> float:
        run = respond(gentle, x0)
        gentle_y.set_data(t, run.y)
        gentle_u.set_data(t, run.u[:, 0])
        return np.abs(run.u).max()

    def update(x0: tuple[float, ...], **values: Any) -> Update:
        design = ls.place(G, poles := sliders.poles(values))
        loop = replace(design, plant=followed)
        run, gentle_peak = respond(loop, x0), show_gentle(x0)
        sliders.move_marks(values)
        response.set_data(t, run.y)
        move_inputs(run.u)
        growth = design.poles.real.max() if subject.mechanism else 0
        if 0 < growth < 4 / t[-1]:  # the plots end before the mechanism is seen to fail
            animation.play(respond(loop, x0, np.linspace(0, min(round(4 / growth + 1), LONGEST_FAILURE), 401)))
        else:
            animation.play(run)
        numbers = matrices({"F =": design.F} | ({"k =": loop.reference_gain.squeeze()} if tracks else {}))
        numbers |= matrices({"poles": design.poles + 0j})
        if not design.stable:
            where = "the inside of the unit circle" if G.discrete else "the open left half-plane"
            remark = f"Not asymptotically stable: a pole has left {where}"
            remark += "." if subject.own else f", so {y.symbol} never settles."  # a user's output may hide that mode
            return Update(design, numbers, remark, diverging=margins(design.poles, G.discrete).min() < 0)
        peak = numbers[f"peak {u.name}"] = np.abs(run.u).max()
        remark = f"The {name} needs no {u.name} from this state."
        if gentle_peak > 1e-9 * peak:
            aside = "" if sliders.slower(gentle_poles, poles) else ", which is no slower than this one"
            remark = f"The peak {u.name} is {times(peak / gentle_peak)} that of the {name}{aside}."
        if not tracks:
            why = "This" if can_track else f"No gain k lets {y.symbol} follow a step, so this"
            return Update(design, numbers, f"{remark} {why} is the free response from x(0).")
        return Update(design, numbers if any(x0) else numbers | _metrics(loop), remark)

    def code(**values: Any) -> str:
        return f"{subject.source}\nresult = ls.place(sys, {literal(sliders.poles(values))})"

    return Scene(controls, canvas, update, code, sliders.make_settings() | initial_state(start))


def _step_error(loop: ls.StateFeedback, t: np.ndarray) -> np.ndarray:
    return loop.simulate(t, reference=1).y - 1


def _overshoots(loop: ls.StateFeedback, t: np.ndarray) -> bool:
    """With several inputs, the gain that places the poles may leave the first output all but unable to hold a step."""
    return bool(np.abs(_step_error(loop, t)).max() > MOST_OVERSHOOT)


def _free_motion(loop: ls.StateFeedback, x0: list[float], t: np.ndarray) -> np.ndarray:
    return loop.simulate(t, x0).x


def _can_track(loop: ls.StateFeedback) -> bool:
    try:
        return loop.reference_gain is not None
    except ls.LinearSystemError:
        return False


def _metrics(loop: ls.StateFeedback) -> dict[str, Any]:
    try:
        step = ls.step_metrics(loop.closed_loop(loop.reference_gain))
    except ls.LinearSystemError:  # it rings too long to follow, which the picture shows
        return {}
    return {"overshoot (%)": step.overshoot, "within 2 % from (s)": step.settling_time}
