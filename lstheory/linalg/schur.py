"""A real Schur form, computed once, and the triangular form that it is a few plane rotations from."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dgees

from ..arrays import Array


@dataclass(frozen=True)
class Schur:
    """A = ZTZᵀ. T is triangular but for a block [a b; c a] at each complex pair, and has the `modes` in its order."""

    T: Array
    Z: Array
    modes: Array

    def transposed(self) -> "Schur":
        """Return the form of Aᵀ, which is this one with the states in reverse."""
        return Schur(self.T.T[::-1, ::-1], self.Z[:, ::-1], self.modes[::-1].conj())

    def triangular(self) -> tuple[Array, "Rotations"]:
        """Return the complex triangular UᴴTU, and U. Unlike SciPy's `rsf2csf`, this turns all the pairs at once."""
        first = np.flatnonzero(self.T.diagonal(-1))
        above, spin = self.T[first, first + 1], self.modes[first].imag
        length = np.hypot(above, spin)
        U = Rotations(first, (above / length)[:, None], (1j * spin / length)[:, None])
        # U is symmetric, so TU is the transpose of UTᵀ.
        T = np.triu(U.undo(U.apply(self.T.T).T), 1)
        np.fill_diagonal(T, self.modes)
        return T, U


@dataclass(frozen=True)
class Rotations:
    """A unitary U that is the identity but for a block [c s; s c] at each row in `first`. s is imaginary."""

    first: Array
    c: Array
    s: Array

    def apply(self, M: Array) -> Array:
        """Return UM."""
        return self._turned(M, self.s)

    def undo(self, M: Array) -> Array:
        """Return UᴴM."""
        return self._turned(M, -self.s)

    def _turned(self, M: Array, s: Array) -> Array:
        M = np.array(M, dtype=complex, order="C")
        if self.first.size:
            upper, lower = M[self.first], M[self.first + 1]
            M[self.first], M[self.first + 1] = self.c * upper + s * lower, s * upper + self.c * lower
        return M


def real_schur(A: Array, left_first: bool = False) -> Schur:
    """Return the real Schur form of a square matrix of any size, with the left half-plane's modes first if asked."""
    if not len(A):
        return Schur(A, A, np.zeros(0, dtype=complex))
    if not np.isfinite(A).all():  # LAPACK prints a complaint about NaN
        raise np.linalg.LinAlgError("The matrix has outgrown floating point.")
    T, _, real, imaginary, Z, _, failed = dgees(lambda x, _: x < 0, A, sort_t=left_first, lwork=70 * len(A) + 4200)
    if failed:
        raise np.linalg.LinAlgError("The Schur form could not be found, or not ordered.")
    return Schur(T, Z, real + 1j * imaginary)
