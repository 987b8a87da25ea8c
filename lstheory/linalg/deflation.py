"""The hidden modes that a long staircase lets slip through, found by the PBH test and split off.

Each function takes a pair (A, B) whose A, and each of whose inputs, has size 1.
"""

from collections.abc import Iterator

import numpy as np
from scipy.linalg import eig, lstsq

from ..arrays import Array
from ..tolerances import EPS, POLE_CLUSTER, ROUNDING, rank_tolerance
from .determinant import without_strays
from .repeated import CLEAR_GAP

WORTH_POLISHING = 1e-7
"""The PBH margin that a hidden mode may show, once the errors of those split off before it have been added."""

LARGEST_POLISHED = 48
"""The most states for which a split is polished. The cost grows as their sixth power."""

NEWTON_STEPS = 8


def deflated(A: Array, B: Array, Z: Array, kept: int, tolerance: float) -> tuple[Array, int] | None:
    """Move more modes out of the first `kept` columns of Z, if a change within `tolerance` hides them with the rest."""
    can_polish = len(A) <= LARGEST_POLISHED
    a, b = Z[:, :kept].T @ A @ Z[:, :kept], Z[:, :kept].T @ B
    for directions in _suspects(a, b, tolerance, WORTH_POLISHING if can_polish and kept < len(A) else tolerance):
        turn = np.linalg.qr(directions, mode="complete")[0][:, ::-1]
        trial, fewer = np.hstack([Z[:, :kept] @ turn, Z[:, kept:]]), kept - directions.shape[1]
        if fewer < 0:
            continue
        if can_polish:
            trial = _polished(A, B, trial, fewer)
        if _leak(A, B, trial, fewer) <= tolerance and not plainly_reached(A, B, trial[:, fewer:]):
            return trial, fewer
    return None


def plainly_reached(A: Array, B: Array, W: Array) -> bool:
    """Tell whether a simple mode of WᵀAW is reached after all, when each entry is trusted beside its own size.

    In a companion form that spans many decades, a slow mode can look hidden beside the size of A.
    """
    if len(A) > LARGEST_POLISHED:
        return False
    A, B, identity = without_strays(A), without_strays(B), np.eye(len(A))
    tolerance = rank_tolerance(len(A))
    values, (modes, vectors) = np.linalg.eigvals(A), np.linalg.eig(W.T @ A.T @ W)
    for mode, w in zip(modes, (W @ vectors).T, strict=True):
        value = values[np.abs(values - mode).argmin()]
        if (np.abs(values - value) <= POLE_CLUSTER * abs(value)).sum() > 1 or abs(value) <= tolerance:
            continue
        try:
            for _ in range(2):
                w = np.linalg.solve(A.T - value * (1 + ROUNDING) * identity, w)
                w = w / np.abs(w).max()
            x = np.linalg.solve(value * (1 + 1j * POLE_CLUSTER / 10) * identity - A, B)
        except np.linalg.LinAlgError:
            continue
        # An error r in wA = λw puts about rx into wB.
        error = (np.abs(w @ A - value * w) + tolerance * np.abs(w) @ np.abs(A)) @ np.abs(x)
        if (np.abs(w @ B) > CLEAR_GAP * (error + tolerance * np.abs(w) @ np.abs(B))).any():
            return True
    return False


def _leak(A: Array, B: Array, Z: Array, kept: int) -> float:
    """Return the largest entry by which the input and the kept states drive the others."""
    return float(np.abs(Z[:, kept:].T @ np.hstack([A @ Z[:, :kept], B])).max())


def _suspects(A: Array, B: Array, tolerance: float, margin: float) -> Iterator[Array]:
    """Yield real bases of left eigenvectors that B seems to miss: the plain ones at once, then a mode at a time."""
    values, left, right = eig(A, left=True, check_finite=False)
    reach, upper = np.abs(left.conj().T @ B).max(axis=1), values.imag >= 0
    if (missed := upper & (reach <= tolerance)).sum() > 1:
        yield np.hstack([left[:, missed].real, left[:, missed & (values.imag > 0)].imag])
    # A change in A mixes the neighbours into an eigenvector, and so could cancel this much of its reach.
    gaps = np.maximum(np.abs(values[:, None] - values), EPS) + np.diag(np.full(len(A), np.inf))
    alignments = np.maximum(np.abs((left.conj() * right).sum(axis=0)), EPS)
    estimates = reach / (1 + (np.maximum(reach, EPS) / alignments / gaps).sum(axis=1))
    tried: list[complex] = []
    for i in np.argsort(estimates):
        if upper[i] and estimates[i] <= len(A) * margin and all(abs(values[i] - z) > tolerance for z in tried):
            tried.append(values[i])
            # σ moves no faster than λ, and is much cheaper without its vectors.
            if _pbh_margin(A, B, values[i]) > margin + tolerance / alignments[i]:
                continue
            # Rounding can make a complex pair of a real mode that repeats.
            is_nearly_real = values[i].imag * alignments[i] <= tolerance
            for start in [values[i].real] * int(is_nearly_real) + [values[i]] * int(values[i].imag > 0):
                sigma, w = _least_reached(A, B, start)
                if sigma <= margin:
                    yield np.column_stack([w.real, w.imag] if np.iscomplexobj(w) else [w])


def _pbh_margin(A: Array, B: Array, mode: complex) -> float:
    return float(np.linalg.norm(np.hstack([A - mode * np.eye(len(A)), B]), -2))


def _least_reached(A: Array, B: Array, mode: complex) -> tuple[float, Array]:
    """Minimize σ_min[A - λI, B] from λ = `mode` by Gauss-Newton steps. Return it with its left singular vector."""
    n, best = len(A), (np.inf, np.zeros(0))
    for _ in range(NEWTON_STEPS):
        U, sigma, Vh = np.linalg.svd(np.hstack([A - mode * np.eye(n), B]))
        has_stalled = sigma[-1] > best[0] / 2
        if sigma[-1] < best[0]:
            best = sigma[-1], U[:, -1]
        slope = (Vh[n - 1 :, :n] @ U[:, -1]).conj()
        if has_stalled or sigma[-1] <= EPS or np.linalg.norm(slope) <= sigma[-1]:
            break
        mode = mode + sigma[-1] * slope[0].conj() / np.linalg.norm(slope) ** 2
    return best


def _polished(A: Array, B: Array, Z: Array, kept: int) -> Array:
    """Turn Z by [I -Xᵀ; X I] to make the leak least: A₂₁ + A₂₂X - XA₁₁ ≈ 0 and B₂ - XB₁ ≈ 0, to first order."""
    lost, leak = len(A) - kept, _leak(A, B, Z, kept)
    for _ in range(NEWTON_STEPS):
        if leak <= ROUNDING / 10 or not kept:
            break
        a, b = Z.T @ A @ Z, Z.T @ B
        driven = np.hstack([a[:, :kept], b])
        slope = np.kron(np.eye(lost), driven[:kept].T) - np.kron(a[kept:, kept:], np.eye(driven.shape[1], kept))
        X = lstsq(slope, driven[kept:].ravel(), lapack_driver="gelsy", check_finite=False)[0].reshape(lost, kept)
        turned = Z @ np.linalg.qr(np.vstack([np.eye(kept), X]), mode="complete")[0]
        before, leak = leak, _leak(A, B, turned, kept)
        if leak < before:
            Z = turned
        if leak > before / 2:
            break
    return Z
