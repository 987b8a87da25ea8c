"""Exact motion on an uneven time grid, with a few exponentials for all its steps together."""

from functools import cache, partial

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, size_of
from ..linalg.scaling import balancing, rescaled, short_step
from .stepping import may_square, step_matrices

TERMS = 18
"""Terms of e^(Ah) that reach full precision for ‖Ah‖ ≤ 1."""

FEW = 32
"""Fewer steps than this are cheaper with an exponential for each."""

BATCH_ENTRIES = 2**16
"""States are moved in batches of about this many numbers, which stay in the processor's cache."""


class UnevenSteps:
    """Splits each step into powers of two times a short one, and a remainder over which a series converges."""

    def __init__(self, A: Array, B: Array, t: Array) -> None:
        self.t, self.units = t, balancing(A)
        self.A, self.B = rescaled(A, self.units), B / self.units[:, None]
        self.shortest, self.doublings = short_step(self.A, float(t[-1] - t[0]))
        self.matrices = cache(partial(step_matrices, self.A, self.B))

    def respond(self, x: Array, u: Array, change: Array, kicks: Array | None) -> float:
        """Fill x from x[0] on, as `EvenSteps.respond` does."""
        x[1:] = 0.0
        if u.any() or change.any():
            steps = np.diff(self.t)
            np.multiply(self._moved(x[1:], steps, u, change / steps[:, None]), self.units, out=x[1:])
        if kicks is not None:
            x[1:] += kicks
        return self.run(x)

    def run(self, x: Array) -> float:
        """Do x[k] += Φ(t[k]; t[k-1])x[k-1] for every k in turn. Return an estimate of the largest ‖Φ‖."""
        x /= self.units
        self._accumulate(self.t, x)
        x *= self.units
        return size_of(expm(self.A * (self.t[-1] - self.t[0])))

    def _accumulate(self, t: Array, x: Array) -> None:
        """Work on every second sample first, as on an even grid: two steps in a row are one longer step."""
        if len(t) <= FEW or not all(may_square(self.matrices(h)[0]) for h in self._parts((t[2:] - t[:-2]).max())):
            for k, h in enumerate(np.diff(t)):
                x[k + 1] += expm(self.A * h) @ x[k]
            return
        x[1::2] += self._moved(x[:-1:2], t[1::2] - t[:-1:2])
        self._accumulate(t[1::2], x[1::2])
        x[2::2] += self._moved(x[1:-1:2], t[2::2] - t[1:-1:2])

    def _parts(self, longest: float) -> list[float]:
        return [h for h in np.ldexp(self.shortest, np.arange(self.doublings, -1, -1)) if h <= longest]

    def _moved(self, x: Array, steps: Array, u: Array | None = None, slope: Array | None = None) -> Array:
        """Return each row of x after its own step."""
        if u is None or slope is None:
            u = slope = np.zeros((len(x), self.B.shape[1]))
        x, length = x.copy(), max(BATCH_ENTRIES // max(len(self.A), 1), 256)
        for start in range(0, len(x), length):
            rows = slice(start, start + length)
            self._move(x[rows], steps[rows].copy(), u[rows].copy(), slope[rows])
        return x

    def _move(self, x: Array, left: Array, u: Array, slope: Array) -> None:
        for h in np.unique(left)[::-1] if len(self.t) <= FEW else self._parts(left.max()):
            rows = np.flatnonzero(left >= h)
            if rows.size:
                (Phi, level, ramp), change = self.matrices(h), h * slope[rows]
                x[rows] = x[rows] @ Phi.T + u[rows] @ level.T + change @ ramp.T
                u[rows] += change
                left[rows] -= h
        left = left[:, None]
        x += (term := left * (x @ self.A.T + u @ self.B.T))
        x += (term := left / 2 * (term @ self.A.T + left * slope @ self.B.T))
        for k in range(3, TERMS + 1):
            x += (term := left / k * (term @ self.A.T))
