"""Speed up an observer of the servo, and see the sensor's noise come through."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import log_slider, slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values


@with_starting_values
def observer_poles() -> Panel:
    """Show an observer that starts from a wrong guess and reads a noisy angle. `.result` is from `observer`."""
    servo, t, omega = ls.plants.servo(), np.linspace(0, 8, 321), np.logspace(-1, 2, 120)
    torque, x0 = -1.5 * np.cos(1.2 * t), [1.5, 0.5]
    controls = {
        "real": slider("σ, poles' real part (1/s)", -4, -12, 0.5, 0.1),
        "imaginary": slider("ω, imaginary part (rad/s)", 2, 0, 10, 0.1),
        "V": log_slider("V, sensor noise intensity", 1e-3, 1e-6, 1e-2),
    }

    canvas = Canvas([["poles", "angle", "gain"], ["poles", "rate", "gain"]], widths=[1, 2.1, 1.15])
    plane = canvas["poles"]
    plot.complex_plane(plane, (-13, 2), 11)
    angle = canvas.axes("angle", (None, 0, 8), ("angle (rad)", -2, 7))
    rate = canvas.axes("rate", ("time (s)", 0, 8), ("rate (rad/s)", -3, 6))
    gain = canvas.axes("gain", ("frequency (rad/s)", 0.1, 100), ("noise → rate error (1/s)", 0.01, 100), log="xy")

    slow = ls.observer(servo, [-1 + 1j, -1 - 1j])
    slow_variance = slow.error_covariance(W=0, V=1)[1, 1]
    marks = canvas.moving(plot.mark_poles(plane, "estimate", "observer"))
    plot.mark_poles(plane, "reference", "slow observer", slow.poles, markersize=7)
    truth = ls.simulate(servo, t, torque, x0)
    plot.curve(angle, "state", "state", t, truth.x[:, 0])
    plot.curve(rate, "state", None, t, truth.x[:, 1])
    measured = canvas.curve(angle, "measurement", "measured")
    estimates = [canvas.curve(ax, "estimate", "estimate") for ax in (angle, rate)]
    passed = canvas.curve(gain, "error", "this observer")
    plot.curve(gain, "reference", "slow observer", omega, _noise_gain(slow, omega))
    for ax, columns in ((plane, 1), (angle, 3), (gain, 1)):
        plot.legend_above(ax, columns)

    def update(real: float, imaginary: float, V: float) -> Update:
        design = ls.observer(servo, [complex(real, imaginary), complex(real, -imaginary)])
        run = design.simulate(t, torque, x0, V=V)
        passed.set_data(omega, _noise_gain(design, omega) if design.stable else np.nan * omega)
        plot.move_poles(marks, design.poles)
        measured.set_data(t, run.y)
        for line, values in zip(estimates, run.estimate.T, strict=True):
            line.set_data(t, values)
        numbers: dict[str, object] = {"L =": design.L}
        if not design.stable:
            remark = "A − LC is not asymptotically stable, so the estimate never finds the state."
            return Update(design, numbers, remark, diverging=real > 0)
        jitter, slow_jitter = np.sqrt([design.error_covariance(W=0, V=V)[1, 1], V * slow_variance])
        numbers |= {"time constant (s)": -1 / real, "rms rate error from noise (rad/s)": jitter}
        remark = f"It lets {jitter / slow_jitter:.3g} times as much noise into the rate as the slow observer."
        return Update(design, numbers, remark)

    return Panel("Observer poles: a faster observer passes more noise", controls, canvas, update)


def _noise_gain(design: ls.Observer, omega: np.ndarray) -> np.ndarray:
    return ls.frequency_response(design.noise_to_error, omega).magnitude[:, 1, 0]
