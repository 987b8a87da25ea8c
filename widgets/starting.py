"""Starting values as arguments, so that a lecturer can prepare a case: `lqr_weights(R=0.1)`."""

from collections.abc import Callable
from functools import update_wrapper
from inspect import Parameter, Signature, signature
from math import floor, isclose, log10
from numbers import Real
from typing import Any, TypeVar

import ipywidgets as ipw

from lstheory import LinearSystemError

from .panel import Panel

AnyPanel = TypeVar("AnyPanel", bound=Panel)


def with_starting_values(build: Callable[..., AnyPanel]) -> Callable[..., AnyPanel]:
    """Let a panel's function take, after its own arguments, a value for any control by name. Reset returns to these."""
    own = signature(build).parameters

    def prepared(*given: Any, **values: Any) -> AnyPanel:
        panel = build(*given, **{name: values.pop(name) for name in own if name in values})
        try:
            if unknown := values.keys() - panel.controls.keys():
                names = ", ".join(f"{name} ({control.description})" for name, control in panel.controls.items())
                raise LinearSystemError(f"{build.__name__} has no control {min(unknown)!r}. It has {names}.")
            if values:
                panel.start_at({name: _admitted(panel.controls[name], name, value) for name, value in values.items()})
        except LinearSystemError:
            panel.close()
            raise
        return panel

    update_wrapper(prepared, build)
    prepared.__doc__ = f"{build.__doc__}\n\nAny of its `.controls` can be given a starting value, by name."
    vars(prepared)["__signature__"] = Signature([*own.values(), Parameter("values", Parameter.VAR_KEYWORD)])
    return prepared


def _admitted(control: Any, name: str, value: Any) -> Any:
    """Return a value that the control can hold as it is. Left to itself, a slider would move it in silence."""
    if isinstance(control, ipw.ToggleButtons):
        if not (isinstance(value, str) and value in control.options):
            raise LinearSystemError(
                f"{name} must be one of {', '.join(map(repr, control.options))}, but it is {value!r}."
            )
        return value
    is_log = isinstance(control, ipw.FloatLogSlider)
    low, high = (10**end if is_log else end for end in (control.min, control.max))
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not (is_number and low - 1e-12 * abs(low) <= value <= high + 1e-12 * abs(high)):
        raise LinearSystemError(f"{name} must be a number from {low:g} to {high:g}, but it is {value!r}.")
    place = ((log10(value) if is_log else float(value)) - control.min) / control.step
    if isclose(place, round(place), abs_tol=1e-9):
        return round(value) if isinstance(control, ipw.IntSlider) else float(value)
    if not is_log:
        below = control.min + floor(place) * control.step
        neighbours = " or ".join(f"{round(x, 12) + 0.0:g}" for x in (below, below + control.step))
        raise LinearSystemError(
            f"{name} moves in steps of {control.step:g}, so it cannot be {value}. Take {neighbours}."
        )
    # Hardly any round number is on a logarithmic slider's steps, so the steps move to meet it.
    control.min += (place - floor(place)) * control.step
    return float(value)
