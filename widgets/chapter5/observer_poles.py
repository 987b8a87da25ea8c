"""Speed up an observer, and see the sensor's noise come through."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.linalg.spectrum import margins
from lstheory.models.reading import SystemLike

from ..animation import Ghost
from ..canvas import Canvas
from ..controls import log_slider
from ..listing import literal
from ..plant.drawing import animate, axis_name, held, initial_state, mark_plant, matrices, pole_plane, time_axis
from ..plant.panel import PlantPanel
from ..plant.poles import PoleControls
from ..plant.subject import Subject
from ..plant.weights import Typed, Weight, as_matrix, matrix_box
from ..readout import times
from ..scales import decade, limits_around
from ..scene import Scene, Update
from ..sliders import NOT_NEGATIVE
from ..starting import with_starting_values


@with_starting_values
def observer_poles(sys: SystemLike | str | None = None, rate: float | None = None) -> PlantPanel:
    """Show an observer that starts from a wrong guess and reads noisy outputs. `.result` is from `observer`."""
    return PlantPanel("Observer poles: a faster observer passes more noise", _scene, sys, rate)


def _scene(subject: Subject) -> Scene:
    G, rate = subject.sys, subject.rate
    sliders = PoleControls(subject, "observability", pace=4 * rate, slope=0.5)
    first, slow = (ls.observer(G, sliders.at_pace(share)) for share in (1, 0.25))
    slow_poles = sliders.at_pace(0.25)
    name = "slow observer" if sliders.slower(slow_poles, sliders.at_pace(1)) else "grey observer"
    corrected = np.abs(first.L).max(axis=1) / subject.state_sizes
    hidden = max(range(G.n_states), key=lambda i: (corrected[i] > 1e-9 * corrected.max(), not G.C[:, i].any(), i))
    y, x = subject.outputs[0], subject.states[hidden]
    t, F = subject.times(subject.watchable(8 / rate), 320, first.poles), subject.holding_gain
    push = np.outer(-1.5 * np.cos(1.2 * rate * t), np.ones(G.n_inputs))
    omega = np.geomspace(rate / 10, np.pi / G.dt if G.dt else max(100 * rate, 5 * np.abs(first.poles).max()), 120)
    noise = decade(1e-3 * subject.output_sizes.min() ** 2 / (rate * (G.dt or 1)))

    def watch(design: ls.Observer, V: Weight, x0: Any) -> tuple[ls.Estimation, np.ndarray, np.ndarray]:
        """Return the run, and the output and the hidden state as they are and as they are estimated."""
        run = design.simulate(t, push, x0, V=as_matrix(V, G.n_outputs), F=F)
        true, guessed = ([z @ G.C[0] + run.u @ G.D[0], z[:, hidden]] for z in (run.x, run.estimate))
        return run, np.array(true), np.array(guessed)

    def noise_gain(design: ls.Observer) -> np.ndarray:
        return np.linalg.norm(ls.frequency_response(design.noise_to_error, omega).values[:, hidden], axis=1)

    @lru_cache(maxsize=2)
    def jitter(design: ls.Observer, V: Weight) -> float:
        return np.sqrt(max(design.error_covariance(W=None, V=as_matrix(V, G.n_outputs))[hidden, hidden], 0))

    if subject.own and jitter(first, 1):  # the noise must not bury the hidden state
        bearable = 0.1 * np.abs(watch(first, 0, subject.x0)[1][1]).max() / jitter(first, 1)
        noise = min(noise, decade(bearable**2))

    canvas = Canvas([["poles", "output", "gain"], ["poles", "hidden", "gain"]], widths=[1, 2.1, 1.15])
    plane = canvas["poles"]
    pole_plane(plane, subject, first.poles)
    run, true, guessed = watch(first, noise, subject.x0)
    output = canvas.axes(
        "output", time_axis(t, False), (axis_name([y], ""), *limits_around(run.y[:, 0], true[0], room=1.3))
    )
    inner = canvas.axes("hidden", time_axis(t), (axis_name([x], ""), *limits_around(true[1], guessed[1], room=1.5)))
    gains = np.append(noise_gain(first), noise_gain(slow))
    top = 5 * (gains.max() or 1)
    floor = max(gains.min() / 2, top / 1e6)
    gain = canvas.axes(
        "gain", ("frequency (rad/s)", omega[0], omega[-1]), (f"noise → error in {x.symbol}", floor, top), "xy"
    )
    plot.log_axis(gain, "x", most_ticks=5)

    label = f"V, sensor noise {'variance' if G.discrete else 'intensity'}"
    controls = sliders.make_controls() | {"V": log_slider(label, noise, noise / 1000, noise * 10, NOT_NEGATIVE)}
    sliders.add_marks(canvas, plane, "estimate", "observer")
    plot.mark_poles(plane, "reference", name, slow.poles, markersize=7)
    mark_plant(plane, subject)
    measured = canvas.curve(output, "measurement", "measured")
    truths = [canvas.curve(ax, "state", "true", **held(subject)) for ax in (output, inner)]
    estimates = [canvas.curve(ax, "estimate", "estimate", **held(subject)) for ax in (output, inner)]
    passed = canvas.curve(gain, "error", "this observer")
    plot.curve(gain, "reference", name, omega, noise_gain(slow))
    animation = animate(canvas, subject, output, inner, label="true")
    for ax, columns in ((plane, 2), (output, 3), (gain, 1)):
        plot.legend_above(ax, columns)

    @lru_cache(maxsize=1)
    def show_observer(poles: tuple[complex, ...]) -> ls.Observer:
        design = ls.observer(G, poles)
        passed.set_data(omega, noise_gain(design) if design.stable else np.nan * omega)
        return design

    def update(V: float, x0: tuple[float, ...], V_matrix: Typed = None, **values: Any) -> Update:
        design = show_observer(tuple(poles := sliders.poles(values)))
        run, true, guessed = watch(design, V_matrix or V, x0)
        animation.play(run, Ghost("estimate", run.estimate))
        sliders.move_marks(values)
        for line, signal in zip([measured, *truths, *estimates], [run.y[:, 0], *true, *guessed], strict=True):
            line.set_data(t, signal)
        numbers = matrices({"L =": design.L})
        if not design.stable:
            remark = "A − LC is not asymptotically stable, so the estimate never finds the state."
            return Update(design, numbers, remark, diverging=margins(design.poles, G.discrete).min() < 0)
        shape, scale = (V_matrix, 1) if V_matrix else (1, np.sqrt(V))
        slow_passes, passes = scale * jitter(slow, shape), scale * jitter(design, shape)
        numbers["time constant (s)"] = 1 / subject.decay(design.poles) if design.poles.any() else 0
        numbers[x.measured(f"rms error in {x.symbol} from noise")] = passes
        if not np.any(V_matrix or V):
            remark = "The sensors have no noise, so the error dies out."
        elif slow_passes > 1e-9 * passes:
            aside = "" if sliders.slower(slow_poles, poles) else ", which is no slower"
            remark = f"It lets {times(passes / slow_passes)} as much noise into {x.noun} as the {name}{aside}."
        else:
            remark = f"The {name} lets no noise into {x.noun}."
        return Update(design, numbers, remark + subject.holding_remark)

    def code(**values: Any) -> str:
        return f"{subject.source}\nresult = ls.observer(sys, {literal(sliders.poles(values))})"

    settings = sliders.make_settings() | matrix_box("V", G.n_outputs) | initial_state(subject.x0)
    return Scene(controls, canvas, update, code, settings)
