"""Rescaling states and time by powers of two, which costs no accuracy and makes norms meaningful."""

from math import frexp, isfinite, ldexp

import numpy as np
from scipy.linalg.lapack import dgebal, dlange

from ..arrays import Array, size_of, unit_columns


def balancing(A: Array) -> Array:
    """Return d such that diag(d)⁻¹ A diag(d) has rows and columns of like size."""
    if len(A) < 2 or not isfinite(dlange("M", A.T)):  # LAPACK prints a complaint about NaN
        return np.ones(len(A))
    return dgebal(A, scale=1, permute=0)[3]


def rescaled(A: Array, d: Array) -> Array:
    """Return diag(d)⁻¹ A diag(d)."""
    return A * (d / d[:, None])


def state_scaling(A: Array, B: Array, C: Array | None = None) -> Array:
    """Return state units d that balance A, B and C together, whatever the units of u, y and time."""
    n = len(A)
    d = balancing(A)
    A = rescaled(A, d)
    joint = np.zeros((n + 1, n + 1))
    joint[:n, :n] = A / (size_of(A) or 1.0)
    joint[:n, n] = np.abs(unit_columns(B / d[:, None])[0]).max(axis=1, initial=0.0)
    if C is not None:
        joint[n, :n] = np.abs(unit_columns((C * d).T)[0]).max(axis=1, initial=0.0)
    extra = balancing(joint)
    return d * extra[:n] / extra[n]


def scaled_system(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """Return (A, B, C) in the units of `state_scaling`."""
    d = state_scaling(A, B, C)
    return rescaled(A, d), B / d[:, None], C * d


def short_step(A: Array, duration: float) -> tuple[float, int]:
    """Halve `duration` until A is not stiff over it. Return that step, and the number of halvings."""
    halvings = max(frexp(size_of(A))[1] + frexp(duration)[1], 0)  # the product itself may overflow
    return ldexp(duration, -halvings), halvings
