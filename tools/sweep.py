"""The positions that take a control across its range."""

from typing import Any

import ipywidgets as ipw
import numpy as np


def positions(control: ipw.ValueWidget, count: int) -> list[Any]:
    """Return up to `count` values from one end of a control to the other, each on one of its steps."""
    if hasattr(control, "options"):
        return list(control.options)
    steps = round((control.max - control.min) / control.step)
    places = control.min + control.step * np.unique(np.linspace(0, steps, count).round())
    if isinstance(control, ipw.FloatLogSlider):
        return [float(control.base**place) for place in places.round(9)]
    return [type(control.value)(place) for place in places.round(9)]
