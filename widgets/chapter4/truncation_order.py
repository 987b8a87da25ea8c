"""Drop states from a stable plant, and see the error between its bounds."""

from contextlib import suppress

import numpy as np
from matplotlib.ticker import MaxNLocator

import lstheory as ls
from lstheory import plot
from lstheory.models.reading import SystemLike

from ..canvas import Canvas
from ..controls import choice, whole_slider
from ..limits import LOG_DEPTH
from ..plant.classics import FOR_TRUNCATION
from ..plant.panel import PlantPanel
from ..plant.subject import Subject
from ..readout import times
from ..scene import Scene, Update
from ..sliders import Domain
from ..starting import with_starting_values

MOST_FOR_A_NORM = 30
"""With more states the H∞ norm is too slow for a slider, and the largest error at the drawn frequencies is given."""


@with_starting_values
def truncation_order(sys: SystemLike | str | None = None) -> PlantPanel:
    """Show a balanced or a modal truncation. `.result` is the `ReducedModel`."""
    title = "Truncation: the Hankel singular values tell what an order will cost"
    return PlantPanel(title, _scene, sys, classics=FOR_TRUNCATION)


def _scene(subject: Subject) -> Scene:
    G, balanced = subject.sys, ls.balanced_realization(subject.sys)
    n, hankel, is_small = G.n_states, balanced.hankel_values, G.n_states <= MOST_FOR_A_NORM
    if n < 2 or not hankel[0]:
        fault = "has only one state" if n < 2 else "passes nothing through its states"
        raise ls.LinearSystemError(f"This plant {fault}, so there is no order to choose.")
    full, index = _response(subject), np.arange(1, n + 1)
    omega, start = full.omega, min(n // 2 if n < 4 else n // 4 * 2, 20)

    def gains(model: ls.ReducedModel) -> tuple[np.ndarray, np.ndarray]:
        """Return the gain of the model, and that of its error."""
        response = ls.frequency_response(model.system, omega)
        return response.gain, ls.FrequencyResponse(omega, full.values - response.values).gain

    magnitudes = errors = full.gain
    with suppress(ls.LinearSystemError):  # the update says why an order is refused
        if least := balanced.least_error(start):
            gain, gap = gains(model := balanced.truncate(start))
            magnitudes, errors = np.append(full.gain, gain), np.append(gap, [least, model.error_bound])

    canvas = Canvas([["hankel", "bode", "error"]], widths=[0.8, 1.3, 1.3])
    frequency, name = ("frequency (rad/s)", omega[0], omega[-1]), "magnitude" if G.D.size == 1 else "largest gain"
    sizes = ("Hankel singular value σᵢ", hankel[hankel > 0][-1] / 3, 3 * hankel[0])
    values = canvas.axes("hankel", ("i", 0.6 - 0.03 * n, 1.03 * n + 0.4), sizes, log="y")
    bode = canvas.axes("bode", frequency, (name, *_log_limits(magnitudes, 0.25, 0.1)), log="xy")
    error = canvas.axes("error", frequency, (f"{name} of the error", *_log_limits(errors, 0.45, 0.25)), log="xy")
    values.xaxis.set_major_locator(MaxNLocator(8 if n < 10 else 3, integer=True, steps=[1, 2, 5, 10]))

    controls = {
        "order": whole_slider(
            "r, the reduced order", start, int(n > 2), n - 1, Domain(0, n, why=f"The plant has {n} states.")
        ),
        "method": choice("truncation", ["balanced", "modal"]),
    }
    dots = {"linestyle": "none", "marker": "o", "markersize": 7 if is_small else 3}
    first = canvas.curve(values, "state", "the first r", **dots)
    plot.curve(
        values, "reference", "the rest", index, np.where(hankel > 0, hankel, np.nan), markerfacecolor="none", **dots
    )
    plot.curve(bode, "reference", "full", omega, full.gain, linewidth=2.6)
    reduced = canvas.curve(bode, "state", "reduced", linewidth=1.3)
    miss = canvas.curve(error, "error", "error")
    peak = canvas.curve(error, "error", "its peak", **dots | {"markersize": 7})
    upper = canvas.curve(error, "bound", "upper bound")
    lower = canvas.curve(error, "third", "lower bound σᵣ₊₁", linewidth=1.3)
    for ax, columns in ((values, 1), (bode, 2), (error, 2)):
        plot.legend_above(ax, columns)

    def update(order: int, method: str) -> Update:
        model = balanced.truncate(order) if method == "balanced" else ls.modal_truncation(G, order)
        (gain, gap), least = gains(model), balanced.least_error(order)
        worst = ls.hinf_norm(G - model.system) if is_small and least else None
        largest, where = (worst.value, worst.frequency) if worst else (gap.max(), omega[gap.argmax()])
        first.set_data(index[:order], hankel[:order])
        reduced.set_data(omega, gain)
        miss.set_data(omega, gap)
        inside = np.clip(where, 1.15 * omega[0], omega[-1] / 1.15)  # an arrowhead marks a peak beyond the band
        peak.set(data=([inside], [largest]), marker="<" if where < omega[0] else ">" if where > omega[-1] else "o")
        upper.set_data(omega[[0, -1]], [model.error_bound] * 2)
        lower.set_data(omega[[0, -1]], [least] * 2)
        measure = "≤ H∞ error" if worst else "largest error drawn"
        numbers = {"lower bound": least, measure: largest, "≤ upper bound": model.error_bound}
        remark = f"The states past {balanced.system.n_states} are hidden, so balanced truncation drops them at no cost."
        if order == n:
            remark = "No state is dropped, so any error drawn is rounding."
        if least:
            what = "The error" if worst else "The error drawn"
            remark = f"{what} is {times(largest / least)} the floor that no model of order {order} can beat."
        return Update(model, numbers | {"worst frequency (rad/s)": where}, remark)

    return Scene(
        controls, canvas, update, lambda method, **_: f"{subject.source}\nresult = ls.{method}_truncation(sys, order)"
    )


def _log_limits(values: np.ndarray, below: float, above: float) -> tuple[float, float]:
    """Return limits with room below and above the values, as shares of the decades that they span."""
    low, high = values[values > LOG_DEPTH * values.max()].min(), values.max()
    span = max(high / low, 2)
    bottom, top = low / span**below, high * span**above
    if top < 100 * bottom:  # only powers of ten are labelled, and a scale needs two
        top = 10 ** np.ceil(np.log10(top))
    return min(bottom, top / 10), top


def _response(subject: Subject) -> ls.FrequencyResponse:
    """Return the response from well below the slowest mode to well above the fastest, across every resonance."""
    G, modes = subject.sys, subject.continuous(ls.poles(subject.sys))
    high = min(10 * np.abs(modes).max(), np.pi / G.dt if G.dt else np.inf)
    low = min(np.abs(modes).min() / 10, high / 100)
    if G.n_states <= MOST_FOR_A_NORM:
        omega = ls.frequency_response(G).omega
    else:  # the engine's grid finds every notch too, which here takes more points than can be seen
        ringing = modes[modes.imag > -modes.real, None]
        omega = np.unique(np.append(np.geomspace(low, high, 300), ringing.imag + ringing.real * [-3, -1, 0, 1, 3]))
    return ls.frequency_response(G, omega[(omega >= low) & (omega <= high * (1 + 1e-9))])
