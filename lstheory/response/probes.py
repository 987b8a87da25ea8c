"""The numerator and the denominator of one channel, probed at points: their slopes, and how much rounding decides."""

from functools import cached_property

import numpy as np
from scipy.linalg import lu

from ..arrays import Array, blocks
from ..linalg.determinant import without_strays
from ..linalg.resolvent import BATCH_ENTRIES
from ..linalg.scaling import scaled_system
from ..linalg.state_units import loop_groups
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..tolerances import EPS, ROUNDING


class Probes:
    """Each method gives p'/p at the points, and the relative change in p that a rounding of each entry could make."""

    def __init__(self, G: StateSpace | TransferFunction) -> None:
        self.G = G

    def numerator(self, points: Array) -> tuple[Array, Array]:
        """Probe the numerator, which is det[sI - A, -B; C, D] for a realization."""
        if isinstance(self.G, TransferFunction):
            return _polynomial(self.G.num, points)
        return _determinant(*self._system_matrix, self.G.n_states, points)

    def denominator(self, points: Array) -> tuple[Array, Array]:
        """Probe the denominator, which is det(sI - A) for a realization."""
        if isinstance(self.G, TransferFunction):
            return _polynomial(self.G.den, points)
        # Each factor of a cascade is taken alone, or elimination would mix their errors.
        parts = [_determinant(M, errors, len(M), points) for M, errors in self._factors]
        with np.errstate(invalid="ignore"):
            slopes, errors = np.reshape(parts, (-1, 2, len(points))).sum(axis=0)
        return slopes, errors.real

    @cached_property
    def _factors(self) -> list[tuple[Array, Array]]:
        M, errors = self._system_matrix
        return [(M[np.ix_(group, group)], errors[np.ix_(group, group)]) for group in loop_groups(M[:-1, :-1])]

    @cached_property
    def _system_matrix(self) -> tuple[Array, Array]:
        """[A B; C D] in good units, and each entry's error. One that may be the remains of a 0 is all error."""
        assert isinstance(self.G, StateSpace)
        given = self.G.A, self.G.B, self.G.C
        (A, B, C), D = scaled_system(*given), self.G.D
        M = blocks([[A, B], [C, D]])
        # It must look stray in both units, since bad ones make true entries tiny.
        a, b, c = (
            (without_strays(old) != old) & (np.abs(new) <= ROUNDING * np.abs(new).max(initial=0.0))
            for old, new in zip(given, (A, B, C), strict=True)
        )
        return M, np.abs(M) * np.where(blocks([[a, b], [c, np.zeros((1, 1), bool)]]), 0.1, EPS)


def _polynomial(coefficients: Array, points: Array) -> tuple[Array, Array]:
    with np.errstate(all="ignore"):
        values, terms = np.polyval(coefficients, points), np.polyval(np.abs(coefficients), np.abs(points))
        return np.polyval(np.polyder(coefficients), points) / values, _or_infinite(EPS * terms / np.abs(values))


def _determinant(M: Array, errors: Array, n: int, points: Array) -> tuple[Array, Array]:
    """Probe det(M - sE), where E is the identity in its first n rows and columns, and 0 elsewhere."""
    if len(points) == 1 or len(points) * M.size <= BATCH_ENTRIES:
        shifts = points[:, None, None] * np.diag(np.arange(len(M)) < n)
        try:
            inverses = np.linalg.inv(M - shifts)
        except np.linalg.LinAlgError:
            if len(points) == 1:
                return np.full(1, np.inf + 0j), np.full(1, np.inf)
        else:
            L, U = lu(M - shifts, permute_l=True, check_finite=False)  # elimination rounds too
            with np.errstate(all="ignore"):
                terms = np.maximum(errors + EPS * np.abs(shifts), EPS * np.abs(L) @ np.abs(U))
                sizes = (np.abs(inverses).swapaxes(1, 2) * terms).sum(axis=(1, 2))
                return -inverses.diagonal(axis1=1, axis2=2)[:, :n].sum(axis=1), _or_infinite(sizes)
    slopes, halves = zip(*(_determinant(M, errors, n, half) for half in np.array_split(points, 2)), strict=True)
    return np.concatenate(slopes), np.concatenate(halves)


def _or_infinite(errors: Array) -> Array:
    return np.where(np.isnan(errors), np.inf, errors)
