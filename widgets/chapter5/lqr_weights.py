"""Weigh a plant's error against its input, and see where the optimal poles go."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..canvas import Canvas
from ..controls import log_slider
from ..pinning import never_pin
from ..plant.drawing import LINES, axis_name, held, if_small, pole_plane, signal_curves, time_axis
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..plant.weights import StateWeights, times_identity
from ..readout import written
from ..scales import limits_around
from ..scene import Scene, Update
from ..starting import with_starting_values

MOST_BRANCHES = 8


@with_starting_values
def lqr_weights(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show the return from an initial state under the weights Q = diag(q₁, q₂, …) and RI. `.result` is from `lqr`."""
    return PlantPanel("LQR weights: the price of effort chooses the poles", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, x0, weights, inputs = subject.sys, subject.x0, StateWeights(subject), np.eye(subject.sys.n_inputs)
    first, dear = (ls.lqr(G, weights.Q(weights.start), price * inputs) for price in (1, 10))
    decay = -subject.continuous(dear.poles).real.max()
    t, u = subject.times(min(7 / decay, 30 / subject.rate), 250, first.poles), subject.inputs[0]
    first_run, dear_run = first.simulate(t, x0), dear.simulate(t, x0)
    part, shown = ("x", subject.states) if G.n_states <= len(LINES["state"]) else ("y", subject.outputs)

    canvas = Canvas([["poles", "state", "input"]])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles, room=2.6)
    motion = limits_around(getattr(first_run, part), getattr(dear_run, part), room=1.9)
    state = canvas.axes("state", time_axis(t), (axis_name(shown, shown[0].name if part == "y" else "state"), *motion))
    effort = canvas.axes(
        "input", time_axis(t), (axis_name(subject.inputs, "input"), *limits_around(first_run.u, room=2.3))
    )

    price = log_slider(f"R, weight on the {u.name}{'s' * (G.n_inputs > 1)}", 1, 0.1, 100)
    controls = weights.make_controls() | {"R": price}
    locus = canvas.curve(plane, "bound", "as R varies" if G.n_states <= MOST_BRANCHES else None)
    never_pin(locus)
    marks = canvas.moving(plot.mark_poles(plane, "state", "optimal poles"))
    plot.mark_poles(plane, "reference", "R = 10", dear.poles, markersize=7)
    move_states = signal_curves(canvas, state, subject, "state", shown, t)
    plot.curve(state, "reference", f"{shown[0].symbol} for R = 10", t, getattr(dear_run, part)[:, 0], **held(subject))
    move_inputs = signal_curves(canvas, effort, subject, "input", subject.inputs, t)
    plot.curve(effort, "reference", "R = 10", t, dear_run.u[:, 0], **held(subject))
    for ax in (plane, state, effort):
        plot.legend_above(ax, 3 if ax is state and len(shown) > 2 else 2)
    for letter in "xy":
        canvas.keep_in_view(plane, letter, markers=[marks])

    @lru_cache(maxsize=1)
    def branches(shape: tuple[float, ...]) -> np.ndarray:
        prices = np.logspace(-6, 6, 30 if G.discrete else 140)
        points = ls.lqr(G, weights.Q(weights.start[0] * np.array(shape)), inputs).locus(prices)
        return np.vstack([points, np.full(G.n_states, np.nan)]).T.ravel()  # NaN lifts the pen between branches

    def update(R: float, **values: float) -> Update:
        q = np.array(list(values.values()))
        design = ls.lqr(G, weights.Q(q), R * inputs)
        run = design.simulate(t, x0)
        plot.move_poles(locus, branches(tuple(q / q[0])) if G.n_states <= MOST_BRANCHES else [])
        plot.move_poles(marks, design.poles)
        move_states(getattr(run, part))
        move_inputs(run.u)
        numbers = if_small({"F =": design.F, "poles": design.poles + 0j})
        numbers |= {"cost from this start": design.cost(x0), f"peak {u.name}": np.abs(run.u).max()}
        *most, last = (f"{symbol}/R = {written(weight / R)}" for symbol, weight in zip(weights.symbols, q, strict=True))
        return Update(design, numbers, f"The gain depends only on {', '.join(most)}{' and ' * bool(most)}{last}.")

    code = f"{subject.source}\nresult = ls.lqr(sys, {weights.code}, {times_identity('R', G.n_inputs)})"
    return Scene(controls, canvas, update, code)
