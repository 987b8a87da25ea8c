"""The invariant zeros of a realization: A. Emami-Naeini and P. Van Dooren, Automatica 18 (1982)."""

import numpy as np
from scipy.linalg import eigvals

from ..arrays import Array, size_of, unit_columns, without_noise
from ..tolerances import ROUNDING, rank_tolerance
from .scaling import scaled_system
from .spectrum import in_order

FAR = 10
"""How much larger than the others some zeros must be, to be found apart from them."""


def invariant_zeros(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, int]:
    """Return the s at which [A - sI, B; C, D] loses rank, and the transfer matrix's rank elsewhere."""
    n, given = len(A), (A, B, C, D)
    A, B, C = scaled_system(A, B, C)
    rate = size_of(A) or 1.0
    B, input_units = unit_columns(B / rate)
    outputs = unit_columns(np.hstack([C, D / input_units]).T)[0].T
    A, C, D = A / rate, outputs[:, :n], outputs[:, n:]
    tolerance = rank_tolerance(n)
    delay = _relative_degree(A, B[:, 0], C[0], D.item()) if D.shape == (1, 1) else None
    values, rank = _pencil_zeros(A, B, C, D, tolerance)
    if delay is not None and len(values) > n - delay:  # rounding has brought zeros in from infinity
        sizes = np.abs(values)
        values = values[sizes < np.sort(sizes)[n - delay]]
    elif delay is not None and (len(values) < n - delay or not rank) and _sizeable_delay(*given) == delay:
        # The pencil took a true gain for rounding. Dividing by that gain finds the far zeros, and blurs the near ones.
        every = _zero_dynamics(A, B, C, D, delay)
        near, far = every[: len(values)], every[len(values) :]
        is_apart = rank and np.abs(far).min() > FAR * np.abs([*near, *values]).max(initial=0.0)
        values, rank = np.concatenate([values, far]) if is_apart else every, 1
    # QZ does not make the halves of a pair exactly conjugate, and a real polynomial needs them so.
    upper = values[values.imag > 0]
    return in_order(rate * np.concatenate([values[values.imag == 0], upper, upper.conj()])), rank


def _pencil_zeros(A: Array, B: Array, C: Array, D: Array, tolerance: float) -> tuple[Array, int]:
    A, B, C, D = _to_full_row_rank(A, B, C, D, tolerance)
    A, C, B, D = (M.T for M in _to_full_row_rank(A.T, C.T, B.T, D.T, tolerance))
    if not len(A):
        return np.zeros(0, dtype=complex), len(D)
    kernel = np.linalg.qr(np.hstack([C, D]).T, mode="complete")[0][:, len(D) :]
    return eigvals(np.hstack([A, B]) @ kernel, kernel[: len(A)]), len(D)


def _zero_dynamics(A: Array, B: Array, C: Array, D: Array, delay: int) -> Array:
    """Return the modes under the feedback that holds one output at zero, less the `delay` that it puts at 0."""
    for _ in range(delay):
        C, D = C @ A, C @ B
    values = np.linalg.eigvals(A - B @ C / D).astype(complex)
    return values[np.argsort(np.abs(values))[delay:]]


def _sizeable_delay(A: Array, B: Array, C: Array, D: Array) -> int | None:
    """Return the relative degree without the entries that an earlier computation may have left in place of a 0."""
    A, b, output = map(without_noise, (A, B[:, 0], np.append(C, D)))
    return _relative_degree(A / (size_of(A) or 1.0), b, output[:-1], output[-1])


def _relative_degree(A: Array, b: Array, c: Array, d: float) -> int | None:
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
