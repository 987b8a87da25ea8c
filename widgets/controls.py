"""The controls that panels are made of. Each reports its value during the drag.

A slider must start on one of its steps, or the browser moves it to one.
"""

from functools import lru_cache
from math import floor, log10
from typing import Any

import ipywidgets as ipw
import numpy as np

from lstheory import LinearSystemError, parse_matrix
from lstheory.arrays import MatrixLike

LABEL_WIDTH = "190px"
STEPS_PER_DECADE = 20


_parsed = lru_cache(maxsize=32)(parse_matrix)  # a box is read at every move of any control


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": LABEL_WIDTH},
        "layout": ipw.Layout(width="auto", margin="0"),
    }


def slider(label: str, value: float, low: float, high: float, step: float) -> ipw.FloatSlider:
    """Return a slider on a linear scale."""
    decimals = max(2, -floor(log10(step) + 1e-9))
    return ipw.FloatSlider(
        value, min=low, max=high, step=step, readout_format=f".{decimals}f", continuous_update=True, **_look(label)
    )


def log_slider(label: str, value: float, low: float, high: float) -> ipw.FloatLogSlider:
    """Return a slider on a logarithmic scale, for a weight or a covariance."""
    return ipw.FloatLogSlider(
        value,
        min=log10(low),
        max=log10(high),
        step=1 / STEPS_PER_DECADE,
        readout_format=".3r" if low >= 1e-4 and high <= 1e5 else ".3g",
        continuous_update=True,
        **_look(label),
    )


def whole_slider(label: str, value: int, low: int, high: int) -> ipw.IntSlider:
    """Return a slider over whole numbers."""
    return ipw.IntSlider(value, min=low, max=high, continuous_update=True, **_look(label))


def choice(label: str, options: list[str], chosen: int = 0) -> ipw.ToggleButtons:
    """Return a row of buttons."""
    look = _look(label)
    look["style"]["button_width"] = "auto"
    return ipw.ToggleButtons(options=options, index=chosen, **look)


class VectorBox(ipw.Text):
    """A box in which to type a vector, such as an initial state. Its label starts with its symbol."""

    def __init__(self, label: str, vector: MatrixLike) -> None:
        self.size = np.size(vector)
        super().__init__(self.written(vector), continuous_update=False, **_look(label))

    @staticmethod
    def written(vector: MatrixLike) -> str:
        """Write a vector as the box shows it."""
        return f"[{' '.join(f'{entry + 0:.15g}' for entry in np.ravel(vector))}]"

    def read(self) -> tuple[float, ...]:
        """Return the entries, or say what is wrong with the text."""
        symbol = self.description.partition(",")[0]
        try:
            entries = _parsed(self.value)
        except LinearSystemError as fault:
            raise LinearSystemError(f"Box {symbol}: {fault}") from None
        if entries.size != self.size or 1 not in entries.shape:
            raise LinearSystemError(f"Box {symbol} takes one row of {self.size} numbers, but it holds {entries.size}.")
        return tuple(entries.ravel().tolist())


def reading(control: ipw.ValueWidget) -> Any:
    """Return a control's value. The browser works out a slider's in percent, and sends 1e-16 for 0."""
    if isinstance(control, ipw.FloatSlider):
        return round(control.value, 10 - floor(log10(control.step))) + 0.0
    return control.read() if isinstance(control, VectorBox) else control.value


def nearest_step(control: Any, value: Any) -> Any:
    """Return the position of a control that is nearest to a value."""
    if isinstance(control, ipw.ToggleButtons):
        return value
    if isinstance(control, VectorBox):
        return control.written(np.round(value, 2))
    is_log = isinstance(control, ipw.FloatLogSlider)
    place = min(max(log10(value) if is_log else value, control.min), control.max)
    place = control.min + round((place - control.min) / control.step) * control.step
    return 10**place if is_log else round(place, 10 - floor(log10(control.step)))
