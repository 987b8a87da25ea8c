"""Gramians of time-varying systems, which have no staircase: the rank is read from W, beside its own error.

Each input has a W of its own, so that its units do not count. With it runs E, which gathers the sizes of the terms
that formed W and is carried forward as an error in them would be. So a zero left by cancellation is not mistaken
for a state in small units.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array, unit_columns
from ..display import counted
from ..errors import LinearSystemError
from ..linalg.flow import linear_flow
from ..tolerances import ROUNDING
from .reach import Reach, orthonormal

RANK = 1e-12
"""An eigenvalue of W this small, beside the terms that formed it, is 0."""

MOST_STATES = 12
"""The cost of integrating W grows as the sixth power of the number of states."""

CHECKS = 32
"""The number of times along a continuous horizon at which the rank is read."""


def integrated_reach(pair: Callable[[Array], tuple[Array, Array]], first: float, last: float) -> Reach:
    """Integrate dW/dt = AW + WAᵀ ± BBᵀ from W(first) = 0 to `last`, with the minus sign if time runs backwards."""
    times = np.linspace(first, last, CHECKS + 1)
    B = pair(times)[1]
    _, n, m = B.shape
    if not n * m:
        return Reach(np.zeros((n, 0)), np.zeros((0, 0)))
    if n > MOST_STATES:
        raise LinearSystemError(
            f"A time-varying Gramian in continuous time is integrated for at most {MOST_STATES} states, and this "
            f"system has {counted(n, 'state')}. Use a smaller model, or one in discrete time."
        )
    units = unit_columns(B.reshape(-1, m))[1]
    i, j = np.triu_indices(n)
    size, place = len(i), np.zeros((n, n), int)
    place[i, j] = place[j, i] = np.arange(size)
    unpack = np.eye(size)[place]

    def generator(_: int, t: Array) -> Array:
        """Return the matrix that moves the upper triangles of W and E, and a constant 1 for each input."""
        A, B = pair(t)
        B, product = B / units, np.einsum("tik,kjp->tijp", A, unpack)
        joint = np.zeros((len(t), 2 * size + m, 2 * size + m))
        joint[:, :size, :size] = joint[:, size:-m, size:-m] = product[:, i, j] + product[:, j, i]
        joint[:, :size, -m:] = B[:, i] * B[:, j] / (last - first)
        joint[:, size + place.diagonal(), place.diagonal()] = 1 / (last - first)
        return joint

    path = linear_flow(generator, times, np.eye(2 * size + m)[:, -m:]).swapaxes(1, 2)
    W, E = path[..., place], path[..., size + place]
    # Φ is invertible, so a rank that was once seen is never lost, even if one mode later swamps another.
    rank = max(_rank(*both) for both in zip(W, E, strict=True))
    return _reach(W[-1], E[-1], rank, units * np.sqrt(abs(last - first)))


def summed_reach(A: Array, B: Array) -> Reach:
    """Run W ← A(k)WA(k)ᵀ + B(k)B(k)ᵀ from 0, through two stacks of matrices."""
    _, n, m = B.shape
    units = unit_columns(B.reshape(len(B) * n, m))[1]
    W, E, rank = np.zeros((m, n, n)), np.zeros((m, n, n)), 0
    with np.errstate(over="ignore", invalid="ignore"):
        for step, inputs, lost in zip(A, (B / units).swapaxes(1, 2), nullities(A), strict=True):
            terms = (_spreads(W) @ np.abs(step).T) ** 2 + inputs**2
            W = step @ W @ step.T + inputs[:, :, None] * inputs[:, None, :]
            E = step @ E @ step.T + terms[:, :, None] * np.eye(n)
            if not np.isfinite(E).all():
                raise LinearSystemError("The Gramian outgrows floating point. Take a shorter horizon.")
            if rank - lost < n:
                rank = max(rank - lost, _rank(W, E))
    return _reach(W, E, rank, units)


def nullities(A: Array) -> Array:
    """Return the dimension of the kernel of each matrix of a stack, whatever units its rows and columns are in."""
    for axis in (1, 2):
        sizes = np.abs(A).max(axis=axis, keepdims=True, initial=0.0)
        A = A / np.where(sizes > 0, sizes, 1.0)
    return (np.linalg.svd(A, compute_uv=False) <= ROUNDING).sum(axis=1)


def with_true_zeros(stack: Array) -> Array:
    """Set an entry such as cos(πk/2) to 0 where it is rounding beside its value at the steps on either side."""
    around = np.abs(np.pad(stack, [(1, 1), (0, 0), (0, 0)], mode="reflect"))
    return np.where(np.abs(stack) <= ROUNDING * np.minimum(around[:-2], around[2:]), 0.0, stack)


def _spreads(W: Array) -> Array:
    return np.sqrt(np.abs(W.diagonal(axis1=-2, axis2=-1)))


def _levelled(W: Array, E: Array) -> tuple[Array, Array]:
    """Add up the inputs' Gramians at equal strength. Return the sum in the units of its terms, and those units."""
    terms, strengths = unit_columns((_spreads(W) + _spreads(E)).T)
    units = unit_columns(terms.T)[1]
    return (W / strengths[:, None, None] / strengths[:, None, None]).sum(axis=0) / units / units[:, None], units


def _rank(W: Array, E: Array) -> int:
    return int((np.linalg.eigvalsh(_levelled(W, E)[0]) > RANK).sum())


def _reach(W: Array, E: Array, rank: int, input_units: Array) -> Reach:
    levelled, units = _levelled(W, E)
    basis = orthonormal(units[:, None] * np.linalg.eigh(levelled)[1][:, len(units) - rank :])
    total = basis.T @ np.tensordot(input_units**2, W, 1) @ basis
    units = unit_columns(_spreads(total)[None])[1]
    values, vectors = np.linalg.eigh(total / units / units[:, None])
    return Reach(basis, units[:, None] * vectors * np.sqrt(np.maximum(values, 0.0)))
