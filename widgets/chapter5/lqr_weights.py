"""Weigh a plant's error against its input, and see where the optimal poles go."""

from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..canvas import Canvas
from ..controls import log_slider
from ..pinning import never_pin
from ..plant.drawing import (
    LINES,
    animate,
    axis_name,
    comparison,
    held,
    initial_state,
    matrices,
    pole_plane,
    signal_curves,
    time_axis,
)
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import StateWeights, Typed, Weight, as_matrix, matrix_box, weight_code
from ..readout import written
from ..scales import limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values

MOST_BRANCHES = 8
COSTLY = 10
"""The input weight of the design that is drawn for comparison."""


@with_starting_values
def lqr_weights(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the return from an initial state under Q = diag(q₁, q₂, …) and RI, or typed matrices.

    `.result` is from `lqr`.
    """
    return PlantPanel("LQR weights: the price of effort chooses the poles", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, x0, weights, inputs = subject.sys, subject.x0, StateWeights(subject), np.eye(subject.sys.n_inputs)

    @lru_cache(maxsize=1)
    def costly(Q: Weight) -> ls.Regulator:
        return ls.lqr(G, Q, COSTLY * inputs)

    first, dear = ls.lqr(G, weights.Q(weights.start), inputs), costly(_rows(weights.Q(weights.start)))
    part, shown = ("x", subject.states) if G.n_states <= len(LINES["state"]) else ("y", subject.outputs)
    end = min(7 / subject.decay(dear.poles), 30 / subject.rate)
    if subject.own:
        end = subject.transient(first.poles, lambda t: getattr(first.simulate(t, x0), part))
    t, u = subject.times(end, 200, first.poles), subject.inputs[0]
    first_run, dear_run = first.simulate(t, x0), dear.simulate(t, x0)

    canvas = Canvas([["poles", "state", "input"]])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=3 if G.n_states == 2 else 1.35)
    motion = limits_around(getattr(first_run, part), getattr(dear_run, part)[:, 0], room=1.5)
    state = canvas.axes("state", time_axis(t), (axis_name(shown, shown[0].name if part == "y" else "state"), *motion))
    efforts = limits_around(first_run.u, room=1.7)
    effort = canvas.axes("input", time_axis(t), (axis_name(subject.inputs, "input"), *efforts))

    price = log_slider(f"R, weight on the {u.name}{'s' * (G.n_inputs > 1)}", 1, 0.01 if subject.own else 0.1, 100)
    controls = weights.make_controls() | {"R": price}
    boxes = matrix_box("Q", G.n_states, list(controls)[:-1]) | matrix_box("R", G.n_inputs)
    locus = canvas.curve(plane, "bound", "as R varies" if G.n_states <= MOST_BRANCHES else None)
    never_pin(locus)
    marks = canvas.moving(plot.mark_poles(plane, "state", "optimal poles"))
    move_states = signal_curves(canvas, state, subject, "state", shown, t)
    move_inputs = signal_curves(canvas, effort, subject, "input", subject.inputs, t)
    label, style = f"R = {COSTLY}{'I' * (G.n_inputs > 1)}", held(subject)
    dear_marks = comparison(canvas, plot.mark_poles(plane, "reference", label, markersize=7))
    dear_state = comparison(canvas, plot.curve(state, "reference", f"{shown[0].symbol} for {label}", **style))
    dear_input = comparison(canvas, plot.curve(effort, "reference", label, **style))
    animation = animate(canvas, subject, state, effort)
    for ax in (plane, state, effort):
        plot.legend_above(ax, 3 if ax is state and len(shown) > 3 else 2)
    canvas.keep_in_view(plane, "xy", markers=[marks, dear_marks])

    @lru_cache(maxsize=1)
    def show_costly(Q: Weight, x0: tuple[float, ...]) -> None:
        design = costly(Q)
        run = design.simulate(t, x0)
        plot.move_poles(dear_marks, design.poles)
        dear_state.set_data(t, getattr(run, part)[:, 0])
        dear_input.set_data(t, run.u[:, 0])

    @lru_cache(maxsize=1)
    def show_locus(Q: Weight, R: Typed) -> None:
        """A typed R varies as a whole, so that the locus passes through its poles."""
        points = np.empty((0, G.n_states))
        with suppress(ls.LinearSystemError):  # an extreme weight on the locus is no fault of this design
            design = ls.lqr(G, Q, COSTLY * np.array(R)) if R else costly(Q)
            points = design.locus(np.logspace(-6, 4, 30 if G.discrete else 90))
        plot.move_poles(locus, np.vstack([points, np.full(G.n_states, np.nan)]).T.ravel())  # NaN lifts the pen

    def update(R: float, x0: tuple[float, ...], Q_matrix: Typed, R_matrix: Typed = None, **values: float) -> Update:
        q = tuple(values.values())
        Q = Q_matrix or _rows(weights.Q(q))
        design = ls.lqr(G, Q, as_matrix(R_matrix or R, G.n_inputs))
        run = design.simulate(t, x0)
        show_costly(Q, x0)
        if G.n_states <= MOST_BRANCHES:
            show_locus(Q, R_matrix)
        plot.move_poles(marks, design.poles)
        move_states(getattr(run, part))
        move_inputs(run.u)
        animation.play(run)
        numbers = matrices({"F =": design.F, "poles": design.poles + 0j})
        numbers |= {"cost from this start": design.cost(x0), f"peak {u.name}": np.abs(run.u).max()}
        if Q_matrix or R_matrix:
            return Update(design, numbers, "The gain stays the same if Q and R are multiplied by the same number.")
        *most, last = (f"{symbol}/R = {written(weight / R)}" for symbol, weight in zip(weights.symbols, q, strict=True))
        return Update(design, numbers, f"The gain depends only on {', '.join(most)}{' and ' * bool(most)}{last}.")

    def code(**values: Any) -> str:
        Q = "Q_matrix" if values["Q_matrix"] else weights.code
        return f"{subject.source}\nresult = ls.lqr(sys, {Q}, {weight_code('R', G.n_inputs, values)})"

    return Scene(controls, canvas, update, code, boxes | initial_state(x0))


def _rows(matrix: np.ndarray) -> Weight:
    return tuple(map(tuple, matrix.tolist()))
