"""Move a plant's closed-loop poles, and see what speed costs."""

from dataclasses import replace
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.spectrum import margins
from lstheory.models.reading import SystemLike

from ..canvas import Canvas
from ..listing import literal
from ..plant.drawing import axis_name, held, if_small, pole_plane, signal_curves, time_axis
from ..plant.panel import PlantPanel
from ..plant.poles import PoleControls
from ..plant.subject import Subject
from ..readout import times
from ..scales import limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values


@with_starting_values
def pole_placement(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the output and the input under u = Fx + kr, as the first output follows a step. `.result` is from `place`.

    A plant whose first output cannot follow a step is released from an initial state instead.
    """
    return PlantPanel("Pole placement: speed costs effort", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, y, u = subject.sys, subject.outputs[0], subject.inputs[0]
    sliders = PoleControls(subject, "controllability", pace=2 * subject.rate, slope=0.75)
    first, gentle = (ls.place(G, sliders.at_pace(share)) for share in (1, 0.5))
    t = subject.times(6 / subject.rate, 300, first.poles)
    followed = ls.StateSpace(G.A, G.B, G.C[:1], G.D[:1], G.dt)
    tracks = _can_track(replace(first, plant=followed))

    def respond(design: ls.StateFeedback) -> ls.TimeResponse:
        loop = replace(design, plant=followed)
        return loop.simulate(t, reference=1) if tracks else loop.simulate(t, subject.x0)

    first_run, gentle_run = respond(first), respond(gentle)
    canvas = Canvas([["poles", "output", "input"]])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=2.6, beside=ls.poles(G))
    output = canvas.axes(
        "output", time_axis(t), (axis_name([y], ""), *limits_around(first_run.y, gentle_run.y, room=2))
    )
    efforts = limits_around(first_run.u, gentle_run.u, room=3)
    effort = canvas.axes("input", time_axis(t), (axis_name(subject.inputs, "input"), *efforts))

    controls = sliders.make_controls()
    sliders.add_marks(canvas, plane, "state", "closed loop")
    plot.mark_poles(plane, "reference", "slow design", gentle.poles, markersize=7)
    plot.mark_poles(plane, "bound", "plant", ls.poles(G), markersize=5, markeredgewidth=1)
    response = canvas.curve(output, "state", "step response" if tracks else "free response", **held(subject))
    plot.curve(output, "reference", "slow design", t, gentle_run.y, **held(subject))
    if tracks:
        plot.curve(output, "bound", "reference r", t[[0, -1]], [1, 1])
    move_inputs = signal_curves(canvas, effort, subject, "input", subject.inputs, t)
    plot.curve(effort, "reference", "slow design", t, gentle_run.u[:, 0], **held(subject))
    for ax in (plane, output, effort):
        plot.legend_above(ax)

    def update(**values: Any) -> Update:
        design = ls.place(G, sliders.poles(values))
        run, loop = respond(design), replace(design, plant=followed)
        sliders.move_marks(values)
        response.set_data(t, run.y)
        move_inputs(run.u)
        numbers = if_small({"F =": design.F} | ({"k =": loop.reference_gain.squeeze()} if tracks else {}))
        numbers |= if_small({"poles": design.poles + 0j})
        if not design.stable:
            where = "the inside of the unit circle" if G.discrete else "the open left half-plane"
            remark = f"Not asymptotically stable: a pole has left {where}, so {y.symbol} never settles."
            return Update(design, numbers, remark, diverging=margins(design.poles, G.discrete).min() < 0)
        peak = numbers[f"peak {u.name}"] = np.abs(run.u).max()
        remark = f"The peak {u.name} is {times(peak / np.abs(gentle_run.u).max())} that of the slow design."
        if not tracks:
            return Update(design, numbers, f"{remark} No gain k lets {y.symbol} follow a step, so x(0) is displaced.")
        return Update(design, numbers | _metrics(loop), remark)

    def code(**values: Any) -> str:
        return f"{subject.source}\nresult = ls.place(sys, {literal(sliders.poles(values))})"

    return Scene(controls, canvas, update, code)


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
