"""Searching for a zero of a vector function near a starting point.

The zeros may form a continuum, along which plain Newton steps slide far away, or be repeated, where they stall.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import Array, unit_columns
from ..tolerances import EPS

MOST_STEPS = 200

NOISE = 1e-8
"""The least damping, which keeps a step off directions that are only error in the Jacobian."""

NEARLY_ZERO = 1e-3
"""An entry this small, beside the distance that the search has come, is tried as 0."""

Residual = Callable[[Array], Array]
Steps = Callable[[Array, Array, float], Iterator[Array]]


def searches(residual: Residual, start: Array) -> Iterator[Array]:
    """Yield where a cautious search ends, and then a bold one. The caller judges whether either is a zero."""
    for first in (_descend(residual, start, _damped_steps), start):
        x = _descend(residual, first, _newton_steps)
        yield _with_clean_zeros(residual, x, NEARLY_ZERO * np.abs(x - start).max())


def _descend(residual: Residual, x: Array, steps: Steps) -> Array:
    """Take the first of the `steps` that reduces the residual, until none does."""
    here, stride = residual(x), np.inf
    for _ in range(MOST_STEPS):
        scales = np.maximum(np.abs(x), 1.0)
        # The differences shrink with the steps, or a repeated root would be lost between them.
        widths = np.maximum(np.minimum(1e-6 * scales, stride / 10), 1e-10 * np.abs(x) + EPS)
        sides = np.array([[residual(x + e) - here, here - residual(x - e)] for e in np.diag(widths)])
        sides = np.where(np.isfinite(sides), sides, sides[:, ::-1])
        slopes, units = unit_columns(np.nan_to_num(sides.mean(axis=1) / widths[:, None], posinf=0, neginf=0))
        J, r = slopes.T, here / units
        beyond_rounding = np.abs(r) > 2 * EPS * np.abs(J) @ np.abs(x)
        if not (np.isfinite(r).all() and (np.abs(r[beyond_rounding]) > EPS**4).any()):
            break
        for step in steps(J, r * beyond_rounding, scales.max()):
            there = residual(x + step)
            if np.linalg.norm(there / units) < np.linalg.norm(r):
                x, here, stride = x + step, there, np.abs(step).max()
                break
        else:
            break
    return x


def _damped_steps(J: Array, r: Array, reach: float) -> Iterator[Array]:
    """Yield Levenberg-Marquardt steps, damped by the residual so that they go straight to a continuum."""
    U, values, Vt = np.linalg.svd(J)
    for damping in np.clip(np.linalg.norm(r) / reach, NOISE, 1) * 4.0 ** np.arange(10):
        yield -Vt.T @ (values / (values**2 + damping) * (U.T @ r))


def _newton_steps(J: Array, r: Array, reach: float) -> Iterator[Array]:
    """Yield Newton's step, no longer than `reach`, and its fractions."""
    J, units = unit_columns(J)
    step = np.linalg.lstsq(J, -r, rcond=EPS)[0] / units
    yield from np.outer(0.5 ** np.arange(30), step / max(np.abs(step).max() / reach, 1))


def _with_clean_zeros(residual: Residual, x: Array, small: float) -> Array:
    """Finish the entries that the search left on their way to 0."""
    allowed = 2 * np.abs(residual(x)).max()
    for limit in np.sort(np.abs(x[np.abs(x) <= small]))[::-1]:
        clean = np.where(np.abs(x) <= limit, 0.0, x)
        # The point between tells this root from another one at 0.
        if all(np.abs(residual(point)).max() <= allowed for point in (clean, (clean + x) / 2)):
            return clean
    return x
