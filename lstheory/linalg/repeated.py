"""Repeated eigenvalues in floating point: which computed ones are copies of one, and what its chains are.

Rounding scatters a k-fold eigenvalue over the k-th root of the precision, so distance is no guide to what repeats.
Each function takes a balanced matrix whose size is about 1.
"""

import numpy as np
from scipy.linalg import schur
from scipy.linalg.lapack import dgebal, get_lapack_funcs

from ..arrays import Array
from ..tolerances import EPS, ROUNDING
from .bases import standard_basis
from .rank import is_singular

BACKWARD_ERROR = 10 * EPS
"""The change in A, beside its size, that rounding its entries and computing its eigenvalues amounts to."""

CLEAR_GAP = 100
"""How far above its own error a singular value must stand to count as nonzero. In between, nothing is decided."""

LARGEST_ZERO = 1e-10
"""No singular value above this is taken for zero, however sensitive the eigenvalue."""


def read_off(A: Array, values: Array) -> Array:
    """Tell which eigenvalues stand on the diagonal of a triangular part of A, and so are free of error."""
    permuted, low, high, *_ = dgebal(A, scale=0, permute=1)
    diagonal = permuted.diagonal()
    exact = diagonal if low == high else np.concatenate([diagonal[:low], diagonal[high + 1 :]])
    return (values[:, None] == exact).any(axis=1)


def inseparable_groups(A: Array, values: Array, alignments: Array, exact: Array) -> Array:
    """Label the eigenvalues, giving one label to those that a rounding error in A could make meet.

    Two neighbours can meet if zI - A is singular, to rounding, halfway between them. `alignments` are the
    cosines between left and right eigenvectors, which rule out most pairs at no cost.
    """
    n, gaps = len(A), np.abs(values[:, None] - values)
    suspect = gaps * np.minimum(alignments[:, None], alignments) <= 4 * n * ROUNDING
    labels = np.arange(n)
    for i, j in np.argwhere(np.triu(suspect, 1)):
        if labels[i] == labels[j]:
            continue
        middle = (values[i] + values[j]) / 2
        if exact[i] and exact[j]:
            meet = gaps[i, j] <= BACKWARD_ERROR * abs(middle)
        else:
            neighbours = np.abs(values - middle).min() >= 0.49 * gaps[i, j] - EPS
            meet = neighbours and is_singular(middle * np.eye(n) - A)
        if meet:
            labels[labels == labels[j]] = labels[i]
    return labels


def invariant_subspace(A: Array, values: Array, group: Array, real: bool) -> tuple[Array, Array, float] | None:
    """Return orthonormal Z and M with AZ = ZM for a group of the eigenvalues, and the error in M, or None."""
    S, Z = schur(A, "real" if real else "complex", check_finite=False)
    # The two entries beside the diagonal of a real 2 × 2 block multiply to -b².
    products = np.append(np.abs(S.diagonal(1) * S.diagonal(-1)), 0.0)
    found = S.diagonal() + 1j * np.sqrt(products + np.roll(products, 1))
    chosen, k = group[np.abs(found[:, None] - values).argmin(axis=1)], int(group.sum())
    if chosen.sum() != k:
        return None
    S, Z, *_, alignment, _, failed = get_lapack_funcs("trsen", (S,))(chosen, S, Z, job="E", lwork=len(A) ** 2)
    return None if failed or not alignment else (Z[:, :k], S[:k, :k], BACKWARD_ERROR / alignment)


def jordan_chains(Z: Array, N: Array, error: float) -> list[Array] | None:
    """Return the chains of a nilpotent N in the basis Z, longest first, each with its eigenvector first.

    None means that N is not nilpotent to within `error`, or that its ranks are in doubt.
    """
    levels = _kernel_levels(N, error)
    if levels is None:
        return None
    chains: list[list[Array]] = []
    for depth in reversed(range(len(levels))):
        level, reached = levels[depth], np.hstack(levels[: depth + 1])
        for chain in chains:
            chain.insert(0, reached @ (reached.conj().T @ (N @ chain[0])))
        if chains:
            taken = level.conj().T @ np.column_stack([chain[0] for chain in chains])
            level = level @ np.linalg.svd(taken)[0][:, len(chains) :]
        chains += [[top] for top in (Z.conj().T @ standard_basis(Z @ level)).T]
    return [Z @ np.column_stack(chain) for chain in chains]


def _kernel_levels(N: Array, error: float) -> list[Array] | None:
    """Return orthonormal bases of what ker N, ker N², … each add: Kublanovskaya's staircase."""
    levels: list[Array] = []
    rest = np.eye(len(N), dtype=N.dtype)
    while rest.shape[1]:
        _, sigma, Vh = np.linalg.svd(rest.conj().T @ N @ rest)
        rank = int((sigma > min(error, LARGEST_ZERO)).sum())
        nullity = len(sigma) - rank
        if not nullity or (levels and nullity > levels[-1].shape[1]) or (rank and sigma[rank - 1] < CLEAR_GAP * error):
            return None
        rest = rest @ Vh.conj().T
        levels.append(rest[:, rank:])
        rest = rest[:, :rank]
        if rank:  # the kernel is known only to error/σ, and the next step inherits that
            error = max(error, sigma[rank] * sigma[0] / sigma[rank - 1]) * 2
    return levels
