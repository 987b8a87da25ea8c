"""The controllable and the unobservable subspace, and the minimal part that is left where they meet."""

import numpy as np

from ..arrays import Array
from .scaling import rescaled, state_scaling
from .staircase import minimal_part, responses_agree, staircase

SMALLEST_ANGLE = 1e-10
"""A controllable direction this close to the unobservable subspace lies in it, if the transfer matrix agrees."""


def controllable_subspace(A: Array, B: Array, units: Array) -> Array:
    """Return an orthonormal basis, for states measured in these units."""
    form = staircase(A, B)
    return np.linalg.qr((form.units / units)[:, None] * form.Z[:, : form.dimension])[0]


def unobservable_subspace(A: Array, C: Array, units: Array) -> Array:
    """Return an orthonormal basis, for states measured in these units."""
    form = staircase(A.T, C.T)
    return np.linalg.qr(form.Z[:, form.dimension :] / (form.units * units)[:, None])[0]


def smallest_part(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """Return the `minimal_part`, or a smaller one that the angles between the two subspaces reveal.

    The second staircase of `minimal_part` inherits the rounding of the first, and in skewed coordinates can take it
    for a signal. Here both start from the given matrices.
    """
    found, units = minimal_part(A, B, C), state_scaling(A, B, C)
    R, N = controllable_subspace(A, B, units), unobservable_subspace(A, C, units)
    U, sines, Vt = np.linalg.svd(R - N @ (N.T @ R))
    order = int((sines > SMALLEST_ANGLE).sum())
    if order >= len(found[0]):
        return found
    left, right = (U[:, :order] / sines[:order]).T, R @ Vt[:order].T
    a, b, c = full = rescaled(A, units), B / units[:, None], C * units
    smaller = left @ a @ right, left @ b, c @ right
    return smaller if responses_agree(full, smaller) else found
