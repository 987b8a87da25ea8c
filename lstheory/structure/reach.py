"""What the inputs of a time-invariant pair (A, B) reach, in any time or in a number of steps."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array, leading_signs, size_of, unit_columns
from ..linalg.rank import orthonormal_in_units
from ..linalg.scaling import rescaled, state_scaling
from ..linalg.staircase import staircase
from ..tolerances import rank_tolerance


class Reach(NamedTuple):
    """A Gramian W = (QL)(QL)ᵀ, as an orthonormal `basis` Q of its range and a square `root` L."""

    basis: Array
    root: Array


def reached_basis(A: Array, B: Array, steps: int | None = None) -> Array:
    """Return an orthonormal basis of the range of [B, AB, …], cut off after `steps` blocks. A full one is I."""
    form = staircase(A, B)
    is_full = form.dimension == len(A)
    basis = np.eye(len(A)) if is_full else signed(orthonormal_in_units(form.Z[:, : form.dimension], form.units))
    if steps is None or steps >= form.dimension:
        return basis
    return orthonormal(basis @ _first_stairs(basis.T @ A @ basis, basis.T @ B, steps))


def _first_stairs(A: Array, B: Array, steps: int) -> Array:
    """Climb the staircase for so many steps, whatever the units of the inputs."""
    units = state_scaling(A, B)
    A, block = rescaled(A, units), unit_columns(B / units[:, None])[0]
    Z, reached = np.eye(len(A)), 0
    for _ in range(steps):
        U, sizes, _ = np.linalg.svd(Z[:, reached:].T @ block)
        Z[:, reached:] = Z[:, reached:] @ U
        before, reached = reached, reached + int((sizes > rank_tolerance(len(A))).sum())
        block = A @ Z[:, before:reached] / (size_of(A) or 1.0)
    return units[:, None] * Z[:, :reached]


def orthonormal(columns: Array) -> Array:
    """Return an orthonormal basis for independent columns. The whole space keeps its own axes, and so its scaling."""
    n, rank = columns.shape
    return np.eye(n) if rank == n else signed(np.linalg.qr(columns)[0])


def complement(basis: Array) -> Array:
    """Return an orthonormal basis of what is perpendicular to independent columns."""
    return signed(np.linalg.qr(basis, mode="complete")[0][:, basis.shape[1] :])


def signed(directions: Array) -> Array:
    """Turn each column the same way on every processor."""
    return directions * leading_signs(directions) + 0.0
