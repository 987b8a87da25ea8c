"""The controls that panels are made of. A slider reports its value during the drag, and takes any in its domain."""

from collections.abc import Sequence
from functools import lru_cache
from math import floor, log10
from typing import Any

import ipywidgets as ipw
import numpy as np

from lstheory import LinearSystemError, parse_matrix
from lstheory.arrays import MatrixLike

from .sliders import ANY, POSITIVE, Domain, ExactSlider, LinearSlider, LogSlider, UnitStepSlider, WholeSlider

LABEL_WIDTH = "190px"
STEPS_PER_DECADE = 20

_parsed = lru_cache(maxsize=32)(parse_matrix)  # a box is read at every move of any control


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": LABEL_WIDTH},
        "layout": ipw.Layout(width="auto", margin="0"),
    }


def slider(label: str, value: float, low: float, high: float, step: float, domain: Domain = ANY) -> ipw.FloatSlider:
    """Return a slider on a linear scale."""
    if all(isinstance(number, int) for number in (value, low, high, step)):
        return UnitStepSlider(value, domain, min=low, max=high, step=step, readout_format=".0f", **_look(label))
    decimals = max(0 if step >= 10 else 2, -floor(log10(step) + 1e-9))
    return LinearSlider(value, domain, min=low, max=high, step=step, readout_format=f".{decimals}f", **_look(label))


def log_slider(label: str, value: float, low: float, high: float, domain: Domain = POSITIVE) -> ipw.FloatLogSlider:
    """Return a slider on a logarithmic scale, for a weight or a covariance."""
    ends = {"min": log10(low), "max": log10(high), "step": 1 / STEPS_PER_DECADE}
    return LogSlider(
        value, domain, readout_format=".3r" if low >= 1e-4 and high <= 1e5 else ".2e", **ends, **_look(label)
    )


def whole_slider(label: str, value: int, low: int, high: int, domain: Domain = ANY) -> ipw.IntSlider:
    """Return a slider over whole numbers."""
    return WholeSlider(value, domain, min=low, max=high, **_look(label))


def choice(label: str, options: list[str], chosen: int = 0) -> ipw.ToggleButtons:
    """Return a row of buttons."""
    look = _look(label)
    look["style"]["button_width"] = "auto"
    return ipw.ToggleButtons(options=options, index=chosen, **look)


class MatrixBox(ipw.Text):
    """A box in which to type a vector or a matrix of a given `shape`. Its label starts with its symbol.

    One that `replaces` some controls may be left empty, and then reads as None. While it is filled, they are disabled.
    """

    def __init__(
        self, label: str, shape: tuple[int, ...], start: MatrixLike | None = None, replaces: Sequence[str] = ()
    ) -> None:
        self.shape, self.replaces = shape, replaces
        hint = "empty: from the sliders" * bool(replaces)
        super().__init__(self.written(start), placeholder=hint, continuous_update=False, **_look(label))

    @staticmethod
    def written(matrix: MatrixLike | None) -> str:
        """Write a matrix as the box shows it."""
        if matrix is None:
            return ""
        return f"[{'; '.join(' '.join(f'{entry + 0:.15g}' for entry in row) for row in np.atleast_2d(matrix))}]"

    def read(self) -> tuple[Any, ...] | None:
        """Return the entries as a tuple, of rows if it is a matrix, or say what is wrong with the text."""
        if self.replaces and not self.value.strip():
            return None
        symbol = self.description.partition(",")[0]
        try:
            entries = _parsed(self.value)
        except LinearSystemError as fault:
            raise LinearSystemError(f"Box {symbol}: {fault}") from None
        if len(self.shape) == 1 and 1 in entries.shape and entries.size == self.shape[0]:
            return tuple(entries.ravel().tolist())
        if entries.shape != self.shape:
            wanted = " × ".join(map(str, self.shape)) if self.shape[1:] else f"one row of {self.shape[0]}"
            raise LinearSystemError(
                f"Box {symbol} takes {wanted} numbers, but it holds {len(entries)} × {len(entries.T)}."
            )
        return tuple(map(tuple, entries.tolist()))


def reading(control: ipw.ValueWidget) -> Any:
    """Return a control's value, or say why it makes no sense."""
    if isinstance(control, ExactSlider | MatrixBox):
        return control.read()
    if isinstance(control, ipw.FloatSlider):  # the browser works out its value in percent, and sends 1e-16 for 0
        return round(control.value, 10 - floor(log10(control.step))) + 0.0
    return control.value


def nearest_step(control: Any, value: Any) -> Any:
    """Return the position of a control that is nearest to a value."""
    if isinstance(control, ipw.ToggleButtons):
        return value
    if isinstance(control, MatrixBox):
        return control.written(np.round(value, 2))
    is_log = isinstance(control, ipw.FloatLogSlider)
    place = min(max(log10(value) if is_log else value, control.min), control.max)
    place = control.min + round((place - control.min) / control.step) * control.step
    return 10**place if is_log else round(place, 10 - floor(log10(control.step)))
