"""The distinct eigenvalues of a matrix whose entries carry the rounding error of a staircase form."""

import numpy as np
from scipy.linalg import eig, schur

from ..arrays import Array
from ..tolerances import ROUNDING, rank_tolerance
from .rank import is_singular
from .repeated import CLEAR_GAP, inseparable_groups
from .spectrum import in_order


def gathered_eigenvalues(A: Array, scale: float) -> Array:
    """Return the sorted eigenvalues of a block of a balanced matrix of size `scale`, with repeated ones equal.

    Rounding scatters the copies of a defective eigenvalue widely, but leaves their mean accurate.
    """
    if not (len(A) and scale):
        return np.zeros(len(A), complex)
    error = rank_tolerance(len(A)) * scale
    if len(A) == 1:
        return np.where(np.abs(A[0]) <= error, 0j, A[0])
    unit = error / ROUNDING  # `inseparable_groups` allows for an error of ROUNDING
    S = schur(A / unit, check_finite=False)[0]
    values, left, right = eig(S, left=True, check_finite=False)
    labels = inseparable_groups(S, values, np.abs((left.conj() * right).sum(axis=0)), np.zeros(len(A), bool))
    for label in np.unique(labels):
        values[labels == label] = values[labels == label].mean()
    nearest = np.abs(values).argmin()
    # Even a mean can be off by more than the error. A singular block shows that it belongs at 0.
    if abs(values[nearest]) <= CLEAR_GAP * ROUNDING and is_singular(S):
        values[labels == labels[nearest]] = 0.0
    real, imaginary = (np.where(np.abs(part) <= error, 0.0, part) for part in (values.real * unit, values.imag * unit))
    return in_order(real + 1j * imaginary)
