"""The sample time that tells a discrete model from a continuous one."""

import math
from typing import Any

from ..checks import as_positive
from ..display import number
from ..errors import LinearSystemError


def as_sample_time(dt: Any) -> float | None:
    """Return None for continuous time, or a positive sample time."""
    return None if dt is None else as_positive(dt, "The sample time dt (None for continuous time)")


def describe_time(dt: float | None) -> str:
    """Name the time base."""
    return "continuous time" if dt is None else f"discrete time with dt = {number(dt)}"


def common_sample_time(first: float | None, second: float | None) -> float | None:
    """Return the time base of two systems that are to be connected."""
    if first == second or (first and second and math.isclose(first, second)):
        return first
    raise LinearSystemError(
        f"Cannot connect a system in {describe_time(first)} to one in {describe_time(second)}. Give both the same dt."
    )
