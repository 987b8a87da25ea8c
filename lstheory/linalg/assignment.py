"""Gains that assign the eigenvalues of a controllable pair."""

import warnings
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..tolerances import rank_tolerance
from .decimals import as_decimals, powers_of, solved
from .graded_modes import exact_loop
from .long_polynomials import with_roots
from .scaling import balancing, rescaled

INDEPENDENT = 1e-3
"""Eigenvectors of one pole are taken together only if their lengths are within this ratio."""


def candidate_gains(A: Array, B: Array, poles: Array) -> Iterator[Array]:
    """Yield gains F that should give A + BF the poles, best first. The caller checks them."""
    if not len(A):
        yield np.zeros((B.shape[1], 0))
        return
    B, input_units = unit_columns(B)
    _, strengths, directions = np.linalg.svd(B, full_matrices=False)
    inputs = directions[strengths > rank_tolerance(len(A)) * strengths[0]].T
    B, to_inputs = B @ inputs, inputs / input_units[:, None]
    if B.shape[1] > 1 and _most_copies(poles) <= B.shape[1]:
        robust = _by_robust_assignment(A, B, poles)
        if robust is not None:
            yield to_inputs @ robust
    F = _by_deflation(A, B, poles)
    yield to_inputs @ F
    # Poles far from the plant's call for other state units, which the first gain reveals.
    for _ in range(3):
        if not np.isfinite(F).all():
            return
        d = balancing(A + B @ F)
        F = _by_deflation(rescaled(A, d), B / d[:, None], poles) / d
        yield to_inputs @ F


def corrected_gain(A: Array, B: Array, F: Array, poles: Array) -> Array:
    """Correct F by Ackermann's formula in long decimals, along one mix of the inputs. Only the result is rounded."""
    mix = np.cos(np.arange(B.shape[1])) / unit_columns(B)[1]
    with exact_loop(A, B, F) as (loop, rate):
        powers = powers_of(loop[None])[0]
        krylov = powers[:-1] @ (as_decimals(B) @ as_decimals(mix))
        try:
            last = solved(krylov, as_decimals(np.eye(len(A))[:, -1:]))[:, 0]
        except ArithmeticError:  # this mix does not reach every mode
            return F
        change = -with_roots(poles / rate)[::-1] @ (last @ powers)
        return (as_decimals(F) + np.outer(as_decimals(rate * mix), change)).astype(float)


def _most_copies(poles: Array) -> int:
    """Count poles that nearly coincide as copies: their eigenvectors are no more independent than a copy's."""
    return int((np.abs(poles[:, None] - poles) <= INDEPENDENT * np.abs(poles)).sum(axis=0).max())


def _by_robust_assignment(A: Array, B: Array, poles: Array) -> Array | None:
    """Spend the freedom of several inputs on well-conditioned eigenvectors (Tits and Yang, 1996)."""
    from scipy.signal import place_poles  # slow to import, and needed only here

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # an unfinished optimization still places the poles
        try:
            return -place_poles(A, B, poles if poles.imag.any() else poles.real).gain_matrix
        except ValueError:
            return None


def _by_deflation(A: Array, B: Array, poles: Array) -> Array:
    """Build the closed loop's Schur form one pole at a time, by orthogonal steps. Poles may repeat.

    Any [x; u] in the kernel of [A - λI, B] becomes an eigenvector once Fx = u. What is left after
    projecting x out is a smaller controllable pair.
    """
    scale = max(size_of(A), np.abs(poles).max()) or 1.0
    F, rest = np.zeros(B.T.shape), np.eye(len(A))
    waiting = Counter(sorted((p for p in poles if p.imag >= 0), key=abs))
    for pole, copies in waiting.items():
        while copies:
            a, b = rest.T @ A @ rest, rest.T @ B
            weight = scale / (size_of(b) or 1.0)
            X, U = _eigenvectors(a, b * weight, pole, copies)
            placed = X.shape[1]
            Q, R = np.linalg.qr(X, mode="complete")
            if not R.diagonal().all():
                return np.full(F.shape, np.nan)
            F += weight * np.linalg.solve(R[:placed].T, U.T).T @ (rest @ Q[:, :placed]).T
            rest = rest @ Q[:, placed:]
            copies -= 1 if pole.imag else placed
    return F


def _eigenvectors(A: Array, B: Array, pole: complex, copies: int) -> tuple[Array, Array]:
    """Return real X and U such that FX = U gives the pole, at the least gain."""
    n = len(A)
    pencil = np.hstack([A - (pole if pole.imag else pole.real) * np.eye(n), B])
    kernel = np.linalg.qr(pencil.conj().T, mode="complete")[0][:, n:]
    lengths = np.ones(1)
    if kernel.shape[1] > 1:
        _, lengths, mixes = np.linalg.svd(kernel[:n], full_matrices=False)
        kernel = kernel @ mixes.conj().T
    if not pole.imag:
        # Placing copies together keeps the Jordan chains short.
        chosen = kernel[:, : min(copies, int((lengths >= INDEPENDENT * lengths[0]).sum()))]
        return chosen[:n], chosen[n:]
    # The real and imaginary parts must span a plane, which the longest vector's alone may not.
    v = kernel[:, 0]
    if kernel.shape[1] > 1:
        options = [v, *((v + turn * kernel[:, 1]) / np.sqrt(2) for turn in (1, 1j))]
        v = max(options, key=lambda w: float(np.linalg.norm([w.real[:n], w.imag[:n]], -2)))
    chosen = np.column_stack([v.real, v.imag])
    return chosen[:n], chosen[n:]
