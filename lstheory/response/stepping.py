"""Exact steps of a linear system between samples, and running many of them at once."""

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, size_of, unit_columns
from ..linalg.scaling import balancing, rescaled
from ..tolerances import GROWTH


def step_matrices(A: Array, B: Array, h: float) -> tuple[Array, Array, Array]:
    """Return Φ, Γ₀, Γ₁ with x(h) = Φx(0) + Γ₀u(0) + Γ₁(u(h) - u(0)), for u linear in between."""
    n, m = B.shape
    d = balancing(A)
    B, input_units = unit_columns(B / d[:, None])
    joint = np.zeros((n + 2 * m, n + 2 * m))
    joint[:n, :n], joint[:n, n : n + m], joint[n : n + m, n + m :] = rescaled(A, d) * h, B, np.eye(m)
    top = expm(joint)[:n] * d[:, None]
    return top[:, :n] / d, top[:, n : n + m] * (h * input_units), top[:, n + m :] * (h * input_units)


def run_recurrence(Phi: Array, x0: Array, drive: Array) -> Array:
    """Return x(0), …, x(N) for x(k+1) = Φx(k) + drive[k]."""
    d = balancing(Phi)
    x = np.concatenate([x0[None], drive]) / d
    _accumulate(rescaled(Phi, d).T, x)
    return x * d


def _accumulate(step: Array, x: Array) -> None:
    """Do x[k] += x[k-1] @ step for every k in turn, as a few large products on every second sample."""
    # Squaring a large Φ loses digits, and overflows on an unstable mode even if nothing excites it.
    if len(x) < 8 or not size_of(step) <= GROWTH * np.sqrt(len(step)):
        for k in range(1, len(x)):
            x[k] += x[k - 1] @ step
        return
    odd = x[1::2] + x[:-1:2] @ step
    _accumulate(step @ step, odd)
    x[1::2] = odd
    x[2::2] += odd[: (len(x) - 1) // 2] @ step
