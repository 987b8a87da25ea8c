"""The same system in other state coordinates."""

import numpy as np

from ..arrays import Array, MatrixLike, size_of, unit_columns
from ..checks import as_matrix
from ..display import number
from ..errors import LinearSystemError
from ..linalg.scaling import scaled_system
from ..tolerances import ROUNDING
from .reading import SystemLike, as_system
from .state_space import StateSpace

SAME_RESPONSE = 1e-6
"""How closely a model in new coordinates must keep its transfer matrix."""


def change_coordinates(sys: SystemLike, Q: MatrixLike) -> StateSpace:
    """Return the model of the state z = Qx: (QAQ⁻¹, QB, CQ⁻¹, D). It has the same transfer matrix.

    >>> change_coordinates(([[0, 1], [-2, -3]], [0, 1]), [[2, 1], [1, 1]]).A.diagonal()
    array([-1., -2.])
    """
    G = as_system(sys)
    n = G.n_states
    Q = as_matrix(Q, "Q", n, n, "a row and a column for each state")
    # A change of units is never singular, however large it is.
    sizes = np.linalg.svd(unit_columns(unit_columns(Q.T)[0].T)[0], compute_uv=False)
    rank = int((sizes > ROUNDING * sizes.max(initial=0.0)).sum())
    if rank < n:
        raise LinearSystemError(
            f"Q is singular (rank {rank} of {n}), so z = Qx does not determine x. Choose a Q with independent rows."
        )
    on_z = np.linalg.solve(Q.T, np.vstack([Q @ G.A, G.C]).T).T + 0.0
    changed = StateSpace(on_z[:n], Q @ G.B, on_z[n:], G.D, G.dt)
    if not same_response(G, changed):
        raise LinearSystemError(
            f"Q is so nearly singular (condition number {number(sizes[0] / sizes[-1], 2)}) that rounding would "
            "change the transfer function. Choose a Q whose rows are further from dependent."
        )
    return changed


def same_response(G: StateSpace, other: StateSpace) -> bool:
    """Compare two transfer matrices at points of the size of G's faster modes, beside the terms that form G's."""
    A, B, C = scaled_system(G.A, G.B, G.C)
    points = (size_of(A) or 1.0) * np.exp(1j) * np.array([1, 0.1])[:, None, None]

    def states(A: Array, B: Array) -> Array:
        return np.linalg.solve(points * np.eye(len(A)) - A, B[None])

    x = states(A, B)
    try:
        gap = np.abs(C @ x - other.C @ states(other.A, other.B))
    except np.linalg.LinAlgError:
        return False
    terms = np.outer(np.abs(C).sum(axis=1), np.abs(x).max(axis=(0, 1), initial=0.0))
    return bool((gap <= SAME_RESPONSE * terms).all())
