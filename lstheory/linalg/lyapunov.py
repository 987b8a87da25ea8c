"""Lyapunov equations, for the solution itself and for a square root of it."""

import numpy as np
from scipy.linalg import rsf2csf, schur
from scipy.linalg.lapack import dtrsyl, ztrtrs

from ..arrays import Array, MatrixLike, size_of, symmetric_part
from ..checks import as_square, as_symmetric
from ..display import number
from ..errors import LinearSystemError
from ..tolerances import POLE_CLUSTER, RESIDUAL, STABILITY_MARGIN
from .scaling import balancing, rescaled


def solve_lyapunov(A: MatrixLike, Q: MatrixLike, discrete: bool = False) -> Array:
    """Return the P with AᵀP + PA + Q = 0, or with AᵀPA - P + Q = 0 if `discrete`.

    A need not be stable, but the solution must be unique. Pass Aᵀ for a covariance.

    >>> solve_lyapunov(-1, 4)
    array([[2.]])
    """
    A = as_square(A, "A")
    return lyapunov(A, as_symmetric(Q, "Q", len(A), "state"), discrete)


def lyapunov(A: Array, Q: Array, discrete: bool) -> Array:
    """Solve for checked matrices, by the Schur method of Bartels and Stewart (1972)."""
    if not len(A):
        return np.zeros((0, 0))
    d = balancing(A)
    A, Q = rescaled(A, d), Q * np.outer(d, d)
    values = np.linalg.eigvals(A)
    gaps = np.abs(np.outer(values, values) - 1 if discrete else values[:, None] + values)
    if gaps.min() > STABILITY_MARGIN * size_of(A):
        T, Z = schur(A, check_finite=False)
        P = symmetric_part(_discrete(T, Z, Q) if discrete else _continuous(T, Z, Q))
        residual = A.T @ P @ A - P + Q if discrete else A.T @ P + P @ A + Q
        # Beside Q, not beside P: a singular equation gives a huge P that is small only beside itself.
        if size_of(residual) <= np.sqrt(RESIDUAL) * size_of(Q):
            return P / np.outer(d, d)
    if gaps.min() > POLE_CLUSTER * (1.0 if discrete else np.abs(values).max()):
        raise LinearSystemError(
            "The Lyapunov equation is too ill-conditioned to solve in floating point: its solution is so large "
            "that Q is lost in the rounding. Rescale the states, or choose a better realization."
        )
    i, j = divmod(int(gaps.argmin()), len(A))
    raise LinearSystemError(
        "The Lyapunov equation has no unique solution that rounding leaves intact: the eigenvalues "
        f"{number(values[i])} and {number(values[j])} of A {'multiply to 1' if discrete else 'add to 0'}, "
        "or nearly so. This never happens when A is well inside the stable region; see `poles(sys)`."
    )


def _continuous(T: Array, Z: Array, Q: Array) -> Array:
    Y, scale, _ = dtrsyl(T, T, -Z.T @ Q @ Z, trana="T")
    return Z @ (Y / scale) @ Z.T


def _discrete(T: Array, Z: Array, Q: Array) -> Array:
    """Solve TᴴYT - Y + Q = 0 column by column. A bilinear map would fail for a mode near -1."""
    T, Z = rsf2csf(T, Z, check_finite=False)
    lower, Q, identity = T.conj().T, Z.conj().T @ Q @ Z, np.eye(len(T))
    Y = np.zeros_like(T)
    for k in range(len(T)):
        Y[:, k] = ztrtrs(identity - T[k, k] * lower, Q[:, k] + lower @ (Y[:, :k] @ T[:k, k]), lower=1)[0]
    return (Z @ Y @ Z.conj().T).real


def gramian_root(A: Array, B: Array, discrete: bool) -> Array:
    """Return L such that P = LLᵀ solves AP + PAᵀ + BBᵀ = 0, or APAᵀ - P + BBᵀ = 0. A is stable.

    P is never formed, so its small eigenvalues keep their digits: S. Hammarling, IMA J. Numer. Anal. 2 (1982).
    """
    n = len(A)
    if n == 0:
        return np.zeros((0, 0))
    T, Z = rsf2csf(*schur(A, check_finite=False), check_finite=False)
    B, U = Z.conj().T @ B, np.zeros_like(T)
    for k in reversed(range(n)):
        mode, row, B = T[k, k], B[k], B[:k]
        largest = np.abs(row).max(initial=0.0)
        if largest < np.finfo(float).tiny:
            continue
        length = np.linalg.norm(row / largest)
        direction = row / largest / length
        alpha = np.sqrt(1 - abs(mode) ** 2 if discrete else -2 * mode.real)
        U[k, k] = largest * length / alpha
        if k == 0:
            break
        along, coupled = B @ direction.conj(), T[:k, k] * U[k, k]
        if discrete:
            shifted = np.eye(k) - mode.conj() * T[:k, :k]
            U[:k, k] = ztrtrs(shifted, mode.conj() * coupled + alpha * along)[0]
            B = B + np.outer(alpha * (T[:k, :k] @ U[:k, k] + coupled) - (1 + mode) * along, direction)
        else:
            U[:k, k] = ztrtrs(T[:k, :k] + mode.conj() * np.eye(k), -coupled - alpha * along)[0]
            B = B - alpha * np.outer(U[:k, k], direction)
    L = Z @ U
    return np.transpose(np.linalg.qr(np.hstack([L.real, L.imag]).T, mode="r"))
