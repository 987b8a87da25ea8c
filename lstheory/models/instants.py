"""Reading instants of time, and the integer steps at which a discrete system has them."""

from typing import Any

import numpy as np

from ..arrays import Array
from ..checks import as_numbers
from ..display import number
from ..errors import LinearSystemError
from ..tolerances import ROUNDING, TIME_GRID


def as_instant(value: Any, name: str) -> float:
    """Return a single time."""
    t = as_numbers(value, name)
    if t.size != 1:
        raise LinearSystemError(f"{name} must be one number, but it holds {t.size}.")
    return float(t.item())


def step_numbers(t: Array, dt: float, name: str) -> Array:
    """Return the integers k for which t = k·dt."""
    steps = np.rint(t / dt)
    between = np.abs(t / dt - steps) > TIME_GRID + ROUNDING * np.abs(steps)
    if between.any():
        raise LinearSystemError(
            f"A discrete system has values only at its samples, but {name} = {number(t[between][0], 11)} is no "
            f"multiple of dt = {number(dt)}. Step k is at the time k·dt."
        )
    if (np.abs(steps) > 1 / ROUNDING).any():
        raise LinearSystemError(f"{name} is too many steps of dt = {number(dt)} from 0 for floating point to count.")
    return steps.astype(np.int64)
