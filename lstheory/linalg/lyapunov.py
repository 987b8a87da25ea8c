"""Lyapunov equations, for the solution itself and for a square root of it."""

import numpy as np
from scipy.linalg.blas import dznrm2, zgeru, ztpmv, ztpsv
from scipy.linalg.lapack import dgeqrt, dtrsyl, ztrtrs

from ..arrays import Array, MatrixLike, size_of, symmetric_part
from ..checks import as_square, as_symmetric
from ..display import number
from ..errors import LinearSystemError
from ..tolerances import EPS, FAST_PATH, POLE_CLUSTER, RESIDUAL, STABILITY_MARGIN
from .decimals import NUDGE, as_decimals, binary_size, characteristic, enough_digits, nudged, powers_of, solved
from .graded_modes import by_time_scale, graded_modes, is_stiff
from .precise import precise
from .scaling import balancing, rescaled
from .schur import Schur, real_schur

REFINEMENTS = 6
TINY = np.finfo(float).tiny


def solve_lyapunov(A: MatrixLike, Q: MatrixLike, discrete: bool = False) -> Array:
    """Return the P with AᵀP + PA + Q = 0, or with AᵀPA - P + Q = 0 if `discrete`.

    A need not be stable, but the solution must be unique. Pass Aᵀ for a covariance.

    >>> solve_lyapunov(-1, 4)
    array([[2.]])
    """
    A = as_square(A, "A")
    return lyapunov(A, as_symmetric(Q, "Q", len(A), "state"), discrete)


def lyapunov(A: Array, Q: Array, discrete: bool) -> Array:
    """Solve for checked matrices. Refuse if the solution is not unique, or if rounding decides it."""
    if not len(A):
        return np.zeros((0, 0))
    d = balancing(A)
    given, A, Q = A, rescaled(A, d), Q * np.outer(d, d)
    form = real_schur(A)
    values = form.modes
    gaps = np.abs(np.outer(values, values) - 1 if discrete else values[:, None] + values)
    # A coupling that runs one way only can be made as small as we like by a change of units.
    if gaps.min() > STABILITY_MARGIN * max(size_of(A * (A.T != 0)), np.abs(values).max()):
        with np.errstate(all="ignore"):
            P = _refined(A, form, Q, discrete, gaps.min())
        if P is not None:
            return P / np.outer(d, d)
    if not discrete and (graded := graded_modes(given, values)):
        values, errors = graded
        gaps = np.abs(values[:, None] + values)
        if (gaps > errors[:, None] + errors).all() and (P := _in_decimals(A, Q)) is not None:
            return P / np.outer(d, d)
    if gaps.min() > POLE_CLUSTER * (1.0 if discrete else np.abs(values).max()):
        raise LinearSystemError(
            "The Lyapunov equation is too ill-conditioned to solve in floating point: the last digits of A "
            "decide its solution. Choose a better realization, such as a modal or a balanced one."
        )
    i, j = divmod(int(gaps.argmin()), len(A))
    raise LinearSystemError(
        "The Lyapunov equation has no unique solution that rounding leaves intact: the eigenvalues "
        f"{number(values[i])} and {number(values[j])} of A {'multiply to 1' if discrete else 'add to 0'}, "
        "or nearly so. This never happens when A is well inside the stable region; see `poles(sys)`."
    )


def _refined(A: Array, form: Schur, Q: Array, discrete: bool, gap: float) -> Array | None:
    """Solve, and if P is in doubt, correct it by its precise residual. Return None unless the corrections die out."""
    P, size = solved_in_schur_form(form, Q, discrete), size_of(A)
    residual = A.T @ P @ A - P + Q if discrete else A.T @ P + P @ A + Q
    doubt = size_of(residual) + EPS * (size**2 + 1 if discrete else size) * size_of(P)
    if doubt <= FAST_PATH * min(size_of(Q), gap * size_of(P)):
        return P
    for _ in range(REFINEMENTS):
        PA = precise(P) @ A
        residual = (PA.T @ A - P + Q if discrete else PA.T + PA + Q).rounded
        correction = solved_in_schur_form(form, residual, discrete)
        P = P + correction
        if size_of(correction) <= FAST_PATH * size_of(P) < np.inf:
            return P
    return P if size_of(correction) <= RESIDUAL * size_of(P) < np.inf else None


def _in_decimals(A: Array, Q: Array) -> Array | None:
    """Solve in continuous time by Cayley-Hamilton. Return None if the last digits of A decide the solution.

    Xₖ = (Aᵀ)ᵏP - P(-A)ᵏ follows from Q alone, and with det(sI - A) = Σ pₖsᵏ, the sum of the pₖXₖ is -P p(-A).
    """
    rate = binary_size(A)
    with enough_digits(A):
        a, weight = nudged(A / rate)[0], as_decimals(Q / rate)
        powers = powers_of(-a)
        p = characteristic(powers_of(a))[:, ::-1, None, None]
        X = [0 * a]
        for k in range(len(A)):
            X.append(a.swapaxes(1, 2) @ X[-1] - weight @ powers[:, k])
        pairs = zip((p * powers).sum(axis=1), (p * np.stack(X, axis=1)).sum(axis=1), strict=True)
        P, *others = (-solved(left.T, right.T).astype(float) for left, right in pairs)
    doubt = max(size_of(other - P) for other in others) * EPS / NUDGE
    return symmetric_part(P) if doubt <= RESIDUAL * size_of(P) < np.inf else None


def solved_in_schur_form(form: Schur, Q: Array, discrete: bool) -> Array:
    """Solve, with no check, by the method of Bartels and Stewart (1972)."""
    Z = form.Z
    if discrete:
        return symmetric_part(Z @ _discrete(form, Z.T @ Q @ Z) @ Z.T)
    Y, scale, _ = dtrsyl(form.T, form.T, -Z.T @ Q @ Z, trana="T")
    return symmetric_part(Z @ (Y / scale) @ Z.T)


def _discrete(form: Schur, Q: Array) -> Array:
    """Solve TᴴYT - Y + Q = 0 column by column. A bilinear map would fail for a mode near -1."""
    T, U = form.triangular()
    lower, Q, identity = T.conj().T, U.undo(U.apply(Q.T).T), np.eye(len(T))
    Y = np.zeros_like(T)
    for k in range(len(T)):
        Y[:, k] = ztrtrs(identity - T[k, k] * lower, Q[:, k] + lower @ (Y[:, :k] @ T[:k, k]), lower=1)[0]
    return U.apply(U.undo(Y.T).T).real


def gramian_root(A: Array | Schur, B: Array, discrete: bool) -> Array:
    """Return L such that P = LLᵀ solves AP + PAᵀ + BBᵀ = 0, or APAᵀ - P + BBᵀ = 0. A is stable.

    P is never formed, so its small eigenvalues keep their digits: S. Hammarling, IMA J. Numer. Anal. 2 (1982).
    """
    n = len(B)
    if not B.size:
        return np.zeros((n, n))
    form = A if isinstance(A, Schur) else real_schur(A)
    if not (discrete or isinstance(A, Schur)) and is_stiff(form.modes, size_of(A)):
        A, B, _, change = by_time_scale(A, B, B.T[:0])
        return change @ gramian_root(real_schur(A), B, discrete)
    T, U = form.triangular()
    L = U.apply(_triangular_root(T, U.undo(form.Z.T @ B), discrete))
    return form.Z @ np.triu(dgeqrt(min(n, 32), np.hstack([L.real, L.imag]).T, overwrite_a=True)[0][:n]).T


def _triangular_root(T: Array, B: Array, discrete: bool) -> Array:
    """Find the root's columns from the last. Each leaves an equation of the same kind, one state smaller."""
    n, modes = len(T), T.diagonal()
    # Packed by columns, every leading block of T is a leading part of the array, so BLAS needs no copy of it.
    packed = T.T[np.tri(n, dtype=bool)]
    shifted, diagonal = packed.copy(), np.cumsum(np.arange(1, n + 1)) - 1
    alphas = np.sqrt((1 - np.abs(modes)) * (1 + np.abs(modes)) if discrete else -2 * modes.real)
    columns, B = np.zeros((n, n), dtype=complex), np.array(B, order="C")
    for k, mode, alpha in zip(range(n - 1, -1, -1), modes[::-1].tolist(), alphas[::-1].tolist(), strict=True):
        length = dznrm2(B[k])
        if length < TINY:
            continue
        columns[k, k] = corner = length / alpha
        if k == 0:
            break
        direction, B, start = B[k] / length, B[:k], k * (k + 1) // 2
        along, coupled = B @ direction.conj(), packed[start : start + k] * corner
        if discrete:
            np.multiply(packed[:start], -mode.conjugate(), out=shifted[:start])
            shifted[diagonal[:k]] += 1
            column = ztpsv(k, shifted, mode.conjugate() * coupled + alpha * along)
            spent = (1 + mode) * along - alpha * (ztpmv(k, packed, column) + coupled)
        else:
            shifted[diagonal[:k]] = modes[:k] + mode.conjugate()
            column = ztpsv(k, shifted, -alpha * along - coupled)
            spent = alpha * column
        columns[k, :k] = column
        B = zgeru(-1.0, direction, spent, a=B.T, overwrite_a=True).T
    return columns.T
