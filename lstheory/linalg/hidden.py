"""The controllable and the unobservable subspace, and the minimal part that is left where they meet."""

from collections.abc import Iterator
from itertools import chain, product

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..tolerances import RESIDUAL, ROUNDING, rank_tolerance
from .determinant import is_eigenvalue
from .graded import has_strays, is_graded
from .graded_system import Triple, graded_minimal_part
from .modal_reach import PLAINLY_HIDDEN, PLAINLY_REACHED
from .rank import orthonormal_in_units
from .scaling import balancing, rescaled, scaled_system
from .spectrum import points_by_decade
from .staircase import controllable_first, is_plainly_controllable, staircase

SMALLEST_ANGLE = 1e-6
"""A controllable direction this close to the unobservable subspace lies in it, if the transfer matrix agrees."""

CLOSE_AGREEMENT = 1e-8
"""A minimal part that matches this closely in every decade is taken without trying another."""

ROUGH_AGREEMENT = 1e-4
"""How closely a minimal part must match among the slow modes, which inherit the rounding errors of the fast ones."""


def controllable_subspace(A: Array, B: Array, units: Array) -> Array:
    """Return an orthonormal basis, for states measured in these units."""
    form = staircase(A, B)
    return orthonormal_in_units(form.Z[:, : form.dimension], form.units / units)


def unobservable_subspace(A: Array, C: Array, units: Array) -> Array:
    """Return an orthonormal basis, for states measured in these units."""
    form = staircase(A.T, C.T)
    return orthonormal_in_units(form.Z[:, form.dimension :], 1 / (form.units * units))


def minimal_part(A: Array, B: Array, C: Array, D: Array | float = 0.0) -> Triple:
    """Drop the uncontrollable and the unobservable states. A minimal triple comes back as it is."""
    return verified_minimal_part(A, B, C, D) or (A, B, C)


def verified_minimal_part(A: Array, B: Array, C: Array, D: Array | float) -> Triple | None:
    """Return the `minimal_part`, or None if some states look hidden but rotating them away spoils the response."""
    a, b, c = scaled_system(A, B, C)
    if not is_graded(a, b, c.T) or has_strays(A, B, C.T):
        return _by_rotations(A, B, C, D)
    if is_plainly_controllable(a, b) and is_plainly_controllable(a.T, c.T):
        return A, B, C
    return _mode_by_mode(A, B, C, D)


def _mode_by_mode(A: Array, B: Array, C: Array, D: Array | float) -> Triple | None:
    """Judge each entry beside its own size. The rotations decide only about modes that this leaves in doubt."""
    full = scaled_system(A, B, C)
    tolerance, part = PLAINLY_REACHED, graded_minimal_part(*full, PLAINLY_REACHED)
    if len(part[0]) == len(A):
        return A, B, C
    rotated = _by_rotations(A, B, C, D)
    order = len((rotated or full)[0])
    if order > len(part[0]):
        tolerance, part = PLAINLY_HIDDEN, graded_minimal_part(*full, PLAINLY_HIDDEN)
        if order < len(part[0]):
            return rotated
        if len(part[0]) == len(A):
            return A, B, C
    if _responses_agree(full, part, D, CLOSE_AGREEMENT):
        return part
    parts = part, graded_minimal_part(*full, tolerance, keep_zeros=False)
    for agreement, part in product((CLOSE_AGREEMENT, ROUGH_AGREEMENT), parts):
        if _responses_agree(full, part, D, agreement):
            return part
    return rotated if order >= len(part[0]) else None


def _by_rotations(A: Array, B: Array, C: Array, D: Array | float) -> Triple | None:
    for scaled in (scaled_system, _scaled_by_coupling):
        full = scaled(A, B, C)
        reached = _reached_part(*full)
        found = _dual(*_reached_part(*_dual(*reached)))
        if len(found[0]) == len(A):
            return (A, B, C) if scaled is scaled_system else None
        smaller = _by_angles(*full, len(found[0])) if len(reached[0]) < len(A) else []
        for candidate in chain(smaller, [found]):
            if _responses_agree(full, candidate, D):
                return _with_integrators(full[0], *candidate)
    return None


def _with_integrators(whole: Array, A: Array, B: Array, C: Array) -> Triple:
    """Put back at 0 an integrator that rounding in the `whole` has moved, and that would pass for a slow mode."""
    _, sigma, Vt = np.linalg.svd(A)
    lost = sigma <= rank_tolerance(len(whole)) * size_of(whole)
    if lost.any() and is_eigenvalue(whole, 0) and not is_eigenvalue(A, 0):
        V = Vt[::-1].T
        return (V.T @ A @ V) * ~lost[::-1], V.T @ B, C @ V
    return A, B, C


def _dual(A: Array, B: Array, C: Array) -> Triple:
    return A.T, C.T, B.T


def _reached_part(A: Array, B: Array, C: Array) -> Triple:
    Z, dimension = controllable_first(A, B)
    Z = Z[:, :dimension]
    # An output that sees only dropped states is left with rounding error, which is no signal.
    seen = np.abs(C @ Z).max(axis=1, initial=0.0) > rank_tolerance(len(A)) * unit_columns(C.T)[1]
    return Z.T @ A @ Z, Z.T @ B, C @ Z * seen[:, None]


def _by_angles(A: Array, B: Array, C: Array, ceiling: int) -> Iterator[Triple]:
    """Yield parts of fewer than `ceiling` states, smallest first, from the angles between the two subspaces.

    A second staircase inherits the rounding of the first, and in skewed coordinates can take it for a signal.
    Here both start from the given matrices.
    """
    if not ceiling:
        return
    units = np.ones(len(A))
    R, N = controllable_subspace(A, B, units), unobservable_subspace(A, C, units)
    U, sines, Vt = np.linalg.svd(R - N @ (N.T @ R))
    for order in range(int((sines > SMALLEST_ANGLE).sum()), min(ceiling, int((sines > ROUNDING).sum()) + 1)):
        left, right = (U[:, :order] / sines[:order]).T, R @ Vt[:order].T
        yield left @ A @ right, left @ B, C @ right


def _scaled_by_coupling(A: Array, B: Array, C: Array) -> Triple:
    """Balance without the diagonal, so that a state with a tiny B and a huge C is seen to matter."""
    n = len(A)
    joint = np.zeros((n + 1, n + 1))
    joint[:n, :n] = A - np.diag(A.diagonal())
    joint[:n, n], joint[n, :n] = np.abs(B).max(axis=1, initial=0.0), np.abs(C).max(axis=0, initial=0.0)
    d = balancing(joint)[:n]
    return rescaled(A, d), B / d[:, None], C * d


def _responses_agree(full: Triple, reduced: Triple, D: Array | float, roughly: float = ROUGH_AGREEMENT) -> bool:
    """Compare C(sI - A)⁻¹B + D closely beyond every pole, and roughly in each decade that holds one.

    A slow mode of a stiff system can look hidden beside the fast ones, and yet rule the low frequencies.
    """
    scale = size_of(full[0]) or 1.0
    return _agree_at((1 + 1j) * scale, full, reduced, D, RESIDUAL) and all(
        _agree_at(s, full, reduced, D, roughly) for s in points_by_decade(full[0])
    )


def _agree_at(s: complex, full: Triple, reduced: Triple, D: Array | float, tolerance: float) -> bool:
    """Measure the gap between two responses beside the first, and beside what rounding in its entries could do."""
    (A, B, C), (a, b, c) = full, reduced
    try:
        resolvent, smaller = np.linalg.inv(s * np.eye(len(A)) - A), c @ np.linalg.solve(s * np.eye(len(a)) - a, b)
    except np.linalg.LinAlgError:  # lost in the scatter of a repeated mode, where there is nothing to compare
        return True
    x = resolvent @ B
    terms = np.abs(C @ resolvent) @ (np.abs(A) @ np.abs(x) + np.abs(B)) + np.abs(C) @ np.abs(x)
    allowed = tolerance * np.abs(C @ x + D) + rank_tolerance(len(A)) * terms
    return bool(np.abs(C @ x - smaller).max(initial=0.0) <= allowed.max(initial=0.0))
