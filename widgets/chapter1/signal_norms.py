"""Shape a signal, and see each norm give its own verdict on whether it is larger than the unit pulse."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider
from ..domains import LENGTH, SIZE
from ..dragging import unseen_point
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

NORMS = ("L1", "L2", "L∞")
DECAY = np.concatenate([np.linspace(0, 5, 2000, endpoint=False), np.linspace(5, 20, 500)])
"""Where the exponential is sampled, in time constants."""


@with_starting_values
def signal_norms() -> Panel:
    """Compare a pulse or a decaying exponential with the unit pulse. `.result` is from `ls.signal_norms`."""
    controls = {
        "height": slider("h, height", 4, 0.25, 5, 0.05, SIZE),
        "width": slider("w, width (s)", 0.1, 0.02, 8, 0.02, LENGTH),
        "shape": choice("shape", ["pulse", "tail h·exp(−t/w)"]),
    }

    canvas = Canvas([["signal", "norms"]], widths=[1.8, 1])
    signal = canvas.axes("signal", ("time (s)", -0.1, 1.8), ("x(t)", -0.2, 5.2))
    sizes = canvas.axes("norms", ("norm", -0.6, 2.6), ("size", 0.1, 6), log="y")
    sizes.set_xticks(range(3), ["L1, area", "L2, √energy", "L∞, peak"])
    sizes.grid(False, axis="x")

    plot.curve(signal, "reference", "unit pulse", [0, 0, 1, 1], [0, 1, 1, 0], linewidth=2.6)
    signal.axhline(0, **plot.ROLES["reference"])
    shaped = canvas.curve(signal, "state", "your signal")
    unit = ls.signal_norms([0, 1], [1, 1])
    marks = {"linestyle": "none", "marker": "_", "markersize": 44, "markeredgewidth": 2.6}
    plot.curve(sizes, "reference", None, range(3), [unit.l1, unit.l2, unit.linf], **marks)
    plot.curve(sizes, "reference", "unit pulse", linewidth=2.6)
    stems = canvas.curve(sizes, "state")
    dots = canvas.curve(sizes, "state", "your signal", linestyle="none", marker="o", markersize=9)
    corner = unseen_point(signal)
    canvas.keep_in_view(signal, "x", markers=[corner, shaped])

    def share() -> float:
        """Return the signal at t = w, as a share of h."""
        return 1 if controls["shape"].value == "pulse" else np.exp(-1)

    canvas.draggable(corner, lambda _, x, y: {"width": x, "height": y / share()})
    for ax in (signal, sizes):
        plot.legend_above(ax)

    def update(height: float, width: float, shape: str) -> Update:
        if shape == "pulse":
            t, x = np.array([0, width]), np.full(2, height)
            shaped.set_data([0, 0, width, width], [0, height, height, 0])
        else:
            t, x = width * DECAY, height * np.exp(-DECAY)
            shaped.set_data(np.append(0, t[:2000:10]), np.append(0, x[:2000:10]))  # five time constants
        corner.set_data([width], [height * share()])
        norms = ls.signal_norms(t, x)
        values = np.array([norms.l1, norms.l2, norms.linf])
        dots.set_data(range(3), values)
        stems.set_data(np.repeat(range(3), 3), np.ravel([[1, value, np.nan] for value in values]))
        return Update(norms, dict(zip(NORMS, values, strict=True)), _verdict(values))

    return Panel("Signal norms: which signal is larger depends on the norm", controls, canvas, update, _code)


def _code(shape: str, **_: float) -> str:
    if shape == "pulse":
        return "result = ls.signal_norms([0, width], [height, height])"
    return """
        t = width * np.append(np.linspace(0, 5, 2000, endpoint=False), np.linspace(5, 20, 500))
        result = ls.signal_norms(t, height * np.exp(-t / width))
    """


def _verdict(values: np.ndarray) -> str:
    sides = np.sign(values.round(5) - 1)
    parts = []
    for word, side in (("smaller", -1), ("the same size", 0), ("larger", 1)):
        names = [name for name, its in zip(NORMS, sides, strict=True) if its == side]
        if names:
            parts.append(f"{word} in {'all three' if len(names) == 3 else ' and '.join(names)}")
    return f"Beside the unit pulse, whose three norms are 1, your signal is {'; '.join(parts)}."
