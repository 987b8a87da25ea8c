"""C(sI - A)⁻¹B + D at many points."""

import numpy as np

from ..arrays import Array, size_of
from ..tolerances import EPS, FAST_PATH
from .scaling import scaled_system

BATCH_ENTRIES = 2**20
"""Points are taken in batches of about this many matrix entries, which bounds the memory."""


class Resolvent:
    """Evaluates a transfer matrix by its modes where that is accurate, and by elimination elsewhere."""

    def __init__(self, A: Array, B: Array, C: Array, D: Array) -> None:
        self.A, self.B, self.C = scaled_system(A, B, C)
        self.D = D
        self.poles, V = np.linalg.eig(self.A)
        self._residues: Array | None = None
        try:
            left = np.linalg.inv(V)
        except np.linalg.LinAlgError:
            return
        self._sensitivity = np.abs(left).sum(axis=1)
        if EPS * self._sensitivity.max(initial=0.0) < FAST_PATH:
            residues = (self.C @ V).T[:, :, None] * (left @ self.B)[:, None, :]
            self._residues = residues.reshape(len(A), D.size)

    def __call__(self, points: Array) -> Array:
        """Return the values, shaped (point, output, input). They are NaN where sI - A is singular."""
        values = np.full((len(points), *self.D.shape), np.nan, dtype=complex)
        for batch in _batches(np.arange(len(points)), len(self.A)):
            values[batch] = self._by_modes(points[batch])
        for batch in _batches(np.flatnonzero(np.isnan(values).any(axis=(1, 2))), self.A.size):
            values[batch] = self._by_elimination(points[batch])
        return values

    def _by_modes(self, points: Array) -> Array | float:
        """Sum residue/(s - pole), leaving NaN where the terms cancel or a pole is too near."""
        if self._residues is None:
            return np.nan
        with np.errstate(all="ignore"):
            factors = 1 / (points[:, None] - self.poles)
            values = factors @ self._residues + self.D.ravel()
            sizes = np.abs(factors)
            error = (sizes * (1 + size_of(self.A) * sizes) * self._sensitivity) @ np.abs(self._residues)
            values[~(EPS * error <= FAST_PATH * np.abs(values))] = np.nan
        return values.reshape(len(points), *self.D.shape)

    def _by_elimination(self, points: Array) -> Array:
        try:
            shifted = points[:, None, None] * np.eye(len(self.A)) - self.A
            return self.C @ np.linalg.solve(shifted, self.B) + self.D
        except np.linalg.LinAlgError:
            if len(points) == 1:
                return np.full((1, *self.D.shape), np.nan)
            return np.concatenate([self._by_elimination(half) for half in np.array_split(points, 2)])


def _batches(indices: Array, entries_each: int) -> list[Array]:
    length = max(BATCH_ENTRIES // max(entries_each, 1), 1)
    return [indices[start : start + length] for start in range(0, len(indices), length)]
