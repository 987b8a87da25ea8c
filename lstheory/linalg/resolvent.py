"""C(sI - A)⁻¹B + D at many points."""

from functools import cached_property

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..limits import MOST_ENTRIES, require_entries
from ..tolerances import EPS, FAST_PATH, rank_tolerance
from .scaling import scaled_system

BATCH_ENTRIES = 2**16
"""Points are taken in batches of about this many entries, which bounds the memory and stays in the cache."""

SAFETY = 10
"""The estimated error of a modal sum is a typical one, so it is taken this many times over."""

LARGEST = 1e70
"""Beyond this size of s or of A, the squares in that estimate would leave floating point."""

REFINED_FROM = 16
"""With more states than this for each input, correcting the modes' answer is cheaper than elimination."""

BACKWARD_ERROR = 10 * EPS
"""The relative change in each entry of s, A and B for which a corrected answer must be exact."""


class Resolvent:
    """Evaluates a transfer matrix by its modes where that is accurate, and by elimination elsewhere."""

    def __init__(self, A: Array, B: Array, C: Array, D: Array) -> None:
        self.A, self.B, self.C = scaled_system(A, B, C)
        self.D = D
        self.poles, self._vectors = np.linalg.eig(self.A)

    def __call__(self, points: Array, *, near_poles: bool = True) -> Array:
        """Return the values, shaped (point, output, input). They are NaN where sI - A is singular.

        Without `near_poles` they are also NaN wherever a rounding error in A might make it singular.
        """
        values = self.by_modes(points)
        if np.isnan(values).any():
            if len(self.A) > REFINED_FROM * self.B.shape[1] and self._modes is not None:
                for batch in _batches(_missing(values), 4 * self.B.size):
                    chosen = batch[self._clear_of_poles(points[batch])]
                    values[chosen] = self._by_refinement(points[chosen])
            for batch in _batches(_missing(values), self.A.size):
                chosen = batch if near_poles else batch[self._clear_of_poles(points[batch])]
                values[chosen] = self._by_elimination(points[chosen])
        return values

    def by_modes(self, points: Array) -> Array:
        """Return the values that the modes give accurately, and NaN for the others."""
        require_entries(len(points) * self.D.size, "The transfer matrix at these points")
        values = np.full((len(points), *self.D.shape), np.nan, dtype=complex)
        with np.errstate(all="ignore"):
            if self._modes is not None:
                for batch in _batches(np.arange(len(points)), len(self.A) + self.D.size):
                    rows = slice(batch[0], batch[-1] + 1)
                    values[rows] = self._modes(points[rows])
        return values

    @cached_property
    def _left(self) -> Array:
        """The left eigenvectors, as rows. Their sizes are the sensitivities of the poles."""
        try:
            return np.linalg.inv(self._vectors)
        except np.linalg.LinAlgError:
            return np.full(self.A.shape, np.inf)

    @cached_property
    def _modes(self) -> "_ModalSum | None":
        fits = size_of(self.A) < LARGEST and 4 * len(self.A) * self.D.size <= MOST_ENTRIES
        distinct = EPS * np.abs(self._left).max(initial=0.0) < FAST_PATH
        return _ModalSum(self, self._vectors, self._left) if fits and distinct else None

    def _clear_of_poles(self, points: Array) -> Array:
        with np.errstate(over="ignore", invalid="ignore"):
            reach = SAFETY * rank_tolerance(len(self.A)) * size_of(self.A) * np.abs(self._left).sum(axis=1)
        return (np.abs(points[:, None] - self.poles) > reach).all(axis=1)

    def _by_refinement(self, points: Array) -> Array:
        """Solve (sI - A)X = B by the modes, and correct X once by its residual: n² operations, not n³.

        The value is NaN unless X is exact for data within rounding of each entry (Oettli and Prager, 1964).
        """
        s, B = np.repeat(points.astype(complex), self.B.shape[1]), np.tile(self.B, len(points))
        with np.errstate(all="ignore"):
            weights = 1 / (s - self.poles[:, None])
            X = self._vectors @ (weights * np.tile(self._left @ self.B, len(points)))
            X += self._vectors @ (weights * (self._left @ (B - s * X + _real_product(self.A, X))))
            sizes = np.abs(X)
            allowed = BACKWARD_ERROR * (np.abs(B) + np.abs(s) * sizes + np.abs(self.A) @ sizes)
            solved = ((np.abs(B - s * X + _real_product(self.A, X)) <= allowed) & np.isfinite(allowed)).all(axis=0)
            outputs = np.where(solved, self.C @ X, np.nan)
        return outputs.reshape(len(self.C), len(points), self.B.shape[1]).swapaxes(0, 1) + self.D

    def _by_elimination(self, points: Array) -> Array:
        try:
            shifted = points[:, None, None] * np.eye(len(self.A)) - self.A
            return self.C @ np.linalg.solve(shifted, self.B) + self.D
        except np.linalg.LinAlgError:
            if len(points) == 1:
                return np.full((1, *self.D.shape), np.nan)
            return np.concatenate([self._by_elimination(half) for half in np.array_split(points, 2)])


class _ModalSum:
    """Σ residue/(s - pole), with an estimate of its error from what the computed modes leave unsatisfied.

    With AV = VΛ + R, the true modes are coupled by V⁻¹R, which changes G by CV(sI - Λ)⁻¹ V⁻¹R (sI - Λ)⁻¹V⁻¹B.
    Such errors are added entry by entry as squares, so that a zero which the structure makes exact has none.
    """

    def __init__(self, G: Resolvent, V: Array, left: Array) -> None:
        (B, input_units), (Ct, output_units) = unit_columns(G.B), unit_columns(G.C.T)
        self.poles, self.units = G.poles, np.outer(output_units, input_units)
        self.direct = G.D / self.units
        b, c = left @ B, V.T @ Ct
        b += left @ (B - V @ b)
        V2, left2, self.b2, self.c2 = (_squares(M) for M in (V, left, b, c))
        self.coupling = left2 @ (_squares(G.A @ V - V * G.poles) + (EPS * G.A) ** 2 @ V2)
        b_errors, c_errors = left2 @ (_squares(B - V @ b) + EPS**2 * V2 @ self.b2), EPS**2 * V2.T @ Ct**2
        residues = _products(c, b)
        # With real weights 1/|s - λ|², the sum is s̄ Σ weight·residue - Σ weight·λ̄·residue.
        self.terms = np.hstack([residues, G.poles.conj()[:, None] * residues]).astype(complex, order="C").view(float)
        self.residue_errors = _products(self.c2, b_errors) + _products(c_errors, self.b2)
        self.most_coupled = self.c2 * self.coupling.max(axis=1, initial=0.0)[:, None]

    def __call__(self, points: Array) -> Array:
        """Return the sums, with NaN where the terms cancel or a pole is too near."""
        weights, shape = np.subtract.outer(points.imag, self.poles.imag), (len(points), *self.units.shape)
        weights *= weights
        weights += np.subtract.outer(points.real, self.poles.real) ** 2 if points.real.any() else self.poles.real**2
        np.reciprocal(weights, out=weights)
        sums, size = (weights @ self.terms).view(complex), self.units.size
        values = (points.conj()[:, None] * sums[:, :size] - sums[:, size:]).reshape(shape) + self.direct
        spare = (FAST_PATH / SAFETY) ** 2 * _squares(values) - (weights @ self.residue_errors).reshape(shape)
        spare[np.abs(points) > LARGEST] = np.nan
        # A cheap bound on the coupling clears most points.
        coupled = _products(weights @ self.most_coupled, weights @ self.b2).reshape(shape)
        if not (coupled <= spare).all():
            for j, column in enumerate(self.b2.T):
                coupled[:, :, j] = ((weights * column) @ self.coupling.T * weights) @ self.c2
        values[~(coupled <= spare) | np.isinf(spare)] = np.nan
        return values * self.units


def _missing(values: Array) -> Array:
    return np.flatnonzero(np.isnan(values).any(axis=(1, 2)))


def _real_product(A: Array, X: Array) -> Array:
    """Return AX for a real A and a complex X, at half the work of a complex product."""
    return (A @ X.view(float)).view(complex)


def _squares(M: Array) -> Array:
    return M.real**2 + M.imag**2


def _products(c: Array, b: Array) -> Array:
    """Return the outer product of each row of c with that of b, as a row."""
    return (c[:, :, None] * b[:, None, :]).reshape(len(b), c.shape[1] * b.shape[1])


def _batches(indices: Array, entries_each: int) -> list[Array]:
    length = max(BATCH_ENTRIES // max(entries_each, 1), 1)
    return [indices[start : start + length] for start in range(0, len(indices), length)]
