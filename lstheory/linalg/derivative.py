"""The Jacobian of a function known only by its values, or the finding that it has none.

Slopes are taken from each side, over steps from large to tiny, so no scale has to be guessed.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..tolerances import EPS, ROUNDING

SLOPE_ERROR = 1e-8
"""The estimated error with which difference quotients still count as having a limit."""

TIDY = 1e-12
"""The most by which a derivative is moved to give it fewer digits."""

RATIO = 1.9
"""Between one step and the next. With 2, rounding errors would repeat and look like convergence."""

STEPS = 0.4 / RATIO ** np.arange(52)
ORDERS = 7


class Slope(NamedTuple):
    """A derivative of each entry of a function, or NaN, with its estimated error and a size to judge that by."""

    value: Array
    error: Array
    size: Array


def jacobian(function: Callable[[Array], Array], point: Array) -> tuple[Array, Array]:
    """Return the partial derivatives, with NaN for any that does not exist, and which rows are differentiable.

    The function gives NaN outside its domain. A value is rounded as far as its error allows, so 0 is exactly 0.
    """
    scales = np.maximum(np.abs(point), 1.0)
    with np.errstate(all="ignore"):
        slopes = [_slope(function, point, direction) for direction in np.diag(scales)]
        J, error, _ = (np.column_stack(part) / scales for part in zip(*slopes, strict=True))
        smooth = np.isfinite(J).all(axis=1)
        # Partial derivatives can exist where no plane is tangent, as for x₁x₂/‖x‖.
        for turn in (1.0, 2.0):
            direction = scales * np.cos(turn * np.arange(1, len(point) + 1))
            across = _slope(function, point, direction, np.max([slope.size for slope in slopes], axis=0))
            slack = 100 * (
                across.error + SLOPE_ERROR * across.size + (error + SLOPE_ERROR * np.abs(J)) @ np.abs(direction)
            )
            smooth &= np.abs(across.value - J @ direction) <= slack
        return np.vectorize(_shortest)(J, 4 * error), smooth


def _shortest(value: float, error: float) -> float:
    """Return the number with the fewest digits that is within `error` of `value`."""
    if abs(value) <= error:
        return 0.0
    candidates = (float(f"{value:.{digits}g}") for digits in range(1, 16))
    return next((short for short in candidates if abs(short - value) <= min(error, TIDY * abs(value))), value)


def _slope(
    function: Callable[[Array], Array], point: Array, direction: Array, least_size: Array | float = 0.0
) -> Slope:
    ahead, behind = (_one_sided(function, point, side, least_size) for side in (direction, -direction))
    gap, error = np.abs(ahead.value + behind.value), ahead.error + behind.error
    size = np.minimum(ahead.size, behind.size)
    agree = gap <= 100 * error + SLOPE_ERROR * size
    better = np.where(ahead.error <= behind.error, ahead.value, -behind.value)
    return Slope(np.where(agree, better, np.nan), np.maximum(np.minimum(ahead.error, behind.error), gap / 2), size)


def _one_sided(function: Callable[[Array], Array], point: Array, direction: Array, least_size: Array | float) -> Slope:
    points, h = point + STEPS[:, None] * direction, STEPS[:, None]
    values = np.array([function(p) for p in points])
    nudge = 1 + 4 * EPS * (2 + np.sin(np.arange(len(point))))  # shows what rounding the point does to the value
    noise = (np.abs(np.array([function(p * nudge) for p in points]) - values) + EPS * np.abs(values)) / h
    quotients = (values - function(point)) / h
    quotients[~np.isfinite(quotients) | ((quotients == 0) & (h < 1e-6))] = np.nan  # such a step was rounded away
    limits = _extrapolations(quotients)
    changes = np.abs(np.diff(limits, axis=1, prepend=np.nan, append=np.nan))
    # Rounded quotients can agree by chance, so the scatter at shorter steps counts too.
    scatter = np.fmax.accumulate((changes[:, 1:] * h)[:, ::-1], axis=1)[:, ::-1] / h
    errors = np.maximum(scatter, changes[:, :-1]) + 4 * _widest(noise, ORDERS) + EPS * np.abs(limits) / h**0.5
    errors[np.isnan(errors + noise) | _contradicted(limits, quotients, noise)] = np.inf
    limits, errors = limits.reshape(-1, values.shape[1]), errors.reshape(-1, values.shape[1])
    best = errors.argmin(axis=0), np.arange(values.shape[1])
    value, error = limits[best], errors[best]
    # A slope of 0 has no size of its own to be accurate beside, so long chords lend it theirs.
    chords = np.array([np.median(q[np.isfinite(q)][:5]) if np.isfinite(q).any() else 0 for q in np.abs(quotients.T)])
    rounding = 100 * noise[best[0] % len(h), best[1]] + ROUNDING  # the last is for terms that cancel identically
    size = np.maximum(np.abs(value), np.maximum(chords, least_size))
    return Slope(np.where(error <= SLOPE_ERROR * size + rounding, value, np.nan), error, size)


def _extrapolations(quotients: Array) -> Array:
    """Return estimates of the limit, shaped (method, shortest step used, entry)."""
    table = [quotients]
    for order in range(1, ORDERS):  # Richardson's, for a power series in the step
        table.append(table[-1] + np.diff(table[-1], axis=0, prepend=np.nan) / (RATIO**order - 1))
    change = np.diff(quotients, axis=0, prepend=np.nan)
    shrink = change / np.roll(change, 1, axis=0)  # Aitken's, for a fractional power as in |x|^1.5
    table.append(np.where((shrink > 0) & (shrink < 0.95), quotients + change * shrink / (1 - shrink), np.nan))
    return np.array(table)


def _contradicted(limits: Array, quotients: Array, noise: Array) -> Array:
    """Tell which estimates a shorter step rules out. From afar, a narrow feature is not seen at all."""
    h = STEPS[:, None]
    scatter = _widest(np.abs(np.diff(quotients, axis=0, append=np.nan)) * h, 3)
    scatter = np.fmax.accumulate(scatter[::-1])[::-1] / h
    slack = np.where(h > 1e-11, 10 * (scatter + noise) + ROUNDING * np.abs(quotients) / h, np.nan)
    lowest = np.fmax.accumulate((quotients - slack)[::-1])[::-1]
    highest = np.fmin.accumulate((quotients + slack)[::-1])[::-1]
    return (limits < lowest) | (limits > highest)


def _widest(sizes: Array, count: int) -> Array:
    """Return the largest of each row and the `count` - 1 rows before it."""
    return np.fmax.reduce([sizes[np.maximum(np.arange(len(sizes)) - lag, 0)] for lag in range(count)])
