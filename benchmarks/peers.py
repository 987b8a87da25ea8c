"""The usual ways to put a three-axes LQR figure under a slider, all computing with python-control."""

from io import BytesIO
from typing import Any

import control
import ipywidgets as ipw
import numpy as np
from matplotlib.figure import Figure

from lstheory import plants
from lstheory.plot.style import CSS_DPI, HEIGHT, WIDTH
from widgets.controls import log_slider

Curves = list[tuple[np.ndarray, np.ndarray]]

SERVO, TIMES = plants.servo(), np.linspace(0, 10, 251)
SIZE: dict[str, Any] = {"figsize": (WIDTH / CSS_DPI, HEIGHT / CSS_DPI), "dpi": CSS_DPI}
"""The panels' size, at one pixel for each CSS pixel."""


def lqr_curves(R: float) -> Curves:
    """Return the poles, both states and the torque, as (x, y) pairs."""
    K, _, poles = control.lqr(SERVO.A, SERVO.B, np.diag([10, 0.01]), R)
    loop = control.ss(SERVO.A - SERVO.B @ K, SERVO.B, np.eye(2), 0)
    x = control.initial_response(loop, TIMES, [1, 1]).states
    return [(poles.real, poles.imag), (TIMES, x[0]), (TIMES, x[1]), (TIMES, (-K @ x)[0])]


def _draw(figure: Figure, curves: Curves) -> list[Any]:
    plane, state, torque = figure.subplots(1, 3)
    poles, angle, rate, effort = curves
    lines = plane.plot(*poles, "x", label="poles") + state.plot(*angle, label="angle")
    lines += state.plot(*rate, label="rate") + torque.plot(*effort, label="torque")
    plane.set(xlim=(-5, 0.6), ylim=(-4.4, 4.4), xlabel="Re s", ylabel="Im s")
    state.set(ylim=(-1.8, 2.8), xlabel="time (s)", ylabel="state")
    torque.set(ylim=(-12, 3), xlabel="time (s)", ylabel="torque")
    for ax in (plane, state, torque):
        ax.grid(True)
        ax.legend()
    return lines


def fresh_figure(curves: Curves) -> bytes:
    """Build a new figure of curves that are already computed, and save it."""
    figure, image = Figure(**SIZE), BytesIO()
    _draw(figure, curves)
    figure.savefig(image, format="png")
    return image.getvalue()


def _slider() -> ipw.FloatLogSlider:
    return log_slider("R, weight on the torque", 1, 0.1, 100)


def floor() -> ipw.Widget:
    """Answer each move with a line of text, and draw nothing."""
    slider, label = _slider(), ipw.Label().add_class("answer")
    slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
    return ipw.VBox([slider, label])


def with_interactive() -> ipw.Widget:
    """Make a new inline figure at each move."""
    import matplotlib.pyplot as plt

    def show(R: float) -> None:
        _draw(plt.figure(**SIZE), lqr_curves(R))
        plt.show()

    return ipw.interactive(show, R=_slider())


def with_ipympl() -> ipw.Widget:
    """Keep one figure, and call `set_data` and `draw_idle` at each move."""
    from ipympl.backend_nbagg import Canvas, FigureManager

    figure, slider = Figure(**SIZE), _slider()
    canvas = Canvas(figure)
    FigureManager(canvas, 1)
    lines = _draw(figure, lqr_curves(slider.value))

    def move(change: Any) -> None:
        for line, data in zip(lines, lqr_curves(change.new), strict=True):
            line.set_data(*data)
        canvas.draw_idle()

    slider.observe(move, "value")
    return ipw.VBox([slider, canvas])
