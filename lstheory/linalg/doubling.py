"""A Riccati equation solved by matrix products alone, each round of which doubles the horizon.

See E. Chu, H.-Y. Fan and W.-W. Lin, Linear Algebra Appl. 396 (2005).
"""

import numpy as np
from numpy.linalg import inv

from ..arrays import Array, size_of, symmetric_part
from ..tolerances import EPS

MOST_DOUBLINGS = 30


def cayley_transform(H: Array) -> tuple[Array, Array, Array]:
    """Return the (A, G, Q) of a discrete equation with the same solution as the Hamiltonian [A, -G; -Q, -Aᵀ]."""
    n = len(H) // 2
    A, G, Q, identity = H[:n, :n], -H[:n, n:], -H[n:, :n], np.eye(n)
    # The geometric mean of the closed loop's speeds leaves the fewest doublings.
    shift = np.exp(np.linalg.slogdet(H)[1] / len(H))
    resolvent = inv(A - shift * identity)
    W = 2 * shift * inv(A.T - shift * identity + Q @ resolvent @ G)
    return identity + W.T, symmetric_part(resolvent @ G @ W), symmetric_part(W @ Q @ resolvent)


def fixed_point(A: Array, G: Array, Q: Array) -> Array:
    """Return the limit of X ↦ Q + AᵀX(I + GX)⁻¹A from X = 0. It stabilizes only if Q sees every unstable mode."""
    X, identity = Q, np.eye(len(A))
    for _ in range(MOST_DOUBLINGS):
        damping = inv(identity + G @ X)
        loop = damping @ A
        change = A.T @ X @ loop
        X = symmetric_part(X + change)
        if size_of(change) <= EPS * size_of(X):
            return X
        A, G = A @ loop, symmetric_part(G + A @ (damping @ G) @ A.T)
        if size_of(A) <= np.sqrt(EPS):  # its square bounds the next change
            return X
    raise np.linalg.LinAlgError("The doubling did not converge.")
