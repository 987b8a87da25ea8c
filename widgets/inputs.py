"""All the controls and boxes of a panel, read and moved together."""

from collections.abc import Callable
from numbers import Real
from typing import Any

import ipywidgets as ipw
import numpy as np

from lstheory import LinearSystemError, parse_matrix
from lstheory.checks import as_numbers

from .controls import MatrixBox, reading
from .scene import Controls
from .sliders import ExactSlider


class Inputs:
    """`widgets` by name. `on_change` is called when one changes, other than through `move`."""

    def __init__(self, widgets: Controls, on_change: Callable[[], None]) -> None:
        self.widgets, self._on_change, self._moving = widgets, on_change, False
        for widget in widgets.values():
            widget.observe(lambda _: self._moving or self._on_change(), "value")

    def held(self) -> dict[str, Any]:
        """Return what each holds: a number or a text."""
        return {name: widget.value for name, widget in self.widgets.items()}

    def read(self) -> dict[str, Any]:
        """Return the values for a panel's update, or say which makes no sense. Disable what a filled box replaces."""
        for box in self.widgets.values():
            for name in getattr(box, "replaces", ()):
                self.widgets[name].disabled = bool(box.value.strip())
        return {name: reading(widget) for name, widget in self.widgets.items()}

    def move(self, values: dict[str, Any], first_ranges: bool = False) -> None:
        """Set several at once. Sliders can be given their `first_ranges` again."""
        self._moving = True
        try:
            for name, value in values.items():
                widget = self.widgets[name]
                if first_ranges and isinstance(widget, ExactSlider):
                    widget.restore(value)
                else:
                    widget.value = value
        finally:
            self._moving = False

    def admitted(self, values: dict[str, Any], owner: str) -> dict[str, Any]:
        """Check values that come from outside, and return them as the widgets hold them.

        A matrix that is given for R goes to the box R_matrix, and so on.
        """
        found = {}
        for name, value in values.items():
            if f"{name}_matrix" in self.widgets and (name not in self.widgets or not isinstance(value, Real)):
                name += "_matrix"
            if name not in self.widgets:
                names = ", ".join(f"{key.removesuffix('_matrix')} ({w.description})" for key, w in self.widgets.items())
                raise LinearSystemError(f"{owner} has no control {name!r}. It has {names}.")
            found[name] = _admitted(self.widgets[name], name, value)
        return found

    def enter(self, index: int, text: str) -> dict[str, Any]:
        """Return the value of a text that was typed beside a slider."""
        name, slider = list(self.widgets.items())[index]
        symbol = slider.description.partition(",")[0]
        try:
            (value,) = parse_matrix(text).ravel().tolist()
        except ValueError:
            raise LinearSystemError(f"{symbol} must be one number, such as −2.5 or 1e-3, but it is {text!r}.") from None
        return {name: value}

    def between_steps(self) -> dict[str, tuple[float, str]]:
        """Return the sliders whose values the browser cannot show by itself, by their positions in the panel."""
        sliders = ((k, w.between_steps()) for k, w in enumerate(self.widgets.values()) if isinstance(w, ExactSlider))
        return {str(k): shown for k, shown in sliders if shown}


def _admitted(widget: Any, name: str, value: Any) -> Any:
    if isinstance(widget, MatrixBox):
        return value if isinstance(value, str) else widget.written(None if value is None else as_numbers(value, name))
    if hasattr(widget, "options"):
        if not (np.isscalar(value) and value in widget.options):
            raise LinearSystemError(
                f"{name} must be one of {', '.join(map(repr, widget.options))}, but it is {value!r}."
            )
    elif isinstance(widget, ExactSlider):
        if isinstance(value, bool) or not isinstance(value, Real):
            raise LinearSystemError(f"{name} must be a number, but it is {value!r}.")
        widget.domain.require(name, float(value), isinstance(widget, ipw.IntSlider))
    elif hasattr(widget, "step"):  # a slider of the user's own, which would move the value into its range in silence
        low, high = (widget.base**end if hasattr(widget, "base") else end for end in (widget.min, widget.max))
        if not (isinstance(value, Real) and low <= value <= high):
            raise LinearSystemError(f"{name} must be a number from {low:g} to {high:g}, but it is {value!r}.")
    return float(value) if isinstance(value, Real) and not isinstance(value, int) else value
