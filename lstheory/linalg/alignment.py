"""Coordinates in which the inputs drive the first states, and the others not at all.

A large gain, or a cheap input, then leaves its rounding errors where the inputs act. In other coordinates
those errors are actuators that the plant does not have.
"""

import numpy as np
from scipy.linalg import hessenberg, lu, qr

from ..arrays import Array
from .scaling import rescaled, state_scaling


def aligned_by_elimination(A: Array, B: Array) -> tuple[Array, Array, Array]:
    """Return T, T⁻¹ and the triangular T⁻¹B. Zeros stay exact, and the columns of B come largest first."""
    n, m = B.shape
    units = state_scaling(A, B)
    rows, L, U = lu(B / units[:, None], p_indices=True)
    T = np.eye(n)
    T[:, : min(n, m)] = L
    inverse = np.tril(np.linalg.inv(T))[:, rows]
    return units[:, None] * T[rows], inverse / units, np.vstack([U, np.zeros((n - len(U), m))])


def closed_loop_in_hessenberg_form(A: Array, B: Array, F: Array) -> Array:
    """Return a matrix similar to A + BF, in which balancing can undo the size of F."""
    units = state_scaling(A, B)
    Z, B = qr(B / units[:, None])
    A, F = Z.T @ rescaled(A, units) @ Z, (F * units) @ Z
    if B.shape[1] == 1:
        A, Z = hessenberg(A, calc_q=True)  # which leaves the first state alone
        F = F @ Z
    return A + B @ F
