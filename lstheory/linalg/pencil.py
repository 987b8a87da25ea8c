"""The invariant zeros of a realization: A. Emami-Naeini and P. Van Dooren, Automatica 18 (1982)."""

import numpy as np
from scipy.linalg import eigvals

from ..arrays import Array, blocks, size_of, unit_columns
from ..tolerances import ROUNDING, rank_tolerance
from .decimals import enough_digits
from .determinant import checked_roots, without_strays
from .even_units import in_even_units
from .graded_system import is_graded_channel, polynomials
from .long_polynomials import roots_of
from .scaling import scaled_system
from .spectrum import in_order


def invariant_zeros(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, int]:
    """Return the s at which [A - sI, B; C, D] loses rank, and the transfer matrix's rank elsewhere."""
    n, given = len(A), (A, B, C, D)
    if (even := in_even_units(*given)) is not None:
        values, rank = invariant_zeros(*even[0])
        return even[1] * values, rank
    if is_graded_channel(*given) and (num := polynomials(*given)[0]).size:
        with enough_digits(A):
            return in_order(roots_of(num)), 1
    A, B, C = scaled_system(A, B, C)
    rate = size_of(A) or 1.0
    B, input_units = unit_columns(B / rate)
    idle = ~B.any(axis=0)  # an input that drives no state has only D to show its unit
    input_units[idle] = unit_columns(D[:, idle] / unit_columns(C.T)[1][:, None])[1]
    outputs = unit_columns(np.hstack([C, D / input_units]).T)[0].T
    A, C, D = A / rate, outputs[:, :n], outputs[:, n:]
    values, rank = _pencil_zeros(A, B, C, D, rank_tolerance(n))
    # QZ does not make the halves of a pair exactly conjugate, and a real polynomial needs them so.
    upper = values[values.imag > 0]
    values = np.concatenate([values[values.imag == 0], upper, upper.conj()])
    count = len(values)
    delay = relative_degree(A, B[:, 0], C[0], D.item()) if D.shape == (1, 1) else None
    # Rounding can bring zeros in from infinity, and the pencil can take a small gain, and its far zeros, for rounding.
    if delay is not None and ((rank and count >= n - delay) or _sizeable_delay(*given) in (delay, None)):
        count, rank = n - delay, 1
    if count and D.shape == (rank, rank):
        sizes = np.abs(values)
        nearest = values[sizes < np.sort(np.append(sizes, np.inf))[min(count, len(values))]]
        values = checked_roots(blocks([[A, B], [C, D]]), n, nearest, count)
    return in_order(rate * values[:count]), rank


def _pencil_zeros(A: Array, B: Array, C: Array, D: Array, tolerance: float) -> tuple[Array, int]:
    A, B, C, D = _to_full_row_rank(A, B, C, D, tolerance)
    A, C, B, D = (M.T for M in _to_full_row_rank(A.T, C.T, B.T, D.T, tolerance))
    if not len(A):
        return np.zeros(0, dtype=complex), len(D)
    kernel = np.linalg.qr(np.hstack([C, D]).T, mode="complete")[0][:, len(D) :]
    return eigvals(np.hstack([A, B]) @ kernel, kernel[: len(A)]), len(D)


def _sizeable_delay(A: Array, B: Array, C: Array, D: Array) -> int | None:
    """Return the relative degree without the entries that an earlier computation may have left in place of a 0."""
    A, b, output = map(without_strays, (A, B[:, 0], np.append(C, D)))
    return relative_degree(A / (size_of(A) or 1.0), b, output[:-1], output[-1])


def relative_degree(A: Array, b: Array, c: Array, d: float) -> int | None:
    """Return the first k at which cAᵏ⁻¹b, or d for k = 0, is more than rounding in the entries could make it."""
    if d:
        return 0
    right, left = [b], [c]
    for k in range(1, len(A) + 1):
        ins, outs = np.abs(right), np.abs(left)
        sensitivity = outs[0] @ ins[-1] + outs[-1] @ ins[0] + (outs[:-1] @ np.abs(A) * ins[-2::-1]).sum()
        if abs(c @ right[-1]) > ROUNDING * sensitivity:
            return k
        right.append(A @ right[-1])
        left.append(left[-1] @ A)
    return None


def _to_full_row_rank(A: Array, B: Array, C: Array, D: Array, tolerance: float) -> tuple[Array, Array, Array, Array]:
    """Remove the zeros at infinity. An output without feedthrough holds some states at zero: drop them."""
    while True:
        U, sizes, _ = np.linalg.svd(D)
        direct = int((sizes > tolerance).sum())
        C, D = U.T @ C, (U.T @ D)[:direct]
        _, sizes, Vt = np.linalg.svd(C[direct:])
        held = int((sizes > tolerance).sum())
        if held == 0:
            return A, B, C[:direct], D
        V, free = Vt[::-1].T, len(A) - held
        A, B, C = V.T @ A @ V, V.T @ B, C[:direct] @ V
        A, B, C, D = A[:free, :free], B[:free], np.vstack([A[free:], C])[:, :free], np.vstack([B[free:], D])
