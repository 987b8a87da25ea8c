"""Identify a model from the user's record. No truth is known, so the model is judged by how it replays the record."""

from functools import lru_cache
from typing import Any

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.plot.style import subscript

from ..canvas import Canvas
from ..controls import choice, whole_slider
from ..listing import assignment, literal
from ..panel import Panel
from ..scene import Controls, Update
from ..sliders import Domain
from .delay_parts import BOTH, DELAYS, MOST_DELAYS, OUTPUTS_ONLY, STATES, singular_value_plot
from .own_record import MOST_STATES, STRIDE, WINDOW, Stretch, admitted, first_guess, legible_length, liveliest

LEFT_IN, REMOVED = "left in", "removed"
POOR, GOOD = 0.5, 0.1
"""Misses of the replay, as shares of the output's own movement."""


def own_delay_embedding(data: ls.TimeSeries) -> Panel:
    """Build `delay_embedding` for this record."""
    record = admitted(data)
    controls, (samples, outputs) = _controls(record), record.y.shape
    t = record.dt * np.arange(min(samples, WINDOW))

    canvas = Canvas([["poles", "sizes", "replay"]], widths=[1, 1.1, 1.7])
    plane, replay = canvas["poles"], canvas["replay"]
    plot.z_plane(plane)
    marks = canvas.moving(plot.mark_poles(plane, "state", "identified poles", markersize=7))
    window = record.part(controls["first"].value if "first" in controls else 0)
    show_sizes = singular_value_plot(canvas, "sizes", window.model(controls["delays"].value, controls["rank"].value))
    measured = plot.curve(replay, "reference", "measured", linewidth=3)
    modelled = canvas.curve(replay, "state", "model, from the input alone" if record.u.size else "model", linewidth=1)
    canvas.keep_in_view(plane, "xy", markers=[marks])
    for ax in (plane, replay):
        plot.legend_above(ax)

    @lru_cache(maxsize=1)
    def show_measured(first: int, means: str, column: int) -> None:
        y = record.part(first, means == REMOVED).y[:, column]
        measured.set_data(t, y)
        replay.set_ylim(y.min() - np.ptp(y) / 8, y.max() + np.ptp(y) / 8)
        plot.label_axes(replay, "time from the first sample used (s)", f"output {_names(outputs)[column]}")
        canvas.unpin()  # a pinned run would belong to another measurement

    @lru_cache(maxsize=1)
    def zoom(shown: int) -> None:
        replay.set_xlim(0, t[shown - 1])
        canvas.forget_background()

    def update(
        delays: int, rank: int, shown: int, means: str, embedded: str = BOTH, first: int = 0, output: str = "y₁"
    ) -> Update:
        stretch, column = record.part(first, means == REMOVED), _names(outputs).index(output)
        model = stretch.model(delays, rank, embedded == BOTH)
        y, miss = stretch.replay(model)
        show_measured(first, means, column)
        zoom(shown)
        modelled.set_data(t, y[:, column])
        plot.move_poles(marks, model.poles)
        show_sizes(model)
        numbers = {
            "dt (s)": record.dt,
            "poles": model.poles,
            "one-step error": f"{model.prediction_error:.1%}",
            "replay error" + ", worst output" * (outputs > 1): f"{miss:.1%}" if miss < 10 else "over 1000%",
        }
        used = f" It uses {WINDOW} of the {samples} samples, from t = {data.t[first]:.6g} s." * (samples > WINDOW)
        return Update(model, numbers, _remark(model, miss) + used, diverging=not model.stable)

    def code(means: str, embedded: str = BOTH, first: int = 0, **_: Any) -> str:
        stretch = record.part(first)
        lines = [_written("u", stretch.u), _written("y", stretch.y)]
        lines += ["u, y = u - u.mean(axis=0), y - y.mean(axis=0)"] * (means == REMOVED)
        option = ", past_inputs=False" * (embedded != BOTH)
        return "\n".join([*lines, f"result = ls.delay_dmd(u, y, delays, rank, dt={literal(record.dt)}{option})"])

    return Panel("Delay embedding: how many states does your record show?", controls, canvas, update, code)


def _written(name: str, signals: np.ndarray) -> str:
    """Write a channel in each row, which takes far fewer lines than a sample in each."""
    if not signals.size:
        return f"{name} = np.zeros({signals.shape})"
    return f"{assignment(name, signals.T)}\n{name} = np.transpose({name})"


def _names(outputs: int) -> list[str]:
    return [f"y{subscript(k + 1)}" for k in range(outputs)]


def _most_delays(record: Stretch) -> int:
    """Leave twice the samples that the regression needs."""
    channels = record.u.shape[1] + record.y.shape[1]
    return min(max(len(record.y) // (2 * channels + 2), 2), MOST_DELAYS)


def _controls(record: Stretch) -> Controls:
    (samples, outputs), first, most = record.y.shape, liveliest(record), _most_delays(record)
    delays, rank = first_guess(record.part(first), min(most, 15))
    used = min(samples, WINDOW)
    shown = Domain(2, used, why=f"The model is made from {used} samples.")
    controls = {
        "delays": whole_slider("d, number of delays", delays, 1, most, DELAYS),
        "rank": whole_slider("r, rank: states kept", rank, 1, min(most * outputs, MOST_STATES), STATES),
        "shown": whole_slider("samples shown", legible_length(record.part(first).y[:, 0]), 2, used, shown),
        "means": choice("the means are", [LEFT_IN, REMOVED]),
    }
    if record.u.size:
        controls["embedded"] = choice("embed past", [BOTH, OUTPUTS_ONLY])
    if samples >= WINDOW + STRIDE:
        firsts = Domain(0, samples - WINDOW, why=f"The model takes {WINDOW} of the {samples} samples.")
        controls["first"] = whole_slider("first sample used", first, 0, (samples - WINDOW) // STRIDE * STRIDE, firsts)
        controls["first"].step = STRIDE
    if outputs > 1:
        controls["output"] = choice("output shown", _names(outputs))
    return controls


def _remark(model: ls.DelayModel, miss: float) -> str:
    if not model.stable:
        return "The model is unstable. If your plant is not, try another rank, more delays, or removing the means."
    if model.rank == np.count_nonzero(model.singular_values) < len(model.singular_values):
        return "The other singular values are zero: these states are all that the record shows."
    if miss > POOR:
        return "The model misses much of the record: try a higher rank, more delays, or removing the means."
    if miss > GOOD:
        return "The model follows the record roughly. What no rank and no delays mend comes from noise or nonlinearity."
    return "The model replays the record closely. Prefer the lowest rank that does: further poles only fit the noise."
