"""Exact steps of a linear system between samples, and running many of them at once."""

from math import sqrt

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, size_of, unit_columns
from ..linalg.scaling import balancing, rescaled
from ..tolerances import GROWTH

STRIDE = 16
"""The most steps that are taken as one."""

SHORT = 4096
"""In a run with no more numbers than this, strides cost more in calls than they save in arithmetic."""

BATCH = 512
"""Samples that are stepped at once. More would leave the processor's cache, and take fresh memory."""


def step_matrices(A: Array, B: Array, h: float) -> tuple[Array, Array, Array]:
    """Return Φ, Γ₀, Γ₁ with x(h) = Φx(0) + Γ₀u(0) + Γ₁(u(h) - u(0)), for u linear in between."""
    n, m = B.shape
    d = balancing(A)
    B, input_units = unit_columns(B / d[:, None])
    joint = np.zeros((n + 2 * m, n + 2 * m))
    joint[:n, :n], joint[:n, n : n + m], joint[n : n + m, n + m :] = rescaled(A, d) * h, B, np.eye(m)
    top = expm(joint)[:n] * d[:, None]
    return top[:, :n] / d, top[:, n : n + m] * (h * input_units), top[:, n + m :] * (h * input_units)


class EvenSteps:
    """Steps of one length h. Without h, A and B are those of a discrete system."""

    def __init__(self, A: Array, B: Array, h: float | None) -> None:
        self.Phi, level, ramp = (A, B, np.zeros_like(B)) if h is None else step_matrices(A, B, h)
        self.gains = np.concatenate([level.T, ramp.T])

    def respond(self, x: Array, u: Array, change: Array, kicks: Array | None) -> float:
        """Fill x from x[0] on, for an input that starts each step at u and runs straight. Return as `run` does.

        `kicks` are added to the state at the end of each step.
        """
        inputs, d = np.hstack([u, change]), balancing(self.Phi)
        step, gains = rescaled(self.Phi, d).T, self.gains / d
        np.matmul(inputs, gains, out=x[1:])
        x[0] /= d
        if kicks is not None:
            x[1:] += kicks / d
        # The inputs are few, so their effect over a whole stride is cheap. Only its ends are then accumulated.
        leap, stride = step, 1
        longest = min(STRIDE, len(u) // STRIDE) if kicks is None and x.size > SHORT else 1
        while stride < longest and len(gains) < len(step) and may_square(leap):
            gains, leap, stride = np.vstack([gains @ leap, gains]), leap @ leap, 2 * stride
        if stride == 1:
            growth = _accumulate(step, x)
        else:
            leaps = len(u) // stride
            ends = np.vstack([x[0], inputs[: leaps * stride].reshape(leaps, len(gains)) @ gains])
            growth = _accumulate(leap, ends)
            x[::stride] = ends
            for k in range(1, stride):
                _add_product(x[k::stride], x[k - 1 : -1 : stride], step)
        if (d != 1).any():
            x *= d
        return growth

    def run(self, x: Array) -> float:
        """Do x[k] += Φx[k-1] for every k in turn. Return a bound on the powers of Φ that this spans."""
        return _run(self.Phi, x)


def run_recurrence(Phi: Array, x0: Array, drive: Array) -> Array:
    """Return x(0), …, x(N) for x(k+1) = Φx(k) + drive[k]."""
    x = np.concatenate([x0[None], drive], dtype=float)
    _run(Phi, x)
    return x


def may_square(Phi: Array) -> bool:
    """Squaring a large Φ loses digits, and overflows on an unstable mode even if nothing excites it."""
    return size_of(Phi) <= GROWTH * sqrt(len(Phi))


def _run(Phi: Array, x: Array) -> float:
    d = balancing(Phi)
    x /= d
    growth = _accumulate(rescaled(Phi, d).T, x)
    x *= d
    return growth


def _accumulate(step: Array, x: Array) -> float:
    """Do x[k] += x[k-1] @ step for every k in turn, as a few large products on every second sample."""
    if len(x) < 8 or not may_square(step):
        for k in range(1, len(x)):
            x[k] += x[k - 1] @ step
        return size_of(step) ** len(x) if len(x) < 8 and may_square(step) else np.inf
    _add_product(x[1::2], x[:-1:2], step)
    growth = _accumulate(step @ step, x[1::2])
    _add_product(x[2::2], x[1:-1:2], step)
    return growth


def _add_product(target: Array, source: Array, step: Array) -> None:
    for start in range(0, len(target), BATCH):
        target[start : start + BATCH] += source[start : start + BATCH] @ step
