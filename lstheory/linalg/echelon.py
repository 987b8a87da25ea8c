"""Echelon bases: the ones found on paper. They depend on the subspace alone, and survive a change of units."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..tolerances import rank_tolerance
from .bases import SIZEABLE


def echelon_basis(V: Array, taken: Sequence[int] = ()) -> tuple[Array, list[int]]:
    """Return the basis of the span of V that is the identity in some rows, its pivots, and those rows.

    Given the pivots `taken` by a smaller subspace, return only the vectors that extend its basis.
    """
    if not V.shape[1]:
        return V, []
    V = np.linalg.qr(V)[0]
    shadows, pivots = V.copy(), list(taken)
    for k in range(V.shape[1]):
        lengths = np.linalg.norm(shadows, axis=1)
        if k >= len(taken):
            pivots.append(int(np.argmax(lengths > SIZEABLE * lengths.max())))
        direction = shadows[pivots[k]] / lengths[pivots[k]]
        shadows -= np.outer(shadows @ direction.conj(), direction)
    added = sorted(pivots[len(taken) :])
    pivots = [*taken, *added]
    basis = np.linalg.solve(V[pivots].T, V.T).T
    basis[np.abs(basis) <= rank_tolerance(len(V))] = 0.0
    basis[pivots] = np.eye(len(pivots))
    return basis[:, len(taken) :], added


def completing_axes(V: Array) -> tuple[Array, list[int]]:
    """Return the coordinate axes that extend the independent columns of V to a basis, and their numbers."""
    pivots = echelon_basis(V)[1]
    others = [row for row in range(len(V)) if row not in pivots]
    return np.eye(len(V))[:, others], others
