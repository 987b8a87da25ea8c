"""Bases that depend on the subspace alone, and not on the processor that found it."""

import numpy as np

from ..arrays import Array
from ..tolerances import ROUNDING

SIZEABLE = 0.29
"""The share of the longest shadow that makes an axis worth taking. It is odd, so that no textbook example ties."""


def standard_basis(Q: Array) -> Array:
    """Return the orthonormal basis that Gram-Schmidt makes of the axes' shadows on the span of orthonormal Q."""
    shadows, turn = Q.conj().T.copy(), np.empty((Q.shape[1], Q.shape[1]), Q.dtype)
    for k in range(len(turn)):
        lengths = np.linalg.norm(shadows, axis=0)
        first = np.argmax(lengths > SIZEABLE * lengths.max())
        turn[:, k] = shadows[:, first] / lengths[first]
        shadows -= np.outer(turn[:, k], turn[:, k].conj() @ shadows)
    return Q @ turn + 0.0


def singular_directions(M: Array) -> tuple[Array, Array]:
    """Return the left singular vectors and the singular values. Where values tie, the vectors are a standard basis."""
    U, sigma, _ = np.linalg.svd(M, full_matrices=False)
    steps = np.flatnonzero(-np.diff(sigma) > ROUNDING * sigma[0]) + 1
    return np.hstack([standard_basis(tied) for tied in np.split(U, steps, axis=1)]), sigma
