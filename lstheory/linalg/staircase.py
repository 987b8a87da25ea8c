"""The controllable subspace by orthogonal steps.

The staircase form is from P. Van Dooren, IEEE Trans. Automatic Control 26 (1981).
"""

from math import prod

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..tolerances import rank_tolerance
from .deflation import deflated, plainly_reached
from .graded import has_strays, is_graded
from .graded_staircase import mode_by_mode
from .scaling import rescaled, state_scaling
from .staircase_form import Staircase


def staircase(A: Array, B: Array) -> Staircase:
    """Split off the uncontrollable part of (A, B), whatever the units of the inputs and of time."""
    units = state_scaling(A, B)
    a, b = rescaled(A, units), B / units[:, None]
    Z, dimension = controllable_first(a, b)
    in_doubt = is_graded(a, b) and not (dimension == len(A) and is_plainly_controllable(a, b))
    if in_doubt and not has_strays(A, B) and (form := mode_by_mode(a, b, units, dimension)):
        return form
    if dimension < len(A):
        # Balancing shrinks the input to a very slow state, which may be clearly reached in the units that were given.
        tolerance = rank_tolerance(len(A))
        turn, reached, smallest = _climb(A / (size_of(A) or 1.0), unit_columns(B)[0], tolerance)
        if reached > dimension and _is_clear(smallest, tolerance):
            a, b, Z, units, dimension = A, B, turn, np.ones(len(A)), reached
    return Staircase(Z.T @ a @ Z, Z.T @ b, Z, units, dimension)


def is_plainly_controllable(A: Array, B: Array) -> bool:
    """Tell whether the staircase reaches every state by steps that rounding cannot have made."""
    tolerance = rank_tolerance(len(A))
    Z, dimension, smallest = _climb(A / (size_of(A) or 1.0), unit_columns(B)[0], tolerance)
    return dimension == len(A) and (_is_clear(smallest, tolerance) or is_reordering(Z))


def controllable_first(A: Array, B: Array) -> tuple[Array, int]:
    """Return an orthogonal Z whose leading columns span the controllable subspace, and their number."""
    tolerance = rank_tolerance(len(A))
    A, B = A / (size_of(A) or 1.0), unit_columns(B)[0]
    Z, dimension, smallest = _climb(A, B, tolerance)
    if _is_clear(smallest, tolerance) or is_reordering(Z):
        return Z, dimension
    if dimension < len(A) and plainly_reached(A, B, Z[:, dimension:]):
        dimension = len(A)
    while dimension and (fewer := deflated(A, B, Z, dimension, tolerance)):
        Z, dimension = fewer
    return Z, dimension


def is_reordering(Z: Array) -> bool:
    """Tell whether an orthogonal Z only reorders the states, as for a companion form, and so rounds nothing."""
    return np.count_nonzero(Z) == len(Z)


def _is_clear(step_sizes: list[float], tolerance: float) -> bool:
    """Each step magnifies the rounding of those before it, by about its own reciprocal."""
    return prod(min(size, 1.0) / 2 for size in step_sizes) > tolerance


def _climb(A: Array, B: Array, tolerance: float) -> tuple[Array, int, list[float]]:
    """Add the directions that each power of A newly reaches. Also return the smallest of each step."""
    n = len(A)
    Z, reached, block, smallest = np.eye(n), 0, B, []
    while reached < n and block.size:
        U, sizes, _ = np.linalg.svd(block)
        rank = int(np.count_nonzero(sizes > tolerance))
        if rank == 0:
            break
        smallest.append(float(sizes[rank - 1]))
        Z[:, reached:] = Z[:, reached:] @ U
        reached += rank
        block = Z[:, reached:].T @ (A @ Z[:, reached - rank : reached])
    return Z, reached, smallest
