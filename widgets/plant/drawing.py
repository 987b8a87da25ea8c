"""Axes and curves that fit whichever plant a panel has."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

import lstheory as ls
from lstheory import plot
from lstheory.plot.ticks import short_label

from ..animation import Animation
from ..canvas import Canvas
from ..controls import MatrixBox
from ..pinning import never_pin
from ..readout import Matrix
from ..scene import Controls
from .subject import Signal, Subject

STIFF = 40
"""Poles whose sizes differ by more than this are drawn on axes that are logarithmic far from the origin."""

LINES: dict[str, list[tuple[str, dict[str, Any]]]] = {
    "state": [("state", {}), ("second", {}), ("third", {}), ("estimate", {})],
    "input": [("input", {}), ("input", {"dashes": (4, 1.5)}), ("input", {"dashes": (1, 1)})],
}


def pole_plane(ax: Axes, subject: Subject, poles: np.ndarray, room: float = 1.8) -> None:
    """Set up the s-plane or the z-plane, `room` times as large as these poles and the plant's need."""
    sizes, poles = np.abs(poles - subject.origin), np.append(poles, ls.poles(subject.sys))
    reach = 1.5 * np.abs(poles - subject.origin).max()
    if subject.origin:
        plot.z_plane(ax, max(1.3, 1.15 * np.abs(poles).max()))
        if reach < 1:  # fast sampling crowds the poles around z = 1
            low, high = poles.real.min(), max(poles.real.max(), 1)
            plot.equal_scales(ax, 0.7 * max(high - low, 2 * poles.imag.max()), ((low + high) / 2, 0))
        return
    room = min(room, 1.35) if subject.own else room
    left, right = min(poles.real.min(), 0), max(poles.real.max(), 0)
    spare, height = (room - 1) * ((right - left) or reach), poles.imag.max()
    slowest = sizes[sizes > 1e-9 * sizes.max()].min()
    plot.complex_plane(
        ax, (left - 0.65 * spare, right + 0.35 * spare), room * height if height > reach / 100 else reach / 2
    )
    if sizes.max() > STIFF * slowest:
        near, far = (10 ** np.floor(np.log10(size)) for size in (15 * slowest, reach))
        for axis, set_scale in ((ax.xaxis, ax.set_xscale), (ax.yaxis, ax.set_yscale))[: 1 + int(height > near)]:
            set_scale("symlog", linthresh=near, linscale=np.log10(reach / near))
            axis.set_ticks(np.unique([-far, -near, 0] + [near, far] * (axis is ax.yaxis)))
            axis.set_ticks([], minor=True)
            axis.set_major_formatter(FuncFormatter(short_label))
        if height <= near:
            ax.set_ylim(-(top := room * max(height, slowest / 2)), top)
        ax.set_xlim(-2 * reach, max(near / 3, 1.2 * poles.real.max()))


def mark_plant(ax: Axes, subject: Subject) -> None:
    """Mark the plant's own poles."""
    plot.mark_poles(ax, "bound", "plant", ls.poles(subject.sys), markersize=5, markeredgewidth=1)


def comparison(canvas: Canvas, line: Line2D) -> Line2D:
    """Mark a line as that of a design for comparison, which moves under the others and is never pinned."""
    never_pin(canvas.moving(line))
    line.set_zorder(2)
    return line


def initial_state(x0: Sequence[float]) -> Controls:
    """Return the box for the initial state, as the setting `x0`."""
    return {"x0": MatrixBox("x(0), initial state", (len(x0),), x0)}


def animate(canvas: Canvas, subject: Subject, *time_axes: Axes, label: str = "", grab: bool = True) -> Animation:
    """Add the time cursor, and the plant's mechanism if it has one. Grabbing that sets `x0`."""
    for ax in time_axes:
        if not 0.01 <= ax.get_xlim()[1] < 5000:  # such times have long labels
            ax.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
    return canvas.animate(subject.mechanism, time_axes, (lambda state: {"x0": state}) if grab else None, label)


def time_axis(t: np.ndarray, named: bool = True) -> tuple[str | None, float, float]:
    """Return the label and the limits of a time axis."""
    return "time (s)" if named else None, 0, t[-1]


def held(subject: Subject) -> dict[str, Any]:
    """Return the style that holds each sample of a discrete plant until the next."""
    return {"drawstyle": "steps-post"} if subject.origin else {}


def axis_name(signals: Sequence[Signal], kind: str) -> str:
    """Name an axis that shows these signals."""
    if len(signals) == 1:
        return signals[0].measured(signals[0].legend)
    if len(signals) == 2 and signals[0].unit:
        return ", ".join(signal.measured(signal.symbol) for signal in signals)
    return f"{kind}s, in SI units" if signals[0].unit else f"{kind}s"


def signal_curves(
    canvas: Canvas, ax: Axes, subject: Subject, role: str, signals: Sequence[Signal], t: np.ndarray
) -> Callable[[np.ndarray], None]:
    """Add a curve for each of the first few signals. Return what moves them, given a column for each."""
    lines = [
        canvas.curve(ax, kind, signal.legend if len(signals) < 3 else signal.symbol, **style, **held(subject))
        for (kind, style), signal in zip(LINES[role], signals, strict=False)
    ]

    def move(values: np.ndarray) -> None:
        for line, column in zip(lines, values.T, strict=False):
            line.set_data(t, column)

    return move


def matrices(numbers: dict[str, np.ndarray]) -> dict[str, Any]:
    """Mark gains and lists of poles for the readout, which folds the large ones."""
    return {label: Matrix(np.asarray(value)) for label, value in numbers.items()}
