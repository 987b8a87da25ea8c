"""Bode plots and singular-value plots."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import FigureBase
from matplotlib.ticker import MultipleLocator

from ..arrays import Array
from ..display import counted
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_written
from ..response.frequency import FrequencyResponse, frequency_response
from ..response.frequency_grid import default_frequencies
from ..tolerances import ROUNDING
from .style import COMPARED, curve, dots, label_axes, legend_of, log_axis, new_figure, subscript

FREQUENCY = "frequency (rad/s)"
MOST_DOTS = 60
"""Data at more frequencies than this is drawn as a line."""

FLAT = 1.0
"""The least range of an axis, in decibels or degrees."""


def bode(*systems: SystemLike | FrequencyResponse, labels: Sequence[str] | None = None) -> FigureBase:
    """Draw the magnitude in decibels over the phase in degrees, with a curve for each channel of each system.

    Models are drawn over one range of frequencies. A `FrequencyResponse` keeps its own, and data is drawn as dots.

    >>> len(bode((-1, 1), (-2, 1), labels=["slow", "fast"]).axes)
    2
    """
    if not systems:
        raise LinearSystemError("Give one or more systems to draw, as in bode(G1, G2).")
    default = [f"G{subscript(k + 1)}" for k in range(len(systems))] if len(systems) > 1 else [""]
    names = default if labels is None else [labels] if isinstance(labels, str) else list(labels)
    if len(names) != len(systems):
        raise LinearSystemError(f"labels has {counted(len(names), 'name')} for {counted(len(systems), 'system')}.")
    figure, axes = new_figure([["magnitude"], ["phase"]], height=400)
    magnitude, phase, roles = axes["magnitude"], axes["phase"], cycle(COMPARED)
    for name, response in zip(names, _responses(systems), strict=True):
        _, p, m = response.values.shape
        for i, j in np.ndindex(p, m):
            channel = f"u{subscript(j + 1)} to y{subscript(i + 1)}" if p * m > 1 else ""
            label, role = ", ".join(filter(None, [str(name), channel])), next(roles)
            angles = response.phase[:, i, j]
            exists = ~np.isnan(angles)  # a channel that is identically zero has only rounding error to show
            _draw(magnitude, role, label, response, np.where(exists, response.decibels[:, i, j], np.nan))
            _draw(phase, role, label, response, angles)
    for ax, x, y in ((magnitude, None, "magnitude (dB)"), (phase, FREQUENCY, "phase (°)")):
        _finish(ax, x, y)
    magnitude.set_xlim(phase.get_xlim())
    span = np.ptp(phase.get_ylim())
    if span > 60:
        phase.yaxis.set_major_locator(MultipleLocator(45 if span < 225 else 90 * (span // 450 + 1)))
    if labels is not None or len(magnitude.lines) > 1:
        legend_of(magnitude)
    return figure


def singular_values(sys: SystemLike | FrequencyResponse) -> FigureBase:
    """Draw the singular values of G(jω) in decibels. The highest peak is the H∞ norm of a stable system.

    >>> len(singular_values((-np.eye(2), [[2, 1], [1, 2]])).axes[0].lines)
    2
    """
    (response,) = _responses([sys])
    figure, axes = new_figure([["gains"]])
    ax, sizes = axes["gains"], response.singular_values
    # Beside the largest, a smaller one than this is a zero.
    sizes = np.where(sizes > ROUNDING * sizes[:, :1], sizes, np.nan)
    for k, (values, role) in enumerate(zip(sizes.T, cycle(COMPARED))):
        label = f"σ{subscript(k + 1)}" + (" = 0" if np.isnan(values).all() else "")
        _draw(ax, role, label, response, 20 * np.log10(values))
    _finish(ax, FREQUENCY, "singular values (dB)")
    legend_of(ax)
    return figure


def _responses(systems: Sequence[Any]) -> list[FrequencyResponse]:
    given = [each if isinstance(each, FrequencyResponse) else as_written(each) for each in systems]
    grids = [each.omega if isinstance(each, FrequencyResponse) else default_frequencies(each) for each in given]
    if any(grid.max() <= 0 for grid in grids):
        raise LinearSystemError("A response has no positive frequency, and the logarithmic axis shows no others.")
    span = min(grid[grid > 0].min() for grid in grids), max(grid.max() for grid in grids)
    return [
        each if isinstance(each, FrequencyResponse) else frequency_response(each, default_frequencies(each, span))
        for each in given
    ]


def _draw(ax: Axes, role: str, label: str, response: FrequencyResponse, values: Array) -> None:
    order = np.argsort(response.omega)
    order = order[response.omega[order] > 0]
    is_data = len(order) == 1 or (response.system is None and len(order) <= MOST_DOTS)
    curve(ax, role, label, response.omega[order], values[order], **(dots(role) if is_data else {}))


def _finish(ax: Axes, x: str | None, y: str) -> None:
    log_axis(ax, "x")
    label_axes(ax, x, y)
    ax.margins(x=0.01)
    low, high = ax.get_ylim()
    if high - low < FLAT:  # or the axis would magnify rounding error
        ax.set_ylim(low - FLAT, high + FLAT)
