"""The controls that panels are made of. Each reports its value during the drag.

A slider must start on one of its steps, or the browser moves it to one.
"""

from math import log10
from typing import Any

import ipywidgets as ipw

LABEL_WIDTH = "190px"
STEPS_PER_DECADE = 20


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": LABEL_WIDTH},
        "layout": ipw.Layout(width="auto", margin="0"),
    }


def slider(label: str, value: float, low: float, high: float, step: float) -> ipw.FloatSlider:
    """Return a slider on a linear scale."""
    return ipw.FloatSlider(
        value, min=low, max=high, step=step, readout_format=".2f", continuous_update=True, **_look(label)
    )


def log_slider(label: str, value: float, low: float, high: float) -> ipw.FloatLogSlider:
    """Return a slider on a logarithmic scale, for a weight or a covariance."""
    return ipw.FloatLogSlider(
        value,
        min=log10(low),
        max=log10(high),
        step=1 / STEPS_PER_DECADE,
        readout_format=".3g",
        continuous_update=True,
        **_look(label),
    )


def whole_slider(label: str, value: int, low: int, high: int) -> ipw.IntSlider:
    """Return a slider over whole numbers."""
    return ipw.IntSlider(value, min=low, max=high, continuous_update=True, **_look(label))


def choice(label: str, options: list[str]) -> ipw.ToggleButtons:
    """Return a row of buttons, with the first one chosen."""
    look = _look(label)
    look["style"]["button_width"] = "auto"
    return ipw.ToggleButtons(options=options, **look)
