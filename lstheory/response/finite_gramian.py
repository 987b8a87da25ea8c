"""Square roots of the Gramian over a finite time: what noise spreads the state over, and what inputs reach.

The Gramian itself is never formed, so its small eigenvalues keep their digits. Only e^(At) for t > 0 is used,
so a stiff stable system does not overflow. An unstable one may, and leaves entries that are not finite.
"""

from functools import cache

import numpy as np
from scipy.linalg import expm
from scipy.linalg.lapack import dgeqrf

from ..arrays import Array
from ..linalg.scaling import balancing, rescaled, short_step

SPARE_TERMS = 18
"""Terms of e^(Ah) that reach full precision for ‖Ah‖ ≤ 1, after the n within which every state has its first."""


def finite_gramian_root(A: Array, B: Array, duration: float) -> Array:
    """Return L with LLᵀ = ∫ e^(At) BBᵀ e^(Aᵀt) dt from 0 to `duration`, by doubling a step too short to be stiff."""
    if not B.size:
        return np.zeros((len(A), 0))
    d = balancing(A)
    A = rescaled(A, d)
    h, halvings = short_step(A, duration)
    Ah, powers = A * h, [B / d[:, None]]
    for _ in range(len(A) + SPARE_TERMS - 1):
        powers.append(Ah.dot(powers[-1]))
    root = _narrowed((np.transpose(powers, (1, 2, 0)) @ _quadrature(len(powers))).reshape(len(A), -1)) * np.sqrt(h)
    Phi = expm(Ah)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(halvings):
            root, Phi = _narrowed(np.hstack([root, Phi @ root])), Phi @ Phi
        return d[:, None] * root


def summed_gramian_root(A: Array, B: Array, steps: int) -> Array:
    """Return L with LLᵀ = Σ AᵏBBᵀ(Aᵀ)ᵏ over 0 ≤ k < `steps`, which is at least 1."""
    if not B.size:
        return np.zeros((len(A), 0))
    root, Phi = _narrowed(B), A
    with np.errstate(over="ignore", invalid="ignore"):
        for digit in f"{steps:b}"[1:]:
            root, Phi = _narrowed(np.hstack([root, Phi @ root])), Phi @ Phi
            if digit == "1":
                root, Phi = _narrowed(np.hstack([B, A @ root])), A @ Phi
    return root


def _narrowed(L: Array) -> Array:
    """Return a triangular root of LLᵀ, which has no more columns than rows."""
    return np.tril(dgeqrf(L.T)[0][: len(L)].T)


@cache
def _quadrature(terms: int) -> Array:
    """Return sᵏ/k! at Gauss's nodes in [0, 1], times the roots of their weights: exact for a product of two series."""
    nodes, weights = np.polynomial.legendre.leggauss(terms)
    return np.cumprod(np.vstack([np.sqrt(weights / 2), (nodes + 1) / 2 / np.arange(1, terms)[:, None]]), axis=0)
