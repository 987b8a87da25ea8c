"""The value of a transfer matrix at an eigenvalue of A, which may be a pole of a channel or hidden from it."""

import numpy as np
from scipy.linalg import eig

from ..arrays import Array, size_of
from ..tolerances import POLE_CLUSTER, rank_tolerance
from .determinant import is_eigenvalue
from .hidden import minimal_part
from .scaling import balancing, rescaled
from .spectrum import balanced_size


def at_eigenvalues(A: Array, points: Array) -> Array:
    """Tell which points are eigenvalues of A up to rounding."""
    found = np.zeros(len(points), bool)
    reach = POLE_CLUSTER * size_of(A)
    if not any((np.abs(points - value) <= reach).any() for value in np.linalg.eigvals(A)):
        return found
    A = rescaled(A, balancing(A))
    values, left, right = eig(A, left=True, check_finite=False)
    alignments = np.abs((left.conj() * right).sum(axis=0))
    error = rank_tolerance(len(A)) * size_of(A)
    for value, alignment in zip(values, alignments, strict=True):
        found |= np.abs(points - value) * alignment <= error
    found[found] = [is_eigenvalue(A, s) for s in points[found]]
    return found


def value_at_eigenvalue(A: Array, B: Array, C: Array, s: complex) -> Array:
    """Return C(sI - A)⁻¹B, with `inf` in each channel that has a pole at s."""
    values = np.zeros((len(C), B.shape[1]), np.result_type(s, float))
    for i, j in np.ndindex(values.shape):
        on_path = _reached(A, B[:, j]) & _reached(A.T, C[i])
        a, b, c = linked = A[np.ix_(on_path, on_path)], B[on_path][:, [j]], C[[i]][:, on_path]
        if is_eigenvalue(a, s):
            a, b, c = minimal_part(*linked)
            # What is left carries the rounding errors of the whole, however small it is itself.
            error = rank_tolerance(len(A)) * balanced_size(linked[0])
            if len(a) == on_path.sum() or (np.linalg.svd(s * np.eye(len(a)) - a, compute_uv=False) <= error).any():
                values[i, j] = np.inf
                continue
        values[i, j] = (c @ np.linalg.solve(s * np.eye(len(a)) - a, b)).item()
    return values


def _reached(A: Array, b: Array) -> Array:
    """Tell which states a chain of nonzero entries links to the input. Dropping the others rounds nothing."""
    reached = new = b != 0
    while new.any():
        new = A[:, new].any(axis=1) & ~reached
        reached = reached | new
    return reached
